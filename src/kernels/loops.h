/* Defines the kernel KERNEL, named NAME, from the loops that all instruction sets share. */
#include "kernels/band_loops.h"
#include "kernels/kernel.h"
#include "kernels/mode_loops.h"

const st_kernel KERNEL = {.name = NAME, .modes = MODE_LOOPS, .bands = BAND_LOOPS};
