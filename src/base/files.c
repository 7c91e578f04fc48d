#define _XOPEN_SOURCE 700 /* NOLINT(bugprone-reserved-identifier): asks for realpath and fchmod */

#include "base/files.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define NOT_PLAIN "it is a folder or a device, not a plain file"

#if defined(_WIN32)
#include <windows.h>

typedef struct _stat64 file_status;
typedef struct {
    wchar_t text[ST_MAX_TEXT];
} wide_path;

/* Empty if the path is no UTF-8. */
static const wchar_t *widen(const char *path, wide_path *wide)
{
    return MultiByteToWideChar(CP_UTF8, 0, path, -1, wide->text, ST_MAX_TEXT) ? wide->text : L"";
}

#define WIDE(path) widen(path, &(wide_path){{0}})
#define STAT(path, status) _wstat64(WIDE(path), status)
#define OPEN(path, mode) _wfopen(WIDE(path), L##mode)
#define MAY_WRITE(path) (_waccess(WIDE(path), W_OK) == 0)
#define REMOVE(path) _wremove(WIDE(path))
#define RENAME(from, to)                                                                           \
    (errno = EACCES, MoveFileExW(WIDE(from), WIDE(to), MOVEFILE_REPLACE_EXISTING))
#define BEHIND_LINKS(path) NULL
#define KEEP_MODE(file, old) (void)(old)
#else
typedef struct stat file_status;

#define STAT(path, status) stat(path, status)
#define OPEN(path, mode) fopen(path, mode)
#define MAY_WRITE(path) (access(path, W_OK) == 0)
#define REMOVE(path) remove(path)
#define RENAME(from, to) (rename(from, to) == 0)
#define BEHIND_LINKS(path) realpath(path, NULL)
#define KEEP_MODE(file, old) fchmod(fileno(file), (old).st_mode & 0777)
#endif

static const char *open_plain(const char *path, FILE **file, file_status *status)
{
    *file = NULL;
    if (STAT(path, status) != 0)
        return strerror(errno);
    if (!S_ISREG(status->st_mode))
        return NOT_PLAIN;
    *file = OPEN(path, "rb");
    return *file ? NULL : strerror(errno);
}

bool st_file_exists(const char *path)
{
    file_status status;
    return STAT(path, &status) == 0;
}

const char *st_file_open(const char *path, FILE **file)
{
    file_status status;
    return open_plain(path, file, &status);
}

const char *st_file_load(const char *path, size_t limit, char **bytes, size_t *size)
{
    FILE *file = NULL;
    file_status status;
    const char *cause = open_plain(path, &file, &status);
    *bytes = NULL;
    *size = 0;
    if (!file)
        return cause;
    const size_t room = (double)status.st_size < (double)limit ? (size_t)status.st_size : limit;
    *bytes = malloc(room + 1);
    *size = *bytes ? fread(*bytes, 1, room, file) : 0;
    cause = !*bytes || ferror(file) ? strerror(errno) : NULL;
    fclose(file);
    return cause;
}

static const char *replace(const char *path, const char *text)
{
    file_status old;
    const bool exists = STAT(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode))
        return NOT_PLAIN;
    if (exists && !MAY_WRITE(path))
        return strerror(errno);
    char draft[ST_MAX_TEXT];
    if (snprintf(draft, sizeof draft, "%s.%ld.part", path, (long)getpid()) >= ST_MAX_TEXT)
        return strerror(ENAMETOOLONG);
    FILE *file = OPEN(draft, "wb");
    if (!file)
        return strerror(errno);
    if (exists)
        KEEP_MODE(file, old);
    const bool written = fputs(text, file) >= 0;
    if (fclose(file) == 0 && written && RENAME(draft, path))
        return NULL;
    const char *cause = strerror(errno);
    REMOVE(draft);
    return cause;
}

const char *st_file_replace(const char *path, const char *text)
{
    char *target = BEHIND_LINKS(path);
    const char *cause = replace(target ? target : path, text);
    free(target);
    return cause;
}

bool st_host_find(const st_host *host, const char *name, bool to_read, char path[ST_MAX_TEXT])
{
    return host->find_file ? host->find_file(host->context, name, to_read, path)
                           : snprintf(path, ST_MAX_TEXT, "%s", name) < ST_MAX_TEXT;
}
