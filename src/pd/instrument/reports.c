/* What the monitor voice shows, on its way to the information outlet. */
#include "model/damping.h"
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

static const char *const middle_layer[] = {"pitch", "brightness", "attack", "dilation",
                                           "index", "rate",       NULL};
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

static void put_damping(st_state *x, st_damping law)
{
    const st_word words[] = {{NULL, law.global}, {NULL, law.relative_per_hz}};
    st_ledger_replace(&x->middle.waiting, &(st_line){"damping", 2, words});
}

static bool is_damping(const st_entry *entry, const void *unused)
{
    (void)unused;
    return st_line_is(&entry->line, "damping");
}

/* Every law is reported as a `damping`: exactly where it has that form, else by a fit. */
static void hear_law(st_state *x, const st_line *line)
{
    const st_word *word = line->word;
    st_line recorded;
    st_ledger_drop(&x->middle.waiting, is_damping, NULL);
    x->fits_damping = false;
    if (st_line_is(line, "damping"))
        st_ledger_replace(&x->middle.waiting, line);
    else if (st_line_is(line, "t60") && line->count == 4)
        put_damping(x, st_damping_through(word[0].number, st_t60_to_decay_per_s(word[1].number),
                                          word[2].number, st_t60_to_decay_per_s(word[3].number)));
    else if (st_line_is(line, "off") && st_ledger_find(&x->settings, "recording") &&
             st_instrument_fitted(&x->settings, "damping", &recorded))
        st_ledger_replace(&x->middle.waiting, &recorded);
    else
        x->fits_damping = true;
}

static void report_fit(st_state *x, const st_message *message)
{
    st_modes modes = {0};
    st_damping law;
    if (st_read_modes(message, &modes) && st_damping_fit(&modes, NULL, &law))
        put_damping(x, law);
    st_modes_free(&modes);
    report_waiting(x, &x->middle);
}

static void hear_middle(st_state *x, const st_line *line)
{
    const st_term *term = st_term_named(line->name);
    if (term && term->set == ST_SET_LAW)
        hear_law(x, line);
    if (st_name_is_among(line->name, middle_layer))
        st_ledger_replace(&x->middle.waiting, line);
    if (st_line_is(line, "reset"))
        st_reports_free(&x->middle);
    if (st_line_is(line, "update")) {
        report_waiting(x, &x->others);
        report_waiting(x, &x->middle);
    }
}

void st_state_hear(void *object, const st_message *message)
{
    st_state *x = object;
    st_line line;
    st_word *words = st_fit_to_keep(&x->object, message) ? st_line_from(message, &line) : NULL;
    if (!words)
        return;
    if (st_line_is(&line, "middle") && st_word_at(message, 0)) {
        const st_line rest = st_line_rest(&line);
        hear_middle(x, &rest);
    } else if (x->asking) {
        st_send_line(x->information, NULL, &line);
    } else if (st_name_is_among(line.name, final_reports)) {
        if (x->fits_damping && st_line_is(&line, "modes"))
            report_fit(x, message);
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
