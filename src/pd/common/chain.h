/* What every link of the chain does alike: it sends its result when it changes and on `bang`, and
 * passes on what is not its own, but never ahead of a result that has not gone out yet.
 *
 * A link's interface has st_link_pass as its `other`, and these entries in its table:
 *
 *     {"bang", st_link_bang, ST_TAKES_NOTHING},
 *     {"print", st_link_print, ST_TAKES_NOTHING},
 *     {"seed", st_link_seed, ST_TAKES_SEED},
 */
#ifndef STRUCK_PD_CHAIN_H
#define STRUCK_PD_CHAIN_H

#include "pd/common/object.h"

/* The first member of a link. Its constructor fills in the outlet and the two functions. */
typedef struct {
    st_object object;
    t_outlet *outlet; /* where the chain goes on */
    /* Sends the present result. An outlet can call back and change it, so each message should be
     * read from the object as it then is. */
    void (*send)(void *link);
    void (*print)(void *link); /* posts the state */
    /* Whether a result has gone out. While it is false, `send` leaves nothing out. */
    bool sent;
    bool sending; /* inside `send` */
} st_link;

/* Call once the state has changed. Sends the result, unless the flags are still being read.
 * Returns true, for a handler to return. */
bool st_link_changed(void *link);
/* Sends the result if it has not gone out yet. */
void st_link_flush(void *link);
void st_link_pass(void *link, const st_message *message);

/* Sends the whole result again. */
bool st_link_bang(void *link, const st_message *message);
/* Posts the state, and passes the message on. */
bool st_link_print(void *link, const st_message *message);
/* Checks the seed and passes it on. A link with a generator reads the seed first, then calls this.
 */
bool st_link_seed(void *link, const st_message *message);
/* Ends a handler of `reset`, once the state is that of a new object: like such an object, the link
 * now sends nothing until it has to. Passes the message on. */
bool st_link_reset(void *link, const st_message *message);

#endif
