/* AVX2: eight floats a register, with fused multiply-add. */
#include "kernels/kernel.h"

#if defined(__x86_64__)
#define KERNEL st_kernel_avx2
#define NAME "avx2"
#define WIDTH 8
#define TARGET __attribute__((target("avx2,fma")))
#include "kernels/loops.h"
#endif
