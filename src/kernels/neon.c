/* NEON: four floats a register, with fused multiply-add. Every 64-bit ARM processor has it. */
#include "kernels/kernel.h"

#if defined(__aarch64__)
#define KERNEL st_kernel_neon
#define NAME "neon"
#define WIDTH 4
#define TARGET
#include "kernels/loops.h"
#endif
