#include "pd/instrument/private.h"

#include <g_canvas.h>
#include <m_imp.h>
#include <stdio.h>

static t_class *listener_class;

st_object *st_private_new(t_canvas *canvas, const char *name)
{
    char full_name[MAXPDSTRING];
    snprintf(full_name, sizeof full_name, "struck/%s", name);
    canvas_setcurrent(canvas);
    pd_typedmess(&pd_objectmaker, gensym(full_name), 0, NULL);
    t_pd *made = pd_newest();
    canvas_unsetcurrent(canvas);
    /* Only what st_class_new made is an st_object, and a patch of that name is not. */
    if (made && pd_class(made) == canvas_class) {
        pd_free(made);
        return NULL;
    }
    return (st_object *)made;
}

static void listener_anything(st_listener *listener, t_symbol *selector, int argc, t_atom *argv)
{
    listener->hear(listener->owner,
                   &(st_message){selector ? selector : gensym("list"), argc, argv});
}

void st_listener_setup(void)
{
    listener_class = class_new(gensym("struck listener"), NULL, NULL, sizeof(st_listener),
                               CLASS_DEFAULT, A_NULL);
    class_addanything(listener_class, listener_anything);
}

st_listener *st_listener_new(void (*hear)(void *owner, const st_message *message), void *owner)
{
    st_listener *listener = (st_listener *)pd_new(listener_class);
    listener->hear = hear;
    listener->owner = owner;
    return listener;
}

void st_listener_connect(st_listener *listener, st_object *source, int outlet)
{
    obj_connect(&source->pd, outlet, &listener->pd, 0);
}
