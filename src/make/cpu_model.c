/* What __builtin_cpu_supports reads, for the features that the core asks about. GCC and Clang have
 * this in their run-time libraries, and zig has not. The layout and the bits are their ABI. */
#if defined(__x86_64__)
#include <cpuid.h>
#include <stdbool.h>

enum { HAS_AVX2 = 1 << 10, HAS_FMA = 1 << 14, HAS_AVX512F = 1 << 15 };
/* The registers that the operating system must save, as bits of XCR0. */
enum { SAVES_YMM = 0x06, SAVES_ZMM = 0xE6 };

struct {
    unsigned vendor, type, subtype, features;
} __cpu_model; /* NOLINT(bugprone-reserved-identifier): the compiler's name for it */

static bool system_saves(unsigned registers)
{
    unsigned low = 0;
    __asm__("xgetbv" : "=a"(low) : "c"(0) : "edx");
    return (low & registers) == registers;
}

__attribute__((constructor)) static void read_features(void)
{
    unsigned eax = 0;
    unsigned ebx = 0;
    unsigned ecx = 0;
    unsigned edx = 0;
    if (!__get_cpuid(1, &eax, &ebx, &ecx, &edx) || !(ecx & bit_OSXSAVE) || !system_saves(SAVES_YMM))
        return;
    if (ecx & bit_FMA)
        __cpu_model.features |= HAS_FMA;
    if (!__get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx))
        return;
    if (ebx & bit_AVX2)
        __cpu_model.features |= HAS_AVX2;
    if (ebx & bit_AVX512F && system_saves(SAVES_ZMM))
        __cpu_model.features |= HAS_AVX512F;
}
#endif
