/* The settings of the exciters. */
#ifndef STRUCK_EXCITERS_TABLES_H
#define STRUCK_EXCITERS_TABLES_H

#include "base/table.h"
#include "exciters/mallet.h"
#include "exciters/surface.h"
#include "exciters/trains.h"

/* They fill an st_mallet, an st_bounce and an st_crumple. */
extern const st_table st_mallet_table, st_bounce_table, st_crumple_table;

/* Something that moves over a surface. */
typedef struct {
    double speed_m_per_s;
    double coarseness;
    double pressure;     /* of a scraper */
    double size, wobble; /* of a ball */
} st_motion;

extern const st_table st_scrape_table, st_roll_table;

#endif
