#include "instrument/matching.h"

/* How much one partial usually differs between two notes, as logarithms. A ratio drifts with the
 * interval, and the more the further it is from 1: a marimba's third falls from 10 to 7. */
#define USUAL_RATIO 0.03
#define RATIO_PER_SEMITONE 0.002
#define DRIFT_PER_SEMITONE 0.005
#define USUAL_ENERGY 6
#define USUAL_DECAY 2
/* Partners differ by at most this many times the usual. */
#define MOST_DISTANCE 3.5

static void find_partner(st_match_side from, int index, st_match_side to, double semitones)
{
    const st_set_partial *own = &from.partial[index];
    const double usual_ratio =
        USUAL_RATIO +
        semitones * (RATIO_PER_SEMITONE + DRIFT_PER_SEMITONE * fabs(own->outline.log_freq));
    const double per_ratio = 1 / usual_ratio;
    double least = st_square(MOST_DISTANCE);
    for (int k = 0; k < to.count; k++) {
        const st_set_partial *other = &to.partial[k];
        double cost = st_square((other->outline.log_freq - own->outline.log_freq) * per_ratio);
        if (cost >= least || to.partner[k] >= 0)
            continue;
        cost += st_square((other->log_energy - own->log_energy) / USUAL_ENERGY) +
                st_square((other->outline.log_decay - own->outline.log_decay) / USUAL_DECAY);
        if (cost < least) {
            least = cost;
            from.partner[index] = k;
        }
    }
    if (from.partner[index] >= 0)
        to.partner[from.partner[index]] = index;
}

void st_match_partials(st_match_side a, st_match_side b, double semitones)
{
    for (int i = 0; i < a.count; i++)
        a.partner[i] = -1;
    for (int k = 0; k < b.count; k++)
        b.partner[k] = -1;
    for (int i = 0, k = 0; i < a.count || k < b.count;) {
        if (k == b.count || (i < a.count && a.partial[i].log_energy > b.partial[k].log_energy)) {
            if (a.partner[i++] < 0)
                find_partner(a, i - 1, b, semitones);
        } else if (b.partner[k++] < 0) {
            find_partner(b, k - 1, a, semitones);
        }
    }
}
