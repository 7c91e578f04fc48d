/* Keys and velocities from the names of a folder's files, as people write them. The names are read
 * together, since only the others show whether "2" in "Bell 2 C4" is a layer. */
#ifndef STRUCK_ANALYSIS_FILE_NAMES_H
#define STRUCK_ANALYSIS_FILE_NAMES_H

#include "analysis/sample_list.h"

/* Passes over what is not a sound file, and the few without a key where most have one. */
bool st_read_file_names(st_task *task, st_sample_list *list);

#endif
