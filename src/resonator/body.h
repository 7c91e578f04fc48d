/* One vibrating object: modes and noise under one level. Everything here happens at once, between
 * two samples; engine.h places it in time. */
#ifndef STRUCK_RESONATOR_BODY_H
#define STRUCK_RESONATOR_BODY_H

#include "base/bark.h"
#include "resonator/bank.h"
#include "resonator/ceiling.h"
#include "resonator/crossfade.h"
#include "resonator/noise.h"

typedef enum { ST_LEVEL_PEAK, ST_LEVEL_RAW, ST_LEVEL_LOUDNESS } st_level;
typedef enum { ST_DRIVE_IMPULSE, ST_DRIVE_STEADY } st_drive;

/* The peak of a short burst of Gaussian noise over its RMS. */
#define ST_NOISE_CREST 3.0

/* Where `loudness` puts a full strike. Wood, the shortest material, just peaks under the knee. */
#define ST_TARGET_LUFS (-30.0)

/* One band of the knock: a fast noise that a strike starts beside the slow one. */
typedef struct {
    double rms; /* at the strike, in the units of the modes' amplitudes */
    double decay_per_s;
} st_knock_band;

#define ST_KNOCK_VALUES (2 * ST_BANDS)

/* Everything but the modes that the ringing depends on. */
typedef struct {
    const st_kernel *kernel;
    double rate_hz;
    st_level level;
    st_drive drive;
    double gain;
    double blur, noise, grain, damp; /* faders */
    bool has_bands;                  /* without them, the noise takes the modes' mean decay */
    double band_decay_per_s[ST_BANDS];
    double band_gain[ST_BANDS];
    int knock_values; /* ST_KNOCK_VALUES, or 0 for no knock */
    st_knock_band knock[ST_BANDS];
} st_body_settings;

typedef struct {
    const st_kernel *kernel;
    st_bank bank;
    st_ceiling ceiling;
    bool limited;        /* the ceiling is on */
    bool noisy;          /* the noise fader is up */
    double level;        /* the factor on a strike of this model */
    double struck_level; /* `level` when the object was last struck or driven */
    double headroom;     /* how much louder a full strike could be before it reaches the knee */
    double drive;        /* the factor on the signal inlet */
    double strike_scale; /* below 1 if the touch's cavity would lift a strike past the knee */
    double band_rms[ST_BANDS];    /* of a strike, before level and touch */
    double knock_rms[ST_BANDS];   /* the same for the knock */
    double band_weight[ST_BANDS]; /* by the touch */
    st_body_settings settings;    /* as last loaded */
    bool retuned;                 /* since the levels were set */
    double drift; /* the sum of those retunings, as fractions of a frequency or a decay rate */
    bool driven;  /* the last run had input */
    st_crossfade crossfade;
    st_noise noise, knock;
} st_body;

void st_body_init(st_body *body, uint64_t seed);
void st_body_free(st_body *body);
/* The noise starts afresh from the next st_body_load. */
void st_body_seed(st_body *body, uint64_t seed);

/* Crossfades to a model, for which the bank must have room. A slight retuning of what rings, as by
 * a bend or `damp`, needs no crossfade, and leaves the levels until they matter. */
void st_body_load(st_body *body, const st_modes *modes, const st_body_settings *settings);
/* For the body's own files: brings the levels up to date after such retunings. */
void st_body_settle(st_body *body);
void st_body_strike(st_body *body, double force, const st_touch *touch, double attack_s);
/* What rings fades out, while later strikes sound at once. */
void st_body_clear(st_body *body);

/* Writes up to ST_RUN samples to `out`, which has room for ST_RUN. `input` is NULL, or a force
 * that meets the object with that touch. */
void st_body_render(st_body *body, const float *input, const st_touch *touch, float *out,
                    int length);

bool st_body_is_silent(const st_body *body);
/* About the largest sample that the ringing can still reach. */
double st_body_amplitude(const st_body *body);

#endif
