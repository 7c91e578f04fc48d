#include "base/folders.h"

#include "base/ascii.h"
#include "base/files.h"

#include <dirent.h>
#include <errno.h>

#if defined(_WIN32)
#include <windows.h>

typedef _WDIR folder;
#define CLOSE _wclosedir
#define SEPARATORS "/\\"

static folder *open_folder(const char *path)
{
    wchar_t wide[ST_MAX_TEXT];
    return _wopendir(MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, ST_MAX_TEXT) ? wide : L"");
}

static bool next_name(folder *from, char name[ST_MAX_TEXT])
{
    const struct _wdirent *entry = _wreaddir(from);
    return entry &&
           WideCharToMultiByte(CP_UTF8, 0, entry->d_name, -1, name, ST_MAX_TEXT, NULL, NULL) > 0;
}
#else
typedef DIR folder;
#define CLOSE closedir
#define SEPARATORS "/"

static folder *open_folder(const char *path)
{
    return opendir(path);
}

static bool next_name(folder *from, char name[ST_MAX_TEXT])
{
    const struct dirent *entry = readdir(from);
    return entry && snprintf(name, ST_MAX_TEXT, "%.*s", ST_MAX_TEXT - 1, entry->d_name) > 0;
}
#endif

const char *st_folder_list(const char *path, st_name_taker *take, void *context)
{
    folder *from = open_folder(path);
    if (!from)
        return strerror(errno);
    char name[ST_MAX_TEXT];
    while (next_name(from, name))
        if (!st_same_text(name, ".") && !st_same_text(name, "..") && !take(context, name))
            break;
    CLOSE(from);
    return NULL;
}

bool st_path_is_absolute(const char *path)
{
    return path[0] == '/' || (st_is_letter(path[0]) && path[1] == ':' && path[2] == '/');
}

const char *st_path_name(const char *path)
{
    for (const char *separator; (separator = strpbrk(path, SEPARATORS));)
        path = separator + 1;
    return path;
}

static bool respell(void *wanted, const char *name)
{
    if (!st_same_name(wanted, name))
        return true;
    memcpy(wanted, name, strlen(name));
    return false;
}

void st_path_match_case(char path[ST_MAX_TEXT])
{
    if (st_file_exists(path))
        return;
    for (char *name = path + strspn(path, "/"); *name; name += strspn(name, "/")) {
        char parent[ST_MAX_TEXT];
        snprintf(parent, sizeof parent, "%.*s.", (int)(name - path), path);
        char *end = name + strcspn(name, "/");
        const char held = *end;
        *end = '\0';
        if (!st_file_exists(path))
            st_folder_list(parent, respell, name);
        *end = held;
        name = end;
    }
}
