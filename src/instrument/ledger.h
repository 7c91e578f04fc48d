/* Settings in the order of their arrival, without those that a later one has ended. Playing them
 * back in order therefore gives the state that the whole history gave. */
#ifndef STRUCK_INSTRUMENT_LEDGER_H
#define STRUCK_INSTRUMENT_LEDGER_H

#include "instrument/line.h"
#include "instrument/terms.h"

#include <stdint.h>

#define ST_MAX_SETTINGS 512

typedef struct {
    st_line line;
    st_word *words;      /* the line's, owned here */
    const st_term *term; /* NULL for a name that is not a term */
    uint64_t serial;     /* rises with every setting, from 1 */
} st_entry;

/* All zeros is the empty list. It copies words but not their text, which must outlive it. */
typedef struct {
    st_entry *item;
    int count;
    int capacity;
    uint64_t serial;
} st_ledger;

/* Appends a line, and drops those that it ends; `reset` ends all. False, with nothing changed,
 * when the list is full or memory runs out. */
bool st_ledger_put(st_ledger *settings, const st_line *line);
/* The same, but ends only the line of its own name. */
bool st_ledger_replace(st_ledger *settings, const st_line *line);

/* Results last until the list changes. NULL if there is none. */
const st_line *st_ledger_find(const st_ledger *settings, const char *name);
const st_line *st_ledger_find_in(const st_ledger *settings, unsigned set);
const st_entry *st_ledger_after(const st_ledger *settings, uint64_t serial);

/* The first number of a setting. */
double st_ledger_number(const st_ledger *settings, const char *name, double otherwise);

/* Returns how many were dropped. */
int st_ledger_drop(st_ledger *settings, bool (*drops)(const st_entry *setting, const void *context),
                   const void *context);
/* `to` must be empty, and stays so on failure. */
bool st_ledger_copy(st_ledger *to, const st_ledger *from);
void st_ledger_free(st_ledger *settings);

#endif
