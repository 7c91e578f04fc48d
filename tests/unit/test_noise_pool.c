/* The noise of a crowd of voices, against the same notes on instruments too small to pool it. */
#include "instrument/instrument.h"
#include "unit/text_messages.h"

#define RATE 48000
#define FRAMES (3 * RATE)
#define NOTES 24
#define NOISE "noise 1; level raw; gain 0.002; spread 1; hardness 1; damping 0 1e-4;"

static float crowd[2][FRAMES], apart[2][FRAMES];

/* Adds the sound of every `step`th note from `first` on. `later` comes after half a second. */
static void add_notes(const char *sound, const char *later, int first, int step,
                      float out[2][FRAMES])
{
    static float side[2][FRAMES];
    struck *x = struck_new(NOTES, RATE);
    send_text(x, sound);
    struck_set_number(x, "seed", 1000 * step + 100 * first);
    for (int note = first; note < NOTES; note += step)
        struck_note(x, 0, 24 + 2.5 * note, 127 - 2 * note);
    struck_render(x, side[0], side[1], RATE / 2);
    cr_assert_eq(x->pool.sounds, NOTES / step > ST_UNPOOLED_BODIES);
    send_text(x, later);
    struck_render(x, side[0] + RATE / 2, side[1] + RATE / 2, FRAMES - RATE / 2);
    for (int i = 0; i < 2 * FRAMES; i++)
        out[i / FRAMES][i % FRAMES] += side[i / FRAMES][i % FRAMES];
    struck_free(x);
}

static void silence(void)
{
    memset(crowd, 0, sizeof crowd);
    memset(apart, 0, sizeof apart);
}

static void play_both(const char *sound, const char *later)
{
    silence();
    add_notes(sound, later, 0, 1, crowd);
    for (int first = 0; first < 3; first++)
        add_notes(sound, later, first, 3, apart);
}

/* The mean product of two sounds, each differenced so many times to weigh its highs. */
static double product(const float *a, const float *b, double from_s, double to_s, int differences)
{
    static const double taps[][3] = {{1}, {1, -1}, {1, -2, 1}};
    double sum = 0;
    for (int i = (int)(from_s * RATE); i < (int)(to_s * RATE) - 2; i++) {
        double of_a = 0, of_b = 0;
        for (int j = 0; j < 3; j++) {
            of_a += taps[differences][j] * a[i + j];
            of_b += taps[differences][j] * b[i + j];
        }
        sum += of_a * of_b;
    }
    return sum / ((to_s - from_s) * RATE);
}

static double excess_db(int a, int b, double from_s, double to_s, int differences)
{
    return 10 * log10(product(crowd[a], crowd[b], from_s, to_s, differences) /
                      product(apart[a], apart[b], from_s, to_s, differences));
}

static void expect_alike(double from_s, double to_s, double within_db)
{
    for (int differences = 0; differences < 2; differences++)
        for (int sum = 0; sum < 3; sum++)
            cr_expect_lt(fabs(excess_db(sum / 2, sum > 0, from_s, to_s, differences)), within_db,
                         "sum %d from %g s", sum, from_s);
}

Test(noise_pool, has_the_level_colour_and_width_of_the_voices_own_noise_at_every_time)
{
    play_both(NOISE, "status");
    expect_alike(0.02, 0.06, 1); /* while it takes over */
    expect_alike(0.06, 0.5, 0.5);
    expect_alike(1.5, 3, 0.5);
}

Test(noise_pool, follows_what_is_changed_while_it_sounds)
{
    static const char *const changes[] = {"damp 0.15", "gain 0.0005", "spread 0", "grain 0.3"};
    for (int i = 0; i < ST_COUNT_OF(changes); i++) {
        play_both(NOISE, changes[i]);
        expect_alike(0.55, 1.2, 0.7);
    }
}

Test(noise_pool, takes_over_without_a_click)
{
    play_both(NOISE "bandgains 0 1 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0", "status");
    const double highs = product(crowd[0], crowd[0], 0.015, 0.1, 2);
    cr_expect_lt(highs, 4 * product(apart[0], apart[0], 0.015, 0.1, 2));
}

Test(noise_pool, ends_with_its_voices)
{
    static const char *const endings[] = {"clear", "damp 1", "noise 0; gain 0"};
    for (int i = 0; i < ST_COUNT_OF(endings); i++) {
        silence();
        add_notes(NOISE, endings[i], 0, 1, crowd);
        cr_expect_gt(product(crowd[0], crowd[0], 0.4, 0.5, 0), 1e-6);
        cr_expect_eq(product(crowd[0], crowd[0], 0.65, 3, 0), 0, "%s", endings[i]);
    }
}

Test(noise_pool, repeats_under_a_seed)
{
    silence();
    add_notes(NOISE, "status", 0, 1, crowd);
    add_notes(NOISE, "status", 0, 1, apart);
    for (int i = 0; i < FRAMES; i++)
        cr_assert(crowd[0][i] == apart[0][i] && crowd[1][i] == apart[1][i], "%d", i);
}
