/* A surface of triangles, from the bytes of an OBJ or STL file. */
#ifndef STRUCK_GEOMETRY_MESH_H
#define STRUCK_GEOMETRY_MESH_H

#include "base/task.h"
#include "geometry/space.h"

#define ST_MAX_MESH_MB 64
#define ST_MAX_TRIANGLES 500000

typedef struct {
    int vertex[3];
} st_triangle;

typedef struct {
    st_vector *vertex;
    int vertices;
    st_triangle *triangle;
    int triangles;
    /* Once it is closed: */
    int *shell; /* for each triangle, the connected surface that it belongs to */
    int shells;
    int holes;          /* that were closed */
    double widest_hole; /* as the diameter of a circle of its area */
} st_mesh;

/* The contents tell the format. A zero must follow the last byte. On true, there is a triangle,
 * every index is good and every coordinate finite. */
bool st_mesh_read(st_task *task, const char *bytes, size_t size, st_mesh *mesh);

/* In mesh_close.c. Merges vertices that coincide and closes small holes, so that any line crosses
 * each shell an even number of times. Which way a triangle faces does not matter. */
bool st_mesh_close(st_task *task, st_mesh *mesh);

/* Along its normal, and as long as its area. */
static inline st_vector st_triangle_area(const st_mesh *mesh, int index)
{
    const int *corner = mesh->triangle[index].vertex;
    const st_vector first = mesh->vertex[corner[0]];
    return st_times(0.5, st_cross(st_minus(mesh->vertex[corner[1]], first),
                                  st_minus(mesh->vertex[corner[2]], first)));
}

/* For readers and repairs */
bool st_mesh_add_vertex(st_task *task, st_mesh *mesh, st_vector vertex);
bool st_mesh_add_triangle(st_task *task, st_mesh *mesh, int a, int b, int c);

#endif
