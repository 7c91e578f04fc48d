#include "analysis/pitch.h"

#include "base/maths.h"

#define SETTLED_S 0.03 /* what dies before this is a knock, not a note */
#define LISTEN_S 0.5
#define SAME_PARTIAL 0.015 /* modes this close, as a ratio, are heard as one */
#define NEARLY 0.1         /* of energy */
#define LOW_CORNER_HZ 150
#define HIGH_CORNER_HZ 2500

static double salience(const st_mode *mode)
{
    const double rate = 2 * fmax(mode->decay_per_s, 1e-3);
    const double energy =
        st_square(mode->amplitude) * (exp(-rate * SETTLED_S) - exp(-rate * LISTEN_S)) / rate;
    return energy / (1 + pow(LOW_CORNER_HZ / mode->freq_hz, 4)) /
           (1 + pow(mode->freq_hz / HIGH_CORNER_HZ, 4));
}

/* Of all the modes of a partial, if this is the one that leads it. Otherwise 0. */
static double partial_salience(const st_modes *modes, const st_mode *mode)
{
    const double own = salience(mode);
    double sum = 0;
    for (const st_mode *other = modes->mode; other < modes->mode + modes->count; other++) {
        if (fabs(other->freq_hz - mode->freq_hz) > SAME_PARTIAL * mode->freq_hz)
            continue;
        if (other != mode && salience(other) > own)
            return 0;
        sum += salience(other);
    }
    return sum;
}

double st_pitch_hz(const st_modes *modes)
{
    double most = 0;
    for (int k = 0; k < modes->count; k++)
        most = fmax(most, partial_salience(modes, &modes->mode[k]));
    double pitch_hz = 0;
    for (const st_mode *mode = modes->mode; mode < modes->mode + modes->count; mode++)
        if ((pitch_hz == 0 || mode->freq_hz < pitch_hz) &&
            partial_salience(modes, mode) >= NEARLY * most)
            pitch_hz = mode->freq_hz;
    return pitch_hz;
}
