#include "base/bark.h"

#include "base/maths.h"

static const double edges_hz[ST_BANDS + 1] = {0,    100,  200,  300,  400,  510,   630,  770,  920,
                                              1080, 1270, 1480, 1720, 2000, 2320,  2700, 3150, 3700,
                                              4400, 5300, 6400, 7700, 9500, 12000, 15500};

double st_bark_edge_hz(int band)
{
    return edges_hz[band];
}

double st_bark_centre_hz(int band)
{
    return (edges_hz[band] + edges_hz[band + 1]) / 2;
}

int st_bark_band(double freq_hz)
{
    int band = 0;
    while (band < ST_BANDS - 1 && freq_hz >= edges_hz[band + 1])
        band++;
    return band;
}

double st_critical_bandwidth_hz(double freq_hz)
{
    return 25 + 75 * pow(1 + 1.4 * st_square(freq_hz / 1000), 0.69);
}
