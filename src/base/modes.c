#include "base/modes.h"

#include <stdlib.h>
#include <string.h>

bool st_modes_reserve(st_modes *modes, int count)
{
    if (count < 0 || count > ST_MAX_MODES)
        return false;
    if (count > modes->capacity) {
        st_mode *grown = realloc(modes->mode, (size_t)count * sizeof *grown);
        if (!grown)
            return false;
        modes->mode = grown;
        modes->capacity = count;
    }
    return true;
}

bool st_modes_resize(st_modes *modes, int count)
{
    if (!st_modes_reserve(modes, count))
        return false;
    for (int k = modes->count; k < count; k++)
        modes->mode[k] = (st_mode){0, 0, 0};
    modes->count = count;
    return true;
}

bool st_modes_copy(st_modes *to, const st_modes *from)
{
    if (!st_modes_resize(to, from->count))
        return false;
    if (from->count > 0)
        memmove(to->mode, from->mode, (size_t)from->count * sizeof *to->mode);
    return true;
}

void st_modes_free(st_modes *modes)
{
    free(modes->mode);
    *modes = (st_modes){0};
}
