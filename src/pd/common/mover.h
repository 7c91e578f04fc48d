/* What [scrape~] and [roll~] share: something that moves over a surface, with its speed at a signal
 * inlet and its force at a signal outlet. */
#ifndef STRUCK_PD_MOVER_H
#define STRUCK_PD_MOVER_H

#include "exciters/surface.h"
#include "pd/common/gesture.h"

/* The first member of both objects. */
typedef struct st_mover {
    st_link link;
    t_float speed_m_per_s; /* while no signal is connected */
    double coarseness;
    st_profile (*feel)(const struct st_mover *mover); /* from the object's faders */
    st_surface surface;
} st_mover;

t_class *st_mover_class_new(const st_interface *interface,
                            void *(*create)(t_symbol *, int, t_atom *), size_t size);

/* Finishes a new object whose own faders have their defaults. */
void st_mover_init(st_mover *mover, st_profile (*feel)(const st_mover *), void (*print)(void *),
                   int argc, t_atom *argv);

/* Reads a fader that the profile depends on. */
bool st_mover_set(st_mover *mover, const st_message *message, double *fader);

/* Methods. */
#define ST_TAKES_SPEED "one number from -10 to 10 m/s"
bool st_mover_speed(void *object, const st_message *message);
bool st_mover_surface(void *object, const st_message *message);
bool st_mover_seed(void *object, const st_message *message);

#endif
