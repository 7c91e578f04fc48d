/* The settings of [roughmod~]. */
#ifndef STRUCK_MODEL_MODULATION_TABLE_H
#define STRUCK_MODEL_MODULATION_TABLE_H

#include "base/table.h"
#include "model/sidebands.h"

typedef struct {
    st_modulation modulation;
    double index[ST_BANDS]; /* as given, before any `band` */
    int indices;
    bool has_index; /* one has been given, if only 0 */
} st_modulation_settings;

extern const st_table st_modulation_table;

/* The orders of sidebands that a list needs. They never fall below those that it has `now`, so that
 * modes keep their places. */
int st_orders_needed(const st_modulation_settings *settings, int now);

/* Posts a warning when sidebands begin to be lost. `warned` keeps whether they were. */
void st_warn_of_lost_sidebands(st_sink console, int lost, bool *warned);

#endif
