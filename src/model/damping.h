/* Laws that give a decay rate for each frequency, and the fit of the paper's law to modes. */
#ifndef STRUCK_MODEL_DAMPING_H
#define STRUCK_MODEL_DAMPING_H

#include "base/bark.h"
#include "base/modes.h"

/* The law of Aramaki et al. (2011): α(f) = exp(αG + αR f), with f in Hz. */
typedef struct {
    double global;
    double relative_per_hz;
} st_damping;

/* Saturates at ST_MAX_DECAY_PER_S, as every law does. */
double st_damping_decay_per_s(st_damping damping, double freq_hz);

/* The law through two positive decay rates at two different frequencies. */
st_damping st_damping_through(double first_hz, double first_per_s, double second_hz,
                              double second_per_s);

/* Whether a mode can be heard, and is neither undamped nor saturated. */
bool st_counts_in_fit(const st_mode *mode);

/* Least squares of ln α on f, over the modes that count. `weights` has one for each mode, or is
 * NULL. Modes of a single frequency give αR = 0. False, with the result untouched, if none counts.
 */
bool st_damping_fit(const st_modes *modes, const double *weights, st_damping *damping);

/* A decay rate from a T60 in ms, and a T60 in ms from a decay rate. Neither may be 0. */
double st_t60_to_decay_per_s(double t60_ms);
double st_decay_to_t60_ms(double decay_per_s);

typedef enum {
    ST_DECAY_EXPONENTIAL, /* st_damping */
    ST_DECAY_FRICTION,    /* α = π f tan φ */
    ST_DECAY_RAYLEIGH,    /* α = (a + b (2π f)²)/2 */
    ST_DECAY_DRAWN,       /* a rate at the centre of each Bark band */
} st_decay_kind;

typedef struct {
    st_decay_kind kind;
    union {
        st_damping damping;
        double tan_phi;
        struct {
            double mass_per_s;
            double stiffness_s;
        } rayleigh;
        double band_per_s[ST_BANDS];
    };
} st_decay_law;

/* A drawn law goes in straight lines from centre to centre, and is level beyond the outer ones. */
double st_decay_law_per_s(const st_decay_law *law, double freq_hz);
/* The law at the centre of each band. */
void st_decay_law_bands(const st_decay_law *law, double band_per_s[ST_BANDS]);
/* Gives each mode the law's rate at its own frequency or, if banded, at its band's centre. */
void st_decay_law_apply(const st_decay_law *law, bool banded, st_modes *modes);

#endif
