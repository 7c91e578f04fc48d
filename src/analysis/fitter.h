/* Takes requests to fit a recording, for [impactfit] and the instrument alike.
 *
 * Its sink gets `post text`, and what a worker sends. */
#ifndef STRUCK_ANALYSIS_FITTER_H
#define STRUCK_ANALYSIS_FITTER_H

#include "analysis/fit_job.h"
#include "base/worker.h"

typedef struct st_fitter {
    st_worker worker;
    double array_rate_hz; /* of an array whose own is not given */
    st_fit_options options;

    char name[ST_MAX_TEXT]; /* of the recording, which is looked up again for each analysis */
    double rate_hz;         /* 0 for a file */
    int uncopied;           /* samples of its array */
    st_fit fit;
    bool has_fit;
} st_fitter;

/* The settings and the requests. */
extern const st_row st_fitter_rows[];
extern const st_table st_fitter_table;

/* Its worker is what is polled and freed. */
void st_fitter_init(st_fitter *fitter, const st_host *host, st_sink sink);

/* From `strikes` to the descriptors. */
void st_fit_send_findings(const st_fit *fit, st_sink sink);
/* `modes`, and the messages that give them their noise. */
void st_fit_send_model(st_fit *fit, st_sink sink);

#endif
