#include "geometry/region.h"

const double st_gauss_place[] = {0.06943184420297371, 0.33000947820757187, 0.66999052179242813,
                                 0.93056815579702629};
const double st_gauss_weight[] = {0.17392742256872693, 0.32607257743127307, 0.32607257743127307,
                                  0.17392742256872693};

bool st_region_add(st_task *task, st_region *region, st_chord chord)
{
    if (region->chords == ST_MAX_CHORDS)
        return st_task_fail(task, ST_TOO_DETAILED);
    region->chord = st_task_grow(task, region->chord, region->chords, sizeof chord);
    if (region->chord)
        region->chord[region->chords++] = chord;
    return region->chord != NULL;
}

bool st_region_join(st_task *task, st_region *region, st_joint joint)
{
    if (joint.to <= joint.from)
        return true;
    region->joint = st_task_grow(task, region->joint, region->joints, sizeof joint);
    if (region->joint)
        region->joint[region->joints++] = joint;
    return region->joint != NULL;
}
