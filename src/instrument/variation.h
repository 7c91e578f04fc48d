/* `vary`: how one strike differs from the next, as two takes of a real note do. The mallet lands a
 * little elsewhere and a little harder, so the partials keep their frequencies and change their
 * levels. */
#ifndef STRUCK_INSTRUMENT_VARIATION_H
#define STRUCK_INSTRUMENT_VARIATION_H

#include "base/random.h"
#include "model/spectrum.h"

#define ST_RIPPLES 3

/* All zeros changes nothing. */
typedef struct {
    double force_db;
    double depth_db; /* of a random, smooth curve over the octaves above the first partial */
    double tilt;
    double phase[ST_RIPPLES];
} st_variation;

/* `amount` is the fader. */
st_variation st_variation_draw(double amount, st_random *random);
/* Changes the amplitudes of a spectrum's result, once after each update. */
void st_variation_apply(const st_variation *variation, st_spectrum *spectrum, int notes);

#endif
