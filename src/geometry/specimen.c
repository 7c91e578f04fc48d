#include "geometry/specimen.h"

#include <stdarg.h>
#include <stdio.h>

#define FACE_FACETS 3000
#define MAX_ROWS 1000

void st_warn(st_warnings *warnings, const char *format, ...)
{
    if (warnings->count == ST_MAX_WARNINGS)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(warnings->text[warnings->count++], ST_WARNING_CHARS, format, arguments);
    va_end(arguments);
}

bool st_specimen_add_facet(st_task *task, st_specimen *body, st_facet facet)
{
    body->facet = st_task_grow(task, body->facet, body->facets, sizeof facet);
    if (body->facet)
        body->facet[body->facets++] = facet;
    return body->facet != NULL;
}

bool st_specimen_add_face(st_task *task, st_specimen *body, const st_polygon *face)
{
    const st_box box = st_box_in_frame(&ST_PLAIN_FRAME, face->corner, face->corners);
    const double spacing = sqrt(fabs(st_polygon_area(face)) / FACE_FACETS);
    const int rows = (int)st_clamp(ceil(st_box_extent(&box).at[1] / spacing), 4, MAX_ROWS);
    const double height = st_box_extent(&box).at[1] / rows;
    st_edge_crossing *side = st_task_alloc(task, (size_t)face->corners, sizeof *side);
    for (int row = 0; side && row < rows; row++) {
        const double y = box.low.at[1] + (row + 0.5) * height;
        const int sides = st_polygon_cross(face, y, side);
        for (int i = 0; i + 1 < sides; i += 2) {
            const double length = side[i + 1].x - side[i].x;
            const int count = (int)fmin(round(length / spacing), MAX_ROWS);
            for (int j = 0; j < count; j++) {
                const st_facet facet = {{{side[i].x + (j + 0.5) * length / count, y, 0}},
                                        {{0, 0, 1}},
                                        height * length / count,
                                        fmax(height, length / count)};
                if (!st_specimen_add_facet(task, body, facet))
                    return false;
            }
        }
    }
    return side != NULL;
}

bool st_vibrate(st_task *task, const st_basis *basis, const st_energy *energy, int most,
                double ceiling, st_vibrations *found)
{
    st_eigenpairs pairs;
    if (!st_energy_modes(task, basis, energy, most, ceiling, &pairs))
        return false;
    found->count = pairs.count;
    for (int k = 0; k < pairs.count; k++)
        found->mode[k] = (st_vibration){pairs.value[k],
                                        pairs.vector + (size_t)k * basis->nodes * energy->fields};
    return true;
}
