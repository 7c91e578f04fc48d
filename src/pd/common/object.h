/* What every object shares. Its interface says what it takes and does, and ST_CLASS makes a Pd
 * class of that: with messages and creation flags from the same rows, one form of error, and a
 * guard against a cord from an outlet back to the inlet. */
#ifndef STRUCK_PD_OBJECT_H
#define STRUCK_PD_OBJECT_H

#include "base/samples.h"
#include "base/table.h"
#include "pd/common/timing.h"

#define ST_MAX_SIGNALS 4
#define ST_MAX_HINTS 128
#define ST_MAX_NUMBER_INLETS 2

/* An inlet whose number is one argument of a setting. The other arguments keep their values. */
typedef struct {
    const char *setting;
    int argument;
} st_number_inlet;

typedef struct {
    const char *name;
    const char *known_as; /* the abstraction round it, which then names it in the console */
    size_t size;
    bool (*init)(void *object); /* makes the outlets for messages. False if memory runs out */
    void (*free)(void *object);
    int counted; /* 1 if a number may come before the flags, which is then in `count` */

    /* A message goes to the first of these that has its name. Bang, float and list are names. */
    const st_row *actions[2]; /* their target is the object */
    const st_table *table;
    size_t settings; /* the offset of the table's struct in the object */
    void (*changed)(void *object, const st_row *row);
    const st_row *questions; /* rows with a target of their own, which `ask` gives them */
    bool (*ask)(void *object, const st_row *row, const st_message *message);
    void (*other)(void *object, const st_message *message);
    const st_row *(*other_row_at)(int index); /* lists what `other` takes */

    /* Short ways to say some of those messages. Any may be left out. */
    struct {
        const char *means;  /* the message that a plain number at the left inlet stands for */
        const char *advice; /* ends the error for a number that this message does not take */
    } number;               /* without it, a number is the message `float`, and never a signal */
    struct {
        const char *numbers, *words;
    } arguments; /* the messages for the creation arguments that come before the flags */
    st_number_inlet inlets[ST_MAX_NUMBER_INLETS]; /* to the right of those for signals */

    int signals_in, signals_out;
    void (*set_rate)(void *object, double rate_hz);
    /* Gets at most ST_RUN samples of each signal, inlets first, that start `offset` into a block.
     */
    void (*render)(void *object, const st_block *block, int offset, float *const *signal,
                   int length);
    t_perfroutine perform; /* in place of that. Its one argument is the object */
    void (*dsp)(void *object, t_signal **signals); /* in place of st_object_dsp */
    int class_flags;                               /* for class_new */
} st_interface;

/* The first member of every object. */
typedef struct {
    t_object pd;
    const st_interface *interface;
    t_float count;
    t_float scalar; /* the left inlet's signal, while none is connected */
    t_pd *number_inlet[ST_MAX_NUMBER_INLETS];
    t_sample *signal[ST_MAX_SIGNALS];
    st_timing timing;
    struct st_incoming {
        t_symbol *selector;
        int argc;
        t_atom *argv;
    } incoming;                /* the message in hand, as it came */
    int depth;                 /* how many messages are being handled, one inside another */
    bool looping;              /* too deep: refuse all until the outermost returns */
    bool creating;             /* the flags are being read: outlets lead nowhere yet */
    bool hinted[ST_MAX_HINTS]; /* the words whose missing link was named; see links.h */
} st_object;

/* Marks a class's setup function, the only symbol that an external shows. */
#if defined(_WIN32)
#define ST_EXPORT __declspec(dllexport)
#else
#define ST_EXPORT __attribute__((visibility("default")))
#endif

/* Defines the setup function. The other arguments fill in the interface. */
#define ST_CLASS(setup, ...)                                                                       \
    static const st_interface description = {__VA_ARGS__};                                         \
    static t_class *own_class;                                                                     \
    static void *create(t_symbol *name, int argc, t_atom *argv)                                    \
    {                                                                                              \
        (void)name;                                                                                \
        return st_object_new(own_class, &description, argc, argv);                                 \
    }                                                                                              \
    ST_EXPORT void setup(void);                                                                    \
    void setup(void)                                                                               \
    {                                                                                              \
        own_class = st_class_new(&description, create);                                            \
    }

t_class *st_class_new(const st_interface *interface, void *(*create)(t_symbol *, int, t_atom *));
void *st_object_new(t_class *pd_class, const st_interface *interface, int argc, t_atom *argv);

/* `presets` beside the external, unless the host has named another. Empty if the host links the
 * classes in and names none. */
const char *st_preset_folder(void);
bool st_set_preset_folder(const char *path);

static inline void *st_object_settings(void *object)
{
    return (char *)object + ((st_object *)object)->interface->settings;
}

/* Row 0, 1, 2… of all that it takes. NULL past the last. */
static inline const st_row *st_interface_row_at(const st_interface *interface, int index)
{
    const st_row *const tables[] = {interface->actions[0], interface->actions[1],
                                    interface->questions,
                                    interface->table ? interface->table->rows : NULL};
    for (int i = 0; i < ST_COUNT_OF(tables); i++)
        for (const st_row *row = tables[i]; row && row->name; row++)
            if (index-- == 0)
                return row;
    return interface->other_row_at ? interface->other_row_at(index) : NULL;
}

/* Acts on a message as though it had come to the left inlet. */
void st_object_receive(st_object *object, t_symbol *selector, int argc, t_atom *argv);
/* Adds an inlet that hands every message to a function, as the message in hand. */
void st_object_add_inlet(st_object *object, t_pd **inlet,
                         void (*take)(void *object, const st_message *message));

/* Adds an outlet for messages. */
st_sink st_outlet_new(void *object);
st_sink st_outlet_sink(t_outlet *outlet);
/* Takes `post text` and `error text`, each for one line after the object's name. */
st_sink st_console(void *object);
/* One line in the console, "object: name: text", which leads back to the object. */
void st_error(void *object, const char *name, const char *format, ...) ST_PRINTF(3);
/* The error that says what a row takes. */
void st_refuse_message(void *object, const st_row *row);
/* Pd's own words for a message that nothing takes. */
void st_no_method(void *object, const st_message *message);

static inline bool st_is_silent(const t_sample *samples, int length)
{
    static const t_sample zeros[ST_RUN];
    return memcmp(samples, zeros, (size_t)length * sizeof *samples) == 0;
}

/* In arguments.c. Acts on those of the message in hand, from `first` on, as creation arguments: the
 * interface's numbers and words, then flags. `-name arguments…` is the message `name arguments…`.
 */
void st_object_read_flags(st_object *object, int first);

/* In signals.c */
void st_object_dsp(st_object *object, t_signal **signals);

#endif
