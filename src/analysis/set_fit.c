#include "analysis/set_fit.h"

#include "analysis/set_files.h"
#include "analysis/set_keys.h"

#include <stdlib.h>

typedef struct {
    st_task *task;
    st_set_files files;
    st_candidate *all; /* by place, and then the better take first */
    int count;
    st_fit_options options;
} work;

/* Until its sound is known, a sample without a key is at a place of its own. */
static bool same_place(const st_sample *a, const st_sample *b)
{
    return a->origin && b->origin && a->key == b->key && a->velocity == b->velocity;
}

static int by_place(const void *first, const void *second)
{
    const st_sample *a = ((const st_candidate *)first)->sample;
    const st_sample *b = ((const st_candidate *)second)->sample;
    const int order[] = {st_compare(a->key, b->key), st_compare(a->velocity, b->velocity),
                         st_compare(a->take, b->take)};
    for (int i = 0; i < ST_COUNT_OF(order); i++)
        if (order[i] != 0)
            return order[i];
    return a < b ? -1 : a > b;
}

static void pass_over(work *set, st_candidate *one, const st_candidate *taken)
{
    one->fit = NULL;
    one->outcome = st_task_text(set->task, "passed over: %s has the same key and velocity",
                                taken->sample->name);
}

static int count_places(const work *set)
{
    int places = 0;
    const st_sample *last = NULL;
    for (const st_candidate *one = set->all; one < set->all + set->count; one++) {
        if (one->outcome)
            continue;
        places += !last || !same_place(last, one->sample);
        last = one->sample;
    }
    return places;
}

static bool analyse_sample(st_task *part, const work *set, const st_sample *sample, st_fit *fit)
{
    st_source source = {0};
    FILE *stream = NULL;
    st_set_file_open(&set->files, sample->name, &stream);
    const bool fitted = st_source_open(part, &source, stream) &&
                        st_source_trim(part, &source, sample->first, sample->end) &&
                        st_analyse(part, &source, set->options, fit);
    st_source_close(&source);
    st_task_release(part);
    return fitted;
}

/* Where a take cannot be read, the next one stands in. */
static bool fit_places(work *set, int places)
{
    const st_candidate *taken = NULL;
    const st_sample *tried = NULL;
    st_fit *spare = NULL;
    int begun = 0;
    for (st_candidate *one = set->all; places > 0 && one < set->all + set->count; one++) {
        if (one->outcome)
            continue;
        if (taken && same_place(taken->sample, one->sample)) {
            pass_over(set, one, taken);
            continue;
        }
        const bool again = tried && same_place(tried, one->sample);
        st_task part = {.whole = set->task, .from_percent = 99 * begun / places};
        begun += !again;
        part.to_percent = 99 * begun / places;
        tried = one->sample;
        spare = spare ? spare : st_task_alloc(set->task, 1, sizeof *spare);
        if (!st_task_goes_on(set->task))
            return false;
        if (analyse_sample(&part, set, one->sample, spare)) {
            one->fit = spare;
            spare = NULL;
            taken = one;
        } else {
            one->outcome = st_task_text(set->task, "left out: %s", part.failure);
        }
    }
    return st_task_goes_on(set->task);
}

static const char *describe(st_task *task, const st_candidate *one)
{
    const st_sample *sample = one->sample;
    const st_fit *fit = one->fit;
    const long cents = lround(1200 * log2(fit->pitch_hz / st_hz_of_pitch(sample->key)));
    char text[ST_MAX_TEXT] = "";
    st_append(text, "key %d%s, velocity %ld, %+ld cents, %d mode%s", sample->key,
              sample->origin ? "" : " by its sound", lround(sample->velocity), cents, fit->count,
              fit->count > 1 ? "s" : "");
    if (fit->strikes > 1)
        st_append(text, ", the first of %d strikes", fit->strikes);
    if (fit->clipped)
        st_append(text, ", clipped");
    if (fit->steady)
        st_append(text, ", hardly dies away");
    return st_task_text(task, "%s", text);
}

/* The final keys can bring two notes to one place. */
static void take_notes(work *set, st_set_fit *result)
{
    const st_candidate *taken = NULL;
    qsort(set->all, set->count, sizeof *set->all, by_place);
    for (st_candidate *one = set->all; one < set->all + set->count; one++) {
        const st_sample *sample = one->sample;
        if (!one->fit)
            continue;
        if (sample->key < 0 || sample->key > ST_MIDI_MAX) {
            one->outcome = st_task_text(set->task, "left out: its key, %d, is not from 0 to %d",
                                        sample->key, ST_MIDI_MAX);
        } else if (taken && taken->sample->key == sample->key &&
                   taken->sample->velocity == sample->velocity) {
            pass_over(set, one, taken);
        } else {
            result->note[result->count++] =
                (st_fitted_note){sample->key, sample->velocity, *one->fit};
            one->outcome = describe(set->task, one);
            taken = one;
        }
    }
}

static bool list_candidates(work *set)
{
    set->count = set->files.list.count;
    set->all = st_task_alloc(set->task, set->count, sizeof *set->all);
    if (!set->all)
        return false;
    for (int i = 0; i < set->count; i++) {
        st_sample *sample = &set->files.list.sample[i];
        set->all[i].sample = sample;
        if (sample->passed_over)
            set->all[i].outcome = st_task_text(set->task, "passed over: %s", sample->passed_over);
    }
    qsort(set->all, set->count, sizeof *set->all, by_place);
    return st_task_goes_on(set->task);
}

bool st_fit_set(st_task *task, const char *path, st_fit_options options, st_set_fit *result)
{
    work set = {.task = task, .options = options};
    *result = (st_set_fit){0};
    if (!st_load_sndfile(task, &(st_sndfile){0}) || !st_load_kissfft(task, &(st_kissfft){0}) ||
        !st_find_set(task, path, &set.files) || !list_candidates(&set))
        return false;
    const int places = count_places(&set);
    if (places > ST_MAX_SET_NOTES)
        return st_task_fail(task, "it has %d notes, and a set holds %d", places, ST_MAX_SET_NOTES);
    result->note = st_task_alloc(task, places, sizeof *result->note);
    result->report = st_task_alloc(task, set.count + 1, sizeof *result->report);
    if (!fit_places(&set, places))
        return false;
    const char *remark = st_settle_keys(task, set.all, set.count);
    take_notes(&set, result);
    for (const st_candidate *one = set.all; one < set.all + set.count; one++)
        result->report[result->lines++] =
            st_task_text(task, "%s: %s", one->sample->name, one->outcome);
    if (remark)
        result->report[result->lines++] = remark;
    if (result->count == 0)
        return st_task_fail(task, places > 0 ? "none of its sound files could be fitted"
                                             : "it has no notes; subfolders are not searched");
    return st_task_reach(task, 100);
}
