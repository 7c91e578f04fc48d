/* Takes requests to fit a recording, for [impactfit] and the instrument alike.
 *
 * Its sink gets `progress x`, `post text`, and in the end `done`, or `error verb text` and
 * `failed`. The sink may call back. */
#ifndef STRUCK_ANALYSIS_FITTER_H
#define STRUCK_ANALYSIS_FITTER_H

#include "analysis/job.h"
#include "base/files.h"
#include "base/table.h"

typedef struct st_fitter {
    const st_host *host;
    st_sink sink;
    bool deferred;        /* a request only waits for the next poll */
    double array_rate_hz; /* of an array whose own is not given */
    bool sync;
    st_fit_options options;

    char name[ST_MAX_TEXT]; /* of the recording, which is looked up again for each analysis */
    double rate_hz;         /* 0 for a file */
    bool requested;         /* while it was deferred */
    st_job *job;
    bool working; /* the job's answer is awaited */
    int percent;  /* the last progress sent */
    int uncopied; /* samples of its array */
    st_fit fit;
    bool has_fit;
} st_fitter;

/* The settings and the requests. */
extern const st_row st_fitter_rows[];
extern const st_table st_fitter_table;

void st_fitter_init(st_fitter *fitter, const st_host *host, st_sink sink);
void st_fitter_free(st_fitter *fitter);
/* Goes on with what is under way. False once nothing is. */
bool st_fitter_poll(st_fitter *fitter);

/* From `strikes` to the descriptors. */
void st_fit_send_findings(const st_fit *fit, st_sink sink);
/* `modes`, and the messages that give them their noise. */
void st_fit_send_model(st_fit *fit, st_sink sink);

#endif
