#include "pd/common/object.h"
#include "pd/single/struck_pd.h"

/* src/make/externals.make lists the externals, each as EXTERNAL("name", its setup function). */
#ifndef ST_EXTERNALS
#define ST_EXTERNALS
#endif

#define EXTERNAL(name, setup) void setup(void);
ST_EXTERNALS
#undef EXTERNAL

static const struct {
    const char *name;
    void (*setup)(void);
} externals[] = {
#define EXTERNAL(name, setup) {name, setup},
    ST_EXTERNALS{NULL, NULL}};

ST_EXPORT void struck_setup(void)
{
    static bool done;
    for (int i = 0; !done && externals[i].name; i++) {
        char prefixed[MAXPDSTRING];
        snprintf(prefixed, sizeof prefixed, "struck/%s", externals[i].name);
        externals[i].setup();
        const t_gotfn create = zgetfn(&pd_objectmaker, gensym(externals[i].name));
        class_addcreator((t_newmethod)(t_method)create, gensym(prefixed), A_GIMME, A_NULL);
    }
    done = true;
}

ST_EXPORT bool struck_setup_presets(const char *folder)
{
    return st_set_preset_folder(folder);
}
