/* The pairs of numbers that describe a material, read alike by all who take them. So whatever
 * [materialspace] takes as a reference, the links below it take too. */
#ifndef STRUCK_PD_MATERIAL_H
#define STRUCK_PD_MATERIAL_H

#include "model/damping.h"
#include "pd/common/message.h"

#define ST_MAX_RELATIVE_PER_HZ 1.0

#define ST_TAKES_DAMPING "global damping from -1000 to 1000, relative damping from -1 to 1 per Hz"
#define ST_TAKES_STRETCH(scale, stiffness)                                                         \
    scale " from 0.001 to 1000, " stiffness " from -1000 to 1000"

/* Each reads two arguments from `index` on, and changes nothing unless both are good. */
bool st_damping_at(const st_message *message, int index, st_damping *damping);
bool st_stretch_at(const st_message *message, int index, double *scale, double *stiffness);

/* `damping αG αR`, held to what st_damping_at takes. */
void st_send_damping(t_outlet *outlet, st_damping damping);

#endif
