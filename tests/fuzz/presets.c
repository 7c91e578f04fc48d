/* libFuzzer's entry to the preset reader. Beside the sanitizers, it checks that whatever is read
 * is plain and finite, that a refusal says why, and that a preset written out reads back the same.
 */
#include "base/samples.h"
#include "instrument/instrument.h"

#include <assert.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static void write_word(FILE *file, const char *text)
{
    assert(*text);
    for (const char *c = text; *c; c++)
        assert(*c > ' ' && *c <= '~' && *c != ';' && *c != ',' && !(*c >= 'A' && *c <= 'Z'));
    fprintf(file, " %s", text);
}

static bool write_line(void *file, const st_message *line, st_text_fault *fault)
{
    (void)fault;
    if (st_same_text(line->name, ST_COMMENT))
        return true;
    write_word(file, line->name);
    for (int i = 0; i < line->count; i++) {
        char number[ST_NUMBER_CHARS];
        assert(isfinite(line->atom[i].number));
        st_write_number(line->atom[i].number, ST_EXACT_DOUBLE, number);
        write_word(file, line->atom[i].text ? line->atom[i].text : number);
    }
    fputs(";\n", file);
    return true;
}

/* The text as it would be saved, or NULL if it is refused. */
static char *rewrite(const void *bytes, size_t size)
{
    char *text = NULL;
    size_t length = 0;
    FILE *file = open_memstream(&text, &length);
    assert(file);
    fputs("struck 1;\n", file);
    st_text_fault fault = {0};
    const bool taken = st_preset_parse(bytes, size, false, write_line, file, &fault);
    fclose(file);
    if (taken)
        return text;
    assert(fault.text[0] && fault.line >= 0 && (size_t)fault.line <= size);
    free(text);
    return NULL;
}

/* What the instrument takes, it plays, and saves as a text that it takes again. */
static void play(const void *bytes, size_t size)
{
    struck *instrument = struck_new(1, 8000);
    float left[ST_RUN], right[ST_RUN];
    if (struck_load_text(instrument, bytes, size)) {
        char *saved = struck_save_text(instrument);
        assert(struck_load_text(instrument, saved, strlen(saved)));
        free(saved);
        struck_midi(instrument, 0, (const unsigned char[]){0x90, 60, 99, 0xB0, 1, 9, 0xD0, 9}, 8);
        struck_render(instrument, left, right, ST_RUN);
        for (int i = 0; i < ST_RUN; i++)
            assert(fabsf(left[i]) <= 1 && fabsf(right[i]) <= 1);
    }
    struck_free(instrument);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    play(bytes, size);
    char *once = rewrite(bytes, size);
    char *twice = once ? rewrite(once, strlen(once)) : NULL;
    assert(!once || (twice && strcmp(once, twice) == 0));
    free(once);
    free(twice);
    return 0;
}
