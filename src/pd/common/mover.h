/* What [scrape~] and [roll~] share: something that moves over a surface, with its speed at a signal
 * inlet and its force at a signal outlet. */
#ifndef STRUCK_PD_MOVER_H
#define STRUCK_PD_MOVER_H

#include "exciters/tables.h"
#include "pd/common/chain.h"

typedef struct {
    st_link link;
    st_motion motion;
    st_surface surface;
} st_mover;

extern const st_row st_mover_actions[];
bool st_mover_init(void *object);
void st_mover_changed(void *object, const st_row *row);
void st_mover_set_rate(void *object, double rate_hz);
void st_mover_render(void *object, const st_block *block, int offset, float *const *signal,
                     int length);

#define ST_MOVER_CLASS(setup, name, own_table)                                                     \
    ST_CLASS(setup, name, NULL, sizeof(st_mover), st_mover_init, ST_GESTURE(st_mover_actions),     \
             .table = &(own_table), .settings = offsetof(st_mover, motion),                        \
             .changed = st_mover_changed, .number = {"speed"}, .arguments = {"speed"},             \
             .signals_in = 1, .signals_out = 1, .set_rate = st_mover_set_rate,                     \
             .render = st_mover_render)

#endif
