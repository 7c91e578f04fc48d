#include "analysis/heard_partials.h"

#include <complex.h>

#define SETTLED_S 0.03 /* what dies before this is a knock, not a note */
#define GLIDED_S 0.1   /* a drum or a pan starts sharp, and is tuned by what follows */
#define LISTEN_S 0.5
#define LATE_S 1.5
#define PEAK_STEPS 100     /* to each side */
#define HEARD_BESIDE 0.2   /* modes further off, as a ratio, move no peak */
#define SAME_PARTIAL 0.015 /* modes this close, as a ratio, are heard as one */

/* The integral of the product of two modes, which is negative where they cancel. */
static double shared_energy(const st_mode *a, const st_mode *b, double from_s, double to_s)
{
    const double complex rate =
        fmax(a->decay_per_s + b->decay_per_s, 1e-3) + I * ST_TWO_PI * (a->freq_hz - b->freq_hz);
    return 0.5 * a->amplitude * b->amplitude *
           creal((cexp(-rate * from_s) - cexp(-rate * to_s)) / rate);
}

void st_partials_of(const st_modes *modes, st_partials *partials)
{
    const st_mode *mode = modes->mode;
    int partial_of[ST_MAX_MODES] = {0}; /* from 1 */
    double energy[ST_MAX_MODES];
    for (int k = 0; k < modes->count; k++)
        energy[k] = shared_energy(&mode[k], &mode[k], GLIDED_S, LATE_S);
    for (partials->count = 0; partials->count < ST_MOST_PARTIALS;) {
        int leader = -1;
        for (int k = 0; k < modes->count; k++)
            if (!partial_of[k] && (leader < 0 || energy[k] > energy[leader]))
                leader = k;
        if (leader < 0)
            return;
        st_heard_partial *partial = &partials->partial[partials->count++];
        *partial = (st_heard_partial){mode[leader].freq_hz};
        for (int k = 0; k < modes->count; k++) {
            if (partial_of[k] ||
                fabs(mode[k].freq_hz - partial->freq_hz) > SAME_PARTIAL * partial->freq_hz)
                continue;
            partial_of[k] = partials->count;
            for (int j = 0; j <= k; j++) {
                if (partial_of[j] != partials->count)
                    continue;
                const int times = j == k ? 1 : 2;
                partial->energy += times * shared_energy(&mode[k], &mode[j], SETTLED_S, LISTEN_S);
                partial->late += times * shared_energy(&mode[k], &mode[j], LISTEN_S, LATE_S);
            }
        }
    }
}

/* Under a Hann window, which is the sum of three exponentials. */
static double power_at(const st_modes *modes, double freq_hz, double seconds)
{
    double complex sum = 0;
    for (const st_mode *mode = modes->mode; mode < modes->mode + modes->count; mode++) {
        if (fabs(mode->freq_hz - freq_hz) > HEARD_BESIDE * freq_hz)
            continue;
        const double complex rate =
            fmax(mode->decay_per_s, 1e-3) + I * ST_TWO_PI * (freq_hz - mode->freq_hz);
        const double complex turn = I * ST_TWO_PI / seconds;
        sum += mode->amplitude * (1 - cexp(-rate * seconds)) *
               (2 / rate - 1 / (rate + turn) - 1 / (rate - turn));
    }
    return st_square(cabs(sum));
}

double st_peak_between_hz(const st_modes *modes, double low_hz, double high_hz, double seconds)
{
    double peak_hz = low_hz;
    double most = 0;
    for (int step = 0; step <= PEAK_STEPS; step++) {
        const double freq_hz = st_lerp(low_hz, high_hz, (double)step / PEAK_STEPS);
        const double power = power_at(modes, freq_hz, seconds);
        if (power > most) {
            most = power;
            peak_hz = freq_hz;
        }
    }
    return peak_hz;
}
