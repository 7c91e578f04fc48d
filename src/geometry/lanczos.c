#include "geometry/lanczos.h"

#include "base/random.h"
#include "geometry/symmetric.h"

#include <string.h>

/* A pair has settled when its residual is this share of its value. The value's error is nearer the
 * square of that. */
#define TOLERANCE 3e-4
#define SPARE_VECTORS 48

typedef struct {
    const st_pencil *pencil;
    int rows;          /* of a block */
    int blocks, most;  /* in the basis. One more waits to join it */
    st_lanes **block;  /* orthonormal */
    st_lanes *overlap; /* the operator in that basis: tile i (i + 1) / 2 + j for blocks j ≤ i */
    st_lanes
        rest[ST_TILE_LANES]; /* what it leaves of the last block, in terms of the waiting one */
    st_lanes *field, *product;
    st_random random;
} krylov;

static void apply_mass(const krylov *k, st_lanes *x)
{
    const int nodes = k->pencil->nodes, fields = k->pencil->fields;
    for (int f = 0; f < fields; f++) {
        for (int node = 0; node < nodes; node++)
            k->field[node] = x[node * fields + f];
        st_skyline_multiply(&k->pencil->mass[f], k->field, k->product);
        for (int node = 0; node < nodes; node++)
            x[node * fields + f] = k->product[node];
    }
    memset(x + nodes * fields, 0, (size_t)(k->rows - nodes * fields) * sizeof *x);
}

static void randomise_lane(krylov *k, st_lanes *x, int lane)
{
    for (int row = 0; row < k->pencil->nodes * k->pencil->fields; row++)
        x[row].lane[lane] = st_random_between(&k->random, -1, 1);
}

/* Gram and Schmidt among the lanes. Afterwards the old x is the new one times `triangle`. */
static void normalise(krylov *k, st_lanes *x, st_lanes triangle[ST_TILE_LANES])
{
    for (int j = 0; j < ST_TILE_LANES; j++) {
        st_lanes dot = {{0}}, taken = {{0}};
        for (int row = 0; row < k->rows; row++)
            for (int i = 0; i < ST_TILE_LANES; i++)
                dot.lane[i] += x[row].lane[j] * x[row].lane[i];
        triangle[j] = taken;
        if (!(dot.lane[j] > 0)) {
            randomise_lane(k, x, j);
            continue;
        }
        const double length = sqrt(dot.lane[j]);
        for (int i = j; i < ST_TILE_LANES; i++) {
            triangle[j].lane[i] = dot.lane[i] / length;
            taken.lane[i] = dot.lane[i] / dot.lane[j];
        }
        for (int row = 0; row < k->rows; row++) {
            const double own = x[row].lane[j];
            for (int i = 0; i < ST_TILE_LANES; i++)
                x[row].lane[i] -= own * taken.lane[i];
            x[row].lane[j] = own / length;
        }
    }
}

/* Takes out of x what the basis holds of it, and notes that in `overlap`. */
static void project(const krylov *k, st_lanes *x, st_lanes *overlap)
{
    for (int j = k->blocks - 1; j >= 0; j--) {
        st_lanes tile[ST_TILE_LANES] = {{{0}}};
        st_tile_gather(tile, 1, k->block[j], x, k->rows);
        st_tile_spread(x, -1, k->block[j], tile, k->rows);
        if (overlap)
            memcpy(overlap + j * ST_TILE_LANES, tile, sizeof tile);
    }
}

static bool step(st_task *task, krylov *k)
{
    const int last = k->blocks++;
    st_lanes *x = k->block[last + 1] = st_task_alloc(task, (size_t)k->rows, sizeof *x);
    if (!x)
        return false;
    memcpy(x, k->block[last], (size_t)k->rows * sizeof *x);
    st_skyline_backward(&k->pencil->factor, x);
    if (st_task_goes_on(task))
        apply_mass(k, x);
    if (st_task_goes_on(task))
        st_skyline_forward(&k->pencil->factor, x);
    if (!st_task_goes_on(task))
        return false;
    project(k, x, k->overlap + last * (last + 1) / 2 * ST_TILE_LANES);
    normalise(k, x, k->rest);
    project(k, x, NULL);
    normalise(k, x, (st_lanes[ST_TILE_LANES]){{{0}}});
    return st_task_goes_on(task);
}

/* The eigenpairs within the basis: `size` values, and a row of so many weights for each. */
typedef struct {
    int size;
    double *value, *weight;
} estimates;

static bool estimate(st_task *task, const krylov *k, estimates *found)
{
    const int size = k->blocks * ST_TILE_LANES;
    double *matrix = st_task_alloc(task, (size_t)size * (2 * size + 1), sizeof *matrix);
    if (!matrix)
        return false;
    *found = (estimates){size, matrix + 2 * size * size, matrix + size * size};
    for (int i = 0; i < size; i++) {
        const int block = i / ST_TILE_LANES;
        const st_lanes *overlap = k->overlap + block * (block + 1) / 2 * ST_TILE_LANES;
        for (int j = 0; j <= i; j++)
            matrix[i * size + j] = matrix[j * size + i] = overlap[j].lane[i % ST_TILE_LANES];
    }
    return st_diagonalise(task, size, matrix, found->value, found->weight);
}

static bool has_settled(const krylov *k, const estimates *found, int index)
{
    const double *weight = found->weight + (index + 1) * found->size - ST_TILE_LANES;
    double square = 0;
    for (int j = 0; j < ST_TILE_LANES; j++) {
        double sum = 0;
        for (int i = j; i < ST_TILE_LANES; i++)
            sum += k->rest[j].lane[i] * weight[i];
        square += sum * sum;
    }
    return sqrt(square) < TOLERANCE * found->value[index];
}

/* How many pairs answer the question, or 0 while some of those have not settled. */
static int count_answers(const krylov *k, const estimates *found, int wanted, double ceiling)
{
    for (int i = 0; i < found->size && has_settled(k, found, i); i++)
        if (i + 1 == wanted || 1 / found->value[i] - k->pencil->shift > ceiling)
            return i + 1;
    return 0;
}

static bool expand(st_task *task, const krylov *k, const estimates *found, st_eigenpairs *pairs)
{
    const int length = k->pencil->nodes * k->pencil->fields;
    pairs->value = st_task_alloc(task, (size_t)pairs->count, sizeof *pairs->value);
    pairs->vector = st_task_alloc(task, (size_t)pairs->count * length, sizeof *pairs->vector);
    st_lanes *x = k->block[k->blocks];
    for (int first = 0; first < pairs->count && st_task_goes_on(task); first += ST_TILE_LANES) {
        memset(x, 0, (size_t)k->rows * sizeof *x);
        for (int b = 0; b < k->blocks; b++) {
            st_lanes tile[ST_TILE_LANES];
            for (int j = 0; j < ST_TILE_LANES; j++)
                for (int i = 0; i < ST_TILE_LANES; i++)
                    tile[j].lane[i] =
                        found->weight[(first + i) * found->size + b * ST_TILE_LANES + j];
            st_tile_spread(x, 1, k->block[b], tile, k->rows);
        }
        st_skyline_backward(&k->pencil->factor, x);
        for (int i = first; i < st_min_int(first + ST_TILE_LANES, pairs->count); i++) {
            const double scale = 1 / sqrt(found->value[i]);
            pairs->value[i] = 1 / found->value[i] - k->pencil->shift;
            for (int row = 0; row < length; row++)
                pairs->vector[(size_t)i * length + row] = (float)(scale * x[row].lane[i - first]);
        }
    }
    return st_task_goes_on(task);
}

static bool start(st_task *task, krylov *k, const st_pencil *pencil, int wanted)
{
    *k = (krylov){pencil, pencil->factor.size, .random = {1}};
    k->most =
        st_min_int(pencil->nodes * pencil->fields, 8 * (wanted + SPARE_VECTORS)) / ST_TILE_LANES;
    k->block = st_task_alloc(task, (size_t)k->most + 1, sizeof(st_lanes *));
    k->overlap = st_task_alloc(task, (size_t)k->most * (k->most + 1) / 2, sizeof k->rest);
    k->field = st_task_alloc(task, 3 * (size_t)k->rows, sizeof *k->field);
    if (!k->block || !k->overlap || !k->field)
        return false;
    k->product = k->field + k->rows;
    k->block[0] = k->product + k->rows;
    for (int lane = 0; lane < ST_TILE_LANES; lane++)
        randomise_lane(k, k->block[0], lane);
    normalise(k, k->block[0], k->rest);
    return true;
}

bool st_lanczos(st_task *task, const st_pencil *pencil, int wanted, double ceiling,
                st_eigenpairs *pairs)
{
    krylov k;
    estimates found;
    if (!start(task, &k, pencil, wanted))
        return false;
    /* Looking at the estimates costs as much as many steps, so it waits until they may do. */
    const int expected = (SPARE_VECTORS + (isinf(ceiling) ? 5 * wanted / 2 : 0)) / ST_TILE_LANES;
    int due = expected;
    while (k.blocks < k.most && step(task, &k)) {
        st_task_reach(task, 100 * k.blocks / (k.blocks + expected / 2));
        if (k.blocks < st_min_int(due, k.most))
            continue;
        if (!estimate(task, &k, &found))
            return false;
        if ((pairs->count = count_answers(&k, &found, wanted, ceiling)))
            return expand(task, &k, &found, pairs);
        due += st_max_int(2, due / 5);
    }
    return st_task_fail(task, "its modes did not settle");
}
