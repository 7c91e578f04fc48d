#include "model/spectrum_table.h"

#include "model/damping_table.h"
#include "model/power_law.h"

#define FIELD(member) ST_FIELD(st_spectrum_settings, member)
#define AT(member) .field = FIELD(member)
#define A_PITCH(what)                                                                              \
    ST_A_NUMBER(what, ST_MIN_PITCH_HZ, ST_MAX_PITCH_HZ), .by_ratio = true, .unit = "Hz",           \
                                                         .initial = 500, AT(note_hz[0])
#define MAKES(what) .lifetime = ST_OF_OBJECT, .stale = ST_STALE_##what
#define BASE(which)                                                                                \
    .selector = FIELD(base), .tag = ST_BASE_##which, .group = ST_GROUP_BASE,                       \
    .ends = ST_ENDS(BASE) | ST_ENDS(RETOUCH) | ST_ENDS(WEIGHTS), MAKES(BASE)
#define NOTES(is_chord)                                                                            \
    .selector = FIELD(chord), .tag = is_chord, .counter = FIELD(notes), .act = tune,               \
    .group = ST_GROUP_PITCH, .ends = ST_ENDS(PITCH), MAKES(PITCH)

#define A_POINT(index)                                                                             \
    {ST_A_FADER("a place"), AT(point[index].along)},                                               \
    {                                                                                              \
        ST_A_NUMBER("an angle", -1e9, 1e9), .unit = "degrees", AT(point[index].degrees)            \
    }

static bool keep_own_pitch(void *target, const st_call *call)
{
    (void)call;
    ((st_spectrum_settings *)target)->own_pitch = true;
    return true;
}

/* Of a chord without notes, the first one stays. */
static bool tune(void *target, const st_call *call)
{
    st_spectrum_settings *settings = target;
    if (call->message->count > 0) {
        settings->own_pitch = false;
    } else {
        settings->notes = 1;
        settings->chord = false;
    }
    return true;
}

static bool rises(const st_call *call)
{
    return call->value[0] < call->value[1];
}

static void start(void *target)
{
    st_spectrum_settings *settings = target;
    settings->notes = 1;
    settings->dilation.exponent = 0.5;
}

static const st_row rows[] = {
    {"shape", {{ST_A_CHOICE(st_shape_names), AT(shape)}}, BASE(SHAPE)},
    {"power",
     {{ST_A_NUMBER("an exponent", ST_MIN_POWER, ST_MAX_POWER), .initial = 1, AT(power)}},
     BASE(POWER)},
    {"roughness", {{ST_A_NUMBER("a roughness", 0, 1e6), AT(roughness)}}, BASE(ROUGHNESS)},
    {"ratios",
     {{ST_A_NUMBER("1 to 4096 ratios", DBL_MIN, 1e6), .field = ST_FIELD(st_mode, freq_hz)}},
     .is_list = true,
     .list = FIELD(ratios),
     BASE(RATIOS)},
    {"modes", ST_TAKES_MODES, .list = FIELD(modes), .act = keep_own_pitch, BASE(MODES)},
    {"partials",
     {{ST_A_WHOLE("a whole number", 1, ST_MAX_MODES), .by_ratio = true, .initial = 40,
       AT(partials)}},
     MAKES(BASE)},
    {"pitch", {{A_PITCH("a frequency")}}, .automatic = true, NOTES(false)},
    {"chord",
     {{A_PITCH("up to 4 frequencies"), .repeats = ST_MAX_NOTES}},
     .forms = ST_FORM(ST_MAX_NOTES) - 1,
     NOTES(true)},
    {"tilt",
     {{ST_A_NUMBER("a step", -24, 24), .unit = "dB for each partial", AT(tilt_db)}},
     MAKES(TILT)},
    {"law",
     {{ST_A_SCALE("a"), AT(law.scale)},
      {ST_A_STIFFNESS("b"), AT(law.stiffness)},
      {ST_A_NUMBER("c", -4, 4), .initial = 0.5, AT(law.exponent)}},
     MAKES(STRETCH)},
    {"dilation",
     {{ST_A_SCALE("SG"), AT(dilation.scale)}, {ST_A_STIFFNESS("SR"), AT(dilation.stiffness)}},
     .group = ST_GROUP_DILATION,
     MAKES(MODES)},
    {"window",
     {{ST_A_FREQUENCY("a lower edge"), AT(window.low_hz)},
      {ST_A_FREQUENCY("an upper edge"), .initial = 20000, AT(window.high_hz)},
      {ST_A_FADER("a taper"), AT(window.taper)}},
     .forms = ST_FORM(0),
     .allows = rises,
     .rule = "the upper edge must be the higher",
     .counter = FIELD(window.on),
     MAKES(MODES)},
    {"tuned", {{ST_A_SWITCH, AT(tuned)}}, .lifetime = ST_OF_SOUND, .stale = ST_STALE_MODES},
    {"slope", {{ST_RELATIVE_DAMPING, AT(slope_per_hz)}}, .group = ST_GROUP_SLOPE, MAKES(MODES)},
    {"hit",
     {A_POINT(ST_HIT)},
     .forms = ST_FORM(0) | ST_FORM(1),
     .counter = FIELD(point[ST_HIT].values),
     .group = ST_GROUP_POINT,
     MAKES(POINTS)},
    {"pickup",
     {{ST_A_WHOLE("an output", 1, ST_POINTS - 1)}, A_POINT(1)},
     .forms = ST_FORM(1) | ST_FORM(2),
     .stride = sizeof(st_point_setting),
     .counter = FIELD(point[1].values),
     .group = ST_GROUP_POINT,
     MAKES(POINTS)},
    {"nodes", {{ST_A_CHOICE(st_nodes_names), AT(nodes)}}, MAKES(POINTS)},
    {NULL},
};

const st_table st_spectrum_table = {rows, sizeof(st_spectrum_settings), start};
