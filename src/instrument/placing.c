#include "instrument/placing.h"

#include "model/points.h"

#define COST_OF_A_WEIGHT 2
/* Without a place of its own, this pickup listens where the left one does. */
#define RIGHT 2

static bool is_placed(const st_note_settings *settings, int point)
{
    return settings->weights[point] || st_point_is_placed(&settings->spectrum, point);
}

bool st_reserve_places(st_engine *engine, int count, const st_note_settings *settings)
{
    bool placed = false;
    for (int point = 0; point < ST_VOICE_POINTS; point++)
        placed |= is_placed(settings, point);
    return !placed || st_engine_reserve_places(engine, count);
}

static int weights_at(const st_chain *chain, const st_note_settings *settings, int point,
                      float weight[ST_MAX_MODES])
{
    const st_modes *given = settings->weights[point];
    for (int k = 0; given && k < st_partials_of_a_note(&settings->spectrum); k++)
        weight[k] = k < given->count ? (float)given->mode[k].amplitude : 1;
    const int parents =
        given ? st_repeat_for_notes(&settings->spectrum, weight)
              : st_spectrum_weights(&chain->spectrum, &settings->spectrum, point, weight);
    for (int k = parents; parents > 0 && k < chain->modes.count; k++)
        weight[k] = weight[st_sideband_parent(k, parents)];
    return parents > 0 ? chain->modes.count : 0;
}

int st_place_engine(st_engine *engine, const st_chain *chain, const st_note_settings *settings,
                    double now_ms)
{
    float weight[ST_MAX_MODES];
    int cost = 0, count = 0;
    for (int point = 0; point < ST_VOICE_POINTS; point++) {
        const st_weights *old =
            point == ST_HIT ? &engine->places.inputs : &engine->places.outputs[point - 1];
        if (point < RIGHT || is_placed(settings, point))
            count = weights_at(chain, settings, point, weight);
        if (count == 0 && old->count == 0)
            continue;
        if (point == ST_HIT)
            st_engine_set_inputs(engine, weight, count, now_ms);
        else
            st_engine_set_outputs(engine, point - 1, weight, count, now_ms);
        cost += COST_OF_A_WEIGHT * count;
    }
    return cost;
}
