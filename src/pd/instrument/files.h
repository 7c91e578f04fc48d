/* The instrument's files. A failure is returned as its cause, and success as NULL. */
#ifndef STRUCK_PD_INSTRUMENT_FILES_H
#define STRUCK_PD_INSTRUMENT_FILES_H

#include <m_pd.h>
#include <stdbool.h>
#include <stdio.h>

/* The path of a name, which is relative to the nearest patch round the canvas that is not one of
 * the library's. A file to read is also looked for along that patch's search path. False if the
 * path would be too long. */
bool st_user_path(t_canvas *canvas, const char *name, bool to_read, char path[MAXPDSTRING]);

/* Reads at most `limit` bytes of a plain file into memory, which the caller frees. */
const char *st_file_load(const char *path, size_t limit, unsigned char **bytes, size_t *size);

/* Writes a file beside the old one, and puts it in its place only once it is whole. */
const char *st_file_replace(const char *path, void (*write)(FILE *file, void *context),
                            void *context);

#endif
