/* libFuzzer's entry to the readers of SFZ files and of file names. Beside the sanitizers, it checks
 * that a refusal says why, and that every sample has values which the fit of a set can use. */
#include "analysis/sfz.h"
#include "analysis/file_names.h"

#include <assert.h>
#include <stdint.h>
#include <stdlib.h>

typedef struct {
    const uint8_t *bytes;
    size_t size;
} input;

/* No file is opened: whatever is included is the input's second half. */
static const char *load(void *context, const char *name, size_t limit, char **bytes, size_t *size)
{
    const input *in = context;
    const size_t first = name[0] ? in->size / 2 : 0;
    *size = in->size - first < limit ? in->size - first : limit;
    *bytes = malloc(*size + 1);
    assert(*bytes);
    memcpy(*bytes, in->bytes + first, *size);
    return NULL;
}

static void check(const st_sample_list *list)
{
    for (int i = 0; i < list->count; i++) {
        const st_sample *sample = &list->sample[i];
        assert(sample->passed_over ||
               (sample->velocity > 0 && sample->velocity <= ST_MIDI_MAX && sample->take >= 0 &&
                sample->first >= 0 && sample->end >= 0 && abs(sample->key) < 1000));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    st_task task = {0};
    st_sample_list list = {0};
    const bool read = st_sfz_read(&task, (st_sfz_files){load, &(input){bytes, size}}, "", &list);
    assert(read == !task.failure[0]);
    check(&list);
    st_sample_list folder = {0};
    for (int i = 0; read && i < list.count; i++)
        st_sample_add(&task, &folder, list.sample[i].name);
    if (st_read_file_names(&task, &folder))
        check(&folder);
    st_task_release(&task);
    return 0;
}
