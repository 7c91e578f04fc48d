#include "analysis/match.h"

#include <string.h>

#define STEPS 32
#define DOUBT 8        /* how far a mode may move, for the root of its share of misfit */
#define LEAN 10        /* the same, for a doubtful neighbour's share */
#define PHASE_DOUBT 50 /* how much more, where its phase mattered */
#define PEERS 0.25     /* the least ratio of energy */
#define IDLE 0.01      /* of the energy of the modes at the same place */
/* How far a mode in full doubt may move. Levels are in nepers. */
#define QUIETER 2.5
#define LOUDER 1.2
#define DETUNE_WIDTHS 3
#define DETUNE_RATIO 0.05
#define MOST_AT_END 1.1 /* of the peak, which is 1 */

typedef struct {
    double sign;
    double doubt;
    double pivot; /* the sample at which the level is set: there a change of decay disturbs least */
    st_rprop log_level, log_decay, angle;
} trial_mode;

typedef struct {
    st_target *target;
    trial_mode *mode;
    int count;
    st_noisefit noise;
    st_signal sound, gradient;
    st_frame *tonal, *by_noise;
} matcher;

static double complex exponent_of(const trial_mode *mode)
{
    return -exp(mode->log_decay.value) + I * mode->angle.value;
}

static double amplitude_of(const trial_mode *mode)
{
    return mode->sign * exp(mode->log_level.value + exp(mode->log_decay.value) * mode->pivot);
}

/* A pole's amplitude at the strike, such that a sine's is real. */
static double complex at_strike(const st_pole *pole, int start)
{
    return I * pole->amplitude * cexp(-pole->exponent * start);
}

/* The stronger pole that a pole's phase matters most against, or itself. */
static int leader_of(const st_poles *poles, int index, int length)
{
    const st_pole *pole = &poles->pole[index];
    const double energy = st_pole_energy(pole, length);
    double most = 0.02 * energy;
    int leader = index;
    for (int k = 0; k < poles->count; k++) {
        const double other = st_pole_energy(&poles->pole[k], length);
        const double overlap = st_overlap(pole->exponent, poles->pole[k].exponent, length);
        const double shared = other * overlap;
        if (other > energy && shared > most && overlap > 0.005) {
            most = shared;
            leader = k;
        }
    }
    return leader;
}

/* The sign that best keeps a pole's phase against its leader's, and so on up. */
static double sign_of(const st_poles *poles, int index, int start, int length)
{
    double sign = 1;
    for (;;) {
        const int leader = leader_of(poles, index, length);
        const double complex own = at_strike(&poles->pole[index], start);
        if (leader == index)
            return copysign(1, sign * creal(own));
        sign *= copysign(1, creal(own * conj(at_strike(&poles->pole[leader], start))));
        index = leader;
    }
}

static double own_doubt(const st_pole *pole, int length)
{
    return fmin(1, DOUBT * sqrt(pole->misfit / st_pole_energy(pole, length)));
}

/* From 0 to 1. A pole is no surer than the doubtful neighbours that it leans on. */
static double doubt_of(const st_poles *poles, const st_pole *pole, int length)
{
    double doubt = 0;
    for (const st_pole *other = poles->pole; other < poles->pole + poles->count; other++) {
        const double share = st_pole_energy(other, length) / st_pole_energy(pole, length);
        const double lean = sqrt(share * st_overlap(pole->exponent, other->exponent, length));
        doubt += own_doubt(other, length) * fmin(1, LEAN * lean);
    }
    return fmin(1, doubt);
}

/* A pole whose sum with its neighbours depends on a phase that no sign gives must be freer to move.
 * Two that never beat within the take are one partial's envelope, however cleanly they fit. */
static double freedom_of(const st_poles *poles, const st_pole *pole, int length)
{
    double loss = 0;
    double in_partial = 0;
    for (const st_pole *other = poles->pole; other < poles->pole + poles->count; other++) {
        const double share = st_pole_energy(other, length) / st_pole_energy(pole, length);
        const double lost = fabs(sin(carg(pole->amplitude * conj(other->amplitude)))) *
                            fmin(1, sqrt(share)) *
                            st_overlap(pole->exponent, other->exponent, length);
        loss += lost;
        if (fabs(cimag(pole->exponent - other->exponent)) * length < ST_TWO_PI && share > PEERS &&
            share < 1 / PEERS)
            in_partial += lost;
    }
    return fmin(1,
                doubt_of(poles, pole, length) * (1 + PHASE_DOUBT * fmin(1, loss)) + 2 * in_partial);
}

static st_rprop rprop_around(double value, double below, double above, double step)
{
    return st_rprop_within(value, value - below, value + above, step);
}

static trial_mode trial_mode_of(const st_poles *poles, int index, int start, int length)
{
    const st_pole *pole = &poles->pole[index];
    const double doubt = freedom_of(poles, pole, length);
    /* Only a sure mode may ring for far longer than the take. */
    const double decay = fmax(-creal(pole->exponent), doubt / length);
    const double width = st_half_width(pole->exponent, length);
    const double pivot = 0.5 / width;
    const double level = log(cabs(at_strike(pole, start))) - decay * pivot;
    const double angle = cimag(pole->exponent);
    const double detune = doubt * doubt * fmin(DETUNE_WIDTHS * width, DETUNE_RATIO * angle);
    return (trial_mode){
        .sign = sign_of(poles, index, start, length),
        .doubt = doubt,
        .pivot = pivot,
        .log_level = rprop_around(level, QUIETER * doubt, LOUDER * doubt, 0.1),
        .log_decay = rprop_around(log(decay), doubt, doubt, 0.05),
        .angle = rprop_around(angle, detune, fmin(detune, 0.995 * ST_PI - angle), 0.2 * width),
    };
}

static void render(matcher *match)
{
    memset(match->sound.sample, 0, match->sound.length * sizeof(float));
    for (const trial_mode *mode = match->mode; mode < match->mode + match->count; mode++)
        st_signal_add(&match->sound, exponent_of(mode), -I * amplitude_of(mode));
}

static void search_noise(matcher *match)
{
    render(match);
    for (int frame = 0; frame < match->target->gram.frames; frame++)
        st_barkgram_frame(&match->target->gram, &match->sound, frame, &match->tonal[frame]);
    st_noisefit_search(&match->noise, match->tonal);
}

static void step(matcher *match)
{
    st_barkgram *gram = &match->target->gram;
    render(match);
    memset(match->gradient.sample, 0, match->gradient.length * sizeof(float));
    for (int frame = 0; frame < gram->frames; frame++) {
        st_barkgram_frame(gram, &match->sound, frame, &match->tonal[frame]);
        st_frame by_tonal;
        for (int band = 0; band < ST_BANDS; band++)
            st_target_slopes(match->target, frame, band, match->tonal[frame].band[band],
                             match->noise.power[frame].band[band], &by_tonal.band[band],
                             &match->by_noise[frame].band[band]);
        st_barkgram_pull_back(gram, frame, &by_tonal, &match->gradient);
    }
    st_noisefit_step(&match->noise, match->by_noise);
    const double top_angle = ST_TWO_PI * gram->edge[ST_BANDS] / gram->fft.size;
    for (trial_mode *mode = match->mode; mode < match->mode + match->count; mode++) {
        if (mode->doubt == 0 || mode->angle.value > top_angle)
            continue;
        double complex sum[2];
        st_signal_correlate(&match->gradient, exponent_of(mode), sum);
        st_rprop_step(&mode->log_level, mode->sign * cimag(sum[0]));
        st_rprop_step(&mode->log_decay, mode->sign * cimag(mode->pivot * sum[0] - sum[1]));
        st_rprop_step(&mode->angle, mode->sign * creal(sum[1]));
    }
}

static double energy_of(const trial_mode *mode, int length)
{
    return st_square(amplitude_of(mode)) * st_unit_energy(exponent_of(mode), length);
}

/* Drops the doubtful modes that have come to do next to nothing beside a lasting neighbour. */
static void drop_idle(matcher *match)
{
    const int length = match->sound.length;
    for (trial_mode *mode = match->mode + match->count; mode-- > match->mode;) {
        double hiding = 0;
        for (const trial_mode *other = match->mode; other < match->mode + match->count; other++)
            if (other->log_decay.value < mode->log_decay.value + log(2))
                hiding += energy_of(other, length) *
                          st_overlap(exponent_of(mode), exponent_of(other), length);
        if (mode->doubt > 0.5 && energy_of(mode, length) < IDLE * hiding)
            *mode = match->mode[--match->count];
    }
}

/* A take that ends while it swells is fitted by huge modes that cancel only for as long as it
 * lasts. So no mode may leave the take far above its peak. */
static st_mode mode_of(const trial_mode *mode, const st_barkgram *gram)
{
    const double complex exponent = exponent_of(mode);
    const double most = MOST_AT_END * exp(fmin(-creal(exponent) * gram->length, 20));
    return (st_mode){cimag(exponent) * gram->rate_hz / ST_TWO_PI,
                     st_clamp(amplitude_of(mode), -most, most), -creal(exponent) * gram->rate_hz};
}

bool st_match(st_task *task, st_target *target, const st_poles *poles, int start, st_modes *modes,
              st_fitted_noise noise[ST_NOISE_LAYERS])
{
    const st_barkgram *gram = &target->gram;
    matcher match = {.target = target, .count = poles->count};
    match.mode = st_task_alloc(task, poles->count, sizeof *match.mode);
    match.tonal = st_task_alloc(task, gram->frames, sizeof *match.tonal);
    match.by_noise = st_task_alloc(task, gram->frames, sizeof *match.by_noise);
    if (!st_signal_init(task, &match.sound, NULL, gram->length) ||
        !st_signal_init(task, &match.gradient, NULL, gram->length) ||
        !st_noisefit_init(task, &match.noise, target))
        return false;
    match.sound.skipped = match.gradient.skipped = gram->unseen;
    for (int k = 0; k < poles->count; k++)
        match.mode[k] = trial_mode_of(poles, k, start, gram->length);
    for (int i = 0; i < STEPS; i++) {
        if (!st_task_reach(task, 60 + 35 * i / STEPS))
            return false;
        if (i == 0 || i == STEPS / 3)
            search_noise(&match);
        if (i == 2 * STEPS / 3)
            drop_idle(&match);
        step(&match);
    }
    for (int k = 0; k < match.count; k++)
        modes->mode[k] = mode_of(&match.mode[k], gram);
    modes->count = match.count;
    for (int layer = 0; layer < ST_NOISE_LAYERS; layer++)
        noise[layer] = st_noisefit_result(&match.noise, layer);
    return true;
}
