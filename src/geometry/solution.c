#include "geometry/solution.h"

#include "base/random.h"

#include <stdlib.h>

/* Of two facets that both pass through a point, the one with the nearer middle is taken. */
#define TIE_BREAK 0.01
#define GRAINS_ROUND_A_RING 96
#define MERIDIAN_STEP 0.03
/* No sand is shown where the surface hardly moves at all: under this share of the mode's usual
 * slope. */
#define STILL 0.02

void st_solution_free(st_solution *solution)
{
    if (solution)
        st_task_release(&solution->memory);
    free(solution);
}

/* The splines at one point of the surface. */
typedef struct {
    st_vector normal;
    const int *node;
    int nodes;
    st_reading spline[ST_MAX_PIECE_NODES];
} probe;

static void place_probe(const st_solution *s, int piece, st_vector at, st_vector normal, probe *p)
{
    p->normal = normal;
    p->node = st_piece_nodes(&s->basis, piece);
    p->nodes = st_grid_power(&s->basis.grid, ST_SPLINES);
    st_basis_at(&s->basis, piece, at, p->spline);
}

/* The motion along the normal, and its slope along the surface. On a profile, at a crest. */
static st_reading read_probe(const st_solution *s, const probe *p, const st_vibration *mode)
{
    const double *normal = p->normal.at;
    st_reading sum = {0, {{0}}};
    for (int i = 0; i < p->nodes; i++) {
        const float *c = mode->coefficient + p->node[i] * s->fields;
        const double outwards =
            s->fields == 3 ? normal[0] * c[0] + normal[1] * c[1] + normal[2] * c[2] : c[0];
        sum.value += outwards * p->spline[i].value;
        sum.gradient = st_plus(sum.gradient, outwards, p->spline[i].gradient);
    }
    const double scale = sqrt(s->basis.volume);
    return (st_reading){scale * sum.value, st_times(scale, st_flatten(sum.gradient, p->normal))};
}

/* False for the facets of loose parts. */
static bool lies_by_piece(const st_basis *basis, const st_facet *facet)
{
    const st_grid *grid = &basis->grid;
    for (int d = 0; d < grid->dimensions; d++)
        if (fabs((facet->at.at[d] - grid->low.at[d]) / grid->step.at[d] -
                 basis->piece[facet->piece].cell[d] - 0.5) > 0.75)
            return false;
    return true;
}

bool st_solution_measure(st_task *task, st_solution *s)
{
    st_specimen *body = &s->body;
    double area = 0, steepness[ST_MAX_SOLVED_MODES] = {0};
    int kept = 0;
    for (int i = 0; i < body->facets && st_task_goes_on(task); i++) {
        st_facet facet = body->facet[i];
        facet.piece = st_basis_piece_near(&s->basis, facet.at);
        if (!lies_by_piece(&s->basis, &facet))
            continue;
        body->facet[kept++] = facet;
        area += facet.area;
        probe p;
        place_probe(s, facet.piece, facet.at, facet.normal, &p);
        for (int k = 0; k < s->modes.count; k++) {
            st_vibration *mode = &s->modes.mode[k];
            const st_reading slope = read_probe(s, &p, mode);
            const double round = mode->order ? mode->order * slope.value / facet.at.at[1] : 0;
            mode->motion += facet.area * st_square(slope.value);
            steepness[k] += facet.area * (st_dot(slope.gradient, slope.gradient) + round * round);
        }
    }
    if ((body->facets = kept) == 0)
        return st_task_fail(task, "it is too thin for the grid");
    for (int k = 0; k < s->modes.count; k++) {
        st_vibration *mode = &s->modes.mode[k];
        mode->wavenumber = mode->motion > 0 ? sqrt(steepness[k] / mode->motion) : 0;
        mode->motion /= area;
    }
    return st_task_goes_on(task);
}

static st_vector nearest_on_facet(const st_specimen *body, const st_facet *facet, st_vector point)
{
    const st_vector aside = st_flatten(st_minus(point, facet->at), facet->normal);
    const double square = st_dot(aside, aside);
    const double share = square > st_square(facet->reach) ? facet->reach / sqrt(square) : 1;
    return st_box_nearest(&body->box, st_plus(facet->at, share, aside));
}

static void probe_surface(const st_solution *s, st_vector point, probe *p)
{
    const st_specimen *body = &s->body;
    const st_facet *nearest = body->facet;
    double least = INFINITY;
    for (const st_facet *facet = body->facet; facet < body->facet + body->facets; facet++) {
        const double to_middle = st_length(st_minus(facet->at, point));
        if (to_middle - facet->reach > least)
            continue;
        const double distance = st_length(st_minus(nearest_on_facet(body, facet, point), point)) +
                                TIE_BREAK * fmin(to_middle, facet->reach);
        if (distance < least) {
            least = distance;
            nearest = facet;
        }
    }
    point = nearest_on_facet(body, nearest, point);
    const st_facet found = {point, .piece = st_basis_piece_near(&s->basis, point)};
    const bool good = lies_by_piece(&s->basis, &found);
    place_probe(s, good ? found.piece : nearest->piece, good ? point : nearest->at, nearest->normal,
                p);
}

static double round_the_axis(const st_vibration *mode, double radians)
{
    return mode->order == 0 ? 1 : sqrt(2) * (mode->sine ? sin : cos)(mode->order * radians);
}

void st_solution_shapes(const st_solution *s, st_spot spot, double *shape)
{
    probe p;
    if (s->fields == 3) {
        probe_surface(s, spot.at, &p);
    } else {
        const st_vector point = s->problem.form.kind == ST_BEAM
                                    ? st_box_nearest(&s->body.box, spot.at)
                                    : st_polygon_nearest(&s->body.polygon, spot.at);
        place_probe(s, st_basis_piece_near(&s->basis, point), point, s->body.facet->normal, &p);
    }
    for (int k = 0; k < s->modes.count; k++)
        shape[k] = read_probe(s, &p, &s->modes.mode[k]).value *
                   round_the_axis(&s->modes.mode[k], spot.radians);
}

/* One step of Newton's method from the facet, if a nodal line passes through it. */
static bool find_node(const st_solution *s, const st_vibration *mode, const st_facet *facet,
                      st_vector *node)
{
    probe p;
    place_probe(s, facet->piece, facet->at, facet->normal, &p);
    const st_reading slope = read_probe(s, &p, mode);
    const double steepness = st_length(slope.gradient);
    const double reach = s->problem.form.kind == ST_PROFILE ? facet->reach : 0.7 * facet->reach;
    if (fabs(slope.value) > reach * steepness ||
        steepness <= STILL * mode->wavenumber * sqrt(mode->motion) + 1e-3)
        return false;
    *node = st_plus(facet->at, -slope.value / st_square(steepness), slope.gradient);
    return s->problem.form.kind != ST_OUTLINE || st_polygon_holds(&s->body.polygon, *node);
}

typedef struct {
    st_spot *grain;
    int count, most;
    int offered; /* once it is full, later grains take the places of earlier ones evenly */
    st_random random;
} sampling;

static void add_grain(sampling *sand, st_vector at, double radians)
{
    const int place = sand->count < sand->most
                          ? sand->count++
                          : (int)(st_random_unit(&sand->random) * (sand->offered + 1));
    sand->offered++;
    if (place < sand->most)
        sand->grain[place] = (st_spot){at, radians};
}

int st_solution_sand(const st_solution *s, int index, st_spot *grain, int most)
{
    const st_vibration *mode = &s->modes.mode[index];
    const int copies = s->problem.form.kind == ST_PROFILE ? GRAINS_ROUND_A_RING : 1;
    sampling sand = {grain, .most = most};
    double travelled = MERIDIAN_STEP;
    for (const st_facet *facet = s->body.facet; facet < s->body.facet + s->body.facets; facet++) {
        st_vector node;
        for (int i = find_node(s, mode, facet, &node) ? 0 : copies; i < copies; i++)
            add_grain(&sand, node, ST_TWO_PI * i / copies);
        if (mode->order == 0 || (travelled += 2 * facet->reach) < MERIDIAN_STEP)
            continue;
        travelled = fmod(travelled, MERIDIAN_STEP);
        for (int i = 0; i < 2 * mode->order; i++)
            add_grain(&sand, facet->at, ST_PI * (i + (mode->sine ? 0 : 0.5)) / mode->order);
    }
    return sand.count;
}
