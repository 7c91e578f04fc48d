#include "resonator/tail.h"

#include "base/maths.h"

#include <string.h>

#define FADE_S 0.004

int st_tail_fade_length(double rate_hz)
{
    return (int)st_clamp(FADE_S * rate_hz, 1, ST_MAX_FADE);
}

void st_tail_add(st_tail *tail, const float *sound, int length)
{
    const int left = tail->end - tail->next;
    memmove(tail->samples, tail->samples + tail->next, (size_t)left * sizeof(float));
    tail->next = 0;
    tail->end = st_max_int(left, length);
    memset(tail->samples + left, 0, (size_t)(tail->end - left) * sizeof(float));
    const float step = 1 / (float)length;
    for (int i = 0; i < length; i++) {
        const float x = (float)i * step;
        tail->samples[i] += sound[i] * (1 - x * x * (3 - 2 * x));
    }
}

void st_tail_scale(st_tail *tail, float factor)
{
    for (int i = tail->next; i < tail->end; i++)
        tail->samples[i] *= factor;
}

void st_tail_play(st_tail *tail, float *out, int length)
{
    const float *from = tail->samples + tail->next;
    length = st_min_int(length, tail->end - tail->next);
    for (int i = 0; i < length; i++)
        out[i] += from[i];
    tail->next += length;
}
