/* What every object shares: a table of methods that serves messages and creation flags alike, one
 * form of error, and a guard against a cord from an outlet back to the inlet. */
#ifndef STRUCK_PD_OBJECT_H
#define STRUCK_PD_OBJECT_H

#include "pd/common/message.h"

/* Marks a class's setup function, the only symbol that an external shows. */
#if defined(_WIN32)
#define ST_EXPORT __declspec(dllexport)
#else
#define ST_EXPORT __attribute__((visibility("default")))
#endif

#if defined(__GNUC__) && !defined(_WIN32)
#define ST_PRINTF(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#else
#define ST_PRINTF(format_at)
#endif

/* `act` returns false, having changed nothing, to refuse the message. The user then reads
 * "object: name: takes <takes>". Pd's bang, float and list arrive under those names. */
typedef struct {
    const char *name;
    bool (*act)(void *object, const st_message *message);
    const char *takes;
} st_method;

typedef struct {
    const char *name;
    const st_method *methods; /* ends with a NULL name */
    /* Gets every message that is not in the table. Without it, such a message is an error. */
    void (*other)(void *object, const st_message *message);
} st_interface;

#define ST_MAX_HINTS 96

/* The first member of every object. */
typedef struct {
    t_object pd;
    const st_interface *interface;
    int depth;                 /* how many messages are being handled, one inside another */
    bool looping;              /* too deep: refuse all until the outermost returns */
    bool creating;             /* the flags are being read: outlets lead nowhere yet */
    bool hinted[ST_MAX_HINTS]; /* the words whose missing link was named; see links.h */
} st_object;

/* `create` gets the creation arguments as (t_symbol *, int, t_atom *). */
t_class *st_class_new(const st_interface *interface, void *(*create)(t_symbol *, int, t_atom *),
                      void (*destroy)(void *), size_t size);

/* NULL if the table has none. */
const st_method *st_method_named(const st_method *methods, const char *name);

/* A zeroed object. */
void *st_object_new(t_class *pd_class, const st_interface *interface);

/* Acts on a message as though it had come to the left inlet. */
void st_object_receive(st_object *object, t_symbol *selector, int argc, t_atom *argv);

/* Acts on creation flags: `-name arguments…` is the message `name arguments…`. */
void st_object_read_flags(st_object *object, int argc, t_atom *argv);

/* One line in the console, "object: message: text", which leads back to the object. */
void st_error(st_object *object, const char *message, const char *format, ...) ST_PRINTF(3);

/* Pd's own words for a message that nothing takes. */
void st_no_method(st_object *object, const st_message *message);

/* A seed that differs between objects and between runs. */
uint64_t st_fresh_seed(const st_object *object);

#endif
