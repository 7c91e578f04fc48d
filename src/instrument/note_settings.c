#include "instrument/note_settings.h"

#include "model/noise_balance.h"

#define SIZE_SEMITONES 48
/* What the soft pedal takes, when it is right down. */
#define SOFT_FORCE 0.4
#define SOFT_HARDNESS 0.15

static uint64_t stamp_of(const st_entry *entry)
{
    return entry ? entry->stamp : 0;
}

static bool has_value(const st_entry *entry)
{
    return entry && entry->count > 0;
}

/* Each step is rounded as [struckmap]'s [expr] and [mtof] round it. An error in the last bit would
 * shift the phase of a high partial by far more than the engine's own error. */
static double pitch_hz_of(const st_patch *patch, const st_note *note, const st_entry *given,
                          double bend_semitones)
{
#define ROUND(number) st_patch_round(patch, number)
    const double key = ROUND(note->key + ROUND(SIZE_SEMITONES * ROUND(0.5 - patch->own.size)));
    const double unbent_hz = has_value(given) && !patch->spectrum.chord
                                 ? patch->spectrum.note_hz[0]
                                 : ROUND(8.17579891564 * exp(0.0577622650 * key));
    const double bend = ROUND(pow(2, ROUND(ROUND(bend_semitones) / 12)));
    return st_clamp(ROUND(unbent_hz * bend), ST_MIN_PITCH_HZ, ST_MAX_PITCH_HZ);
#undef ROUND
}

double st_note_unbent_key(const st_patch *patch, const st_note *note)
{
    const st_entry *latest[ST_GROUPS];
    st_patch_latest(patch, latest);
    return st_pitch_of_hz(pitch_hz_of(patch, note, latest[ST_GROUP_PITCH], 0));
}

static void set_pitch(const st_patch *patch, const st_note *note, const st_entry **latest,
                      st_note_settings *settings)
{
    st_spectrum_settings *spectrum = &settings->spectrum;
    const st_entry *given = latest[ST_GROUP_PITCH];
    settings->bend_semitones = note->bend_semitones + st_tuning_semitones(&patch->tuning);
    settings->pitch_hz = pitch_hz_of(patch, note, given, settings->bend_semitones);
    spectrum->chord = spectrum->chord && has_value(given);
    spectrum->own_pitch = spectrum->chord && stamp_of(latest[ST_GROUP_BASE]) > given->stamp;
    if (!spectrum->chord) {
        spectrum->notes = 1;
        spectrum->note_hz[0] = settings->pitch_hz;
    }
}

/* Harder and heavier are both brighter, and softer is slower. A set has its own way of getting
 * brighter with force. */
static void set_strike(const st_patch *patch, const st_note *note, const st_entry **latest,
                       st_note_settings *settings)
{
    const double hardness = fmax(0, patch->own.hardness - SOFT_HARDNESS * note->soft);
    settings->force =
        patch->own.force * st_square(note->strength / ST_MIDI_MAX) * (1 - SOFT_FORCE * note->soft);
    if ((note->driven || st_exciter_rubs(note->exciter)) && !latest[ST_GROUP_DRIVE])
        settings->engine.body.drive = ST_DRIVE_STEADY;
    const double by_force = settings->of_set ? 1 : 0.25 + 0.75 * sqrt(settings->force);
    if (!has_value(latest[ST_GROUP_BRIGHTNESS]))
        settings->engine.touch.brightness_hz =
            (float)(settings->pitch_hz + 400 * pow(64, hardness) * by_force);
    if (!has_value(latest[ST_GROUP_ATTACK]))
        settings->engine.attack_ms = (float)(10 * pow(1 - hardness, 3));
}

static void set_knock(const st_patch *patch, const st_recording *recording,
                      st_note_settings *settings)
{
    st_body_settings *body = &settings->engine.body;
    if (!recording->has_knock ||
        st_patch_find(patch, st_row_named(st_engine_table.rows, "knock"), 0))
        return;
    for (int band = 0; band < ST_BANDS; band++) {
        const st_knock_band *own = &recording->knock[band];
        body->knock[band] = (st_knock_band){own->rms, fmin(own->decay_per_s, ST_MAX_DECAY_PER_S)};
        body->knock_values = own->rms > 0 ? ST_KNOCK_VALUES : body->knock_values;
    }
}

static void set_recording(const st_recording *recording, const st_entry **latest,
                          st_note_settings *settings)
{
    st_body_settings *body = &settings->engine.body;
    settings->spectrum.base = ST_BASE_MODES;
    settings->spectrum.modes = recording->modes;
    if (!latest[ST_GROUP_SLOPE] && !settings->of_set)
        settings->spectrum.slope_per_hz = recording->damping.relative_per_hz;
    if (!latest[ST_GROUP_BAND_GAINS])
        memcpy(body->band_gain, recording->band_gain, sizeof body->band_gain);
    if (!latest[ST_GROUP_NOISE])
        body->noise = recording->noise;
    if (recording->has_damping && settings->damping.source == ST_LAW_OFF)
        settings->recorded_law = &recording->damping;
}

static st_substance substance_at(const st_patch *patch, st_place place)
{
    const st_substance at = st_disk_at(&patch->disk.disk, place);
    return (st_substance){{st_patch_round(patch, at.damping.global),
                           st_patch_round(patch, at.damping.relative_per_hz)},
                          st_patch_round(patch, at.dilation_global),
                          st_patch_round(patch, at.dilation_relative),
                          st_patch_round(patch, at.index),
                          st_patch_round(patch, at.rate)};
}

static bool moves_spectrum(const st_patch *patch)
{
    return st_is_away(patch) && patch->home.relative != ST_RELATIVE_DAMPING_ONLY;
}

/* Under this strategy the disk gives the index and the rate, but for those set since it moved. */
static void set_roughness(const st_patch *patch, const st_entry **latest,
                          st_note_settings *settings)
{
    const uint64_t moved = stamp_of(latest[ST_GROUP_PLACE]);
    const st_substance here =
        moves_spectrum(patch) ? substance_at(patch, patch->home.puck) : settings->substance;
    st_modulation_settings *modulation = &settings->modulation;
    modulation->has_index = true;
    if (stamp_of(latest[ST_GROUP_RATE]) <= moved)
        modulation->modulation.rate = here.rate;
    if (stamp_of(latest[ST_GROUP_INDEX]) > moved)
        return;
    modulation->indices = 1;
    for (int band = 0; band < ST_BANDS; band++)
        modulation->index[band] = modulation->modulation.index[band] = here.index;
    for (const st_entry *entry = patch->entry; entry < patch->entry + patch->entries; entry++)
        if (entry->row->group == ST_GROUP_BAND_INDEX && entry->stamp > moved)
            modulation->modulation.index[entry->part] =
                patch->modulation.modulation.index[entry->part];
}

/* Given modes keep their own partials and decay until the disk next moves. */
static void set_material(const st_patch *patch, const st_entry **latest, bool recorded,
                         st_note_settings *settings)
{
    const bool plain = (recorded || patch->spectrum.base == ST_BASE_MODES) &&
                       stamp_of(latest[ST_GROUP_BASE]) > stamp_of(latest[ST_GROUP_PLACE]);
    const bool dilates = !plain && patch->disk.strategy == ST_BY_DILATION;
    const st_substance here = substance_at(patch, patch->disk.place);
    settings->substance = here;
    if (!latest[ST_GROUP_DILATION]) {
        settings->spectrum.dilation.scale = dilates ? here.dilation_global : 1;
        settings->spectrum.dilation.stiffness = dilates ? here.dilation_relative : 0;
    }
    if (!latest[ST_GROUP_LAW]) {
        settings->damping.source = plain ? ST_LAW_OFF : ST_LAW_DAMPING;
        settings->damping.law = (st_decay_law){ST_DECAY_EXPONENTIAL, .damping = here.damping};
    }
    if (patch->disk.strategy == ST_BY_ROUGHNESS)
        set_roughness(patch, latest, settings);
}

/* The law at the puck over the law at a place. */
static st_damping shift_from(const st_patch *patch, st_place place)
{
    if (!st_is_away(patch))
        return (st_damping){0, 0};
    const st_damping to = substance_at(patch, patch->home.puck).damping;
    const st_damping from = substance_at(patch, place).damping;
    return (st_damping){to.global - from.global, to.relative_per_hz - from.relative_per_hz};
}

static st_stretch dilation_at(const st_patch *patch, st_place place)
{
    const st_substance there = substance_at(patch, place);
    return (st_stretch){there.dilation_global, there.dilation_relative,
                        patch->spectrum.dilation.exponent};
}

static void leave_home(const st_patch *patch, st_note_settings *settings)
{
    settings->damping.shift = shift_from(patch, st_anchor_of(patch, ST_ANCHOR_LAW));
    settings->spectrum.shifted = moves_spectrum(patch) && patch->disk.strategy == ST_BY_DILATION;
    settings->spectrum.shift_to = dilation_at(patch, patch->home.puck);
    settings->spectrum.shift_from = dilation_at(patch, st_anchor_of(patch, ST_ANCHOR_DILATION));
}

static uint64_t stamp_of_law(const st_patch *patch, const st_entry **latest)
{
    const bool has_law = latest[ST_GROUP_LAW] && patch->damping.source != ST_LAW_OFF;
    return stamp_of(latest[has_law ? ST_GROUP_LAW : ST_GROUP_PLACE]);
}

unsigned st_groups_in_force(const st_patch *patch)
{
    const unsigned of_disk = ST_ENDS(INDEX) | ST_ENDS(BAND_INDEX) | ST_ENDS(RATE);
    const st_entry *latest[ST_GROUPS];
    unsigned groups = 0;
    st_patch_latest(patch, latest);
    for (int group = 0; group < ST_GROUPS; group++) {
        uint64_t outdated = group == ST_GROUP_BANDS ? stamp_of_law(patch, latest) : 0;
        if ((of_disk & 1U << group) && patch->disk.strategy == ST_BY_ROUGHNESS)
            outdated = stamp_of(latest[ST_GROUP_PLACE]);
        if (group == ST_GROUP_NOISE && !st_patch_plays_recording(patch))
            continue;
        if (stamp_of(latest[group]) > outdated &&
            (has_value(latest[group]) || group == ST_GROUP_LAW))
            groups |= 1U << group;
    }
    return groups;
}

/* The noise decays by whichever came last: the disk, a law, `bands` or a recording. */
static void set_bands(const st_patch *patch, const st_entry **latest, const st_recording *recording,
                      st_note_settings *settings)
{
    double *band_per_s = settings->engine.body.band_decay_per_s;
    const bool has_law = latest[ST_GROUP_LAW] && patch->damping.source != ST_LAW_OFF;
    const uint64_t law = stamp_of_law(patch, latest);
    const st_decay_law of_disk = {ST_DECAY_EXPONENTIAL, .damping = settings->substance.damping};
    st_place exact_at = patch->home.home;
    settings->engine.body.has_bands = true;
    if (stamp_of(latest[ST_GROUP_BANDS]) > law) {
        exact_at = st_anchor_of(patch, ST_ANCHOR_BANDS);
    } else if (recording && recording->has_bands && stamp_of(latest[ST_GROUP_BASE]) > law) {
        memcpy(band_per_s, recording->band_decay_per_s, ST_BANDS * sizeof *band_per_s);
    } else {
        st_decay_law_bands(has_law ? &patch->damping.law : &of_disk, band_per_s);
        exact_at = has_law ? st_anchor_of(patch, ST_ANCHOR_LAW) : exact_at;
    }
    st_scale_bands(patch->damping.decay, shift_from(patch, exact_at), band_per_s);
}

/* A place and a list for one point compete, and the later holds. */
static void set_weights(const st_patch *patch, st_note_settings *settings)
{
    for (const st_entry *entry = patch->entry; entry < patch->entry + patch->entries; entry++) {
        const st_group group = entry->row->group;
        const int point = entry->row->stride ? entry->part + 1 : ST_HIT;
        if ((group != ST_GROUP_WEIGHTS && group != ST_GROUP_POINT) || point >= ST_VOICE_POINTS)
            continue;
        const st_modes *list = &patch->own.weights[point];
        settings->weights[point] = group == ST_GROUP_WEIGHTS && list->count > 0 ? list : NULL;
    }
}

/* Pressure on a key that bows or rubs is that of the bow. */
static double played_damp(const st_patch *patch, const st_note *note)
{
    const bool presses_on = note->exciter == ST_EXCITER_BOW || st_exciter_rubs(note->exciter);
    return fmax(presses_on ? 0 : note->pressure * patch->own.choke,
                note->damper * patch->own.release);
}

double st_note_damp(const st_patch *patch, const st_note *note)
{
    return fmax(patch->engine.body.damp, played_damp(patch, note));
}

void st_note_settings_of(const st_patch *patch, const st_note *note, const st_recording *zone,
                         st_note_settings *settings)
{
    const st_entry *latest[ST_GROUPS];
    st_patch_latest(patch, latest);
    const bool recorded = st_entry_is(latest[ST_GROUP_BASE], "recording");
    const bool of_set = recorded && patch->recording.set;
    const st_recording *recording = of_set ? zone : &patch->recording;
    *settings = (st_note_settings){
        .spectrum = patch->spectrum,
        .modulation = patch->modulation,
        .damping = patch->damping,
        .engine = patch->engine,
        .of_set = of_set,
        .single = patch->single,
        .retouch = latest[ST_GROUP_RETOUCH] ? patch->own.retouch : (st_modes){0},
        .note = *note,
        .gesture = patch->own.gesture,
        .bounce = patch->bounce,
        .own_damp = patch->engine.body.damp,
        .played_damp = played_damp(patch, note),
        .pan = st_note_pan(note, patch->own.spread),
        .seeded = stamp_of(latest[ST_GROUP_SEED]) * 2 * ST_MAX_SEED + (uint64_t)patch->engine.seed,
        .restart = patch->restart};
    settings->engine.body.damp = st_note_damp(patch, note);
    settings->engine.body.adds_in_power = true;
    set_material(patch, latest, recorded, settings);
    if (recorded) {
        set_recording(recording, latest, settings);
        set_knock(patch, recording, settings);
    }
    if (latest[ST_GROUP_PUCK])
        leave_home(patch, settings);
    set_bands(patch, latest, recorded ? recording : NULL, settings);
    if (latest[ST_GROUP_WEIGHTS])
        set_weights(patch, settings);
    set_pitch(patch, note, latest, settings);
    set_strike(patch, note, latest, settings);
}
