/* Plays a preset into a WAV file, with no Pd. In the checkout:
 *
 *     make lib
 *     cc -Isrc examples/render-preset.c build/libstruck.a -lm -pthread -ldl -o render-preset
 *     ./render-preset abstractions/presets/marimba.txt marimba.wav */
#include "struck.h"

#include <stdio.h>

enum { RATE = 48000, BEAT = RATE / 4, BEATS = 12, DATA_BYTES = 4 * BEAT * BEATS };

/* WAV is little-endian. */
static void put(FILE *file, long value, int bytes)
{
    for (int i = 0; i < bytes; i++)
        fputc((int)((unsigned long)value >> 8 * i & 0xFF), file);
}

static void put_header(FILE *file)
{
    const long format[] = {16, 2 << 16 | 1, RATE, 4L * RATE, 16 << 16 | 4}; /* stereo, 16 bits */
    fputs("RIFF", file);
    put(file, 36 + DATA_BYTES, 4);
    fputs("WAVEfmt ", file);
    for (int i = 0; i < 5; i++)
        put(file, format[i], 4);
    fputs("data", file);
    put(file, DATA_BYTES, 4);
}

int main(int argc, char **argv)
{
    static const int keys[BEATS] = {60, 64, 67, 72, 76, 79, 84};
    static float left[BEAT], right[BEAT];
    struck *instrument = argc == 3 ? struck_new(16, RATE) : NULL;
    if (!instrument || !struck_load(instrument, argv[1])) {
        fprintf(stderr, "%s\n", instrument ? struck_error(instrument) : "give a preset and a WAV");
        struck_free(instrument);
        return 1;
    }
    FILE *file = fopen(argv[2], "wb");
    if (file)
        put_header(file);
    for (int beat = 0; file && beat < BEATS; beat++) {
        if (keys[beat])
            struck_note(instrument, 0, keys[beat], 110);
        struck_render(instrument, left, right, BEAT);
        for (int i = 0; i < 2 * BEAT; i++)
            put(file, (long)(32767 * (i % 2 ? right : left)[i / 2]), 2);
    }
    struck_free(instrument);
    if (file && fclose(file) == 0)
        return 0;
    perror(argv[2]);
    return 1;
}
