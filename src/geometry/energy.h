/* The modes of an elastic body, from a description of its energy. Young's modulus and the density
 * are 1, and lengths are those of the frame. */
#ifndef STRUCK_GEOMETRY_ENERGY_H
#define STRUCK_GEOMETRY_ENERGY_H

#include "geometry/basis.h"
#include "geometry/lanczos.h"

#define ST_MAX_TERMS 4
#define ST_MAX_STRAINS 7

/* A factor times a derivative of one field of the displacement. */
typedef struct {
    double factor;
    int field;
    int derivative[3]; /* its order along each axis */
    int measure; /* the product of two terms takes the sum of theirs, and that of their strain */
} st_term;

/* Twice the energy density holds the modulus times the square of the sum of the terms. */
typedef struct {
    double modulus;
    st_term term[ST_MAX_TERMS];
    int measure;
} st_strain;

typedef struct {
    int fields;
    st_strain strain[ST_MAX_STRAINS];
    int mass_measure[ST_MAX_FIELDS];
    int rigid_motions;
    double typical_value; /* about the lowest ω², within a factor of ten or so */
} st_energy;

/* Lamé's constants. */
static inline double st_shear_modulus(double poisson)
{
    return 0.5 / (1 + poisson);
}

static inline double st_lame_modulus(double poisson)
{
    return poisson / ((1 + poisson) * (1 - 2 * poisson));
}

/* How many numbers the factor of its stiffness holds, and about how many multiplications it takes
 * to find 64 modes. */
typedef struct {
    double entries, products;
} st_cost;

st_cost st_energy_cost(st_task *task, const st_basis *basis, int fields);

/* As st_lanczos, but without the rigid motions. The values are ω². */
bool st_energy_modes(st_task *task, const st_basis *basis, const st_energy *energy, int wanted,
                     double ceiling, st_eigenpairs *pairs);

#endif
