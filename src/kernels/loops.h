/* Defines the kernel KERNEL, named NAME, from the loops that all instruction sets share. */
#include "kernels/band_loops.h"
#include "kernels/kernel.h"
#include "kernels/mode_loops.h"
#include "kernels/pair_loops.h"
#include "kernels/sample_loops.h"

const st_kernel KERNEL = {.name = NAME,
                          .peak = peak_of,
                          .roughness = pair_roughness,
                          .modes = MODE_LOOPS,
                          .bands = BAND_LOOPS};
