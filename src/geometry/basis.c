#include "geometry/basis.h"

/* Where the boxes of two pieces both hold a point, this much of the distance to their middles
 * decides. */
#define TIE_BREAK 1e-6

st_grid st_grid_over(const st_box *box, int dimensions, double step)
{
    st_grid grid = {dimensions, {1, 1, 1}, box->low, {{1, 1, 1}}};
    for (int d = 0; d < dimensions; d++) {
        const double extent = st_box_extent(box).at[d];
        grid.cells[d] = (int)fmax(1, round(extent / step));
        grid.step.at[d] = extent / grid.cells[d];
    }
    return grid;
}

double st_station(int index)
{
    return (1 - cos(ST_PI * (index + 0.5) / ST_STATIONS)) / 2;
}

void st_splines_at(double place, int derivative, double spline[ST_SPLINES])
{
    static const double sixths[ST_SPLINES][ST_SPLINES] = {
        {1, -3, 3, -1}, {4, 0, -6, 3}, {1, 3, 3, -3}, {0, 0, 0, 1}};
    static const double brought_down[3][ST_SPLINES] = {{1, 1, 1, 1}, {0, 1, 2, 3}, {0, 0, 2, 6}};
    for (int i = 0; i < ST_SPLINES; i++) {
        double sum = 0;
        for (int power = ST_SPLINES - 1; power >= derivative; power--)
            sum = sum * place + sixths[i][power] * brought_down[derivative][power];
        spline[i] = sum / 6;
    }
}

int st_basis_piece_near(const st_basis *basis, st_vector point)
{
    int nearest = 0;
    double least = INFINITY;
    for (int i = 0; i < basis->pieces; i++) {
        const st_box *box = &basis->piece[i].box;
        double distance = 0;
        for (int d = 0; d < basis->grid.dimensions && distance < least; d++) {
            const double below = box->low.at[d] - point.at[d],
                         above = point.at[d] - box->high.at[d];
            distance += (below > 0 ? below * below : 0) + (above > 0 ? above * above : 0) +
                        TIE_BREAK * st_square(below - above);
        }
        if (distance < least) {
            least = distance;
            nearest = i;
        }
    }
    return nearest;
}

void st_basis_at(const st_basis *basis, int piece, st_vector point,
                 st_reading spline[ST_MAX_PIECE_NODES])
{
    const st_grid *grid = &basis->grid;
    spline[0] = (st_reading){1, {{0}}};
    for (int d = 0, count = 1; d < grid->dimensions; d++, count *= ST_SPLINES) {
        const double place =
            (point.at[d] - grid->low.at[d]) / grid->step.at[d] - basis->piece[piece].cell[d];
        double value[ST_SPLINES], slope[ST_SPLINES];
        st_splines_at(place, 0, value);
        st_splines_at(place, 1, slope);
        for (int i = count * ST_SPLINES - 1; i >= 0; i--) {
            const st_reading before = spline[i / ST_SPLINES];
            const double factor = value[i % ST_SPLINES];
            spline[i] = (st_reading){factor * before.value, st_times(factor, before.gradient)};
            spline[i].gradient.at[d] = before.value * slope[i % ST_SPLINES] / grid->step.at[d];
        }
    }
}
