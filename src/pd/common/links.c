#include "pd/common/links.h"

#include "base/maths.h"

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
    {"drop", "bounce"},
    {"interval", "bounce"},
    {"restitution", "bounce"},
    {"irregularity", "bounce"},
    {"stop", "bounce"},
    {"density", "crumple"},
    {"strength", "crumple"},
    {"range", "crumple"},
    {"skew", "crumple"},
    {"mallet", "mallet~"},
    {"mass", "mallet~"},
    {"stiffness", "mallet~"},
    {"loss", "mallet~"},
    {"exponent", "mallet~"},
    {"speed", "mallet~"},
    {"duration", "mallet~"},
    {"click", "mallet~"},
    {"surface", "scrape~"},
    {"pressure", "scrape~"},
    {"size", "roll~"},
    {"wobble", "roll~"},
};

_Static_assert(ST_COUNT_OF(takers) <= ST_MAX_HINTS, "st_object.hinted has a place for each word");

void st_end_of_chain(void *object, const st_message *message)
{
    st_object *end = object;
    if (strcmp(message->selector->s_name, "reset") == 0)
        return; /* every link takes it and passes it on */
    for (int i = 0; i < ST_COUNT_OF(takers); i++) {
        if (strcmp(takers[i].word, message->selector->s_name) != 0)
            continue;
        if (!end->hinted[i])
            logpost(end, PD_NORMAL, "%s: '%s' is for [%s], which is not in this chain",
                    end->interface->name, takers[i].word, takers[i].link);
        end->hinted[i] = true;
        return;
    }
    st_no_method(end, message);
}
