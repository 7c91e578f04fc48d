#include "geometry/model.h"

#define AIR_M_PER_S 343.0
/* What the support and the air take from every mode */
#define LEAST_DECAY_PER_S 0.5
#define SAME_FREQUENCY 1e-3
/* The wavenumber times the thickness at which shear lowers a plate's mode by a few per cent */
#define THICK 0.35

static st_form_kind kind_of(const st_built_body *body)
{
    return body->solution->problem.form.kind;
}

static double size_m(const st_built_body *body)
{
    return body->frame.size * body->mm_per_unit / 1000;
}

/* A plate is solved with a thickness of 1, and a beam with a width of 1. */
static double depth_in_frame(const st_built_body *body)
{
    const double *solved_mm = body->solution->problem.form.mm;
    if (kind_of(body) == ST_OUTLINE)
        return body->thickness_mm / body->frame.size;
    return kind_of(body) == ST_BEAM ? solved_mm[1] / solved_mm[0] : 1;
}

/* The share of a piston's power that a surface radiates. While sound in air has the longer waves,
 * the air only flows from crest to trough, or round the body. */
static double radiation_efficiency(const st_built_body *body, const st_vibration *mode,
                                   double freq_hz)
{
    const double in_air = st_square(ST_TWO_PI * freq_hz / AIR_M_PER_S * size_m(body));
    return in_air /
           (in_air + st_square(mode->wavenumber) + 1 / st_square(body->solution->body.radius));
}

void st_built_modes(const st_built_body *body, st_mode *mode)
{
    const st_vibrations *found = &body->solution->modes;
    const st_solid *substance = &body->substance;
    const double speed_m_per_s = sqrt(1e9 * substance->young_gpa / substance->density_kg_m3);
    const double unit_hz = speed_m_per_s / size_m(body) / ST_TWO_PI *
                           (kind_of(body) == ST_OUTLINE ? depth_in_frame(body) : 1);
    double largest = 0;
    for (int k = 0; k < found->count; k++) {
        const st_vibration *own = &found->mode[k];
        const double freq_hz = unit_hz * sqrt(own->value);
        mode[k] = (st_mode){freq_hz, sqrt(own->motion * radiation_efficiency(body, own, freq_hz)),
                            LEAST_DECAY_PER_S + ST_PI * freq_hz * substance->loss_factor};
        largest = fmax(largest, mode[k].amplitude);
    }
    for (int k = 0; largest > 0 && k < found->count; k++)
        mode[k].amplitude /= largest;
}

double st_built_weight_kg(const st_built_body *body)
{
    return body->substance.density_kg_m3 * pow(size_m(body), 3) * body->solution->basis.volume *
           depth_in_frame(body);
}

bool st_built_too_thick(const st_built_body *body)
{
    const double wavenumber = pow(
        12 * (1 - st_square(body->substance.poisson)) * body->solution->modes.mode[0].value, 0.25);
    return kind_of(body) == ST_OUTLINE && wavenumber * depth_in_frame(body) > THICK;
}

void st_built_shapes(const st_built_body *body, const double *place, int numbers, double *shape)
{
    st_spot spot = {{{place[0], numbers > 1 ? place[1] : 0, numbers > 2 ? place[2] : 0}}, 0};
    const double x = spot.at.at[0], y = spot.at.at[1];
    if (kind_of(body) == ST_PROFILE)
        spot = numbers > 2 ? (st_spot){{{hypot(x, y), place[2]}}, atan2(y, x)}
                           : (st_spot){{{fabs(x), y}}, x < 0 ? ST_PI : 0};
    spot.at = st_into_frame(&body->frame, spot.at);
    st_solution_shapes(body->solution, spot, shape);
}

void st_built_unplaced_shapes(const st_built_body *body, const double *at_hit, double *shape)
{
    const st_vibration *mode = body->solution->modes.mode;
    const int count = body->solution->modes.count;
    for (int first = 0, end = 1; first < count; first = end++) {
        double power = st_square(at_hit[first]);
        for (; end < count && sqrt(mode[end].value / mode[first].value) < 1 + SAME_FREQUENCY; end++)
            power += st_square(at_hit[end]);
        for (int k = first; k < end; k++)
            shape[k] = end - first > 1 && power > 0 ? at_hit[k] / sqrt(power) : 1;
    }
}

int st_built_sand(const st_built_body *body, int mode, double xyz[3 * ST_MAX_GRAINS])
{
    st_spot spot[ST_MAX_GRAINS];
    const int count = st_solution_sand(body->solution, mode, spot, ST_MAX_GRAINS);
    for (int i = 0; i < count; i++) {
        st_vector grain = st_out_of_frame(&body->frame, spot[i].at);
        const double r = grain.at[0], z = grain.at[1];
        if (kind_of(body) == ST_PROFILE)
            grain = (st_vector){{r * cos(spot[i].radians), r * sin(spot[i].radians), z}};
        memcpy(xyz + 3 * i, grain.at, sizeof grain.at);
    }
    return count;
}
