#include "model/power_law.h"

#include "base/maths.h"
#include "model/descriptors.h"

#include <float.h>

/* Roughness mostly rises as γ falls, but not everywhere. So the search steps down from the greatest
 * γ until it has passed the wanted value, then closes in. These three bound its cost. */
#define STEPS 19
#define REFINEMENTS 6
#define EXACT_PARTIALS 128
#define CLOSE_ENOUGH 1e-5
/* The steps estimate the roughness of more partials than this. Those that could decide the result,
 * given the estimate's error, are then summed exactly. */
#define FEW_PARTIALS 48
#define DOUBT 0.04

typedef struct {
    double power;
    double excess; /* ln of the roughness over the wanted one */
    bool provisional;
} trial;

typedef struct {
    double roughness;
    const double *note_hz;
    int notes;
    st_modes modes;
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

static trial attempt(search *s, double power, int exact_partials)
{
    st_modes heard = s->modes;
    if (s->notes == 1)
        heard.count = (int)fmin(heard.count, pow(ST_HEARING_LIMIT_HZ / s->note_hz[0], 1 / power));
    const bool exact = s->notes > 1 || heard.count <= exact_partials;
    const int partials = heard.count / s->notes;
    for (int note = 0; note < s->notes && exact; note++)
        st_power_partials(power, s->note_hz[note], partials, &heard.mode[note * partials]);
    const double roughness = exact ? st_roughness(&heard, EXACT_PARTIALS * EXACT_PARTIALS / 2)
                                   : st_series_roughness(&heard, s->note_hz[0], power);
    const trial tried = {power, log(roughness + DBL_MIN) - log(s->roughness + DBL_MIN),
                         !exact && heard.count <= EXACT_PARTIALS};
    if (!tried.provisional && fabs(tried.excess) < fabs(s->best.excess))
        s->best = tried;
    return tried;
}

static void confirm(search *s, trial *tried, double within)
{
    if (tried->provisional && fabs(tried->excess) < within)
        *tried = attempt(s, tried->power, EXACT_PARTIALS);
}

/* False position. The logarithm of the roughness is nearly straight over one step. */
static void close_in(search *s, trial rough, trial smooth)
{
    for (int i = 0; i < REFINEMENTS && fabs(s->best.excess) > CLOSE_ENOUGH; i++) {
        const double fraction = rough.excess / (rough.excess - smooth.excess);
        const trial tried =
            attempt(s, st_lerp(rough.power, smooth.power, fraction), EXACT_PARTIALS);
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
    search s = {roughness, note_hz, notes, *modes, {ST_MAX_POWER, INFINITY, false}};
    while (notes == 1 && s.modes.count > 0 && modes->mode[s.modes.count - 1].amplitude == 0)
        s.modes.count--;
    trial tried[STEPS + 1] = {{0, 0, false}};
    double nearest = INFINITY;
    int steps = 0;
    for (bool passed = false; steps <= STEPS && !passed; steps++) {
        trial *now = &tried[steps], *above = &tried[st_max_int(steps - 1, 0)];
        *now =
            attempt(&s, st_lerp(ST_MAX_POWER, ST_MIN_POWER, (double)steps / STEPS), FEW_PARTIALS);
        confirm(&s, now, DOUBT);
        nearest = fmin(nearest, fabs(now->excess));
        if ((now->excess < 0) == (above->excess < 0))
            continue;
        confirm(&s, above, INFINITY);
        confirm(&s, now, INFINITY);
        passed = (now->excess < 0) != (above->excess < 0);
        if (passed)
            close_in(&s, now->excess < 0 ? *above : *now, now->excess < 0 ? *now : *above);
    }
    for (int step = 0; step < steps; step++)
        confirm(&s, &tried[step], fmin(nearest, fabs(s.best.excess)) + DOUBT);
    return s.best.power;
}
