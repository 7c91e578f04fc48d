/* The filter bank that splits a signal into the Bark bands.
 *
 * Lane k holds band k. The last band reaches up to Nyquist through as many further lanes as that
 * takes, so that no filter is much wider than its neighbour. A lane's output is complex: the
 * analytic signal of its band. The real parts add up to a flat spectrum. */
#ifndef STRUCK_BANDS_FILTER_BANK_H
#define STRUCK_BANDS_FILTER_BANK_H

#include "base/bark.h"
#include "base/maths.h"
#include "base/samples.h"
#include "kernels/kernel.h"

_Static_assert(ST_BAND_RUN == ST_RUN && ST_FEW_LANES == ST_BANDS, "the kernels fit the core");

/* The rate until the host gives its own. */
#define ST_FIRST_RATE_HZ 48000.0

/* All zeros, with a kernel, is a bank that waits for its rate. */
typedef struct {
    st_band_filters filters;
    const st_kernel *kernel;
    double rate_hz;
    double edge_hz[ST_LANES + 1];
    int lanes;         /* those below Nyquist; the others are silent */
    int awake_samples; /* how long the filters may still ring */
} st_filter_bank;

static inline int st_lane_band(int lane)
{
    return st_min_int(lane, ST_BANDS - 1);
}

/* A time as a count of samples that is never 0, and never overflows. */
static inline int st_band_samples(double time_s, double rate_hz)
{
    return (int)st_clamp(time_s * rate_hz, 1, 1e9);
}

/* Whether a band has a filter at a rate: its middle must lie below Nyquist. */
bool st_band_fits(int band, double rate_hz);

/* True if the rate is new. The filters are then designed again, and at rest. */
bool st_filter_bank_set_rate(st_filter_bank *bank, double rate_hz);
void st_filter_bank_rest(st_filter_bank *bank);

/* Splits up to ST_RUN samples; `im` may be NULL. False, with nothing written, once the input has
 * been silent for so long that the filters are too. */
bool st_filter_bank_split(st_filter_bank *bank, const float *in, st_band_frame *re,
                          st_band_frame *im, int length);

#endif
