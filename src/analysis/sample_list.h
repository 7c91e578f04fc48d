/* The files of a set of notes, with what their names or an SFZ file say of each. */
#ifndef STRUCK_ANALYSIS_SAMPLE_LIST_H
#define STRUCK_ANALYSIS_SAMPLE_LIST_H

#include "base/keys.h"
#include "base/message.h"
#include "base/task.h"

#define ST_MAX_SET_FILES 32768

typedef enum {
    ST_KEY_UNKNOWN, /* the sound must tell */
    ST_KEY_NAMED,   /* as a note with C4 at 60, which may not be the octave that was meant */
    ST_KEY_GUESSED, /* from a number in its name, which may only count the files */
    ST_KEY_GIVEN,
} st_key_origin;

typedef struct {
    const char *name; /* its path, from the folder or the SFZ file */
    st_key_origin origin;
    int key;
    double velocity;
    double take;             /* of those at one key and velocity, the least comes first */
    int first, end;          /* its part of the file, in frames; an end of 0 is the file's */
    const char *passed_over; /* why it is no note of the set, or NULL */
} st_sample;

/* It lives in a task's memory. All zeros is the empty list. */
typedef struct {
    st_sample *sample;
    int count;
} st_sample_list;

/* Adds a sample with no key at the top velocity. NULL if the task fails. */
st_sample *st_sample_add(st_task *task, st_sample_list *list, const char *name);

#endif
