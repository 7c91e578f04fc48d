/* The instrument behind struck.h, for its own files and for a host that keeps the time itself.
 *
 *     a setting: message → its row → the patch → stale stages → the monitor's reports
 *     a note:    key → allocator → overrides → note settings → chain → voice → limiter */
#ifndef STRUCK_INSTRUMENT_INSTRUMENT_H
#define STRUCK_INSTRUMENT_INSTRUMENT_H

#include "base/files.h"
#include "instrument/controllers.h"
#include "instrument/limiter.h"
#include "instrument/midi.h"
#include "instrument/monitor.h"
#include "instrument/preset.h"
#include "instrument/voice.h"
#include "resonator/noise_pool.h"

struct struck {
    st_state state;
    st_allocator allocator;
    st_voice *voices;    /* one for each of the allocator's notes */
    st_overrides mapped; /* what the latest note or pressure has mapped */
    st_mapping learning; /* waits for a controller, if it has a parameter */
    st_controllers controllers[ST_CHANNELS + 1];
    st_midi midi;
    struct st_solving *solving; /* NULL until it is needed */
    struct st_fitter *fitter;   /* these two are NULL until they are needed */
    struct st_set_fitter *set_fitter;
    st_zone root_zone;
    st_random strikes; /* from which `vary` draws */
    uint64_t seeded;   /* the stamp of the `seed` that started it */

    st_monitor monitor;
    int shown;       /* the voice of the latest note, or -1 to show the root */
    bool played_set; /* at the last change */
    bool has_pitch;  /* a key was played, since the start or since a recording came */
    double latest_pitch;

    double rate_hz;
    st_moment moment; /* of the message in hand. The host sets it */
    double render_ms; /* where struck_render goes on */
    double credit;    /* the work that ringing voices may yet spend on changes */
    int turn;         /* the voice that is updated next */
    st_noise_pool pool;
    st_limiter limiter;
    bool has_run;
    bool has_input;   /* in the last run */
    bool forgets;     /* the limiter is to forget the old sound… */
    double forget_ms; /* …that a panic ends at this time */

    st_host host;
    char preset_folder[ST_MAX_TEXT];
    int bank;         /* in which `program` counts */
    st_queue reports; /* of the call in hand */
    st_sink listener;
    bool refused;
    char error[3 * ST_MAX_TEXT];
};

/* As struck_new. `single` is as in st_patch. */
struck *st_instrument_new(int voices, double rate_hz, bool single);
/* Acts on a message of [struck~], and leaves its reports waiting. */
void st_instrument_take(struck *x, const st_message *message);
st_sink st_instrument_sink(struck *x);
/* Gives the waiting reports to the listener. False if anything was refused since the last call. */
bool st_instrument_finish(struck *x);
/* Row 0, 1, 2… of all that it takes, settings first. NULL past the last. */
const st_row *st_instrument_row_at(int index);
/* Writes `length` samples, at most ST_RUN, that start `offset` samples into a block. `input` may be
 * NULL, but not one of the sides. */
void st_instrument_render(struck *x, const st_block *block, int offset, const float *input,
                          float *left, float *right, int length);

/* Loads the analysis's libraries now, which takes a few ms, and not at the first `analyse`. */
void st_recording_prepare(void);

/* For the instrument's own files. */

static inline st_sink st_reports(struck *x)
{
    return st_queue_sink(&x->reports);
}

/* Reports the error "name: text". Returns true, for an action that has thus dealt with its message.
 */
bool st_refuse(struck *x, const char *name, const char *format, ...) ST_PRINTF(3);
bool st_refuse_row(struck *x, const st_row *row);
/* For a file that could not be opened, for a `cause`, or else has a fault. */
void st_refuse_file(struck *x, const char *name, const char *path, const char *cause,
                    const st_text_fault *fault);
/* Takes over a whole new state, and frees the old one. `changed` is false for one that was loaded.
 */
void st_instrument_become(struck *x, st_state *state, bool changed);
/* The notes that ring go on as they were struck, whatever becomes of the patch. */
void st_instrument_ring_out(struck *x);
/* The settings of a voice's note or, for -1, of the root. The overlay must outlast them. */
const st_patch *st_settings_of_voice(const struck *x, int index, st_overlay *overlay,
                                     st_note_settings *settings);
/* Lets the monitor report, with the flags of st_monitor_update, and gives the settings of its note,
 * whose lists last as long as the overlay. */
void st_instrument_show_note(struck *x, bool afresh, bool placed, st_overlay *overlay,
                             st_note_settings *settings);
void st_instrument_show(struck *x, bool afresh, bool placed);
/* Work that a message has done leaves less for the voices in the next run. */
void st_instrument_spend(struck *x, int cost);
/* Has the voices that a channel and a pitch address follow a change. */
void st_instrument_touch(struck *x, unsigned stale, int channel, double pitch);

/* Gives a new note, in `mapped`, what its channel has sent before it. */
void st_controllers_reach(struck *x, st_note *note);
/* True if the pedal's controller is mapped, which then takes the place of its own work. */
bool st_controllers_take_pedal(struck *x, int controller, double travel);

extern const st_row st_playing_rows[], st_controller_rows[], st_editing_rows[], st_scale_rows[],
    st_preset_rows[], st_recording_rows[];
/* False if the message is not the solver's, or not only. */
bool st_solving_take(struck *x, const st_message *message);
/* Whether another part of the instrument takes a message of the solver's name. */
bool st_solving_shares(const char *name);
/* Another object has taken the solved body's place. */
void st_solving_end(struck *x);
bool st_solving_poll(struck *x);
void st_solving_free(struck *x);
/* The MIDI pitch at which the object is itself. */
double st_instrument_root(const struck *x);

void st_recording_free(struck *x);
bool st_recording_poll(struck *x);

#endif
