/* [blocktime]: the processor time of Pd's thread from each block to the next, which takes in the
 * sound, all messages and the drawing. A bang posts the times since the last bang, in ms. */
#include "m_pd.h"

#include <time.h>

#define MOST_BLOCKS 65536

typedef struct {
    t_object object;
    t_clock *clock;
    int blocks;
    double last_ms;
    double taken_ms[MOST_BLOCKS];
} blocktime;

static t_class *blocktime_class;

static void tick(blocktime *x)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    const double now_ms = 1e3 * (double)now.tv_sec + 1e-6 * (double)now.tv_nsec;
    if (x->last_ms > 0 && x->blocks < MOST_BLOCKS)
        x->taken_ms[x->blocks++] = now_ms - x->last_ms;
    x->last_ms = now_ms;
    clock_delay(x->clock, 64);
}

static void report(blocktime *x)
{
    for (int i = 0; i < x->blocks; i++)
        post("block: %g", x->taken_ms[i]);
    post("blocks: %d", x->blocks);
    x->blocks = 0;
    x->last_ms = 0;
}

static void *create(void)
{
    blocktime *x = (blocktime *)pd_new(blocktime_class);
    x->clock = clock_new(x, (t_method)tick);
    clock_setunit(x->clock, 1, 1);
    clock_delay(x->clock, 0);
    return x;
}

static void destroy(blocktime *x)
{
    clock_free(x->clock);
}

void blocktime_setup(void)
{
    blocktime_class = class_new(gensym("blocktime"), create, (t_method)destroy, sizeof(blocktime),
                                CLASS_DEFAULT, A_NULL);
    class_addbang(blocktime_class, report);
}
