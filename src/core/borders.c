#include "core/borders.h"

#include "core/maths.h"

/* The paper's R is αR in this unit. */
#define R_UNIT_PER_HZ 1e-4
/* An edge of the box, once Pd has rounded it to single precision, is still inside. */
#define EDGE_TOLERANCE 1e-6

/* The factors of 1, R, G, R², RG and G² in B1 and B2. B3 is their sum. */
static const double factors[2][6] = {
    {109.69, -48.44, -48.30, 5.33, 11.33, 3.37},
    {-41.18, 1.50, 17.75, 0.27, -0.09, -0.20},
};

static double quadratic(const double *factor, st_damping damping)
{
    const double g = damping.global, r = damping.relative_per_hz / R_UNIT_PER_HZ;
    return factor[0] + factor[1] * r + factor[2] * g + factor[3] * r * r + factor[4] * r * g +
           factor[5] * g * g;
}

static st_damping nearest_in_box(st_damping damping)
{
    return (st_damping){
        st_clamp(damping.global, ST_BOX_LOW.global, ST_BOX_HIGH.global),
        st_clamp(damping.relative_per_hz, ST_BOX_LOW.relative_per_hz, ST_BOX_HIGH.relative_per_hz)};
}

st_verdict st_classify(st_damping damping)
{
    const st_damping inside = nearest_in_box(damping);
    const double b1 = quadratic(factors[0], inside), b2 = quadratic(factors[1], inside);
    const double score[ST_MATERIALS] = {[ST_WOOD] = b2, [ST_METAL] = 0, [ST_GLASS] = -b1};
    st_verdict verdict = {
        .border = {b1, b2, b1 + b2},
        .calibrated = fabs(inside.global - damping.global) <= EDGE_TOLERANCE &&
                      fabs(inside.relative_per_hz - damping.relative_per_hz) <=
                          EDGE_TOLERANCE * R_UNIT_PER_HZ,
    };
    for (int m = 0; m < ST_MATERIALS; m++)
        if (score[m] > score[verdict.material])
            verdict.material = (st_material)m;
    double total = 0;
    for (int m = 0; m < ST_MATERIALS; m++)
        total += verdict.confidence[m] = exp(score[m] - score[verdict.material]);
    for (int m = 0; m < ST_MATERIALS; m++)
        verdict.confidence[m] /= total;
    return verdict;
}

const char *st_material_name(st_material material)
{
    static const char *const names[ST_MATERIALS] = {"wood", "metal", "glass"};
    return names[material];
}
