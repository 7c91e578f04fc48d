/* The lowest solutions of K x = λ M x, by Lanczos steps on L⁻¹ M L⁻ᵀ, where L Lᵀ = K + shift M.
 * Each step takes eight vectors, so that modes of one frequency are all found. */
#ifndef STRUCK_GEOMETRY_LANCZOS_H
#define STRUCK_GEOMETRY_LANCZOS_H

#include "geometry/skyline.h"

#define ST_MAX_FIELDS 3

typedef struct {
    int nodes, fields;              /* unknown i is field i % fields of node i / fields */
    st_skyline factor;              /* L */
    st_skyline mass[ST_MAX_FIELDS]; /* of each field, by node */
    double shift;
} st_pencil;

typedef struct {
    int count;
    double *value; /* rising */
    float *vector; /* nodes × fields numbers each, with xᵀ M x = 1 */
} st_eigenpairs;

/* Finds `wanted` pairs, or fewer if a value passes the ceiling: that one is then the last. */
bool st_lanczos(st_task *task, const st_pencil *pencil, int wanted, double ceiling,
                st_eigenpairs *pairs);

#endif
