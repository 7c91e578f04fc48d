/* [modemorph]: the continuum between two models. */
#include "model/balance_messages.h"
#include "model/body_arguments.h"
#include "model/damping_table.h"
#include "model/morph.h"
#include "pd/common/relay.h"

typedef struct {
    st_link link;
    st_sink info;
    t_pd *right;
    st_morph_sound end[2];
    st_morph_sound result;
    double mix;
    bool has_modes;
    st_relay given_weights[2];
    st_weights_out weights;
} t_modemorph;

/* Each mode keeps the weight that it had in its own sound. */
static int weigh(void *object, int point, float weight[ST_MAX_MODES])
{
    const t_modemorph *x = object;
    int count = 0;
    if (x->given_weights[0].count[point] + x->given_weights[1].count[point] == 0)
        return 0;
    for (int side = 0; side < 2; side++)
        for (int k = 0; k < x->end[side].modes.count; k++)
            weight[count++] = st_relay_weight(&x->given_weights[side], point, k);
    return count;
}

static void send(void *object)
{
    t_modemorph *x = object;
    if (!x->has_modes)
        return;
    if (!st_morph(x->end, x->mix, &x->result)) {
        st_error(x, "modes", "out of memory");
        return;
    }
    st_send_damping(x->info, x->result.law);
    st_send_modes(x->link.out, &x->result.modes);
    if (x->end[0].has_noise || x->end[1].has_noise)
        st_send_balance(x->link.out, &x->result.balance);
    if (x->end[0].has_weight || x->end[1].has_weight)
        st_send_number(x->link.out, "weight", x->result.weight_kg);
    st_send_due_weights(&x->weights, &x->link, weigh);
}

static bool note_noise(void *sound, const st_call *call)
{
    ((st_morph_sound *)sound)->has_noise = true;
    ((st_morph_sound *)sound)->has_bands |= call->row->tag != 0;
    return true;
}

static bool take_knock(void *sound, const st_call *call)
{
    st_knock_levels *knock = &((st_morph_sound *)sound)->balance.knock;
    for (int band = 0; band < ST_BANDS; band++) {
        knock->rms[band] = call->value[2 * band];
        knock->decay_per_s[band] = call->value[2 * band + 1];
    }
    return note_noise(sound, call);
}

#define AT(member) .field = ST_FIELD(st_morph_sound, balance.member)

/* Both inlets take these, each for its own sound. */
static const st_row model_rows[] = {
    {"modes", ST_TAKES_MODES, .list = ST_FIELD(st_morph_sound, modes), .rule = "both models count"},
    {"bands", {{ST_BAND_DECAYS, AT(band_decay_per_s[0])}}, .tag = true, .act = note_noise},
    {"bandgains", {{ST_BAND_GAINS(ST_MAX_AMPLITUDE), AT(band_gain[0])}}, .act = note_noise},
    {"noise", {{ST_A_FADER("a number"), AT(noise)}}, .act = note_noise},
    {"gain", {{ST_A_NUMBER("a factor", 0, ST_MAX_GAIN), AT(gain)}}, .act = note_noise},
    {"knock", {{ST_KNOCK_PAIRS}}, ST_KNOCK_FORMS, .act = take_knock},
    {"weight",
     {{ST_A_BODY_MASS, .field = ST_FIELD(st_morph_sound, weight_kg)}},
     .selector = ST_FIELD(st_morph_sound, has_weight),
     .tag = true},
    {NULL},
};

static bool take_model(t_modemorph *x, int side, const st_row *row, const st_message *message)
{
    if ((row->is_list && message->count / 3 + x->end[!side].modes.count > ST_MAX_MODES) ||
        !st_row_take(row, message, &x->end[side]))
        return false;
    x->has_modes |= row->is_list;
    if (row->is_list)
        st_weights_all_due(&x->weights);
    st_link_changed(x, row);
    return true;
}

static bool take_left(void *object, const st_row *row, const st_message *message)
{
    return take_model(object, 0, row, message);
}

static void take_weights(t_modemorph *x, int side, const st_message *message)
{
    const int point = st_relay_take(&x->given_weights[side], x, message);
    if (point >= 0)
        st_send_point_weights(&x->weights, &x->link, weigh, point);
}

static void other(void *object, const st_message *message)
{
    if (st_relay_knows(message))
        take_weights(object, 0, message);
    else
        st_link_pass(object, message);
}

/* The right chain ends here. The words that reach every link, and a `strike` that made it send its
 * model, have done their work. */
static void take_right(void *object, const st_message *message)
{
    static const char *const spent[] = {"strike", "print", "seed", "reset"};
    const st_row *row = st_row_named(model_rows, message->name);
    for (int i = 0; i < ST_COUNT_OF(spent); i++)
        if (st_same_text(message->name, spent[i]))
            return;
    if (st_relay_knows(message))
        take_weights(object, 1, message);
    else if (!row)
        st_error(object, message->name,
                 "the right inlet takes modes, bands, bandgains, noise, gain, knock, weight, "
                 "inputs and outputs");
    else if (!take_model(object, 1, row, message))
        st_refuse_message(object, row);
}

static void forget(t_modemorph *x)
{
    for (int i = 0; i < 2; i++) {
        st_modes_free(&x->end[i].modes);
        st_morph_sound_init(&x->end[i]);
        st_relay_free(&x->given_weights[i]);
    }
    x->weights = (st_weights_out){0};
    x->has_modes = false;
}

static bool reset(void *object, const st_call *call)
{
    forget(object);
    return st_link_reset(object, call);
}

static bool init(void *object)
{
    t_modemorph *x = object;
    st_object_add_inlet(object, &x->right, take_right);
    st_link_init(x, send);
    x->info = st_outlet_new(x);
    forget(x);
    return true;
}

static void destroy(void *object)
{
    t_modemorph *x = object;
    forget(x);
    st_modes_free(&x->result.modes);
    pd_free(x->right);
}

static const st_row actions[] = {{"reset", .act = reset}, {NULL}};
static const st_row rows[] = {{"mix", {{ST_A_FADER("a number"), .field = {0, sizeof(double)}}}},
                              {NULL}};
static const st_table table = {rows, sizeof(double), NULL};

ST_CLASS(modemorph_setup, "modemorph", NULL, sizeof(t_modemorph), init, destroy,
         .actions = {actions, st_link_actions}, .other = other, .table = &table,
         .settings = offsetof(t_modemorph, mix), .changed = st_link_changed,
         .questions = model_rows, .ask = take_left, .arguments = {"mix"})
