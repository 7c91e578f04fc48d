/* A strike on what still rings, as a mallet gives it: the energies add, where the amplitudes of a
 * linear strike could cancel.
 *
 * With z the ringing and s the strike, |z + g s|² = |z|² + |s|² has a root with |g| <= 1. So each
 * mode is struck forward or backward, whichever way it moves, and starts from zero as ever. Modes
 * that lie close together make one sound, such as a swell or a beat, and share one factor. */
#include "base/maths.h"
#include "resonator/bank.h"

#define CLOSE_HZ 10.0
/* Energy is counted under a window that decays at this rate, as the ear counts it. */
#define WINDOW_PER_S 20.0
/* Modes further apart than this, in the order of frequency, are taken not to add. */
#define NEIGHBOURS 8

typedef unsigned short slot_number;

static double freq_at(const st_bank *bank, slot_number slot)
{
    return st_bank_mode(bank, slot)->freq_hz;
}

/* Shell's sort, since the C library's may allocate. */
static void sort_by_frequency(const st_bank *bank, slot_number *order)
{
    for (int i = 0; i < bank->sounding; i++)
        order[i] = (slot_number)i;
    for (int gap = bank->sounding / 3 + 1, last = 0; last != 1; last = gap, gap = gap / 3 + 1) {
        for (int i = gap; i < bank->sounding; i++) {
            const slot_number slot = order[i];
            int at = i;
            for (; at >= gap && freq_at(bank, order[at - gap]) > freq_at(bank, slot); at -= gap)
                order[at] = order[at - gap];
            order[at] = slot;
        }
    }
}

static double factor_of(const st_bank *bank, const slot_number *cluster, int count,
                        const float *strike)
{
    double own = 0, shared = 0;
    for (int j = 0; j < count; j++) {
        const st_mode *ringing = st_bank_mode(bank, cluster[j]);
        double re = 0, im = 0;
        for (int i = 0; i < bank->layers; i++) {
            re += ST_SLOT(bank->layer[i].states, re, cluster[j]);
            im += ST_SLOT(bank->layer[i].states, im, cluster[j]);
        }
        for (int k = st_max_int(0, j - NEIGHBOURS); k < count && k <= j + NEIGHBOURS; k++) {
            const st_mode *struck_mode = st_bank_mode(bank, cluster[k]);
            const double fall = ringing->decay_per_s + struck_mode->decay_per_s +
                                2 * bank->extra_decay_per_s + WINDOW_PER_S;
            const double turn = ST_TWO_PI * (ringing->freq_hz - struck_mode->freq_hz);
            const double weight = ringing->amplitude * struck_mode->amplitude * strike[cluster[k]] /
                                  (fall * fall + turn * turn);
            own += weight * strike[cluster[j]] * fall;
            shared += weight * (re * fall - im * turn);
        }
    }
    const double ratio = own > 0 ? shared / own : 0;
    return copysign(1 / (fabs(ratio) + sqrt(1 + ratio * ratio)), ratio == 0 ? 1 : ratio);
}

void st_bank_add_in_power(const st_bank *bank, float *strike)
{
    slot_number order[ST_MAX_MODES];
    sort_by_frequency(bank, order);
    for (int first = 0, end = 1; first < bank->sounding; first = end++) {
        while (end < bank->sounding &&
               freq_at(bank, order[end]) - freq_at(bank, order[end - 1]) < CLOSE_HZ)
            end++;
        const float factor = (float)factor_of(bank, order + first, end - first, strike);
        for (int i = first; i < end; i++)
            strike[order[i]] *= factor;
    }
}
