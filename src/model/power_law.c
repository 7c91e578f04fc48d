#include "model/power_law.h"

#include "base/maths.h"
#include "model/descriptors.h"

#include <float.h>

/* Roughness mostly rises as γ falls, but not everywhere. So the search steps down from the greatest
 * γ until it has passed the wanted value, then closes in. These three bound its cost. */
#define STEPS 19
#define REFINEMENTS 6
#define PAIRS 8192 /* all those of 128 partials */
#define CLOSE_ENOUGH 1e-5

typedef struct {
    double power;
    double excess; /* ln of the roughness over the wanted one */
} trial;

typedef struct {
    double roughness;
    const double *note_hz;
    int notes;
    st_modes *modes;
    trial best;
} search;

void st_power_partials(double power, double first_hz, int count, st_mode *modes)
{
    /* (ab)^γ = a^γ b^γ spares two powers in three. */
    for (int k = 1; k <= count; k++) {
        const int factor = k % 2 == 0 ? 2 : (k % 3 == 0 ? 3 : k);
        modes[k - 1].freq_hz =
            factor < k ? modes[factor - 1].freq_hz * modes[k / factor - 1].freq_hz : pow(k, power);
    }
    for (int k = 0; k < count; k++)
        modes[k].freq_hz *= first_hz;
}

static trial attempt(search *s, double power)
{
    const int partials = s->modes->count / s->notes;
    for (int note = 0; note < s->notes; note++)
        st_power_partials(power, s->note_hz[note], partials, &s->modes->mode[note * partials]);
    const trial tried = {power, log(st_roughness(s->modes, PAIRS) + DBL_MIN) -
                                    log(s->roughness + DBL_MIN)};
    if (fabs(tried.excess) < fabs(s->best.excess))
        s->best = tried;
    return tried;
}

/* False position. The logarithm of the roughness is nearly straight over one step. */
static void close_in(search *s, trial rough, trial smooth)
{
    for (int i = 0; i < REFINEMENTS && fabs(s->best.excess) > CLOSE_ENOUGH; i++) {
        const double fraction = rough.excess / (rough.excess - smooth.excess);
        const trial tried = attempt(s, st_lerp(rough.power, smooth.power, fraction));
        trial *replaced = tried.excess >= 0 ? &rough : &smooth;
        trial *kept = tried.excess >= 0 ? &smooth : &rough;
        /* Anderson and Björck's scaling, so that both ends move. */
        const double scale = 1 - tried.excess / replaced->excess;
        kept->excess *= scale > 0 ? scale : 0.5;
        *replaced = tried;
    }
}

double st_power_for_roughness(double roughness, const double *note_hz, int notes, st_modes *modes)
{
    search s = {roughness, note_hz, notes, modes, {ST_MAX_POWER, INFINITY}};
    trial above = attempt(&s, ST_MAX_POWER);
    for (int step = 1; step <= STEPS; step++) {
        const trial tried = attempt(&s, st_lerp(ST_MAX_POWER, ST_MIN_POWER, (double)step / STEPS));
        if (tried.excess >= 0 && above.excess < 0) {
            close_in(&s, tried, above);
            break;
        }
        if (tried.excess < 0 && above.excess >= 0) {
            close_in(&s, above, tried);
            break;
        }
        above = tried;
    }
    return s.best.power;
}
