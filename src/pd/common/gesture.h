/* A gesture is a link of the chain that holds no model: it passes on what is not its own. */
#ifndef STRUCK_PD_GESTURE_H
#define STRUCK_PD_GESTURE_H

#include "pd/common/chain.h"

/* Adds the outlet where the chain goes on. */
static inline void st_gesture_init(st_link *link, void (*print)(void *))
{
    link->outlet = outlet_new(&link->object.pd, NULL);
    link->print = print;
    link->sent = true;
}

#endif
