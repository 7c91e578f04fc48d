/* [mallet~]: the force of a strike, for the signal inlet of [impact~]. */
#include "exciters/tables.h"
#include "pd/common/chain.h"
#include "pd/common/links.h"

typedef struct {
    st_link link;
    st_mallet mallet;
} t_mallet;

static bool strike(void *object, const st_call *call)
{
    t_mallet *x = object;
    const st_moment moment = st_timing_moment(&x->link.object.timing);
    st_mallet_strike(&x->mallet, call->value[0], moment.now_ms, moment.stale_ms);
    return true;
}

static bool print(void *object, const st_call *call)
{
    st_pulse pulse;
    st_stroke_pulse(&((t_mallet *)object)->mallet.stroke, 1, &pulse);
    st_table_print(&st_mallet_table, st_object_settings(object), st_console(object));
    post("mallet~: a full strike is in contact for %.4g ms", st_pulse_duration_ms(&pulse));
    st_link_pass(object, call->message);
    return true;
}

static void render(void *object, const st_block *block, int offset, float *const *signal,
                   int length)
{
    const st_block run = st_block_part(block, offset, length);
    st_mallet_render(&((t_mallet *)object)->mallet, &run, signal[0], signal[1]);
}

static void set_rate(void *object, double rate_hz)
{
    st_mallet_set_rate(&((t_mallet *)object)->mallet, rate_hz);
}

static bool init(void *object)
{
    st_link_init(object, NULL);
    return true;
}

static const st_row actions[] = {
    {"strike", ST_TAKES_FORCE, .act = strike},
    {"bang", ST_TAKES_FORCE, .act = strike},
    {"print", .act = print},
    {NULL},
};

ST_CLASS(mallet_tilde_setup, "mallet~", NULL, sizeof(t_mallet), init, .actions = {actions},
         .table = &st_mallet_table, .settings = offsetof(t_mallet, mallet), .other = st_link_pass,
         ST_NUMBER_STRIKES, .arguments = {.words = "mallet"}, .signals_out = 2,
         .set_rate = set_rate, .render = render)
