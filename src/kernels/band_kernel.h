/* The loops over bands, as the core calls them. */
#ifndef STRUCK_KERNELS_BAND_KERNEL_H
#define STRUCK_KERNELS_BAND_KERNEL_H

typedef struct {
    int width; /* floats in a register */
} st_band_kernel;

#endif
