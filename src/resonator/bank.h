/* A bank of ringing modes: the tonal part of [impact~].
 *
 * The modes of a model sit in slots, sorted so that the kernels see only those that matter:
 *
 *     0 … live         ringing
 *     live … sounding  died away; their tables are kept for the next strike
 *     sounding … count silent in this model (no amplitude, or above Nyquist). They are struck like
 *                      the others and aged only when needed, so a later model can reveal them.
 *
 * After the body's own modes, the model can have those of a tube and of a partner. They are never
 * struck: interaction.h joins them to the others.
 *
 * Only st_bank_init and st_bank_reserve allocate. bank_memory.c holds the slots, bank_load.c fills
 * and tunes them, bank.c strikes and retires them, bank_render.c makes the samples, bank_preview.c
 * looks ahead, and blur.c the noise that blurs them. */
#ifndef STRUCK_RESONATOR_BANK_H
#define STRUCK_RESONATOR_BANK_H

#include "base/modes.h"
#include "kernels/kernel.h"
#include "model/strike.h"
#include "resonator/places.h"

#include <stddef.h>

/* Strikes that can fade in at once, each with states of its own. A further one joins the
 * quietest of them. */
#define ST_MAX_ATTACKS 4
/* A body, its tube and its partner. */
#define ST_MAX_SLOTS (2 * ST_MAX_MODES + 1)
/* So many of them can be swells: the high part of a strike, which comes late and takes this long.
 */
#define ST_MAX_SWELLS 2
#define ST_SWELL_S 0.29

/* Modes go through the kernels a batch at a time, so that their rows stay in the nearest cache. */
#define ST_BATCH_GROUPS 8
#define ST_BATCH (ST_BATCH_GROUPS * ST_GROUP)

/* A slot's value of a field, in an array of groups. */
#define ST_SLOT(groups, field, slot)                                                               \
    ((groups)[(unsigned)(slot) / ST_GROUP].field[(unsigned)(slot) % ST_GROUP])

typedef enum { ST_OWN_PART, ST_TUBE_PART, ST_PARTNER_PART, ST_PARTS } st_part;

typedef struct {
    float input;    /* the shape where the body is touched */
    float weight;   /* that, times the weight of the last touch */
    uint16_t index; /* in the model's list */
    uint8_t band;   /* for gong.c */
} st_slot;

typedef struct {
    bool placed;                /* the weights came from a list; otherwise they are 1 */
    float *weight;              /* for each slot */
    float response[2 * ST_ROW]; /* zeros, then the start of the unblurred impulse response */
} st_pickup;

typedef struct {
    st_doubles *states;
    double gain;
    double growth_per_s; /* of an attack. A swell has 0… */
    double progress;     /* …and goes along an S-curve as this goes from 0 to 1 */
} st_layer;

typedef struct {
    st_blur_group *groups;
    float precise, blurry; /* the two sides' gains; blurry is 0 when it is off */
    bool running;          /* the groups hold noise */
    uint64_t seed;
    int period; /* samples from knot to knot */
    int phase;  /* samples since the oldest knot */
} st_blur;

typedef struct {
    const st_mode_kernel *kernel;
    st_mode_group *groups;
    st_port_group *ports;
    int live, sounding, count, capacity;
    int layers; /* layer[0] rings at gain 1; the others are fading in */
    st_layer layer[1 + ST_MAX_ATTACKS];
    st_blur blur;
    double rate_hz;
    int unaged;      /* samples since the live modes were checked */
    double rested_s; /* time since the silent modes were aged */
    double floor;    /* a mode whose amplitude times state is below this has died */
    double drive;    /* the factor that `groups` hold on the input; 0 if they need weighting */
    double extra_decay_per_s;
    double tension; /* the factor on the frequencies of the body's own modes */
    bool linked;    /* the modes pass energy to each other, so none dies before the rest */
    unsigned arrangement, tuning; /* count the changes of the slots or weights, and of the poles */
    st_pickup *pickup;
    int pickups;
    int heard; /* how many of them are rendered: all, or 1 while they sound the same */
    st_weighting weighting;
    bool weighted;   /* the slots' weights are those of `weighting` */
    bool has_inputs; /* the slots' shapes came from a list */
    st_slot *slots;
    st_mode *model;          /* the `count` modes as they were given */
    int start[ST_PARTS + 1]; /* of each part in that list */
    int main_mode; /* the index of the one that a tube or a partner joins, if there is either */
    void *memory;
} st_bank;

/* What st_bank_load takes beside the modes. */
typedef struct {
    const st_mode_kernel *kernel;
    double rate_hz;
    double extra_decay_per_s;
    bool linked;
} st_bank_setting;

static inline const st_mode *st_bank_mode(const st_bank *bank, int slot)
{
    return &bank->model[bank->slots[slot].index];
}

static inline bool st_bank_is_own(const st_bank *bank, int slot)
{
    return bank->slots[slot].index < bank->start[ST_TUBE_PART];
}

static inline st_part st_bank_part_of(const st_bank *bank, int slot)
{
    if (st_bank_is_own(bank, slot))
        return ST_OWN_PART;
    return bank->slots[slot].index < bank->start[ST_PARTNER_PART] ? ST_TUBE_PART : ST_PARTNER_PART;
}

/* A view of the bank's own copy. */
static inline st_modes st_bank_part(const st_bank *bank, st_part part)
{
    const int count = bank->start[part + 1] - bank->start[part];
    return (st_modes){count > 0 ? bank->model + bank->start[part] : NULL, count, count};
}

/* Both are false if memory runs out. The bank must be freed either way. */
bool st_bank_init(st_bank *bank, int pickups);
bool st_bank_reserve(st_bank *bank, int count);
void st_bank_free(st_bank *bank);
/* Of its one large block, `memory`. */
size_t st_bank_bytes(const st_bank *bank);
/* For the bank's own files. */
void st_bank_swap(st_bank *bank, int a, int b);
void st_bank_empty_layer(const st_bank *bank, st_layer *layer);
void st_bank_turn(st_bank *bank, int slot, double by_re, double by_im);
void st_bank_age_silent(st_bank *bank);
void st_bank_retire(st_bank *bank);
/* The rows of a batch as a pickup hears them, or as they are for ST_UNPLACED. `room` may be `rows`.
 */
#define ST_UNPLACED (-1)
const st_rows *st_bank_pick_up(const st_bank *bank, int pickup, int first, int count,
                               const st_rows *rows, int length, st_rows *room);

/* In each part, mode k carries on from the old mode k, in phase; further modes start at rest. There
 * must be room for all parts together. This is a jump: see st_bank_preview for how to hide it. */
void st_bank_load(st_bank *bank, const st_modes part[ST_PARTS], const st_bank_setting *setting);
/* Gives the body's own modes their shapes. For those of the pickups, this is a jump too. */
void st_bank_place(st_bank *bank, const st_places *places);
/* Whether that would leave the pickups as they are. */
bool st_bank_hears_as(const st_bank *bank, const st_places *places);
/* Sets the tension. The modes carry on in phase. */
void st_bank_retune(st_bank *bank, double tension);
/* Sets the ports' poles, for so many steps in a sample. */
void st_bank_split_poles(st_bank *bank, int substeps);
/* A factor on every amplitude. Each st_bank_load sets it to 1. */
void st_bank_set_gain(st_bank *bank, double gain);
/* Scales what rings. */
void st_bank_scale(st_bank *bank, double factor);
void st_bank_silence(st_bank *bank);

/* Weights later strikes and input. False, at no cost, if they are weighted so already. */
bool st_bank_touch(st_bank *bank, const st_touch *touch);
/* Of a frequency's share, `late` times st_swell_share goes into a swell. */
void st_bank_strike(st_bank *bank, double force, double attack_s, double late, bool in_power);
/* 0 for a low frequency, and 1 for a high one. */
double st_swell_share(double freq_hz);
/* Changes the force of a strike on each sounding slot, so that its energy adds to what rings. */
void st_bank_add_in_power(const st_bank *bank, float *strike);
/* The sum of the ringing modes' amplitudes, once every attack is over. */
double st_bank_amplitude(const st_bank *bank);

/* Counts rendered samples: ends attacks and retires the modes that have died. */
void st_bank_age(st_bank *bank, int length);

/* Writes up to ST_RUN samples for each pickup that is heard. Each `out` has room for ST_RUN.
 * `input` is NULL, or a force that is multiplied by `drive`. */
void st_bank_render(st_bank *bank, const float *input, double drive, float *const *out, int length);
/* For a caller that steps the first layer itself: that layer's sample, `offset` into a run… */
float st_bank_listen(const st_bank *bank, int pickup, int offset);
/* …and the rest of st_bank_render, which adds the other layers to those samples. */
void st_bank_render_attacks(st_bank *bank, float *const *out, int length);
/* Writes how what rings would go on, and changes nothing. `length` is a multiple of ST_RUN. */
void st_bank_preview(const st_bank *bank, int pickup, float *out, int length);
/* Adds the same for other states of the slots from `first` on, a multiple of ST_BATCH. */
void st_bank_preview_batch(const st_bank *bank, int pickup, int first, const st_doubles *states,
                           float *out, int length);
/* A close upper bound on the samples of an unweighted strike of force 1. It stops looking for
 * a closer one at `enough`. */
double st_bank_strike_peak(const st_bank *bank, double enough);

/* Sets the gains of the precise and the blurred side; call it after every st_bank_load that
 * changes which modes sound. */
void st_bank_blur(st_bank *bank, double precise, double blurry);
/* The noise starts afresh at the next st_bank_blur. */
void st_bank_seed(st_bank *bank, uint64_t seed);

#endif
