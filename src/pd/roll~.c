/* [roll~]: the force of a rolling ball, for the signal inlet of [impact~]. */
#include "pd/common/mover.h"

ST_MOVER_CLASS(roll_tilde_setup, "roll~", st_roll_table)
