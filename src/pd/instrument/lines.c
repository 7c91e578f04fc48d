#include "pd/instrument/lines.h"

#include <math.h>
#include <stdlib.h>

st_word *st_line_from(const st_message *message, st_line *line)
{
    st_word *words = calloc((size_t)message->argc + 1, sizeof *words);
    for (int i = 0; words && i < message->argc; i++)
        words[i] = (st_word){st_word_at(message, i), atom_getfloat(&message->argv[i])};
    *line = (st_line){message->selector->s_name, message->argc, words};
    return words;
}

/* The first atom is left free, and the name is the second. */
static t_atom *atoms_of(const st_line *line)
{
    t_atom *atoms = calloc((size_t)line->count + 2, sizeof *atoms);
    if (!atoms)
        return NULL;
    SETSYMBOL(&atoms[1], gensym(line->name));
    for (int i = 0; i < line->count; i++) {
        if (line->word[i].text)
            SETSYMBOL(&atoms[i + 2], gensym(line->word[i].text));
        else
            SETFLOAT(&atoms[i + 2], (t_float)line->word[i].number);
    }
    return atoms;
}

t_atom *st_message_from(const st_line *line, st_message *message)
{
    t_atom *atoms = atoms_of(line);
    if (atoms)
        *message = (st_message){atoms[1].a_w.w_symbol, line->count, atoms + 2};
    return atoms;
}

bool st_fit_to_keep(st_object *object, const st_message *message)
{
    for (int i = 0; i < message->argc; i++) {
        if (!isfinite(atom_getfloat(&message->argv[i]))) {
            st_error(object, message->selector->s_name, "takes only finite numbers");
            return false;
        }
    }
    return true;
}

bool st_message_at(const st_message *message, int index, st_message *rest)
{
    if (!st_word_at(message, index))
        return false;
    *rest = (st_message){message->argv[index].a_w.w_symbol, message->argc - index - 1,
                         message->argv + index + 1};
    return true;
}

void st_send_line(t_outlet *outlet, const char *tag, const st_line *line)
{
    t_atom *atoms = atoms_of(line);
    if (atoms && tag)
        outlet_anything(outlet, gensym(tag), line->count + 1, atoms + 1);
    else if (atoms)
        outlet_anything(outlet, atoms[1].a_w.w_symbol, line->count, atoms + 2);
    free(atoms);
}

void st_send_ledger(t_outlet *outlet, const char *tag, const st_ledger *ledger)
{
    st_ledger copy = {0};
    st_ledger_copy(&copy, ledger);
    for (int i = 0; i < copy.count; i++)
        st_send_line(outlet, tag, &copy.item[i].line);
    st_ledger_free(&copy);
}

void st_send_numbered_line(t_outlet *outlet, int number, const st_line *line)
{
    t_atom *atoms = atoms_of(line);
    if (!atoms)
        return;
    SETFLOAT(&atoms[0], (t_float)number);
    outlet_list(outlet, NULL, line->count + 2, atoms);
    free(atoms);
}
