/* A mapping turns the travel of a source, from 0 to 1, into a setting. */
#ifndef STRUCK_INSTRUMENT_MAPPING_H
#define STRUCK_INSTRUMENT_MAPPING_H

#include "instrument/patch.h"

#define ST_MAX_MAPPINGS 512

/* A source is one of these, which act on their own note only, or the number of a controller. */
enum { ST_FROM_PITCH = ST_MIDI_MAX + 1, ST_FROM_VELOCITY, ST_FROM_PRESSURE, ST_SOURCES };

typedef struct {
    int source;
    const char *parameter; /* a setting's name, or that of a coordinate of the disk */
    st_entry target;
    int place; /* which of the setting's numbers, or which band, from 1 */
    bool has_place;
    double low, high;
    bool natural; /* it follows the setting's own scale, rather than a straight line */
    int choices;  /* in place of those, it can choose among words */
    const char *choice[ST_MAX_VALUES];
    uint64_t stamp; /* among those of the patch */
} st_mapping;

/* In the order of their stamps. All zeros is the empty list. */
typedef struct {
    st_mapping *item;
    int count;
} st_mappings;

/* A setting that a mapping has made. */
typedef struct {
    const st_row *row;
    int count;
    st_atom atom[ST_MAX_VALUES];
} st_mapped;

static inline st_message st_mapped_message(const st_mapped *mapped)
{
    return (st_message){mapped->row->name, mapped->count, mapped->atom};
}

/* The rows of `map` and `unmap`. They only check and describe. */
extern const st_row st_mapping_rows[];

/* Reads the arguments of `map`. False unless the setting takes both ends, or every word. */
bool st_mapping_read(const st_message *message, st_mapping *mapping);
/* As `map …` */
void st_mapping_send(const st_mapping *mapping, st_sink sink);
/* As `unmap source parameter` */
void st_mapping_send_end(const st_mapping *mapping, st_sink sink);
/* The setting at a point of the travel. Its other numbers stay as they are in the patch. */
st_mapped st_mapping_apply(const st_mapping *mapping, double travel, const st_patch *patch);

/* Takes `map` or `unmap`. False, with nothing changed, if it is refused or there is no room. */
bool st_mappings_take(st_mappings *mappings, const st_message *message, uint64_t stamp);
bool st_mappings_copy(st_mappings *to, const st_mappings *from);
void st_mappings_free(st_mappings *mappings);

#endif
