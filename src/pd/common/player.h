/* The instrument inside a Pd object, for [struckcore~] and for [struckstate] of release 1.0. */
#ifndef STRUCK_PD_PLAYER_H
#define STRUCK_PD_PLAYER_H

#include "instrument/instrument.h"
#include "pd/common/host.h"
#include "pd/common/object.h"

/* The first member of both. */
typedef struct {
    st_object object;
    st_pd_host host;
    st_sink information;
    struck *instrument;
} st_player;

/* The number of voices that a creation argument asks for. */
static inline int st_voice_count(double asked)
{
    return asked >= ST_MAX_VOICES ? ST_MAX_VOICES : (asked >= 1 ? (int)asked : ST_DEFAULT_VOICES);
}

/* The same, with an error if it cannot have them. */
static inline int st_voices_for(void *object, double asked)
{
    const int count = st_voice_count(asked);
    if (asked != 0 && asked != count)
        pd_error(object, "struck~: takes 1 to %d voices, and has %d", ST_MAX_VOICES, count);
    return count;
}

static inline void st_player_report(void *player, const st_message *report)
{
    const bool for_console =
        st_same_text(report->name, "error") || st_same_text(report->name, "post");
    st_send(for_console ? st_console(player) : ((st_player *)player)->information, report);
}

static inline void st_player_poll(void *player)
{
    st_player *x = player;
    x->instrument->moment = st_timing_moment(&x->object.timing);
    struck_poll(x->instrument);
}

/* Adds the information outlet. */
static inline bool st_player_init(st_player *x, int voices)
{
    st_pd_host_init(&x->host, x, st_player_poll);
    x->information = st_outlet_new(x);
    x->instrument =
        st_instrument_new(voices, 1000 * x->object.timing.block.samples_per_ms, PD_FLOATSIZE == 32);
    if (!x->instrument)
        return false;
    x->instrument->host = x->host.host;
    if (st_preset_folder()[0])
        st_append(x->instrument->preset_folder, "%s", st_preset_folder());
    else /* the patch round the object is [struck~], which lies beside them */
        st_append(x->instrument->preset_folder, "%s/presets",
                  canvas_getdir(x->host.canvas)->s_name);
    struck_listen(x->instrument, st_player_report, x);
    return true;
}

static inline void st_player_free(void *player)
{
    st_pd_host_free(&((st_player *)player)->host);
    struck_free(((st_player *)player)->instrument);
}

static inline void st_player_take(void *player, const st_message *message)
{
    st_player *x = player;
    x->instrument->moment = st_timing_moment(&x->object.timing);
    st_instrument_take(x->instrument, message);
    st_instrument_finish(x->instrument);
}

/* The arguments of the abstraction: the number of voices, which is known already, then flags. */
static inline bool st_player_flags(void *player, const st_call *call)
{
    st_object_read_flags(player, !st_word_at(call->message, 0));
    return true;
}

#define ST_PLAYER_FLAGS                                                                            \
    "flags", {{ST_THE_REST("the number of voices, then flags such as -preset anvil")}},            \
        .forms = ST_FORM(0), .act = st_player_flags

#endif
