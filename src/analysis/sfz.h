/* The regions of an SFZ file, as the samples of a set. */
#ifndef STRUCK_ANALYSIS_SFZ_H
#define STRUCK_ANALYSIS_SFZ_H

#include "analysis/sfz_text.h"

/* Adds a sample for each region, and passes over those that a plain note-on does not play. */
bool st_sfz_read(st_task *task, st_sfz_files files, const char *name, st_sample_list *list);

#endif
