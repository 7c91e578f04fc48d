/* libFuzzer's entry to the readers of Scala's files. A text is a scale, then `@`, then a map.
 * Beside the sanitizers, it checks that a refusal says why, and that every key can be played. */
#include "instrument/scala.h"
#include "model/spectrum_table.h"

#include <assert.h>
#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static st_scale scale;
    static st_key_map map;
    st_text_fault fault;
    double freq_hz[ST_KEYS];
    const uint8_t *mark = memchr(bytes, '@', size);
    const size_t scale_size = mark ? (size_t)(mark - bytes) : size;
    st_key_map_init(&map);
    if (!st_scale_read(bytes, scale_size, &scale, &fault) ||
        (mark && !st_key_map_read(mark + 1, size - scale_size - 1, &map, &fault))) {
        assert(fault.text[0] && fault.line >= 0 && (size_t)fault.line <= size);
        return 0;
    }
    st_scale_on_keys(&scale, &map, freq_hz);
    for (int key = 0; key < ST_KEYS; key++)
        assert(freq_hz[key] == 0 ||
               (freq_hz[key] >= ST_MIN_PITCH_HZ && freq_hz[key] <= ST_MAX_PITCH_HZ));
    return 0;
}
