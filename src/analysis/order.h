/* Order statistics. */
#ifndef STRUCK_ANALYSIS_ORDER_H
#define STRUCK_ANALYSIS_ORDER_H

/* The value that a fraction of the others lie below, in linear time. Shuffles the values, of which
 * there must be at least one. */
float st_quantile(float *values, int count, double fraction);

#endif
