/* The loops over modes, for any vector width. */
#include "kernels/mode_kernel.h"
#include "kernels/vector.h"

#define MODE_LOOPS                                                                                 \
    {                                                                                              \
        .width = WIDTH                                                                             \
    }
