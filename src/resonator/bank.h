/* A bank of ringing modes: the tonal part of [impact~].
 *
 * The modes of a model sit in slots, sorted so that the kernels see only those that matter:
 *
 *     0 … live         ringing
 *     live … sounding  died away; their tables are kept for the next strike
 *     sounding … count silent in this model (no amplitude, or above Nyquist). They are struck like
 *                      the others and aged only when needed, so a later model can reveal them.
 *
 * Only st_bank_reserve allocates. bank_memory.c holds the slots, bank.c sorts and strikes them,
 * bank_render.c makes the samples, and blur.c the noise that blurs them. */
#ifndef STRUCK_RESONATOR_BANK_H
#define STRUCK_RESONATOR_BANK_H

#include "base/modes.h"
#include "kernels/kernel.h"
#include "model/strike.h"

#include <stddef.h>

/* Strikes that can fade in at once, each with states of its own. A further one joins the
 * quietest of them. */
#define ST_MAX_ATTACKS 4

/* A slot's value of a field, in an array of groups. */
#define ST_SLOT(groups, field, slot)                                                               \
    ((groups)[(unsigned)(slot) / ST_GROUP].field[(unsigned)(slot) % ST_GROUP])

typedef struct {
    st_mode mode; /* with the hand's damping added */
    float weight; /* by the last touch */
    int index;    /* in the model's list */
} st_slot;

typedef struct {
    st_doubles *states;
    double gain;
    double growth_per_s;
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
    int live, sounding, count, capacity;
    int layers; /* layer[0] rings at gain 1; the others are fading in */
    st_layer layer[1 + ST_MAX_ATTACKS];
    st_blur blur;
    double rate_hz;
    int unaged;      /* samples since the live modes were checked */
    double rested_s; /* time since the silent modes were aged */
    double floor;    /* a mode whose amplitude times state is below this has died */
    double drive;    /* the factor that `groups` hold on the input; 0 if they need weighting */
    float response[2 * ST_ROW]; /* zeros, then the start of the unblurred impulse response */
    st_weighting weighting;
    bool weighted; /* the slots' weights are those of `weighting` */
    st_slot *slots;
    st_mode *model; /* the `count` modes as they were given */
    void *memory;
} st_bank;

/* What st_bank_load takes beside the modes. */
typedef struct {
    const st_mode_kernel *kernel;
    double rate_hz;
    double extra_decay_per_s;
} st_bank_setting;

/* A bank starts as all zeros. False, with nothing changed, if memory runs out. */
bool st_bank_reserve(st_bank *bank, int count);
void st_bank_free(st_bank *bank);
size_t st_bank_bytes(int count);
/* For the bank's own files. */
void st_bank_swap(st_bank *bank, int a, int b);
void st_bank_empty_layer(const st_bank *bank, st_layer *layer);

/* Mode k carries on from the old mode k, in phase; further modes start at rest. The list must
 * have been reserved. This is a jump: see st_bank_preview for how to hide it. */
void st_bank_load(st_bank *bank, const st_modes *modes, const st_bank_setting *setting);
/* A factor on every amplitude. Each st_bank_load sets it to 1. */
void st_bank_set_gain(st_bank *bank, double gain);
/* Scales what rings. */
void st_bank_scale(st_bank *bank, double factor);
void st_bank_silence(st_bank *bank);

/* Weights later strikes and input. False, at no cost, if they are weighted so already. */
bool st_bank_touch(st_bank *bank, const st_touch *touch);
void st_bank_strike(st_bank *bank, double force, double attack_s);
/* The sum of the ringing modes' amplitudes, once every attack is over. */
double st_bank_amplitude(const st_bank *bank);

/* Counts rendered samples: ends attacks and retires the modes that have died. */
void st_bank_age(st_bank *bank, int length);

/* Writes up to ST_RUN samples to `out`, which has room for ST_RUN. `input` is NULL, or a force
 * that is multiplied by `drive`. */
void st_bank_render(st_bank *bank, const float *input, double drive, float *out, int length);
/* Writes how what rings would go on, and changes nothing. `length` is a multiple of ST_RUN. */
void st_bank_preview(const st_bank *bank, float *out, int length);
/* A close upper bound on the samples of an unweighted strike of force 1. */
double st_bank_strike_peak(const st_bank *bank);

/* Sets the gains of the precise and the blurred side; call it after every st_bank_load that
 * changes which modes sound. */
void st_bank_blur(st_bank *bank, double precise, double blurry);
/* The noise starts afresh at the next st_bank_blur. */
void st_bank_seed(st_bank *bank, uint64_t seed);

#endif
