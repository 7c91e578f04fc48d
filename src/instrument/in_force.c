#include "instrument/in_force.h"

/* The law at home, as nearly as a `damping` can say it. */
static st_damping nearest_damping(const st_note_settings *settings)
{
    st_damping law = settings->substance.damping;
    st_mode centres[ST_BANDS];
    st_modes modes = {centres, ST_BANDS, ST_BANDS};
    for (int band = 0; band < ST_BANDS; band++)
        centres[band] = (st_mode){st_bark_centre_hz(band), 1, ST_BASE_DECAY_PER_S};
    if (settings->recorded_law)
        return *settings->recorded_law;
    if (settings->damping.source == ST_LAW_OFF && settings->spectrum.base == ST_BASE_MODES)
        modes = settings->spectrum.modes;
    else if (st_has_exact_damping(settings))
        return settings->damping.law.damping;
    else if (settings->damping.source != ST_LAW_OFF)
        st_decay_law_apply(&settings->damping.law, settings->damping.banded, &modes);
    st_damping_fit(&modes, NULL, &law);
    return law;
}

bool st_has_exact_damping(const st_note_settings *settings)
{
    return settings->damping.source != ST_LAW_OFF &&
           settings->damping.law.kind == ST_DECAY_EXPONENTIAL;
}

st_damping st_damping_in_force(const st_note_settings *settings)
{
    const st_damping law = nearest_damping(settings), shift = settings->damping.shift;
    return (st_damping){law.global + shift.global, law.relative_per_hz + shift.relative_per_hz};
}

st_stretch st_dilation_in_force(const st_note_settings *settings)
{
    const st_spectrum_settings *spectrum = &settings->spectrum;
    st_stretch dilation = spectrum->dilation;
    if (spectrum->shifted) {
        dilation.scale *= spectrum->shift_to.scale / spectrum->shift_from.scale;
        dilation.stiffness += spectrum->shift_to.stiffness - spectrum->shift_from.stiffness;
    }
    return dilation;
}

static void keep_atoms(void *atoms, const st_message *message)
{
    memcpy(atoms, message->atom, (size_t)message->count * sizeof(st_atom));
}

void st_present_values(const st_patch *patch, const st_entry *row, st_atom atoms[ST_MAX_VALUES])
{
    const st_entry *given = st_patch_find(patch, row->row, row->part);
    for (int i = 0; i < ST_MAX_VALUES; i++)
        atoms[i] = (st_atom){NULL, st_row_argument(row->row, i)->initial};
    if (given ? given->count > 0 : !row->row->selector.size)
        st_row_send(row->row, (const char *)patch + row->stage->offset, row->part, row->count,
                    (st_sink){keep_atoms, atoms});
    if (given && !st_is_away(patch) && !st_moves_relatively(patch))
        return;
    const st_place puck = st_puck_of(patch);
    double pair[2] = {puck.radius, puck.degrees};
    st_note_settings settings;
    st_note_settings_of(patch, &(st_note){.key = ST_MIDDLE_C}, &patch->recording, &settings);
    if (st_entry_is(row, "xy")) {
        st_place_to_xy(puck, pair);
    } else if (st_entry_is(row, "dilation")) {
        const st_stretch dilation = st_dilation_in_force(&settings);
        pair[0] = dilation.scale;
        pair[1] = dilation.stiffness;
    } else if (st_entry_is(row, "damping")) {
        const st_damping law = st_damping_in_force(&settings);
        pair[0] = law.global;
        pair[1] = law.relative_per_hz;
    } else if (!st_entry_is(row, "polar")) {
        return;
    }
    for (int i = 0; i < 2; i++)
        atoms[i] = (st_atom){NULL, st_patch_round(patch, pair[i])};
}
