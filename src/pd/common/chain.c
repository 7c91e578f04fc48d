#include "pd/common/chain.h"

#include "pd/common/send.h"

bool st_link_changed(void *link)
{
    st_link *self = link;
    if (self->object.creating)
        return true;
    const bool was_sending = self->sending;
    self->sending = true;
    self->send(self);
    self->sending = was_sending;
    self->sent = true;
    return true;
}

void st_link_flush(void *link)
{
    const st_link *self = link;
    if (!self->sent && !self->sending)
        st_link_changed(link);
}

void st_link_pass(void *link, const st_message *message)
{
    st_link *self = link;
    if (self->object.creating)
        return;
    st_link_flush(self);
    st_send_on(self->outlet, message);
}

bool st_link_bang(void *link, const st_message *message)
{
    if (message->argc != 0)
        return false;
    ((st_link *)link)->sent = false;
    return st_link_changed(link);
}

bool st_link_print(void *link, const st_message *message)
{
    if (message->argc != 0)
        return false;
    ((st_link *)link)->print(link);
    st_link_pass(link, message);
    return true;
}

bool st_link_seed(void *link, const st_message *message)
{
    uint64_t seed = 0;
    if (!st_read_seed(message, &seed))
        return false;
    st_link_pass(link, message);
    return true;
}

bool st_link_reset(void *link, const st_message *message)
{
    st_link *self = link;
    self->sent = false;
    st_send_on(self->outlet, message);
    return true;
}
