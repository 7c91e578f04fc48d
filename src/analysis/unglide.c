#include "analysis/unglide.h"

#include "analysis/fft.h"

/* The search looks at this much of the take, at about this rate. */
#define SEARCH_S 1.5
#define SEARCH_RATE_HZ 4000.0
#define CENTS_STEP 10
#define MOST_CENTS 300
#define SHORTEST_SETTLING_S 0.04
#define SETTLINGS 7 /* each longer than the last by the root of 2 */
/* A glide must lower the spread by this share. */
#define LEAST_GAIN 0.01
/* Of the interpolating sinc, on each side. */
#define LOBES 8

/* A place in the take, which moves more slowly while the take is sharp. */
typedef struct {
    double at, step, octaves, keep;
} reader;

static reader reader_for(st_glide glide, double step, double rate_hz)
{
    return (reader){0, step, glide.cents / 1200, exp(-step / (glide.settling_s * rate_hz))};
}

static void move_on(reader *read)
{
    const double slowing = exp2(-read->octaves);
    read->at += read->step * slowing;
    read->octaves *= 1 - (1 - read->keep) * slowing;
}

/* The start of the take, averaged over `step` samples, under a falling window. */
static float *smoothed_start(st_task *task, const st_take *take, int step, int length)
{
    float *smooth = st_task_alloc(task, (size_t)length, sizeof *smooth);
    double sum = 0;
    for (int n = 0; smooth && n < length; n++) {
        sum += take->sample[n] - (n >= step ? take->sample[n - step] : 0);
        smooth[n] = (float)(sum * st_hann(0.5 + 0.5 * n / length));
    }
    return smooth;
}

/* The energy squared over the sum of the cubed magnitudes, which is least when the lines are
 * narrow. Merely slowing a sound narrows them too, but leaves this ratio as it was. */
static double spread(st_fft *fft, const float *smooth, int length, reader read)
{
    for (int n = 0; n < fft->size; n++) {
        const int at = (int)read.at;
        fft->sample[n] =
            at + 1 < length ? (float)st_lerp(smooth[at], smooth[at + 1], read.at - at) : 0;
        move_on(&read);
    }
    st_fft_forward(fft);
    double energy = 0, cubes = 1e-300;
    for (int k = 0; k < fft->bins; k++) {
        const double power = st_fft_power(fft, k);
        energy += power;
        cubes += power * sqrt(power);
    }
    return st_square(energy) / cubes;
}

static bool find_glide(st_task *task, const st_take *take, st_glide *found)
{
    const int step = st_max_int(1, (int)(take->rate_hz / SEARCH_RATE_HZ));
    const int length = st_min_int(take->length, (int)(SEARCH_S * take->rate_hz));
    const float *smooth = smoothed_start(task, take, step, length);
    st_fft fft;
    *found = (st_glide){0, SHORTEST_SETTLING_S};
    if (!smooth || !st_fft_init(task, &fft, 3 * length / (2 * step), false))
        return false;
    double least =
        (1 - LEAST_GAIN) * spread(&fft, smooth, length, reader_for(*found, step, take->rate_hz));
    for (int i = 0; i < SETTLINGS && st_task_goes_on(task); i++) {
        for (int cents = CENTS_STEP; cents <= MOST_CENTS; cents += CENTS_STEP) {
            const st_glide glide = {cents, SHORTEST_SETTLING_S * exp2(i / 2.0)};
            const double here =
                spread(&fft, smooth, length, reader_for(glide, step, take->rate_hz));
            *found = here < least ? glide : *found;
            least = fmin(here, least);
        }
    }
    return st_task_goes_on(task);
}

/* Between the samples, by a sinc under a parabola squared. */
static float sample_at(const float *sample, int length, double at)
{
    const int whole = (int)at;
    if (at == whole)
        return sample[whole];
    const double sine = sin(ST_PI * (at - whole)) / ST_PI;
    double sum = 0;
    for (int n = st_max_int(0, whole - LOBES + 1); n <= whole + LOBES && n < length; n++) {
        const double away = at - n, sign = (whole - n) % 2 ? -1 : 1;
        sum += sample[n] * sign * sine / away * st_square(1 - st_square(away / LOBES));
    }
    return (float)sum;
}

bool st_unglide(st_task *task, st_take *take, st_glide *found)
{
    if (!find_glide(task, take, found) || found->cents == 0)
        return st_task_goes_on(task);
    const float *given = st_task_copy(task, take->sample, (size_t)take->length, sizeof *given);
    reader read = reader_for(*found, 1, take->rate_hz);
    for (int n = 0; given && n < take->length; n++, move_on(&read))
        take->sample[n] = sample_at(given, take->length, read.at);
    return st_task_goes_on(task);
}
