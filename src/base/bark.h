/* The 24 Bark bands, counted from 0, and the ear's critical bandwidth. */
#ifndef STRUCK_BASE_BARK_H
#define STRUCK_BASE_BARK_H

#define ST_BANDS 24

/* The lower edge of a band; ST_BANDS gives the upper edge of the last. */
double st_bark_edge_hz(int band);
/* The midpoint of a band's edges, where it takes a law's value. */
double st_bark_centre_hz(int band);
/* The first and last bands hold everything below and above them. */
int st_bark_band(double freq_hz);
double st_critical_bandwidth_hz(double freq_hz);

#endif
