/* Creation arguments. Each is a short way to send the new object one of its own messages. */
#include "pd/common/object.h"

static const char *word_in(const t_atom *atom)
{
    return atom->a_type == A_SYMBOL ? atom->a_w.w_symbol->s_name : "";
}

static bool has_dash(const t_atom *atom)
{
    return word_in(atom)[0] == '-';
}

static bool takes(const st_object *object, const char *name)
{
    const st_row *row = NULL;
    for (int i = 0; (row = st_interface_row_at(object->interface, i)); i++)
        if (st_same_text(row->name, name))
            return true;
    return false;
}

/* The name after the dash, if the atom is a flag of this object. */
static const char *flag_in(const st_object *object, const t_atom *atom)
{
    return has_dash(atom) && takes(object, word_in(atom) + 1) ? word_in(atom) + 1 : NULL;
}

/* An unknown flag ends the arguments of the one before, unless that one takes options itself. */
static bool ends_arguments(const st_object *object, const char *flag, const t_atom *atom)
{
    return st_same_text(flag, "analyse") ? flag_in(object, atom) != NULL : has_dash(atom);
}

/* Each run of numbers or of words is one message. Gives how many atoms it has read: it stops at a
 * dash, at what the object has no message for, and at a flag whose dash was forgotten. */
static int read_positional(st_object *object, int argc, t_atom *argv)
{
    int start = 0;
    for (int end = 1; start < argc && !has_dash(&argv[start]); start = end++) {
        const t_atomtype type = argv[start].a_type;
        const char *name = type == A_FLOAT ? object->interface->arguments.numbers
                                           : object->interface->arguments.words;
        if (!name || (end < argc && !has_dash(&argv[end]) && takes(object, word_in(&argv[start]))))
            break;
        while (end < argc && argv[end].a_type == type && !has_dash(&argv[end]))
            end++;
        st_object_receive(object, gensym(name), end - start, &argv[start]);
    }
    return start;
}

void st_object_read_flags(st_object *object, int first)
{
    const int argc = object->incoming.argc;
    t_atom *argv = object->incoming.argv;
    if (first < argc)
        first += read_positional(object, argc - first, &argv[first]);
    for (int start = first, end = first + 1; start < argc; start = end++) {
        const char *flag = flag_in(object, &argv[start]);
        char word[MAXPDSTRING];
        while (end < argc && !ends_arguments(object, flag, &argv[end]))
            end++;
        atom_string(&argv[start], word, sizeof word);
        if (flag)
            st_object_receive(object, gensym(flag), end - start - 1, &argv[start + 1]);
        else
            st_error(object, word, "no such flag: a flag is one of its messages after a '-'");
    }
}
