/* The power in each Bark band through time, under a Hann window of 40 ms: roughly what the ear
 * keeps of a sound. Frames are 10 ms apart at the strike, and further apart later. */
#ifndef STRUCK_ANALYSIS_BARKGRAM_H
#define STRUCK_ANALYSIS_BARKGRAM_H

#include "analysis/fft.h"
#include "analysis/poles.h"
#include "base/bark.h"

/* Mean squares, so a steady sine of amplitude 1 reads 0.5. */
typedef struct {
    float band[ST_BANDS];
} st_frame;

typedef struct {
    st_fft fft;
    float *window;
    double rate_hz;
    int length;
    int frames;
    int *centre;
    float *weight;          /* how much a frame counts */
    bool *unseen;           /* the pieces of a signal that lie between frames */
    int edge[ST_BANDS + 1]; /* each band's first bin; the last band ends at 15.5 kHz here */
} st_barkgram;

bool st_barkgram_init(st_task *task, st_barkgram *gram, int length, double rate_hz);
/* Every frame of a signal, in the task's memory. */
st_frame *st_barkgram_of(st_task *task, st_barkgram *gram, const st_signal *signal);
void st_barkgram_frame(st_barkgram *gram, const st_signal *signal, int frame, st_frame *power);
/* Straight after st_barkgram_frame: given the slope of a cost by each band's power, adds its slope
 * by each sample to `gradient`. */
void st_barkgram_pull_back(st_barkgram *gram, int frame, const st_frame *slope,
                           st_signal *gradient);
/* What each frame reads of a power that is 1 at the strike, with amplitude decaying at a rate. */
void st_barkgram_decay(const st_barkgram *gram, double decay_per_s, float *power);

#endif
