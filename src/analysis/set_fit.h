/* From a folder of recorded notes, or an SFZ file, to a fit of each note. */
#ifndef STRUCK_ANALYSIS_SET_FIT_H
#define STRUCK_ANALYSIS_SET_FIT_H

#include "analysis/analysis.h"

#define ST_MAX_SET_NOTES 1024

typedef struct {
    int key;         /* the MIDI key that it sounds at, from 0 to 127 */
    double velocity; /* above 0, and up to 127 */
    st_fit fit;      /* at the file's own level and tuning, which `pitch_hz` gives */
} st_fitted_note;

/* All zeros is an empty set. */
typedef struct {
    st_fitted_note *note; /* by key and then by velocity; no two have the same of both */
    int count;
    const char **report; /* "name: what became of it" for each file, then any remark on them all */
    int lines;
} st_set_fit;

/* `path` is a folder or an SFZ file, and the options hold for every note. The set is in the task's
 * memory, while that of each note's analysis is released before the next. On false, the task has
 * the cause, and the report may still have lines. On true, there is at least one note. */
bool st_fit_set(st_task *task, const char *path, st_fit_options options, st_set_fit *set);

#endif
