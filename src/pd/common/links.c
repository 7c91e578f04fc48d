#include "pd/common/links.h"

#include "exciters/tables.h"
#include "model/damping_table.h"
#include "model/disk_table.h"
#include "model/modulation_table.h"
#include "model/spectrum_table.h"

void st_end_of_chain(void *object, const st_message *message)
{
    const struct {
        const char *link;
        const st_row *rows;
    } takers[] = {
        {"materialspace", st_disk_table.rows}, {"materialspace", st_disk_questions},
        {"inharm", st_spectrum_table.rows},    {"roughmod~", st_modulation_table.rows},
        {"dampinglaw", st_damping_table.rows}, {"dampinglaw", st_damping_questions},
        {"mallet~", st_mallet_table.rows},     {"bounce", st_bounce_table.rows},
        {"crumple", st_crumple_table.rows},    {"scrape~", st_scrape_table.rows},
        {"roll~", st_roll_table.rows},
    };
    /* These have no table that this object could link to. */
    static const char *const others[][2] = {
        {"bandt60", "bark_env~"},   {"mix", "modemorph"},    {"drop", "bounce"},
        {"stop", "bounce"},         {"open", "impactfit"},   {"array", "impactfit"},
        {"pick", "impactfit"},      {"sync", "impactfit"},   {"maxmodes", "impactfit"},
        {"unglide", "impactfit"},   {"cancel", "impactfit"}, {"outline", "modesolve"},
        {"profile", "modesolve"},   {"beam", "modesolve"},   {"mesh", "modesolve"},
        {"thickness", "modesolve"}, {"unit", "modesolve"},   {"solid", "modesolve"},
        {"elastic", "modesolve"},   {"figure", "modesolve"}};
    const char *link = NULL;
    int word = 0;
    for (; !link && word < ST_COUNT_OF(others); word++)
        link = st_same_text(others[word][0], message->name) ? others[word][1] : NULL;
    for (int i = 0; i < ST_COUNT_OF(takers); i++)
        for (const st_row *row = takers[i].rows; !link && row->name; row++, word++)
            link = st_same_text(row->name, message->name) ? takers[i].link : NULL;
    bool *hinted = &((st_object *)object)->hinted[word % ST_MAX_HINTS];
    if (!link)
        st_no_method(object, message);
    else if (!*hinted)
        st_send_text(st_console(object), "post", "'%s' is for [%s], which is not in this chain",
                     message->name, link);
    *hinted |= link != NULL;
}
