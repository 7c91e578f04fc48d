#include "model/points.h"

/* A pickup's message starts with its number. */
static int coordinates(const st_spectrum_settings *settings, int index)
{
    return settings->point[index].values - (index != ST_HIT);
}

double st_point_degrees(const st_spectrum_settings *settings, int index)
{
    return coordinates(settings, index) > 1 ? fmod(settings->point[index].degrees, 360) : 0;
}

bool st_point_is_placed(const st_spectrum_settings *settings, int index)
{
    return coordinates(settings, index) > 0;
}

int st_repeat_for_notes(const st_spectrum_settings *settings, float weight[ST_MAX_MODES])
{
    const int partials = st_partials_of_a_note(settings), count = st_spectrum_count(settings);
    for (int k = partials; k < count; k++)
        weight[k] = weight[k - partials];
    return count;
}

int st_spectrum_weights(const st_spectrum *spectrum, const st_spectrum_settings *settings,
                        int index, float weight[ST_MAX_MODES])
{
    if (!st_point_is_placed(settings, index))
        return 0;
    const st_point point = {settings->point[index].along,
                            st_point_degrees(settings, index) - st_point_degrees(settings, ST_HIT)};
    const st_modes partials = {spectrum->source.mode, st_partials_of_a_note(settings), 0};
    if (settings->base == ST_BASE_RATIOS || settings->base == ST_BASE_MODES)
        st_list_weights(settings->nodes, &partials, spectrum->first, point, weight);
    else
        st_shape_weights(settings->base == ST_BASE_SHAPE ? settings->shape : ST_STRING, &partials,
                         spectrum->diameters, point, weight);
    return st_repeat_for_notes(settings, weight);
}
