/* The top layer at work: what the patch means for one note, as the settings of each stage below.
 * [struckmap] and [materialspace] do the same in a Pd patch. */
#ifndef STRUCK_INSTRUMENT_NOTE_SETTINGS_H
#define STRUCK_INSTRUMENT_NOTE_SETTINGS_H

#include "instrument/allocator.h"
#include "instrument/patch.h"
#include "instrument/variation.h"

/* The hit, and the pickups of the left and the right side. */
#define ST_VOICE_POINTS 3

/* Its lists belong to the patch. */
typedef struct {
    st_substance substance; /* at the place on the disk */
    st_spectrum_settings spectrum;
    st_modulation_settings modulation;
    st_damping_settings damping;
    st_engine_settings engine;
    st_variation variation;
    bool of_set;
    bool single;
    double pitch_hz; /* a chord takes its place */
    double bend_semitones;
    st_modes retouch;
    const st_modes *weights[ST_VOICE_POINTS]; /* NULL unless they are given as a list */
    st_note note;
    st_gesture_settings gesture;
    st_bounce bounce;
    double force;
    double own_damp, played_damp; /* the engine's is the greater */
    double pan;
    uint64_t seeded; /* changes whenever a seed is given; 0 without one */
    uint64_t restart;
    const st_damping *recorded_law; /* while the recording decays by its own rates */
} st_note_settings;

/* `zone` is what the note plays if the patch plays a set. */
void st_note_settings_of(const st_patch *patch, const st_note *note, const st_recording *zone,
                         st_note_settings *settings);
/* The MIDI pitch at which it sounds, with `size` or `pitch`, but for a bend. */
double st_note_unbent_key(const st_patch *patch, const st_note *note);

/* The extra damping of a note: that of the patch, of pressure or of its release. */
double st_note_damp(const st_patch *patch, const st_note *note);

/* An ST_ENDS for each group that overrides what the layer above would give. */
unsigned st_groups_in_force(const st_patch *patch);

#endif
