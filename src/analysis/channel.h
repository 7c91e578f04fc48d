/* A stretch of one channel of a recording, and whether it was clipped. */
#ifndef STRUCK_ANALYSIS_CHANNEL_H
#define STRUCK_ANALYSIS_CHANNEL_H

#include "analysis/source.h"

typedef struct {
    float *sample;
    int length; /* less than was asked for, if the recording ends sooner */
    bool clipped;
} st_channel;

bool st_channel_read(st_task *task, st_source *source, int index, int from, int to,
                     st_channel *channel);

#endif
