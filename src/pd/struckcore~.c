/* [struckcore~]: the whole instrument. [struck~] is the abstraction round it. */
#include "pd/common/player.h"

static bool init(void *object)
{
    st_recording_prepare();
    return st_player_init(object, st_voices_for(object, ((st_object *)object)->count));
}

static void set_rate(void *object, double rate_hz)
{
    struck_set_rate(((st_player *)object)->instrument, rate_hz);
}

static void render(void *object, const st_block *block, int offset, float *const *signal,
                   int length)
{
    st_instrument_render(((st_player *)object)->instrument, block, offset, signal[0], signal[1],
                         signal[2], length);
}

static const st_row actions[] = {{ST_PLAYER_FLAGS}, {NULL}};

ST_CLASS(struckcore_tilde_setup, "struckcore~", "struck~", sizeof(st_player), init, st_player_free,
         .counted = 1, .actions = {actions}, .other = st_player_take,
         .other_row_at = st_instrument_row_at, .number = {"list"}, .arguments = {.words = "preset"},
         .signals_in = 1, .signals_out = 2, .set_rate = set_rate, .render = render)
