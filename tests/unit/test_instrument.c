/* The instrument through struck.h. */
#include "base/random.h"
#include "instrument/instrument.h"
#include "unit/text_messages.h"

#include <stdlib.h>

#define RATE 48000
#define FRAMES 4800

static struck *x;
static float left[FRAMES], right[FRAMES], first[FRAMES];

static void setup(void)
{
    cr_assert((x = struck_new(32, RATE)) != NULL);
}

static void teardown(void)
{
    struck_free(x);
}

TestSuite(instrument, .init = setup, .fini = teardown);

static double peak_of(const float *sound, int length)
{
    double peak = 0;
    for (int i = 0; i < length; i++)
        peak = fmax(peak, fabsf(sound[i]));
    return peak;
}

static double difference_db(const float *a, const float *b)
{
    double error = 1e-30;
    for (int i = 0; i < FRAMES; i++)
        error = fmax(error, fabsf(a[i] - b[i]));
    return 20 * log10(error / fmax(peak_of(a, FRAMES), 1e-20));
}

static void expect_ending(const char *ending)
{
    char *text = struck_save_text(x);
    cr_assert(strlen(text) >= strlen(ending));
    cr_assert_str_eq(text + strlen(text) - strlen(ending), ending);
    free(text);
}

Test(instrument, a_move_on_top_ends_the_overrides_below_it)
{
    send_text(x, "material wood; friction 0.01; brightness 500; pitch 500; xy 0 1; hardness 1");
    expect_ending("position 0;\npitch 500;\nxy 0 1;\nhardness 1;\n");
}

Test(instrument, parts_of_a_setting_end_only_their_namesakes)
{
    for (int round = 0; round < 3; round++)
        send_text(x, "band 3 1; band 4 0; reference wood 1 0 2 0; reference wood 3 0;"
                     "map 1 law 0 1 2; map 1 law 0 1 3");
    expect_ending("position 0;\nband 3 1;\nband 4 0;\nreference wood 3 0 2 0;\n"
                  "map 1 law 0 1 2;\nmap 1 law 0 1 3;\n");
}

Test(instrument, a_full_list_of_mappings_still_takes_a_change)
{
    char text[100];
    for (int i = 0; i < ST_MAX_MAPPINGS; i++) {
        snprintf(text, sizeof text, "map %d band 0 1 %d", i % 128, 1 + i / 128);
        send_text(x, text);
    }
    cr_assert_not(try_text(x, "map 1 size 0 1"));
    send_text(x, "map 7 band 1 0 1");
    expect_ending("map 7 band 1 0 1;\n");
}

static double number_of(const char *name, int index)
{
    struck_atom atoms[ST_MAX_VALUES];
    cr_assert_gt(struck_get(x, name, atoms, ST_MAX_VALUES), index, "%s", name);
    return atoms[index].number;
}

Test(instrument, reset_keeps_the_settings_of_the_player)
{
    send_text(x, "release 1; size 1; noise 1; reset");
    cr_assert(number_of("release", 0) == 1 && number_of("size", 0) == 0.5 &&
              number_of("noise", 0) == 0);
}

Test(instrument, gets_what_is_in_force)
{
    struck_atom atom;
    send_text(x, "polar 0.5 10; map 1 angle 360 0; control 1 31.75; index 0.5; band 3 1");
    cr_assert(number_of("polar", 0) == 0.5 && number_of("polar", 1) == 270);
    cr_assert(number_of("band 3", 0) == 1 && number_of("band 4", 0) == 0.5);
    cr_assert(number_of("reference wood", 0) == 3 && number_of("partials", 0) == 40);
    cr_assert(struck_get(x, "pitch", &atom, 1) == 1 && st_same_text(atom.text, "auto"));
    const char *absent[] = {"material", "friction",     "band",   "band 25",
                            "size 1",   "fitted modes", "wibble", ""};
    for (int i = 0; i < ST_COUNT_OF(absent); i++)
        cr_assert_eq(struck_get(x, absent[i], &atom, 1), -1, "%s", absent[i]);
}

Test(instrument, every_listed_setting_of_one_argument_takes_its_ends_and_gives_them_back)
{
    struck_setting setting;
    struck_atom atom;
    int tried = 0;
    for (int i = 0; struck_setting_at(i, &setting); i++) {
        cr_assert(setting.takes[0]);
        if (setting.arguments != 1 || setting.choices)
            continue;
        cr_assert_not(struck_set_number(x, setting.name, 2 * setting.high + 1), "%s", setting.name);
        cr_assert(strstr(struck_error(x), setting.takes), "%s", struck_error(x));
        cr_assert_not(struck_set_number(x, setting.name, NAN));
        cr_assert(struck_set_number(x, setting.name, setting.low) &&
                  struck_set_number(x, setting.name, setting.high));
        cr_assert(struck_get(x, setting.name, &atom, 1) == 1 && atom.number == setting.high, "%s",
                  setting.name);
        tried++;
    }
    cr_assert_gt(tried, 25);
}

Test(instrument, a_patch_has_room_for_every_part_of_every_row)
{
    int parts = 0;
    st_entry entry;
    for (int i = 0; st_patch_row_at(i, &entry); i++)
        parts += st_row_parts(entry.row);
    cr_assert(parts > 50 && parts < ST_MAX_ENTRIES);
}

Test(instrument, a_note_starts_on_its_sample_in_blocks_of_any_size)
{
    send_text(x, "hardness 1");
    cr_assert(struck_note(x, 1001, 69, 100));
    struck_render(x, first, right, FRAMES);
    cr_assert(peak_of(first, 1002) == 0 && first[1002] != 0);
    teardown();
    setup();
    send_text(x, "hardness 1");
    struck_render(x, left, right, 37);
    struck_note(x, 1001 - 37, 69, 100);
    for (int done = 37, length = 1; done < FRAMES; done += length, length += 13)
        struck_render(x, left + done, right + done, st_min_int(length, FRAMES - done));
    cr_assert_lt(difference_db(first, left), -100);
}

static void log_report(void *log, const st_message *report)
{
    if (st_same_text(report->name, "note") || st_same_text(report->name, "param")) {
        st_append_message(log, report);
        st_append(log, ", ");
    }
}

Test(instrument, midi_can_be_cut_anywhere_and_mixed_with_system_messages)
{
    /* Stray data, a note with a clock inside, running status, an exclusive message, a controller.
     */
    const unsigned char bytes[] = {5, 6, 0x90, 60, 0xF8, 100,  64, 90, 0xF0,
                                   1, 2, 0xF7, 67, 80,   0xB3, 1,  127};
    for (size_t cut = 0; cut <= sizeof bytes; cut++) {
        char log[ST_MAX_TEXT] = "";
        send_text(x, "panic; map 1 size 0 1");
        struck_listen(x, log_report, log);
        struck_midi(x, 0, bytes, cut);
        struck_midi(x, 0, bytes + cut, sizeof bytes - cut);
        struck_midi(x, 0, (const unsigned char[]){0xF6}, 1);
        struck_listen(x, NULL, NULL);
        cr_assert_str_eq(log, "note 60 100 1, note 64 90 2, param size 1, ");
    }
}

Test(instrument, a_change_reaches_32_ringing_voices_within_4_ms)
{
    send_text(x, "partials 96; noise 0.3");
    for (int voice = 0; voice < 32; voice++)
        struck_note(x, 0, 30 + voice, 100);
    const char *changes[] = {"material wood", "bend 1", "shape plate", "damp 0.1"};
    for (int i = 0; i < ST_COUNT_OF(changes); i++) {
        int waiting = 0;
        struck_render(x, left, right, 64);
        send_text(x, changes[i]);
        for (int voice = 0; voice < 32; voice++)
            waiting += x->voices[voice].waits;
        cr_assert_eq(waiting, 32);
        struck_render(x, left, right, 4 * RATE / 1000);
        for (int voice = 0; voice < 32; voice++)
            cr_assert(!x->voices[voice].waits && !x->voices[voice].engine.changed, "%s",
                      changes[i]);
    }
}

Test(instrument, a_blast_does_not_turn_down_what_follows_a_panic)
{
    const char *quiet = "reset; note 69 100";
    send_text(x, quiet);
    struck_render(x, first, right, FRAMES);
    send_text(x, "level raw; gain 1000; modes 300 1e6 1; note 60 127");
    struck_render(x, left, right, FRAMES);
    cr_assert_float_eq(peak_of(left, FRAMES), ST_LIMITER_CEILING, 1e-3);
    send_text(x, "panic");
    struck_render(x, left, right, RATE / 100);
    send_text(x, quiet);
    struck_render(x, left, right, FRAMES);
    cr_assert_lt(difference_db(first, left), -100);
}

#define BANDS(value) value value value value value value value value value value value value
static const char *const history[] = {"material wood",
                                      "polar 0.5 100",
                                      "xy 0.2 -0.4",
                                      "strategy roughness",
                                      "strategy dilation",
                                      "layout even",
                                      "reference metal 1 0.0001 0.7 0.02",
                                      "reference metal 2 0.0002",
                                      "shape bar",
                                      "power 1.3",
                                      "roughness 0.5",
                                      "ratios 1 2.2 3.1",
                                      "modes 300 1 4 700 0.5 9",
                                      "partials 9",
                                      "tilt -2",
                                      "dilation 1.1 0.01",
                                      "law 1 0.001 0.5",
                                      "window 500 9000 0.5",
                                      "window",
                                      "chord 300 400",
                                      "chord",
                                      "pitch 333",
                                      "pitch auto",
                                      "tuned 0",
                                      "slope 0.001",
                                      "index 0.5",
                                      "band 4 1",
                                      "type fm",
                                      "rate 0.2",
                                      "damping 1 0.0003",
                                      "t60 100 900 3000 200",
                                      "friction 0.01",
                                      "off",
                                      "off",
                                      "banded 1",
                                      "size 0.4",
                                      "hardness 0.9",
                                      "force 0.5",
                                      "brightness 900",
                                      "attack 4",
                                      "attack auto",
                                      "position 0.3",
                                      "cavity 6",
                                      "damp 0.1",
                                      "gain 0.5",
                                      "noise 1",
                                      "noise 0.3",
                                      "blur 0.5",
                                      "grain 0.5",
                                      ("bands " BANDS("40 60 ")),
                                      ("bandgains " BANDS("1 0 ")),
                                      "level peak",
                                      "level raw",
                                      "volume 4",
                                      "spread 1",
                                      "pads 1",
                                      "pads 0",
                                      "release 1",
                                      "reset",
                                      "fitted modes 500 1 5 1300 0.5 9; recording",
                                      "fitted damping 1 0.0004",
                                      "fitted noise 0.2",
                                      ("fitted bands " BANDS("9 30 ")),
                                      "map velocity material wood glass",
                                      "map pitch angle 0 360",
                                      "map pitch damping 0 0.001 2",
                                      "map pitch ratios 1 2",
                                      "map pressure size 0 1",
                                      "map 1 y -1 1; control 1 9",
                                      "unmap",
                                      "pressure 0.5",
                                      "bend 2",
                                      "sustain 1",
                                      "relative all",
                                      "relative all",
                                      "relative damping",
                                      "relative off",
                                      "material glass",
                                      "decay 0.4",
                                      "follow",
                                      "follow damping",
                                      "retouch 1.1 0.5 2",
                                      "transpose 3",
                                      "a4 430",
                                      "exciter bow",
                                      "exciter scrape",
                                      "exciter bounce",
                                      "exciter strike",
                                      "grip 0.8",
                                      "interval 20",
                                      "hit 0.3",
                                      "hit",
                                      "pickup 1 0.7",
                                      "pickup 2 0.2 40",
                                      "inputs 1 -0.5",
                                      "outputs 2 0.5 1",
                                      "contact wood",
                                      "contact off",
                                      "weight 0.1",
                                      "glide 200",
                                      "bloom 0.7",
                                      "tube 0.5",
                                      "partner 300 1 4",
                                      "vary 0.5",
                                      "soft 1",
                                      "pedal 0.5",
                                      "map 2 decay 0.1 10 natural; control 2 40 1",
                                      "sync 1; maxmodes 4; beam 300 30 6",
                                      "note 64 0"};

Test(instrument, after_any_history_a_new_one_that_read_its_state_gives_the_same_note)
{
    st_random random = {1};
    for (int trial = 0; trial < 300; trial++) {
        struck *fresh = struck_new(2, RATE);
        teardown();
        x = struck_new(2, RATE);
        for (int step = 0; step < 20; step++) {
            send_text(x, history[st_random_bits(&random) % ST_COUNT_OF(history)]);
            if (st_random_unit(&random) < 0.5)
                struck_note(x, 0, 62 + step % 3, 100);
            struck_render(x, left, right, 64);
        }
        send_text(x, "panic; seed 5");
        struck_render(x, left, right, FRAMES);
        char *state = struck_save_text(x);
        if (trial % 2)
            cr_assert(struck_load_text(fresh, state, strlen(state)), "%s", struck_error(fresh));
        else
            st_state_list(&x->state, st_instrument_sink(fresh));
        struck_note(x, 0, 64, 100);
        struck_note(fresh, 0, 64, 100);
        struck_render(x, first, right, FRAMES);
        struck_render(fresh, left, right, FRAMES);
        cr_assert_lt(difference_db(first, left), -80, "%g dB after\n%s", difference_db(first, left),
                     state);
        free(state);
        struck_free(fresh);
    }
}
