/* The modes of one form, for any size, stiffness and density. */
#ifndef STRUCK_GEOMETRY_SOLUTION_H
#define STRUCK_GEOMETRY_SOLUTION_H

#include "geometry/specimen.h"

typedef struct {
    st_task memory; /* owns all that the rest points to */
    st_problem problem;
    st_specimen body; /* less its region and gaps */
    st_basis basis;   /* less its weights */
    int fields;
    st_vibrations modes;
} st_solution;

/* In solve.c. The same problem always has the same solution. On NULL, the task has the cause. */
st_solution *st_solve(st_task *task, const st_problem *problem);
/* Takes NULL. */
void st_solution_free(st_solution *solution);

/* Gives each facet its piece, and each mode its motion and wavenumber. */
bool st_solution_measure(st_task *task, st_solution *solution);

/* A point of the frame. On a profile it is in the section, which is then turned by the angle. */
typedef struct {
    st_vector at;
    double radians;
} st_spot;

/* Each mode's motion along the normal at the nearest point of the surface, where its mean square
 * over the body is 1. */
void st_solution_shapes(const st_solution *solution, st_spot spot, double *shape);

/* Points on the nodal lines of a mode, where sand would gather. Returns how many. */
int st_solution_sand(const st_solution *solution, int mode, st_spot *grain, int most);

#endif
