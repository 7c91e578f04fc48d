/* From a shape to its sound: takes the messages of [modesolve], for it and the instrument alike.
 *
 * Its sink gets what a worker sends, and `post text`. After `done`, which also follows a change
 * that needed no solve, the owner asks for the model. After `moved`, only the places have changed.
 * `figure` is answered by `figure k Hz` and `sand x y z …`. The sink may call back. */
#ifndef STRUCK_GEOMETRY_SOLVER_H
#define STRUCK_GEOMETRY_SOLVER_H

#include "base/worker.h"
#include "geometry/model.h"

typedef struct {
    int arguments; /* of its message */
    double at[3];
} st_solver_place;

typedef struct st_solver {
    st_worker worker;
    int solid, is_elastic; /* whether `elastic` has replaced the constants of `solid` */
    st_solid elastic;
    double thickness_mm;
    int unit;
    int most_modes;
    st_solver_place hit, pickup[ST_MAX_PICKUPS];
    unsigned used_pickups; /* a bit for each that has ever been placed */

    st_form asked; /* which a job may be at work on */
    st_solution *solution;
    st_form sounding; /* the solution's form, or one like it */
    unsigned warned;  /* what has been said of its size, and still holds */
} st_solver;

/* The settings and the requests. */
extern const st_row st_solver_rows[];
extern const st_table st_solver_table;

/* Its worker is what is polled. */
void st_solver_init(st_solver *solver, const st_host *host, st_sink sink);
void st_solver_free(st_solver *solver);

/* `modes` and `weight`, and then the places. Nothing without a solution. */
void st_solver_send_model(const st_solver *solver, st_sink sink);
/* `inputs` and `outputs n`. */
void st_solver_send_places(const st_solver *solver, st_sink sink);

/* For solver_table.c */
st_solid st_solver_substance(const st_solver *solver);
double st_solver_mm_per_unit(const st_solver *solver);
/* Solves or rescales for a new form, or with NULL for new settings. */
void st_solver_update(st_solver *solver, const st_form *form);
void st_solver_send_figure(const st_solver *solver, int mode);

#endif
