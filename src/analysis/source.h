/* A recording, in a file or in memory, read a piece at a time. */
#ifndef STRUCK_ANALYSIS_SOURCE_H
#define STRUCK_ANALYSIS_SOURCE_H

#include "analysis/libraries.h"

#include <stdio.h>

#define ST_MIN_RECORDING_S 0.02
#define ST_MAX_RECORDING_S 600
#define ST_MIN_RECORDING_RATE_HZ 4000
#define ST_MAX_RECORDING_RATE_HZ 768000

/* All zeros is a closed source. */
typedef struct {
    double rate_hz;
    int channels;
    int frames; /* as the header says: a damaged file ends sooner */
    int first;  /* the frame of the file that counts as frame 0 */
    int position;
    float *samples;
    FILE *stream;
    SNDFILE *file;
    st_sndfile library;
} st_source;

/* Both refuse a recording that is empty, too short or too long. */
/* Reads the header. Owns the stream from now on, whatever the outcome. NULL is a missing file. */
bool st_source_open(st_task *task, st_source *source, FILE *stream);
/* Makes room for one channel, which the caller writes into `samples`. */
bool st_source_reserve(st_task *task, st_source *source, int frames, double rate_hz);
/* Keeps only a part of a file that has just been opened. An `end` of 0 is the file's. */
bool st_source_trim(st_task *task, st_source *source, int first, int end);
void st_source_close(st_source *source);

bool st_source_seek(st_task *task, st_source *source, int frame);
/* Interleaved frames. Returns how many there were: 0 at the end, or if the task has stopped. */
int st_source_read(st_task *task, st_source *source, float *samples, int frames);

#endif
