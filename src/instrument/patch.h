/* The instrument's state: the settings of every stage as plain values, and the order in which they
 * came. The order decides between settings that compete, and is that of a saved preset. */
#ifndef STRUCK_INSTRUMENT_PATCH_H
#define STRUCK_INSTRUMENT_PATCH_H

#include "exciters/tables.h"
#include "instrument/allocator.h"
#include "instrument/home.h"
#include "instrument/set.h"
#include "instrument/tuning.h"
#include "model/damping_table.h"
#include "model/disk_table.h"
#include "model/modulation_table.h"
#include "model/spectrum_table.h"
#include "resonator/engine_table.h"

/* More than every row and each of its parts. */
#define ST_MAX_ENTRIES 256
/* The count of an entry that says `auto`. */
#define ST_AUTO (-1)

#define ST_MAX_RETOUCH 1e6

typedef struct {
    st_exciter exciter;
    double grip, surface;
} st_gesture_settings;

/* The instrument's own settings. */
typedef struct {
    double size, hardness, force, vary;
    st_gesture_settings gesture;
    st_modes weights[ST_POINTS]; /* as amplitudes: `inputs`, then each of `outputs` */
    st_modes retouch;            /* factors on the three numbers of the first modes */
    double volume, release, spread, choke;
    bool pads;
    int biggest_pad, smallest_pad;
} st_own_settings;

/* What an analysis gave, with the mode of the pitch first. A set takes the place of all but the
 * damping. */
typedef struct {
    int has_modes, has_damping, has_bands, has_band_gains, has_noise, has_knock;
    st_modes modes;
    st_damping damping;
    double band_decay_per_s[ST_BANDS], band_gain[ST_BANDS], noise;
    st_knock_band knock[ST_BANDS];
    st_set *set; /* or NULL */
} st_recording;

extern const st_table st_own_table, st_recording_table;

typedef struct {
    const st_table *table;
    size_t offset;      /* of its struct in the patch */
    const char *prefix; /* the word that comes before its messages, or NULL */
} st_stage;

/* A setting that has been given. */
typedef struct {
    const st_stage *stage;
    const st_row *row;
    int part;
    int count;      /* of its arguments */
    uint64_t stamp; /* rises with every setting */
} st_entry;

struct st_patch {
    st_own_settings own;
    st_home_settings home;
    st_tuning tuning;
    st_disk_settings disk;
    st_spectrum_settings spectrum;
    st_modulation_settings modulation;
    st_damping_settings damping;
    st_engine_settings engine;
    st_bounce bounce;
    st_recording recording;

    /* Numbers are rounded wherever a cord of single-precision Pd would round them, so that the
     * instrument gives the very samples of the same chain in a patch. */
    bool single;
    uint64_t stamp;
    uint64_t restart; /* the stamp of the last setting that did more than take its own place */
    int entries;
    st_entry entry[ST_MAX_ENTRIES];
};

/* Row 0, 1, 2… of all the stages, as an entry that has not been given. False past the last. */
bool st_patch_row_at(int index, st_entry *entry);
/* The same for the row that takes a message. False if it is no setting. */
bool st_patch_row_for(const st_message *message, st_entry *entry);

/* No setting is given. */
void st_patch_init(st_patch *patch, bool single);
void st_patch_free(st_patch *patch);
/* Starts a new patch with those settings of an old one that outlast a lifetime, and with the
 * default sound for the rest. Free it also if this is false, for lack of memory. */
bool st_patch_start(st_patch *patch, const st_patch *old, st_lifetime ending);

/* Returns the setting's entry, which lasts until the next change. NULL, with nothing changed, if it
 * is refused: `takes` then says what would be allowed. */
const st_entry *st_patch_set(st_patch *patch, const st_message *message, char takes[ST_MAX_TEXT]);

/* Ends all the settings `fitted …`. With a set, the patch then shares that one. */
void st_patch_replace_recording(st_patch *patch, st_set *set);

/* NULL if it has not been given, or has been ended. */
const st_entry *st_patch_find(const st_patch *patch, const st_row *row, int part);
/* The last entry of each group, or NULL. */
void st_patch_latest(const st_patch *patch, const st_entry *latest[ST_GROUPS]);
void st_patch_send(const st_patch *patch, const st_entry *entry, st_sink sink);

static inline bool st_entry_is(const st_entry *entry, const char *name)
{
    return entry && !entry->stage->prefix && st_same_text(entry->row->name, name);
}

static inline double st_patch_round(const st_patch *patch, double number)
{
    return patch->single ? st_round_to_single(number) : number;
}

bool st_patch_plays_recording(const st_patch *patch);
bool st_patch_plays_set(const st_patch *patch);
/* The MIDI pitch at which the object is itself: that of a recording, or else middle C, or the
 * nearest to it within the keys of a set. */
double st_patch_root(const st_patch *patch);

#endif
