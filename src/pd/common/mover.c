#include "pd/common/mover.h"

void st_mover_changed(void *object, const st_row *row)
{
    st_mover *x = object;
    const st_motion *motion = &x->motion;
    if (row && st_same_text(row->name, "speed"))
        x->link.object.scalar = (t_float)motion->speed_m_per_s;
    x->surface.profile = x->link.object.interface->table == &st_roll_table
                             ? st_rolled_profile(motion->coarseness, motion->size, motion->wobble)
                             : st_scraped_profile(motion->coarseness, motion->pressure);
}

static bool seed(void *object, const st_call *call)
{
    st_surface_seed(&((st_mover *)object)->surface, (uint64_t)call->value[0]);
    return st_link_seed(object, call);
}

const st_row st_mover_actions[] = {{"seed", {{ST_A_SEED}}, .act = seed}, {NULL}};

bool st_mover_init(void *object)
{
    st_link_init(object, NULL);
    st_mover_changed(object, NULL);
    st_surface_seed(&((st_mover *)object)->surface, st_fresh_seed(object));
    return true;
}

void st_mover_set_rate(void *object, double rate_hz)
{
    ((st_mover *)object)->surface.rate_hz = rate_hz;
}

void st_mover_render(void *object, const st_block *block, int offset, float *const *signal,
                     int length)
{
    (void)block, (void)offset;
    st_surface_render(&((st_mover *)object)->surface, signal[0], signal[1], length);
}
