/* The loops over bands, for any vector width. */
#include "kernels/band_kernel.h"
#include "kernels/vector.h"

#include <math.h>
#include <stddef.h>

#define FEW_LANES ((ST_FEW_LANES + WIDTH - 1) / WIDTH * WIDTH)

INLINE int lanes_to_run(int lanes)
{
    return lanes <= FEW_LANES ? FEW_LANES : ST_LANES;
}

/* Adds up the lanes of each vector, four samples or more at a time. */
INLINE void add_up_lanes(const float *restrict vectors, float *restrict sums, int length)
{
#if WIDTH > 1
    typedef float quad __attribute__((vector_size(16), aligned(4), may_alias));
    float four[4 * ST_BAND_RUN];
    for (int n = 0; n < length; n++) {
        quad sum = *(const quad *)&vectors[n * WIDTH];
        UNROLLED
        for (int lane = 4; lane < WIDTH; lane += 4)
            sum += *(const quad *)&vectors[n * WIDTH + lane];
        *(quad *)&four[4 * n] = sum;
    }
    for (int n = 0; n < length; n++)
        sums[n] = (four[4 * n] + four[4 * n + 1]) + (four[4 * n + 2] + four[4 * n + 3]);
#else
    for (int n = 0; n < length; n++)
        sums[n] = vectors[n];
#endif
}

/* Two rounds of xorshift and multiply, with the constants of MurmurHash3's finalizer. */
INLINE uint32_t scramble(uint32_t bits, uint32_t key)
{
    bits = (bits ^ (bits >> 16)) * 0x85ebca6bU + key;
    bits = (bits ^ (bits >> 13)) * 0xc2b2ae35U;
    return bits ^ (bits >> 16);
}

static TARGET void draw_white(st_white_source *source, float chance, float *restrict out,
                              int length)
{
    const uint32_t first = source->count, key = source->key;
    source->count += (uint32_t)length;
    for (int n = 0; n < length; n++) {
        const uint32_t bits = scramble((first + (uint32_t)n) * 0x9e3779b9U, key);
        const uint32_t pairs = (bits & 0xff00ffU) + ((bits >> 8) & 0xff00ffU);
        /* The sum of four bytes has a mean of 510 and a deviation of 147.8. */
        out[n] = (float)((int32_t)((pairs & 0xffffU) + (pairs >> 16)) - 510) * (1 / 147.8F);
    }
    if (chance >= 1)
        return;
    const int32_t threshold = (int32_t)(chance * 0x1p30F);
    const float height = 1 / sqrtf(chance);
    for (int n = 0; n < length; n++) {
        const uint32_t bits = scramble((first + (uint32_t)n) * 0x7feb352dU, ~key);
        out[n] *= (float)((int32_t)(bits >> 2) < threshold) * height;
    }
}

typedef struct {
    vec gain_re, gain_im;
    vec pole_re[ST_BAND_POLES], pole_im[ST_BAND_POLES], re[ST_BAND_POLES], im[ST_BAND_POLES];
} filter_vector;

INLINE void load_filters(const st_band_filters *filters, int lane, filter_vector *f)
{
    f->gain_re = LOAD(&filters->gain.re[lane]);
    f->gain_im = LOAD(&filters->gain.im[lane]);
    UNROLLED
    for (int k = 0; k < ST_BAND_POLES; k++) {
        f->pole_re[k] = LOAD(&filters->pole[k].re[lane]);
        f->pole_im[k] = LOAD(&filters->pole[k].im[lane]);
        f->re[k] = LOAD(&filters->state[k].re[lane]);
        f->im[k] = LOAD(&filters->state[k].im[lane]);
    }
}

/* From the last stage back, so that each can replace its state in its own register. In the first,
 * the pole's product is written first, so that it is the one to be fused: the state then waits for
 * two operations and not three. */
INLINE void step_filters(filter_vector *f, float in)
{
    UNROLLED
    for (int k = ST_BAND_POLES - 1; k > 0; k--) {
        const vec re = f->re[k], im = f->im[k];
        f->re[k] = (f->re[k - 1] + f->pole_re[k] * re) - f->pole_im[k] * im;
        f->im[k] = (f->im[k - 1] + f->pole_re[k] * im) + f->pole_im[k] * re;
    }
    const vec re = f->re[0], im = f->im[0];
    f->re[0] = (f->pole_re[0] * re + f->gain_re * in) - f->pole_im[0] * im;
    f->im[0] = (f->pole_re[0] * im + f->gain_im * in) + f->pole_im[0] * re;
}

INLINE void store_filters(st_band_filters *filters, int lane, const filter_vector *f)
{
    UNROLLED
    for (int k = 0; k < ST_BAND_POLES; k++) {
        STORE(&filters->state[k].re[lane], f->re[k]);
        STORE(&filters->state[k].im[lane], f->im[k]);
    }
}

/* Imaginary parts that nobody wants go where the real parts then overwrite them. */
static TARGET void split_bands(st_band_filters *filters, int lanes, const float *in,
                               st_band_frame *re, st_band_frame *im, int length)
{
    im = im ? im : re;
    for (int lane = 0; lane < lanes_to_run(lanes); lane += WIDTH) {
        filter_vector f;
        load_filters(filters, lane, &f);
        for (int n = 0; n < length; n++) {
            step_filters(&f, in[n]);
            STORE(&im[n].lane[lane], f.im[ST_BAND_POLES - 1]);
            STORE(&re[n].lane[lane], f.re[ST_BAND_POLES - 1]);
        }
        store_filters(filters, lane, &f);
    }
}

static TARGET void shape_bands(st_band_filters *filters, int lanes, const float *in, float *levels,
                               const float *losses, float *out, int length)
{
    _Alignas(64) float weighed[ST_BAND_RUN * WIDTH] = {0};
    for (int lane = 0; lane < lanes_to_run(lanes); lane += WIDTH) {
        const vec loss = LOAD(&losses[lane]);
        vec level = LOAD(&levels[lane]);
        filter_vector f;
        load_filters(filters, lane, &f);
        for (int n = 0; n < length; n++) {
            step_filters(&f, in[n]);
            STORE(&weighed[n * WIDTH], LOAD(&weighed[n * WIDTH]) + level * f.re[ST_BAND_POLES - 1]);
            level -= level * loss;
        }
        store_filters(filters, lane, &f);
        STORE(&levels[lane], level);
    }
    add_up_lanes(weighed, out, length);
}

static TARGET void scale_bands(st_band_ramp *ramp, int lanes, st_band_frame *frames, int length)
{
    for (int lane = 0; lane < lanes_to_run(lanes); lane += WIDTH) {
        const vec step = LOAD(&ramp->step[lane]);
        vec value = LOAD(&ramp->value[lane]);
        for (int n = 0; n < length; n++) {
            STORE(&frames[n].lane[lane], LOAD(&frames[n].lane[lane]) * value);
            value += step;
        }
        STORE(&ramp->value[lane], value);
    }
}

INLINE void weigh_frames(float *levels, const float *losses, int vectors,
                         const st_band_frame *frames, float *weighed, int length)
{
    vec level[ST_LANES / WIDTH], loss[ST_LANES / WIDTH];
    UNROLLED
    for (int v = 0; v < vectors; v++) {
        level[v] = LOAD(&levels[v * WIDTH]);
        loss[v] = LOAD(&losses[v * WIDTH]);
    }
    for (int n = 0; n < length; n++) {
        vec sum = {0};
        UNROLLED
        for (int v = 0; v < vectors; v++) {
            sum += level[v] * LOAD(&frames[n].lane[v * WIDTH]);
            level[v] -= level[v] * loss[v];
        }
        STORE(&weighed[n * WIDTH], sum);
    }
    UNROLLED
    for (int v = 0; v < vectors; v++)
        STORE(&levels[v * WIDTH], level[v]);
}

static TARGET void mix_bands(float *level, const float *loss, int lanes,
                             const st_band_frame *frames, const float *curve, float *out,
                             int length)
{
    _Alignas(64) float weighed[ST_BAND_RUN * WIDTH];
    float sums[ST_BAND_RUN];
    if (lanes_to_run(lanes) < ST_LANES)
        weigh_frames(level, loss, FEW_LANES / WIDTH, frames, weighed, length);
    else
        weigh_frames(level, loss, ST_LANES / WIDTH, frames, weighed, length);
    add_up_lanes(weighed, sums, length);
    for (int n = 0; n < length; n++)
        out[n] += curve[n] * sums[n];
}

INLINE void modulate_vector(st_band_modulators *modulators, bool fm, int lane,
                            const st_band_frame *in_re, const st_band_frame *in_im, float *sums,
                            int length)
{
    const vec turn_re = LOAD(&modulators->turn.re[lane]);
    const vec turn_im = LOAD(&modulators->turn.im[lane]);
    const vec weight_re_step = LOAD(&modulators->weight_re.step[lane]);
    const vec weight_im_step = LOAD(&modulators->weight_im.step[lane]);
    const vec am_step = LOAD(&modulators->am_index.step[lane]);
    const vec fm_step = LOAD(&modulators->fm_index.step[lane]);
    vec cosine = LOAD(&modulators->phasor.re[lane]);
    vec sine = LOAD(&modulators->phasor.im[lane]);
    vec weight_re = LOAD(&modulators->weight_re.value[lane]);
    vec weight_im = LOAD(&modulators->weight_im.value[lane]);
    vec am_index = LOAD(&modulators->am_index.value[lane]);
    vec fm_index = LOAD(&modulators->fm_index.value[lane]);
    for (int n = 0; n < length; n++) {
        const vec re = LOAD(&in_re[n].lane[lane]);
        const vec im = LOAD(&in_im[n].lane[lane]);
        vec sum = {0};
        if (lane > 0)
            sum = LOAD(&sums[n * WIDTH]);
        vec depth = am_index * cosine;
        if (fm) {
            /* Minimax fits of cos - 1 and sin from -1 to 1: the errors are below -85 dB. */
            const vec phase = fm_index * sine;
            const vec square = phase * phase;
            depth += square * (-0.49957F + square * 0.03991F);
            const vec shift = phase * (0.999979F + square * (-0.166497F + square * 0.007992F));
            sum -= (weight_re * im + weight_im * re) * shift;
            fm_index += fm_step;
        }
        STORE(&sums[n * WIDTH], sum + (weight_re * re - weight_im * im) * depth);
        const vec next_cosine = turn_re * cosine - turn_im * sine;
        sine = turn_re * sine + turn_im * cosine;
        cosine = next_cosine;
        weight_re += weight_re_step;
        weight_im += weight_im_step;
        am_index += am_step;
    }
    STORE(&modulators->phasor.re[lane], cosine);
    STORE(&modulators->phasor.im[lane], sine);
    STORE(&modulators->weight_re.value[lane], weight_re);
    STORE(&modulators->weight_im.value[lane], weight_im);
    STORE(&modulators->am_index.value[lane], am_index);
    STORE(&modulators->fm_index.value[lane], fm_index);
}

static TARGET void modulate_bands(st_band_modulators *modulators, bool fm, int lanes,
                                  const st_band_frame *re, const st_band_frame *im, float *out,
                                  int length)
{
    _Alignas(64) float sums[ST_BAND_RUN * WIDTH];
    for (int lane = 0; lane < lanes_to_run(lanes); lane += WIDTH) {
        if (fm)
            modulate_vector(modulators, true, lane, re, im, sums, length);
        else
            modulate_vector(modulators, false, lane, re, im, sums, length);
    }
    add_up_lanes(sums, out, length);
}

#define BAND_LOOPS                                                                                 \
    {                                                                                              \
        .white = draw_white, .split = split_bands, .shape = shape_bands, .scale = scale_bands,     \
        .mix = mix_bands, .modulate = modulate_bands                                               \
    }
