/* A list of samples in short, for the tests of names and SFZ files. */
#ifndef STRUCK_TESTS_SAMPLES_H
#define STRUCK_TESTS_SAMPLES_H

#include "analysis/sample_list.h"

#include <criterion/criterion.h>

/* "key:velocity" for each, with ? for no key, or a dash if it is passed over. */
static inline void write_places(const st_sample_list *list, char text[ST_MAX_TEXT])
{
    text[0] = '\0';
    for (int i = 0; i < list->count; i++) {
        const st_sample *sample = &list->sample[i];
        st_append(text, "%s", i > 0 ? " " : "");
        if (sample->passed_over)
            st_append(text, "-");
        else if (sample->origin)
            st_append(text, "%d:%ld", sample->key, lround(sample->velocity));
        else
            st_append(text, "?:%ld", lround(sample->velocity));
    }
}

#endif
