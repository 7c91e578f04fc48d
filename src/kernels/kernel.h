/* The inner loops, compiled once for each instruction set and chosen at run time. */
#ifndef STRUCK_KERNELS_KERNEL_H
#define STRUCK_KERNELS_KERNEL_H

#include "kernels/band_kernel.h"
#include "kernels/mode_kernel.h"

/* On 32-bit ARM, Linux tells at run time. */
#if defined(__arm__) && defined(__linux__) && defined(__ARM_FP) && __ARM_ARCH >= 7
#define ST_MAY_HAVE_NEON 1
#endif

#define ST_PAIRS 256

typedef struct {
    float freq_hz, magnitude;
} st_partial;

typedef struct {
    st_partial lower[ST_PAIRS], upper[ST_PAIRS];
    float weight[ST_PAIRS];
    int count;
} st_pairs;

/* What scales the distance from a partial to one above it, in Sethares's curve of roughness. */
static inline float st_scale_per_hz(float lower_hz)
{
    return 0.24F / (0.0207F * lower_hz + 18.96F);
}

typedef struct {
    const char *name;
    /* The largest size among the samples, or NaN if there is one. */
    float (*peak)(const float *samples, int length);
    /* Multiplies each weight by its pair's roughness, after Vassilakis. */
    void (*roughness)(st_pairs *pairs);
    st_mode_kernel modes;
    st_band_kernel bands;
} st_kernel;

/* The kernels that this processor can run, fastest first, then NULL. The last is "portable". */
const st_kernel *st_kernel_at(int index);

/* NULL if there is no such kernel, or this processor cannot run it. */
const st_kernel *st_kernel_named(const char *name);

/* The one that the environment variable STRUCK_KERNEL names, or else the fastest. */
const st_kernel *st_kernel_default(void);

/* Each is defined only on its own architecture. Reach them through the functions above. */
extern const st_kernel st_kernel_avx512, st_kernel_avx2, st_kernel_sse2, st_kernel_neon,
    st_kernel_portable;

#endif
