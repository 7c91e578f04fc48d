/* Tables of messages. Each stage declares its settings once, as rows, which its external and the
 * instrument both use. Checking, errors, storing, printing, presets and mappings all read the row.
 *
 * A row that stores nothing is an action or a question: `strike`, `classify`. */
#ifndef STRUCK_BASE_TABLE_H
#define STRUCK_BASE_TABLE_H

#include "base/bark.h"
#include "base/message.h"

#include <float.h>

#define ST_MAX_ARGUMENTS 7
/* The most values of a row that is no list. */
#define ST_MAX_VALUES (2 * ST_BANDS)

typedef enum {
    ST_NO_ARGUMENT,
    ST_NUMBER, /* stored as a double or a float */
    ST_FADER,  /* a number whose overshoot, up to a half beyond either end, is clipped */
    ST_WHOLE,  /* stored as an int or a bool */
    ST_CHOICE, /* a word, stored as its place among the choices */
    ST_WORD,   /* any word, for `act` to read */
    ST_REST,   /* all that follows, for `act` to read */
} st_argument_kind;

/* A member of a stage's struct. Its size is 0 for none. */
typedef struct {
    size_t offset, size;
} st_field;

#define ST_FIELD(type, member)                                                                     \
    {                                                                                              \
        offsetof(type, member), sizeof(((type *)0)->member)                                        \
    }

typedef struct {
    st_argument_kind kind;
    const char *label; /* what an error calls it: "a frequency", "24 decay rates" */
    double low, high;
    const char *unit;
    const char *const *choices; /* they end with NULL */
    double initial;             /* the default */
    st_field field;
    bool by_ratio; /* it is heard by its ratios, as a frequency or a time is */
    int repeats;   /* the last argument can be an array of so many */
} st_argument;

/* The first members of an argument, to be followed by `.initial` and `.field`. */
#define ST_A_NUMBER(what, least, most) .kind = ST_NUMBER, .label = what, .low = least, .high = most
#define ST_A_WHOLE(what, least, most) .kind = ST_WHOLE, .label = what, .low = least, .high = most
#define ST_A_FADER(what) .kind = ST_FADER, .label = what, .low = 0, .high = 1
#define ST_A_CHOICE(names) .kind = ST_CHOICE, .choices = names
#define ST_A_SWITCH ST_A_WHOLE(NULL, 0, 1)
#define ST_THE_REST(what) .kind = ST_REST, .label = what
#define ST_A_FREQUENCY(what) ST_A_NUMBER(what, 0, ST_MAX_FREQ_HZ), .unit = "Hz", .by_ratio = true
#define ST_BAND_DECAYS                                                                             \
    ST_A_NUMBER("24 decay rates", 0, ST_MAX_DECAY_PER_S), .repeats = ST_BANDS, .by_ratio = true
#define ST_BAND_GAINS(most) ST_A_NUMBER("24 gains", 0, most), .repeats = ST_BANDS, .initial = 1
/* Every whole number up to this is exact in single precision. */
#define ST_MAX_SEED 16777216
#define ST_A_SEED ST_A_WHOLE("a whole number", 0, ST_MAX_SEED)

/* The arguments of rows that several tables have. */
#define ST_TAKES_FORCE {{ST_A_FADER("a force"), .initial = 1}}, .forms = ST_FORM(0)
#define ST_TAKES_MODES                                                                             \
    {{ST_A_FREQUENCY("up to 4096 triples of a frequency"), .field = ST_FIELD(st_mode, freq_hz)},   \
     {ST_A_NUMBER("an amplitude", -ST_MAX_AMPLITUDE, ST_MAX_AMPLITUDE),                            \
      .field = ST_FIELD(st_mode, amplitude)},                                                      \
     {ST_A_NUMBER("a decay rate", 0, ST_MAX_DECAY_PER_S),                                          \
      .field = ST_FIELD(st_mode, decay_per_s)}},                                                   \
        .is_list = true, .forms = ST_FORM(0)

/* Until when the instrument keeps a setting. */
typedef enum {
    ST_NOT_KEPT,
    ST_OF_OBJECT, /* until a preset or a recording */
    ST_OF_SOUND,  /* until a preset */
    ST_OF_PLAYER, /* until it is set again */
} st_lifetime;

/* Groups of settings. A setting can end all those of a group: that is how a move on the top layer
 * takes over from what was set below it. */
typedef enum {
    ST_NO_GROUP,
    ST_GROUP_PLACE,
    ST_GROUP_DISK_PLAN, /* what the disk holds, as against the place on it */
    ST_GROUP_PUCK,      /* the place on it, away from the object's home */
    ST_GROUP_ANCHOR,
    ST_GROUP_BASE,
    ST_GROUP_RETOUCH,
    ST_GROUP_WEIGHTS,
    ST_GROUP_POINT,
    ST_GROUP_PITCH,
    ST_GROUP_DILATION,
    ST_GROUP_SLOPE,
    ST_GROUP_INDEX,
    ST_GROUP_BAND_INDEX,
    ST_GROUP_RATE,
    ST_GROUP_LAW,
    ST_GROUP_BRIGHTNESS,
    ST_GROUP_ATTACK,
    ST_GROUP_BANDS,
    ST_GROUP_BAND_GAINS,
    ST_GROUP_NOISE,
    ST_GROUP_SEED,
    ST_GROUP_DRIVE,
    ST_GROUPS
} st_group;

#define ST_ENDS(group) (1U << ST_GROUP_##group)

/* What must be worked out again after a change. Each stage also redoes those after it. A setting
 * with none of these shapes only the next strike. */
enum {
    ST_STALE_BASE = 1 << 0,    /* the ratios of the partials */
    ST_STALE_TILT = 1 << 1,    /* their amplitudes */
    ST_STALE_STRETCH = 1 << 2, /* their ratios after the general law */
    ST_STALE_PITCH = 1 << 3,
    ST_STALE_MODES = 1 << 4,  /* dilation, sidebands and damping */
    ST_STALE_BODY = 1 << 5,   /* what rings */
    ST_STALE_POINTS = 1 << 6, /* where it is touched and heard. This one redoes no other */
    ST_STALE_ALL = (1 << 7) - 1,
};

typedef struct st_row st_row;

/* A message that its row allows. */
typedef struct {
    const st_row *row;
    const st_message *message;
    /* The arguments, clipped, with choices as their places and defaults for those left out. */
    double value[ST_MAX_VALUES];
} st_call;

#define ST_FORM(count) ((count) < 32 ? 1U << (count) : 0)

struct st_row {
    const char *name;
    st_argument argument[ST_MAX_ARGUMENTS];
    unsigned forms; /* an ST_FORM for each shorter count of arguments that it takes too */
    bool (*allows)(const st_call *call); /* a condition on the arguments together */
    const char *rule;                    /* that condition, or that of `act`, in words */

    bool is_list; /* the arguments repeat, once for each mode of the st_modes in `list` */
    st_field list;
    size_t stride;     /* if not 0, the first argument chooses among parts this far apart */
    st_field selector; /* an int that says which of several rows is in force… */
    int tag;           /* …and its value for this one */
    st_field counter;  /* an int that keeps the count of the arguments, in each part */
    /* Runs once the values are stored. Only an action may return false, to refuse. */
    bool (*act)(void *target, const st_call *call);

    st_lifetime lifetime;
    st_group group;
    unsigned ends;
    unsigned stale;
    bool automatic; /* the instrument also takes `auto`, which hands it back to the top layer */
};

typedef struct {
    const st_row *rows; /* they end with a NULL name */
    size_t size;        /* of the struct that they fill */
    /* Sets what the rows' defaults cannot say. May be NULL. */
    void (*start)(void *settings);
} st_table;

/* Gives a struct that owns no list yet its defaults. */
void st_table_init(const st_table *table, void *settings);
/* Frees its lists. */
void st_table_free(const st_table *table, void *settings);
/* Sends `post text` lines that show every setting in force. */
void st_table_print(const st_table *table, const void *settings, st_sink sink);

/* NULL if there is none, or if `rows` is NULL. */
const st_row *st_row_named(const st_row *rows, const char *name);
/* How many values its longest form has. For a list, how many each mode has. */
int st_row_width(const st_row *row);
const st_argument *st_row_argument(const st_row *row, int index);
/* Adds to a text what the row takes, in words. */
void st_row_describe(const st_row *row, char text[ST_MAX_TEXT]);

/* False for anything malformed, not finite or out of range. */
bool st_row_check(const st_row *row, const st_message *message, st_call *call);
/* Stores the values and acts. False, with nothing changed, if memory runs out or `act` refuses. */
bool st_row_apply(const st_call *call, void *target);
/* Both of these. */
bool st_row_take(const st_row *row, const st_message *message, void *target);

/* 1, unless its first argument chooses among several. */
int st_row_parts(const st_row *row);
/* Which part a call sets, from 0. */
int st_call_part(const st_call *call);
/* Whether the row's selector, if it has one, points to it. */
bool st_row_in_force(const st_row *row, const void *settings);
/* How many values the row holds at present. */
int st_row_count(const st_row *row, const void *settings);
/* The first `count` stored values of a row that is no list. */
void st_row_read(const st_row *row, const void *settings, int part, int count, st_atom *atoms);
/* Sends the stored values as the message that would set them: the first `count`, or a whole list.
 */
void st_row_send(const st_row *row, const void *settings, int part, int count, st_sink sink);

#endif
