/* Objects that live inside another and not in a patch. */
#ifndef STRUCK_PD_INSTRUMENT_PRIVATE_H
#define STRUCK_PD_INSTRUMENT_PRIVATE_H

#include "pd/common/object.h"

/* One of the library's objects, looked for as the canvas would. NULL, in silence, if it is not
 * there. Free it with pd_free. */
st_object *st_private_new(t_canvas *canvas, const char *name);

/* Hands every message that it gets to a function. */
typedef struct {
    t_object pd;
    void (*hear)(void *owner, const st_message *message);
    void *owner;
} st_listener;

void st_listener_setup(void);
st_listener *st_listener_new(void (*hear)(void *owner, const st_message *message), void *owner);
void st_listener_connect(st_listener *listener, st_object *source, int outlet);

#endif
