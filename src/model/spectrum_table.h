/* The settings of [inharm]. They fill an st_spectrum_settings. */
#ifndef STRUCK_MODEL_SPECTRUM_TABLE_H
#define STRUCK_MODEL_SPECTRUM_TABLE_H

#include "base/table.h"
#include "model/spectrum.h"

#define ST_MIN_PITCH_HZ 0.01
#define ST_MAX_PITCH_HZ 100000.0

/* Shared with the disk, so that this stage takes whatever a reference holds. */
#define ST_A_SCALE(name) ST_A_NUMBER(name, 0.001, 1000), .by_ratio = true, .initial = 1
#define ST_A_STIFFNESS(name) ST_A_NUMBER(name, -1000, 1000)

extern const st_table st_spectrum_table;

#endif
