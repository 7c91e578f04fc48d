#include "model/borders.h"

#include "base/maths.h"

/* The paper's R is αR in this unit. */
#define R_UNIT_PER_HZ 1e-4
/* An edge of the box, once Pd has rounded it to single precision, is still inside. */
#define EDGE_TOLERANCE 1e-6

/* The point (G/w, R/w), or the line of the points whose dot product with it is 0. */
typedef struct {
    double g, r, w;
} vector;

/* The factors of 1, R, G, R², RG and G² in B1, B2 and B3. */
static const double factors[ST_BORDERS][6] = {
    {109.69, -48.44, -48.30, 5.33, 11.33, 3.37},
    {-41.18, 1.50, 17.75, 0.27, -0.09, -0.20},
    {68.51, -46.94, -30.55, 5.60, 11.24, 3.17},
};

/* An arc ends where B1 = B2 = 0, or where its border leaves the box. */
#define UPPER_MEETING                                                                              \
    {                                                                                              \
        1.938477904944, 3.366862401501, 1                                                          \
    }
#define LOWER_MEETING                                                                              \
    {                                                                                              \
        2.295892382315, 0.955397849612, 1                                                          \
    }
static const vector arc_ends[ST_BORDERS][2][2] = {
    {{UPPER_MEETING, LOWER_MEETING}},
    {{UPPER_MEETING, {1.141317190951, 6.64, 1}}, {LOWER_MEETING, {2.341665010105, 0.5, 1}}},
    {{UPPER_MEETING, {3.34, 1.452542067965, 1}}, {LOWER_MEETING, {3.030971361066, 0.5, 1}}},
};

/* The border's symmetric matrix times a point. For a point on the border, that is its tangent. */
static vector polar_line(int border, vector point)
{
    const double *f = factors[border];
    return (vector){f[5] * point.g + (f[4] * point.r + f[2] * point.w) / 2,
                    f[3] * point.r + (f[4] * point.g + f[1] * point.w) / 2,
                    f[0] * point.w + (f[2] * point.g + f[1] * point.r) / 2};
}

static double dot(vector a, vector b)
{
    return a.g * b.g + a.r * b.r + a.w * b.w;
}

static double quadratic(int border, vector point)
{
    return dot(point, polar_line(border, point));
}

static st_damping nearest_in_box(st_damping damping)
{
    return (st_damping){
        st_clamp(damping.global, ST_BOX_LOW.global, ST_BOX_HIGH.global),
        st_clamp(damping.relative_per_hz, ST_BOX_LOW.relative_per_hz, ST_BOX_HIGH.relative_per_hz)};
}

st_classification st_classify(st_damping damping)
{
    const st_damping inside = nearest_in_box(damping);
    const vector point = {inside.global, inside.relative_per_hz / R_UNIT_PER_HZ, 1};
    const double b1 = quadratic(0, point), b2 = quadratic(1, point);
    const double score[ST_MATERIALS] = {[ST_WOOD] = b2, [ST_METAL] = 0, [ST_GLASS] = -b1};
    st_classification classification = {
        .border = {b1, b2, b1 + b2},
        .calibrated = fabs(inside.global - damping.global) <= EDGE_TOLERANCE &&
                      fabs(inside.relative_per_hz - damping.relative_per_hz) <=
                          EDGE_TOLERANCE * R_UNIT_PER_HZ,
    };
    for (int m = 0; m < ST_MATERIALS; m++)
        if (score[m] > score[classification.material])
            classification.material = (st_material)m;
    double total = 0;
    for (int m = 0; m < ST_MATERIALS; m++)
        total += classification.confidence[m] = exp(score[m] - score[classification.material]);
    for (int m = 0; m < ST_MATERIALS; m++)
        classification.confidence[m] /= total;
    return classification;
}

const char *st_material_name(st_material material)
{
    static const char *const names[ST_MATERIALS] = {"wood", "metal", "glass"};
    return names[material];
}

int st_border_arcs(int border)
{
    return arc_ends[border][1][0].w == 0 ? 1 : 2;
}

/* An arc of a conic is exactly a rational quadratic Bézier curve. Its middle control point is where
 * the tangents at the ends cross, with the weight that makes the quadratic vanish along it. */
st_damping st_border_point(int border, int arc, double fraction)
{
    const vector from = arc_ends[border][arc][0], to = arc_ends[border][arc][1];
    const vector a = polar_line(border, from), b = polar_line(border, to);
    const vector cross = {a.r * b.w - a.w * b.r, a.w * b.g - a.g * b.w, a.g * b.r - a.r * b.g};
    const double weight = copysign(sqrt(-dot(a, to) / (2 * quadratic(border, cross))), cross.w);
    const double first = st_square(1 - fraction), last = st_square(fraction);
    const double middle = 2 * fraction * (1 - fraction) * weight;
    const double w = first + middle * cross.w + last;
    return (st_damping){(first * from.g + middle * cross.g + last * to.g) / w,
                        (first * from.r + middle * cross.r + last * to.r) / w * R_UNIT_PER_HZ};
}
