/* The stage of [dampinglaw]: its settings, and the questions that it answers. */
#ifndef STRUCK_MODEL_DAMPING_TABLE_H
#define STRUCK_MODEL_DAMPING_TABLE_H

#include "base/table.h"
#include "model/damping.h"

#define ST_MAX_GLOBAL_DAMPING 1000.0
#define ST_MAX_T60_MS 1e9
#define ST_GLOBAL_DAMPING                                                                          \
    ST_A_NUMBER("a global damping", -ST_MAX_GLOBAL_DAMPING, ST_MAX_GLOBAL_DAMPING)
#define ST_RELATIVE_DAMPING ST_A_NUMBER("a relative damping", -1, 1), .unit = "per Hz"

typedef enum {
    ST_LAW_OFF,
    ST_LAW_DAMPING,
    ST_LAW_T60,
    ST_LAW_FRICTION,
    ST_LAW_RAYLEIGH,
    ST_LAW_DRAWN
} st_law_source;

typedef struct {
    st_law_source source;
    st_decay_law law;
    double point[2][2]; /* of `t60`: Hz and ms */
    bool banded;
    double decay;     /* a factor on every T60 */
    st_damping shift; /* every rate is multiplied by this law's. All zeros leaves them */
} st_damping_settings;

extern const st_table st_damping_table;

/* Gives the modes their decay rates. */
void st_damp_modes(const st_damping_settings *settings, st_modes *modes);

/* What `decay` and a shift make of the decay rates of the Bark bands. */
void st_scale_bands(double decay, st_damping shift, double band_per_s[ST_BANDS]);

/* The target of the questions. */
typedef struct {
    const st_damping_settings *settings;
    const st_modes *given; /* the modes as they come to this stage */
    st_sink answers;
} st_damping_inquiry;

extern const st_row st_damping_questions[];

/* `damping αG αR`, held to what that row takes. */
void st_send_damping(st_sink sink, st_damping damping);

#endif
