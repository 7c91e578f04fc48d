#include "pd/common/host.h"

#include <g_canvas.h> /* only it tells which patch holds another */
#include <stdlib.h>

static bool lies_in_library(const t_canvas *canvas)
{
    char path[ST_MAX_TEXT] = "";
    st_append(path, "%s/struckvoice~.pd", canvas_getdir(canvas)->s_name);
    return st_file_exists(path);
}

/* A name is relative to the nearest patch round the object that is not one of the library's. A file
 * to read is also looked for along that patch's search path. */
static bool find_file(void *context, const char *name, bool to_read, char path[ST_MAX_TEXT])
{
    const t_canvas *canvas = ((st_pd_host *)context)->canvas;
    while (canvas->gl_owner && lies_in_library(canvas))
        canvas = canvas->gl_owner;
    const char *home = getenv("HOME") ? getenv("HOME") : getenv("USERPROFILE");
    /* canvas_makefilename cuts a long path short, and writes past the size that it is given. */
    char whole[3 * MAXPDSTRING];
    if (home && strncmp(name, "~/", 2) == 0)
        snprintf(whole, sizeof whole, "%s%s", home, name + 1);
    else
        canvas_makefilename(canvas, name, whole, 2 * MAXPDSTRING);
    if (strlen(whole) >= ST_MAX_TEXT)
        return false;
    memcpy(path, whole, strlen(whole) + 1);
    char *base = NULL;
    const int file = !to_read || st_file_exists(path)
                         ? -1
                         : canvas_open(canvas, name, "", whole, &base, MAXPDSTRING, 1);
    if (file < 0)
        return true;
    sys_close(file);
    return snprintf(path, ST_MAX_TEXT, "%s/%s", whole, base) < ST_MAX_TEXT;
}

static int read_array(void *context, const char *name, int first, int count, float *samples)
{
    (void)context;
    t_garray *array = (t_garray *)pd_findbyclass(gensym(name), garray_class);
    t_word *words = NULL;
    int length = 0;
    if (!array || !garray_getfloatwords(array, &length, &words))
        return -1;
    for (int i = 0; i < count && first + i < length; i++)
        samples[i] = (float)words[first + i].w_float;
    return length;
}

static void wake(void *context, double delay_ms)
{
    clock_delay(((st_pd_host *)context)->clock, delay_ms);
}

void st_pd_host_init(st_pd_host *host, void *object, void (*poll)(void *object))
{
    *host = (st_pd_host){{host, find_file, read_array, wake},
                         canvas_getcurrent(),
                         clock_new(object, (t_method)poll)};
}

void st_pd_host_free(st_pd_host *host)
{
    clock_free(host->clock);
}
