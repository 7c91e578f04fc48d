/* Reading the arguments of a message strictly. A reader returns false for anything malformed, not
 * finite or out of range, and then leaves its result untouched. */
#ifndef STRUCK_PD_MESSAGE_H
#define STRUCK_PD_MESSAGE_H

#include "base/modes.h"

#include <m_pd.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    t_symbol *selector;
    int argc;
    t_atom *argv;
} st_message;

/* What the readers below take, for the tables of methods. */
#define ST_TAKES_NOTHING "no arguments"
#define ST_TAKES_FADER "one number from 0 to 1"
#define ST_TAKES_FORCE "a force from 0 to 1, or nothing"
#define ST_TAKES_SEED "one whole number from 0 to 16777216"
#define ST_TAKES_MODES                                                                             \
    "up to 4096 triples of frequency (0 to 1e+09 Hz), amplitude (within 1e+06) and decay rate (0 " \
    "to 100000)"
#define ST_TAKES_BANDS "24 decay rates from 0 to 100000"

/* One argument among several. */
bool st_number_at(const st_message *message, int index, double low, double high, double *number);
bool st_whole_at(const st_message *message, int index, int low, int high, int *number);
/* From 0 to 1. A controller's overshoot, up to a half beyond either end, is clipped. */
bool st_fader_at(const st_message *message, int index, double *fader);
/* The place of the argument in a list of names that ends with NULL. */
bool st_choice_at(const st_message *message, int index, const char *const *names, int *choice);
/* The argument's text, or NULL if it is no symbol. */
const char *st_word_at(const st_message *message, int index);

/* The whole message, which must have exactly these arguments. */
bool st_read_number(const st_message *message, double low, double high, double *number);
bool st_read_numbers(const st_message *message, int count, double low, double high,
                     double *numbers);
bool st_read_whole(const st_message *message, int low, int high, int *number);
bool st_read_switch(const st_message *message, bool *on);
bool st_read_fader(const st_message *message, double *fader);
/* A fader; no argument is 1. */
bool st_read_force(const st_message *message, double *force);
bool st_read_choice(const st_message *message, const char *const *names, int *choice);
bool st_read_seed(const st_message *message, uint64_t *seed);
bool st_read_modes(const st_message *message, st_modes *modes);

#endif
