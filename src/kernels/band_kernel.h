/* The loops over bands, as the core calls them.
 *
 * Each filter has a lane of the vectors. A signal split into lanes is an array of frames, one for
 * each sample. A loop covers at least the `lanes` it is given, and at most ST_LANES; it takes at
 * most ST_BAND_RUN samples. */
#ifndef STRUCK_KERNELS_BAND_KERNEL_H
#define STRUCK_KERNELS_BAND_KERNEL_H

#include <stdbool.h>
#include <stdint.h>

#define ST_LANES 32
/* Up to this many lanes cost less, unless a vector is too wide to gain from it. */
#define ST_FEW_LANES 24
#define ST_BAND_POLES 4
#define ST_BAND_RUN 64

typedef struct {
    _Alignas(64) float lane[ST_LANES];
} st_band_frame;

typedef struct {
    float re[ST_LANES];
    float im[ST_LANES];
} st_complex_lanes;

/* In each lane a gain, then complex one-pole filters in series: state = pole * state + input.
 * Each takes the state that the one before it had a sample earlier, so none waits for another. */
typedef struct {
    st_complex_lanes gain;
    st_complex_lanes pole[ST_BAND_POLES];
    st_complex_lanes state[ST_BAND_POLES];
} st_band_filters;

/* A value for each lane that moves by `step` with every sample. */
typedef struct {
    float value[ST_LANES];
    float step[ST_LANES];
} st_band_ramp;

typedef struct {
    st_complex_lanes phasor; /* cosine and sine of the modulator's phase */
    st_complex_lanes turn;   /* its factor for each sample */
    st_band_ramp weight_re, weight_im, am_index, fm_index;
} st_band_modulators;

/* Each sample is a hash of its number, so any kernel draws the same ones. */
typedef struct {
    uint32_t count, key;
} st_white_source;

typedef struct {
    /* White noise of RMS 1, near enough to Gaussian that any band of it is. With a `chance` below
     * 1, only that share of the samples is not 0. */
    void (*white)(st_white_source *source, float chance, float *out, int length);
    /* Filters a signal. `im` may be NULL. */
    void (*split)(st_band_filters *filters, int lanes, const float *in, st_band_frame *re,
                  st_band_frame *im, int length);
    /* Writes what `split` and then `mix` would add under a curve of 1, in less time. */
    void (*shape)(st_band_filters *filters, int lanes, const float *in, float *level,
                  const float *loss, float *out, int length);
    /* Multiplies the frames by the ramp. */
    void (*scale)(st_band_ramp *ramp, int lanes, st_band_frame *frames, int length);
    /* out += curve * the sum of level * frame. Each level then loses the share `loss` of itself. */
    void (*mix)(float *level, const float *loss, int lanes, const st_band_frame *frames,
                const float *curve, float *out, int length);
    /* out = the sum of Re(weight * frame * (m - 1)), m = am_index cos + exp(i fm_index sin).
     * Without `fm`, fm_index counts as 0. It must lie within 1. */
    void (*modulate)(st_band_modulators *modulators, bool fm, int lanes, const st_band_frame *re,
                     const st_band_frame *im, float *out, int length);
} st_band_kernel;

#endif
