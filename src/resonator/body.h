/* One vibrating object: modes and noise under one level. Everything here happens at once, between
 * two samples; engine.h places it in time.
 *
 * body.c renders it, body_strike.c strikes it, body_load.c gives it a model, and body_level.c finds
 * how loud. */
#ifndef STRUCK_RESONATOR_BODY_H
#define STRUCK_RESONATOR_BODY_H

#include "base/bark.h"
#include "resonator/bank.h"
#include "resonator/ceiling.h"
#include "resonator/crossfade.h"
#include "resonator/gong.h"
#include "resonator/interaction.h"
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
    bool adds_in_power; /* a strike never cancels what rings: see restrike.c */
    double gain;
    double blur, noise, grain, damp; /* faders */
    bool has_bands;                  /* without them, the noise takes the modes' mean decay */
    double band_decay_per_s[ST_BANDS];
    double band_gain[ST_BANDS];
    int knock_values; /* ST_KNOCK_VALUES, or 0 for no knock */
    st_knock_band knock[ST_BANDS];
    st_gong_settings gong;
    st_interaction_settings interaction;
} st_body_settings;

typedef struct {
    st_modes modes, partner;
    const st_places *places; /* or NULL, to keep them */
} st_body_model;

/* How a strike meets the body. */
typedef struct {
    st_touch touch;
    double attack_s;
    const st_mallet_head *mallet; /* one that feels the body, in place of the attack, or NULL */
} st_blow;

/* What lies between a pickup and its samples. */
typedef struct {
    st_crossfade crossfade;
    st_ceiling ceiling;
} st_output;

typedef struct {
    const st_kernel *kernel;
    st_bank bank;
    st_output *output;   /* for each of the bank's pickups */
    bool limited;        /* the ceiling is on */
    bool noisy;          /* the noise fader is up */
    double level;        /* the factor on a strike of this model */
    double struck_level; /* `level` when the object was last struck or driven */
    double headroom;     /* how much louder a full strike could be before it reaches the knee */
    double drive;        /* the factor on the signal inlet */
    double strike_scale; /* below 1 if a cavity or the shapes would lift a strike past the knee */
    double band_rms[ST_BANDS];    /* of a strike, before level and touch */
    double knock_rms[ST_BANDS];   /* the same for the knock */
    double band_weight[ST_BANDS]; /* by the touch */
    st_body_settings settings;    /* as last loaded */
    bool retuned;                 /* since the levels were set */
    double drift; /* the sum of those retunings, as fractions of a frequency or a decay rate */
    bool driven;  /* the last run had input */
    st_interaction interaction;
    st_gong gong;
    st_noise noise;
    st_noise *knock; /* NULL until it is reserved */
} st_body;

/* False if memory runs out. The body must be freed either way. */
bool st_body_init(st_body *body, uint64_t seed, int pickups);
/* Makes room for a model with so many modes, its own and its partner's together. */
bool st_body_reserve(st_body *body, int count, const st_body_settings *settings);
/* Of all that it points to. */
size_t st_body_bytes(const st_body *body);
void st_body_free(st_body *body);
/* The noise starts afresh from the next st_body_load. */
void st_body_seed(st_body *body, uint64_t seed);

/* Crossfades to a model, for which it must have room. A slight retuning of what rings, as by
 * a bend or `damp`, needs no crossfade, and leaves the levels until they matter. */
void st_body_load(st_body *body, const st_body_model *model, const st_body_settings *settings);
/* For the body's own files. Call the first before the bank is changed or pushed. The second also
 * brings the levels up to date after such retunings. */
void st_body_end_fade_in(st_body *body);
void st_body_settle(st_body *body);
void st_body_strike(st_body *body, double force, const st_blow *blow);
/* What rings fades out, while later strikes sound at once. */
void st_body_clear(st_body *body);

/* Writes up to ST_RUN samples for each pickup. Each `out` has room for ST_RUN. `input` is NULL, or
 * a force that meets the object with that touch. */
void st_body_render(st_body *body, const float *input, const st_touch *touch, float *const *out,
                    int length);

bool st_body_is_silent(const st_body *body);
/* About the largest sample that the ringing can still reach. */
double st_body_amplitude(const st_body *body);

/* For the body's own files: takes the touch of a strike, a signal or the bow. */
void st_body_excite(st_body *body, const st_touch *touch);
/* rms = factor times band_rms, weighted by that touch. */
void st_body_weigh_bands(const st_body *body, const double *band_rms, double factor, double *rms);

static inline bool st_body_knocks(const st_body *body)
{
    return body->knock && body->settings.knock_values > 0;
}

#endif
