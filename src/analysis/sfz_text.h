/* The syntax of an SFZ file: headers and opcodes, with its comments, #define and #include. */
#ifndef STRUCK_ANALYSIS_SFZ_TEXT_H
#define STRUCK_ANALYSIS_SFZ_TEXT_H

#include "analysis/sample_list.h"

/* For a file and all that it includes. */
#define ST_MAX_SFZ_BYTES (16 << 20)

/* Where the texts come from. `load` is as st_file_load, for a name from the first file's folder. */
typedef struct {
    const char *(*load)(void *context, const char *name, size_t limit, char **bytes, size_t *size);
    void *context;
} st_sfz_files;

/* A header has no value. Names are in lower case, and backslashes have become slashes. */
typedef void st_sfz_taker(void *context, const char *name, const char *value);

bool st_sfz_scan(st_task *task, st_sfz_files files, const char *name, st_sfz_taker *take,
                 void *context);

#endif
