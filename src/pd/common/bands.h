/* What the objects that hold a value for each Bark band share. */
#ifndef STRUCK_PD_BANDS_H
#define STRUCK_PD_BANDS_H

#include "base/bark.h"

#include <m_pd.h>

/* One line in the console: the label, then the values. */
static inline void st_post_bands(const char *label, const double value[ST_BANDS])
{
    startpost("%s", label);
    for (int band = 0; band < ST_BANDS; band++)
        postfloat((t_float)value[band]);
    endpost();
}

#endif
