/* `scale`: reads Scala's files, and keeps the result as the setting `tuning`. */
#include "base/ascii.h"
#include "instrument/instrument.h"
#include "instrument/scala.h"

#include <stdlib.h>

typedef struct {
    st_scale scale;
    st_key_map map;
} scala_files;

static bool read_file(struck *x, const char *path, bool is_map, scala_files *files)
{
    char *bytes = NULL;
    size_t size = 0;
    st_text_fault fault = {0};
    const char *cause = st_file_load(path, ST_MAX_SCALA_BYTES + 1, &bytes, &size);
    const bool read = !cause && (is_map ? st_key_map_read(bytes, size, &files->map, &fault)
                                        : st_scale_read(bytes, size, &files->scale, &fault));
    free(bytes);
    if (!read)
        st_refuse_file(x, "scale", path, cause, &fault);
    return read;
}

/* A message box splits a name at its spaces, so the endings tell where the scale's name stops. */
static int words_of_scale(const st_message *message)
{
    for (int i = 0; i < message->count; i++)
        if (st_has_ending(st_word_at(message, i), "scl"))
            return i + 1;
    return message->count -
           (message->count > 1 && st_has_ending(st_word_at(message, message->count - 1), "kbm"));
}

static bool find_path(struck *x, const st_message *words, int first, char path[ST_MAX_TEXT])
{
    char name[ST_MAX_TEXT];
    return st_read_text(words, first, name) && st_host_find(&x->host, name, true, path);
}

static void set_tuning(struck *x, const scala_files *files)
{
    double freq_hz[ST_KEYS];
    st_scale_on_keys(&files->scale, &files->map, freq_hz);
    for (int key = 0; key < ST_KEYS; key++)
        freq_hz[key] = st_patch_round(&x->state.patch, freq_hz[key]);
    st_send_numbers(st_instrument_sink(x), "tuning", ST_KEYS, freq_hz);
}

static bool scale(void *target, const st_call *call)
{
    struck *x = target;
    const st_message *message = call->message;
    const int words = words_of_scale(message);
    const bool has_map = words < message->count;
    char scale_path[ST_MAX_TEXT], map_path[ST_MAX_TEXT];
    if (message->count == 1 && st_same_text(st_word_at(message, 0), "off")) {
        st_instrument_take(x, &(st_message){"tuning", 0, NULL});
        return true;
    }
    if (!find_path(x, &(st_message){message->name, words, message->atom}, 0, scale_path) ||
        (has_map && !find_path(x, message, words, map_path)))
        return false;
    scala_files *files = malloc(sizeof *files);
    if (!files)
        return st_refuse(x, "scale", "out of memory");
    st_key_map_init(&files->map);
    if (read_file(x, scale_path, false, files) && (!has_map || read_file(x, map_path, true, files)))
        set_tuning(x, files);
    free(files);
    return true;
}

const st_row st_scale_rows[] = {
    {"scale", {{ST_THE_REST("off, or a .scl file and perhaps a .kbm file")}}, .act = scale},
    {NULL},
};
