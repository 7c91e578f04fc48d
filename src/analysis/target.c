#include "analysis/target.h"

#include "analysis/order.h"

#define DEPTH 3e-6F   /* of the loudest power: 55 dB */
#define STEADY 1.5F   /* the most that the room's power falls from one stretch to the next */
#define LEEWAY 2      /* how far the noise may pass the residual, which comes and goes */
#define SOFT_GAP 0.2F /* below this the cost is a parabola */

/* The median power of a band between two fractions of the length, or -1 if no frame is there. */
static float median_between(const st_barkgram *gram, const st_frame *power, int band, double from,
                            double to, float *scratch)
{
    int count = 0;
    for (int frame = 0; frame < gram->frames; frame++)
        if (gram->centre[frame] >= from * gram->length && gram->centre[frame] < to * gram->length)
            scratch[count++] = power[frame].band[band];
    return count >= 3 ? st_quantile(scratch, count, 0.5) : -1;
}

bool st_target_init(st_task *task, st_target *target, const st_signal *signal,
                    const st_signal *residual, double rate_hz)
{
    st_barkgram *gram = &target->gram;
    if (!st_barkgram_init(task, gram, signal->length, rate_hz))
        return false;
    target->power = st_barkgram_of(task, gram, signal);
    const st_frame *left = residual ? st_barkgram_of(task, gram, residual)
                                    : st_task_alloc(task, gram->frames, sizeof *left);
    float *scratch = st_task_alloc(task, gram->frames, sizeof *scratch);
    if (!st_task_goes_on(task))
        return false;
    float loudest = 1e-12F;
    for (int frame = 0; frame < gram->frames; frame++)
        for (int band = 1; band < ST_BANDS; band++)
            loudest = fmaxf(loudest, target->power[frame].band[band]);
    for (int band = 0; band < ST_BANDS; band++) {
        const float middle = median_between(gram, left, band, 0.35, 0.65, scratch);
        const float end = median_between(gram, left, band, 0.65, 1, scratch);
        target->ending.band[band] = fmaxf(end, 0);
        target->room.band[band] = middle >= 0 && middle < STEADY * end ? end : 0;
        target->faint.band[band] = DEPTH * loudest + target->room.band[band];
    }
    return true;
}

static float gap(const st_target *target, int frame, int band, float power)
{
    const float faint = target->faint.band[band];
    return logf((power + target->room.band[band] + faint) /
                (target->power[frame].band[band] + faint));
}

bool st_target_limit_noise(st_task *task, st_target *target, const st_signal *residual)
{
    target->noisy = st_barkgram_of(task, &target->gram, residual);
    for (int frame = 0; target->noisy && frame < target->gram.frames; frame++)
        for (int band = 0; band < ST_BANDS; band++)
            target->noisy[frame].band[band] =
                LEEWAY * target->noisy[frame].band[band] + 0.5F * target->faint.band[band];
    return target->noisy != NULL;
}

float st_target_cost(const st_target *target, int frame, int band, float tonal, float noise)
{
    const float x = gap(target, frame, band, tonal + noise);
    const float most = target->noisy[frame].band[band];
    return target->gram.weight[frame] *
           (sqrtf(x * x + SOFT_GAP * SOFT_GAP) + (noise > most ? logf(noise / most) : 0));
}

void st_target_slopes(const st_target *target, int frame, int band, float tonal, float noise,
                      float *by_tonal, float *by_noise)
{
    const float weight = target->gram.weight[frame];
    const float x = gap(target, frame, band, tonal + noise);
    *by_tonal = weight * x / sqrtf(x * x + SOFT_GAP * SOFT_GAP) /
                (tonal + noise + target->room.band[band] + target->faint.band[band]);
    *by_noise = *by_tonal + (noise > target->noisy[frame].band[band] ? weight / noise : 0);
}
