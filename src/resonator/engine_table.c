#include "resonator/engine_table.h"

#define AT(member) .field = ST_FIELD(st_engine_settings, member)
#define A_FADER(member)                                                                            \
    {                                                                                              \
        {                                                                                          \
            ST_A_FADER("a number"), AT(member)                                                     \
        }                                                                                          \
    }
#define OF_STRIKE .lifetime = ST_OF_OBJECT
#define OF_BODY(of) .lifetime = ST_OF_##of, .stale = ST_STALE_BODY

_Static_assert(ST_KNOCK_VALUES <= ST_MAX_VALUES, "a call holds the whole knock");

static const char *const levels[] = {"peak", "raw", "loudness", NULL};
static const char *const drives[] = {"impulse", "steady", NULL};
static const char *const kernels[] = {"avx512", "avx2", "sse2", "neon", "portable", NULL};

static bool use_bands(void *target, const st_call *call)
{
    (void)call;
    ((st_engine_settings *)target)->body.has_bands = true;
    return true;
}

static bool knock_decays_fit(const st_call *call)
{
    bool fit = true;
    for (int i = 1; i < ST_KNOCK_VALUES; i += 2)
        fit = fit && call->value[i] <= ST_MAX_DECAY_PER_S;
    return fit;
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
     {{ST_A_NUMBER("a factor", 0, ST_MAX_GAIN), .initial = 1, AT(body.gain)}},
     OF_BODY(OBJECT)},
    {"drive", {{ST_A_CHOICE(drives), AT(body.drive)}}, OF_BODY(SOUND)},
    {"damp", A_FADER(body.damp), OF_BODY(OBJECT)},
    {"brightness",
     {{ST_A_FREQUENCY("a frequency"), AT(touch.brightness_hz)}},
     .group = ST_GROUP_BRIGHTNESS,
     .automatic = true,
     OF_STRIKE},
    {"attack",
     {{ST_A_NUMBER("a time", 0, ST_MAX_ATTACK_MS), .unit = "ms", AT(attack_ms)}},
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
     {{ST_A_NUMBER("24 pairs of an RMS and a decay rate", 0, ST_MAX_AMPLITUDE),
       .repeats = ST_KNOCK_VALUES, AT(body.knock[0].rms)}},
     .forms = ST_FORM(0),
     .allows = knock_decays_fit,
     .rule = "a decay rate is at most 100000",
     .counter = ST_FIELD(st_engine_settings, body.knock_values),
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

void st_engine_configure(st_engine *engine, const st_engine_settings *settings, unsigned stale,
                         double now_ms)
{
    engine->touch = settings->touch;
    engine->attack_ms = settings->attack_ms;
    if (!(stale & ST_STALE_BODY))
        return;
    st_body_settings *body = st_engine_change(engine, now_ms);
    const double rate_hz = body->rate_hz;
    *body = settings->body;
    body->rate_hz = rate_hz;
}
