#include "analysis/strikes.h"

#include "analysis/highpass.h"
#include "analysis/order.h"

#define STEP_S 0.005
#define GAP_STEPS ((int)(ST_STRIKE_GAP_S / STEP_S + 0.5))
/* Ratios of power. A strike exceeds all of the gap before it by JUMP, stands CLEAR of the quiet
 * parts, and is no fainter than FAINTEST of the loudest. */
#define JUMP 3.5F
#define RISE 1.1F /* of the whole, where only the treble jumps */
#define CLEAR 10.0F
#define FAINTEST 0.0025F
/* Mean squares: nothing at all, and the most that a recording with no strike is called silent. */
#define NOTHING 1e-16F
#define HISS 1e-6F

/* A strike on an object that still rings adds little power, but much treble. */
enum { WHOLE, TREBLE, VIEWS };

typedef struct {
    float *power; /* one mean square a step */
    float quiet;
    float loudest;
} envelope;

typedef struct {
    st_highpass highpass;
    double earlier[2];
} channel;

static float most(const float *power, int from, int to)
{
    float found = 0;
    for (int i = from; i < to; i++)
        found = fmaxf(found, power[i]);
    return found;
}

/* Returns the number of steps up to the last sound. */
static int measure(st_task *task, st_source *source, int step, envelope *view, double *energy)
{
    const int channels = source->channels;
    float *samples = st_task_alloc(task, (size_t)step * channels, sizeof *samples);
    channel *state = st_task_alloc(task, channels, sizeof *state);
    int steps = 0;
    for (int i = 0, got; (got = st_source_read(task, source, samples, step)) > 0; i++) {
        for (int c = 0; c < channels; c++) {
            if (i == 0)
                state[c].highpass = st_highpass_at(source->rate_hz, samples[c]);
            channel now = state[c];
            double sum[VIEWS] = {0};
            for (int n = 0; n < got; n++) {
                const double x = st_highpass_run(&now.highpass, samples[n * channels + c]);
                sum[WHOLE] += x * x;
                sum[TREBLE] += st_square(x - 2 * now.earlier[0] + now.earlier[1]);
                now.earlier[1] = now.earlier[0];
                now.earlier[0] = x;
            }
            state[c] = now;
            energy[c] += sum[WHOLE];
            for (int v = 0; v < VIEWS; v++)
                view[v].power[i] += (float)(sum[v] / step);
        }
        if (view[WHOLE].power[i] > NOTHING)
            steps = i + 1;
    }
    return steps;
}

static void find_range(envelope *view, int steps, float *scratch)
{
    int count = 0;
    for (int i = 0; i < steps; i++)
        if (view->power[i] > NOTHING)
            scratch[count++] = view->power[i];
    view->quiet = count ? st_quantile(scratch, count, 0.2) : 0;
    view->loudest = most(view->power, 0, steps);
}

static float before(const envelope *view, int i)
{
    return fmaxf(view->quiet, most(view->power, st_max_int(0, i - GAP_STEPS), i));
}

static bool jumps(const envelope *view, int i, int steps)
{
    const float now = most(view->power, i, st_min_int(i + 2, steps));
    return now > CLEAR * view->quiet && now > FAINTEST * view->loudest &&
           now > JUMP * before(view, st_max_int(0, i - 1));
}

static bool starts_strike(const envelope *view, int i, int steps)
{
    const float after = most(view[WHOLE].power, i, st_min_int(i + GAP_STEPS, steps));
    return after > FAINTEST * view[WHOLE].loudest &&
           (jumps(&view[WHOLE], i, steps) ||
            (jumps(&view[TREBLE], i, steps) &&
             after > RISE * before(&view[WHOLE], st_max_int(0, i - 1))));
}

/* A sound that swells, or never fades, counts as one strike from where it is first heard. */
static int first_heard(const envelope *view)
{
    int i = 0;
    while (view->power[i] < 0.01F * view->loudest)
        i++;
    return i;
}

bool st_strikes_find(st_task *task, st_source *source, int chosen, st_strikes *strikes)
{
    const int step = (int)(STEP_S * source->rate_hz);
    const int room = source->frames / step + 2;
    envelope view[VIEWS];
    for (int v = 0; v < VIEWS; v++)
        view[v].power = st_task_alloc(task, room, sizeof(float));
    float *scratch = st_task_alloc(task, room, sizeof *scratch);
    int *start = st_task_alloc(task, room, sizeof *start);
    double *energy = st_task_alloc(task, source->channels, sizeof *energy);
    const int steps = measure(task, source, step, view, energy);
    if (!st_task_goes_on(task))
        return false;
    if (source->position == 0)
        return st_task_fail(task, "it is empty");
    for (int v = 0; v < VIEWS; v++)
        find_range(&view[v], steps, scratch);

    int count = 0;
    for (int i = 0; i < steps; i++) {
        if (starts_strike(view, i, steps)) {
            start[count++] = i * step;
            i += GAP_STEPS;
        }
    }
    const bool steady = count == 0;
    if (steady && view[WHOLE].loudest < HISS)
        return st_task_fail(task, "it is silent");
    if (steady)
        start[count++] = first_heard(&view[WHOLE]) * step;
    if (chosen > count)
        return st_task_fail(task, "there is no strike %d: it has %d", chosen, count);
    start[count] = st_min_int(steps * step, source->position);
    *strikes = (st_strikes){
        count, chosen > 1 ? start[chosen - 2] : 0, start[chosen - 1], start[chosen], steady,
        energy};
    return true;
}
