#include "model/modulation_table.h"

#define FIELD(member) ST_FIELD(st_modulation_settings, member)
#define AT(member) .field = FIELD(member)
#define OF_MODES .lifetime = ST_OF_OBJECT, .stale = ST_STALE_MODES

static const char *const types[] = {"am", "fm", NULL};

static bool set_index(void *target, const st_call *call)
{
    st_modulation_settings *settings = target;
    for (int band = 0; !call->row->stride && band < ST_BANDS; band++)
        settings->modulation.index[band] = call->value[call->message->count > 1 ? band : 0];
    settings->has_index = true;
    return true;
}

static void start(void *settings)
{
    ((st_modulation_settings *)settings)->indices = 1;
}

static const st_row rows[] = {
    {"type", {{ST_A_CHOICE(types), AT(modulation.type)}}, OF_MODES},
    {"rate",
     {{ST_A_FADER("a fraction of the critical bandwidth"), .initial = ST_USUAL_RATE,
       AT(modulation.rate)}},
     .group = ST_GROUP_RATE,
     OF_MODES},
    {"index",
     {{ST_A_FADER("1 or 24 indices"), .repeats = ST_BANDS, AT(index[0])}},
     .forms = ST_FORM(1),
     .counter = FIELD(indices),
     .act = set_index,
     .group = ST_GROUP_INDEX,
     .ends = ST_ENDS(BAND_INDEX),
     OF_MODES},
    {"band",
     {{ST_A_WHOLE("a band", 1, ST_BANDS)}, {ST_A_FADER("its index"), AT(modulation.index[0])}},
     .stride = sizeof(double),
     .act = set_index,
     .group = ST_GROUP_BAND_INDEX,
     OF_MODES},
    {NULL},
};

const st_table st_modulation_table = {rows, sizeof(st_modulation_settings), start};

int st_orders_needed(const st_modulation_settings *settings, int now)
{
    return st_max_int(now, settings->has_index ? st_sideband_orders(settings->modulation.type) : 0);
}

void st_warn_of_lost_sidebands(st_sink console, int lost, bool *warned)
{
    if (lost > 0 && !*warned)
        st_send_text(console, "post", "warning: %d sidebands are past the limit of %d modes", lost,
                     ST_MAX_MODES);
    *warned = lost > 0;
}
