/* struck: a polyphonic synthesizer of struck objects. This is the whole instrument of [struck~],
 * with no Pd in it. docs/c-interface.md is its manual.
 *
 * Instruments share nothing, so each may live on a thread of its own. The calls on one instrument
 * must not overlap. struck_render neither allocates nor locks; the others may allocate. A call that
 * returns false has changed nothing, and struck_error says why. */
#ifndef STRUCK_H
#define STRUCK_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct struck struck;

/* A word, or a number if `text` is NULL. */
typedef struct {
    const char *text;
    double number;
} struck_atom;

/* `polar 1 240` has the name "polar" and two atoms. A message owns nothing. */
typedef struct {
    const char *name;
    int count;
    const struck_atom *atom;
} struck_message;

/* From 1 to 128 voices, at 1000 Hz or more. NULL if either is out of range or memory runs out. */
struck *struck_new(int voices, double rate_hz);
void struck_free(struck *instrument);
bool struck_set_rate(struck *instrument, double rate_hz);
/* The cause of the latest refusal, as "name: cause". It lasts until the next one. */
const char *struck_error(const struck *instrument);

/* Settings */

/* Any message that [struck~] takes, and those of [struckmidi] that set up struck_midi. */
bool struck_send(struck *instrument, const struck_message *message);
bool struck_set_number(struck *instrument, const char *name, double number);
bool struck_set_word(struck *instrument, const char *name, const char *word);
/* Copies up to `room` of a setting's atoms, and returns how many it has. Their words last for
 * ever. -1 if there is no such setting, or if another holds its place, as `polar` does that of
 * `material`. The name of a setting with parts says which: "band 3", "reference wood". */
int struck_get(const struck *instrument, const char *name, struck_atom *atoms, int room);

typedef struct {
    const char *name;
    char takes[400];            /* its arguments, in words */
    bool of_player;             /* a preset leaves it alone */
    int arguments;              /* in its longest form; -1 for a list of any length */
    double low, high;           /* the range of the first */
    const char *const *choices; /* the words that the first can be, ending with NULL; or NULL */
} struck_setting;

/* Describes setting 0, 1, 2… False past the last. */
bool struck_setting_at(int index, struck_setting *setting);

/* Playing. An offset counts samples from the start of the next struck_render, and may lie beyond
 * its end. Give calls in the order of their offsets: one that goes back, or has no offset, takes
 * place with the one before it. */

/* A MIDI key and velocity, from 0 to 127 with fractions. Velocity 0 lifts the key. */
bool struck_note(struck *instrument, int offset, double key, double velocity);
/* Raw MIDI, cut anywhere. Running status works, and system messages are passed over. */
void struck_midi(struck *instrument, int offset, const unsigned char *bytes, size_t count);
/* Writes any number of frames. The samples stay within ±0.98. */
void struck_render(struck *instrument, float *left, float *right, int frames);
/* The same, while a sound drives the notes that are held. It may be NULL, `left` or `right`. */
void struck_process(struck *instrument, const float *input, float *left, float *right, int frames);

/* Presets. Paths are in UTF-8. */

/* Where `preset`, `program` and MIDI's program changes find the library's presets. */
bool struck_set_preset_folder(struck *instrument, const char *path);
bool struck_load(struck *instrument, const char *path);
bool struck_save(struck *instrument, const char *path);
bool struck_load_text(struck *instrument, const char *text, size_t size);
/* The caller frees the text. NULL if memory runs out. */
char *struck_save_text(const struck *instrument);

/* Reports */

/* The listener gets what [struck~] sends from its information outlet, and also `error text` and
 * `post text` for the console. It is called at the end of the call that led to the report, never
 * from struck_render, and may itself call the instrument. A message lasts for that call only. */
void struck_listen(struck *instrument,
                   void (*listener)(void *context, const struck_message *report), void *context);
/* While `analyse` or the solver works on its thread, call this now and then to take its progress
 * and its result. False once there is nothing to wait for. */
bool struck_poll(struck *instrument);

#ifdef __cplusplus
}
#endif

#endif
