#include "analysis/tail.h"

#define MOST_FALL 2.0 /* in nepers, from the start to where a pole is found */
#define LEAST_TAIL_S 0.2
#define ROUNDS 4
#define RIPPLE 0.02 /* of the energy of a pole at the same place */
#define STRUCK 2    /* of power */
#define FIRST_PERCENT 50
#define PERCENT_EACH 5

/* The later search comes first, since there the lasting lines stand alone. */
static const double starts_s[] = {0.5, 0.12};

/* Whether a pole of the tail only corrects one that is known. */
static bool is_ripple(const st_poles *known, const st_pole *pole, int from, int length)
{
    double hiding = 0;
    for (const st_pole *other = known->pole; other < known->pole + known->count; other++)
        hiding += st_pole_energy(other, length) * exp(2 * creal(other->exponent) * from) *
                  st_overlap(pole->exponent, other->exponent, length);
    return st_pole_energy(pole, length) < RIPPLE * hiding;
}

/* A band that is no louder at the start than later on holds something else, such as distortion. */
static bool band_was_struck(const st_target *target, const st_pole *line)
{
    const st_barkgram *gram = &target->gram;
    const int band = st_bark_band(cimag(line->exponent) / ST_TWO_PI * gram->rate_hz);
    float start = 0;
    float later = 0;
    for (int frame = 0; frame < gram->frames; frame++) {
        const float power = target->power[frame].band[band];
        if (gram->centre[frame] > starts_s[0] * gram->rate_hz)
            later = fmaxf(later, power);
        else if (gram->centre[frame] > gram->fft.size / 2) /* past the click of the onset */
            start = fmaxf(start, power);
    }
    return start > STRUCK * later;
}

static st_pole carried_back(st_pole pole, int from, int length)
{
    const double misfit_share = pole.misfit / st_pole_energy(&pole, length);
    pole.amplitude *= cexp(-pole.exponent * from);
    pole.misfit = misfit_share * st_pole_energy(&pole, from + length);
    return pole;
}

static void pursue_from(st_task *task, st_pursuit *whole, const st_target *target, int from,
                        int most)
{
    st_signal *residual = &whole->residual;
    const int length = residual->length - from;
    const int room = st_min_int(most, whole->room - whole->poles.count);
    st_pursuit tail;
    if (!st_pursue(task, &tail, residual->sample + from, length, whole->rate_hz,
                   (st_pursuit_limits){room, ROUNDS, whole->faintest}))
        return;
    st_pursuit_settle(&tail);
    for (const st_pole *pole = tail.poles.pole; pole < tail.poles.pole + tail.poles.count; pole++) {
        if (-creal(pole->exponent) * from > MOST_FALL || !band_was_struck(target, pole) ||
            is_ripple(&whole->poles, pole, from, length))
            continue;
        const st_pole line = carried_back(*pole, from, length);
        st_signal_add(residual, line.exponent, -line.amplitude);
        whole->poles.pole[whole->poles.count++] = line;
    }
}

bool st_pursue_tail(st_pursuit *pursuit, const st_target *target, int most)
{
    st_task *task = pursuit->task;
    pursuit->settled = true;
    for (int i = 0; i < ST_COUNT_OF(starts_s) && st_task_goes_on(task); i++) {
        const int from = (int)(starts_s[i] * pursuit->rate_hz);
        const int percent = FIRST_PERCENT + i * PERCENT_EACH;
        st_task part = {
            .whole = task, .from_percent = percent, .to_percent = percent + PERCENT_EACH};
        if (pursuit->residual.length - from >= LEAST_TAIL_S * pursuit->rate_hz)
            pursue_from(&part, pursuit, target, from, most);
        st_task_end_part(&part);
    }
    return st_task_goes_on(task);
}
