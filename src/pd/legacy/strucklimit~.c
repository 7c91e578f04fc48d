/* [strucklimit~]: the volume and the ceiling of release 1.0's struck~.pd. */
#include "instrument/limiter.h"
#include "pd/common/object.h"

typedef struct {
    st_object object;
    st_limiter limiter;
    bool has_run;
} strucklimit;

static void render(void *object, const st_block *block, int offset, float *const *signal,
                   int length)
{
    (void)block, (void)offset;
    strucklimit *x = object;
    if (!x->has_run)
        x->limiter.volume_now = x->limiter.volume;
    x->has_run = true;
    for (int side = 0; side < 2; side++)
        memcpy(signal[2 + side], signal[side], (size_t)length * sizeof(float));
    st_limiter_run(&x->limiter, signal[2], signal[3], length);
}

static void set_rate(void *object, double rate_hz)
{
    st_limiter_set_rate(&((strucklimit *)object)->limiter, rate_hz);
}

static const st_row rows[] = {
    {"volume",
     {{ST_A_NUMBER("a factor", 0, ST_MAX_VOLUME), .initial = 1,
       .field = ST_FIELD(st_limiter, volume)}}},
    {NULL},
};
static const st_table table = {rows, sizeof(st_limiter), NULL};

ST_CLASS(strucklimit_tilde_setup, "strucklimit~", NULL, sizeof(strucklimit), .table = &table,
         .settings = offsetof(strucklimit, limiter), .signals_in = 2, .signals_out = 2,
         .set_rate = set_rate, .render = render)
