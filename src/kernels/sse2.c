/* SSE2: four floats a register. Every x86-64 processor has it. */
#include "kernels/kernel.h"

#if defined(__x86_64__)
#define KERNEL st_kernel_sse2
#define NAME "sse2"
#define WIDTH 4
#define TARGET
#include "kernels/loops.h"
#endif
