#include "instrument/chain.h"

#include "instrument/fitted_modes.h"

/* Measured against the work on one mode, from here to the engine's tables. */
#define COST_OF_A_BASE_PARTIAL 1
/* Its modes lie in clusters, which the level must add up, and each follows a slope and an onset. */
#define COST_OF_A_FITTED_PARTIAL 4
#define COST_OF_A_SOLVED_PARTIAL 10
#define MOST_COST_OF_SOLVING 6000

void st_chain_free(st_chain *chain)
{
    st_spectrum_free(&chain->spectrum);
    st_modes_free(&chain->plain);
    st_modes_free(&chain->modes);
}

bool st_chain_copy(st_chain *to, const st_chain *from)
{
    const bool copied =
        st_spectrum_copy(&to->spectrum, &from->spectrum) && st_modes_copy(&to->modes, &from->modes);
    to->stale = copied ? from->stale : ST_STALE_ALL;
    to->pitch_hz = from->pitch_hz;
    to->zone = from->zone;
    to->orders = from->orders;
    return copied;
}

int st_chain_count(const st_chain *chain, const st_note_settings *settings)
{
    const int orders = st_orders_needed(&settings->modulation, chain->orders);
    return st_min_int(st_spectrum_count(&settings->spectrum) * (1 + 2 * orders), ST_MAX_MODES);
}

bool st_chain_reserve(st_chain *chain, const st_note_settings *settings)
{
    return st_spectrum_reserve(&chain->spectrum, &settings->spectrum) &&
           st_modes_reserve(&chain->plain, settings->retouch.count) &&
           st_modes_reserve(&chain->modes, st_chain_count(chain, settings));
}

static const st_mode *zone_of(const st_note_settings *settings)
{
    return settings->of_set ? settings->spectrum.modes.mode : NULL;
}

static unsigned stale_for(const st_chain *chain, const st_note_settings *settings)
{
    return (chain->stale & ~(unsigned)ST_STALE_BODY) |
           (chain->pitch_hz != settings->pitch_hz ? ST_STALE_PITCH : 0) |
           (chain->zone != zone_of(settings) ? ST_STALE_BASE : 0);
}

int st_chain_cost(const st_chain *chain, const st_note_settings *settings)
{
    const unsigned stale = stale_for(chain, settings);
    const int partials = st_spectrum_count(&settings->spectrum);
    int cost = st_chain_count(chain, settings);
    if (settings->of_set)
        cost += COST_OF_A_FITTED_PARTIAL * partials;
    if (stale & ST_STALE_BASE)
        cost += COST_OF_A_BASE_PARTIAL * partials;
    if (st_spectrum_solves(&settings->spectrum, stale))
        cost += st_min_int(COST_OF_A_SOLVED_PARTIAL * partials, MOST_COST_OF_SOLVING);
    return cost;
}

/* What a cord between two externals does to a list. */
static void pass_on(st_modes *modes, bool single)
{
    for (st_mode *mode = modes->mode; mode < modes->mode + modes->count; mode++) {
        *mode = st_mode_within_limits(mode);
        if (single)
            *mode =
                (st_mode){st_round_to_single(mode->freq_hz), st_round_to_single(mode->amplitude),
                          st_round_to_single(mode->decay_per_s)};
    }
}

static void retouch(st_chain *chain, const st_modes *factors)
{
    st_modes_resize(&chain->plain, st_min_int(factors->count, chain->modes.count));
    for (int k = 0; k < chain->plain.count; k++) {
        const st_mode plain = chain->plain.mode[k] = chain->modes.mode[k], by = factors->mode[k];
        chain->modes.mode[k] = (st_mode){plain.freq_hz * by.freq_hz, plain.amplitude * by.amplitude,
                                         plain.decay_per_s * by.decay_per_s};
    }
}

bool st_chain_update(st_chain *chain, const st_note_settings *settings)
{
    const unsigned stale = stale_for(chain, settings);
    if (!stale || !st_chain_reserve(chain, settings))
        return false;
    chain->stale = 0;
    chain->pitch_hz = settings->pitch_hz;
    chain->zone = zone_of(settings);
    chain->orders = st_orders_needed(&settings->modulation, chain->orders);
    st_spectrum_update(&chain->spectrum, &settings->spectrum, stale);
    st_variation_apply(&settings->variation, &chain->spectrum, settings->spectrum.notes);
    pass_on(&chain->spectrum.result, settings->single);
    st_add_sidebands(&settings->modulation.modulation, chain->orders, &chain->spectrum.result,
                     &chain->modes, &chain->lost);
    if (chain->orders > 0)
        pass_on(&chain->modes, settings->single);
    st_damp_modes(&settings->damping, &chain->modes);
    if (settings->of_set)
        st_keep_onsets(&chain->spectrum.result, settings->damping.source != ST_LAW_OFF,
                       &chain->modes);
    retouch(chain, &settings->retouch);
    pass_on(&chain->modes, settings->single);
    return true;
}
