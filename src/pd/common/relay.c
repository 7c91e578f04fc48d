#include "pd/common/relay.h"

#include <stdlib.h>

#define WEIGHTS ST_THE_REST("up to 4096 weights from -1000 to 1000")

static const st_row rows[] = {
    {"inputs", {{WEIGHTS}}, .forms = ST_FORM(0)},
    {"outputs", {{ST_A_WHOLE("an output", 1, ST_POINTS - 1)}, {WEIGHTS}}, .forms = ST_FORM(1)},
    {NULL},
};

bool st_relay_knows(const st_message *message)
{
    return st_row_named(rows, message->name) != NULL;
}

static bool are_weights(const st_atom *atom, int count)
{
    bool good = count <= ST_MAX_MODES;
    for (int k = 0; good && k < count; k++)
        good = !atom[k].text && fabs(atom[k].number) <= ST_MAX_SHAPE;
    return good;
}

int st_relay_take(st_relay *relay, void *object, const st_message *message)
{
    const st_row *row = st_row_named(rows, message->name);
    const int first = st_row_width(row) - 1, count = message->count - first;
    st_call call;
    if (!st_row_check(row, message, &call) || !are_weights(message->atom + first, count)) {
        st_refuse_message(object, row);
        return -1;
    }
    const int point = first ? (int)call.value[0] : ST_HIT;
    float *weight = realloc(relay->weight[point], (size_t)(count + 1) * sizeof *weight);
    if (!weight) {
        st_error(object, message->name, "out of memory");
        return -1;
    }
    for (int k = 0; k < count; k++)
        weight[k] = (float)message->atom[first + k].number;
    relay->weight[point] = weight;
    relay->count[point] = count;
    return point;
}

void st_relay_forget(st_relay *relay, int point)
{
    free(relay->weight[point]);
    relay->weight[point] = NULL;
    relay->count[point] = 0;
}

void st_relay_free(st_relay *relay)
{
    for (int point = 0; point < ST_POINTS; point++)
        st_relay_forget(relay, point);
}

static void send_weights(st_sink sink, int point, const float *weight, int count)
{
    const int first = point != ST_HIT;
    st_atom *atoms = malloc((size_t)(1 + count) * sizeof *atoms);
    if (!atoms)
        return;
    atoms[0] = (st_atom){NULL, point};
    for (int k = 0; k < count; k++)
        atoms[first + k] = (st_atom){NULL, weight[k]};
    st_send(sink, &(st_message){rows[first].name, first + count, atoms});
    free(atoms);
}

void st_weights_all_due(st_weights_out *out)
{
    for (int point = 0; point < ST_POINTS; point++)
        out->due[point] = true;
}

void st_send_due_weights(st_weights_out *out, st_link *link, st_weigher weigh)
{
    for (int point = 0; point < ST_POINTS; point++) {
        if (link->sent && !out->due[point])
            continue;
        float weight[ST_MAX_MODES];
        const int count = weigh(link, point, weight);
        const bool told = out->told[point];
        out->due[point] = false;
        out->told[point] = count > 0;
        if (count > 0 || told)
            send_weights(link->out, point, weight, count);
    }
}

void st_send_point_weights(st_weights_out *out, st_link *link, st_weigher weigh, int point)
{
    /* Whatever the next link has, a list that turns the point off must reach it. */
    out->due[point] = out->told[point] = true;
    st_link_flush(link);
    st_send_due_weights(out, link, weigh);
}
