#include "base/random.h"
#include "instrument/preset_text.h"

#include <criterion/criterion.h>
#include <stdio.h>

typedef struct {
    char text[2000];
    size_t length;
    st_text_fault fault;
} reading;

static void add(reading *read, const char *text)
{
    snprintf(read->text + read->length, sizeof read->text - read->length, "%s", text);
    read->length = strlen(read->text);
}

static bool take(void *context, const st_message *line, st_text_fault *fault)
{
    (void)fault;
    if (st_same_text(line->name, ST_COMMENT))
        return true;
    add(context, line->name);
    for (int i = 0; i < line->count; i++) {
        char number[ST_NUMBER_CHARS];
        st_write_number(line->atom[i].number, ST_EXACT_DOUBLE, number);
        add(context, line->atom[i].text ? " '" : " ");
        add(context, line->atom[i].text ? line->atom[i].text : number);
    }
    add(context, "|");
    return true;
}

static bool parse(const void *bytes, size_t size, reading *read)
{
    *read = (reading){0};
    return st_preset_parse(bytes, size, false, take, read, &read->fault);
}

#define PLAIN "struck 1;\nmaterial wood;\ndamping -0.5 0.00025;\n"
#define MEANING "material 'wood|damping -0.5 0.00025|"

Test(preset_text, spellings_read_the_same)
{
    const char *spellings[] = {
        PLAIN,
        ("\xEF\xBB\xBF" PLAIN),
        "struck 1;\r\nmaterial wood;\r\ndamping -0.5 0.00025;\r\n\x1A",
        "struck 1\rmaterial wood\rdamping -0.5 0.00025",
        "\n\nSTRUCK 1\n\n  Material\tWOOD ;;\n\ndamping -.5 2.5E-4",
        "material wood; damping -0.50 +25e-5;",
        "# caf\xE9, 0,5\nmaterial wood// a; b\ndamping -0.5\n0.00025;#",
        "material\xC2\xA0wood\ndamping \xE2\x88\x92\x30.5 0.00025",
    };
    for (int i = 0; i < ST_COUNT_OF(spellings); i++) {
        reading read;
        cr_assert(parse(spellings[i], strlen(spellings[i]), &read), "%d: %s", i, read.fault.text);
        cr_assert_str_eq(read.text, MEANING);
    }
}

Test(preset_text, wide_encodings_read_the_same)
{
    for (int form = 0; form < 8; form++) {
        const int width = form & 1 ? 4 : 2, big_endian = form & 2, marked = form >> 2;
        unsigned char bytes[4 * sizeof PLAIN];
        size_t size = 0;
        for (int i = -marked; i < (int)strlen(PLAIN); i++)
            for (int k = 0; k < width; k++)
                bytes[size++] = (unsigned char)((i < 0 ? 0xFEFF : PLAIN[i]) >>
                                                8 * (big_endian ? width - 1 - k : k));
        reading read;
        cr_assert(parse(bytes, size, &read), "%d: %s", form, read.fault.text);
        cr_assert_str_eq(read.text, MEANING);
    }
}

Test(preset_text, faults_name_their_line_and_cause)
{
    const struct {
        const char *text;
        int line;
        const char *cause;
    } cases[] = {
        {"struck 1\r\n\r\nsize 0,5;", 3, "decimal comma"},
        {"damping 1\n-0,5", 2, "decimal comma"},
        {"size 1, force 1", 1, "has a comma"},
        {"size 1;\n0.5;", 2, "starts with the name"},
        {"size 1e999", 1, "too large"},
        {"\nstruck 3;", 2, "newer"},
        {"struck one", 1, "version"},
        {"size 1\nstruck 1", 2, "must come first"},
        {"# nothing\n", 0, "no settings"},
        {"", 0, "no settings"},
    };
    for (int i = 0; i < ST_COUNT_OF(cases); i++) {
        reading read;
        cr_assert_not(parse(cases[i].text, strlen(cases[i].text), &read), "%d", i);
        cr_assert_eq(read.fault.line, cases[i].line, "%d", i);
        cr_assert(strstr(read.fault.text, cases[i].cause), "%d: %s", i, read.fault.text);
    }
}

Test(preset_text, takes_one_megabyte_and_no_more)
{
    static char text[ST_MAX_PRESET_BYTES + 1];
    memset(text, '\n', sizeof text);
    memcpy(text, PLAIN, sizeof PLAIN - 1);
    reading read;
    cr_assert(parse(text, sizeof text - 1, &read));
    cr_assert_not(parse(text, sizeof text, &read));
    cr_assert(strstr(read.fault.text, "1 MB"));
}

Test(preset_text, numbers_are_short_and_come_back_exactly)
{
    char text[ST_NUMBER_CHARS];
    st_write_number(0.1F, ST_EXACT_SINGLE, text);
    cr_assert_str_eq(text, "0.1");
    st_random random = {1};
    for (int i = 0; i < 2000; i++) {
        const double number = st_random_gaussian(&random) * pow(10, i % 40 - 20);
        st_write_number(number, ST_EXACT_DOUBLE, text);
        cr_assert_eq(strtod(text, NULL), number);
        st_write_number((float)number, ST_EXACT_SINGLE, text);
        cr_assert_eq((float)strtod(text, NULL), (float)number);
        double back = 0;
        cr_assert(*st_read_number(text, &back) == '\0' && back == strtod(text, NULL));
    }
}

Test(preset_text, damaged_files_give_printable_words_or_a_fault)
{
    st_random random = {2};
    for (int round = 0; round < 2000; round++) {
        unsigned char bytes[] = PLAIN PLAIN;
        for (int i = 0; i <= round % 6; i++)
            bytes[st_random_bits(&random) % sizeof bytes] = (unsigned char)st_random_bits(&random);
        reading read;
        cr_assert(parse(bytes, st_random_bits(&random) % sizeof bytes, &read) ||
                  read.fault.text[0]);
        for (const char *c = read.text; *c; c++)
            cr_assert(*c >= ' ' && *c <= '~' && *c != ';' && *c != ',');
    }
}
