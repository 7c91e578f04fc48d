/* [dampinglaw]: how fast each frequency dies away. */
#include "model/damping_table.h"
#include "pd/common/chain.h"

typedef struct {
    st_link link;
    st_sink info;
    st_damping_settings settings;
    int has_modes;
    st_modes given, result;
    int has_bands;
    double given_bands[ST_BANDS]; /* the last `bands` that passed, for when the law goes off */
    bool bands_due;               /* the next link has other bands than ours */
} t_dampinglaw;

static void send_bands(t_dampinglaw *x, bool of_law)
{
    double band_per_s[ST_BANDS];
    if (of_law)
        st_decay_law_bands(&x->settings.law, band_per_s);
    else
        memcpy(band_per_s, x->given_bands, sizeof band_per_s);
    st_scale_bands(x->settings.decay, x->settings.shift, band_per_s);
    st_send_numbers(x->link.out, "bands", ST_BANDS, band_per_s);
}

static void send(void *object)
{
    t_dampinglaw *x = object;
    const bool due = x->bands_due || !x->link.sent, has_law = x->settings.source != ST_LAW_OFF;
    x->bands_due = false;
    if (due && (has_law || x->has_bands))
        send_bands(x, has_law);
    if (!x->has_modes)
        return;
    if (!st_modes_copy(&x->result, &x->given)) {
        st_error(x, "modes", "out of memory");
        return;
    }
    st_damp_modes(&x->settings, &x->result);
    st_send_modes(x->link.out, &x->result);
}

static void changed(void *object, const st_row *row)
{
    ((t_dampinglaw *)object)->bands_due |=
        row->group == ST_GROUP_LAW || st_same_text(row->name, "decay");
    st_link_changed(object, row);
}

/* Passes everything on, and notes the bands that go by, which `decay` also scales. */
static void other(void *object, const st_message *message)
{
    static const st_row bands = {
        "bands",
        {{ST_BAND_DECAYS, .field = ST_FIELD(t_dampinglaw, given_bands[0])}},
        .selector = ST_FIELD(t_dampinglaw, has_bands),
        .tag = true};
    t_dampinglaw *x = object;
    st_link_flush(x);
    if (!st_same_text(message->name, bands.name) || !st_row_take(&bands, message, x)) {
        st_link_pass(x, message);
        return;
    }
    x->bands_due = x->settings.source != ST_LAW_OFF;
    send_bands(x, false);
}

static bool ask(void *object, const st_row *row, const st_message *message)
{
    t_dampinglaw *x = object;
    return st_row_take(row, message, &(st_damping_inquiry){&x->settings, &x->given, x->info});
}

static bool reset(void *object, const st_call *call)
{
    t_dampinglaw *x = object;
    x->has_modes = x->has_bands = x->given.count = 0;
    return st_link_reset(x, call);
}

static bool init(void *object)
{
    st_link_init(object, send);
    ((t_dampinglaw *)object)->info = st_outlet_new(object);
    return true;
}

static void destroy(void *object)
{
    st_modes_free(&((t_dampinglaw *)object)->given);
    st_modes_free(&((t_dampinglaw *)object)->result);
}

static const st_row actions[] = {{ST_GIVEN_MODES(t_dampinglaw)}, {"reset", .act = reset}, {NULL}};

ST_CLASS(dampinglaw_setup, "dampinglaw", NULL, sizeof(t_dampinglaw), init, destroy,
         .actions = {actions, st_link_actions}, .table = &st_damping_table,
         .settings = offsetof(t_dampinglaw, settings), .changed = changed,
         .questions = st_damping_questions, .ask = ask, .other = other, .arguments = {"damping"},
         .inlets = {{"damping", 0}, {"damping", 1}})
