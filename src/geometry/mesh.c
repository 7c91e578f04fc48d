#include "geometry/mesh.h"

#include "base/number_text.h"

#include <stdint.h>
#include <string.h>

#define MAX_COORDINATE 1e12
#define MAX_VERTICES (4 * ST_MAX_TRIANGLES)
#define STL_HEADER 84 /* bytes, of which the last four count the triangles */
#define STL_RECORD 50

bool st_mesh_add_vertex(st_task *task, st_mesh *mesh, st_vector vertex)
{
    for (int d = 0; d < 3; d++)
        if (!(fabs(vertex.at[d]) <= MAX_COORDINATE))
            return st_task_fail(task, "vertex %d is not finite, or lies beyond %g",
                                mesh->vertices + 1, MAX_COORDINATE);
    if (mesh->vertices == MAX_VERTICES)
        return st_task_fail(task, "it has more than %d vertices", MAX_VERTICES);
    mesh->vertex = st_task_grow(task, mesh->vertex, mesh->vertices, sizeof vertex);
    if (mesh->vertex)
        mesh->vertex[mesh->vertices++] = vertex;
    return mesh->vertex != NULL;
}

bool st_mesh_add_triangle(st_task *task, st_mesh *mesh, int a, int b, int c)
{
    if (mesh->triangles == ST_MAX_TRIANGLES)
        return st_task_fail(task, "it has more than %d triangles", ST_MAX_TRIANGLES);
    mesh->triangle = st_task_grow(task, mesh->triangle, mesh->triangles, sizeof *mesh->triangle);
    if (mesh->triangle)
        mesh->triangle[mesh->triangles++] = (st_triangle){{a, b, c}};
    return mesh->triangle != NULL;
}

/* A face of any size becomes a fan. Where it is not convex, triangles overlap in pairs, which no
 * count of crossings notices. */
typedef struct {
    int corners, first, last;
} fan;

static bool add_corner(st_task *task, st_mesh *mesh, fan *face, int vertex)
{
    const fan before = *face;
    *face = (fan){before.corners + 1, before.corners > 0 ? before.first : vertex, vertex};
    return before.corners < 2 ||
           st_mesh_add_triangle(task, mesh, before.first, before.last, vertex);
}

/* Binary STL */

static uint32_t little_endian(const char *bytes)
{
    uint32_t word = 0;
    for (int i = 3; i >= 0; i--)
        word = word << 8 | (unsigned char)bytes[i];
    return word;
}

static bool read_binary(st_task *task, const char *bytes, size_t size, st_mesh *mesh)
{
    if (size < STL_HEADER)
        return st_task_fail(task, "it is not an OBJ or STL file");
    const unsigned long promised = little_endian(bytes + STL_HEADER - 4);
    const unsigned long held = (unsigned long)((size - STL_HEADER) / STL_RECORD);
    if (promised > held)
        return st_task_fail(task,
                            "it is not an OBJ or STL file, or is cut short: as a binary STL it "
                            "promises %lu triangles and holds %lu",
                            promised, held);
    for (unsigned long i = 0; i < promised && st_task_goes_on(task); i++) {
        const char *number = bytes + STL_HEADER + i * STL_RECORD + 3 * sizeof(float);
        fan face = {0};
        while (face.corners < 3) {
            st_vector vertex;
            for (int d = 0; d < 3; d++, number += sizeof(float)) {
                float single;
                memcpy(&single, &(uint32_t){little_endian(number)}, sizeof single);
                vertex.at[d] = single;
            }
            if (!st_mesh_add_vertex(task, mesh, vertex) ||
                !add_corner(task, mesh, &face, mesh->vertices - 1))
                return false;
        }
    }
    return st_task_goes_on(task);
}

/* Text */

typedef struct {
    st_task *task;
    st_mesh *mesh;
    const char *at;
    int line;
} reader;

static bool ends_line(char c)
{
    return c == '\n' || c == '\r' || c == '\0';
}

static bool ends_word(char c)
{
    return c == ' ' || c == '\t' || c == '#' || c == '\\' || ends_line(c);
}

static void next_line(reader *r)
{
    while (!ends_line(*r->at))
        r->at++;
    r->at += r->at[0] == '\r' && r->at[1] == '\n';
    r->at += *r->at != '\0';
    r->line++;
}

/* Whether the line has another word. A backslash at its end joins the next line to it. */
static bool find_word(reader *r)
{
    for (r->at += strspn(r->at, " \t"); r->at[0] == '\\' && ends_line(r->at[1]);
         r->at += strspn(r->at, " \t"))
        next_line(r);
    return !ends_line(*r->at) && *r->at != '#';
}

static void skip_word(reader *r)
{
    do
        r->at++;
    while (!ends_word(*r->at));
}

/* Passes the word if it is there, in either case. */
static bool take_word(reader *r, const char *word)
{
    int length = 0;
    while (word[length] && (r->at[length] | 0x20) == word[length])
        length++;
    const bool found = !word[length] && ends_word(r->at[length]);
    r->at += found ? length : 0;
    return found;
}

static bool read_vertex(reader *r)
{
    st_vector vertex;
    for (int d = 0; d < 3; d++) {
        const char *end = find_word(r) ? st_read_number(r->at, &vertex.at[d]) : NULL;
        if (!end || !ends_word(*end))
            return st_task_fail(r->task, "line %d: a vertex needs three numbers", r->line);
        r->at = end;
    }
    return st_mesh_add_vertex(r->task, r->mesh, vertex);
}

/* Of `v/vt/vn`, only the first number counts. A negative one counts back from the last vertex. */
static bool read_face(reader *r)
{
    fan face = {0};
    for (; find_word(r); skip_word(r)) {
        double number = 0;
        const char *end = st_read_number(r->at, &number);
        const double index = number < 0 ? r->mesh->vertices + number : number - 1;
        if (!end || !(*end == '/' || ends_word(*end)) || index != floor(index) || index < 0 ||
            index >= MAX_VERTICES)
            return st_task_fail(r->task, "line %d: a face names a vertex that does not exist",
                                r->line);
        if (!add_corner(r->task, r->mesh, &face, (int)index))
            return false;
    }
    return face.corners >= 3 ||
           st_task_fail(r->task, "line %d: a face needs three corners", r->line);
}

static bool read_obj(reader *r)
{
    for (; *r->at && st_task_goes_on(r->task); next_line(r))
        if (find_word(r) &&
            (take_word(r, "v") ? !read_vertex(r) : take_word(r, "f") && !read_face(r)))
            return false;
    for (int i = 0; i < 3 * r->mesh->triangles && st_task_goes_on(r->task); i++)
        if (r->mesh->triangle[i / 3].vertex[i % 3] >= r->mesh->vertices)
            return st_task_fail(r->task, "a face names vertex %d, and there are only %d",
                                r->mesh->triangle[i / 3].vertex[i % 3] + 1, r->mesh->vertices);
    return st_task_goes_on(r->task);
}

static bool read_text_stl(reader *r)
{
    fan face = {0};
    bool ended = false;
    while (*r->at && st_task_goes_on(r->task)) {
        if (!find_word(r)) {
            next_line(r);
        } else if (take_word(r, "vertex")) {
            ended = false;
            if (!read_vertex(r) || !add_corner(r->task, r->mesh, &face, r->mesh->vertices - 1))
                return false;
        } else if (take_word(r, "endloop")) {
            if (face.corners < 3)
                return st_task_fail(r->task, "line %d: a facet needs three vertices", r->line);
            face.corners = 0;
        } else if (take_word(r, "endsolid")) {
            ended = true;
            next_line(r);
        } else if (take_word(r, "solid")) { /* its name could hold the word "vertex" */
            while (find_word(r) && !take_word(r, "facet"))
                skip_word(r);
        } else {
            skip_word(r);
        }
    }
    if (!ended && face.corners > 0)
        st_task_fail(r->task, "it is cut short, in the middle of a facet");
    return st_task_goes_on(r->task);
}

/* The header of a binary STL may start with "solid" too. But its count of triangles holds a zero
 * byte, which no text does. */
bool st_mesh_read(st_task *task, const char *bytes, size_t size, st_mesh *mesh)
{
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    reader r = {task, mesh, bytes + (strncmp(bytes, byte_order_mark, 3) == 0 ? 3 : 0), 1};
    *mesh = (st_mesh){0};
    while (*r.at && !find_word(&r))
        next_line(&r);
    reader ahead = r;
    const bool read = memchr(bytes, 0, size < STL_HEADER ? size : STL_HEADER)
                          ? read_binary(task, bytes, size, mesh)
                          : (take_word(&ahead, "solid") ? read_text_stl(&r) : read_obj(&r));
    return read && (mesh->triangles > 0 ||
                    st_task_fail(task, "it has no faces, or is not an OBJ or STL file"));
}
