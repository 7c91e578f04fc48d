/* The vector type that the loops are written in.
 *
 * A kernel's file sets WIDTH (floats in a register) and TARGET (the attribute that allows its
 * instructions), then includes loops.h. `vec` takes C's arithmetic operators, also with a plain
 * float on one side, and the compiler fuses a * b + c where the target can. At WIDTH 1 it is a
 * float, and the loops are plain C11. */
#ifndef STRUCK_KERNELS_VECTOR_H
#define STRUCK_KERNELS_VECTOR_H

#if WIDTH > 1
typedef float vec __attribute__((vector_size(4 * WIDTH), aligned(4), may_alias));
#define INLINE static inline __attribute__((always_inline)) TARGET
typedef double wide_vec __attribute__((vector_size(8 * WIDTH), aligned(8), may_alias));
#define LOAD_DOUBLES(from) __builtin_convertvector(*(const wide_vec *)(from), vec)
/* As many doubles as fit in a register. */
#define DOUBLE_WIDTH (WIDTH / 2)
typedef double double_vec __attribute__((vector_size(4 * WIDTH), aligned(8), may_alias));
#else
#define DOUBLE_WIDTH 1
typedef double double_vec;
typedef float vec;
#define INLINE static inline
#define LOAD_DOUBLES(from) ((float)*(from))
#endif

/* A loop of fixed length whose arrays must end up in registers. */
#if defined(__GNUC__)
#define UNROLLED _Pragma("GCC unroll 16")
#else
#define UNROLLED
#endif

/* Macros, so that no vector crosses a call. None needs aligned memory. */
#define LOAD(from) (*(const vec *)(from))
#define STORE(to, value) (*(vec *)(to) = (value))
#define LOAD_WIDE(from) (*(const double_vec *)(from))
#define STORE_WIDE(to, value) (*(double_vec *)(to) = (value))

#endif
