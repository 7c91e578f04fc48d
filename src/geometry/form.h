/* The form of a body as the user gave it, and the question that is put to the solver. */
#ifndef STRUCK_GEOMETRY_FORM_H
#define STRUCK_GEOMETRY_FORM_H

#include "base/message.h"
#include "geometry/space.h"

#define ST_MAX_CORNERS 2048
#define ST_MAX_BEAM_THICKNESSES 256
#define ST_MAX_SOLVED_MODES 256

typedef enum { ST_OUTLINE, ST_PROFILE, ST_BEAM, ST_MESH } st_form_kind;

typedef struct {
    st_form_kind kind;
    int count;
    double mm[2 * ST_MAX_CORNERS]; /* the numbers of its message */
    char name[ST_MAX_TEXT];        /* of a mesh's file */
} st_form;

/* Size, stiffness, density and a plate's thickness are not in it: they only rescale the answer. */
typedef struct {
    st_form form;
    double poisson;
    int most_modes;
    char path[ST_MAX_TEXT]; /* where the mesh's file was found */
    double mm_per_unit;     /* of the mesh, for the wording of messages */
} st_problem;

/* The message that gives a form of this kind. */
const char *st_form_verb(st_form_kind kind);

/* A point of one form becomes the same point of another: times the scale, plus the shift. */
typedef struct {
    double scale;
    st_vector shift;
} st_similarity;

/* Whether two forms differ only in size and place. */
bool st_forms_alike(const st_form *from, const st_form *to, st_similarity *similarity);

#endif
