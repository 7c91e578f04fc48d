/* Stands in for another library's [impact~]: the same name and setup function, no outlets, and an
 * error for every message. */
#include <m_pd.h>

static t_class *impact_class;

static void *impact_new(t_symbol *name, int argc, t_atom *argv)
{
    (void)name, (void)argc, (void)argv;
    post("other: made");
    return pd_new(impact_class);
}

void impact_tilde_setup(void)
{
    impact_class = class_new(gensym("impact~"), (t_newmethod)(t_method)impact_new, NULL,
                             sizeof(t_object), CLASS_DEFAULT, A_GIMME, A_NULL);
}
