/* NEON: four floats a register. Every 64-bit ARM processor has it, with fused multiply-add. Most
 * 32-bit ones have it too, for floats alone: Bela's and the Organelle's do. */
#if defined(__arm__) && defined(__GNUC__) && !defined(__clang__)
/* There it flushes denormal numbers, so GCC uses it only when told that this is harmless. */
#pragma GCC optimize("unsafe-math-optimizations", "no-associative-math", "no-reciprocal-math")
#endif

#include "kernels/kernel.h"

#if defined(__aarch64__) || defined(ST_MAY_HAVE_NEON)
#define KERNEL st_kernel_neon
#define NAME "neon"
#define WIDTH 4
#if defined(__aarch64__)
#define TARGET
#elif defined(__clang__)
#define TARGET __attribute__((target("neon,d32")))
#else
#define TARGET __attribute__((target("fpu=neon")))
#endif
#include "kernels/loops.h"
#endif
