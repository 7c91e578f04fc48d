/* What every signal path does to stay finite and cheap. */
#ifndef STRUCK_BASE_SAMPLES_H
#define STRUCK_BASE_SAMPLES_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

/* The core renders at most this many samples at a time, so its buffers fit on the stack. */
#define ST_RUN 64

/* At this rate, a unit impulse of force equals a full strike. */
#define ST_FORCE_RATE_HZ 48000.0

/* 60 dB over full scale. An input sample beyond it is a fault upstream, not a sound. */
#define ST_MAX_INPUT 1000.0F

/* An input sample as the core takes it: 0 in place of NaN, infinity or a value past the limit. */
static inline float st_safe_sample(float sample)
{
    return fabsf(sample) <= ST_MAX_INPUT ? sample : 0.0F;
}

/* Between these two calls the processor treats denormal numbers as zero, whatever the host has
 * chosen; afterwards the host's mode is back. Other processors rely on state being zeroed once it
 * is inaudible. */
#if defined(__x86_64__)
#define ST_FLUSH_BITS 0x8040U
static inline uint64_t st_denormals_off(void)
{
    const unsigned mode = _mm_getcsr();
    if ((mode & ST_FLUSH_BITS) != ST_FLUSH_BITS)
        _mm_setcsr(mode | ST_FLUSH_BITS);
    return mode;
}

static inline void st_denormals_restore(uint64_t mode)
{
    if ((mode & ST_FLUSH_BITS) != ST_FLUSH_BITS)
        _mm_setcsr((unsigned)mode);
}
#elif defined(__aarch64__)
#define ST_FLUSH_BITS 0x1000000U
static inline uint64_t st_denormals_off(void)
{
    uint64_t mode = 0;
    __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
    __asm__ volatile("msr fpcr, %0" : : "r"(mode | ST_FLUSH_BITS) : "memory");
    return mode;
}

static inline void st_denormals_restore(uint64_t mode)
{
    __asm__ volatile("msr fpcr, %0" : : "r"(mode) : "memory");
}
#else
static inline uint64_t st_denormals_off(void)
{
    return 0;
}

static inline void st_denormals_restore(uint64_t mode)
{
    (void)mode;
}
#endif

/* Whether up to ST_RUN samples are all zeros. */
static inline bool st_all_zeros(const float *samples, int length)
{
    static const float zeros[ST_RUN];
    return memcmp(samples, zeros, (size_t)length * sizeof *samples) == 0;
}

#endif
