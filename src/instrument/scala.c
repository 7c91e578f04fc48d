#include "instrument/scala.h"

#include "base/number_text.h"
#include "model/spectrum_table.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define MOST_CENTS 1e6
#define FARTHEST_DEGREE 100000
#define DIGITS "0123456789"

typedef struct {
    char *text, *rest; /* `rest` is NULL at the end */
    char *line;        /* without its leading spaces; NULL at the end */
    st_text_fault *fault;
} reader;

static bool fail(reader *in, const char *format, ...) ST_PRINTF(2);
static bool fail(reader *in, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(in->fault->text, sizeof in->fault->text, format, arguments);
    va_end(arguments);
    return false;
}

static bool start(reader *in, const void *bytes, size_t size, st_text_fault *fault)
{
    *fault = (st_text_fault){0};
    *in = (reader){.fault = fault};
    if (size > ST_MAX_SCALA_BYTES)
        return fail(in, "it is over 1 MB, too large for a tuning");
    in->text = in->rest = st_plain_text(bytes, size);
    return in->text || fail(in, "out of memory");
}

/* Passes over comments. Only a scale's description may be an empty line. */
static bool next_line(reader *in, bool may_be_empty)
{
    while (in->rest && *in->rest) {
        char *end = strchr(in->rest, '\n');
        in->line = in->rest + strspn(in->rest, " ");
        in->rest = end ? end + 1 : NULL;
        in->fault->line++;
        if (end)
            *end = '\0';
        if (*in->line != '!' && (*in->line || may_be_empty))
            return true;
    }
    in->line = NULL;
    return false;
}

/* Any text may follow a number, but not such as would have been meant as part of it. */
static bool ends_number(const char *rest)
{
    return rest && !(*rest && strchr(",.:/\\^*", *rest) && rest[1] && strchr(DIGITS, rest[1]));
}

static bool read_value(reader *in, const char *what, double *value)
{
    if (!next_line(in, false))
        return fail(in, "it ends where %s should come", what);
    return ends_number(st_read_number(in->line, value)) ||
           fail(in, "'%.32s' is not %s", in->line, what);
}

static bool read_whole(reader *in, const char *what, int low, int high, int *whole)
{
    double value = 0;
    if (!read_value(in, what, &value))
        return false;
    if (!st_is_whole(value, low, high))
        return fail(in, "%s must be a whole number from %d to %d", what, low, high);
    *whole = (int)value;
    return true;
}

/* The digits may be followed by the name of a note, so an `e` starts no exponent. */
static const char *read_digits(const char *text, double *number)
{
    const char *end = text + strspn(text, DIGITS);
    for (*number = 0; text < end; text++)
        *number = 10 * *number + (*text - '0');
    return end;
}

/* A number with a point is in cents, and any other is a ratio. */
static bool read_pitch(reader *in, double *cents)
{
    const char *unsigned_part = in->line + (*in->line == '-' || *in->line == '+');
    double above = 0, below = 1;
    const char *rest = read_digits(unsigned_part, &above);
    if (*rest == '.') {
        rest = st_read_number(in->line, cents);
    } else {
        if (rest[strspn(rest, " ")] == '/')
            rest = read_digits(rest + strspn(rest, " /"), &below);
        *cents = *in->line == '-' ? NAN : 1200 * log2(above / below);
    }
    if (rest && *rest == ',' && !ends_number(rest))
        return fail(in, "'%.32s' has a decimal comma: write a point, as in 701.955", in->line);
    return (ends_number(rest) && fabs(*cents) <= MOST_CENTS) ||
           fail(in, "'%.32s' is neither cents, as in 701.955, nor a positive ratio, as in 3/2",
                in->line);
}

static bool read_scale(reader *in, st_scale *scale)
{
    if (!next_line(in, true))
        return fail(in, "it holds no scale");
    if (!read_whole(in, "the number of notes", 1, ST_MAX_DEGREES, &scale->degrees))
        return false;
    scale->cents[0] = 0;
    for (int degree = 1; degree <= scale->degrees; degree++) {
        if (!next_line(in, false))
            return fail(in, "it ends after %d of its %d notes", degree - 1, scale->degrees);
        if (!read_pitch(in, &scale->cents[degree]))
            return false;
    }
    return true;
}

bool st_scale_read(const void *bytes, size_t size, st_scale *scale, st_text_fault *fault)
{
    reader in;
    const bool read = start(&in, bytes, size, fault) && read_scale(&in, scale);
    free(in.text);
    return read;
}

static int floor_divide(int above, int below)
{
    return above / below - (above % below < 0);
}

static int place_in_pattern(const st_key_map *map, int key)
{
    return key - map->middle_key - floor_divide(key - map->middle_key, map->size) * map->size;
}

static bool is_mapped(const st_key_map *map, int key)
{
    return map->size == 0 || map->sounds[place_in_pattern(map, key)];
}

/* Keys that are left out at the end are unmapped. */
static bool read_pattern(reader *in, st_key_map *map)
{
    for (int i = 0; i < map->size; i++) {
        double degree = 0;
        map->sounds[i] = next_line(in, false) && *in->line != 'x';
        if (map->sounds[i] && !(ends_number(st_read_number(in->line, &degree)) &&
                                st_is_whole(degree, -FARTHEST_DEGREE, FARTHEST_DEGREE)))
            return fail(in, "'%.32s' is neither a degree of the scale nor x", in->line);
        map->degree[i] = (int)degree;
    }
    return true;
}

static bool read_map(reader *in, st_key_map *map)
{
    const int lowest = -256, highest = 255; /* Scala lets a reference lie beyond the keyboard */
    if (!read_whole(in, "the size of the map", 0, ST_MAX_DEGREES, &map->size) ||
        !read_whole(in, "the first key", lowest, highest, &map->first_key) ||
        !read_whole(in, "the last key", map->first_key, highest, &map->last_key) ||
        !read_whole(in, "the middle key", lowest, highest, &map->middle_key) ||
        !read_whole(in, "the reference key", lowest, highest, &map->reference_key))
        return false;
    const int reference_line = in->fault->line;
    if (!read_value(in, "the reference frequency", &map->reference_hz))
        return false;
    if (!(map->reference_hz >= ST_MIN_PITCH_HZ && map->reference_hz <= ST_MAX_PITCH_HZ))
        return fail(in, "the reference frequency must be from %g to %g Hz", ST_MIN_PITCH_HZ,
                    ST_MAX_PITCH_HZ);
    if (!read_whole(in, "the degree of the octave", 0, FARTHEST_DEGREE, &map->period) ||
        !read_pattern(in, map))
        return false;
    in->fault->line = reference_line;
    return is_mapped(map, map->reference_key) || fail(in, "the reference key is unmapped");
}

bool st_key_map_read(const void *bytes, size_t size, st_key_map *map, st_text_fault *fault)
{
    reader in;
    const bool read = start(&in, bytes, size, fault) && read_map(&in, map);
    free(in.text);
    return read;
}

void st_key_map_init(st_key_map *map)
{
    map->size = map->first_key = map->period = 0;
    map->last_key = ST_KEYS - 1;
    map->middle_key = map->reference_key = ST_MIDDLE_C;
    map->reference_hz = st_hz_of_pitch(ST_MIDDLE_C);
}

static double cents_of_degree(const st_scale *scale, int degree)
{
    const int repeats = floor_divide(degree, scale->degrees);
    return repeats * scale->cents[scale->degrees] + scale->cents[degree - repeats * scale->degrees];
}

static double cents_of_key(const st_scale *scale, const st_key_map *map, int key)
{
    if (map->size == 0)
        return cents_of_degree(scale, key - map->middle_key);
    return floor_divide(key - map->middle_key, map->size) *
               cents_of_degree(scale, map->period ? map->period : scale->degrees) +
           cents_of_degree(scale, map->degree[place_in_pattern(map, key)]);
}

void st_scale_on_keys(const st_scale *scale, const st_key_map *map, double freq_hz[ST_KEYS])
{
    const double reference_cents = cents_of_key(scale, map, map->reference_key);
    for (int key = 0; key < ST_KEYS; key++) {
        const double tuned_hz =
            map->reference_hz * exp2((cents_of_key(scale, map, key) - reference_cents) / 1200);
        const bool sounds =
            is_mapped(map, key) && tuned_hz >= ST_MIN_PITCH_HZ && tuned_hz <= ST_MAX_PITCH_HZ;
        freq_hz[key] = sounds ? tuned_hz : 0;
        if (key < map->first_key || key > map->last_key)
            freq_hz[key] = st_hz_of_pitch(key);
    }
}
