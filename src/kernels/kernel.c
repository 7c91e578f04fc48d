#include "kernels/kernel.h"

#include <stdlib.h>
#include <string.h>

#if defined(ST_MAY_HAVE_NEON)
#include <sys/auxv.h>
#define NEON_CAPABILITY (1UL << 12)
#endif

const st_kernel *st_kernel_at(int index)
{
    const st_kernel *usable[4];
    int count = 0;
#if defined(__x86_64__)
    /* These also ask whether the operating system saves the wider registers. */
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        if (__builtin_cpu_supports("avx512f"))
            usable[count++] = &st_kernel_avx512;
        usable[count++] = &st_kernel_avx2;
    }
    usable[count++] = &st_kernel_sse2;
#elif defined(__aarch64__)
    usable[count++] = &st_kernel_neon;
#elif defined(ST_MAY_HAVE_NEON)
    if (getauxval(AT_HWCAP) & NEON_CAPABILITY)
        usable[count++] = &st_kernel_neon;
#endif
    usable[count++] = &st_kernel_portable;
    return index >= 0 && index < count ? usable[index] : NULL;
}

const st_kernel *st_kernel_named(const char *name)
{
    for (int i = 0; st_kernel_at(i); i++)
        if (strcmp(st_kernel_at(i)->name, name) == 0)
            return st_kernel_at(i);
    return NULL;
}

const st_kernel *st_kernel_default(void)
{
    const char *name = getenv("STRUCK_KERNEL");
    const st_kernel *named = name ? st_kernel_named(name) : NULL;
    return named ? named : st_kernel_at(0);
}
