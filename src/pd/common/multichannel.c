#include "pd/common/multichannel.h"

#include <string.h>

#if defined(_WIN32)
#include <windows.h>
#else
#include <dlfcn.h>
#endif

typedef void (*output_maker)(t_signal **signal, int channels);

static output_maker find_maker(void)
{
    const char *name = "signal_setmultiout";
#if defined(_WIN32)
    const HMODULE pd = GetModuleHandleA(PD_FLOATSIZE == 64 ? "pd64.dll" : "pd.dll");
    const FARPROC function = pd ? GetProcAddress(pd, name) : NULL;
#else
    void *pd = dlopen(NULL, RTLD_LAZY);
    const void *function = pd ? dlsym(pd, name) : NULL;
    if (pd)
        dlclose(pd);
#endif
    output_maker maker = NULL;
    memcpy(&maker, &function, sizeof maker);
    return maker;
}

bool st_has_multichannel(void)
{
    return find_maker() != NULL;
}

t_sample *st_make_output(t_signal **signal, int channels)
{
    const output_maker make = find_maker();
    if (make)
        make(signal, channels);
    return (*signal)->s_vec;
}
