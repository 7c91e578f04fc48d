#include "analysis/selection.h"

#define MAINS_FALL 0.5  /* in nepers, over the take */
#define MAINS_LEVEL 0.3 /* of the peak */
#define MAINS_HARMONICS 12
#define LEAST_LEAD_S 0.04
#define CLEAN 100 /* energy over misfit */
#define LEAST_HEARD 0.1

/* For a take with nothing before the strike: a soft, steady tone on a harmonic of 50 or 60 Hz. */
static bool is_mains(const st_pole *pole, double rate_hz, double seconds)
{
    const double freq_hz = cimag(pole->exponent) / ST_TWO_PI * rate_hz;
    if (-creal(pole->exponent) * rate_hz * seconds > MAINS_FALL ||
        cabs(pole->amplitude) > MAINS_LEVEL)
        return false;
    for (int mains_hz = 50; mains_hz <= 60; mains_hz += 10) {
        const double harmonic = round(freq_hz / mains_hz);
        if (harmonic <= MAINS_HARMONICS &&
            fabs(freq_hz - harmonic * mains_hz) < 0.003 * freq_hz + 0.1 / seconds)
            return true;
    }
    return false;
}

/* Whether the pole, continued backwards, is found in the lead, which is reversed in time. */
static bool was_there(const st_pole *pole, const st_signal *lead, int start)
{
    const double complex backwards = -1e-9 - I * cimag(pole->exponent);
    double complex sum[2];
    st_signal_correlate(lead, backwards, sum);
    const double complex found = conj(sum[0]) * 2 / lead->length;
    const double complex expected = pole->amplitude * cexp(backwards * start);
    return -creal(pole->exponent) * lead->length < 1 &&
           st_norm(found - expected) < 0.15 * st_norm(expected);
}

bool st_remove_hum(st_task *task, st_poles *poles, const st_take *take, int start,
                   st_signal *signal)
{
    st_signal lead;
    if (!st_signal_init(task, &lead, NULL, take->lead))
        return false;
    for (int n = 0; n < lead.length; n++)
        lead.sample[n] = take->sample[-n];
    const bool has_lead = lead.length >= LEAST_LEAD_S * take->rate_hz;
    const double seconds = take->length / take->rate_hz;
    for (int k = poles->count - 1; k >= 0; k--) {
        const st_pole *pole = &poles->pole[k];
        if (has_lead ? was_there(pole, &lead, start) : is_mains(pole, take->rate_hz, seconds)) {
            st_signal_add(signal, pole->exponent, -pole->amplitude * cexp(-pole->exponent * start));
            poles->pole[k] = poles->pole[--poles->count];
        }
    }
    return true;
}

/* The pole's share of its band's power, summed over the frames. */
static double how_heard(const st_pole *pole, const st_target *target, float *decay)
{
    const st_barkgram *gram = &target->gram;
    const int band = st_bark_band(cimag(pole->exponent) / ST_TWO_PI * gram->rate_hz);
    st_barkgram_decay(gram, -creal(pole->exponent) * gram->rate_hz, decay);
    double sum = 0;
    for (int frame = 0; frame < gram->frames; frame++) {
        const double power = 0.5 * st_norm(pole->amplitude) * decay[frame];
        const double all = fmax(power, target->power[frame].band[band]);
        sum += gram->weight[frame] * fmax(0, power - target->room.band[band]) /
               (all + 3 * target->faint.band[band]);
    }
    /* A clean measurement is a true mode. It is kept even if masked: other laws may bare it. */
    const bool clean = st_pole_energy(pole, gram->length) > CLEAN * pole->misfit &&
                       0.5 * st_norm(pole->amplitude) * decay[0] > target->faint.band[band];
    return sum + (clean ? LEAST_HEARD : 0);
}

bool st_keep_heard(st_pursuit *pursuit, const st_target *target, int most)
{
    st_poles *poles = &pursuit->poles;
    float *decay = st_task_alloc(pursuit->task, target->gram.frames, sizeof *decay);
    double *heard = st_task_alloc(pursuit->task, poles->count, sizeof *heard);
    /* A drop changes its neighbours, so each figure is kept with the amplitude that it is for. */
    double complex *judged = st_task_alloc(pursuit->task, poles->count, sizeof *judged);
    while (st_task_goes_on(pursuit->task) && poles->count > 0) {
        int least = 0;
        for (int k = 0; k < poles->count; k++) {
            if (judged[k] != poles->pole[k].amplitude) {
                judged[k] = poles->pole[k].amplitude;
                heard[k] = how_heard(&poles->pole[k], target, decay);
            }
            if (heard[k] < heard[least])
                least = k;
        }
        if (poles->count <= most && heard[least] >= LEAST_HEARD)
            break;
        st_pursuit_drop(pursuit, least);
    }
    return st_task_goes_on(pursuit->task);
}
