/* What the monitor voice shows, on its way to the information outlet. */
#include "pd/instrument/state.h"

#include <stdlib.h>

void st_state_ask(st_state *x, const st_line *question)
{
    st_state_begin(x);
    const bool was_asking = x->asking;
    x->asking = true;
    st_send_line(x->to_voices, "ask", question);
    x->asking = was_asking;
}

static const char *const middle_layer[] = {"pitch",   "brightness", "attack", "dilation",
                                           "damping", "index",      "rate",   NULL};
/* These come once, when all else is settled. */
static const char *const final_reports[] = {"modes", "xy", "polar", NULL};

static void report_if_new(st_state *x, st_reports *reports, const st_line *line)
{
    const st_line *last = st_ledger_find(&reports->sent, line->name);
    if (last && st_lines_equal(last, line))
        return;
    st_ledger_replace(&reports->sent, line);
    st_send_line(x->information, reports->tag, line);
}

/* On its way to a new state the monitor passes through others, of which nobody need hear. */
static void report_waiting(st_state *x, st_reports *reports)
{
    st_ledger waiting = reports->waiting;
    reports->waiting = (st_ledger){0};
    for (int i = 0; i < waiting.count; i++)
        report_if_new(x, reports, &waiting.item[i].line);
    st_ledger_free(&waiting);
}

static void hear_middle(st_state *x, const st_line *line)
{
    if (st_name_is_among(line->name, middle_layer))
        st_ledger_replace(&x->middle.waiting, line);
    if (st_line_is(line, "update")) {
        report_waiting(x, &x->others);
        report_waiting(x, &x->middle);
    }
}

void st_state_hear(void *object, const st_message *message)
{
    st_state *x = object;
    st_line line;
    st_word *words = st_line_from(message, &line);
    if (!words)
        return;
    if (st_line_is(&line, "middle") && st_word_at(message, 0)) {
        const st_line rest = st_line_rest(&line);
        hear_middle(x, &rest);
    } else if (x->asking) {
        st_send_line(x->information, NULL, &line);
    } else if (st_name_is_among(line.name, final_reports)) {
        report_if_new(x, &x->others, &line);
    } else {
        st_ledger_replace(&x->others.waiting, &line);
    }
    free(words);
}

void st_reports_repeat(st_state *x)
{
    st_send_ledger(x->information, x->others.tag, &x->others.sent);
    st_send_ledger(x->information, x->middle.tag, &x->middle.sent);
}

void st_reports_free(st_reports *reports)
{
    st_ledger_free(&reports->sent);
    st_ledger_free(&reports->waiting);
}
