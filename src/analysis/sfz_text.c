#include "analysis/sfz_text.h"

#include "base/ascii.h"
#include "base/encoding.h"

#include <stdio.h>
#include <stdlib.h>

#define MOST_DEPTH 16
#define MOST_FILES 8192
#define MOST_VARIABLES 1024

typedef struct {
    char name[64];
    char value[256];
} variable;

typedef struct {
    st_task *task;
    st_sfz_files files;
    st_sfz_taker *take;
    void *context;
    variable *variable;
    int variables;
    int files_read;
    size_t bytes_read;
} scanner;

static uint32_t plain_character(uint32_t code)
{
    if (code == '\r' || code == '\n')
        return '\n';
    if (code < ' ' || code == 0xA0 || code == 0xFEFF || code > 0xFFFF)
        return ' ';
    return code == '\\' ? '/' : code;
}

/* Into UTF-8, without comments. `text` has room for 2 size + 1. */
static void decode(const unsigned char *bytes, size_t size, char *text)
{
    const st_encoding form = st_encoding_of(bytes, size);
    uint32_t last = 0;
    uint32_t comment = 0; /* the second character of its opening */
    for (size_t at = 0; at + form.width <= size;) {
        const uint32_t read = st_next_character(bytes, size, form, &at);
        const uint32_t code = plain_character(read);
        const bool opens = !comment && last == '/' && (read == '/' || read == '*');
        const bool closes = comment == '*' ? last == '*' && read == '/' : comment && code == '\n';
        last = opens || closes ? 0 : read;
        if (opens) {
            text[-1] = '\n';
            comment = read;
        } else if (comment) {
            comment = closes ? 0 : comment;
        } else if (code < 0x80) {
            *text++ = (char)code;
        } else {
            if (code >= 0x800)
                *text++ = (char)(0xE0 | code >> 12);
            *text++ = (char)(code >= 0x800 ? 0x80 | (code >> 6 & 0x3F) : 0xC0 | code >> 6);
            *text++ = (char)(0x80 | (code & 0x3F));
        }
    }
    *text = '\0';
}

static const char *past_name(const char *text)
{
    while (st_is_letter(*text) || st_is_digit(*text) || *text == '_' || *text == '$')
        text++;
    return text;
}

static const char *past_spaces(const char *text)
{
    return text + strspn(text, " ");
}

static bool starts(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* A value may hold spaces. It runs to the line's end, or to whatever comes next on the line. */
static const char *past_value(const char *text)
{
    const char *end = text;
    for (const char *next = text; *next && *next != '\n' && *next != '<'; next = past_spaces(end)) {
        if ((past_name(next) > next && *past_spaces(past_name(next)) == '=') ||
            starts(next, "#include") || starts(next, "#define"))
            break;
        end = next + strcspn(next, " \n<");
    }
    return end;
}

/* Copies a stretch without its outer spaces and quotes, and with its variables replaced. */
static void expand(const scanner *scan, const char *from, const char *to, char text[ST_MAX_TEXT])
{
    while (from < to && (*from == ' ' || *from == '"'))
        from++;
    while (to > from && (to[-1] == ' ' || to[-1] == '"'))
        to--;
    size_t length = 0;
    while (from < to && length < ST_MAX_TEXT - 1) {
        const variable *longest = NULL;
        for (int i = 0; *from == '$' && i < scan->variables; i++)
            if (starts(from, scan->variable[i].name) &&
                (!longest || strlen(scan->variable[i].name) > strlen(longest->name)))
                longest = &scan->variable[i];
        if (longest) {
            for (const char *c = longest->value; *c && length < ST_MAX_TEXT - 1; c++)
                text[length++] = *c;
            from += strlen(longest->name);
        } else {
            text[length++] = *from++;
        }
    }
    text[length] = '\0';
}

static const char *define(scanner *scan, const char *text)
{
    const char *name_end = past_name(text);
    const char *end = past_value(past_spaces(name_end));
    char value[ST_MAX_TEXT];
    variable fresh;
    expand(scan, name_end, end, value);
    snprintf(fresh.name, sizeof fresh.name, "%.*s", (int)(name_end - text), text);
    snprintf(fresh.value, sizeof fresh.value, "%.*s", (int)sizeof fresh.value - 1, value);
    int i = 0;
    while (i < scan->variables && !st_same_text(scan->variable[i].name, fresh.name))
        i++;
    if (i == MOST_VARIABLES) {
        st_task_fail(scan->task, "it defines more than %d variables", MOST_VARIABLES);
    } else if (*text == '$') {
        scan->variable[i] = fresh;
        scan->variables += i == scan->variables;
    }
    return end;
}

static void give(scanner *scan, const char *from, const char *to, const char *value)
{
    char name[ST_MAX_TEXT];
    expand(scan, from, to, name);
    for (char *c = name; *c; c++)
        *c = st_lower(*c);
    scan->take(scan->context, name, value);
}

static bool scan_file(scanner *scan, const char *name, int depth);

/* Returns what follows. As in SFZ players, a word that means nothing is skipped. */
static const char *scan_one(scanner *scan, const char *text, int depth)
{
    char value[ST_MAX_TEXT];
    const char *end = past_name(text);
    if (*text == '<') {
        end = text + 1 + strcspn(text + 1, "<>\n");
        give(scan, text + 1, end, NULL);
    } else if (starts(text, "#define")) {
        end = define(scan, past_spaces(text + strlen("#define")));
    } else if (starts(text, "#include")) {
        text = past_spaces(text + strlen("#include"));
        end = *text == '"' ? text + 1 + strcspn(text + 1, "\"\n") : past_value(text);
        expand(scan, text, end, value);
        scan_file(scan, value, depth + 1);
    } else if (end > text && *past_spaces(end) == '=') {
        const char *start = past_spaces(end) + 1;
        const char *value_end = past_value(start);
        expand(scan, start, value_end, value);
        give(scan, text, end, value);
        end = value_end;
    }
    return end > text || !*text ? end : text + 1;
}

static bool scan_file(scanner *scan, const char *name, int depth)
{
    if (depth > MOST_DEPTH || ++scan->files_read > MOST_FILES)
        return st_task_fail(scan->task, "its #include lines never end, at %s", name);
    char *bytes = NULL;
    size_t size = 0;
    const char *cause = scan->files.load(scan->files.context, name,
                                         ST_MAX_SFZ_BYTES - scan->bytes_read + 1, &bytes, &size);
    scan->bytes_read += size;
    if (cause && depth > 0)
        st_task_fail(scan->task, "it includes %s, which cannot be read: %s", name, cause);
    else if (cause)
        st_task_fail(scan->task, "%s", cause);
    else if (scan->bytes_read > ST_MAX_SFZ_BYTES)
        st_task_fail(scan->task, "it has more than %d MB of text", ST_MAX_SFZ_BYTES >> 20);
    char *text = st_task_goes_on(scan->task) ? st_task_alloc(scan->task, 2 * size + 1, 1) : NULL;
    if (text)
        decode((const unsigned char *)bytes, size, text);
    free(bytes);
    for (const char *next = text; next && *next && st_task_goes_on(scan->task);)
        next = scan_one(scan, next, depth);
    return st_task_goes_on(scan->task);
}

bool st_sfz_scan(st_task *task, st_sfz_files files, const char *name, st_sfz_taker *take,
                 void *context)
{
    scanner scan = {task, files, take, context,
                    st_task_alloc(task, MOST_VARIABLES, sizeof(variable))};
    return scan.variable && scan_file(&scan, name, 0);
}
