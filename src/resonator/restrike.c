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

typedef uint16_t slot_number;

static double freq_at(const st_bank *bank, slot_number slot)
{
    return st_bank_mode(bank, slot)->freq_hz;
}

/* The slots that are heard, from the lowest up. Returns their count. */
static int sort_by_frequency(const st_bank *bank, slot_number order[ST_MAX_MODES])
{
    const st_modes own = st_bank_part(bank, ST_OWN_PART);
    const int count = st_modes_in_order(&own, bank->rate_hz / 2, order);
    slot_number slot_of[ST_MAX_MODES];
    for (int slot = 0; slot < bank->count; slot++)
        if (st_bank_is_own(bank, slot))
            slot_of[bank->slots[slot].index] = (slot_number)slot;
    for (int i = 0; i < count; i++)
        order[i] = slot_of[order[i]];
    return count;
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
    const int count = sort_by_frequency(bank, order);
    for (int first = 0, end = 1; first < count; first = end++) {
        while (end < count && freq_at(bank, order[end]) - freq_at(bank, order[end - 1]) < CLOSE_HZ)
            end++;
        const float factor = (float)factor_of(bank, order + first, end - first, strike);
        for (int i = first; i < end; i++)
            strike[order[i]] *= factor;
    }
}
