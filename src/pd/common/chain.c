#include "pd/common/chain.h"

void st_link_init(void *link, void (*send)(void *link))
{
    ((st_link *)link)->out = st_outlet_new(link);
    ((st_link *)link)->send = send;
}

void st_link_changed(void *link, const st_row *row)
{
    (void)row;
    st_link *self = link;
    if (self->object.creating || !self->send)
        return;
    const bool was_sending = self->sending;
    self->sending = true;
    self->send(self);
    self->sending = was_sending;
    self->sent = true;
}

void st_link_flush(void *link)
{
    const st_link *self = link;
    if (!self->sent && !self->sending)
        st_link_changed(link, NULL);
}

static void send_on(const st_link *link)
{
    const struct st_incoming *message = &link->object.incoming;
    outlet_anything(link->out.context, message->selector, message->argc, message->argv);
}

void st_link_pass(void *link, const st_message *message)
{
    (void)message;
    st_link_flush(link);
    send_on(link);
}

void st_link_hear_worker(void *link, st_sink info, const st_message *message)
{
    if (st_same_text(message->name, "done"))
        st_link_changed(link, NULL);
    if (st_same_text(message->name, "error"))
        st_error(link, message->atom[0].text, "%s", message->atom[1].text);
    else
        st_send(st_same_text(message->name, "post") ? st_console(link) : info, message);
}

static bool bang(void *link, const st_call *call)
{
    ((st_link *)link)->sent = false;
    return st_link_take(link, call);
}

bool st_link_take(void *link, const st_call *call)
{
    st_link_changed(link, call->row);
    return true;
}

bool st_link_print(void *link, const st_call *call)
{
    const st_table *table = ((st_object *)link)->interface->table;
    if (table)
        st_table_print(table, st_object_settings(link), st_console(link));
    return st_link_seed(link, call);
}

bool st_link_seed(void *link, const st_call *call)
{
    st_link_pass(link, call->message);
    return true;
}

bool st_link_reset(void *link, const st_call *call)
{
    (void)call;
    const st_table *table = ((st_object *)link)->interface->table;
    if (table) {
        st_table_free(table, st_object_settings(link));
        st_table_init(table, st_object_settings(link));
    }
    ((st_link *)link)->sent = false;
    send_on(link);
    return true;
}

const st_row st_link_actions[] = {
    {"bang", .act = bang},
    {"print", .act = st_link_print},
    {"seed", {{ST_A_SEED}}, .act = st_link_seed},
    {NULL},
};
