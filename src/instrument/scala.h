/* Scala's files: a scale (.scl), and a map of the keyboard (.kbm). */
#ifndef STRUCK_INSTRUMENT_SCALA_H
#define STRUCK_INSTRUMENT_SCALA_H

#include "base/plain_text.h"
#include "instrument/tuning.h"

#define ST_MAX_DEGREES 4096
#define ST_MAX_SCALA_BYTES 1000000

typedef struct {
    int degrees;
    double cents[ST_MAX_DEGREES + 1]; /* from degree 0 to the one at which the scale repeats */
} st_scale;

typedef struct {
    int size;                /* of the pattern of keys; 0 gives each key the next degree */
    int first_key, last_key; /* those outside keep their usual pitch */
    int middle_key;          /* on which the pattern starts */
    int reference_key;
    double reference_hz;
    int period; /* the degree by which the pattern moves at each repeat */
    int degree[ST_MAX_DEGREES];
    bool sounds[ST_MAX_DEGREES];
} st_key_map;

/* Both are false, with the fault, at the first. */
bool st_scale_read(const void *bytes, size_t size, st_scale *scale, st_text_fault *fault);
bool st_key_map_read(const void *bytes, size_t size, st_key_map *map, st_text_fault *fault);

/* Degree 0 on middle C, at its usual pitch. */
void st_key_map_init(st_key_map *map);
/* Gives 0 to a key that is unmapped, or beyond the pitches that can be played. */
void st_scale_on_keys(const st_scale *scale, const st_key_map *map, double freq_hz[ST_KEYS]);

#endif
