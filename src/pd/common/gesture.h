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

/* Reads the force of `strike` or `drop`: none is 1. */
#define ST_TAKES_FORCE "nothing, or one force from 0 to 1"
static inline bool st_read_force(const st_message *message, double *force)
{
    if (message->argc > 0)
        return st_read_fader(message, force);
    *force = 1;
    return true;
}

#endif
