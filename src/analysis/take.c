#include "analysis/take.h"

#include "analysis/borrow.h"
#include "analysis/channel.h"
#include "analysis/highpass.h"

#define LEAD_S 0.25
#define LEAST_RATE_HZ 40000
#define MOST_CHANNELS 8
#define TAPS_A_SIDE 24

static double mean(const float *sample, int from, int to)
{
    double sum = 0;
    double weights = 0;
    for (int n = from; n < to; n++) { /* tapered, so that what rings adds nothing */
        const double weight = st_square((n - from + 0.5) * (to - n - 0.5));
        sum += weight * sample[n];
        weights += weight;
    }
    return sum / weights;
}

static float peak(const float *sample, int from, int to)
{
    float found = 0;
    for (int n = from; n < to; n++)
        found = fabsf(sample[n]) > found ? fabsf(sample[n]) : found;
    return found;
}

/* The foot of the first swing that reaches a tenth of the peak and clears what came before. */
static int find_onset(st_task *task, const st_channel *mix, int about, double rate_hz)
{
    const int ms = (int)(rate_hz / 1000);
    const int end = st_min_int(mix->length, about + (int)(ST_STRIKE_GAP_S * rate_hz));
    float *high = st_task_alloc(task, end, sizeof *high);
    if (!high)
        return 0;
    int onset = st_max_int(0, about - 5 * ms);
    st_highpass filter = st_highpass_at(rate_hz, onset ? mix->sample[0] : 0);
    for (int n = 0; n < end; n++)
        high[n] = (float)st_highpass_run(&filter, mix->sample[n]);
    const float top = peak(high, onset, end);
    const float ground = peak(high, st_max_int(0, onset - 40 * ms), onset);
    const float threshold = fminf(fmaxf(0.1F * top, 1.5F * ground), 0.5F * (top + ground));
    while (onset < end - 1 && fabsf(high[onset]) < fminf(threshold, top))
        onset++;
    const int earliest = st_max_int(0, onset - ms);
    while (onset > earliest && fabsf(high[onset]) > fmaxf(0.02F * top, ground))
        onset--;
    return onset;
}

/* Keeps every `factor`th sample of a windowed-sinc low-pass, with the onset among them. */
static bool decimate(st_task *task, st_take *take, int factor)
{
    const int reach = TAPS_A_SIDE * factor;
    const int lead = take->lead / factor;
    const int length = take->length / factor;
    float *tap = st_task_alloc(task, 2 * reach + 1, sizeof *tap);
    float *out = st_task_alloc(task, lead + length, sizeof *out);
    if (!st_task_goes_on(task))
        return false;
    for (int k = -reach; k <= reach; k++) {
        const double turn = ST_PI * k / reach;
        const double blackman = 0.42 + 0.5 * cos(turn) + 0.08 * cos(2 * turn);
        tap[reach + k] =
            (float)(k ? blackman * sin(ST_PI * k / factor) / (ST_PI * k) : 1.0 / factor);
    }
    for (int n = -lead; n < length && st_task_goes_on(task); n++) {
        const int centre = n * factor;
        const int last = st_min_int(reach, take->length - 1 - centre);
        float sum = 0;
        for (int k = st_max_int(-reach, -take->lead - centre); k <= last; k++)
            sum += tap[reach + k] * take->sample[centre + k];
        out[lead + n] = sum;
    }
    take->sample = out + lead;
    take->lead = lead;
    take->length = length;
    take->rate_hz /= factor;
    return st_task_goes_on(task);
}

/* Louder channels come first, and equal ones in their order. */
static int channel_of_rank(const st_source *source, const double *energy, int rank)
{
    for (int c = 0;; c++) {
        int before = 0;
        for (int other = 0; other < source->channels; other++)
            before += energy[other] > energy[c] || (energy[other] == energy[c] && other < c);
        if (before == rank)
            return c;
    }
}

static bool read_without_offset(st_task *task, st_source *source, const st_strikes *strikes,
                                int rank, int from, int to, st_channel *channel)
{
    const int index = channel_of_rank(source, strikes->energy, rank);
    if (!st_channel_read(task, source, index, from, to, channel))
        return false;
    if (channel->length <= strikes->start - from)
        return st_task_fail(task, "it is damaged: it ends sooner on a second reading");
    const float offset = (float)mean(channel->sample, (strikes->start - from + channel->length) / 2,
                                     channel->length);
    for (int n = 0; n < channel->length; n++)
        channel->sample[n] -= offset;
    return true;
}

static bool borrow_from_others(st_task *task, st_source *source, const st_strikes *strikes,
                               int from, st_channel *mix)
{
    for (int rank = 1; rank < st_min_int(source->channels, MOST_CHANNELS); rank++) {
        st_task part = {.whole = task};
        st_channel other;
        if (read_without_offset(&part, source, strikes, rank, from, from + mix->length, &other) &&
            st_borrow_lines(&part, mix->sample, other.sample, other.length, source->rate_hz))
            mix->clipped |= other.clipped;
        st_task_end_part(&part);
    }
    return st_task_goes_on(task);
}

bool st_take_cut(st_task *task, st_source *source, const st_strikes *strikes, st_take *take)
{
    const double rate_hz = source->rate_hz;
    const int from = st_max_int(strikes->previous, strikes->start - (int)(LEAD_S * rate_hz));
    const int to = st_min_int(strikes->end, strikes->start + (int)(ST_MAX_TAKE_S * rate_hz));
    st_channel mix;
    if (!read_without_offset(task, source, strikes, 0, from, to, &mix))
        return false;
    /* Borrowing smears the start of what it brings, so the onset is found first. */
    const int onset = find_onset(task, &mix, strikes->start - from, rate_hz);
    if (!borrow_from_others(task, source, strikes, from, &mix))
        return false;
    *take = (st_take){mix.sample + onset,
                      mix.length - onset,
                      onset,
                      rate_hz,
                      peak(mix.sample, onset, mix.length),
                      (from + onset) / rate_hz,
                      mix.clipped};
    if (take->length < 0.5 * ST_MIN_RECORDING_S * rate_hz)
        return st_task_fail(task, "its strike is too short: %.3g ms",
                            1000 * take->length / rate_hz);
    if (take->peak == 0)
        return st_task_fail(task, "it is silent");
    for (int n = 0; n < mix.length; n++)
        mix.sample[n] = (float)(mix.sample[n] / take->peak);
    const int factor = (int)(rate_hz / LEAST_RATE_HZ);
    return factor > 1 ? decimate(task, take, factor) : st_task_goes_on(task);
}
