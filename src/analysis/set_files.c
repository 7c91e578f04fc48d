#include "analysis/set_files.h"

#include "analysis/file_names.h"
#include "analysis/sfz.h"
#include "base/ascii.h"
#include "base/files.h"
#include "base/folders.h"

#include <stdlib.h>

#define TOO_LONG "its path is too long"

typedef struct {
    st_task *task;
    st_sample_list *list;
} listing;

static bool path_of(const char *folder, const char *name, char path[ST_MAX_TEXT])
{
    if (snprintf(path, ST_MAX_TEXT, "%s%s", st_path_is_absolute(name) ? "" : folder, name) >=
        ST_MAX_TEXT)
        return false;
    st_path_match_case(path);
    return true;
}

const char *st_set_file_open(const st_set_files *files, const char *name, FILE **file)
{
    char path[ST_MAX_TEXT];
    *file = NULL;
    return path_of(files->folder, name, path) ? st_file_open(path, file) : TOO_LONG;
}

static const char *load(void *folder, const char *name, size_t limit, char **bytes, size_t *size)
{
    char path[ST_MAX_TEXT];
    return path_of(folder, name, path) ? st_file_load(path, limit, bytes, size) : TOO_LONG;
}

static bool add_name(void *context, const char *name)
{
    const listing *to = context;
    return st_sample_add(to->task, to->list, name) != NULL;
}

static int by_name(const void *a, const void *b)
{
    return strcmp(((const st_sample *)a)->name, ((const st_sample *)b)->name);
}

bool st_find_set(st_task *task, const char *path, st_set_files *files)
{
    *files = (st_set_files){0};
    st_sample_list *list = &files->list;
    if (snprintf(files->folder, ST_MAX_TEXT, "%s/", path) >= ST_MAX_TEXT)
        return st_task_fail(task, TOO_LONG);
    const char *cause = st_folder_list(path, add_name, &(listing){task, list});
    if (cause && st_has_ending(path, "sfz")) {
        const char *name = st_path_name(path);
        files->folder[name - path] = '\0';
        return st_sfz_read(task, (st_sfz_files){load, files->folder}, name, list);
    }
    if (cause)
        return st_task_fail(task, "%s", st_file_exists(path) ? cause : "no such folder");
    if (list->count == 0)
        return st_task_fail(task, "the folder is empty");
    qsort(list->sample, list->count, sizeof *list->sample, by_name);
    return st_task_goes_on(task) && st_read_file_names(task, list);
}
