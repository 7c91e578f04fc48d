#include "analysis/noisefit.h"

#include <stdlib.h>
#include <string.h>

#define SLOWEST_PER_S 0.7
#define FASTEST_PER_S 300.0
#define RATES 12
#define LEVELS 12
#define LEVEL_STEP 2.5F
#define POLISHES 6
#define WORTHWHILE 1.0F  /* the least cost that a layer must save */
#define KNOCK_FRAMES 8   /* after which the slow layer is first sought alone */
#define KNOCK_FASTER 2.5 /* times the slow layer's rate, at least */

/* A layer as the search sees it. A level of 0 is none. */
typedef struct {
    float level; /* the power at the strike */
    double log_decay;
    float saved;
} guess;

/* One layer of one band, to be sought beside what is there already. */
typedef struct {
    int band;
    const st_frame *tonal;
    guess beside;
    int from; /* the first frame that counts */
    double least_log_decay, most_log_decay;
} layer_search;

/* The share of a band's power that is read in each neighbour: the window's and the filter's. */
static float spill(int band)
{
    return (float)(0.02 + 6 / (st_bark_edge_hz(band + 1) - st_bark_edge_hz(band)));
}

/* Noise that starts below this is not heard, or is the room's and not the strike's. */
static float least_level(const st_target *target, int band)
{
    return target->faint.band[band] + 3 * target->ending.band[band];
}

static double log_rate(int index)
{
    return st_lerp(log(SLOWEST_PER_S), log(FASTEST_PER_S), (index + 0.5) / RATES);
}

static void fill(const st_barkgram *gram, double level, double log_decay, float *power)
{
    st_barkgram_decay(gram, exp(log_decay), power);
    for (int frame = 0; frame < gram->frames; frame++)
        power[frame] *= (float)level;
}

static double level_of(const st_noise_layer *layer)
{
    return layer->on ? exp(layer->log_energy.value + layer->log_decay.value) : 0;
}

static void render(st_noisefit *noise)
{
    const st_barkgram *gram = &noise->target->gram;
    memset(noise->power, 0, gram->frames * sizeof *noise->power);
    for (int b = 0; b < ST_BANDS; b++) {
        const float beside = spill(b);
        for (st_noise_layer *layer = noise->layer[b]; layer < noise->layer[b] + ST_NOISE_LAYERS;
             layer++) {
            if (!layer->on)
                continue;
            fill(gram, level_of(layer), layer->log_decay.value, layer->power);
            for (int frame = 0; frame < gram->frames; frame++)
                for (int to = st_max_int(b - 1, 0); to < st_min_int(b + 2, ST_BANDS); to++)
                    noise->power[frame].band[to] +=
                        (to == b ? 1 - 2 * beside : beside) * layer->power[frame];
        }
    }
}

bool st_noisefit_init(st_task *task, st_noisefit *noise, const st_target *target)
{
    const int frames = target->gram.frames;
    *noise = (st_noisefit){.target = target};
    noise->power = st_task_alloc(task, frames, sizeof *noise->power);
    noise->shape = st_task_alloc(task, RATES * frames, sizeof(float));
    for (int i = 0; i < ST_COUNT_OF(noise->scratch); i++)
        noise->scratch[i] = st_task_alloc(task, frames, sizeof(float));
    for (int b = 0; b < ST_BANDS; b++)
        for (int i = 0; i < ST_NOISE_LAYERS; i++)
            noise->layer[b][i].power = st_task_alloc(task, frames, sizeof(float));
    for (int r = 0; r < RATES && st_task_goes_on(task); r++)
        fill(&target->gram, 1, log_rate(r), noise->shape + r * frames);
    return st_task_goes_on(task);
}

/* What a level times a shape saves. The scratch holds the other layer, and the costs with it alone.
 */
static float saving(const st_noisefit *noise, const layer_search *sought, float level,
                    const float *shape)
{
    const st_target *target = noise->target;
    const int b = sought->band;
    const float *other = noise->scratch[0];
    const float *bare = noise->scratch[1];
    float sum = 0;
    for (int frame = sought->from; frame < target->gram.frames; frame++) {
        const float power = level * shape[frame];
        if (frame > 2 && power < 0.05F * (target->faint.band[b] + other[frame]))
            break;
        sum += bare[frame] -
               st_target_cost(target, frame, b, sought->tonal[frame].band[b], other[frame] + power);
    }
    return sum;
}

/* Tries a step each way in level, and in rate at the same energy, with ever smaller steps. */
static guess polish(const st_noisefit *noise, const layer_search *sought, guess best)
{
    float *shape = noise->scratch[2];
    for (int i = 0; i < POLISHES && best.level > 0; i++) {
        const guess from = best;
        const bool of_rate = i % 2 == 0;
        const double step = (of_rate ? 0.25 : 0.6) / (1 + 0.35 * i);
        for (int sign = -1; sign <= 1; sign += 2) {
            guess next = {from.level * expf((float)(sign * step)),
                          from.log_decay + (of_rate ? sign * step : 0)};
            if (next.log_decay < sought->least_log_decay || next.log_decay > sought->most_log_decay)
                continue;
            st_barkgram_decay(&noise->target->gram, exp(next.log_decay), shape);
            next.saved = saving(noise, sought, next.level, shape);
            best = next.saved > best.saved ? next : best;
        }
    }
    return best;
}

static guess seek(const st_noisefit *noise, layer_search sought)
{
    const st_target *target = noise->target;
    const int frames = target->gram.frames;
    const int b = sought.band;
    fill(&target->gram, sought.beside.level, sought.beside.log_decay, noise->scratch[0]);
    for (int frame = 0; frame < frames; frame++)
        noise->scratch[1][frame] =
            st_target_cost(target, frame, b, sought.tonal[frame].band[b], noise->scratch[0][frame]);
    guess best = {.saved = WORTHWHILE};
    for (int r = 0; r < RATES; r++) {
        if (log_rate(r) < sought.least_log_decay || log_rate(r) > sought.most_log_decay)
            continue;
        const float *shape = noise->shape + r * frames;
        float level = 0; /* from the one that alone would match the start */
        for (int frame = 0; frame < st_min_int(2, frames); frame++)
            level = fmaxf(level, target->power[frame].band[b] / shape[frame]);
        for (int i = 0; i < LEVELS && level > least_level(target, b); i++, level /= LEVEL_STEP) {
            const float saved = saving(noise, &sought, level, shape);
            if (saved > best.saved)
                best = (guess){level, log_rate(r), saved};
        }
    }
    return polish(noise, &sought, best);
}

static float cost_of(const st_noisefit *noise, const st_frame *tonal, int b,
                     const guess layers[ST_NOISE_LAYERS])
{
    const st_target *target = noise->target;
    for (int i = 0; i < ST_NOISE_LAYERS; i++)
        fill(&target->gram, layers[i].level, layers[i].log_decay, noise->scratch[i]);
    float sum = 0;
    for (int frame = 0; frame < target->gram.frames; frame++)
        sum += st_target_cost(target, frame, b, tonal[frame].band[b],
                              noise->scratch[0][frame] + noise->scratch[1][frame]);
    return sum;
}

static void search_band(st_noisefit *noise, const st_frame *tonal, int b)
{
    const double slowest = log(SLOWEST_PER_S);
    const double fastest = log(FASTEST_PER_S);
    const double apart = log(KNOCK_FASTER);
    const guess none = {0};
    const guess one[ST_NOISE_LAYERS] = {
        seek(noise, (layer_search){b, tonal, none, 0, slowest, fastest})};
    const guess tail =
        seek(noise, (layer_search){b, tonal, none, KNOCK_FRAMES, slowest, fastest - apart});
    guess two[ST_NOISE_LAYERS] = {tail};
    if (tail.level > 0)
        two[ST_KNOCK] =
            seek(noise, (layer_search){b, tonal, tail, 0, tail.log_decay + apart, fastest});
    if (two[ST_KNOCK].level > 0)
        two[ST_SLOW] = seek(noise, (layer_search){b, tonal, two[ST_KNOCK], 0, slowest,
                                                  two[ST_KNOCK].log_decay - apart});
    const bool knocks = two[ST_SLOW].level > 0 && two[ST_KNOCK].level > 0 &&
                        cost_of(noise, tonal, b, two) + WORTHWHILE < cost_of(noise, tonal, b, one);
    const double border =
        knocks ? 0.5 * (two[ST_SLOW].log_decay + two[ST_KNOCK].log_decay) : fastest;
    for (int i = 0; i < ST_NOISE_LAYERS; i++) {
        const guess found = knocks ? two[i] : one[i];
        st_noise_layer *layer = &noise->layer[b][i];
        layer->on = found.level > 0;
        if (!layer->on)
            continue;
        const double log_energy = logf(found.level) - found.log_decay;
        layer->log_energy = st_rprop_within(log_energy, log_energy - 6, log_energy + 3, 0.2);
        layer->log_decay = st_rprop_within(found.log_decay, i == ST_SLOW ? slowest : border,
                                           i == ST_SLOW ? border : fastest, 0.1);
    }
}

void st_noisefit_search(st_noisefit *noise, const st_frame *tonal)
{
    for (int b = 0; b < ST_BANDS; b++)
        search_band(noise, tonal, b);
    render(noise);
}

static void step_layer(const st_noisefit *noise, int b, st_noise_layer *layer,
                       const st_frame *slope)
{
    const st_barkgram *gram = &noise->target->gram;
    const double nudge = 0.01;
    float *faster = noise->scratch[0];
    fill(gram, level_of(layer) * exp(nudge), layer->log_decay.value + nudge, faster);
    double by_energy = 0;
    double by_decay = 0;
    for (int frame = 0; frame < gram->frames; frame++) {
        const float *row = slope[frame].band;
        const float beside = (b > 0 ? row[b - 1] : 0) + (b + 1 < ST_BANDS ? row[b + 1] : 0);
        const double by_power = (1 - 2 * spill(b)) * row[b] + spill(b) * beside;
        by_energy += by_power * layer->power[frame];
        by_decay += by_power * (faster[frame] - layer->power[frame]);
    }
    st_rprop_step(&layer->log_energy, by_energy);
    st_rprop_step(&layer->log_decay, by_decay);
}

void st_noisefit_step(st_noisefit *noise, const st_frame *slope)
{
    for (int b = 0; b < ST_BANDS; b++)
        for (int i = 0; i < ST_NOISE_LAYERS; i++)
            if (noise->layer[b][i].on)
                step_layer(noise, b, &noise->layer[b][i], slope);
    render(noise);
}

st_fitted_noise st_noisefit_result(const st_noisefit *noise, int layer)
{
    st_fitted_noise found;
    for (int b = 0; b < ST_BANDS; b++) {
        const double level = level_of(&noise->layer[b][layer]);
        found.rms[b] = level > least_level(noise->target, b) ? sqrt(level) : 0;
        found.decay_per_s[b] = FASTEST_PER_S;
        for (int other = 0, nearest = ST_BANDS; other < ST_BANDS; other++) {
            if (noise->layer[other][layer].on && abs(other - b) < nearest) {
                nearest = abs(other - b);
                found.decay_per_s[b] = exp(noise->layer[other][layer].log_decay.value);
            }
        }
    }
    return found;
}
