#include "base/random.h"
#include "model/disk.h"

#include <criterion/criterion.h>

static st_classification verdict_at(st_layout layout, double radius, double degrees)
{
    st_disk disk = st_disk_default();
    disk.layout = layout;
    return st_classify(st_disk_at(&disk, st_place_polar(radius, degrees)).damping);
}

/* In the paper's units of G and R. */
static double distance(st_damping a, st_damping b)
{
    return hypot(a.global - b.global, 1e4 * (a.relative_per_hz - b.relative_per_hz));
}

Test(disk, the_borders_have_the_reference_values)
{
    const struct {
        st_place place;
        double border[ST_BORDERS];
        st_material material;
    } points[] = {{{1, 120}, {19.9592, -26.63, -6.6708}, ST_METAL},
                  {{1, 240}, {22.6, 19.51, 42.11}, ST_WOOD},
                  {{1, 0}, {-8.1775, 4.465, -3.7125}, ST_GLASS},
                  {{0, 0}, {-4.7803, -0.9352, -5.7155}, ST_GLASS}};
    for (int i = 0; i < ST_COUNT_OF(points); i++) {
        const st_classification classification =
            verdict_at(ST_LAYOUT_PAPER, points[i].place.radius, points[i].place.degrees);
        cr_expect_eq(classification.material, points[i].material);
        for (int n = 0; n < ST_BORDERS; n++)
            cr_expect_float_eq(classification.border[n], points[i].border[n], 1e-4);
    }
}

Test(disk, the_papers_rim_passes_through_glass_between_metal_and_wood)
{
    cr_expect_eq(verdict_at(ST_LAYOUT_PAPER, 1, 155).material, ST_METAL);
    for (int degrees = 160; degrees <= 190; degrees++)
        cr_expect_eq(verdict_at(ST_LAYOUT_PAPER, 1, degrees).material, ST_GLASS);
    cr_expect_eq(verdict_at(ST_LAYOUT_PAPER, 1, 195).material, ST_WOOD);
}

Test(disk, a_point_outside_the_box_is_classified_as_the_nearest_inside)
{
    const st_classification outside = st_classify((st_damping){-50, 3e-4});
    const st_classification edge = st_classify((st_damping){0.25, 3e-4});
    cr_expect(edge.calibrated && !outside.calibrated);
    cr_expect_eq(outside.material, ST_METAL);
    cr_expect_eq(outside.border[0], edge.border[0]);
}

Test(disk, each_arc_parts_the_two_leading_materials_inside_the_box)
{
    const st_material parted[ST_BORDERS][2] = {
        {ST_METAL, ST_GLASS}, {ST_WOOD, ST_METAL}, {ST_WOOD, ST_GLASS}};
    for (int n = 0; n < ST_BORDERS; n++) {
        for (int arc = 0; arc < st_border_arcs(n); arc++) {
            for (int i = 0; i <= 50; i++) {
                const st_classification classification =
                    st_classify(st_border_point(n, arc, i / 50.0));
                cr_expect(classification.calibrated);
                cr_expect_float_eq(classification.border[n], 0, 1e-9);
                for (int side = 0; side < 2; side++)
                    cr_expect_float_eq(classification.confidence[parted[n][side]],
                                       classification.confidence[classification.material], 1e-9);
            }
        }
    }
}

Test(disk, the_arcs_miss_no_change_of_class)
{
    enum { GRID = 60, POINTS = 200 };
    const st_damping low = ST_BOX_LOW, high = ST_BOX_HIGH;
    for (int cell = 0; cell < GRID * (GRID + 1); cell++) {
        const int row = cell % GRID, column = cell / GRID;
        const double global = st_lerp(low.global, high.global, (double)column / GRID);
        st_damping ends[2];
        for (int i = 0; i < 2; i++)
            ends[i] = (st_damping){global, st_lerp(low.relative_per_hz, high.relative_per_hz,
                                                   (double)(row + i) / GRID)};
        if (st_classify(ends[0]).material == st_classify(ends[1]).material)
            continue;
        double nearest = INFINITY;
        for (int n = 0; n < ST_BORDERS; n++)
            for (int arc = 0; arc < st_border_arcs(n); arc++)
                for (int i = 0; i <= POINTS; i++)
                    nearest = fmin(nearest,
                                   distance(ends[0], st_border_point(n, arc, (double)i / POINTS)));
        cr_expect_lt(nearest, 1.2 * distance(ends[0], ends[1]));
    }
}

/* So each has 120° of the rim and a third of the area, and metal passes straight to wood. */
Test(disk, the_even_layout_gives_each_material_its_own_sector_inside_the_box)
{
    int wrong = 0;
    for (int ring = 1; ring <= 200; ring++) {
        for (int step = 0; step < 720; step++) {
            const double degrees = (step + 0.5) / 2;
            const st_classification classification =
                verdict_at(ST_LAYOUT_EVEN, ring / 200.0, degrees);
            wrong += !classification.calibrated ||
                     classification.material != st_disk_material((int)((degrees + 60) / 120));
        }
    }
    cr_expect_eq(wrong, 0);
}

Test(disk, the_even_centre_is_where_the_borders_meet)
{
    st_disk disk = st_disk_default();
    disk.layout = ST_LAYOUT_EVEN;
    for (int degrees = 0; degrees < 360; degrees += 25) {
        const st_damping centre = st_disk_at(&disk, st_place_polar(0, degrees)).damping;
        cr_expect_lt(distance(centre, (st_damping){1.94, 3.37e-4}), 0.005);
        for (int m = 0; m < ST_MATERIALS; m++)
            cr_expect_float_eq(st_classify(centre).confidence[m], 1.0 / 3, 1e-9);
    }
}

Test(disk, both_layouts_are_continuous_and_keep_any_references_in_place)
{
    st_random random = {2};
    for (int trial = 0; trial < 8; trial++) {
        st_disk disk = st_disk_default();
        disk.layout = trial % 2 ? ST_LAYOUT_EVEN : ST_LAYOUT_PAPER;
        if (trial >= 2)
            disk.reference[trial % 3].damping =
                (st_damping){st_random_between(&random, 0, 4), st_random_between(&random, 0, 6e-4)};
        for (int m = 0; m < ST_MATERIALS; m++)
            cr_expect_lt(distance(st_disk_at(&disk, st_place_of((st_material)m)).damping,
                                  disk.reference[m].damping),
                         1e-12);
        double largest = 0;
        for (int ring = 0; ring <= 20; ring++) {
            for (int degrees = 0; degrees < 360; degrees += 5) {
                const double r = ring / 20.0, step = 1e-6;
                const st_place before = st_place_polar(r - step, degrees - step);
                const st_place after = st_place_polar(r + step, degrees + step);
                largest = fmax(largest, distance(st_disk_at(&disk, before).damping,
                                                 st_disk_at(&disk, after).damping) /
                                            (2 * step));
            }
        }
        cr_expect_lt(largest, 15);
    }
}
