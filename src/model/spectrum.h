/* Where the partials of an object lie: a base spectrum at a pitch, bent by the laws of Aramaki et
 * al. The order is base, law, dilation, window, tuning. */
#ifndef STRUCK_MODEL_SPECTRUM_H
#define STRUCK_MODEL_SPECTRUM_H

#include "model/shapes.h"

#define ST_MAX_NOTES 4
#define ST_CHORD_PARTIALS 24

typedef enum {
    ST_BASE_SHAPE,
    ST_BASE_POWER,     /* partial k at k^power */
    ST_BASE_ROUGHNESS, /* the same, at the greatest power that gives the base this roughness */
    ST_BASE_RATIOS,    /* the list in `source`, as ratios to the pitch */
    ST_BASE_MODES,     /* the list in `source`, in Hz */
} st_base;

/* f' = scale · f · (1 + stiffness (f/f1)²)^exponent. Silent where the bracket is not positive. */
typedef struct {
    double scale, stiffness, exponent;
} st_stretch;

/* A Tukey window: the laws act only inside it. Its taper is from 0 (rectangular) to 1 (Hann). */
typedef struct {
    bool on;
    double low_hz, high_hz, taper;
} st_window;

/* The work is kept in steps, so that a move of the material disk redoes only the last. */
typedef enum {
    ST_STEP_DILATION, /* and the window, tuning and slope */
    ST_STEP_PITCH,
    ST_STEP_LAW,
    ST_STEP_TILT,
    ST_STEP_BASE,
} st_spectrum_step;

/* Set the fields, then name their step to st_spectrum_touch. */
typedef struct {
    st_base base;
    st_shape shape;
    double power;
    double roughness;
    int partials; /* for a base that is not a list */
    double tilt_db;
    st_stretch law;

    double note_hz[ST_MAX_NOTES];
    int notes;
    bool chord;     /* each note has ST_CHORD_PARTIALS at most */
    bool own_pitch; /* given modes stay where they are, whatever the notes */

    st_stretch dilation;
    st_window window;
    bool tuned;          /* the first partial lands on the pitch */
    double slope_per_hz; /* a given mode that moves by 1 Hz has its ln α moved by this */

    /* The steps. */
    st_spectrum_step stale;
    double first;    /* f1 in the unit of `source`: its first mode that sounds */
    st_modes source; /* the base */
    st_modes bent;   /* tilted, and after the law: at 0 where that silences it */
    st_modes result;
} st_spectrum;

/* 40 harmonics of 500 Hz. Takes a spectrum of all zeros, or one in use. */
void st_spectrum_reset(st_spectrum *spectrum);
void st_spectrum_free(st_spectrum *spectrum);
void st_spectrum_touch(st_spectrum *spectrum, st_spectrum_step step);

/* The modes, valid until the next call. NULL when memory runs out. */
const st_modes *st_spectrum_modes(st_spectrum *spectrum);

#endif
