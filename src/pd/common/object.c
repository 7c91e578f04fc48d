#include "pd/common/object.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

/* Deep enough for a patch that answers an outlet with a new message. Pd's own limit of 1000 is no
 * help: an object that sends two messages for each would never get back. */
#define MAX_DEPTH 8
#define FEW_ATOMS 32

typedef void (*taker)(void *object, const st_message *message);

typedef struct {
    t_pd pd;
    st_object *owner;
    taker take;
    const st_number_inlet *number; /* in place of that */
} proxy;

/* Both are written once, when the external loads. The folder is a copy, since Pd's own is a symbol
 * of the instance that loaded it, and goes when that instance does. */
static t_class *proxy_class;
static char preset_folder[ST_MAX_TEXT];

const char *st_preset_folder(void)
{
    return preset_folder;
}

bool st_set_preset_folder(const char *path)
{
    if (!path || strlen(path) >= sizeof preset_folder)
        return false;
    memcpy(preset_folder, path, strlen(path) + 1);
    return true;
}

static void to_console(void *object, const st_message *message)
{
    const st_interface *interface = ((st_object *)object)->interface;
    const char *name = interface->known_as ? interface->known_as : interface->name;
    if (st_same_text(message->name, "error"))
        pd_error(object, "%s: %s", name, message->atom[0].text);
    else
        post("%s: %s", name, message->atom[0].text);
}

st_sink st_console(void *object)
{
    return (st_sink){to_console, object};
}

void st_error(void *object, const char *name, const char *format, ...)
{
    char text[MAXPDSTRING];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    st_send_text(st_console(object), "error", "%s: %s", name, text);
}

void st_refuse_message(void *object, const st_row *row)
{
    char takes[ST_MAX_TEXT] = "";
    st_row_describe(row, takes);
    st_error(object, row->name, "takes %s", takes);
}

void st_no_method(void *object, const st_message *message)
{
    st_send_text(st_console(object), "error", "no method for '%s'", message->name);
}

static void to_outlet(void *outlet, const st_message *message)
{
    t_atom few[FEW_ATOMS];
    t_atom *atoms =
        message->count > FEW_ATOMS ? malloc((size_t)message->count * sizeof *atoms) : few;
    for (int i = 0; atoms && i < message->count; i++) {
        if (message->atom[i].text)
            SETSYMBOL(&atoms[i], gensym(message->atom[i].text));
        else
            SETFLOAT(&atoms[i], (t_float)message->atom[i].number);
    }
    if (atoms)
        outlet_anything(outlet, gensym(message->name), message->count, atoms);
    if (atoms != few)
        free(atoms);
}

st_sink st_outlet_sink(t_outlet *outlet)
{
    return (st_sink){to_outlet, outlet};
}

st_sink st_outlet_new(void *object)
{
    return st_outlet_sink(outlet_new(object, NULL));
}

static bool is_plain_number(const st_message *message)
{
    return message->count == 1 && !message->atom[0].text &&
           (st_same_text(message->name, "float") || st_same_text(message->name, "list"));
}

/* Gives the row that refuses it, if one does. */
static const st_row *offer(void *object, const st_message *message)
{
    const st_interface *interface = ((st_object *)object)->interface;
    const st_row *row = NULL;
    bool taken = true;
    if ((row = st_row_named(interface->actions[0], message->name)) ||
        (row = st_row_named(interface->actions[1], message->name))) {
        taken = st_row_take(row, message, object);
    } else if (interface->table && (row = st_row_named(interface->table->rows, message->name))) {
        taken = st_row_take(row, message, st_object_settings(object));
        if (taken && interface->changed)
            interface->changed(object, row);
    } else if ((row = st_row_named(interface->questions, message->name))) {
        taken = interface->ask(object, row, message);
    } else {
        (interface->other ? interface->other : st_no_method)(object, message);
    }
    return taken ? NULL : row;
}

static void take_plain_number(void *object, const st_atom *number)
{
    const st_interface *interface = ((st_object *)object)->interface;
    const char *advice = interface->number.advice;
    const st_row *refusing = offer(object, &(st_message){interface->number.means, 1, number});
    char takes[ST_MAX_TEXT] = "";
    if (!refusing)
        return;
    st_row_describe(refusing, takes);
    st_send_text(st_console(object), "error", "%g: a plain number means '%s', which takes %s%s%s",
                 number->number, refusing->name, takes, advice ? "; " : "", advice ? advice : "");
}

static void dispatch(void *object, const st_message *message)
{
    const st_row *refusing = NULL;
    if (((st_object *)object)->interface->number.means && is_plain_number(message))
        take_plain_number(object, message->atom);
    else if ((refusing = offer(object, message)))
        st_refuse_message(object, refusing);
}

static void take_at_number_inlet(st_object *object, const st_number_inlet *inlet,
                                 const st_message *message)
{
    const st_row *row = st_row_named(object->interface->table->rows, inlet->setting);
    if (!is_plain_number(message)) {
        st_error(object, message->name, "the inlet for '%s' takes one number", row->name);
        return;
    }
    st_atom atoms[ST_MAX_VALUES];
    const int count = row->forms & ST_FORM(1) ? 1 : st_row_width(row);
    st_row_read(row, st_object_settings(object), 0, count, atoms);
    atoms[inlet->argument] = message->atom[0];
    dispatch(object, &(st_message){row->name, count, atoms});
}

static void receive(const proxy *inlet, struct st_incoming incoming)
{
    st_object *object = inlet->owner;
    incoming.selector = incoming.selector ? incoming.selector : gensym("list");
    if (object->depth == MAX_DEPTH && !object->looping)
        st_error(object, incoming.selector->s_name,
                 "a cord leads from an outlet back to the inlet: break the loop");
    if ((object->looping |= object->depth == MAX_DEPTH))
        return;
    st_atom few[FEW_ATOMS];
    st_atom *atoms =
        incoming.argc > FEW_ATOMS ? malloc((size_t)incoming.argc * sizeof *atoms) : few;
    if (!atoms)
        return;
    for (int i = 0; i < incoming.argc; i++) {
        const t_atom *atom = &incoming.argv[i];
        atoms[i] =
            atom->a_type == A_FLOAT
                ? (st_atom){NULL, atom->a_w.w_float}
                : (st_atom){atom->a_type == A_SYMBOL ? atom->a_w.w_symbol->s_name : "(pointer)", 0};
    }
    const struct st_incoming outer = object->incoming;
    object->incoming = incoming;
    object->depth++;
    const st_message message = {incoming.selector->s_name, incoming.argc, atoms};
    if (inlet->number)
        take_at_number_inlet(object, inlet->number, &message);
    else
        inlet->take(object, &message);
    object->looping &= --object->depth > 0;
    object->incoming = outer;
    if (atoms != few)
        free(atoms);
}

void st_object_receive(st_object *object, t_symbol *selector, int argc, t_atom *argv)
{
    receive(&(proxy){.owner = object, .take = dispatch},
            (struct st_incoming){selector, argc, argv});
}

/* Pd would make the number the constant value of a signal inlet. */
static void receive_float(st_object *object, t_floatarg number)
{
    t_atom atom;
    SETFLOAT(&atom, number);
    st_object_receive(object, gensym("float"), 1, &atom);
}

static void proxy_receive(proxy *inlet, t_symbol *selector, int argc, t_atom *argv)
{
    receive(inlet, (struct st_incoming){selector, argc, argv});
}

void st_object_add_inlet(st_object *object, t_pd **inlet, taker take)
{
    proxy *made = (proxy *)pd_new(proxy_class);
    made->owner = object;
    made->take = take;
    inlet_new(&object->pd, *inlet = &made->pd, NULL, NULL);
}

void *st_object_new(t_class *pd_class, const st_interface *interface, int argc, t_atom *argv)
{
    st_object *object = (st_object *)pd_new(pd_class);
    const int counted = interface->counted && argc > 0 && argv[0].a_type == A_FLOAT;
    object->interface = interface;
    object->count = counted ? argv[0].a_w.w_float : 0;
    st_timing_init(&object->timing);
    for (int i = 1; i < interface->signals_in; i++)
        signalinlet_new(&object->pd, 0);
    for (int i = 0; i < ST_MAX_NUMBER_INLETS && interface->inlets[i].setting; i++) {
        st_object_add_inlet(object, &object->number_inlet[i], NULL);
        ((proxy *)object->number_inlet[i])->number = &interface->inlets[i];
    }
    for (int i = 0; i < interface->signals_out; i++)
        outlet_new(&object->pd, gensym("signal"));
    if (interface->table)
        st_table_init(interface->table, st_object_settings(object));
    object->creating = true;
    if (interface->init && !interface->init(object)) {
        pd_free(&object->pd.ob_pd);
        return NULL;
    }
    /* What follows the count is for the abstraction round the object. */
    object->incoming = (struct st_incoming){NULL, interface->counted ? 0 : argc, argv};
    st_object_read_flags(object, 0);
    object->creating = false;
    return object;
}

static void destroy(st_object *object)
{
    if (object->interface->free)
        object->interface->free(object);
    if (object->interface->table)
        st_table_free(object->interface->table, st_object_settings(object));
    for (int i = 0; i < ST_MAX_NUMBER_INLETS && object->number_inlet[i]; i++)
        pd_free(object->number_inlet[i]);
}

t_class *st_class_new(const st_interface *interface, void *(*create)(t_symbol *, int, t_atom *))
{
    t_class *pd_class =
        class_new(gensym(interface->name), (t_newmethod)(t_method)create, (t_method)destroy,
                  interface->size, CLASS_DEFAULT | interface->class_flags, A_GIMME, A_NULL);
    class_addanything(pd_class, st_object_receive);
    if (interface->signals_in > 0) {
        class_domainsignalin(pd_class, (int)offsetof(st_object, scalar));
        class_addfloat(pd_class, receive_float);
    }
    if (interface->dsp || interface->signals_out > 0)
        class_addmethod(pd_class,
                        interface->dsp ? (t_method)interface->dsp : (t_method)st_object_dsp,
                        gensym("dsp"), A_CANT, A_NULL);
    proxy_class = class_new(gensym("struck inlet"), NULL, NULL, sizeof(proxy), CLASS_PD, A_NULL);
    class_addanything(proxy_class, proxy_receive);
    if (!preset_folder[0] && class_gethelpdir(pd_class)[0])
        st_append(preset_folder, "%s/presets", class_gethelpdir(pd_class));
    return pd_class;
}
