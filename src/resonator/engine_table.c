#include "resonator/engine_table.h"

#include "model/body_arguments.h"

#define MAX_ORBIT_PER_S 10
#define MAX_TUBE_SEMITONES 24

#define AT(member) .field = ST_FIELD(st_engine_settings, member)
#define A_FADER(member)                                                                            \
    {                                                                                              \
        {                                                                                          \
            ST_A_FADER("a number"), AT(member)                                                     \
        }                                                                                          \
    }
#define OF_STRIKE .lifetime = ST_OF_OBJECT
#define OF_BODY(of) .lifetime = ST_OF_##of, .stale = ST_STALE_BODY

static const char *const levels[] = {"peak", "raw", "loudness", NULL};
static const char *const drives[] = {"impulse", "steady", NULL};
static const char *const contacts[] = {"off", ST_MALLET_NAMES, NULL};
static const char *const kernels[] = {"avx512", "avx2", "sse2", "neon", "portable", NULL};

static bool use_bands(void *target, const st_call *call)
{
    (void)call;
    ((st_engine_settings *)target)->body.has_bands = true;
    return true;
}

static bool runs_here(const st_call *call)
{
    return st_kernel_named(kernels[(int)call->value[0]]) != NULL;
}

static bool use_kernel(void *target, const st_call *call)
{
    (void)call;
    st_engine_settings *settings = target;
    settings->body.kernel = st_kernel_named(kernels[settings->kernel]);
    return true;
}

static void start(void *target)
{
    st_engine_settings *settings = target;
    settings->body.kernel = st_kernel_default();
    while (!st_same_text(kernels[settings->kernel], settings->body.kernel->name))
        settings->kernel++;
}

static const st_row rows[] = {
    {"level", {{ST_A_CHOICE(levels), AT(body.level)}}, OF_BODY(SOUND)},
    {"gain",
     {{ST_A_NUMBER("a factor", 0, ST_MAX_GAIN), .by_ratio = true, .initial = 1, AT(body.gain)}},
     OF_BODY(OBJECT)},
    {"drive", {{ST_A_CHOICE(drives), AT(body.drive)}}, .group = ST_GROUP_DRIVE, OF_BODY(SOUND)},
    {"damp", A_FADER(body.damp), OF_BODY(OBJECT)},
    {"brightness",
     {{ST_A_FREQUENCY("a frequency"), AT(touch.brightness_hz)}},
     .group = ST_GROUP_BRIGHTNESS,
     .automatic = true,
     OF_STRIKE},
    {"attack",
     {{ST_A_NUMBER("a time", 0, ST_MAX_ATTACK_MS), .by_ratio = true, .unit = "ms", AT(attack_ms)}},
     .group = ST_GROUP_ATTACK,
     .automatic = true,
     OF_STRIKE},
    {"position", A_FADER(touch.position), OF_STRIKE},
    {"cavity", {{ST_A_NUMBER("a gain", -40, 40), .unit = "dB", AT(touch.cavity_db)}}, OF_STRIKE},
    {"blur", A_FADER(body.blur), OF_BODY(OBJECT)},
    {"noise", A_FADER(body.noise), .group = ST_GROUP_NOISE, OF_BODY(OBJECT)},
    {"grain", A_FADER(body.grain), OF_BODY(OBJECT)},
    {"bands",
     {{ST_BAND_DECAYS, .initial = ST_BAND_DECAY_PER_S, AT(body.band_decay_per_s[0])}},
     .act = use_bands,
     .group = ST_GROUP_BANDS,
     OF_BODY(OBJECT)},
    {"bandgains",
     {{ST_BAND_GAINS(ST_MAX_AMPLITUDE), AT(body.band_gain[0])}},
     .group = ST_GROUP_BAND_GAINS,
     OF_BODY(OBJECT)},
    {"knock",
     {{ST_KNOCK_PAIRS, AT(body.knock[0].rms)}},
     ST_KNOCK_FORMS,
     .counter = ST_FIELD(st_engine_settings, body.knock_values),
     OF_BODY(OBJECT)},
    {"weight",
     {{ST_A_BODY_MASS, .initial = ST_USUAL_WEIGHT_KG, AT(body.interaction.weight_kg)}},
     OF_BODY(OBJECT)},
    {"contact", {{ST_A_CHOICE(contacts), AT(contact)}}, OF_STRIKE},
    {"orbit",
     {{ST_A_NUMBER("a rate", 0, MAX_ORBIT_PER_S), .unit = "turns a second",
       AT(body.interaction.orbit_per_s)}},
     OF_BODY(OBJECT)},
    {"glide",
     {{ST_A_NUMBER("an interval", -ST_MAX_GLIDE_CENTS, ST_MAX_GLIDE_CENTS), .unit = "cents",
       AT(body.gong.glide_cents)}},
     OF_BODY(OBJECT)},
    {"bloom", A_FADER(body.gong.bloom), OF_BODY(OBJECT)},
    {"tube",
     {{ST_A_FADER("a number"), AT(body.interaction.tube)},
      {ST_A_NUMBER("a detuning", -MAX_TUBE_SEMITONES, MAX_TUBE_SEMITONES), .unit = "semitones",
       AT(body.interaction.tube_semitones)}},
     .forms = ST_FORM(1),
     OF_BODY(OBJECT)},
    {"partner", ST_TAKES_MODES, .list = ST_FIELD(st_engine_settings, partner), OF_BODY(OBJECT)},
    {"coupling",
     {{ST_A_FADER("a number"), .initial = ST_USUAL_COUPLING, AT(body.interaction.coupling)}},
     OF_BODY(OBJECT)},
    {"seed", {{ST_A_SEED, AT(seed)}}, .group = ST_GROUP_SEED, OF_BODY(SOUND)},
    {"kernel",
     {{ST_A_CHOICE(kernels), AT(kernel)}},
     .allows = runs_here,
     .rule = "this processor must be able to run it",
     .act = use_kernel,
     OF_BODY(SOUND)},
    {NULL},
};

const st_table st_engine_table = {rows, sizeof(st_engine_settings), start};

bool st_engine_reserve_for(st_engine *engine, int count, const st_engine_settings *settings)
{
    /* The old partner stays until the new settings come. */
    const int partner = st_max_int(settings->partner.count, engine->partner.count);
    return st_engine_reserve(engine, count) && st_modes_reserve(&engine->partner, partner) &&
           st_body_reserve(&engine->body, count + partner, &settings->body);
}

bool st_engine_configure(st_engine *engine, const st_engine_settings *settings, unsigned stale,
                         double now_ms)
{
    engine->touch = settings->touch;
    engine->attack_ms = settings->attack_ms;
    engine->contact = settings->contact;
    if (!(stale & ST_STALE_BODY))
        return true;
    if (!st_engine_reserve_for(engine, engine->modes.count, settings))
        return false;
    st_body_settings *body = st_engine_change(engine, now_ms);
    const double rate_hz = body->rate_hz;
    *body = settings->body;
    body->rate_hz = rate_hz;
    return st_engine_set_partner(engine, &settings->partner, now_ms);
}
