/* The model of an object, which flows from link to link: a list of damped sines. */
#ifndef STRUCK_BASE_MODES_H
#define STRUCK_BASE_MODES_H

#include "base/maths.h"

#include <stdbool.h>
#include <stdint.h>

#define ST_MAX_MODES 4096
#define ST_MAX_DECAY_PER_S 100000.0
/* No link takes or sends more than these. They keep every sum finite in single precision. */
#define ST_MAX_FREQ_HZ 1e9
#define ST_MAX_AMPLITUDE 1e6
#define ST_MAX_GAIN 1000
/* Of `inputs` and `outputs`: a mode's shape at a point, and the points that listen. */
#define ST_MAX_SHAPE 1000.0
#define ST_MAX_PICKUPS 16
#define ST_HEARING_LIMIT_HZ 20000.0

typedef struct {
    double freq_hz;
    double amplitude;
    double decay_per_s;
} st_mode;

/* A list that owns its memory. All zeros is the empty list. */
typedef struct {
    st_mode *mode;
    int count;
    int capacity;
} st_modes;

/* Keeps the modes that were there and zeroes new ones. Allocates only to grow past any earlier
 * size. False, with the list unchanged, past ST_MAX_MODES or when memory runs out. */
bool st_modes_resize(st_modes *modes, int count);
/* Makes room for so many, and keeps the count. */
bool st_modes_reserve(st_modes *modes, int count);
bool st_modes_copy(st_modes *to, const st_modes *from);
void st_modes_free(st_modes *modes);
/* By frequency, and then by decay rate. It may allocate. */
void st_modes_sort(st_modes *modes);

/* Lists the places of the modes that sound below a frequency, from the lowest to the highest, and
 * gives their count. Modes within a millionth of that frequency can come in either order. */
int st_modes_in_order(const st_modes *modes, double limit_hz, uint16_t order[ST_MAX_MODES]);

static inline st_mode st_mode_within_limits(const st_mode *mode)
{
    return (st_mode){st_clamp(mode->freq_hz, 0, ST_MAX_FREQ_HZ),
                     st_clamp(mode->amplitude, -ST_MAX_AMPLITUDE, ST_MAX_AMPLITUDE),
                     st_clamp(mode->decay_per_s, 0, ST_MAX_DECAY_PER_S)};
}

/* About that of its peak in a spectrum of one second. */
static inline double st_mode_height(const st_mode *mode)
{
    return fabs(mode->amplitude) / (mode->decay_per_s + 1);
}

/* Whether the mode makes any sound below a frequency: Nyquist, or ST_HEARING_LIMIT_HZ. */
static inline bool st_mode_sounds_below(const st_mode *mode, double limit_hz)
{
    return mode->amplitude != 0 && mode->freq_hz > 0 && mode->freq_hz < limit_hz;
}

#endif
