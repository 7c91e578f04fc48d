#include "resonator/crossfade.h"

#include "base/maths.h"

#include <string.h>

#define FADE_S 0.004

int st_crossfade_length(double rate_hz)
{
    return (int)st_clamp(FADE_S * rate_hz, 1, ST_MAX_FADE);
}

void st_crossfade_add(st_crossfade *crossfade, const float *sound, int length)
{
    const int left = crossfade->end - crossfade->next;
    memmove(crossfade->samples, crossfade->samples + crossfade->next, (size_t)left * sizeof(float));
    crossfade->next = 0;
    crossfade->end = st_max_int(left, length);
    memset(crossfade->samples + left, 0, (size_t)(crossfade->end - left) * sizeof(float));
    const float step = 1 / (float)length;
    for (int i = 0; i < length; i++) {
        const float x = (float)i * step;
        crossfade->samples[i] += sound[i] * (1 - x * x * (3 - 2 * x));
    }
}

void st_crossfade_scale(st_crossfade *crossfade, float factor)
{
    for (int i = crossfade->next; i < crossfade->end; i++)
        crossfade->samples[i] *= factor;
}

void st_crossfade_play(st_crossfade *crossfade, float *out, int length)
{
    const float *from = crossfade->samples + crossfade->next;
    length = st_min_int(length, crossfade->end - crossfade->next);
    for (int i = 0; i < length; i++)
        out[i] += from[i];
    crossfade->next += length;
}
