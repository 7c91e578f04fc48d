/* `inputs` and `outputs n` hold a weight for each mode. A link that changes the list of modes keeps
 * those that reach it, and sends them on to fit its own list. */
#ifndef STRUCK_PD_RELAY_H
#define STRUCK_PD_RELAY_H

#include "model/spectrum.h"
#include "pd/common/chain.h"

/* By point, as in spectrum.h. All zeros holds none. */
typedef struct {
    float *weight[ST_POINTS];
    int count[ST_POINTS];
} st_relay;

/* The points whose weights the next link has, and those that must go out again. */
typedef struct {
    bool told[ST_POINTS], due[ST_POINTS];
} st_weights_out;

/* Whether the message is `inputs` or `outputs`. */
bool st_relay_knows(const st_message *message);
/* Keeps such a message, and gives its point. A bad one gets the object's error and -1. */
int st_relay_take(st_relay *relay, void *object, const st_message *message);
void st_relay_forget(st_relay *relay, int point);
void st_relay_free(st_relay *relay);

/* As in [impact~], a mode past the end of the list has the weight 1. */
static inline float st_relay_weight(const st_relay *relay, int point, int k)
{
    return k < relay->count[point] ? relay->weight[point][k] : 1;
}

/* Gives the weights at a point and their count, which is 0 for none. */
typedef int (*st_weigher)(void *link, int point, float weight[ST_MAX_MODES]);

void st_weights_all_due(st_weights_out *out);
/* Sends each point that is due, or turns it off if it has no weights any more. */
void st_send_due_weights(st_weights_out *out, st_link *link, st_weigher weigh);
/* Sends a point whose list has just come, after a result that has not gone out yet. */
void st_send_point_weights(st_weights_out *out, st_link *link, st_weigher weigh, int point);

#endif
