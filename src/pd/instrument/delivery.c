#include "pd/instrument/delivery.h"

#include "pd/instrument/lines.h"

#include <math.h>

#define PAN_GLIDE_MS 5
#define SEEDS 0x1p24

/* Settings that are not passed on as they come, since they are worked into the numbers. */
static bool is_worked_in(const st_line *line)
{
    return st_name_is_among(line->name,
                            (const char *[]){"key", "velocity", "damp", "release", "spread", NULL});
}

void st_deliver_line(const st_delivery *to, const st_line *line)
{
    if (to->number > 0)
        st_send_numbered_line(to->outlet, to->number, line);
    else
        st_send_line(to->outlet, NULL, line);
}

void st_deliver_word(const st_delivery *to, const char *word)
{
    st_deliver_line(to, &(st_line){word, 0, NULL});
}

static bool came_by(const st_entry *setting, const void *serial)
{
    return setting->serial <= *(const uint64_t *)serial;
}

void st_delivery_own(st_delivery *to, const st_ledger *own, bool new_note)
{
    const uint64_t before = to->own.serial;
    for (int i = 0; i < own->count; i++)
        st_ledger_put(&to->own, &own->item[i].line);
    /* Only a start from `reset` takes back what an old one did. */
    if (new_note && st_ledger_drop(&to->own, came_by, &before) > 0)
        to->serial = 0;
}

/* The list may change while a line is out, so each is looked up anew, and what is added meanwhile
 * waits. */
static void catch_up(st_delivery *to, const st_ledger *settings, uint64_t *serial)
{
    const uint64_t last = settings->serial;
    for (const st_entry *next;
         (next = st_ledger_after(settings, *serial)) && next->serial <= last;) {
        const st_line *line = &next->line;
        *serial = next->serial;
        if (st_line_is(line, "reset"))
            to->known = 0;
        /* Given modes have their own pitch until they are told another. */
        if (st_line_is(line, "modes"))
            to->known &= ~(1U << ST_SENT_KEY);
        /* Each voice gets noise of its own. */
        if (st_line_is(line, "seed") && line->count == 1) {
            const st_word seed = {NULL, fmod(line->word[0].number + to->number, SEEDS)};
            st_deliver_line(to, &(st_line){line->name, 1, &seed});
        } else if (!is_worked_in(line)) {
            st_deliver_line(to, line);
        }
    }
}

static double setting(const st_delivery *to, const st_ledger *common, const char *name)
{
    return st_ledger_number(&to->own, name, st_ledger_number(common, name, 0));
}

void st_deliver(st_delivery *to, const st_ledger *common, const st_note *voice,
                double bend_semitones, bool rings)
{
    static const char *const names[ST_SENT_NUMBERS] = {"key", "bend", "velocity", "damp", "pan"};
    if (to->serial < common->serial)
        to->own_serial = 0;
    catch_up(to, common, &to->serial);
    catch_up(to, &to->own, &to->own_serial);
    const double numbers[ST_SENT_NUMBERS] = {
        st_ledger_number(&to->own, "key", voice->pitch),
        bend_semitones + voice->bend_semitones,
        st_ledger_number(&to->own, "velocity", voice->velocity),
        fmax(fmax(setting(to, common, "damp"), voice->pressure),
             voice->stopped ? setting(to, common, "release") : 0),
        st_note_pan(voice, setting(to, common, "spread")),
    };
    for (int i = 0; i < ST_SENT_NUMBERS; i++) {
        if ((to->known & 1U << i) && to->sent[i] == numbers[i])
            continue;
        to->known |= 1U << i;
        to->sent[i] = numbers[i];
        const st_word words[] = {{NULL, numbers[i]}, {NULL, rings ? PAN_GLIDE_MS : 0}};
        st_deliver_line(to, &(st_line){names[i], i == ST_SENT_PAN ? 2 : 1, words});
    }
    st_deliver_word(to, "update");
}
