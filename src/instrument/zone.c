#include "instrument/zone.h"

#include "instrument/blend.h"
#include "instrument/fitted_modes.h"
#include "instrument/note_settings.h"
#include "model/noise_balance.h"

void st_zone_free(st_zone *zone)
{
    st_modes_free(&zone->recording.modes);
}

static void take_noise(const st_sound *sound, st_recording *recording)
{
    st_noise_levels levels = {.tonal = 1};
    st_noise_balance balance;
    for (int band = 0; band < ST_BANDS; band++) {
        levels.band_rms[band] = sound->noise[ST_SLOW_NOISE][band].rms;
        levels.knock_rms[band] = sound->noise[ST_KNOCK_NOISE][band].rms;
        recording->band_decay_per_s[band] = sound->noise[ST_SLOW_NOISE][band].decay_per_s;
    }
    st_noise_balance_for(&levels, &sound->modes, &balance);
    memcpy(recording->band_gain, balance.band_gain, sizeof balance.band_gain);
    recording->noise = balance.noise;
    for (int band = 0; band < ST_BANDS; band++)
        recording->knock[band] = (st_knock_band){balance.knock.rms[band],
                                                 sound->noise[ST_KNOCK_NOISE][band].decay_per_s};
    recording->has_bands = recording->has_knock = true;
}

bool st_zone_update(st_zone *zone, const st_patch *patch, const st_note *note)
{
    if (!st_patch_plays_set(patch) || (zone->placed && zone->restart == patch->restart))
        return false;
    if (!zone->placed) {
        zone->key = st_note_unbent_key(patch, note);
        zone->velocity = note->strength * sqrt(patch->own.force);
    }
    zone->placed = true;
    zone->restart = patch->restart;
    st_sound sound = {zone->recording.modes};
    if (st_set_blend(patch->recording.set, zone->key, zone->velocity, &sound))
        st_put_pitch_first(&sound.modes, st_hz_of_pitch(zone->key));
    else
        sound.modes.count = 0;
    zone->recording = (st_recording){.modes = sound.modes,
                                     .has_damping = patch->recording.has_damping,
                                     .damping = patch->recording.damping};
    take_noise(&sound, &zone->recording);
    return true;
}
