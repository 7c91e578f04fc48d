#include "instrument/fitted_modes.h"

#include "instrument/partials.h"

#include <string.h>

/* A mode within half a cent is at the pitch. */
#define AT_PITCH 3e-4
#define UNHEARD_AMPLITUDE 1e-12
/* The onset of a partial takes at most this many times as long as it did. */
#define MOST_SLOWING 4

void st_put_pitch_first(st_modes *modes, double pitch_hz)
{
    int first = -1, nearest = 0;
    for (int k = 0; k < modes->count; k++) {
        const st_mode *mode = &modes->mode[k];
        const double apart_hz = fabs(mode->freq_hz - pitch_hz);
        if (apart_hz < fabs(modes->mode[nearest].freq_hz - pitch_hz))
            nearest = k;
        if (apart_hz < AT_PITCH * pitch_hz &&
            st_mode_height(mode) > (first < 0 ? 0 : st_mode_height(&modes->mode[first])))
            first = k;
    }
    const st_mode mode = first >= 0
                             ? modes->mode[first]
                             : (st_mode){pitch_hz, UNHEARD_AMPLITUDE,
                                         modes->count > 0 ? modes->mode[nearest].decay_per_s : 1};
    memmove(modes->mode + 1, modes->mode,
            (size_t)(first >= 0 ? first : modes->count++) * sizeof mode);
    modes->mode[0] = mode;
}

/* The list is by frequency, but for its first. */
static const st_mode *main_mode_of(const st_modes *modes, int index)
{
    const st_mode *own = &modes->mode[index], *best = own;
    const double reach_hz = st_partial_spread_hz(own->freq_hz);
    if (fabs(modes->mode[0].freq_hz - own->freq_hz) < reach_hz &&
        st_mode_height(modes->mode) > st_mode_height(best))
        best = modes->mode;
    for (int step = -1; step <= 1; step += 2)
        for (int k = index + step;
             k > 0 && k < modes->count && fabs(modes->mode[k].freq_hz - own->freq_hz) < reach_hz;
             k += step)
            best = st_mode_height(&modes->mode[k]) > st_mode_height(best) ? &modes->mode[k] : best;
    return best;
}

void st_keep_onsets(const st_modes *own, bool by_law, st_modes *damped)
{
    for (int k = 0; k < own->count && k < damped->count; k++) {
        double *rate_per_s = &damped->mode[k].decay_per_s;
        if (!by_law && MOST_SLOWING * *rate_per_s >= own->mode[k].decay_per_s)
            continue;
        const double lead = fmax(0, own->mode[k].decay_per_s - main_mode_of(own, k)->decay_per_s);
        *rate_per_s = by_law ? *rate_per_s + lead : fmax(*rate_per_s, lead / MOST_SLOWING);
    }
}
