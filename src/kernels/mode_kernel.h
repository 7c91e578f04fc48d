/* The loops over modes, as the core calls them. */
#ifndef STRUCK_KERNELS_MODE_KERNEL_H
#define STRUCK_KERNELS_MODE_KERNEL_H

typedef struct {
    int width; /* floats in a register */
} st_mode_kernel;

#endif
