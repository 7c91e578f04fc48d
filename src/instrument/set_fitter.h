/* Takes requests to fit a set of notes.
 *
 * Its sink gets what a worker sends. Before `done` or `error`, it gets `post text` for each file.
 */
#ifndef STRUCK_INSTRUMENT_SET_FITTER_H
#define STRUCK_INSTRUMENT_SET_FITTER_H

#include "analysis/analysis.h"
#include "base/worker.h"
#include "instrument/set.h"
#include "model/damping.h"

typedef struct st_set_fitter {
    st_worker worker;
    st_sink sink;
    char name[ST_MAX_TEXT]; /* of the folder or SFZ file, or empty */
    st_fit_options options;
    bool single; /* as in st_patch */
    /* The result, while `done` is being sent. */
    st_set *set;
    st_damping damping;
} st_set_fitter;

/* It must be all zeros. Set the name and the options, and then ask its worker. */
void st_set_fitter_init(st_set_fitter *fitter, const st_host *host, st_sink sink);

#endif
