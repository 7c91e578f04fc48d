#include "pd/common/message.h"

#include "base/maths.h"

#include <string.h>

#define FADER_OVERSHOOT 0.5
/* Every whole number up to this is exact in single precision. */
#define MAX_SEED 16777216

/* The limits are rounded as Pd rounds what the user types, so that a limit itself is allowed. */
static bool within(const t_atom *atom, double low, double high)
{
    return atom->a_type == A_FLOAT && isfinite(atom->a_w.w_float) &&
           atom->a_w.w_float >= (t_float)low && atom->a_w.w_float <= (t_float)high;
}

bool st_number_at(const st_message *message, int index, double low, double high, double *number)
{
    if (index >= message->argc || !within(&message->argv[index], low, high))
        return false;
    *number = st_clamp(message->argv[index].a_w.w_float, low, high);
    return true;
}

bool st_whole_at(const st_message *message, int index, int low, int high, int *number)
{
    double value = 0;
    if (!st_number_at(message, index, low, high, &value) || value != floor(value))
        return false;
    *number = (int)value;
    return true;
}

bool st_fader_at(const st_message *message, int index, double *fader)
{
    if (!st_number_at(message, index, -FADER_OVERSHOOT, 1 + FADER_OVERSHOOT, fader))
        return false;
    *fader = st_clamp(*fader, 0, 1);
    return true;
}

const char *st_word_at(const st_message *message, int index)
{
    if (index >= message->argc || message->argv[index].a_type != A_SYMBOL)
        return NULL;
    return message->argv[index].a_w.w_symbol->s_name;
}

bool st_choice_at(const st_message *message, int index, const char *const *names, int *choice)
{
    const char *word = st_word_at(message, index);
    for (int i = 0; word && names[i]; i++) {
        if (strcmp(word, names[i]) == 0) {
            *choice = i;
            return true;
        }
    }
    return false;
}

bool st_read_number(const st_message *message, double low, double high, double *number)
{
    return st_read_numbers(message, 1, low, high, number);
}

bool st_read_numbers(const st_message *message, int count, double low, double high, double *numbers)
{
    if (message->argc != count)
        return false;
    for (int i = 0; i < count; i++)
        if (!within(&message->argv[i], low, high))
            return false;
    for (int i = 0; i < count; i++)
        st_number_at(message, i, low, high, &numbers[i]);
    return true;
}

bool st_read_whole(const st_message *message, int low, int high, int *number)
{
    return message->argc == 1 && st_whole_at(message, 0, low, high, number);
}

bool st_read_switch(const st_message *message, bool *on)
{
    int number = 0;
    if (!st_read_whole(message, 0, 1, &number))
        return false;
    *on = number == 1;
    return true;
}

bool st_read_fader(const st_message *message, double *fader)
{
    return message->argc == 1 && st_fader_at(message, 0, fader);
}

bool st_read_force(const st_message *message, double *force)
{
    if (message->argc > 0)
        return st_read_fader(message, force);
    *force = 1;
    return true;
}

bool st_read_choice(const st_message *message, const char *const *names, int *choice)
{
    return message->argc == 1 && st_choice_at(message, 0, names, choice);
}

bool st_read_seed(const st_message *message, uint64_t *seed)
{
    int number = 0;
    if (!st_read_whole(message, 0, MAX_SEED, &number))
        return false;
    *seed = (uint64_t)number;
    return true;
}

bool st_read_modes(const st_message *message, st_modes *modes)
{
    const int count = message->argc / 3;
    if (message->argc != 3 * count)
        return false;
    for (int k = 0; k < count; k++) {
        const t_atom *triple = &message->argv[3 * k];
        if (!within(&triple[0], 0, ST_MAX_FREQ_HZ) ||
            !within(&triple[1], -ST_MAX_AMPLITUDE, ST_MAX_AMPLITUDE) ||
            !within(&triple[2], 0, ST_MAX_DECAY_PER_S))
            return false;
    }
    if (!st_modes_resize(modes, count))
        return false;
    for (int k = 0; k < count; k++) {
        const t_atom *triple = &message->argv[3 * k];
        modes->mode[k] =
            (st_mode){triple[0].a_w.w_float, triple[1].a_w.w_float, triple[2].a_w.w_float};
    }
    return true;
}
