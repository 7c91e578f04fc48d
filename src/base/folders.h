/* Folders, by paths in UTF-8. */
#ifndef STRUCK_BASE_FOLDERS_H
#define STRUCK_BASE_FOLDERS_H

#include "base/message.h"

/* Returns whether to go on. */
typedef bool st_name_taker(void *context, const char *name);

/* Gives the name of each entry but . and .., in no set order. Returns a failure's cause, or NULL.
 */
const char *st_folder_list(const char *path, st_name_taker *take, void *context);

bool st_path_is_absolute(const char *path);
/* What follows the last separator. */
const char *st_path_name(const char *path);
/* Gives a path that does not exist the capitals of one that does, if there is one. Paths written on
 * Windows and macOS often differ so from their files. */
void st_path_match_case(char path[ST_MAX_TEXT]);

#endif
