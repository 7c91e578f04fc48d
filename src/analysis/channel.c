#include "analysis/channel.h"

#include "base/maths.h"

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

bool st_channel_read(st_task *task, st_source *source, int index, int from, int to,
                     st_channel *channel)
{
    *channel = (st_channel){.sample = st_task_alloc(task, to - from, sizeof(float))};
    float *piece = st_task_alloc(task, (size_t)PIECE * source->channels, sizeof *piece);
    if (!st_task_goes_on(task) || !st_source_seek(task, source, from))
        return false;
    clip_watch clip = {0};
    for (int got; (got = st_source_read(task, source, piece,
                                        st_min_int(PIECE, to - from - channel->length))) > 0;) {
        for (int n = 0; n < got; n++) {
            const float sample = piece[n * source->channels + index];
            watch(&clip, sample);
            channel->sample[channel->length++] = sample;
        }
    }
    channel->clipped = was_clipped(&clip);
    return st_task_goes_on(task);
}
