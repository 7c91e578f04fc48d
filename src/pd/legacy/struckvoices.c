/* [struckvoices]: gives notes and settings to the [struckvoice~]s of a [clone], in release 1.0's
 * struck~.pd. A silent voice catches up when it next plays, and ringing ones a few at a time. The
 * monitor, a voice that is never struck, follows the latest note at once. */
#include "pd/common/player.h"

#include <stdlib.h>

#define ROUND_MS 1.0
#define MOST_ROUNDS 16
#define PAN_GLIDE_MS 5

typedef struct {
    t_outlet *outlet;
    int number;     /* in the [clone]; 0 for the monitor */
    uint64_t stamp; /* of the last setting that it has had; 0 if it must start from `reset` */
    bool stale;
    st_overrides own;
} remote;

typedef struct {
    st_object object;
    st_sink information;
    t_clock *clock;
    st_patch patch;
    st_allocator voices;
    remote to[ST_MAX_VOICES + 1]; /* the last is the monitor */
    st_note cued;                 /* the monitor's note, until one is played */
    const st_note *shown;
    st_overrides own;             /* for the next note or pressure */
    double own_key, own_strength; /* likewise; NaN for none */
    int turn;
    bool busy; /* the clock is set for the next round */
} struckvoices;

#define MONITOR(x) (&(x)->to[ST_MAX_VOICES])

static void send_to(void *context, const st_message *message)
{
    const remote *to = context;
    st_atom *atoms = malloc((size_t)(message->count + 2) * sizeof *atoms);
    for (int i = -2; atoms && i < message->count; i++)
        atoms[i + 2] =
            i >= 0 ? message->atom[i] : (st_atom){i == -1 ? message->name : NULL, to->number};
    if (atoms)
        st_send(st_outlet_sink(to->outlet),
                to->number ? &(st_message){"list", message->count + 2, atoms} : message);
    free(atoms);
}

static void tell(st_sink sink, const char *word)
{
    st_send(sink, &(st_message){word, 0, NULL});
}

/* In the words that [struckvoice~] knows. */
static void translate(const st_patch *patch, const st_entry *entry, int number, st_sink sink)
{
    const st_recording *fitted = &patch->recording;
    const st_entry *latest[ST_GROUPS];
    const bool recorded = st_entry_is(entry, "recording");
    st_patch_latest(patch, latest);
    if ((recorded || st_entry_is(entry, "modes")) && (recorded || !latest[ST_GROUP_LAW]))
        tell(sink, "off");
    if ((recorded || st_entry_is(entry, "modes")) && (recorded || !latest[ST_GROUP_DILATION]))
        st_send_numbers(sink, "dilation", 2, (double[]){1, 0});
    for (const st_row *part = st_recording_table.rows; recorded && part->name; part++)
        if (part->selector.size && st_row_in_force(part, fitted) &&
            !st_same_text(part->name, "damping"))
            st_row_send(part, fitted, 0, st_row_width(part), sink);
    if (recorded)
        st_send_number(sink, "slope", fitted->damping.relative_per_hz);
    else if (entry->row->group == ST_GROUP_SEED)
        st_send_number(sink, "seed", (patch->engine.seed + number) % ST_MAX_SEED);
    else if (!entry->stage->prefix && entry->row->lifetime != ST_OF_PLAYER &&
             !st_entry_is(entry, "damp"))
        st_patch_send(patch, entry, sink);
}

static void deliver(struckvoices *x, remote *to, const st_note *note, bool rings)
{
    st_overlay overlay;
    st_queue queue = {0};
    const st_sink sink = st_queue_sink(&queue);
    const st_patch *patch = st_overlay_of(&x->patch, &to->own, &overlay);
    const uint64_t had = to->stamp >= patch->restart ? to->stamp : 0;
    if (had == 0)
        tell(sink, "reset");
    /* The disk's plan goes first, so that it ends no override. */
    for (int plan = 1; plan >= 0; plan--)
        for (const st_entry *entry = patch->entry; entry < patch->entry + patch->entries; entry++)
            if (entry->stamp > had && (entry->row->group == ST_GROUP_DISK_PLAN) == plan)
                translate(patch, entry, to->number, sink);
    st_send_number(sink, "key", note->key);
    st_send_number(sink, "bend", x->voices.bend_semitones[0] + note->bend_semitones);
    st_send_number(sink, "velocity", note->strength);
    st_send_number(sink, "damp", st_note_damp(patch, note));
    st_send_numbers(sink, "pan", 2,
                    (double[]){st_note_pan(note, patch->own.spread), rings ? PAN_GLIDE_MS : 0});
    tell(sink, "update");
    to->stamp = x->patch.stamp;
    to->stale = false;
    st_queue_flush(&queue, (st_sink){send_to, to});
}

/* The voice answers into the right inlet. Once silent, it stays so until it is struck. */
static bool rings(struckvoices *x, int index)
{
    if (x->voices.voice[index].level > 0)
        tell((st_sink){send_to, &x->to[index]}, "status");
    return x->voices.voice[index].level > 0;
}

static int count_ringing(struckvoices *x)
{
    int ringing = 0;
    for (int i = 0; i < x->voices.count; i++)
        ringing += rings(x, i);
    return ringing;
}

static void do_round(struckvoices *x)
{
    int left = 1 + (x->voices.count + MOST_ROUNDS - 1) / MOST_ROUNDS;
    for (int seen = 0; seen < x->voices.count && left > 0; seen++) {
        const int index = x->turn = (x->turn + 1) % x->voices.count;
        if (x->to[index].stale && rings(x, index) && left--)
            deliver(x, &x->to[index], &x->voices.voice[index], true);
    }
    x->busy = left == 0;
    if (x->busy)
        clock_delay(x->clock, ROUND_MS);
}

static bool update(void *object, const st_call *call)
{
    (void)call;
    struckvoices *x = object;
    for (int i = 0; i < x->voices.count; i++)
        x->to[i].stale = true;
    if (!x->busy)
        clock_delay(x->clock, 0);
    deliver(x, MONITOR(x), x->shown, false);
    return true;
}

/* Only a start from `reset` takes back what the last note had for itself. */
static void hand_own(struckvoices *x, remote *to, bool new_note)
{
    if (new_note && to->own.count > 0)
        to->stamp = to->own.count = 0;
    st_overrides_add(&to->own, &x->own);
}

static void forget_own(struckvoices *x)
{
    x->own.count = 0;
    x->own_key = x->own_strength = NAN;
}

static bool note(void *object, const st_call *call)
{
    struckvoices *x = object;
    const double now_ms = st_timing_moment(&x->object.timing).now_ms;
    st_note next = st_note_of(call->value[0], call->value[1], (int)call->value[2]);
    if (next.velocity == 0) {
        st_allocator_lift(&x->voices, next.channel, next.pitch);
        return update(x, call);
    }
    next.key = isnan(x->own_key) ? next.key : x->own_key;
    next.strength = isnan(x->own_strength) ? next.strength : x->own_strength;
    count_ringing(x);
    const int index = st_allocator_choose(&x->voices, &next, now_ms);
    const st_note before = x->voices.voice[index];
    const st_sink voice = {send_to, &x->to[index]};
    st_allocator_strike(&x->voices, index, &next, now_ms);
    hand_own(x, &x->to[index], true);
    hand_own(x, MONITOR(x), true);
    forget_own(x);
    x->shown = &x->voices.voice[index];
    if (before.level > 0 && before.pitch != next.pitch)
        tell(voice, "clear");
    deliver(x, &x->to[index], x->shown, before.level > 0);
    tell(voice, "strike");
    deliver(x, MONITOR(x), x->shown, false);
    st_send_numbers(x->information, "note", 3, (double[]){next.pitch, next.velocity, index + 1});
    return true;
}

enum { SUSTAIN, BEND, NOTES_OFF, CLEAR, PANIC };

static bool gesture(void *object, const st_call *call)
{
    struckvoices *x = object;
    const int kind = call->row->tag;
    for (int i = 0; kind >= CLEAR && i < x->voices.count; i++)
        if (x->voices.voice[i].level > 0)
            tell((st_sink){send_to, &x->to[i]}, "clear");
    if (kind == SUSTAIN)
        st_allocator_pedal(&x->voices, call->value[0] > 0);
    if (kind == BEND)
        st_allocator_bend(&x->voices, call->value[0], (int)call->value[1]);
    if (kind == NOTES_OFF)
        st_allocator_lift(&x->voices, (int)call->value[0], ST_ANY_PITCH);
    if (kind == PANIC)
        st_allocator_panic(&x->voices);
    return update(x, call);
}

static bool pressure(void *object, const st_call *call)
{
    struckvoices *x = object;
    const int channel = (int)call->value[1];
    for (int i = 0; i < x->voices.count; i++)
        if (st_note_is_addressed(&x->voices.voice[i], channel, call->value[2]))
            hand_own(x, &x->to[i], false);
    st_allocator_press(&x->voices, x->own.count > 0 ? 0 : call->value[0], channel, call->value[2]);
    forget_own(x);
    return update(x, call);
}

static bool status(void *object, const st_call *call)
{
    (void)call;
    struckvoices *x = object;
    st_send_numbers(x->information, "status", 2, (double[]){count_ringing(x), x->voices.count});
    return true;
}

static bool cue(void *object, const st_call *call)
{
    struckvoices *x = object;
    x->cued = st_note_of(call->value[0], ST_MIDI_MAX, 0);
    x->shown = &x->cued;
    MONITOR(x)->stamp = MONITOR(x)->own.count = 0;
    return update(x, call);
}

static bool own(void *object, const st_call *call)
{
    struckvoices *x = object;
    const st_message rest = st_message_rest(call->message);
    const bool is_key = st_same_text(rest.name, "key");
    st_entry entry;
    if ((is_key || st_same_text(rest.name, "velocity")) && rest.count == 1 &&
        isfinite(rest.atom->number)) {
        *(is_key ? &x->own_key : &x->own_strength) = rest.atom->number;
        return true;
    }
    if (!st_patch_row_for(&rest, &entry) || entry.stage->prefix || rest.count == 0 ||
        rest.count > (entry.row->is_list ? 1 : ST_MAX_VALUES))
        return false;
    st_mapped setting = {entry.row, rest.count, {{0}}};
    memcpy(setting.atom, rest.atom, (size_t)rest.count * sizeof(st_atom));
    st_overrides_put(&x->own, &setting);
    return true;
}

static bool ask(void *object, const st_call *call)
{
    const st_message rest = st_message_rest(call->message);
    for (int i = 0; i < rest.count; i++)
        if (!isfinite(rest.atom[i].number))
            return false;
    send_to(MONITOR((struckvoices *)object), &rest);
    return true;
}

/* The right inlet gets all that the voices say, and needs only their status. */
static bool answer(void *object, const st_call *call)
{
    struckvoices *x = object;
    const st_atom *atom = call->message->atom;
    if (call->message->count >= 3 && st_same_text(atom[1].text, "status") && atom[0].number >= 1 &&
        atom[0].number <= x->voices.count && isfinite(atom[2].number))
        x->voices.voice[(int)atom[0].number - 1].level = atom[2].number;
    return true;
}

static bool reset(void *object, const st_call *call)
{
    (void)call;
    struckvoices *x = object;
    const uint64_t stamp = x->patch.stamp + 1;
    st_patch_free(&x->patch);
    st_patch_init(&x->patch, PD_FLOATSIZE == 32);
    x->patch.stamp = x->patch.restart = stamp;
    return true;
}

static void keep(void *object, const st_message *message)
{
    char takes[ST_MAX_TEXT];
    if (st_patch_set(&((struckvoices *)object)->patch, message, takes))
        return;
    if (takes[0])
        st_error(object, message->name, "takes finite numbers or words: %s", takes);
    else
        st_no_method(object, message);
}

static bool init(void *object)
{
    struckvoices *x = object;
    x->voices.count = st_voice_count(x->object.count);
    inlet_new(&x->object.pd, &x->object.pd.ob_pd, gensym("list"), gensym("answer"));
    t_outlet *to_clone = outlet_new(&x->object.pd, NULL);
    for (int i = 0; i < x->voices.count; i++)
        x->to[i] = (remote){to_clone, i + 1, .stale = false};
    MONITOR(x)->outlet = outlet_new(&x->object.pd, NULL);
    x->information = st_outlet_new(x);
    x->clock = clock_new(x, (t_method)do_round);
    x->cued = st_note_of(ST_MIDDLE_C, ST_MIDI_MAX, 0);
    x->shown = &x->cued;
    forget_own(x);
    return reset(x, NULL);
}

static void destroy(void *object)
{
    struckvoices *x = object;
    clock_free(x->clock);
    for (int i = 0; i <= ST_MAX_VOICES; i++)
        st_overrides_free(&x->to[i].own);
    st_overrides_free(&x->own);
    st_patch_free(&x->patch);
}

#define TAKES_MESSAGE                                                                              \
    {{.kind = ST_WORD, .label = "a message for a voice"}, {ST_THE_REST("its arguments")}},         \
        .forms = ST_FORM(1)

static const st_row actions[] = {
    {"answer", {{ST_THE_REST("what a voice says")}}, .forms = ST_FORM(0), .act = answer},
    {"note", ST_TAKES_NOTE, .act = note},
    {"sustain", ST_TAKES_PEDAL, .tag = SUSTAIN, .act = gesture},
    {"bend", ST_TAKES_BEND, .tag = BEND, .act = gesture},
    {"notesoff", ST_TAKES_CHANNEL, .tag = NOTES_OFF, .act = gesture},
    {"clear", ST_TAKES_CHANNEL, .tag = CLEAR, .act = gesture},
    {"panic", .tag = PANIC, .act = gesture},
    {"pressure", ST_TAKES_PRESSURE, .act = pressure},
    {"status", .act = status},
    {"update", .act = update},
    {"reset", .act = reset},
    {"cue", {{ST_A_NUMBER("a MIDI pitch", -FLT_MAX, FLT_MAX)}}, .act = cue},
    {"own", TAKES_MESSAGE, .act = own},
    {"ask", TAKES_MESSAGE, .act = ask},
    {NULL},
};

ST_CLASS(struckvoices_setup, "struckvoices", NULL, sizeof(struckvoices), init, destroy,
         .counted = 1, .actions = {actions}, .other = keep)
