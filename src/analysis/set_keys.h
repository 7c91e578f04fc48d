/* Checks the keys that a set's names give against its sound, for the set as a whole. */
#ifndef STRUCK_ANALYSIS_SET_KEYS_H
#define STRUCK_ANALYSIS_SET_KEYS_H

#include "analysis/analysis.h"
#include "analysis/sample_list.h"

/* A sample of a set, on its way to a note. */
typedef struct {
    st_sample *sample;
    st_fit *fit;         /* NULL unless it is a note of the set */
    const char *outcome; /* why it is none */
} st_candidate;

/* Gives every sample that has a fit its final key, which may lie off the keyboard, and the fit its
 * pitch near that key. Returns a remark on the set in the task's memory, or NULL. */
const char *st_settle_keys(st_task *task, st_candidate *all, int count);

#endif
