/* For the few long loops outside the audio path that are compiled a second time for AVX2. Each is
 * written as an ST_LOOP, and called from one plain function and from one marked ST_WIDE. */
#ifndef STRUCK_KERNELS_WIDE_H
#define STRUCK_KERNELS_WIDE_H

#define ST_LOOP static inline __attribute__((always_inline))

/* GCC for Windows does not align the stack for AVX2. */
#if defined(__x86_64__) && !defined(_WIN32)
#define ST_WIDE __attribute__((target("avx2,fma")))
#define ST_CAN_RUN_WIDE (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
#else
#define ST_WIDE
#define ST_CAN_RUN_WIDE 0
#endif

#endif
