/* The settings that only the instrument has. */
#include "instrument/limiter.h"
#include "instrument/patch.h"

#define OWN(member) .field = ST_FIELD(st_own_settings, member)
#define A_FADER(member, value)                                                                     \
    {                                                                                              \
        {                                                                                          \
            ST_A_FADER("a number"), .initial = value, OWN(member)                                  \
        }                                                                                          \
    }
#define A_KEY(what, value, member) ST_A_WHOLE(what, 0, ST_MIDI_MAX), .initial = value, OWN(member)
#define A_FACTOR(what, least, member)                                                              \
    ST_A_NUMBER(what, least, ST_MAX_RETOUCH), .field = ST_FIELD(st_mode, member)
#define A_WEIGHT                                                                                   \
    {                                                                                              \
        ST_A_NUMBER("a weight for each mode", -ST_MAX_SHAPE, ST_MAX_SHAPE),                        \
            .field = ST_FIELD(st_mode, amplitude)                                                  \
    }
#define WEIGHTS(first)                                                                             \
    .is_list = true, .list = ST_FIELD(st_own_settings, weights[first]), .lifetime = ST_OF_OBJECT,  \
    .group = ST_GROUP_WEIGHTS, .stale = ST_STALE_POINTS
#define OF_PLAYER .lifetime = ST_OF_PLAYER

static bool pads_differ(const st_call *call)
{
    return call->value[1] != call->value[2];
}

static const char *const exciters[] = {"strike", "input", "bow", "scrape", "roll", "bounce", NULL};

static const st_row own_rows[] = {
    {"size", A_FADER(size, 0.5), .lifetime = ST_OF_OBJECT, .ends = ST_ENDS(PITCH),
     .stale = ST_STALE_PITCH},
    {"hardness", A_FADER(hardness, 0.5), .lifetime = ST_OF_OBJECT,
     .ends = ST_ENDS(BRIGHTNESS) | ST_ENDS(ATTACK)},
    {"force", A_FADER(force, 1), .lifetime = ST_OF_SOUND},
    {"vary", A_FADER(vary, 0), .lifetime = ST_OF_SOUND},
    {"recording", .rule = "it needs a sound from 'analyse' first", .lifetime = ST_OF_OBJECT,
     .group = ST_GROUP_BASE, .ends = ST_ENDS(BASE), .stale = ST_STALE_ALL},
    {"exciter", {{ST_A_CHOICE(exciters), OWN(gesture.exciter)}}, .lifetime = ST_OF_SOUND},
    {"grip", A_FADER(gesture.grip, ST_BOW_PRESSURE), .lifetime = ST_OF_SOUND,
     .stale = ST_STALE_BODY},
    {"surface", A_FADER(gesture.surface, 0.5), .lifetime = ST_OF_OBJECT, .stale = ST_STALE_BODY},
    {"inputs", {A_WEIGHT}, .forms = ST_FORM(0), WEIGHTS(ST_HIT)},
    {"outputs",
     {{ST_A_WHOLE("a pickup", 1, ST_POINTS - 1)}, A_WEIGHT},
     .forms = ST_FORM(1),
     .stride = sizeof(st_modes),
     WEIGHTS(1)},
    {"retouch",
     {{A_FACTOR("up to 4096 triples of factors, on a frequency", 0, freq_hz)},
      {A_FACTOR("on an amplitude", -ST_MAX_RETOUCH, amplitude)},
      {A_FACTOR("on a decay rate", 0, decay_per_s)}},
     .forms = ST_FORM(0),
     .is_list = true,
     .list = ST_FIELD(st_own_settings, retouch),
     .lifetime = ST_OF_OBJECT,
     .group = ST_GROUP_RETOUCH,
     .stale = ST_STALE_MODES},
    {"volume",
     {{ST_A_NUMBER("a factor", 0, ST_MAX_VOLUME), .by_ratio = true, .initial = 1, OWN(volume)}},
     OF_PLAYER},
    {"release", A_FADER(release, 0), OF_PLAYER, .stale = ST_STALE_BODY},
    {"spread", A_FADER(spread, 0.5), OF_PLAYER, .stale = ST_STALE_BODY},
    {"choke", A_FADER(choke, 1), OF_PLAYER, .stale = ST_STALE_BODY},
    {"pads",
     {{ST_A_SWITCH, OWN(pads)},
      {A_KEY("the key of the biggest size", 35, biggest_pad)},
      {A_KEY("that of the smallest", 81, smallest_pad)}},
     .forms = ST_FORM(1),
     .allows = pads_differ,
     .rule = "the keys must differ",
     OF_PLAYER},
    {NULL},
};

const st_table st_own_table = {own_rows, sizeof(st_own_settings), NULL};

#define AT(member) .field = ST_FIELD(st_recording, member)
#define PART(has)                                                                                  \
    .selector = ST_FIELD(st_recording, has), .tag = true, .lifetime = ST_OF_SOUND,                 \
    .stale = ST_STALE_ALL

/* A patch holds one recording or one set. */
static bool end_set(void *target, const st_call *call)
{
    (void)call;
    st_recording *recording = target;
    st_set_release(recording->set);
    recording->set = NULL;
    return true;
}

static bool add_note(void *target, const st_call *call)
{
    st_recording *recording = target;
    if (!st_set_take(&recording->set, call))
        return false;
    recording->has_modes = false;
    return true;
}

static const st_row recording_rows[] = {
    {"modes", ST_TAKES_MODES, .list = ST_FIELD(st_recording, modes), .act = end_set,
     PART(has_modes)},
    {"note", ST_TAKES_SET_NOTE, .act = add_note, .lifetime = ST_OF_SOUND, .stale = ST_STALE_ALL},
    {"damping",
     {{ST_GLOBAL_DAMPING, AT(damping.global)}, {ST_RELATIVE_DAMPING, AT(damping.relative_per_hz)}},
     PART(has_damping)},
    {"bands", {{ST_BAND_DECAYS, AT(band_decay_per_s[0])}}, PART(has_bands)},
    {"bandgains", {{ST_BAND_GAINS(ST_MAX_AMPLITUDE), AT(band_gain[0])}}, PART(has_band_gains)},
    {"noise", {{ST_A_FADER("a number"), AT(noise)}}, PART(has_noise)},
    {"knock",
     {{ST_A_NUMBER("24 pairs of an RMS and a decay rate", 0, ST_MAX_AMPLITUDE),
       .repeats = ST_KNOCK_VALUES, AT(knock[0].rms)}},
     PART(has_knock)},
    {NULL},
};

const st_table st_recording_table = {recording_rows, sizeof(st_recording), NULL};
