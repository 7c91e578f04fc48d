#include "resonator/crossfade.h"

#include "base/maths.h"

#include <string.h>

#define FADE_S 0.004

int st_crossfade_length(double rate_hz)
{
    return (int)st_clamp(FADE_S * rate_hz, 1, ST_MAX_FADE);
}

/* As st_smoothstep, in floats. */
static float risen(int done, float step)
{
    const float x = (float)done * step;
    return x * x * (3 - 2 * x);
}

void st_crossfade_add(st_crossfade *crossfade, const float *sound, int length)
{
    const int left = crossfade->end - crossfade->next;
    memmove(crossfade->samples, crossfade->samples + crossfade->next, (size_t)left * sizeof(float));
    crossfade->next = 0;
    crossfade->end = st_max_int(left, length);
    memset(crossfade->samples + left, 0, (size_t)(crossfade->end - left) * sizeof(float));
    const float step = 1 / (float)length;
    for (int i = 0; i < length; i++)
        crossfade->samples[i] += sound[i] * (1 - risen(i, step));
}

void st_crossfade_begin_fade_in(st_crossfade *crossfade, int length)
{
    crossfade->fade_in_left = crossfade->fade_in_length = length;
}

void st_crossfade_fade_in(st_crossfade *crossfade, float *out, int length)
{
    const int done = crossfade->fade_in_length - crossfade->fade_in_left;
    const float step = 1 / (float)crossfade->fade_in_length;
    length = st_min_int(length, crossfade->fade_in_left);
    for (int i = 0; i < length; i++)
        out[i] *= risen(done + i, step);
    crossfade->fade_in_left -= length;
}

void st_crossfade_end_fade_in(st_crossfade *crossfade, const float *sound)
{
    const int left = crossfade->fade_in_left, done = crossfade->fade_in_length - left;
    const float step = 1 / (float)crossfade->fade_in_length;
    for (int i = 0; i < left; i++)
        crossfade->samples[crossfade->next + i] -= sound[i] * (1 - risen(done + i, step));
    crossfade->fade_in_left = 0;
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
