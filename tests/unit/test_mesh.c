#include "base/random.h"
#include "geometry/survey.h"

#include <criterion/criterion.h>
#include <stdio.h>

#define CUBE_VERTICES "v 0 0 0\nv 2 0 0\nv 2 2 0\nv 0 2 0\nv 0 0 2\nv 2 0 2\nv 2 2 2\nv 0 2 2\n"
/* By the last eight vertices */
#define CUBE_FACES                                                                                 \
    "f -8 -7 -6 -5\nf -4 -3 -2 -1\nf -8 -7 -3 -4\nf -7 -6 -2 -3\nf -6 -5 -1 -2\nf -5 -8 -4 -1\n"

typedef struct {
    double volume;
    int holes;
    char failure[256];
} outcome;

static outcome measure(const char *text)
{
    st_task task = {0};
    st_mesh mesh;
    st_specimen body = {0};
    outcome found = {0};
    if (st_mesh_read(&task, text, strlen(text), &mesh) && st_mesh_close(&task, &mesh) &&
        st_survey(&task, &task, &mesh, 1, &body))
        found = (outcome){body.bulk * pow(body.frame.size, 3), mesh.holes};
    memcpy(found.failure, task.failure, sizeof found.failure);
    st_task_release(&task);
    return found;
}

static void expect_volume(const char *text, double volume)
{
    const outcome found = measure(text);
    cr_expect_float_eq(found.volume, volume, 0.003 * volume, "%g for %s %s", found.volume, text,
                       found.failure);
}

Test(mesh, every_way_to_write_a_tetrahedron)
{
    static const char *const texts[] = {
        "v 0 0 0\nv 6 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\nf 1 2 4\nf 1 3 4\nf 2 3 4",
        "\xEF\xBB\xBF# faces first\rf 1 2 3\rf 1 2 4\rf 1 3 4\rf 2 3 4\rv 0 0 0\rv 6 0 0\rv 0 1 "
        "0\rv 0 0 1",
        "mtllib a.mtl\r\no thing\r\nv 0 0 0 1\r\nv +6. 0 0 0.5 0.5 0.5\r\n\tv .0 1e0 -0\r\nv 0 0 "
        "1E+00 # top\r\n"
        "v 99 99 99\r\nvt 0 0\r\nvn 0 0 1\r\nusemtl f\r\ns off\r\nl 1 5\r\nf 1/1 2/1 3/1\r\nf 1//1 "
        "2//1 4//1\r\ng v\r\n"
        "f 1/1/1 \\\r\n 3/1/1 4/1/1\r\nf 2 3 3 4\r\n",
        "SOLID\nFACET NORMAL nan 0 0 OUTER LOOP VERTEX 0 0 0 VERTEX 6 0 0 VERTEX 0 1 0 ENDLOOP\n"
        "vertex 0 0 0 vertex 6 0 0 vertex 0 0 1 endloop endfacet\nendsolid\nsolid vertex\n"
        "vertex 0 0 0 vertex 0 1 0 vertex 0 0 1 endloop\n"
        "vertex 6 0 0 vertex 0 1 0 vertex 0 0 1.0000001 endloop\n"};
    for (int i = 0; i < ST_COUNT_OF(texts); i++)
        expect_volume(texts[i], 1);
}

static void expect_with_box(double x, double y, double z, double size, double volume)
{
    char text[ST_MAX_TEXT] = CUBE_VERTICES CUBE_FACES;
    for (int i = 0; i < 8; i++)
        st_append(text, "v %g %g %g\n", x + size * ((i + 1) / 2 % 2), y + size * (i / 2 % 2),
                  z + size * (i >= 4));
    st_append(text, CUBE_FACES);
    expect_volume(text, volume);
}

Test(mesh, shells_overlap_touch_or_make_a_cavity)
{
    expect_with_box(1, 1, 1, 2, 15);
    expect_with_box(2, 0, 0, 2, 16);
    expect_with_box(0.5, 0.5, 2, 1, 9);
    expect_with_box(0.5, 0.5, 0.5, 1, 7);
}

Test(mesh, a_crack_at_a_t_junction_is_no_hole)
{
    const outcome found = measure(CUBE_VERTICES "v 1 0 0\nf 1 4 3 2 9\nf 5 6 7 8\nf 1 2 6 5\n"
                                                "f 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n");
    cr_expect_float_eq(found.volume, 8, 1e-6);
    cr_expect_eq(found.holes, 0);
}

Test(mesh, each_fault_is_named)
{
    static const char *const cases[][2] = {
        {"", "no faces"},
        {"v 0 0 0\nv 1 2\n", "line 2: a vertex"},
        {"v 1,5 0 0\n", "line 1: a vertex"},
        {"v 1e999 0 0\n", "not finite"},
        {CUBE_VERTICES "f 1 2 0\n", "line 9: a face names"},
        {CUBE_VERTICES "f 1 2 -9\n", "line 9: a face names"},
        {CUBE_VERTICES "f 1 2 9\n", "vertex 9, and there are only 8"},
        {CUBE_VERTICES "f 1 2\n", "three corners"},
        {CUBE_VERTICES "f 1 1 1\n", "any area"},
        {CUBE_VERTICES "f 1 2 3 4\n", "open sheet"},
        {CUBE_VERTICES "f 1 2 3 4\nf 1 2 6 5\nf 2 3 7 6\nf 7 8 4 3\nf 4 1 5 8\n", "open sheet"},
        {CUBE_VERTICES CUBE_FACES CUBE_FACES, "no thickness"},
        {"solid\nvertex 0 0 0\nvertex 1 0 0\n", "cut short"}};
    for (int i = 0; i < ST_COUNT_OF(cases); i++) {
        const outcome found = measure(cases[i][0]);
        cr_expect(strstr(found.failure, cases[i][1]), "%s: %s", cases[i][1], found.failure);
    }
}

Test(mesh, a_damaged_file_has_a_volume_or_a_cause)
{
    st_random random = {1};
    for (int round = 0; round < 60; round++) {
        char text[] = CUBE_VERTICES CUBE_FACES;
        for (int i = 0; i <= round % 3; i++)
            text[st_random_bits(&random) % strlen(text)] =
                "0129- \n/e."[st_random_bits(&random) % 10];
        const outcome found = measure(text);
        cr_expect((found.volume > 0 && isfinite(found.volume)) != (found.failure[0] != 0), "%s",
                  text);
    }
}
