/* [bark_env~]: a decay for each Bark band of any signal. */
#include "bands/bark_env.h"
#include "model/damping_table.h"
#include "model/strike.h"
#include "pd/common/links.h"

typedef struct {
    double attack_ms;
    double decay_per_s[ST_BANDS], gain[ST_BANDS];
} settings;

typedef struct {
    st_object object;
    settings settings;
    st_bark_env env;
} t_bark_env;

static bool by_t60(void *target, const st_call *call)
{
    const double shortest_ms = st_decay_to_t60_ms(ST_MAX_DECAY_PER_S);
    for (int band = 0; band < ST_BANDS; band++)
        ((settings *)target)->decay_per_s[band] =
            st_t60_to_decay_per_s(fmax(call->value[band], shortest_ms));
    return true;
}

#define AT(member) .field = ST_FIELD(settings, member)

static const st_row rows[] = {
    {"attack", {{ST_A_NUMBER("a time", 0, ST_MAX_ATTACK_MS), .unit = "ms", AT(attack_ms)}}},
    {"bands", {{ST_BAND_DECAYS, .initial = ST_BAND_DECAY_PER_S, AT(decay_per_s[0])}}},
    {"bandt60",
     {{ST_A_NUMBER("24 times", 0, ST_MAX_T60_MS), .unit = "ms", .repeats = ST_BANDS}},
     .act = by_t60},
    {"bandgains", {{ST_BAND_GAINS(ST_MAX_GAIN), AT(gain[0])}}, .group = ST_GROUP_BAND_GAINS},
    {NULL},
};

static const st_table table = {rows, sizeof(settings), NULL};

static void changed(void *object, const st_row *row)
{
    t_bark_env *x = object;
    st_band_envelopes_set_decays(&x->env.envelopes, x->settings.decay_per_s);
    if (!row || row->group == ST_GROUP_BAND_GAINS)
        st_bark_env_set_gains(&x->env, x->settings.gain);
}

static bool strike(void *object, const st_call *call)
{
    t_bark_env *x = object;
    const st_moment moment = st_timing_moment(&x->object.timing);
    st_bark_env_strike(&x->env, call->value[0], x->settings.attack_ms, moment.now_ms,
                       moment.stale_ms);
    return true;
}

static bool clear(void *object, const st_call *call)
{
    (void)call;
    t_bark_env *x = object;
    const st_moment moment = st_timing_moment(&x->object.timing);
    st_bark_env_clear(&x->env, moment.now_ms, moment.stale_ms);
    return true;
}

static bool reset(void *object, const st_call *call)
{
    (void)call;
    st_table_init(&table, st_object_settings(object));
    changed(object, NULL);
    return true;
}

static bool print(void *object, const st_call *call)
{
    (void)call;
    const st_filter_bank *bank = &((const t_bark_env *)object)->env.bank;
    post("bark_env~: %d bands at %g Hz, attack %g", st_min_int(bank->lanes, ST_BANDS),
         bank->rate_hz, ((const t_bark_env *)object)->settings.attack_ms);
    st_table_print(&(st_table){rows + 1}, st_object_settings(object), st_console(object));
    return true;
}

static void render(void *object, const st_block *block, int offset, float *const *signal,
                   int length)
{
    for (int n = 0; n < length; n++)
        signal[0][n] = st_safe_sample(signal[0][n]);
    st_bark_env_render(&((t_bark_env *)object)->env, block, offset, signal[0], signal[1], length);
}

static void set_rate(void *object, double rate_hz)
{
    st_bark_env_set_rate(&((t_bark_env *)object)->env, rate_hz);
}

static bool init(void *object)
{
    st_bark_env_init(&((t_bark_env *)object)->env, st_kernel_default());
    return true;
}

/* What else tells [impact~] about a body has no meaning for a signal. */
static void other(void *object, const st_message *message)
{
    static const char *const unused[] = {"inputs", "outputs", "weight", "knock"};
    for (int i = 0; i < ST_COUNT_OF(unused); i++)
        if (st_same_text(message->name, unused[i]))
            return;
    st_end_of_chain(object, message);
}

/* The chain also sends modes and a seed, which are meant for [impact~]. */
static const st_row actions[] = {
    {"strike", ST_TAKES_FORCE, .act = strike},
    {"bang", ST_TAKES_FORCE, .act = strike},
    {"modes", ST_TAKES_MODES},
    {"seed", {{ST_A_SEED}}},
    {"clear", .act = clear},
    {"reset", .act = reset},
    {"print", .act = print},
    {NULL},
};

ST_CLASS(bark_env_tilde_setup, "bark_env~", NULL, sizeof(t_bark_env), init, .actions = {actions},
         .table = &table, .settings = offsetof(t_bark_env, settings), .changed = changed,
         .other = other, ST_NUMBER_STRIKES, .arguments = {"attack"}, .signals_in = 1,
         .signals_out = 1, .set_rate = set_rate, .render = render)
