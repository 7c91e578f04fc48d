/* Sound that was rendered ahead and fades out, to hide a jump.
 *
 * When the model changes, the crossfade gets how the old one would have gone on, minus how the new
 * one will. Added to the new sound, that is a crossfade. Crossfades that overlap still only mix the
 * models, so no rate of change can raise the level.
 *
 * While nothing else happens, the new model need not be rendered twice: its own sound is faded in.
 * That is the same sum. */
#ifndef STRUCK_RESONATOR_CROSSFADE_H
#define STRUCK_RESONATOR_CROSSFADE_H

/* 4 ms up to 192 kHz, and shorter above. A multiple of ST_RUN. */
#define ST_MAX_FADE 768

/* Starts as all zeros. */
typedef struct {
    int next, end; /* what is left of `samples` */
    int fade_in_left, fade_in_length;
    float samples[ST_MAX_FADE];
} st_crossfade;

int st_crossfade_length(double rate_hz);
/* Adds a sound that starts with the next sample, under a fade from 1 to 0. */
void st_crossfade_add(st_crossfade *crossfade, const float *sound, int length);
/* Fades the next samples in, as if they had been added with their signs turned. */
void st_crossfade_begin_fade_in(st_crossfade *crossfade, int length);
void st_crossfade_fade_in(st_crossfade *crossfade, float *out, int length);
/* Ends that early, given how the sound would have gone on for `fade_in_left` samples. */
void st_crossfade_end_fade_in(st_crossfade *crossfade, const float *sound);
void st_crossfade_scale(st_crossfade *crossfade, float factor);
/* Adds the next samples to `out`. */
void st_crossfade_play(st_crossfade *crossfade, float *out, int length);

#endif
