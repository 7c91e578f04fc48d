/* Constants and one-line sums that the whole core shares. */
#ifndef STRUCK_BASE_MATHS_H
#define STRUCK_BASE_MATHS_H

#include <math.h>
#include <stdbool.h>

#define ST_PI 3.14159265358979323846
#define ST_TWO_PI (2 * ST_PI)
/* ln 1000: a decay rate times its T60. */
#define ST_LN_1000 6.90775527898213705205

#define ST_COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

static inline double st_clamp(double x, double low, double high)
{
    return x < low ? low : (x > high ? high : x);
}

static inline int st_min_int(int a, int b)
{
    return a < b ? a : b;
}

static inline int st_max_int(int a, int b)
{
    return a > b ? a : b;
}

static inline int st_round_up(int count, int multiple)
{
    return (count + multiple - 1) / multiple * multiple;
}

static inline double st_square(double x)
{
    return x * x;
}

static inline double st_lerp(double from, double to, double fraction)
{
    return from + (to - from) * fraction;
}

/* From 0 to 1 as x does, and level at both ends. */
static inline double st_smoothstep(double x)
{
    return x * x * (3 - 2 * x);
}

/* As qsort wants it. */
static inline int st_compare(double a, double b)
{
    return (a > b) - (a < b);
}

static inline bool st_is_whole(double number, int low, int high)
{
    return number >= low && number <= high && number == floor(number);
}

/* sum += factor x */
static inline void st_add_times(double *restrict sum, double factor, const double *restrict x,
                                int count)
{
    for (int i = 0; i < count; i++)
        sum[i] += factor * x[i];
}

/* GCC 12 can drop a plain cast there and back when it vectorises. */
static inline double st_round_to_single(double x)
{
    const volatile float single = (float)x;
    return single;
}

static inline double st_db_to_factor(double db)
{
    return pow(10, db / 20);
}

#endif
