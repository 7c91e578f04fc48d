/* All of struck's externals as one library, for a host of libpd to link or for Pd's -lib.
 * docs/platforms.md is its manual. */
#ifndef STRUCK_PD_H
#define STRUCK_PD_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Registers each external as `name` and as `struck/name`, for every instance of Pd in the process.
 * Call it after libpd_init, while no instance runs. A second call does nothing. */
void struck_setup(void);

/* Names the folder of the presets, in UTF-8, for the objects made from then on. Call it while no
 * instance opens a patch. Without it they are in `presets` beside the library if Pd loaded that,
 * and else beside struck~.pd. False, and no change, if the path is NULL or too long. */
bool struck_setup_presets(const char *folder);

#ifdef __cplusplus
}
#endif

#endif
