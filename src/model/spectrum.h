/* Where the partials of an object lie: a base spectrum at a pitch, bent by the laws of Aramaki et
 * al. The order is base, law, dilation, window, tuning. */
#ifndef STRUCK_MODEL_SPECTRUM_H
#define STRUCK_MODEL_SPECTRUM_H

#include "model/mode_shapes.h"

#define ST_MAX_NOTES 4
#define ST_BASE_DECAY_PER_S 5.0
#define ST_CHORD_PARTIALS 24
/* Point 0 is where the body is touched, and point n where output n listens. */
#define ST_HIT 0
#define ST_POINTS (1 + ST_MAX_PICKUPS)

typedef enum {
    ST_BASE_SHAPE,
    ST_BASE_POWER,     /* partial k at k^power */
    ST_BASE_ROUGHNESS, /* the same, at the greatest power that gives the base this roughness */
    ST_BASE_RATIOS,
    ST_BASE_MODES,
} st_base;

/* f' = scale · f · (1 + stiffness (f/f1)²)^exponent. Silent where the bracket is not positive. */
typedef struct {
    double scale, stiffness, exponent;
} st_stretch;

/* A Tukey window: the laws act only inside it. Its taper is from 0 (rectangular) to 1 (Hann). */
typedef struct {
    int on;
    double low_hz, high_hz, taper;
} st_window;

/* A point on the body, as its message gave it. */
typedef struct {
    int values; /* that the message had, a pickup's number among them */
    double along, degrees;
} st_point_setting;

typedef struct {
    st_base base;
    st_shape shape;
    double power;
    double roughness;
    st_modes ratios; /* to the pitch; only their frequencies count */
    st_modes modes;
    int partials; /* for a base that is not a list */
    double tilt_db;
    st_stretch law;

    double note_hz[ST_MAX_NOTES];
    int notes;
    int chord;      /* each note has ST_CHORD_PARTIALS at most */
    bool own_pitch; /* given modes stay where they are, whatever the notes */

    st_stretch dilation;
    /* If `shifted`, each partial also moves by the ratio of these two dilations. */
    bool shifted;
    st_stretch shift_to, shift_from;
    st_window window;
    bool tuned;          /* the first partial lands on the pitch */
    double slope_per_hz; /* a given mode that moves by 1 Hz has its ln α moved by this */

    st_point_setting point[ST_POINTS];
    st_nodes nodes; /* for a base that is a list */
} st_spectrum_settings;

/* The work is kept in steps, so that a move of the material disk redoes only the last. It starts as
 * all zeros, with every step stale. */
typedef struct {
    double power;    /* that was found for a roughness */
    double first;    /* f1 in the unit of `source`: its first mode that sounds */
    st_modes source; /* the base */
    st_modes bent;   /* tilted, and after the law: at 0 where that silences it */
    st_modes result;
    uint8_t *diameters; /* of a round shape's partials, with room for as many as `source` */
} st_spectrum;

void st_spectrum_free(st_spectrum *spectrum);
bool st_spectrum_copy(st_spectrum *to, const st_spectrum *from);

/* How many modes the result has. */
int st_spectrum_count(const st_spectrum_settings *settings);
/* How many of them each note has. Mode k of the result is partial k modulo this of the base. */
int st_partials_of_a_note(const st_spectrum_settings *settings);
/* After this, an update with these settings does not allocate. */
bool st_spectrum_reserve(st_spectrum *spectrum, const st_spectrum_settings *settings);
/* Whether an update searches for a power, which takes far longer than the rest. */
bool st_spectrum_solves(const st_spectrum_settings *settings, unsigned stale);
/* Works out the result. `stale` has the ST_STALE bits of the settings that have changed since the
 * last update. False when memory runs out. */
bool st_spectrum_update(st_spectrum *spectrum, const st_spectrum_settings *settings,
                        unsigned stale);

#endif
