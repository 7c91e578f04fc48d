#include "base/random.h"
#include "geometry/solution.h"
#include "geometry/symmetric.h"

#include <criterion/criterion.h>
#include <stdlib.h>

Test(solve, a_full_matrix_is_diagonalised)
{
    enum { SIZE = 23 };
    double matrix[SIZE * SIZE], spoilt[SIZE * SIZE], vector[SIZE * SIZE], value[SIZE];
    st_random random = {1};
    st_task task = {0};
    for (int i = 0; i < SIZE; i++)
        for (int j = 0; j <= i; j++)
            matrix[i * SIZE + j] = matrix[j * SIZE + i] =
                j < 3 ? i == j : st_random_gaussian(&random);
    memcpy(spoilt, matrix, sizeof matrix);
    cr_assert(st_diagonalise(&task, SIZE, spoilt, value, vector));
    for (int i = 0; i < SIZE * SIZE; i++) {
        double sum = 0;
        for (int k = 0; k < SIZE; k++)
            sum += value[k] * vector[k * SIZE + i / SIZE] * vector[k * SIZE + i % SIZE];
        cr_assert_float_eq(sum, matrix[i], 1e-12);
    }
    for (int k = 1; k < SIZE; k++)
        cr_expect_geq(value[k - 1], value[k]);
    st_task_release(&task);
}

/* Three equal chains of springs and masses, so that every value comes three times. */
Test(solve, lanczos_finds_every_copy_of_a_value)
{
    enum { NODES = 101, FIELDS = 3, WANTED = 30 };
    st_task task = {0};
    st_pencil pencil = {NODES, FIELDS};
    int lowest[NODES];
    for (int i = 0; i < NODES; i++)
        lowest[i] = st_max_int(0, i - 1);
    cr_assert(st_skyline_init(&task, &pencil.factor, lowest, NODES, FIELDS));
    cr_assert(st_skyline_init(&task, &pencil.mass[0], lowest, NODES, 1));
    pencil.mass[1] = pencil.mass[2] = pencil.mass[0];
    for (int i = 0; i < pencil.factor.size; i++)
        *st_skyline_at(&pencil.factor, i, i) = 2;
    for (int i = FIELDS; i < NODES * FIELDS; i++)
        *st_skyline_at(&pencil.factor, i, i - FIELDS) = -1;
    for (int i = 0; i < NODES; i++)
        *st_skyline_at(&pencil.mass[0], i, i) = 1;
    st_eigenpairs pairs;
    cr_assert(st_skyline_factor(&task, &pencil.factor));
    cr_assert(st_lanczos(&task, &pencil, WANTED, INFINITY, &pairs));
    for (int k = 0; k < WANTED; k++) {
        const int waves = k / FIELDS + 1;
        cr_expect_float_eq(pairs.value[k] / (2 - 2 * cos(ST_PI * waves / (NODES + 1))), 1, 1e-6);
    }
    st_task_release(&task);
}

static st_solution *solve_polygon(st_form_kind kind, const double *mm, int count)
{
    st_problem *problem = calloc(1, sizeof *problem);
    st_task task = {0};
    cr_assert(problem);
    *problem = (st_problem){{kind, count}, 0.3, 6};
    memcpy(problem->form.mm, mm, (size_t)count * sizeof *mm);
    st_solution *solution = st_solve(&task, problem);
    st_task_release(&task);
    free(problem);
    cr_assert(solution, "%s", task.failure);
    return solution;
}

/* A mirror image with its corners in the other order lies otherwise on the grid. */
Test(solve, any_polygon_has_its_volume_and_sounds_like_its_mirror_image)
{
    st_random random = {7};
    for (int round = 0; round < 8; round++) {
        enum { CORNERS = 7 };
        const st_form_kind kind = round % 2 ? ST_PROFILE : ST_OUTLINE;
        double mm[2][2 * CORNERS], volume = 0;
        for (int i = 0; i < CORNERS; i++) {
            const double angle = ST_TWO_PI * (i + st_random_between(&random, 0, 0.5)) / CORNERS;
            const double radius = st_random_between(&random, 60, 100);
            const int other = 2 * (CORNERS - 1 - i);
            mm[1][other] = mm[0][2 * i] = 110 + radius * cos(angle);
            mm[1][other + 1] = -(mm[0][2 * i + 1] = radius * sin(angle));
        }
        for (int i = 0; i < CORNERS; i++) {
            const double *a = mm[0] + 2 * i, *b = mm[0] + 2 * ((i + 1) % CORNERS);
            volume += (a[0] * b[1] - a[1] * b[0]) *
                      (kind == ST_PROFILE ? ST_PI * (a[0] + b[0]) / 3 : 0.5);
        }
        st_solution *one = solve_polygon(kind, mm[0], 2 * CORNERS);
        st_solution *other = solve_polygon(kind, mm[1], 2 * CORNERS);
        cr_expect_float_eq(one->basis.volume * pow(one->body.frame.size, 2 + round % 2) / volume, 1,
                           1e-9);
        for (int k = 0; k < 6; k++)
            cr_expect_float_eq(one->modes.mode[k].value / other->modes.mode[k].value, 1, 0.01);
        st_solution_free(one);
        st_solution_free(other);
    }
}
