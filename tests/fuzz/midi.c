/* libFuzzer's entry to raw MIDI. Beside the sanitizers, it checks that no bytes get an error or
 * make a blast, and that "all sound off" always ends in silence. */
#include "base/samples.h"
#include "instrument/instrument.h"

#include <assert.h>
#include <stdint.h>

#define BYTES_A_RUN 16

static const char sound[] = "partials 2; release 1; map 1 angle 0 360; map 74 damp 0 1;"
                            "map 7 decay 0.1 10 natural; map 20 exciter strike bow roll bounce";

/* A program change finds no presets here. */
static void hear(void *context, const struck_message *report)
{
    (void)context;
    assert(!st_same_text(report->name, "error") || strncmp(report->atom->text, "program:", 8) == 0);
}

static float render(struck *instrument)
{
    float left[ST_RUN], right[ST_RUN], peak = 0;
    struck_render(instrument, left, right, ST_RUN);
    for (int i = 0; i < ST_RUN; i++) {
        assert(fabsf(left[i]) <= 1 && fabsf(right[i]) <= 1);
        peak = fmaxf(peak, fabsf(left[i]));
    }
    return peak;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struck *instrument = struck_new(3, 8000);
    assert(struck_load_text(instrument, sound, strlen(sound)));
    struck_listen(instrument, hear, NULL);
    for (size_t done = 0; done < size; done += BYTES_A_RUN) {
        struck_midi(instrument, 0, bytes + done,
                    size - done < BYTES_A_RUN ? size - done : BYTES_A_RUN);
        render(instrument);
    }
    for (unsigned char status = 0xB0; status <= 0xBF; status++)
        struck_midi(instrument, 0, (const unsigned char[]){status, 121, 0, 120, 0}, 5);
    render(instrument);
    render(instrument);
    assert(render(instrument) == 0);
    struck_free(instrument);
    return 0;
}
