#include "instrument/tuning.h"

#include "model/spectrum_table.h"

#define AT(member) .field = ST_FIELD(st_tuning, member)

static const st_row rows[] = {
    {"transpose",
     {{ST_A_NUMBER("semitones", -96, 96), AT(transpose_semitones)}},
     .lifetime = ST_OF_PLAYER},
    {"a4",
     {{ST_A_NUMBER("a frequency", 220, 880), .unit = "Hz", .initial = 440, .by_ratio = true,
       AT(a4_hz)}},
     .lifetime = ST_OF_PLAYER,
     .stale = ST_STALE_PITCH},
    {"tuning",
     {{ST_A_NUMBER("a frequency for each key, or 0 for a silent one,", 0, ST_MAX_PITCH_HZ),
       .unit = "Hz", .field = ST_FIELD(st_mode, freq_hz)}},
     .forms = ST_FORM(0),
     .is_list = true,
     .list = ST_FIELD(st_tuning, keys),
     .lifetime = ST_OF_PLAYER},
    {NULL},
};

const st_table st_tuning_table = {rows, sizeof(st_tuning), NULL};

static double hz_of_key(const st_modes *keys, double key)
{
    const double freq_hz = key < keys->count ? keys->mode[(int)key].freq_hz : 0;
    return freq_hz >= ST_MIN_PITCH_HZ ? freq_hz : 0;
}

/* A fraction goes part of the way to the next key or, beside a silent one, by semitones. */
bool st_tuning_pitch(const st_tuning *tuning, double key, double *pitch)
{
    const st_modes *keys = &tuning->keys;
    const double below_hz = hz_of_key(keys, floor(key)), above_hz = hz_of_key(keys, ceil(key));
    const double nearest_hz = hz_of_key(keys, round(key));
    *pitch = key;
    if (below_hz > 0 && above_hz > 0)
        *pitch = st_lerp(st_pitch_of_hz(below_hz), st_pitch_of_hz(above_hz), key - floor(key));
    else if (nearest_hz > 0)
        *pitch = st_pitch_of_hz(nearest_hz) + key - round(key);
    return keys->count == 0 || nearest_hz > 0;
}

double st_tuning_semitones(const st_tuning *tuning)
{
    return st_pitch_of_hz(tuning->a4_hz) - st_pitch_of_hz(440);
}
