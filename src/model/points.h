/* Where the body is touched and heard: from the settings `hit` and `pickup` to a weight for each
 * mode. Nothing here allocates. */
#ifndef STRUCK_MODEL_POINTS_H
#define STRUCK_MODEL_POINTS_H

#include "model/spectrum.h"

/* Point `index` is ST_HIT, or the number of a pickup. */
bool st_point_is_placed(const st_spectrum_settings *settings, int index);
/* 0 if it was not given. */
double st_point_degrees(const st_spectrum_settings *settings, int index);

/* Gives each mode of an updated spectrum its shape at a point. Returns their count, which is 0 if
 * the point is not placed. They change with ST_STALE_POINTS, ST_STALE_BASE and the notes of a
 * chord. */
int st_spectrum_weights(const st_spectrum *spectrum, const st_spectrum_settings *settings,
                        int index, float weight[ST_MAX_MODES]);

/* Carries the weights of one note's partials on to those of the other notes. Returns the count. */
int st_repeat_for_notes(const st_spectrum_settings *settings, float weight[ST_MAX_MODES]);

#endif
