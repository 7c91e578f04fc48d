#include "model/strike.h"

#include "base/maths.h"

#define CAVITY_Q_SQUARED 0.5

st_weighting st_weighting_for(const st_touch *touch, double first_hz)
{
    return (st_weighting){*touch, first_hz, st_db_to_factor(touch->cavity_db)};
}

double st_cavity_weight(const st_weighting *weighting, double freq_hz)
{
    if (weighting->touch.cavity_db == 0)
        return 1;
    const double u_squared = st_square(freq_hz / weighting->first_hz);
    const double detuning = st_square(1 - u_squared);
    const double width = u_squared / CAVITY_Q_SQUARED;
    return sqrt((detuning + st_square(weighting->cavity_gain) * width) / (detuning + width));
}

double st_weight(const st_weighting *weighting, double freq_hz)
{
    const st_touch *touch = &weighting->touch;
    double weight = st_cavity_weight(weighting, freq_hz);
    if (touch->brightness_hz > 0)
        weight /= sqrt(1 + st_square(st_square(freq_hz / touch->brightness_hz)));
    if (touch->position > 0)
        weight *= fabs(sin(ST_PI * touch->position * freq_hz / weighting->first_hz));
    return weight;
}
