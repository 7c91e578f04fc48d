#include "pd/common/send.h"

#include "base/maths.h"

#include <stdlib.h>

static t_atom *new_atoms(int count)
{
    t_atom *atoms = malloc((size_t)(count + 1) * sizeof *atoms);
    if (!atoms)
        pd_error(NULL, "struck: out of memory");
    return atoms;
}

void st_send_numbers(t_outlet *outlet, const char *selector, int count, const double *numbers)
{
    t_atom *atoms = new_atoms(count);
    if (!atoms)
        return;
    for (int i = 0; i < count; i++)
        SETFLOAT(&atoms[i], (t_float)numbers[i]);
    outlet_anything(outlet, gensym(selector), count, atoms);
    free(atoms);
}

void st_send_number(t_outlet *outlet, const char *selector, double number)
{
    t_atom atom;
    SETFLOAT(&atom, (t_float)number);
    outlet_anything(outlet, gensym(selector), 1, &atom);
}

void st_send_word(t_outlet *outlet, const char *selector, const char *word)
{
    t_atom atom;
    SETSYMBOL(&atom, gensym(word));
    outlet_anything(outlet, gensym(selector), 1, &atom);
}

void st_send_modes(t_outlet *outlet, const st_modes *modes)
{
    t_atom *atoms = new_atoms(3 * modes->count);
    if (!atoms)
        return;
    for (int k = 0; k < modes->count; k++) {
        const st_mode *mode = &modes->mode[k];
        t_atom *triple = &atoms[3 * k];
        SETFLOAT(&triple[0], (t_float)st_clamp(mode->freq_hz, 0, ST_MAX_FREQ_HZ));
        SETFLOAT(&triple[1],
                 (t_float)st_clamp(mode->amplitude, -ST_MAX_AMPLITUDE, ST_MAX_AMPLITUDE));
        SETFLOAT(&triple[2], (t_float)st_clamp(mode->decay_per_s, 0, ST_MAX_DECAY_PER_S));
    }
    outlet_anything(outlet, gensym("modes"), 3 * modes->count, atoms);
    free(atoms);
}

void st_send_on(t_outlet *outlet, const st_message *message)
{
    outlet_anything(outlet, message->selector, message->argc, message->argv);
}
