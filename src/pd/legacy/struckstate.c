/* [struckstate]: the front of release 1.0's struck~.pd, of which users may have copies.
 *
 * It holds an instrument that is never heard, which checks, keeps and reports. What that accepts
 * goes on to [struckvoices]. The right inlet once took the reports of a voice, and now does
 * nothing. */
#include "pd/common/player.h"

typedef struct {
    st_player player;
    t_pd *right;
    st_sink to_voices;
    uint64_t passed; /* the stamp of the last setting that the voices have had */
} struckstate;

static void tell_voices(const struckstate *x, const char *word)
{
    st_send(x->to_voices, &(st_message){word, 0, NULL});
}

static void pass_setting(void *object, const st_message *setting)
{
    if (!st_row_named(st_mapping_rows, setting->name) && !st_same_text(setting->name, "struck"))
        st_send(((struckstate *)object)->to_voices, setting);
}

/* From a copy, since the outlet may lead back here. */
static void pass_all(struckstate *x)
{
    const struck *instrument = x->player.instrument;
    st_queue settings = {0};
    st_state_list(&instrument->state, st_queue_sink(&settings));
    tell_voices(x, "reset");
    st_queue_flush(&settings, (st_sink){pass_setting, x});
    if (instrument->shown < 0)
        st_send_number(x->to_voices, "cue", st_patch_root(&instrument->state.patch));
    tell_voices(x, "update");
}

/* Hands over what the latest note or pressure has for itself. */
static void pass_own(struckstate *x, const st_note *note)
{
    const st_overrides *mapped = &x->player.instrument->mapped;
    const st_sink own = st_tagging(&(st_tagged){x->to_voices, "own"});
    for (int i = 0; i < mapped->count; i++) {
        const st_mapped setting = mapped->item[i];
        st_send(own, &(st_message){setting.row->name, setting.count, setting.atom});
    }
    if (note && note->key != note->pitch)
        st_send_number(own, "key", note->key);
    if (note && note->strength != note->velocity)
        st_send_number(own, "velocity", note->strength);
}

static void pass_changes(struckstate *x)
{
    const st_patch *patch = &x->player.instrument->state.patch;
    st_queue settings = {0};
    const uint64_t since = x->passed;
    x->passed = patch->stamp;
    if (patch->restart > since) {
        pass_all(x);
        return;
    }
    for (int i = 0; i < patch->entries; i++)
        if (patch->entry[i].stamp > since)
            st_patch_send(patch, &patch->entry[i], st_queue_sink(&settings));
    if (patch->stamp > since)
        st_send(st_queue_sink(&settings), &(st_message){"update", 0, NULL});
    st_queue_flush(&settings, x->to_voices);
}

/* The voices answer `note` and `status` themselves. */
static void hear(void *object, const st_message *report)
{
    struckstate *x = object;
    const st_note note = x->player.instrument->allocator.voice[0];
    pass_changes(x); /* an analysis ends between messages */
    if (st_same_text(report->name, "note")) {
        pass_own(x, &note);
        st_send_numbers(x->to_voices, "note", 3,
                        (double[]){note.pitch, note.velocity, note.channel});
    } else if (!st_same_text(report->name, "status")) {
        st_player_report(x, report);
    }
}

static void take(void *object, const st_message *message)
{
    static const char *const gestures[] = {"sustain", "bend",  "pressure", "notesoff",
                                           "clear",   "panic", "status"};
    struckstate *x = object;
    struck *instrument = x->player.instrument;
    instrument->moment = st_timing_moment(&x->player.object.timing);
    /* Its voices have no controllers of their own. */
    const bool of_channel = st_same_text(message->name, "control") && message->count == 3;
    st_instrument_take(instrument,
                       &(st_message){message->name, message->count - of_channel, message->atom});
    const bool accepted = !instrument->refused;
    instrument->refused = false;
    pass_changes(x);
    st_instrument_finish(instrument);
    if (accepted && st_same_text(message->name, "pressure"))
        pass_own(x, NULL);
    for (int i = 0; accepted && i < ST_COUNT_OF(gestures); i++)
        if (st_same_text(message->name, gestures[i]))
            st_send(x->to_voices, message);
    if (accepted && (st_same_text(message->name, "note") || st_same_text(message->name, "list")) &&
        message->count > 1 && message->atom[1].number == 0)
        st_send(x->to_voices, &(st_message){"note", message->count, message->atom});
}

static void ignore(void *object, const st_message *message)
{
    (void)object, (void)message;
}

static bool init(void *object)
{
    struckstate *x = object;
    st_object_add_inlet(object, &x->right, ignore);
    x->to_voices = st_outlet_new(x);
    if (!st_player_init(&x->player, 1))
        return false;
    struck_listen(x->player.instrument, hear, x);
    return true;
}

static void destroy(void *object)
{
    st_player_free(object);
    pd_free(((struckstate *)object)->right);
}

static const st_row actions[] = {{ST_PLAYER_FLAGS}, {NULL}};

ST_CLASS(struckstate_setup, "struckstate", "struck~", sizeof(struckstate), init, destroy,
         .counted = 1, .actions = {actions}, .other = take, .other_row_at = st_instrument_row_at)
