/* Every feature of a body that pushes back, all at once and at its extremes. */
#include "base/samples.h"
#include "resonator/engine.h"

#include <criterion/criterion.h>

enum { MODES = 24, PICKUPS = 2 };

static st_engine engine;
static st_random draws;
static double now_ms;
static float sound[PICKUPS][ST_RUN];

static void stop(void)
{
    st_engine_free(&engine);
}

static int any_of(int count)
{
    return (int)(st_random_bits(&draws) % (unsigned)count);
}

/* Half of the draws are at one end or the other. */
static double fader(void)
{
    return st_clamp(st_random_between(&draws, -0.5, 1.5), 0, 1);
}

static double from_to(double low, double high)
{
    return low * pow(high / low, fader());
}

static st_modes draw_modes(st_mode *mode, double decay_per_s)
{
    const int count = 1 + any_of(MODES);
    for (int k = 0; k < count; k++)
        mode[k] = (st_mode){from_to(20, 20000) * st_random_between(&draws, 0.5, 1),
                            st_random_between(&draws, -1, 1), decay_per_s * from_to(1, 100)};
    return (st_modes){mode, count, count};
}

static void draw_places(void)
{
    float weight[MODES];
    for (int point = 0; point <= PICKUPS; point++) {
        const double size = from_to(0.1, 10);
        for (int k = 0; k < MODES; k++)
            weight[k] = (float)(size * (2 * fader() - 1));
        cr_assert(point == PICKUPS ? st_engine_set_inputs(&engine, weight, MODES, now_ms)
                                   : st_engine_set_outputs(&engine, point, weight, MODES, now_ms));
    }
}

static void draw_settings(double decay_per_s)
{
    st_mode own[MODES], partner[MODES];
    const st_modes modes = draw_modes(own, decay_per_s), others = draw_modes(partner, decay_per_s);
    st_body_settings *settings = st_engine_change(&engine, now_ms);
    settings->gong = (st_gong_settings){ST_MAX_GLIDE_CENTS * (2 * fader() - 1), fader()};
    settings->interaction = (st_interaction_settings){from_to(0.001, 1000), fader(),
                                                      48 * fader() - 24, fader(), 10 * fader()};
    settings->blur = fader();
    engine.contact = any_of(8);
    engine.touch = (st_touch){(float)from_to(100, 1e5), 0, (float)(40 * fader() - 20)};
    cr_assert(st_engine_set_partner(&engine, &others, now_ms) &&
              st_engine_set_modes(&engine, &modes, now_ms));
    draw_places();
}

static void start(int seed, st_level level, double decay_per_s)
{
    const double rates_hz[] = {22050, 44100, 48000, 96000};
    stop();
    draws = (st_random){seed};
    now_ms = 0;
    cr_assert(st_engine_init_pickups(&engine, 1, PICKUPS));
    st_engine_set_rate(&engine, rates_hz[any_of(ST_COUNT_OF(rates_hz))]);
    engine.settings.level = level;
    draw_settings(decay_per_s);
}

/* Returns the largest sample. */
static float render(int length)
{
    const st_block block = {now_ms, engine.settings.rate_hz / 1000, length};
    st_engine_render_pickups(&engine, &block, 0, NULL, (float *[]){sound[0], sound[1]}, length);
    now_ms += length / block.samples_per_ms;
    const float peak = fmaxf(engine.body.kernel->peak(sound[0], length),
                             engine.body.kernel->peak(sound[1], length));
    cr_assert(isfinite(engine.body.kernel->peak(sound[0], length) +
                       engine.body.kernel->peak(sound[1], length)));
    return peak;
}

static void strike(double force)
{
    st_engine_strike(&engine, force, &(st_moment){now_ms, -1});
}

/* Of the modes, the spring and the mallets, in the body's units. */
static double energy(void)
{
    const st_bank *bank = &engine.body.bank;
    const st_interaction *x = &engine.body.interaction;
    double sum = st_square(x->spring);
    for (const st_layer *layer = bank->layer; layer < bank->layer + bank->layers; layer++)
        for (int slot = 0; slot < bank->live; slot++)
            sum += st_square(ST_SLOT(layer->states, re, slot)) +
                   st_square(ST_SLOT(layer->states, im, slot));
    for (const st_collision *mallet = x->mallet; mallet < x->mallet + x->mallets; mallet++)
        sum +=
            (mallet->head->mass_kg * st_square(mallet->velocity_m_per_s) + st_square(mallet->psi)) *
            st_square(mallet->units_per_newton_s) * mallet->body_kg;
    return sum / 2;
}

TestSuite(interaction, .fini = stop);

Test(interaction, a_struck_body_never_has_more_energy_than_it_was_given)
{
    for (int seed = 0; seed < 300; seed++) {
        start(seed, ST_LEVEL_RAW, seed % 2 ? 0 : 1);
        for (int hit = 0; hit < 3; hit++) {
            strike(from_to(0.001, 1));
            render(1);
            for (int run = 0; run < 10; run++) {
                const double before = energy();
                render(1 + any_of(ST_RUN));
                cr_assert_leq(energy(), before * (1 + 1e-11), "seed %d", seed);
            }
        }
    }
}

/* The friction's work is at most the static force times the bow's travel. The mounting's steady
 * force can also hold some strain in each mode. */
Test(interaction, a_bowed_body_gains_no_more_than_the_bow_s_work_and_then_only_loses)
{
    int sang = 0;
    for (int seed = 0; seed < 100; seed++) {
        start(seed, ST_LEVEL_RAW, seed % 2 ? 0 : 1);
        const st_bow *bow = &engine.body.interaction.bow;
        double work = 0;
        st_engine_bow(&engine, from_to(0.01, 1), from_to(0.3, 1));
        for (int run = 0; run < 100; run++) {
            render(ST_RUN);
            work += 0.8 * bow->force * bow->velocity * ST_RUN / engine.settings.rate_hz;
            cr_assert_leq(energy(), work, "seed %d", seed);
        }
        sang += energy() > 0.01 * st_square(bow->velocity);
        st_engine_bow(&engine, 0, 1);
        for (const double lifted_ms = now_ms; st_bow_touches(bow); render(ST_RUN))
            cr_assert_lt(now_ms, lifted_ms + 100);
        for (int run = 0; run < 20; run++) {
            const double before = energy();
            render(ST_RUN);
            cr_assert_leq(energy(), before * (1 + 1e-11), "seed %d", seed);
        }
    }
    cr_expect_gt(sang, 10, "the bow set only %d of them going", sang);
}

Test(interaction, any_playing_stays_under_the_ceiling_and_dies_away_once_the_bow_lifts)
{
    float loudest = 0;
    for (int seed = 0; seed < 40; seed++) {
        start(seed, seed % 2 ? ST_LEVEL_PEAK : ST_LEVEL_LOUDNESS, 50);
        engine.settings.gain = from_to(1, 100);
        engine.settings.damp = 0.3; /* a tube of a few Hz would ring for minutes */
        for (int step = 0; step < 150; step++) {
            const int action = any_of(20);
            if (action == 0)
                draw_settings(50);
            else if (action == 1)
                draw_places();
            else if (action == 2)
                st_engine_bow(&engine, fader(), fader());
            else if (action < 6)
                strike(fader());
            loudest = fmaxf(loudest, render(1 + any_of(ST_RUN)));
            cr_assert_leq(loudest, 1, "seed %d", seed);
        }
        st_engine_bow(&engine, 0, 0);
        for (const double lifted_ms = now_ms; !engine.idle; render(ST_RUN))
            cr_assert_lt(now_ms, lifted_ms + 2000, "seed %d", seed);
    }
    cr_expect_gt(loudest, 0.9);
}

Test(interaction, every_kernel_steps_alike)
{
    enum { RUNS = 20 };
    static float first[RUNS][ST_RUN];
    for (int i = 0; st_kernel_at(i); i++) {
        start(5, ST_LEVEL_RAW, 1);
        engine.settings.kernel = st_kernel_at(i);
        engine.settings.blur = 0.5;
        engine.contact = 2;
        strike(1);
        st_engine_bow(&engine, 0.5, 0.5);
        for (int run = 0; run < RUNS; run++) {
            const float peak = render(ST_RUN);
            cr_assert_gt(peak, 0);
            for (int n = 0; n < ST_RUN; n++) {
                first[run][n] = i == 0 ? sound[1][n] : first[run][n];
                cr_assert_float_eq(sound[1][n], first[run][n], 1e-4 * peak, "%s",
                                   st_kernel_at(i)->name);
            }
        }
    }
}
