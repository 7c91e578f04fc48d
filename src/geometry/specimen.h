/* What the four kinds of body have in common. Each puts its form into a frame, fills it with chords
 * for any grid, and finds its modes from its own energy. solve.c refines the grid. */
#ifndef STRUCK_GEOMETRY_SPECIMEN_H
#define STRUCK_GEOMETRY_SPECIMEN_H

#include "geometry/energy.h"
#include "geometry/form.h"
#include "geometry/polygon.h"

#define ST_MAX_WARNINGS 4
#define ST_WARNING_CHARS 200

/* A small flat part of the surface. A plate or beam has them on one face, with the third axis as
 * their normal. Those of a profile are whole rings. */
typedef struct {
    st_vector at, normal;
    double area;
    double reach; /* how far from `at` it stands for the surface */
    int piece;
} st_facet;

/* A short length of a polygon's edge that faces another. */
typedef struct {
    st_vector at, across;
    double width, length;
} st_gap;

typedef struct {
    double value;             /* ω² */
    const float *coefficient; /* of each field at each node, for a modal mass of 1 */
    int order;                /* how many waves go round a profile… */
    bool sine;                /* …and which of the pair this is */
    double motion;            /* the mean square over the surface of its motion along the normal */
    double wavenumber;        /* of that motion */
} st_vibration;

typedef struct {
    st_vibration mode[ST_MAX_SOLVED_MODES]; /* rising */
    int count;
} st_vibrations;

typedef struct {
    int count;
    char text[ST_MAX_WARNINGS][ST_WARNING_CHARS];
} st_warnings;

typedef struct {
    st_body_frame frame;
    st_box box;
    st_polygon polygon; /* of all but a mesh */
    st_region region;   /* of a mesh, which serves every grid */
    /* Its volume and surface, or in a plane its area and perimeter. These set the first grid. */
    double bulk, boundary;
    double radius;        /* of a ball or disc that air would flow round as easily */
    double typical_value; /* as in st_energy */
    st_facet *facet;
    int facets;
    st_gap *gap; /* of a plate or profile */
    int gaps;
    st_warnings warnings;
} st_specimen;

typedef struct {
    int dimensions, fields;
    int first_cells, more_for_each_mode;
    st_cost budget;   /* of the finest grid */
    double tolerance; /* of the change in frequency from one grid to the next */
    bool (*prepare)(st_task *task, const st_problem *problem, st_specimen *body);
    /* The measures for st_polygon_fill. NULL if the body has a region. */
    void (*weigh)(double y, double measure[ST_MAX_MEASURES]);
    bool (*vibrate)(st_task *task, const st_problem *problem, const st_specimen *body,
                    const st_basis *basis, st_vibrations *found);
} st_method;

extern const st_method st_plate_method, st_revolved_method, st_beam_method, st_solid_method;

void st_warn(st_warnings *warnings, const char *format, ...) ST_PRINTF(2);
bool st_specimen_add_facet(st_task *task, st_specimen *body, st_facet facet);
/* Covers a polygon with the facets of a plate. */
bool st_specimen_add_face(st_task *task, st_specimen *body, const st_polygon *face);
/* In gaps.c */
bool st_specimen_find_gaps(st_task *task, st_specimen *body);
double st_welded_length(st_task *task, const st_specimen *body, const st_basis *basis);
/* The lowest modes of one energy, up to a ceiling. */
bool st_vibrate(st_task *task, const st_basis *basis, const st_energy *energy, int most,
                double ceiling, st_vibrations *found);

#endif
