/* The bank's narrow-band noises. Each mode is multiplied by a slow complex Gaussian noise of unit
 * variance, which spreads it into a band under the same envelope and at the same power. */
#include "base/bark.h"
#include "base/random.h"
#include "base/samples.h"
#include "resonator/bank.h"

/* The corner of each low-pass: a share of the critical bandwidth, held far enough below the rate
 * of the knots that the images of the straight lines between them stay 40 dB down. */
#define CORNER_PER_CRITICAL_BAND 0.15
#define MAX_CORNER_PER_KNOT_RATE 0.08
#define KNOTS_PER_S 750.0

static void tune_filters(st_bank *bank, int slot)
{
    const double knot_rate_hz = bank->rate_hz / bank->blur.period;
    const double corner_hz =
        fmin(CORNER_PER_CRITICAL_BAND * st_critical_bandwidth_hz(st_bank_mode(bank, slot)->freq_hz),
             MAX_CORNER_PER_KNOT_RATE * knot_rate_hz);
    const double pole = exp(-ST_TWO_PI * corner_hz / knot_rate_hz);
    /* These gains give both filters' outputs the variance of the white noise. */
    ST_SLOT(bank->blur.groups, pole, slot) = (float)pole;
    ST_SLOT(bank->blur.groups, feed, slot) = (float)sqrt(1 - pole * pole);
    ST_SLOT(bank->blur.groups, pass, slot) = (float)((1 - pole * pole) / sqrt(1 + pole * pole));
}

/* Draws one part, real or imaginary, of the filters' states as they would be after running for
 * ever, so that the noise has its full power from the first sample. */
static void draw_steady_state(st_random *random, double pole, float *first, float *second)
{
    const double shared = sqrt(0.5) * st_random_gaussian(random);
    const double own = sqrt(0.5) * st_random_gaussian(random);
    *first = (float)shared;
    *second = (float)((shared + pole * own) / sqrt(1 + pole * pole));
}

static void start_noise(st_bank *bank, int slot)
{
    st_blur_group *groups = bank->blur.groups;
    st_random random = {bank->blur.seed};
    random.state = st_random_bits(&random) + (uint64_t)bank->slots[slot].index;
    random.state = st_random_bits(&random);
    const double pole = ST_SLOT(groups, pole, slot);
    float re = 0;
    float im = 0;
    draw_steady_state(&random, pole, &ST_SLOT(groups, first.re, slot), &re);
    draw_steady_state(&random, pole, &ST_SLOT(groups, first.im, slot), &im);
    for (int knot = 0; knot < ST_KNOTS; knot++) {
        ST_SLOT(groups, knot[knot].re, slot) = re;
        ST_SLOT(groups, knot[knot].im, slot) = im;
    }
    /* The generator stays at 0, which therefore marks a slot whose noise has not started. */
    ST_SLOT(groups, random, slot) = (uint32_t)st_random_bits(&random) | 1;
}

void st_bank_blur(st_bank *bank, double precise, double blurry)
{
    st_blur *blur = &bank->blur;
    blur->precise = (float)precise;
    blur->blurry = (float)blurry;
    if (blur->blurry == 0)
        return;
    if (!blur->running) {
        for (int slot = 0; slot < bank->count; slot++)
            ST_SLOT(blur->groups, random, slot) = 0;
        blur->phase = 0;
        blur->running = true;
    }
    blur->period = st_max_int(ST_RUN, (int)(bank->rate_hz / KNOTS_PER_S));
    blur->phase %= blur->period;
    for (int slot = 0; slot < bank->sounding; slot++) {
        tune_filters(bank, slot);
        if (ST_SLOT(blur->groups, random, slot) == 0)
            start_noise(bank, slot);
    }
}

void st_bank_seed(st_bank *bank, uint64_t seed)
{
    bank->blur.seed = seed;
    bank->blur.running = false;
}
