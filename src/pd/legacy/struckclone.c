/* [struckclone patch count] makes Pd's own [clone -s 1 patch count]. Unlike [clone] it takes any
 * count, also the 0 that stands for a missing argument. It is a part of release 1.0's struck~.pd.
 */
#include "pd/common/player.h"

static void *struckclone_new(t_symbol *name, int argc, t_atom *argv)
{
    (void)name;
    if (argc > 0 && argv[0].a_type != A_SYMBOL) {
        pd_error(NULL, "struckclone: takes the name of a patch, then a number of voices");
        return NULL;
    }
    const int count = st_voices_for(NULL, atom_getfloatarg(1, argc, argv));
    t_atom arguments[4];
    SETSYMBOL(&arguments[0], gensym("-s"));
    SETFLOAT(&arguments[1], 1);
    SETSYMBOL(&arguments[2], argc > 0 ? argv[0].a_w.w_symbol : gensym("struck/struckvoice~"));
    SETFLOAT(&arguments[3], (t_float)count);
    pd_typedmess(&pd_objectmaker, gensym("clone"), 4, arguments);
    return pd_newest();
}

/* The class has no objects, and so no messages: it only gives the creator its names. */
static const st_interface description = {"struckclone", .size = sizeof(st_object)};

ST_EXPORT void struckclone_setup(void);
void struckclone_setup(void)
{
    st_class_new(&description, struckclone_new);
}
