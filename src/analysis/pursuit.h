/* Finds the poles of a signal in rounds: look for peaks in what is left, fit each together with
 * the poles that it overlaps, and subtract. A partial that hides a second one leaves a peak behind,
 * and is split in a later round. */
#ifndef STRUCK_ANALYSIS_PURSUIT_H
#define STRUCK_ANALYSIS_PURSUIT_H

#include "analysis/cluster.h"
#include "analysis/peaks.h"

typedef struct {
    st_task *task;
    st_signal residual;
    st_poles poles;
    int room;
    double rate_hz;
    double faintest; /* the least power worth a pole; see heard_power */
    st_peaks peaks;
    bool *visited;
    bool settled; /* its poles are final, and none stands in for one that is dropped */
} st_pursuit;

typedef struct {
    int room; /* for poles */
    int rounds;
    double faintest;
} st_pursuit_limits;

bool st_pursue(st_task *task, st_pursuit *pursuit, const float *samples, int length, double rate_hz,
               st_pursuit_limits limits);
/* Gives a pole back to the residual, and lets its neighbours stand in for it. The last pole takes
 * its place in the list. */
void st_pursuit_drop(st_pursuit *pursuit, int index);
/* Refits every pole, and brings its misfit up to date, less what noise accounts for. */
void st_pursuit_settle(st_pursuit *pursuit);

#endif
