#include "geometry/skyline.h"

#include "base/maths.h"

#include <string.h>

bool st_skyline_init(st_task *task, st_skyline *matrix, const int *lowest, int nodes, int fields)
{
    matrix->size = st_round_up(nodes * fields, ST_TILE_LANES);
    matrix->panel =
        st_task_alloc(task, (size_t)(matrix->size / ST_TILE_LANES), sizeof *matrix->panel);
    if (!matrix->panel)
        return false;
    size_t columns = 0;
    for (int top = 0; top < matrix->size; top += ST_TILE_LANES) {
        int first = top;
        for (int row = top; row < st_min_int(top + ST_TILE_LANES, nodes * fields); row++)
            first = st_min_int(first, lowest[row / fields] * fields);
        first -= first % ST_TILE_LANES;
        matrix->panel[top / ST_TILE_LANES].first = first;
        columns += (size_t)(top + ST_TILE_LANES - first);
    }
    st_lanes *column = st_task_alloc(task, columns, sizeof *column);
    if (!column)
        return false;
    for (int top = 0; top < matrix->size; top += ST_TILE_LANES) {
        matrix->panel[top / ST_TILE_LANES].column = column;
        column += top + ST_TILE_LANES - matrix->panel[top / ST_TILE_LANES].first;
    }
    return true;
}

static st_lanes *column_of(const st_panel *panel, int column)
{
    return panel->column + (column - panel->first);
}

static void add_times(st_lanes *restrict sum, double factor, const st_lanes *restrict x)
{
    for (int i = 0; i < ST_TILE_LANES; i++)
        sum->lane[i] += factor * x->lane[i];
}

static void divide(st_lanes *x, double divisor)
{
    const double factor = 1 / divisor;
    for (int i = 0; i < ST_TILE_LANES; i++)
        x->lane[i] *= factor;
}

void st_skyline_multiply(const st_skyline *matrix, const st_lanes *x, st_lanes *product)
{
    memset(product, 0, (size_t)matrix->size * sizeof *product);
    for (int top = 0; top < matrix->size; top += ST_TILE_LANES) {
        const st_panel *panel = &matrix->panel[top / ST_TILE_LANES];
        const int first = panel->first;
        st_lanes square[ST_TILE_LANES];
        for (int j = 0; j < ST_TILE_LANES; j++)
            for (int i = j; i < ST_TILE_LANES; i++)
                square[i].lane[j] = square[j].lane[i] = column_of(panel, top + j)->lane[i];
        st_tile_gather(product + top, 1, square, x + top, ST_TILE_LANES);
        st_tile_gather(product + top, 1, panel->column, x + first, top - first);
        st_tile_spread(product + first, 1, panel->column, x + top, top - first);
    }
}

/* Divides a tile by a factored tile of the diagonal. */
static void substitute(const st_lanes *diagonal, st_lanes *tile)
{
    for (int j = 0; j < ST_TILE_LANES; j++) {
        divide(&tile[j], diagonal[j].lane[j]);
        for (int i = j + 1; i < ST_TILE_LANES; i++)
            add_times(&tile[i], -diagonal[j].lane[i], &tile[j]);
    }
}

static bool factor_diagonal(st_lanes *tile)
{
    for (int j = 0; j < ST_TILE_LANES; j++) {
        if (!(tile[j].lane[j] > 0))
            return false;
        divide(&tile[j], sqrt(tile[j].lane[j]));
        for (int i = j + 1; i < ST_TILE_LANES; i++)
            add_times(&tile[i], -tile[j].lane[i], &tile[j]);
    }
    return true;
}

bool st_skyline_factor(st_task *task, st_skyline *matrix)
{
    for (int top = 0; top < matrix->size; top += ST_TILE_LANES) {
        const st_panel *panel = &matrix->panel[top / ST_TILE_LANES];
        for (int left = panel->first; left <= top; left += ST_TILE_LANES) {
            const st_panel *above = &matrix->panel[left / ST_TILE_LANES];
            const int first = st_max_int(panel->first, above->first);
            st_tile_gather(column_of(panel, left), -1, column_of(above, first),
                           column_of(panel, first), left - first);
            if (left < top)
                substitute(column_of(above, left), column_of(panel, left));
        }
        if (!factor_diagonal(column_of(panel, top)) || !st_task_goes_on(task))
            return false;
    }
    return true;
}

void st_skyline_forward(const st_skyline *factor, st_lanes *x)
{
    for (int top = 0; top < factor->size; top += ST_TILE_LANES) {
        const st_panel *panel = &factor->panel[top / ST_TILE_LANES];
        st_tile_gather(x + top, -1, panel->column, x + panel->first, top - panel->first);
        substitute(column_of(panel, top), x + top);
    }
}

void st_skyline_backward(const st_skyline *factor, st_lanes *x)
{
    for (int top = factor->size - ST_TILE_LANES; top >= 0; top -= ST_TILE_LANES) {
        const st_panel *panel = &factor->panel[top / ST_TILE_LANES];
        const st_lanes *diagonal = column_of(panel, top);
        for (int j = ST_TILE_LANES - 1; j >= 0; j--) {
            for (int i = j + 1; i < ST_TILE_LANES; i++)
                add_times(&x[top + j], -diagonal[j].lane[i], &x[top + i]);
            divide(&x[top + j], diagonal[j].lane[j]);
        }
        st_tile_spread(x + panel->first, -1, panel->column, x + top, top - panel->first);
    }
}
