/* [struckstate], whose parts lie in this folder. */
#ifndef STRUCK_PD_INSTRUMENT_STATE_H
#define STRUCK_PD_INSTRUMENT_STATE_H

#include "instrument/instrument.h"
#include "pd/instrument/lines.h"
#include "pd/instrument/private.h"

#define ST_LINKS 5

/* The latest message of each name from the monitor. */
typedef struct {
    const char *tag;
    st_ledger sent;
    st_ledger waiting;
} st_reports;

typedef struct {
    st_object object;
    t_canvas *canvas;
    t_outlet *to_voices;
    t_outlet *information;
    st_ledger settings;
    bool delivered; /* the voices have had the settings */
    bool has_note;  /* one was played, since the start or since a recording came */
    double latest_pitch;

    st_object *link[ST_LINKS]; /* one of each link of the chain, to try settings on */

    st_listener *monitor; /* the right inlet */
    st_reports middle;
    st_reports others;
    bool fits_damping; /* the law in force is not of the form that `damping` has */
    bool asking;       /* what comes from there is an answer, and no change */

    st_ledger learning; /* the mapping that waits for a controller */

    st_object *analyser; /* NULL until it is needed */
    st_listener *from_analyser[2];
    st_ledger analysis; /* the parts so far */
    double analysed_pitch_hz;
} st_state;

/* checks.c */

void st_checks_init(st_state *x);
void st_checks_free(st_state *x);
/* NULL if the line may follow these settings; else what its name takes. */
const char *st_refusal(st_state *x, const st_ledger *settings, const st_line *line);
/* Checks a setting and puts it into the list. Returns what st_refusal does. */
const char *st_enter(st_state *x, st_ledger *settings, const st_line *line);

/* state.c */

/* What `strike` plays and the monitor shows. */
double st_state_pitch(const st_state *x);
/* Gives the voices their settings, if they have none yet. Call it before sending them anything. */
void st_state_begin(st_state *x);
/* Checks a setting, and then keeps, delivers and echoes it, or says why not. */
void st_state_set(st_state *x, const st_line *line);
/* Takes over a whole new list of settings. */
void st_state_become(st_state *x, st_ledger *settings);
void st_state_echo(st_state *x);
/* Lines that restore the state, from the version on. */
void st_state_list(const st_state *x, void (*take)(void *context, const st_line *line),
                   void *context);

/* reports.c */

/* Asks the monitor, which answers on the information outlet. */
void st_state_ask(st_state *x, const st_line *question);
void st_state_hear(void *object, const st_message *message);
void st_reports_repeat(st_state *x);
void st_reports_free(st_reports *reports);

/* The handlers of controls.c, presets.c and recording.c */

bool st_on_note(void *object, const st_message *message);
bool st_on_strike(void *object, const st_message *message);
bool st_on_pressure(void *object, const st_message *message);
bool st_on_control(void *object, const st_message *message);
bool st_on_learn(void *object, const st_message *message);

bool st_on_preset(void *object, const st_message *message);
bool st_on_presets(void *object, const st_message *message);
bool st_on_program(void *object, const st_message *message);
bool st_on_read(void *object, const st_message *message);
bool st_on_write(void *object, const st_message *message);

bool st_on_analyse(void *object, const st_message *message);
bool st_on_analyser_option(void *object, const st_message *message);
void st_recording_free(st_state *x);

#endif
