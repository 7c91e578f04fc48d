/* What the benchmark cannot see from inside Pd.
 *
 *     bench-probe bytes MODES   the memory that an engine with so many modes holds
 *     bench-probe peak KERNEL   this core's multiply-adds a second, in that kernel's registers */
#include "resonator/engine.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define CHAINS 12 /* enough to hide the latency on two units */
#define STEPS 4000000

/* Defines a function that runs independent chains of multiply-adds, and returns how many. */
#define MULTIPLY_ADDS(name, width, attributes)                                                     \
    static __attribute__(attributes) double name(void)                                             \
    {                                                                                              \
        typedef float vec __attribute__((vector_size(4 * (width))));                               \
        volatile float unknown = 0.5F;                                                             \
        const vec factor = unknown - (vec){0};                                                     \
        vec chain[CHAINS];                                                                         \
        _Pragma("GCC unroll 12") for (int i = 0; i < CHAINS; i++) chain[i] = unknown - (vec){0};   \
        for (int step = 0; step < STEPS; step++) {                                                 \
            _Pragma("GCC unroll 12") for (int i = 0; i < CHAINS; i++) chain[i] =                   \
                chain[i] * factor + factor;                                                        \
        }                                                                                          \
        volatile vec sink = factor;                                                                \
        _Pragma("GCC unroll 12") for (int i = 0; i < CHAINS; i++) sink = sink + chain[i];          \
        return (double)STEPS * CHAINS * (width);                                                   \
    }

MULTIPLY_ADDS(in_four_lanes, 4, (noinline))
#if defined(__x86_64__)
MULTIPLY_ADDS(in_avx2, 8, (noinline, target("avx2,fma")))
MULTIPLY_ADDS(in_avx512, 16, (noinline, target("avx512f")))
#endif

static double peak_per_s(const char *kernel)
{
    double (*run)(void) = in_four_lanes;
#if defined(__x86_64__)
    if (strcmp(kernel, "avx2") == 0)
        run = in_avx2;
    if (strcmp(kernel, "avx512") == 0)
        run = in_avx512;
#endif
    double best = 0;
    for (int round = 0; round < 20; round++) {
        const clock_t start = clock();
        const double count = run();
        const double per_s = count * CLOCKS_PER_SEC / (double)(clock() - start);
        best = per_s > best ? per_s : best;
    }
    return best;
}

/* With the spare list that [impact~] reads the next model into. */
static size_t engine_bytes(int count)
{
    static st_engine engine;
    st_modes modes = {0};
    size_t bytes = 0;
    if (st_engine_init(&engine, 0) && st_modes_resize(&modes, count) &&
        st_engine_set_modes(&engine, &modes, 0))
        bytes = st_engine_bytes(&engine) + (size_t)count * sizeof(st_mode);
    st_engine_free(&engine);
    st_modes_free(&modes);
    return bytes;
}

int main(int argc, char **argv)
{
    if (argc == 3 && strcmp(argv[1], "bytes") == 0)
        return printf("%zu\n", engine_bytes((int)strtol(argv[2], NULL, 10))) < 0;
    if (argc == 3 && strcmp(argv[1], "peak") == 0 && st_kernel_named(argv[2]))
        return printf("%g\n", peak_per_s(argv[2])) < 0;
    return EXIT_FAILURE;
}
