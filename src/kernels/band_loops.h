/* The loops over bands, for any vector width. */
#include "kernels/band_kernel.h"
#include "kernels/vector.h"

#define BAND_LOOPS                                                                                 \
    {                                                                                              \
        .width = WIDTH                                                                             \
    }
