/* libFuzzer's entry to the preset reader. Beside the sanitizers, it checks that whatever is read
 * is plain and finite, that a refusal says why, and that a preset written out reads back the same.
 */
#include "instrument/mapping.h"
#include "instrument/preset_text.h"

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

static void try_mapping(const st_line *mapping)
{
    for (int step = 0; step <= 4; step++) {
        st_word words[ST_MAPPED_WORDS];
        st_line setting;
        if (st_mapping_apply(mapping, step / 4.0, step % 2, NULL, words, &setting))
            assert(setting.count >= 1 && setting.count <= ST_MAPPED_WORDS);
    }
}

static bool write_line(void *file, const st_line *line, st_preset_fault *fault)
{
    (void)fault;
    write_word(file, line->name);
    for (int i = 0; i < line->count; i++) {
        char number[ST_NUMBER_CHARS];
        assert(isfinite(line->word[i].number));
        st_preset_number(line->word[i].number, false, number);
        write_word(file, line->word[i].text ? line->word[i].text : number);
    }
    fputs(";\n", file);
    if (st_line_is(line, "map") && st_mapping_is_sound(line))
        try_mapping(line);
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
    st_preset_fault fault = {0};
    const bool taken = st_preset_parse(bytes, size, write_line, file, &fault);
    fclose(file);
    if (taken)
        return text;
    assert(fault.text[0] && fault.line >= 0 && (size_t)fault.line <= size);
    free(text);
    return NULL;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    char *once = rewrite(bytes, size);
    char *twice = once ? rewrite(once, strlen(once)) : NULL;
    assert(!once || (twice && strcmp(once, twice) == 0));
    free(once);
    free(twice);
    return 0;
}
