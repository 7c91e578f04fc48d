/* AVX-512: sixteen floats a register, with fused multiply-add. */
#include "kernels/kernel.h"

#if defined(__x86_64__)
#define KERNEL st_kernel_avx512
#define NAME "avx512"
#define WIDTH 16
#define TARGET __attribute__((target("avx512f,avx2,fma")))
#include "kernels/loops.h"
#endif
