#include "base/random.h"
#include "geometry/disjoint.h"
#include "geometry/mesh.h"

#include <stdint.h>

#define SAME_VERTEX 1e-6 /* of the mesh's size */
/* In shares of the surface. One missing face is a small hole on a mesh of any coarseness. */
#define LARGEST_HOLE 0.02
#define ALL_HOLES 0.1
#define CRACK 1e-6
#define EDGES_OF_A_FACE 4

/* Numbers each new key from 0, by open addressing. */
typedef struct {
    struct {
        uint64_t key;
        int number; /* plus 1, or 0 for an empty slot */
    } * slot;
    size_t mask;
    int count;
} numbering;

static bool numbering_init(st_task *task, numbering *n, int most)
{
    size_t slots = 1;
    while (slots < (size_t)most + (size_t)most / 4 + 1)
        slots *= 2;
    *n = (numbering){st_task_alloc(task, slots, sizeof *n->slot), slots - 1, 0};
    return n->slot != NULL;
}

static int number_of(numbering *n, uint64_t key)
{
    size_t i = (size_t)st_random_bits(&(st_random){key}) & n->mask;
    while (n->slot[i].number && n->slot[i].key != key)
        i = (i + 1) & n->mask;
    if (!n->slot[i].number) {
        n->slot[i].key = key;
        n->slot[i].number = ++n->count;
    }
    return n->slot[i].number - 1;
}

/* Also leaves out unused vertices, and triangles that have lost a corner. */
static bool weld(st_task *task, st_task *scratch, st_mesh *mesh)
{
    st_box box = ST_EMPTY_BOX;
    for (int i = 0; i < 3 * mesh->triangles; i++)
        st_box_include(&box, mesh->vertex[mesh->triangle[i / 3].vertex[i % 3]]);
    const double grain = SAME_VERTEX * st_box_size(&box);
    st_mesh welded = {0};
    numbering places;
    if (!numbering_init(scratch, &places, st_min_int(mesh->vertices, 3 * mesh->triangles)))
        return false;
    for (int t = 0; grain > 1e-30 && t < mesh->triangles && st_task_goes_on(task); t++) {
        int corner[3];
        for (int i = 0; i < 3; i++) {
            const st_vector vertex = mesh->vertex[mesh->triangle[t].vertex[i]];
            uint64_t key = 0;
            for (int d = 0; d < 3; d++)
                key = key << 21 | (uint64_t)round((vertex.at[d] - box.low.at[d]) / grain);
            corner[i] = number_of(&places, key);
            if (corner[i] == welded.vertices && !st_mesh_add_vertex(task, &welded, vertex))
                return false;
        }
        if (corner[0] != corner[1] && corner[1] != corner[2] && corner[2] != corner[0])
            st_mesh_add_triangle(task, &welded, corner[0], corner[1], corner[2]);
    }
    *mesh = welded;
    return st_task_goes_on(task) &&
           (mesh->triangles > 0 || st_task_fail(task, "none of its faces has any area"));
}

typedef struct {
    int from, to, triangle; /* as its first triangle has it */
    int uses;
} edge;

typedef struct {
    edge *edge;
    int count;
} edges;

/* An edge that an odd number of triangles share is on the rim of a hole. Only those are kept, each
 * in the direction that it would have if all triangles faced the same way. */
static bool find_rims(st_task *task, const st_mesh *mesh, edges *rim)
{
    numbering ends;
    /* The two sides of each triangle, joined to the sides of its neighbours that continue them */
    int *sides = st_disjoint_new(task, 2 * mesh->triangles);
    edge *all = st_task_alloc(task, 3 * (size_t)mesh->triangles, sizeof *all);
    if (!sides || !all || !numbering_init(task, &ends, 3 * mesh->triangles))
        return false;
    for (int i = 0; i < 3 * mesh->triangles && st_task_goes_on(task); i++) {
        const int t = i / 3, from = mesh->triangle[t].vertex[i % 3];
        const int to = mesh->triangle[t].vertex[(i + 1) % 3];
        edge *e = &all[number_of(&ends, (uint64_t)st_min_int(from, to) << 32 |
                                            (uint64_t)st_max_int(from, to))];
        if (e->uses++ == 0)
            *e = (edge){from, to, t, 1};
        for (int side = 0; e->uses == 2 && side < 2; side++)
            st_disjoint_join(sides, 2 * e->triangle + side, 2 * t + (side ^ (e->from == from)));
    }
    *rim = (edges){all, 0};
    for (int i = 0; i < ends.count; i++) {
        const edge e = all[i];
        const bool inverted =
            st_disjoint_find(sides, 2 * e.triangle) > st_disjoint_find(sides, 2 * e.triangle + 1);
        if (e.uses % 2)
            all[rim->count++] = inverted ? (edge){e.to, e.from} : e;
    }
    return st_task_goes_on(task);
}

typedef struct {
    int edges;
    st_vector middle, area;
    int vertex; /* in its middle, or 0 until that is made */
} hole;

static bool judge_holes(st_task *task, st_mesh *mesh, const hole *holes, int count)
{
    double surface = 0, open = 0;
    bool large = false;
    for (int t = 0; t < mesh->triangles; t++)
        surface += st_length(st_triangle_area(mesh, t));
    const hole *widest = holes;
    for (const hole *h = holes; h < holes + count; h++) {
        const double area = st_length(h->area);
        open += area;
        large |= area > LARGEST_HOLE * surface && h->edges > EDGES_OF_A_FACE;
        mesh->holes += area > CRACK * surface;
        widest = area > st_length(widest->area) ? h : widest;
    }
    mesh->widest_hole = 2 * sqrt(st_length(widest->area) / ST_PI);
    if (!large && open <= ALL_HOLES * surface)
        return true;
    return st_task_fail(task,
                        "it is an open sheet, not a closed solid: it has an opening round %.4g "
                        "%.4g %.4g. Give it a thickness, or close it",
                        widest->middle.at[0], widest->middle.at[1], widest->middle.at[2]);
}

/* Each edge of a rim gets a triangle to the middle of its hole. */
static bool close_holes(st_task *task, st_task *scratch, st_mesh *mesh, edges rim)
{
    int *hole_at = st_disjoint_new(scratch, mesh->vertices);
    if (!hole_at)
        return false;
    for (const edge *e = rim.edge; e < rim.edge + rim.count; e++)
        st_disjoint_join(hole_at, e->from, e->to);
    const int count = st_disjoint_number(hole_at, mesh->vertices);
    hole *holes = st_task_alloc(scratch, (size_t)count, sizeof *holes);
    if (!holes)
        return false;
    for (const edge *e = rim.edge; e < rim.edge + rim.count; e++) {
        hole *h = &holes[hole_at[e->from]];
        h->middle =
            st_plus(h->middle, 1.0 / ++h->edges, st_minus(mesh->vertex[e->from], h->middle));
    }
    for (const edge *e = rim.edge; e < rim.edge + rim.count; e++) {
        hole *h = &holes[hole_at[e->from]];
        h->area = st_plus(h->area, 0.5,
                          st_cross(st_minus(mesh->vertex[e->from], h->middle),
                                   st_minus(mesh->vertex[e->to], h->middle)));
    }
    if (!judge_holes(task, mesh, holes, count))
        return false;
    for (const edge *e = rim.edge; e < rim.edge + rim.count; e++) {
        hole *h = &holes[hole_at[e->from]];
        if (h->vertex == 0 && st_mesh_add_vertex(task, mesh, h->middle))
            h->vertex = mesh->vertices - 1;
        if (h->vertex == 0 || !st_mesh_add_triangle(task, mesh, e->to, e->from, h->vertex))
            return false;
    }
    return true;
}

static bool find_shells(st_task *task, st_task *scratch, st_mesh *mesh)
{
    int *shell_at = st_disjoint_new(scratch, mesh->vertices);
    mesh->shell = st_task_alloc(task, (size_t)mesh->triangles, sizeof *mesh->shell);
    if (!shell_at || !mesh->shell)
        return false;
    for (int t = 0; t < mesh->triangles; t++)
        for (int i = 1; i < 3; i++)
            st_disjoint_join(shell_at, mesh->triangle[t].vertex[0], mesh->triangle[t].vertex[i]);
    mesh->shells = st_disjoint_number(shell_at, mesh->vertices);
    for (int t = 0; t < mesh->triangles; t++)
        mesh->shell[t] = shell_at[mesh->triangle[t].vertex[0]];
    return true;
}

bool st_mesh_close(st_task *task, st_mesh *mesh)
{
    st_task scratch = {.whole = task};
    edges rim;
    const bool closed = weld(task, &scratch, mesh) && find_rims(&scratch, mesh, &rim) &&
                        close_holes(task, &scratch, mesh, rim) && find_shells(task, &scratch, mesh);
    return st_task_end_part(&scratch) && closed;
}
