#define _XOPEN_SOURCE 700 /* NOLINT(bugprone-reserved-identifier): asks for realpath and fchmod */

#include "pd/instrument/files.h"

#include <errno.h>
#include <fcntl.h>
#include <g_canvas.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#if defined(_WIN32)
#include <windows.h>
#define WITHOUT_WAITING 0
#else
/* A pipe that nobody has open would otherwise stop Pd for ever. */
#define WITHOUT_WAITING O_NONBLOCK
#endif

#define NOT_PLAIN "it is a folder or a device, not a plain file"

static bool lies_in_library(t_canvas *canvas)
{
    char path[MAXPDSTRING];
    snprintf(path, sizeof path, "%s/struckvoice~.pd", canvas_getdir(canvas)->s_name);
    const int file = sys_open(path, O_RDONLY | WITHOUT_WAITING);
    return file >= 0 && sys_close(file) == 0;
}

bool st_user_path(t_canvas *canvas, const char *name, bool to_read, char path[MAXPDSTRING])
{
    while (canvas->gl_owner && lies_in_library(canvas))
        canvas = canvas->gl_owner;
    const char *home = getenv("HOME") ? getenv("HOME") : getenv("USERPROFILE");
    /* canvas_makefilename cuts a long path short, and writes past the size that it is given. */
    char whole[3 * MAXPDSTRING];
    if (home && strncmp(name, "~/", 2) == 0)
        snprintf(whole, sizeof whole, "%s%s", home, name + 1);
    else
        canvas_makefilename(canvas, name, whole, 2 * MAXPDSTRING);
    if (strlen(whole) >= MAXPDSTRING)
        return false;
    memcpy(path, whole, strlen(whole) + 1);
    if (!to_read || access(path, F_OK) == 0)
        return true;
    char folder[MAXPDSTRING];
    char *base = NULL;
    const int file = canvas_open(canvas, name, "", folder, &base, sizeof folder, 1);
    if (file < 0)
        return true;
    sys_close(file);
    return snprintf(path, MAXPDSTRING, "%s/%s", folder, base) < MAXPDSTRING;
}

const char *st_file_load(const char *path, size_t limit, unsigned char **bytes, size_t *size)
{
    *bytes = NULL;
    *size = 0;
    const int file = sys_open(path, O_RDONLY | WITHOUT_WAITING);
    if (file < 0)
        return strerror(errno);
    struct stat status;
    const char *cause = fstat(file, &status) == 0 && S_ISREG(status.st_mode) ? NULL : NOT_PLAIN;
    if (!cause && !(*bytes = malloc(limit)))
        cause = strerror(ENOMEM);
    while (!cause && *size < limit) {
        const long got = (long)read(file, *bytes + *size, (unsigned)(limit - *size));
        if (got == 0)
            break;
        if (got < 0)
            cause = strerror(errno);
        else
            *size += (size_t)got;
    }
    sys_close(file);
    return cause;
}

#if defined(_WIN32)
static char *behind_links(const char *path)
{
    (void)path;
    return NULL;
}

static void set_mode(FILE *file, const struct stat *old)
{
    (void)file, (void)old;
}

/* With no `to`, removes the file. */
static bool move(const char *from, const char *to)
{
    wchar_t wide[2][MAXPDSTRING];
    errno = EACCES;
    if (!MultiByteToWideChar(CP_UTF8, 0, from, -1, wide[0], MAXPDSTRING))
        return false;
    if (!to)
        return DeleteFileW(wide[0]);
    return MultiByteToWideChar(CP_UTF8, 0, to, -1, wide[1], MAXPDSTRING) &&
           MoveFileExW(wide[0], wide[1], MOVEFILE_REPLACE_EXISTING);
}
#else
static char *behind_links(const char *path)
{
    return realpath(path, NULL);
}

static void set_mode(FILE *file, const struct stat *old)
{
    fchmod(fileno(file), old->st_mode & 0777);
}

/* With no `to`, removes the file. */
static bool move(const char *from, const char *to)
{
    return (to ? rename(from, to) : remove(from)) == 0;
}
#endif

static const char *replace(const char *path, void (*write_to)(FILE *, void *), void *context)
{
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode))
        return NOT_PLAIN;
    if (exists && access(path, W_OK) != 0)
        return strerror(errno);
    char draft[MAXPDSTRING];
    if (snprintf(draft, sizeof draft, "%s.%ld.part", path, (long)getpid()) >= MAXPDSTRING)
        return strerror(ENAMETOOLONG);
    FILE *file = sys_fopen(draft, "wb");
    if (!file)
        return strerror(errno);
    if (exists)
        set_mode(file, &old);
    write_to(file, context);
    const bool written = !ferror(file) && ftell(file) > 0;
    if (sys_fclose(file) == 0 && written && move(draft, path))
        return NULL;
    const char *cause = strerror(errno);
    move(draft, NULL);
    return cause;
}

const char *st_file_replace(const char *path, void (*write)(FILE *file, void *context),
                            void *context)
{
    char *target = behind_links(path);
    const char *cause = replace(target ? target : path, write, context);
    free(target);
    return cause;
}
