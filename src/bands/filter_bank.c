#include "bands/filter_bank.h"

#include <complex.h>
#include <string.h>

/* Each lane past the Bark scale is this much wider than the last: ST_LANES then reach 96 kHz. */
#define WIDENING 1.235
/* The narrowest filters fall by 180 dB in this time. */
#define RING_S 0.3

/* One low-pass is moved to every band. Its poles are given as complex frequencies, in half-widths
 * from the band's middle. A band leans toward a narrower neighbour and bulges between two, so that
 * slopes and delays agree where they meet. These numbers are a numerical fit for the flattest sum
 * of all bands, with each 32 dB down in the middle of the next. */
static const double complex prototype[ST_BAND_POLES] = {0.958 + 0.231 * I, -0.958 + 0.231 * I,
                                                        0.385 + 0.457 * I, -0.385 + 0.457 * I};
#define LEAN 0.055
#define BULGE 0.04
#define MIDDLE_GAIN 0.935

bool st_band_fits(int band, double rate_hz)
{
    return band == 0 || st_bark_centre_hz(band) < rate_hz / 2;
}

static void place_edges(st_filter_bank *bank)
{
    double *edge_hz = bank->edge_hz;
    const double nyquist_hz = bank->rate_hz / 2;
    for (int k = 0; k <= ST_LANES; k++)
        edge_hz[k] = k <= ST_BANDS ? st_bark_edge_hz(k)
                                   : st_lerp(edge_hz[k - 2], edge_hz[k - 1], 1 + WIDENING);
    int lanes = 1;
    while (lanes < ST_LANES && (edge_hz[lanes] + edge_hz[lanes + 1]) / 2 < nyquist_hz)
        lanes++;
    bank->lanes = lanes;
    if (nyquist_hz > edge_hz[ST_LANES])
        return;
    /* The last two lanes stretch to end at Nyquist, where the last meets its own mirror image as
     * it would a neighbour. The first does the same at 0 Hz. */
    const int fixed = st_max_int(lanes - 2, 0);
    const double stretch = (nyquist_hz - edge_hz[fixed]) / (edge_hz[lanes] - edge_hz[fixed]);
    for (int k = fixed + 1; k <= lanes; k++)
        edge_hz[k] = st_lerp(edge_hz[fixed], edge_hz[k], stretch);
}

static double width_hz(const st_filter_bank *bank, int lane)
{
    lane = st_max_int(0, st_min_int(lane, bank->lanes - 1));
    return bank->edge_hz[lane + 1] - bank->edge_hz[lane];
}

static void design_lane(st_filter_bank *bank, int lane)
{
    const double half_width = ST_PI * width_hz(bank, lane) / bank->rate_hz;
    const double middle = ST_TWO_PI * bank->edge_hz[lane] / bank->rate_hz + half_width;
    const double below = log(width_hz(bank, lane) / width_hz(bank, lane - 1));
    const double above = log(width_hz(bank, lane + 1) / width_hz(bank, lane));
    double gain = 2 * MIDDLE_GAIN; /* the real part holds half of a tone */
    double phase = 0;
    for (int k = 0; k < ST_BAND_POLES; k++) {
        const double complex q = prototype[k];
        const double complex place =
            q + (q * q - 1) * (LEAN * (above + below) + BULGE * (above - below) * q);
        const double offset = half_width * creal(place);
        const double radius = exp(-half_width * cimag(place));
        bank->filters.pole[k].re[lane] = (float)(radius * cos(middle + offset));
        bank->filters.pole[k].im[lane] = (float)(radius * sin(middle + offset));
        gain *= hypot(1 - radius * cos(offset), radius * sin(offset));
        /* A digital pole leads the analog one by half a sample, counted from its own frequency.
         * This makes it count from 0 Hz, and so the same in every lane. */
        phase += (middle + offset) / 2;
    }
    bank->filters.gain.re[lane] = (float)(gain * cos(phase));
    bank->filters.gain.im[lane] = (float)(gain * sin(phase));
}

bool st_filter_bank_set_rate(st_filter_bank *bank, double rate_hz)
{
    if (rate_hz == bank->rate_hz)
        return false;
    *bank = (st_filter_bank){.kernel = bank->kernel, .rate_hz = rate_hz};
    place_edges(bank);
    for (int lane = 0; lane < bank->lanes; lane++)
        design_lane(bank, lane);
    return true;
}

void st_filter_bank_rest(st_filter_bank *bank)
{
    memset(bank->filters.state, 0, sizeof bank->filters.state);
    bank->awake_samples = 0;
}

bool st_filter_bank_split(st_filter_bank *bank, const float *in, st_band_frame *re,
                          st_band_frame *im, int length)
{
    int sounding = 0;
    for (int n = 0; n < length; n++)
        sounding |= in[n] != 0;
    if (sounding) {
        bank->awake_samples = st_band_samples(RING_S, bank->rate_hz) + ST_RUN;
    } else if (bank->awake_samples > length) {
        bank->awake_samples -= length;
    } else {
        if (bank->awake_samples > 0)
            st_filter_bank_rest(bank);
        return false;
    }
    bank->kernel->bands.split(&bank->filters, bank->lanes, in, re, im, length);
    return true;
}
