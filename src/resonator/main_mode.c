#include "resonator/main_mode.h"

/* A mode below this share of the largest amplitude is passed over. */
#define FAINT 0.01
/* Modes within this share of each other's frequency are one partial. A later one takes the place of
 * the first if it has this many times its energy. */
#define PARTIAL_WIDTH 0.02
#define STRONGER 2.0

int st_first_sounding(const st_modes *modes, double nyquist_hz)
{
    for (int k = 0; k < modes->count; k++)
        if (st_mode_sounds_below(&modes->mode[k], nyquist_hz))
            return k;
    return -1;
}

int st_main_mode(const st_modes *modes, double nyquist_hz, const bool *allowed)
{
    double largest = 0;
    for (int k = 0; k < modes->count; k++)
        if ((!allowed || allowed[k]) && st_mode_sounds_below(&modes->mode[k], nyquist_hz))
            largest = fmax(largest, fabs(modes->mode[k].amplitude));
    int found = -1;
    double partial_hz = 0, to_beat = 0;
    for (int k = 0; k < modes->count; k++) {
        const st_mode *mode = &modes->mode[k];
        if ((allowed && !allowed[k]) || !st_mode_sounds_below(mode, nyquist_hz) ||
            fabs(mode->amplitude) < FAINT * largest)
            continue;
        const double share = st_share_of_sound(mode);
        if (found < 0) {
            found = k;
            partial_hz = mode->freq_hz;
            to_beat = STRONGER * share;
        } else if (fabs(mode->freq_hz - partial_hz) < PARTIAL_WIDTH * partial_hz &&
                   share > to_beat) {
            found = k;
            to_beat = share;
        }
    }
    return found;
}
