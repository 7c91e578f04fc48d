/* [struckclone patch count] makes Pd's own [clone -s 1 patch count]. Unlike [clone] it takes any
 * count, also the 0 that stands for a missing argument, as [struckvoices] does. */
#include "pd/common/object.h"
#include "pd/instrument/player.h"

static void *struckclone_new(t_symbol *name, int argc, t_atom *argv)
{
    (void)name;
    if (argc < 1 || argv[0].a_type != A_SYMBOL) {
        pd_error(NULL, "struckclone: takes the name of a patch, then a number of voices");
        return NULL;
    }
    const int count = st_voices_asked(argc - 1, argv + 1);
    const t_float asked = atom_getfloatarg(1, argc, argv);
    if (asked != 0 && asked != (t_float)count)
        pd_error(NULL, "struck~: takes 1 to %d voices, and has %d", ST_MAX_VOICES, count);
    t_atom arguments[4];
    SETSYMBOL(&arguments[0], gensym("-s"));
    SETFLOAT(&arguments[1], 1);
    arguments[2] = argv[0];
    SETFLOAT(&arguments[3], (t_float)count);
    pd_typedmess(&pd_objectmaker, gensym("clone"), 4, arguments);
    return pd_newest();
}

ST_EXPORT void struckclone_setup(void);
void struckclone_setup(void)
{
    /* The class has no objects: it gives the creator its names. */
    class_new(gensym("struckclone"), (t_newmethod)(t_method)struckclone_new, NULL, sizeof(t_object),
              CLASS_DEFAULT, A_GIMME, A_NULL);
}
