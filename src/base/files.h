/* Plain files, by paths in UTF-8. A failure is returned as its cause, and success as NULL. */
#ifndef STRUCK_BASE_FILES_H
#define STRUCK_BASE_FILES_H

#include "base/message.h"

#include <stdio.h>

bool st_file_exists(const char *path);
/* Opens a file for reading. It refuses a pipe or a device, which could hold up the audio for ever.
 */
const char *st_file_open(const char *path, FILE **file);
/* Reads at most `limit` bytes into memory, which the caller frees. */
const char *st_file_load(const char *path, size_t limit, char **bytes, size_t *size);
/* Writes a file beside the old one, and puts it in its place only once it is whole. */
const char *st_file_replace(const char *path, const char *text);

/* What only the host can do. Without one of these, a name is a path, there are no arrays, and the
 * host polls when it likes. */
typedef struct {
    void *context;
    /* The path of a name that the user gave. False if it would be too long. */
    bool (*find_file)(void *context, const char *name, bool to_read, char path[ST_MAX_TEXT]);
    /* Copies those samples of an array that it has, and returns its length, or -1 without one. */
    int (*read_array)(void *context, const char *name, int first, int count, float *samples);
    /* Asks to be polled after a time. */
    void (*wake)(void *context, double delay_ms);
} st_host;

#define ST_FILE_NAME "the name of a file, whose whole path is under 1000 bytes"

bool st_host_find(const st_host *host, const char *name, bool to_read, char path[ST_MAX_TEXT]);

#endif
