#include "analysis/mixdown.h"

#include "analysis/highpass.h"

#define PIECE 1024

/* Clipping shows as samples that share the peak's value. */
typedef struct {
    float peak;
    float earlier;
    int at_peak;
    int run;
    int corners; /* flat tops entered too steeply for a smooth crest */
    bool steep;
} clip_watch;

static void watch(clip_watch *clip, float sample)
{
    const float size = fabsf(sample);
    if (size > clip->peak * 1.0001F)
        *clip = (clip_watch){.peak = size, .earlier = clip->earlier};
    if (size >= clip->peak * 0.9999F) {
        if (clip->run == 0 || sample * clip->earlier < 0) {
            clip->run = 0;
            clip->steep = fabsf(sample - clip->earlier) > 0.02F * size;
        }
        clip->at_peak++;
        clip->corners += ++clip->run == 3 && clip->steep;
    } else {
        clip->run = 0;
    }
    clip->earlier = sample;
}

static bool was_clipped(const clip_watch *clip)
{
    const bool full_scale = fabsf(clip->peak - 1) < 0.01F;
    return (full_scale && clip->at_peak >= 4) || (clip->peak > 0.01F && clip->corners >= 2);
}

static void find_weights(st_task *task, st_source *source, const double *energy, int frames,
                         float *piece, double *weight)
{
    const int channels = source->channels;
    int loudest = 0;
    double total = 0;
    for (int c = 0; c < channels; c++) {
        total += energy[c];
        if (energy[c] > energy[loudest])
            loudest = c;
    }
    st_highpass *filter = st_task_alloc(task, channels, sizeof *filter);
    for (int done = 0, got;
         (got = st_source_read(task, source, piece, st_min_int(PIECE, frames - done))) > 0;
         done += got) {
        for (int c = 0; c < channels; c++) {
            if (done == 0)
                filter[c] = st_highpass_at(source->rate_hz, piece[c]);
            for (int n = c; n < got * channels; n += channels)
                piece[n] = (float)st_highpass_run(&filter[c], piece[n]);
        }
        for (int n = 0; n < got * channels; n += channels)
            for (int c = 0; c < channels; c++)
                weight[c] += (double)piece[n + c] * piece[n + loudest];
    }
    for (int c = 0; c < channels; c++)
        weight[c] = copysign(sqrt(energy[c] * energy[loudest]) / total, weight[c]);
}

bool st_mix_down(st_task *task, st_source *source, const double *energy, int from, int to,
                 st_mixdown *mix)
{
    const int channels = source->channels;
    *mix = (st_mixdown){.sample = st_task_alloc(task, to - from, sizeof(float))};
    float *piece = st_task_alloc(task, (size_t)PIECE * channels, sizeof *piece);
    double *weight = st_task_alloc(task, channels, sizeof *weight);
    clip_watch *clip = st_task_alloc(task, channels, sizeof *clip);
    if (!st_task_goes_on(task))
        return false;
    if (channels == 1)
        weight[0] = 1;
    else if (st_source_seek(task, source, from))
        find_weights(task, source, energy, to - from, piece, weight);

    st_source_seek(task, source, from);
    for (int got; (got = st_source_read(task, source, piece,
                                        st_min_int(PIECE, to - from - mix->length))) > 0;
         mix->length += got) {
        for (int c = 0; c < channels; c++) {
            for (int n = 0; n < got; n++) {
                watch(&clip[c], piece[n * channels + c]);
                mix->sample[mix->length + n] += (float)weight[c] * piece[n * channels + c];
            }
        }
    }
    for (int c = 0; c < channels; c++)
        mix->clipped |= was_clipped(&clip[c]);
    return st_task_goes_on(task);
}
