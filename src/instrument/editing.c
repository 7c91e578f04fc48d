/* What an editor needs beside the settings: to drag one mode, and to end an override. */
#include "instrument/instrument.h"

/* The overrides that `follow` ends, and the groups of settings that each stands for. */
static const char *const names[] = {"pitch",     "brightness", "attack", "damping",
                                    "dilation",  "index",      "modes",  "bands",
                                    "bandgains", "noise",      NULL};
static const unsigned groups[] = {
    ST_ENDS(PITCH),   ST_ENDS(BRIGHTNESS), ST_ENDS(ATTACK),
    ST_ENDS(LAW),     ST_ENDS(DILATION),   ST_ENDS(INDEX) | ST_ENDS(BAND_INDEX) | ST_ENDS(RATE),
    ST_ENDS(RETOUCH), ST_ENDS(BANDS),      ST_ENDS(BAND_GAINS),
    ST_ENDS(NOISE)};

void st_send_overrides(st_sink sink, const st_patch *patch)
{
    const unsigned held = st_groups_in_force(patch);
    st_atom words[ST_COUNT_OF(groups)];
    int count = 0;
    for (int i = 0; i < ST_COUNT_OF(groups); i++)
        if (held & groups[i])
            words[count++] = (st_atom){names[i], 0};
    st_send(sink, &(st_message){"overrides", count, words});
}

static bool follow(void *target, const st_call *call)
{
    struck *x = target;
    unsigned ending = 0;
    for (int i = 0; i < ST_COUNT_OF(groups); i++)
        ending |= call->message->count == 0 || call->value[0] == i ? groups[i] : 0;
    st_state rest;
    if (!st_state_without(&rest, &x->state, ending)) {
        st_state_free(&rest);
        return st_refuse(x, "follow", "out of memory");
    }
    st_instrument_become(x, &rest, true);
    return true;
}

static double factor_for(const st_patch *patch, double wanted, double plain)
{
    return plain == 0
               ? 1
               : st_patch_round(patch, st_clamp(wanted / plain, -ST_MAX_RETOUCH, ST_MAX_RETOUCH));
}

/* The factors are worked out afresh against the plain mode, so that one can come back from 0. */
static bool mode(void *target, const st_call *call)
{
    struck *x = target;
    const st_modes *factors = &x->state.patch.own.retouch, *plain = &x->monitor.chain.plain;
    const int k = (int)call->value[0] - 1, count = st_max_int(factors->count, k + 1);
    if (k >= x->monitor.chain.modes.count)
        return false;
    const st_mode *from = k < plain->count ? &plain->mode[k] : &x->monitor.chain.modes.mode[k];
    st_modes next = {0};
    if (!st_modes_resize(&next, count))
        return st_refuse(x, "mode", "out of memory");
    for (int i = 0; i < count; i++)
        next.mode[i] = i < factors->count ? factors->mode[i] : (st_mode){1, 1, 1};
    const st_patch *patch = &x->state.patch;
    next.mode[k] = (st_mode){factor_for(patch, call->value[1], from->freq_hz),
                             factor_for(patch, call->value[2], from->amplitude),
                             factor_for(patch, call->value[3], from->decay_per_s)};
    st_own_settings own = {.retouch = next};
    st_row_send(st_row_named(st_own_table.rows, "retouch"), &own, 0, 0, st_instrument_sink(x));
    st_modes_free(&next);
    return true;
}

static bool changed(void *x, const st_call *call)
{
    st_monitor_set_changed(&((struck *)x)->monitor, call->value[0] > 0);
    return true;
}

const st_row st_editing_rows[] = {
    {"changed", {{ST_A_SWITCH}}, .act = changed},
    {"follow", {{ST_A_CHOICE(names)}}, .forms = ST_FORM(0), .act = follow},
    {"mode",
     {{ST_A_WHOLE("the number of a mode,", 1, ST_MAX_MODES)},
      {ST_A_FREQUENCY("a frequency")},
      {ST_A_NUMBER("an amplitude", -ST_MAX_AMPLITUDE, ST_MAX_AMPLITUDE)},
      {ST_A_NUMBER("a decay rate", 0, ST_MAX_DECAY_PER_S)}},
     .rule = "the model must have that mode",
     .act = mode},
    {NULL},
};
