/* Sound that was rendered ahead and fades out, to hide a jump.
 *
 * When the model changes, the tail gets how the old one would have gone on, minus how the new one
 * will. Added to the new sound, that is a crossfade. Crossfades that overlap still only mix the
 * models, so no rate of change can raise the level. */
#ifndef STRUCK_RESONATOR_TAIL_H
#define STRUCK_RESONATOR_TAIL_H

/* 4 ms up to 192 kHz, and shorter above. A multiple of ST_RUN. */
#define ST_MAX_FADE 768

/* Starts as all zeros. */
typedef struct {
    int next, end; /* what is left of `samples` */
    float samples[ST_MAX_FADE];
} st_tail;

int st_tail_fade_length(double rate_hz);
/* Adds a sound that starts with the next sample, under a fade from 1 to 0. */
void st_tail_add(st_tail *tail, const float *sound, int length);
void st_tail_scale(st_tail *tail, float factor);
/* Adds the next samples to `out`. */
void st_tail_play(st_tail *tail, float *out, int length);

#endif
