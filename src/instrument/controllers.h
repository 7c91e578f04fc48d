/* Where the controllers and the pressure of each channel stand. */
#ifndef STRUCK_INSTRUMENT_CONTROLLERS_H
#define STRUCK_INSTRUMENT_CONTROLLERS_H

#include "instrument/mapping.h"

/* Each controller below this number has a fine half, this much higher. */
#define ST_FINE_CONTROLLERS 32

/* All zeros is a channel that has sent nothing. */
typedef struct {
    bool moved[ST_SOURCES];
    double travel[ST_SOURCES]; /* from 0 to 1 */
    struct {
        int coarse;
        bool is_paired; /* its fine half has come straight after it */
    } wide[ST_FINE_CONTROLLERS];
    int latest; /* the number of the latest controller, plus 1 */
} st_controllers;

#endif
