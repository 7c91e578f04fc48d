/* The joint least-squares fit of a few poles that overlap, which is what tells close modes apart.
 *
 * Amplitudes are solved exactly at every step (variable projection), and exponents move by
 * Levenberg-Marquardt. Products of poles with poles have a closed form, so a step costs one pass
 * over the residual for each pole. */
#ifndef STRUCK_ANALYSIS_CLUSTER_H
#define STRUCK_ANALYSIS_CLUSTER_H

#include "analysis/poles.h"

#define ST_CLUSTER_SIZE 6

typedef struct {
    st_pole pole[ST_CLUSTER_SIZE];
    int count;
} st_cluster;

/* Copies of some poles of a list, with their places in it. */
typedef struct {
    st_cluster cluster;
    int index[ST_CLUSTER_SIZE];
} st_neighbourhood;

/* The poles that overlap a place most, the closest first. */
st_neighbourhood st_neighbours(const st_poles *poles, double complex exponent, int length,
                               double least_overlap, int most);

typedef struct {
    double least_angle, most_angle, most_decay; /* per sample */
    /* A charge on each pole's own energy. It keeps doubtful poles from growing and cancelling. */
    double ridge[ST_CLUSTER_SIZE];
    double tolerance; /* stop once a step explains less energy than this */
    int steps;
} st_cluster_rules;

/* Fits `fresh` to the residual with `old` put back into it. Returns how much energy the residual
 * would lose by the exchange, which is minus infinity if the poles cannot be told apart. */
double st_cluster_fit(const st_signal *residual, const st_cluster *old, st_cluster *fresh,
                      const st_cluster_rules *rules);

void st_cluster_exchange(st_signal *residual, const st_cluster *old, const st_cluster *fresh);

#endif
