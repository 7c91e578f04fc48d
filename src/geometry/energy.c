#include "geometry/energy.h"

#include <string.h>

/* A node that hardly touches the body has a stiffness that is lost in rounding. So every node gets
 * this share of the mean stiffness. */
#define REGULARISATION 1e-14
/* That lifts the rigid motions. They must stay under this share of the lowest ω². */
#define MAX_RIGID_SHARE 0.01
#define TYPICAL_VECTORS 250

#define PAIRS (ST_SPLINES * ST_SPLINES)
#define MAX_ENTRIES (PAIRS * PAIRS * PAIRS)
#define MAX_INTEGRALS 32

/* Of a derivative of one spline times a derivative of another, for each pair in a piece. */
typedef struct {
    int derivative[2][3];
    int measure;
    double table[3][ST_STATIONS][PAIRS];            /* the product along each axis */
    double stiffness[ST_MAX_FIELDS][ST_MAX_FIELDS]; /* how much of it joins two fields */
    const st_skyline *mass;                         /* the matrix that is made of it, if any */
} integral;

typedef struct {
    const st_basis *basis;
    st_pencil pencil;
    integral integral[MAX_INTEGRALS];
    int integrals;
    int nodes, entries;       /* of a piece */
    int pair[MAX_ENTRIES][2]; /* the two splines of each entry */
    double work[2][MAX_ENTRIES];
    double stiffness[ST_MAX_FIELDS][ST_MAX_FIELDS][MAX_ENTRIES];
} assembly;

static int *find_lowest_neighbours(st_task *task, const st_basis *basis)
{
    const int each = st_grid_power(&basis->grid, ST_SPLINES);
    int *lowest = st_task_alloc(task, (size_t)basis->nodes, sizeof *lowest);
    for (int i = 0; lowest && i < basis->nodes; i++)
        lowest[i] = i;
    for (int piece = 0; lowest && piece < basis->pieces; piece++) {
        const int *node = st_piece_nodes(basis, piece);
        int least = node[0];
        for (int i = 0; i < each; i++)
            least = st_min_int(least, node[i]);
        for (int i = 0; i < each; i++)
            lowest[node[i]] = st_min_int(lowest[node[i]], least);
    }
    return lowest;
}

st_cost st_energy_cost(st_task *task, const st_basis *basis, int fields)
{
    const int *lowest = find_lowest_neighbours(task, basis);
    st_cost cost = {0, 0};
    for (int i = 0; lowest && i < basis->nodes; i++) {
        const double width = fields * (i - lowest[i]) + ST_TILE_LANES;
        cost.entries += fields * width;
        cost.products +=
            fields * (width * width / 2 + TYPICAL_VECTORS * (3 * width + 2 * TYPICAL_VECTORS));
    }
    return cost;
}

static integral *integral_of(assembly *a, const int first[3], const int second[3], int measure)
{
    integral *found = a->integral;
    for (; found < a->integral + a->integrals; found++)
        if (found->measure == measure && memcmp(found->derivative[0], first, sizeof(int[3])) == 0 &&
            memcmp(found->derivative[1], second, sizeof(int[3])) == 0)
            return found;
    a->integrals++;
    found->measure = measure;
    memcpy(found->derivative[0], first, sizeof(int[3]));
    memcpy(found->derivative[1], second, sizeof(int[3]));
    for (int d = 0; d < 3; d++) {
        const double scale = pow(a->basis->grid.step.at[d], -first[d] - second[d]);
        for (int i = 0; i < ST_STATIONS; i++) {
            double one[ST_SPLINES], other[ST_SPLINES];
            st_splines_at(st_station(i), first[d], one);
            st_splines_at(st_station(i), second[d], other);
            for (int j = 0; j < PAIRS; j++)
                found->table[d][i][j] = scale * one[j / ST_SPLINES] * other[j % ST_SPLINES];
        }
    }
    return found;
}

static bool plan(st_task *task, assembly *a, const st_energy *energy)
{
    const int *lowest = find_lowest_neighbours(task, a->basis), plain[3] = {0};
    st_pencil *pencil = &a->pencil;
    *pencil = (st_pencil){a->basis->nodes, energy->fields, .shift = energy->typical_value};
    if (!lowest || !st_skyline_init(task, &pencil->factor, lowest, pencil->nodes, pencil->fields))
        return false;
    for (const st_strain *s = energy->strain; s < energy->strain + ST_MAX_STRAINS; s++)
        for (const st_term *p = s->term; p < s->term + ST_MAX_TERMS; p++)
            for (const st_term *q = s->term; q < s->term + ST_MAX_TERMS; q++)
                if (p->factor * q->factor != 0)
                    integral_of(a, p->derivative, q->derivative,
                                s->measure + p->measure + q->measure)
                        ->stiffness[p->field][q->field] += s->modulus * p->factor * q->factor;
    for (int f = 0; f < energy->fields; f++) {
        integral *mass = integral_of(a, plain, plain, energy->mass_measure[f]);
        mass->stiffness[f][f] += pencil->shift;
        if (mass->mass)
            pencil->mass[f] = *mass->mass;
        else if (!st_skyline_init(task, &pencil->mass[f], lowest, pencil->nodes, 1))
            return false;
        mass->mass = &pencil->mass[f];
    }
    a->nodes = st_grid_power(&a->basis->grid, ST_SPLINES);
    a->entries = a->nodes * a->nodes;
    for (int i = 0; i < a->entries; i++)
        for (int rest = i, stride = 1; rest > 0; rest /= PAIRS, stride *= ST_SPLINES) {
            a->pair[i][0] += rest % PAIRS / ST_SPLINES * stride;
            a->pair[i][1] += rest % ST_SPLINES * stride;
        }
    return true;
}

/* Sums over the stations of one axis after another, each of which becomes a pair of splines. */
static const double *integrate(assembly *a, const integral *what, int piece)
{
    const st_basis *basis = a->basis;
    int count = st_grid_power(&basis->grid, ST_STATIONS);
    const double *in = basis->weight + ((size_t)piece * basis->measures + what->measure) * count;
    for (int d = 0; d < basis->grid.dimensions; d++) {
        const int rest = count / ST_STATIONS;
        for (int r = 0; r < rest; r++) {
            double sum[PAIRS] = {0};
            for (int i = 0; i < ST_STATIONS; i++)
                for (int j = 0; j < PAIRS; j++)
                    sum[j] += in[i * rest + r] * what->table[d][i][j];
            memcpy(a->work[d % 2] + r * PAIRS, sum, sizeof sum);
        }
        in = a->work[d % 2];
        count = rest * PAIRS;
    }
    return in;
}

static void add_piece(assembly *a, int piece)
{
    const int *node = st_piece_nodes(a->basis, piece), fields = a->pencil.fields;
    for (int f = 0; f < fields * fields; f++)
        memset(a->stiffness[f / fields][f % fields], 0, (size_t)a->entries * sizeof(double));
    for (const integral *what = a->integral; what < a->integral + a->integrals; what++) {
        const double *entry = integrate(a, what, piece);
        for (int f = 0; f < fields; f++)
            for (int g = 0; g < fields; g++)
                if (what->stiffness[f][g] != 0)
                    st_add_times(a->stiffness[f][g], what->stiffness[f][g], entry, a->entries);
        for (int i = 0; what->mass && i < a->entries; i++)
            if (node[a->pair[i][0]] >= node[a->pair[i][1]])
                *st_skyline_at(what->mass, node[a->pair[i][0]], node[a->pair[i][1]]) += entry[i];
    }
    for (int i = 0; i < a->entries; i++) {
        const int row = node[a->pair[i][0]] * fields, column = node[a->pair[i][1]] * fields;
        for (int f = 0; row >= column && f < fields; f++)
            for (int g = 0; g < (row > column ? fields : f + 1); g++)
                *st_skyline_at(&a->pencil.factor, row + f, column + g) += a->stiffness[f][g][i];
    }
}

static void regularise(const st_pencil *pencil)
{
    const int unknowns = pencil->nodes * pencil->fields;
    for (int f = 0; f < pencil->fields; f++) {
        double mean = 0;
        for (int i = f; i < unknowns; i += pencil->fields)
            mean += *st_skyline_at(&pencil->factor, i, i) / pencil->nodes;
        for (int i = f; i < unknowns; i += pencil->fields)
            *st_skyline_at(&pencil->factor, i, i) += REGULARISATION * mean;
    }
    for (int i = unknowns; i < pencil->factor.size; i++)
        *st_skyline_at(&pencil->factor, i, i) = 1;
}

static bool fail_as_too_thin(st_task *task)
{
    return st_task_fail(task, "it is too thin to solve, or hangs together by too thin a neck");
}

static bool find_modes(st_task *task, const st_basis *basis, const st_energy *energy, int wanted,
                       double ceiling, st_eigenpairs *pairs)
{
    assembly *a = st_task_alloc(task, 1, sizeof *a);
    if (!a)
        return false;
    a->basis = basis;
    if (!plan(task, a, energy))
        return false;
    for (int piece = 0; piece < basis->pieces && st_task_goes_on(task); piece++)
        add_piece(a, piece);
    regularise(&a->pencil);
    const int rigid = energy->rigid_motions;
    if (!st_skyline_factor(task, &a->pencil.factor))
        return fail_as_too_thin(task);
    if (!st_lanczos(task, &a->pencil, wanted + rigid, ceiling, pairs))
        return false;
    for (int i = 0; i < rigid; i++)
        if (pairs->count <= rigid ||
            !(fabs(pairs->value[i]) < MAX_RIGID_SHARE * pairs->value[rigid]))
            return fail_as_too_thin(task);
    return pairs->value[rigid] > 0 || fail_as_too_thin(task);
}

bool st_energy_modes(st_task *task, const st_basis *basis, const st_energy *energy, int wanted,
                     double ceiling, st_eigenpairs *pairs)
{
    st_task part = {.whole = task, .to_percent = 100};
    st_eigenpairs all = {0};
    if (find_modes(&part, basis, energy, wanted, ceiling, &all)) {
        const size_t length = (size_t)basis->nodes * energy->fields, rigid = energy->rigid_motions;
        pairs->count = all.count - energy->rigid_motions;
        pairs->value = st_task_copy(task, all.value + rigid, pairs->count, sizeof *all.value);
        pairs->vector = st_task_copy(task, all.vector + rigid * length, pairs->count * length,
                                     sizeof *all.vector);
    }
    return st_task_end_part(&part);
}
