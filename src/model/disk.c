#include "model/disk.h"

#include "base/maths.h"

#define SECTOR_DEGREES 120.0
#define DEGREES_PER_RADIAN (180 / ST_PI)

static const st_substance papers[ST_MATERIALS] = {
    [ST_GLASS] = {{2.5, 1.5e-4}, 2.4, 0.2, 0.1, 0.3},
    [ST_METAL] = {{0.6, 2e-4}, 0.5, 0.1, 1, 0.25},
    [ST_WOOD] = {{3, 4e-4}, 0.85, 0.05, 0.5, 0.3},
};

st_disk st_disk_default(void)
{
    return (st_disk){{papers[0], papers[1], papers[2]}, ST_LAYOUT_PAPER};
}

st_material st_disk_material(int turn)
{
    static const st_material order[ST_MATERIALS] = {ST_GLASS, ST_METAL, ST_WOOD};
    return order[turn % ST_MATERIALS];
}

static st_damping mix_dampings(st_damping from, st_damping to, double fraction)
{
    return (st_damping){st_lerp(from.global, to.global, fraction),
                        st_lerp(from.relative_per_hz, to.relative_per_hz, fraction)};
}

static st_substance mix(st_substance from, st_substance to, double fraction)
{
    return (st_substance){mix_dampings(from.damping, to.damping, fraction),
                          st_lerp(from.dilation_global, to.dilation_global, fraction),
                          st_lerp(from.dilation_relative, to.dilation_relative, fraction),
                          st_lerp(from.index, to.index, fraction),
                          st_lerp(from.rate, to.rate, fraction)};
}

/* The even layout has six spokes, all from the point where the borders meet. Three lead to the
 * references. The three between them lie on the borders, so the borders are radii of the disk.
 *
 * Glass reaches into metal as a tongue, with its tip near αG 1.07, αR 3.4e-4. Metal's spoke bends
 * round it, and so does the way from that spoke towards wood. */
static st_damping reference_spoke(const st_disk *disk, st_material material, double radius)
{
    const st_damping bend = {-0.4, 1.2e-4}; /* from the straight way, at half the radius */
    const double bent = material == ST_METAL ? 4 * radius * (1 - radius) : 0;
    const st_damping straight =
        mix_dampings(st_border_point(0, 0, 0), disk->reference[material].damping, radius);
    return (st_damping){straight.global + bent * bend.global,
                        straight.relative_per_hz + bent * bend.relative_per_hz};
}

/* From sector 0 on, the borders come in their own order. On the rim, B1 and B3 have reached about
 * the points where the paper's rim crosses them, and B2 is well clear of the tongue. */
static st_damping border_spoke(int sector, double radius)
{
    static const double reach[ST_BORDERS] = {0.93, 0.4, 0.4};
    return st_border_point(sector, 0, radius * reach[sector]);
}

static st_damping even_damping(const st_disk *disk, int sector, double across, double radius)
{
    const st_material nearer = st_disk_material(across < 0.5 ? sector : sector + 1);
    const st_damping from = reference_spoke(disk, nearer, radius);
    const st_damping to = border_spoke(sector, radius);
    const double fraction = 1 - fabs(2 * across - 1);
    if (nearer != ST_METAL || st_disk_material(sector + 1) != ST_WOOD)
        return mix_dampings(from, to, fraction);
    /* αR rises first and αG follows. */
    return (st_damping){mix_dampings(from, to, st_square(fraction)).global,
                        mix_dampings(to, from, st_square(1 - fraction)).relative_per_hz};
}

st_substance st_disk_at(const st_disk *disk, st_place place)
{
    const st_substance *reference = disk->reference;
    const int sector = st_min_int((int)(place.degrees / SECTOR_DEGREES), ST_MATERIALS - 1);
    const double across = place.degrees / SECTOR_DEGREES - sector;
    const st_substance centre = mix(mix(reference[0], reference[1], 0.5), reference[2], 1.0 / 3);
    const st_substance rim =
        mix(reference[st_disk_material(sector)], reference[st_disk_material(sector + 1)], across);
    st_substance substance = mix(rim, centre, 1 - place.radius);
    if (disk->layout == ST_LAYOUT_EVEN)
        substance.damping = even_damping(disk, sector, across, place.radius);
    return substance;
}

st_place st_place_of(st_material material)
{
    int turn = 0;
    while (st_disk_material(turn) != material)
        turn++;
    return (st_place){1, turn * SECTOR_DEGREES};
}

st_place st_place_polar(double radius, double degrees)
{
    return (st_place){st_clamp(radius, 0, 1), fmod(fmod(degrees, 360) + 360, 360)};
}

st_place st_place_xy(double x, double y)
{
    return st_place_polar(hypot(x, y), atan2(y, x) * DEGREES_PER_RADIAN);
}

void st_place_to_xy(st_place place, double xy[2])
{
    xy[0] = place.radius * cos(place.degrees / DEGREES_PER_RADIAN);
    xy[1] = place.radius * sin(place.degrees / DEGREES_PER_RADIAN);
    for (int i = 0; i < 2; i++)
        if (fabs(xy[i]) < 1e-12) /* on an axis, but for the rounding of π */
            xy[i] = 0;
}

static double mismatch(const st_disk *disk, st_damping law, st_place place)
{
    const st_damping there = st_disk_at(disk, place).damping;
    double sum = 0;
    for (int band = 0; band < ST_BANDS; band++)
        sum += st_square(there.global - law.global +
                         (there.relative_per_hz - law.relative_per_hz) * st_bark_centre_hz(band));
    return sum;
}

/* A grid over the whole disk, then ever finer ones round the best place so far. */
st_place st_place_nearest(const st_disk *disk, st_damping law)
{
    enum { RADII = 5, ANGLES = 12, GRIDS = 5, FINER = 3 };
    st_place best = {0.5, 180}, step = {0.5 / RADII, 180.0 / ANGLES};
    double least = INFINITY;
    for (int grid = 0; grid < GRIDS; grid++) {
        const st_place centre = best;
        const int angles = grid == 0 ? ANGLES : RADII;
        for (int r = -RADII; r <= RADII; r++) {
            for (int a = -angles; a <= angles; a++) {
                const st_place place = st_place_polar(centre.radius + r * step.radius,
                                                      centre.degrees + a * step.degrees);
                const double error = mismatch(disk, law, place);
                best = error < least ? place : best;
                least = fmin(least, error);
            }
        }
        step = (st_place){step.radius / FINER, step.degrees / FINER};
    }
    return st_place_polar(round(best.radius * 1000) / 1000, round(best.degrees * 10) / 10);
}
