/* The names of the instrument's settings, and which of them end which. A word that is not here
 * cannot stand in a preset. The ranges belong to the objects that take the settings. */
#ifndef STRUCK_INSTRUMENT_TERMS_H
#define STRUCK_INSTRUMENT_TERMS_H

/* How long a setting lasts. */
typedef enum {
    ST_OF_OBJECT, /* until a preset or a recording */
    ST_OF_SOUND,  /* until a preset */
    ST_OF_PLAYER, /* until it is set again */
} st_lifetime;

/* Sets of settings, which one setting can end. */
enum {
    ST_SET_DISK = 1 << 0,
    ST_SET_BASE = 1 << 1,
    ST_SET_LAW = 1 << 2,
    ST_SET_DILATION = 1 << 3,
    ST_SET_PITCH = 1 << 4,
    ST_SET_CONTACT = 1 << 5,
    ST_SET_BAND = 1 << 6,
    ST_SET_DISK_PLAN = 1 << 7, /* what the disk holds, as against the place on it */
};

typedef struct {
    const char *name;
    st_lifetime lifetime;
    unsigned set;
    unsigned ends;
    int naming_words; /* how many arguments say which one of its kind it is: `band 3 …` */
} st_term;

/* NULL if the name is not that of a setting. */
const st_term *st_term_named(const char *name);

#endif
