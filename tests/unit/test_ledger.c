#include "instrument/instrument.h"
#include "instrument/mapping.h"

#include <criterion/criterion.h>
#include <stdio.h>

#define N(number)                                                                                  \
    {                                                                                              \
        NULL, number                                                                               \
    }
#define W(text)                                                                                    \
    {                                                                                              \
        text, 0                                                                                    \
    }
#define LINE(name, ...)                                                                            \
    (&(st_line){name, sizeof((st_word[]){__VA_ARGS__}) / sizeof(st_word), (st_word[]){__VA_ARGS__}})

static void expect_names(st_ledger *ledger, const char *expected)
{
    char names[400] = "";
    for (int i = 0; i < ledger->count; i++)
        snprintf(names + strlen(names), sizeof names - strlen(names), "%s ",
                 ledger->item[i].line.name);
    cr_assert_str_eq(names, expected);
    st_ledger_free(ledger);
}

Test(ledger, a_move_on_top_ends_the_overrides_below_it)
{
    st_ledger ledger = {0};
    st_ledger_put(&ledger, LINE("material", W("wood")));
    st_ledger_put(&ledger, LINE("friction", N(0.01)));
    st_ledger_put(&ledger, LINE("brightness", N(500)));
    st_ledger_put(&ledger, LINE("pitch", N(500)));
    st_ledger_put(&ledger, LINE("xy", N(0), N(1)));
    st_ledger_put(&ledger, LINE("hardness", N(1)));
    expect_names(&ledger, "pitch xy hardness ");
}

Test(ledger, settings_of_one_kind_end_only_their_namesakes)
{
    st_ledger ledger = {0};
    for (int round = 0; round < 3; round++) {
        st_ledger_put(&ledger, LINE("band", N(3), N(round)));
        st_ledger_put(&ledger, LINE("band", N(4), N(round)));
        st_ledger_put(&ledger, LINE("reference", W("wood"), N(1), N(0), N(2), N(0)));
        st_ledger_put(&ledger, LINE("reference", W("wood"), N(1), N(0)));
        st_ledger_put(&ledger, LINE("map", N(1), W("law"), N(0), N(1), N(2)));
        st_ledger_put(&ledger, LINE("map", N(1), W("law"), N(0), N(1), N(3)));
    }
    expect_names(&ledger, "band band reference reference map map ");
}

Test(ledger, a_full_one_still_takes_a_change)
{
    st_ledger ledger = {0};
    for (int i = 0; i < ST_MAX_SETTINGS; i++)
        cr_assert(st_ledger_put(&ledger, LINE("band", N(i), N(0))));
    cr_assert_not(st_ledger_put(&ledger, LINE("size", N(0))));
    cr_assert(st_ledger_put(&ledger, LINE("band", N(7), N(1))));
    cr_assert_eq(ledger.count, ST_MAX_SETTINGS);
    st_ledger_free(&ledger);
}

Test(ledger, reset_keeps_the_settings_of_the_player)
{
    st_ledger state = {0};
    st_instrument_reset(&state);
    st_instrument_set(&state, LINE("release", N(1)));
    st_instrument_set(&state, LINE("size", N(1)));
    st_instrument_set(&state, LINE("noise", N(1)));
    st_instrument_reset(&state);
    cr_assert_eq(st_ledger_number(&state, "release", -1), 1);
    cr_assert_eq(st_ledger_number(&state, "size", -1), 0.5);
    cr_assert_null(st_ledger_find(&state, "noise"));
    st_ledger_free(&state);
}

Test(ledger, a_mapping_moves_one_number_and_keeps_the_others)
{
    st_word words[ST_MAPPED_WORDS];
    st_line made;
    cr_assert(st_mapping_apply(LINE("map", N(1), W("angle"), N(360), N(0)), 0.25, false,
                               LINE("polar", N(0.5), N(10)), words, &made));
    cr_assert(st_lines_equal(&made, LINE("polar", N(0.5), N(270))));
    cr_assert(st_mapping_apply(LINE("map", N(1), W("band"), N(0), N(1), N(24)), 1, false, NULL,
                               words, &made));
    cr_assert(st_lines_equal(&made, LINE("band", N(24), N(1))));
    cr_assert_not(st_mapping_apply(LINE("map", N(1), W("size"), N(0), N(1), N(2)), 1, false, NULL,
                                   words, &made));
}
