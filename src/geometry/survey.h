/* From a closed mesh to a body: its frame, its facets and its chords. */
#ifndef STRUCK_GEOMETRY_SURVEY_H
#define STRUCK_GEOMETRY_SURVEY_H

#include "geometry/mesh.h"
#include "geometry/specimen.h"

/* Moves the mesh into the frame. Refuses a wall or a slit that is thinner than the chords resolve.
 * The body's memory is the task's, and the rest the scratch task's. */
bool st_survey(st_task *task, st_task *scratch, st_mesh *mesh, double mm_per_unit,
               st_specimen *body);

#endif
