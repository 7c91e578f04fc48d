/* From a solution to what [impact~] plays, for one size and one substance. None of it solves. */
#ifndef STRUCK_GEOMETRY_MODEL_H
#define STRUCK_GEOMETRY_MODEL_H

#include "geometry/solution.h"

typedef struct {
    double young_gpa, poisson, density_kg_m3;
    double loss_factor;
} st_solid;

typedef struct {
    const st_solution *solution;
    st_solid substance;
    st_body_frame frame; /* in the user's present coordinates */
    double mm_per_unit;  /* of those */
    double thickness_mm; /* of a plate */
} st_built_body;

/* Fills in solution->modes.count of them. The largest amplitude is 1. */
void st_built_modes(const st_built_body *body, st_mode *mode);
double st_built_weight_kg(const st_built_body *body);
/* Whether a plate is so thick that even its lowest mode is a few per cent sharp. */
bool st_built_too_thick(const st_built_body *body);

/* Two numbers are r and z on a profile, and x and y on any other body. */
void st_built_shapes(const st_built_body *body, const double *place, int numbers, double *shape);
/* The shapes at which to hear a body that has no pickup. Any mixture of modes of one frequency is a
 * mode too, so these make such a group sound the same whichever mixtures the solver found. */
void st_built_unplaced_shapes(const st_built_body *body, const double *at_hit, double *shape);

/* Points on the nodal lines of a mode, in the user's coordinates. Returns how many. */
#define ST_MAX_GRAINS 1500
int st_built_sand(const st_built_body *body, int mode, double xyz[3 * ST_MAX_GRAINS]);

#endif
