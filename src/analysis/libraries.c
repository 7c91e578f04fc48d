#if defined(_WIN32)
#include <windows.h>
#else
#include <dlfcn.h>
#endif

#include "analysis/libraries.h"

#include <string.h>

/* The first name is the one that the user is told. A copy beside the external is found too. The
 * last is the package's own copy, which reads fewer formats than a system's. It has a name of its
 * own so that no other external gets it in place of the system's. */
#if defined(_WIN32)
#define SNDFILE_NAMES "libsndfile-1.dll", "sndfile.dll", "libsndfile-struck.dll"
#define KISSFFT_NAMES "libkissfft-float.dll", "kissfft-float.dll", "libkissfft-struck.dll"
#elif defined(__APPLE__)
#define BESIDE(name) "@loader_path/" name
#define PLACES(name)                                                                               \
    name, BESIDE(name), "/opt/homebrew/lib/" name, "/usr/local/lib/" name, "/opt/local/lib/" name
#define SNDFILE_NAMES PLACES("libsndfile.1.dylib"), BESIDE("libsndfile-struck.dylib")
#define KISSFFT_NAMES PLACES("libkissfft-float.dylib"), BESIDE("libkissfft-struck.dylib")
#else
#define SNDFILE_NAMES "libsndfile.so.1", "libsndfile.so", "libsndfile-struck.so"
#define KISSFFT_NAMES "libkissfft-float.so.131", "libkissfft-float.so", "libkissfft-struck.so"
#endif

#if defined(_WIN32)
/* Windows looks beside pd.exe and on the PATH, but not beside the external that asks. */
static void *open_library(const char *name)
{
    enum { FOLDER_SIZE = 1024, NAME_SIZE = 64 };
    static const wchar_t in_this_external = 0;
    wchar_t path[FOLDER_SIZE + NAME_SIZE] = {0};
    HMODULE external = NULL;
    if (GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS |
                               GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
                           &in_this_external, &external))
        GetModuleFileNameW(external, path, FOLDER_SIZE);
    wchar_t *slash = wcsrchr(path, L'\\');
    HMODULE library = NULL;
    if (slash && MultiByteToWideChar(CP_UTF8, 0, name, -1, slash + 1, NAME_SIZE))
        library = LoadLibraryExW(path, NULL, LOAD_WITH_ALTERED_SEARCH_PATH);
    return library ? library : LoadLibraryA(name);
}
#else
static void *open_library(const char *name)
{
    return dlopen(name, RTLD_NOW | RTLD_LOCAL);
}
#endif

static void *open_first(const char *const *names)
{
    void *handle = NULL;
    for (; *names && !handle; names++)
        handle = open_library(*names);
    return handle;
}

/* `pointer` is the address of a pointer to a function. */
static bool find(void *handle, const char *name, void *pointer)
{
#if defined(_WIN32)
    const FARPROC function = GetProcAddress(handle, name);
#else
    const void *function = dlsym(handle, name);
#endif
    memcpy(pointer, &function, sizeof function);
    return function != NULL;
}

bool st_load_sndfile(st_task *task, st_sndfile *library)
{
    const char *const names[] = {SNDFILE_NAMES, NULL};
    void *handle = open_first(names);
    if (handle && find(handle, "sf_open_virtual", &library->open) &&
        find(handle, "sf_readf_float", &library->read) && find(handle, "sf_seek", &library->seek) &&
        find(handle, "sf_close", &library->close))
        return true;
    return st_task_fail(task, "this machine lacks the library libsndfile (%s): install it",
                        names[0]);
}

bool st_load_kissfft(st_task *task, st_kissfft *library)
{
    const char *const names[] = {KISSFFT_NAMES, NULL};
    void *handle = open_first(names);
    if (handle && find(handle, "kiss_fftr_alloc", &library->plan) &&
        find(handle, "kiss_fftr", &library->forward) &&
        find(handle, "kiss_fftri", &library->inverse) &&
        find(handle, "kiss_fft_next_fast_size", &library->fast_size))
        return true;
    return st_task_fail(task, "this machine lacks the library KISS FFT (%s): install it", names[0]);
}

void st_load_libraries_early(void)
{
    st_task unheard = {0};
    st_load_sndfile(&unheard, &(st_sndfile){0});
    st_load_kissfft(&unheard, &(st_kissfft){0});
}
