#include "analysis/noisefit.h"

#include <stdlib.h>

#define SLOWEST_PER_S 0.7
#define FASTEST_PER_S 300.0
#define RATES 12
#define LEVELS 12
#define LEVEL_STEP 2.5F
#define WORTHWHILE 1.0F /* the least cost that a band of noise must save */

/* The share of a band's power that is read in each neighbour: the window's and the filter's. */
static float spill(int band)
{
    return (float)(0.02 + 6 / (st_bark_edge_hz(band + 1) - st_bark_edge_hz(band)));
}

/* Noise that starts below this is not heard, or is the room's and not the strike's. */
static float least_level(const st_target *target, int band)
{
    return target->faint.band[band] + 5 * target->ending.band[band];
}

static void render(const st_noisefit *noise, st_noise_band *band)
{
    const st_barkgram *gram = &noise->target->gram;
    st_barkgram_decay(gram, exp(band->log_decay.value), band->power);
    const float level = band->on ? (float)exp(band->log_energy.value + band->log_decay.value) : 0;
    for (int frame = 0; frame < gram->frames; frame++)
        band->power[frame] *= level;
}

bool st_noisefit_init(st_task *task, st_noisefit *noise, const st_target *target)
{
    *noise = (st_noisefit){.target = target};
    noise->scratch = st_task_alloc(task, target->gram.frames, sizeof(float));
    for (int b = 0; b < ST_BANDS; b++)
        noise->band[b].power = st_task_alloc(task, target->gram.frames, sizeof(float));
    return st_task_goes_on(task);
}

float st_noisefit_power(const st_noisefit *noise, int frame, int band)
{
    float power = (1 - 2 * spill(band)) * noise->band[band].power[frame];
    for (int b = band - 1; b <= band + 1; b += 2)
        if (b >= 0 && b < ST_BANDS)
            power += spill(b) * noise->band[b].power[frame];
    return power;
}

/* What a level times the shape in `scratch` saves, over no noise. */
static float saving(const st_noisefit *noise, const st_frame *tonal, const float *bare, int b,
                    float level)
{
    const st_target *target = noise->target;
    float sum = 0;
    for (int frame = 0; frame < target->gram.frames; frame++) {
        const float power = level * noise->scratch[frame];
        if (frame > 2 && power < 0.05F * target->faint.band[b])
            break;
        sum += bare[frame] - st_target_cost(target, frame, b, tonal[frame].band[b] + power);
    }
    return sum;
}

static void search_band(st_noisefit *noise, const st_frame *tonal, int b)
{
    const st_target *target = noise->target;
    st_noise_band *band = &noise->band[b];
    float *bare = band->power;
    for (int frame = 0; frame < target->gram.frames; frame++)
        bare[frame] = st_target_cost(target, frame, b, tonal[frame].band[b]);
    const double slowest = log(SLOWEST_PER_S);
    const double fastest = log(FASTEST_PER_S);
    float best = WORTHWHILE;
    band->on = false;
    for (int r = 0; r < RATES; r++) {
        const double log_decay = st_lerp(slowest, fastest, (r + 0.5) / RATES);
        st_barkgram_decay(&target->gram, exp(log_decay), noise->scratch);
        float level = 0; /* from the one that alone would match the start */
        for (int frame = 0; frame < st_min_int(2, target->gram.frames); frame++)
            level = fmaxf(level, target->power[frame].band[b] / noise->scratch[frame]);
        for (int i = 0; i < LEVELS && level > least_level(target, b); i++, level /= LEVEL_STEP) {
            const float saved = saving(noise, tonal, bare, b, level);
            if (saved > best) {
                const double log_energy = logf(level) - log_decay;
                best = saved;
                band->on = true;
                band->log_energy = st_rprop_within(log_energy, log_energy - 6, log_energy + 3, 0.2);
                band->log_decay = st_rprop_within(log_decay, slowest, fastest, 0.1);
            }
        }
    }
    render(noise, band);
}

void st_noisefit_search(st_noisefit *noise, const st_frame *tonal)
{
    for (int b = 0; b < ST_BANDS; b++)
        search_band(noise, tonal, b);
}

void st_noisefit_step(st_noisefit *noise, const st_frame *slope)
{
    const st_barkgram *gram = &noise->target->gram;
    for (int b = 0; b < ST_BANDS; b++) {
        st_noise_band *band = &noise->band[b];
        if (!band->on)
            continue;
        st_noise_band faster = *band;
        faster.log_decay.value += 0.01;
        faster.power = noise->scratch;
        render(noise, &faster);
        double by_energy = 0;
        double by_decay = 0;
        for (int frame = 0; frame < gram->frames; frame++) {
            const float *row = slope[frame].band;
            const float beside = (b > 0 ? row[b - 1] : 0) + (b + 1 < ST_BANDS ? row[b + 1] : 0);
            const double by_power = (1 - 2 * spill(b)) * row[b] + spill(b) * beside;
            by_energy += by_power * band->power[frame];
            by_decay += by_power * (faster.power[frame] - band->power[frame]);
        }
        st_rprop_step(&band->log_energy, by_energy);
        st_rprop_step(&band->log_decay, by_decay);
        render(noise, band);
    }
}

void st_noisefit_result(const st_noisefit *noise, double *rms, double *decay_per_s)
{
    for (int b = 0; b < ST_BANDS; b++) {
        const st_noise_band *band = &noise->band[b];
        const double level = exp(band->log_energy.value + band->log_decay.value);
        rms[b] = band->on && level > least_level(noise->target, b) ? sqrt(level) : 0;
        decay_per_s[b] = FASTEST_PER_S;
        for (int other = 0, nearest = ST_BANDS; other < ST_BANDS; other++) {
            if (noise->band[other].on && abs(other - b) < nearest) {
                nearest = abs(other - b);
                decay_per_s[b] = exp(noise->band[other].log_decay.value);
            }
        }
    }
    /* The last band is played up to Nyquist, and was matched up to its nominal edge. */
    const double low_hz = st_bark_edge_hz(ST_BANDS - 1);
    const double played_hz = 0.5 * noise->target->gram.rate_hz - low_hz;
    rms[ST_BANDS - 1] *= sqrt(fmax(1, played_hz / (st_bark_edge_hz(ST_BANDS) - low_hz)));
}
