#include "pd/common/links.h"

#include "core/maths.h"

#include <string.h>

static const struct {
    const char *word;
    const char *link;
} takers[] = {
    {"polar", "materialspace"},
    {"xy", "materialspace"},
    {"material", "materialspace"},
    {"reference", "materialspace"},
    {"strategy", "materialspace"},
    {"classify", "materialspace"},
    {"layout", "materialspace"},
    {"references", "materialspace"},
    {"where", "materialspace"},
    {"probe", "materialspace"},
    {"box", "materialspace"},
    {"border", "materialspace"},
    {"pitch", "inharm"},
    {"partials", "inharm"},
    {"tilt", "inharm"},
    {"dilation", "inharm"},
    {"law", "inharm"},
    {"power", "inharm"},
    {"roughness", "inharm"},
    {"ratios", "inharm"},
    {"shape", "inharm"},
    {"window", "inharm"},
    {"chord", "inharm"},
    {"tuned", "inharm"},
    {"slope", "inharm"},
    {"index", "roughmod~"},
    {"band", "roughmod~"},
    {"type", "roughmod~"},
    {"rate", "roughmod~"},
    {"damping", "dampinglaw"},
    {"t60", "dampinglaw"},
    {"friction", "dampinglaw"},
    {"rayleigh", "dampinglaw"},
    {"bandlaw", "dampinglaw"},
    {"banded", "dampinglaw"},
    {"at", "dampinglaw"},
    {"fit", "dampinglaw"},
    {"off", "dampinglaw"},
    {"bandt60", "bark_env~"},
    {"open", "impactfit"},
    {"array", "impactfit"},
    {"pick", "impactfit"},
    {"maxmodes", "impactfit"},
    {"sync", "impactfit"},
    {"cancel", "impactfit"},
    {"mix", "modemorph"},
};

_Static_assert(ST_COUNT_OF(takers) <= 64, "st_object.hinted has one bit for each word");

void st_end_of_chain(void *object, const st_message *message)
{
    st_object *end = object;
    if (strcmp(message->selector->s_name, "reset") == 0)
        return; /* every link takes it and passes it on */
    for (int i = 0; i < ST_COUNT_OF(takers); i++) {
        if (strcmp(takers[i].word, message->selector->s_name) != 0)
            continue;
        const uint64_t bit = (uint64_t)1 << i;
        if (!(end->hinted & bit))
            logpost(end, PD_NORMAL, "%s: '%s' is for [%s], which is not in this chain",
                    end->interface->name, takers[i].word, takers[i].link);
        end->hinted |= bit;
        return;
    }
    st_no_method(end, message);
}
