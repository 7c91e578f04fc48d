#include "resonator/noise_pool.h"

#include "base/random.h"

/* The powers of the sides, and the mean of their product. The levels have the same order: of the
 * first source on the left, of the second on the right, and of the first on the right. */
enum { LEFT, RIGHT, COMMON };

void st_noise_pool_init(st_noise_pool *pool)
{
    memset(pool, 0, sizeof *pool);
    for (int i = 0; i < 2; i++)
        st_noise_init(&pool->source[i], st_kernel_default(), 0);
}

void st_noise_pool_set_rate(st_noise_pool *pool, double rate_hz)
{
    for (int i = 0; i < 2; i++)
        st_noise_set_rate(&pool->source[i], rate_hz);
}

/* It takes its seeds from the first noise that it plays, so it repeats whenever that one does. */
static void wake(st_noise_pool *pool, const st_noise *first)
{
    st_random random = {first->seed};
    random.state = st_random_bits(&random) + first->source.count;
    for (int i = 0; i < 2; i++) {
        st_noise_set_kernel(&pool->source[i], first->bank.kernel);
        st_noise_seed(&pool->source[i], st_random_bits(&random));
    }
    pool->sounds = true;
}

/* False if it has no part in the pool. */
static bool add_noise(st_noise_pool *pool, st_noise *noise, float power[ST_BANDS])
{
    if (pool->crowded)
        st_noise_hand_over(noise);
    if (!noise->handover.sounds)
        return false;
    if (!pool->sounds)
        wake(pool, noise);
    st_handover_add_power(&noise->handover, noise->target_gain * noise->target_gain, power);
    return true;
}

void st_noise_pool_gather(st_noise_pool *pool, st_body *body, const float gain[2])
{
    if (!st_noise_is_heard(&body->noise) && !(body->knock && st_noise_is_heard(body->knock)))
        return;
    pool->noisy++;
    float power[ST_BANDS] = {0};
    const bool knocks = body->knock && add_noise(pool, body->knock, power);
    if (!add_noise(pool, &body->noise, power) && !knocks)
        return;
    pool->pooled++;
    const float ceiling = (float)st_square(st_ceiling_gain(&body->output[0].ceiling));
    const float share[ST_POOL_SUMS] = {gain[0] * gain[0], gain[1] * gain[1], gain[0] * gain[1]};
    for (int sum = 0; sum < ST_POOL_SUMS; sum++)
        for (int band = 0; band < ST_BANDS; band++)
            pool->power[sum][band] += ceiling * share[sum] * power[band];
}

/* Cholesky's factor of each band's covariance. */
static void find_levels(const st_noise_pool *pool, float level[ST_POOL_SUMS][ST_LANES])
{
    for (int band = 0; band < ST_BANDS; band++) {
        const float left = sqrtf(pool->power[LEFT][band]);
        const float common = pool->power[COMMON][band] / (left + 1e-20F);
        const float rest = pool->power[RIGHT][band] - common * common;
        level[LEFT][band] = left;
        level[COMMON][band] = common;
        level[RIGHT][band] = sqrtf(rest > 0 ? rest : 0);
    }
}

/* Adds the frames under levels that go in a straight line to a target, over ST_RUN samples. */
static void mix(const st_filter_bank *bank, const st_band_frame *frames, float level[ST_LANES],
                const float target[ST_LANES], float *out, int length)
{
    static const float no_loss[ST_LANES];
    float change[ST_LANES], flat[ST_RUN], rising[ST_RUN];
    for (int lane = 0; lane < ST_LANES; lane++)
        change[lane] = target[lane] - level[lane];
    for (int n = 0; n < ST_RUN; n++) {
        flat[n] = 1;
        rising[n] = (float)(n + 1) / ST_RUN;
    }
    bank->kernel->bands.mix(level, no_loss, bank->lanes, frames, flat, out, length);
    bank->kernel->bands.mix(change, no_loss, bank->lanes, frames, rising, out, length);
    for (int lane = 0; lane < ST_LANES; lane++)
        level[lane] += rising[length - 1] * change[lane];
}

/* After the last body has left, until the levels have followed. */
static bool is_fading(const st_noise_pool *pool)
{
    bool any = false;
    for (int sum = 0; sum < ST_POOL_SUMS; sum++)
        for (int band = 0; band < ST_BANDS; band++)
            any |= pool->level[sum][band] > 1e-9F;
    return any;
}

static void add_sound(st_noise_pool *pool, float *left, float *right, int length)
{
    float target[ST_POOL_SUMS][ST_LANES] = {{0}};
    st_band_frame frames[ST_RUN];
    const st_filter_bank *bank = &pool->source[0].bank;
    find_levels(pool, target);
    st_noise_bands(&pool->source[0], frames, length);
    mix(bank, frames, pool->level[LEFT], target[LEFT], left, length);
    mix(bank, frames, pool->level[COMMON], target[COMMON], right, length);
    st_noise_bands(&pool->source[1], frames, length);
    mix(bank, frames, pool->level[RIGHT], target[RIGHT], right, length);

    memset(pool->power, 0, sizeof pool->power);
    pool->sounds = pool->pooled > 0 || is_fading(pool);
    if (!pool->sounds)
        memset(pool->level, 0, sizeof pool->level);
}

void st_noise_pool_render(st_noise_pool *pool, float *left, float *right, int length)
{
    if (pool->sounds && length > 0)
        add_sound(pool, left, right, length);
    pool->crowded = pool->noisy > ST_UNPOOLED_BODIES;
    pool->noisy = pool->pooled = 0;
}
