/* What every link of the chain does alike: it sends its result when it changes and on `bang`, and
 * passes on what is not its own, but never ahead of a result that has not gone out yet. */
#ifndef STRUCK_PD_CHAIN_H
#define STRUCK_PD_CHAIN_H

#include "pd/common/object.h"

/* The first member of a link. */
typedef struct {
    st_object object;
    st_sink out; /* where the chain goes on */
    /* Sends the present result. An outlet can call back and change it, so each message should be
     * read from the object as it then is. NULL for a gesture, which holds no model. */
    void (*send)(void *link);
    /* Whether a result has gone out. While it is false, `send` leaves nothing out. */
    bool sent;
    bool sending; /* inside `send` */
} st_link;

/* Members of a link's interface. Its own actions come before those of every link. */
#define ST_LINK(own) .actions = {own, st_link_actions}, .other = st_link_pass
#define ST_GESTURE(own) .actions = {own, st_link_actions + 1}, .other = st_link_pass

/* The row of `modes`, for a link with the members `given` and `has_modes`. */
#define ST_GIVEN_MODES(type)                                                                       \
    "modes", ST_TAKES_MODES, .list = ST_FIELD(type, given), .selector = ST_FIELD(type, has_modes), \
                             .tag = true, .act = st_link_take

/* `bang`, `print` and `seed` */
extern const st_row st_link_actions[];

/* Adds the outlet where the chain goes on. */
void st_link_init(void *link, void (*send)(void *link));
/* Sends the result, unless the flags are still being read. The row is not used. */
void st_link_changed(void *link, const st_row *row);
/* Sends the result if it has not gone out yet. */
void st_link_flush(void *link);
/* Passes on the message in hand. */
void st_link_pass(void *link, const st_message *message);

/* Takes what a worker sends: `done` sends the result, texts go to the console, and the rest, with
 * `done`, to the information outlet. */
void st_link_hear_worker(void *link, st_sink info, const st_message *message);

/* Actions. A link's own `print`, `seed` or `reset` ends by calling these. */
bool st_link_take(void *link, const st_call *call);
bool st_link_print(void *link, const st_call *call);
bool st_link_seed(void *link, const st_call *call);
/* Gives the table its defaults. Like a new object, the link then sends nothing until it has to. */
bool st_link_reset(void *link, const st_call *call);

#endif
