/* [struckdecode]: turns what Pd's MIDI objects give into the messages of [struck~]. */
#include "instrument/midi.h"
#include "pd/common/object.h"

typedef struct {
    st_object object;
    st_midi midi;
} struckdecode;

/* Pd puts the value before the number of its controller or key, and the channel last. */
static bool decode(void *object, const st_call *call)
{
    const st_midi_kind kind = (st_midi_kind)call->row->tag;
    const int turned = kind == ST_MIDI_CONTROL || kind == ST_MIDI_KEY_PRESSURE;
    st_midi_take(&((struckdecode *)object)->midi, kind, (int)call->value[call->message->count - 1],
                 call->value[turned], call->value[!turned]);
    return true;
}

/* The arguments of the abstraction: perhaps a channel, as for [notein], then flags. They only set
 * the object up, so they release nothing. */
static bool flags(void *object, const st_call *call)
{
    struckdecode *x = object;
    const st_sink out = x->midi.sink;
    const int first = call->message->count > 0 && !st_word_at(call->message, 0);
    x->midi.sink.take = NULL;
    if (first)
        st_object_receive(object, gensym("channel"), 1, x->object.incoming.argv);
    st_object_read_flags(object, first);
    x->midi.sink = out;
    return true;
}

#define A_VALUE(what)                                                                              \
    {                                                                                              \
        ST_A_NUMBER(what, 0, ST_MIDI_MAX)                                                          \
    }
#define FROM(kind, ...)                                                                            \
    {__VA_ARGS__, {ST_A_WHOLE("a channel", 1, ST_LAST_CHANNEL)}}, .tag = kind, .act = decode

static const st_row actions[] = {
    {"notein", FROM(ST_MIDI_NOTE, A_VALUE("a key"), A_VALUE("a velocity"))},
    {"ctlin", FROM(ST_MIDI_CONTROL, A_VALUE("a value"), A_VALUE("a controller"))},
    {"bendin", FROM(ST_MIDI_BEND, {ST_A_NUMBER("a value", 0, 16383)})},
    {"touchin", FROM(ST_MIDI_PRESSURE, A_VALUE("a value"))},
    {"polytouchin", FROM(ST_MIDI_KEY_PRESSURE, A_VALUE("a value"), A_VALUE("a key"))},
    {"pgmin", FROM(ST_MIDI_PROGRAM, {ST_A_NUMBER("a program", 1, ST_MIDI_MAX + 1)})},
    {"flags",
     {{ST_THE_REST("perhaps a channel, then flags such as -mpe 1")}},
     .forms = ST_FORM(0),
     .act = flags},
    {NULL},
};

static bool init(void *object)
{
    ((struckdecode *)object)->midi.sink = st_outlet_new(object);
    return true;
}

ST_CLASS(struckdecode_setup, "struckdecode", "struckmidi", sizeof(struckdecode), init,
         .actions = {actions}, .table = &st_midi_table, .settings = offsetof(struckdecode, midi))
