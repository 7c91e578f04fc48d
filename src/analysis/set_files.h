/* Finds the files of a set, in a folder or through an SFZ file. */
#ifndef STRUCK_ANALYSIS_SET_FILES_H
#define STRUCK_ANALYSIS_SET_FILES_H

#include "analysis/sample_list.h"

#include <stdio.h>

typedef struct {
    char folder[ST_MAX_TEXT]; /* where the names start from: empty, or with its last separator */
    st_sample_list list;      /* by name, or in the order of the regions */
} st_set_files;

/* `path` is a folder or an SFZ file. No sound file is opened. */
bool st_find_set(st_task *task, const char *path, st_set_files *files);
/* As st_file_open. */
const char *st_set_file_open(const st_set_files *files, const char *name, FILE **file);

#endif
