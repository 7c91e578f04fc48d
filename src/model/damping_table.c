#include "model/damping_table.h"

#define MIN_T60_MS 0.07 /* where the laws saturate */
/* What `at` answers for a mode that never dies. Pd's objects do not take infinity. */
#define ENDLESS_T60_MS 1e30

#define FIELD(member) ST_FIELD(st_damping_settings, member)
#define AT(member) .field = FIELD(member)
#define POINT(i, hz, ms)                                                                           \
    {ST_A_FREQUENCY("a frequency"), .initial = hz, AT(point[i][0])},                               \
    {                                                                                              \
        ST_A_NUMBER("its time", MIN_T60_MS, ST_MAX_T60_MS), .by_ratio = true, .unit = "ms",        \
                                                            .initial = ms, AT(point[i][1])         \
    }
#define OF_MODES .lifetime = ST_OF_OBJECT, .stale = ST_STALE_MODES
#define LAW(which)                                                                                 \
    .selector = FIELD(source), .tag = ST_LAW_##which, .act = choose_law, .group = ST_GROUP_LAW,    \
    .ends = ST_ENDS(LAW), OF_MODES

static bool choose_law(void *target, const st_call *call)
{
    static const st_decay_kind kinds[] = {[ST_LAW_FRICTION] = ST_DECAY_FRICTION,
                                          [ST_LAW_RAYLEIGH] = ST_DECAY_RAYLEIGH,
                                          [ST_LAW_DRAWN] = ST_DECAY_DRAWN};
    st_damping_settings *settings = target;
    const double *value = call->value;
    settings->law.kind = kinds[settings->source];
    if (settings->source == ST_LAW_T60)
        settings->law.damping = st_damping_through(value[0], st_t60_to_decay_per_s(value[1]),
                                                   value[2], st_t60_to_decay_per_s(value[3]));
    return true;
}

static bool lie_apart(const st_call *call)
{
    return fabs(call->value[0] - call->value[2]) >= 1;
}

static const st_row rows[] = {
    {"damping",
     {{ST_GLOBAL_DAMPING, .initial = 2, AT(law.damping.global)},
      {ST_RELATIVE_DAMPING, .initial = 2.5e-4, AT(law.damping.relative_per_hz)}},
     LAW(DAMPING)},
    {"t60",
     {POINT(0, 500, 1000), POINT(1, 4000, 300)},
     .allows = lie_apart,
     .rule = "the frequencies must be at least 1 Hz apart",
     LAW(T60)},
    {"friction",
     {{ST_A_NUMBER("a loss tangent", 0, 10), .by_ratio = true, AT(law.tan_phi)}},
     LAW(FRICTION)},
    {"rayleigh",
     {{ST_A_NUMBER("a", 0, 2 * ST_MAX_DECAY_PER_S), .by_ratio = true, .initial = 5,
       AT(law.rayleigh.mass_per_s)},
      {ST_A_NUMBER("b", 0, 1), .by_ratio = true, .initial = 1e-7, AT(law.rayleigh.stiffness_s)}},
     LAW(RAYLEIGH)},
    {"bandlaw", {{ST_BAND_DECAYS, .initial = 5, AT(law.band_per_s[0])}}, LAW(DRAWN)},
    {"off", LAW(OFF)},
    {"banded", {{ST_A_SWITCH, AT(banded)}}, OF_MODES},
    {"decay",
     {{ST_A_NUMBER("a factor", 0.01, 100), .by_ratio = true, .initial = 1, AT(decay)}},
     OF_MODES},
    {NULL},
};

const st_table st_damping_table = {rows, sizeof(st_damping_settings), NULL};

static bool leaves_alone(double decay, st_damping shift)
{
    return decay == 1 && shift.global == 0 && shift.relative_per_hz == 0;
}

static double scaled_per_s(double decay, st_damping shift, double freq_hz, double decay_per_s)
{
    const double widest = 100; /* of the exponent: it keeps the product finite */
    const double exponent = shift.global + shift.relative_per_hz * freq_hz;
    const double factor = exponent == 0 ? 1 : exp(st_clamp(exponent, -widest, widest));
    return fmin(decay_per_s * factor / decay, ST_MAX_DECAY_PER_S);
}

void st_damp_modes(const st_damping_settings *settings, st_modes *modes)
{
    const st_damping shift = settings->shift;
    if (settings->source != ST_LAW_OFF)
        st_decay_law_apply(&settings->law, settings->banded, modes);
    if (leaves_alone(settings->decay, shift))
        return;
    for (st_mode *mode = modes->mode; mode < modes->mode + modes->count; mode++)
        mode->decay_per_s = scaled_per_s(settings->decay, shift, mode->freq_hz, mode->decay_per_s);
}

void st_scale_bands(double decay, st_damping shift, double band_per_s[ST_BANDS])
{
    for (int band = 0; band < ST_BANDS && !leaves_alone(decay, shift); band++)
        band_per_s[band] = scaled_per_s(decay, shift, st_bark_centre_hz(band), band_per_s[band]);
}

void st_send_damping(st_sink sink, st_damping damping)
{
    st_send_numbers(
        sink, "damping", 2,
        (double[]){st_clamp(damping.global, -ST_MAX_GLOBAL_DAMPING, ST_MAX_GLOBAL_DAMPING),
                   st_clamp(damping.relative_per_hz, -1, 1)});
}

/* Without a law, it answers by the one that fits the given modes. */
static bool at(void *target, const st_call *call)
{
    const st_damping_inquiry *inquiry = target;
    st_mode mode = {.freq_hz = call->value[0]};
    st_damping fitted = {0, 0};
    if (inquiry->settings->source == ST_LAW_OFF && !st_damping_fit(inquiry->given, NULL, &fitted))
        return false;
    mode.decay_per_s = st_damping_decay_per_s(fitted, mode.freq_hz);
    st_damp_modes(inquiry->settings, &(st_modes){&mode, 1, 1});
    const double t60_ms = mode.decay_per_s > 0 ? st_decay_to_t60_ms(mode.decay_per_s) : INFINITY;
    st_send_numbers(inquiry->answers, "at", 3,
                    (double[]){mode.freq_hz, mode.decay_per_s, fmin(t60_ms, ENDLESS_T60_MS)});
    return true;
}

static bool fit(void *target, const st_call *call)
{
    (void)call;
    const st_damping_inquiry *inquiry = target;
    st_damping fitted;
    if (!st_damping_fit(inquiry->given, NULL, &fitted))
        return false;
    st_send_damping(inquiry->answers, fitted);
    return true;
}

const st_row st_damping_questions[] = {
    {"at", {{ST_A_FREQUENCY("a frequency")}}, .rule = "it needs a law, or modes to fit", .act = at},
    {"fit", .rule = "it needs modes that can be heard and that decay", .act = fit},
    {NULL},
};
