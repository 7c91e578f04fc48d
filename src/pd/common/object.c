#include "pd/common/object.h"

#include "base/random.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

/* Deep enough for a patch that answers an outlet with a new message. Pd's own limit of 1000 is no
 * help: an object that sends two messages for each would never get back. */
#define MAX_DEPTH 8

void st_error(st_object *object, const char *message, const char *format, ...)
{
    char text[MAXPDSTRING];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    pd_error(object, "%s: %s: %s", object->interface->name, message, text);
}

void st_no_method(st_object *object, const st_message *message)
{
    pd_error(object, "%s: no method for '%s'", object->interface->name, message->selector->s_name);
}

const st_method *st_method_named(const st_method *methods, const char *name)
{
    for (const st_method *method = methods; method->name; method++)
        if (method->name[0] == name[0] && strcmp(method->name, name) == 0)
            return method;
    return NULL;
}

static void dispatch(st_object *object, const st_message *message)
{
    const st_method *method =
        st_method_named(object->interface->methods, message->selector->s_name);
    if (method) {
        if (!method->act(object, message))
            st_error(object, method->name, "takes %s", method->takes);
    } else if (object->interface->other) {
        object->interface->other(object, message);
    } else {
        st_no_method(object, message);
    }
}

void st_object_receive(st_object *object, t_symbol *selector, int argc, t_atom *argv)
{
    if (object->looping)
        return;
    const st_message message = {selector ? selector : gensym("list"), argc, argv};
    if (object->depth == MAX_DEPTH) {
        object->looping = true;
        st_error(object, message.selector->s_name,
                 "a cord leads from an outlet back to the inlet: break the loop");
        return;
    }
    object->depth++;
    dispatch(object, &message);
    if (--object->depth == 0)
        object->looping = false;
}

static bool is_flag(const t_atom *atom)
{
    return atom->a_type == A_SYMBOL && atom->a_w.w_symbol->s_name[0] == '-';
}

void st_object_read_flags(st_object *object, int argc, t_atom *argv)
{
    object->creating = true;
    for (int start = 0, end = 1; start < argc; start = end++) {
        while (end < argc && !is_flag(&argv[end]))
            end++;
        char flag[MAXPDSTRING];
        atom_string(&argv[start], flag, sizeof flag);
        if (is_flag(&argv[start]) && st_method_named(object->interface->methods, flag + 1))
            st_object_receive(object, gensym(flag + 1), end - start - 1, &argv[start + 1]);
        else
            st_error(object, flag, "no such flag: a flag is one of its messages after a '-'");
    }
    object->creating = false;
}

t_class *st_class_new(const st_interface *interface, void *(*create)(t_symbol *, int, t_atom *),
                      void (*destroy)(void *), size_t size)
{
    t_class *pd_class = class_new(gensym(interface->name), (t_newmethod)(t_method)create,
                                  (t_method)destroy, size, CLASS_DEFAULT, A_GIMME, A_NULL);
    class_addanything(pd_class, st_object_receive);
    return pd_class;
}

void *st_object_new(t_class *pd_class, const st_interface *interface)
{
    st_object *object = (st_object *)pd_new(pd_class);
    object->interface = interface;
    return object;
}

uint64_t st_fresh_seed(const st_object *object)
{
    st_random random = {(uint64_t)(uintptr_t)object};
    random.state = st_random_bits(&random) + (uint64_t)time(NULL);
    random.state = st_random_bits(&random) + (uint64_t)clock();
    return st_random_bits(&random);
}
