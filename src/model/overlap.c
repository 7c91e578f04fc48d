/* Two modes e^(-αt) sin ωt have the mean product Re e^(-pt)/2, with p = α + α' - i(ω - ω'). Its
 * integral is Re (1 - e^(-pT))/2p. A sweep upwards meets each mode with those below it. */
#include "model/overlap.h"

#include <float.h>
#include <string.h>

/* Modes count as close up to so many times their decay rate apart, and so many radians over the
 * span. The count fades over the outer half of that, so that a level never jumps. */
#define REACH_IN_DECAYS 24
#define REACH_IN_RADIANS 100
/* How many of the modes below it each one meets singly or as groups. */
#define MOST_PAIRS 16384
#define FEWEST_NEIGHBOURS 8
#define MOST_NEIGHBOURS 128
#define DIED 20 /* after e^-20 */

typedef struct {
    double amplitude, decay_per_s, radians_per_s;
    double end_re, end_im; /* e^((-α + iω)T) */
} ringing;

/* The modes within reach below the sweep, in rising order. */
typedef struct {
    ringing mode[2 * MOST_NEIGHBOURS];
    int first, end;
} neighbours;

static ringing ringing_of(const st_mode *mode, const st_overlap_query *query)
{
    ringing it = {mode->amplitude, st_clamp(mode->decay_per_s, query->slowest_per_s, INFINITY),
                  ST_TWO_PI * mode->freq_hz};
    if (query->power_gain)
        it.amplitude *= sqrt(query->power_gain(mode));
    if (it.decay_per_s * query->span_s < DIED) {
        const double left = exp(-it.decay_per_s * query->span_s);
        it.end_re = left * cos(it.radians_per_s * query->span_s);
        it.end_im = left * sin(it.radians_per_s * query->span_s);
    }
    return it;
}

/* Twice the integral of their product. The factor in ω + ω' matters where a decay outruns the
 * cycle, and is exact for an endless span. */
static double overlap_of(const ringing *a, const ringing *b, double per_reach)
{
    const double decay = a->decay_per_s + b->decay_per_s;
    const double apart = a->radians_per_s - b->radians_per_s;
    const double gone_re = 1 - (a->end_re * b->end_re + a->end_im * b->end_im);
    const double left_im = a->end_im * b->end_re - a->end_re * b->end_im;
    const double fading = st_clamp(2 * apart * per_reach - 1, 0, 1);
    return a->amplitude * b->amplitude * (1 - st_smoothstep(fading)) *
           (gone_re * decay + left_im * apart) * 4 * a->radians_per_s * b->radians_per_s /
           ((decay * decay + apart * apart) *
            (decay * decay + st_square(a->radians_per_s + b->radians_per_s)));
}

static ringing joined(const ringing *a, const ringing *b)
{
    const double share = fabs(b->amplitude) / (fabs(a->amplitude) + fabs(b->amplitude) + DBL_MIN);
    return (ringing){a->amplitude + b->amplitude, st_lerp(a->decay_per_s, b->decay_per_s, share),
                     st_lerp(a->radians_per_s, b->radians_per_s, share),
                     st_lerp(a->end_re, b->end_re, share), st_lerp(a->end_im, b->end_im, share)};
}

/* Joins the two that look most alike from the sweep. */
static void join_two(neighbours *below, double sweep_radians_per_s)
{
    ringing *best = &below->mode[below->first];
    double least = INFINITY;
    for (ringing *a = best, *b = a + 1; b < below->mode + below->end; a++, b++) {
        const double unlike = st_square(a->radians_per_s - b->radians_per_s) +
                              st_square(a->decay_per_s - b->decay_per_s);
        const double far =
            st_square(sweep_radians_per_s - b->radians_per_s) + a->decay_per_s * b->decay_per_s;
        const double a2 = st_square(a->amplitude), b2 = st_square(b->amplitude);
        const double error = (a2 < b2 ? a2 : b2) * unlike / (far * far);
        best = error < least ? a : best;
        least = error < least ? error : least;
    }
    best[0] = joined(&best[0], &best[1]);
    below->end--;
    memmove(best + 1, best + 2, (size_t)(below->mode + below->end - best - 1) * sizeof *best);
}

static void add_neighbour(neighbours *below, const ringing *mode, int most)
{
    if (below->end - below->first == most)
        join_two(below, mode->radians_per_s);
    if (below->end == ST_COUNT_OF(below->mode)) {
        below->end -= below->first;
        memmove(below->mode, below->mode + below->first, (size_t)below->end * sizeof *mode);
        below->first = 0;
    }
    below->mode[below->end++] = *mode;
}

double st_overlap_s(const st_modes *modes, const st_overlap_query *query)
{
    uint16_t order[ST_MAX_MODES];
    const int count = st_modes_in_order(modes, query->nyquist_hz, order);
    const int most = st_max_int(FEWEST_NEIGHBOURS, MOST_PAIRS / st_max_int(count, MOST_NEIGHBOURS));
    const double reach = REACH_IN_DECAYS * fmax(query->typical_decay_per_s, query->slowest_per_s) +
                         REACH_IN_RADIANS / query->span_s;
    neighbours below;
    below.first = below.end = 0;
    double overlap_s = 0;
    for (int i = 0; i < count; i++) {
        const st_mode *mode = &modes->mode[order[i]];
        const double radians_per_s = ST_TWO_PI * mode->freq_hz;
        while (below.first < below.end &&
               below.mode[below.first].radians_per_s < radians_per_s - reach)
            below.first++;
        const bool reaches_next =
            i + 1 < count && ST_TWO_PI * modes->mode[order[i + 1]].freq_hz < radians_per_s + reach;
        if (below.first == below.end && !reaches_next)
            continue;
        const ringing it = ringing_of(mode, query);
        for (int k = below.first; k < below.end; k++)
            overlap_s += overlap_of(&it, &below.mode[k], 1 / reach);
        add_neighbour(&below, &it, most);
    }
    return overlap_s;
}
