/* Plain C, for any processor. */
#include "kernels/kernel.h"

#define KERNEL st_kernel_portable
#define NAME "portable"
#define WIDTH 1
#define TARGET
#include "kernels/loops.h"
