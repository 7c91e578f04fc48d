/* The bank's samples: calls the kernels, and applies attacks and blur. */
#include "base/maths.h"
#include "base/samples.h"
#include "resonator/bank.h"

#include <string.h>

_Static_assert(ST_RUN == ST_ROWS * ST_ROW, "a run is what the kernels do at once");

#define ALIGNED _Alignas(64)

/* Rows that sound as the response to a unit of input. */
static void impulse_rows(const st_mode_group *groups, int count, st_rows *rows)
{
    for (int g = 0; g * ST_GROUP < count; g++) {
        for (int lane = 0; lane < ST_GROUP; lane++) {
            rows[g].row[0].re[lane] = groups[g].amplitude[lane] * groups[g].drive[lane];
            rows[g].row[0].im[lane] = 0;
        }
    }
}

const st_rows *st_bank_pick_up(const st_bank *bank, int pickup, int first, int count,
                               const st_rows *rows, int length, st_rows *room)
{
    if (pickup == ST_UNPLACED || !bank->pickup[pickup].placed)
        return rows;
    bank->kernel->weigh(bank->pickup[pickup].weight + first, rows, count, length, room);
    return room;
}

static void find_response(st_bank *bank, int pickup)
{
    float *response = bank->pickup[pickup].response;
    memset(response, 0, sizeof bank->pickup[pickup].response);
    for (int first = 0; first < bank->sounding; first += ST_BATCH) {
        const st_mode_group *groups = bank->groups + first / ST_GROUP;
        const int count = st_min_int(ST_BATCH, bank->sounding - first);
        ALIGNED st_rows rows[ST_BATCH_GROUPS];
        impulse_rows(groups, count, rows);
        bank->kernel->sum(groups, st_bank_pick_up(bank, pickup, first, count, rows, ST_ROW, rows),
                          count, ST_ROW, response + ST_ROW);
    }
}

static void set_drive(st_bank *bank, double drive)
{
    for (int slot = 0; slot < bank->sounding; slot++)
        ST_SLOT(bank->groups, drive, slot) = (float)(drive * bank->slots[slot].weight);
    for (int pickup = 0; pickup < bank->heard; pickup++)
        find_response(bank, pickup);
    bank->drive = drive;
}

/* Adds the sound of a batch with its noise held at a knot. */
static void sum_at_knot(const st_bank *bank, int first, int count, int knot, const st_rows *rows,
                        int length, float *out)
{
    const st_blur *blur = &bank->blur;
    ALIGNED st_rows blurred[ST_BATCH_GROUPS];
    bank->kernel->blur(blur->groups + first / ST_GROUP, knot, blur->precise, blur->blurry, rows,
                       count, length, blurred);
    bank->kernel->sum(bank->groups + first / ST_GROUP, blurred, count, length, out);
}

/* A knot counts in full at its own time, and not at all a period before or after it. */
static void add_knot_sound(const st_blur *blur, int knot, const float *restrict sound, int length,
                           float *restrict out)
{
    const float periods_per_sample = 1 / (float)blur->period;
    const int passes = knot * blur->period - blur->phase;
    const int from = st_max_int(0, passes - blur->period),
              to = st_min_int(length, passes + blur->period);
    for (int i = from; i < to; i++)
        out[i] += sound[i] * (1 - fabsf((float)(i - passes) * periods_per_sample));
}

/* The sound is linear in the noise, so blending the sounds at the knots equals blending the
 * noise between them. */
static void sum_blurred(const st_bank *bank, int pickup, int first, int count, const st_rows *rows,
                        const float *input, int length, float *out)
{
    const st_blur *blur = &bank->blur;
    const int knots = blur->phase + length > blur->period ? 3 : 2;
    for (int knot = 0; knot < knots; knot++) {
        ALIGNED float sound[ST_RUN] = {0};
        sum_at_knot(bank, first, count, knot, rows, length, sound);
        if (input) {
            ALIGNED st_rows impulse[ST_BATCH_GROUPS];
            ALIGNED float response[2 * ST_ROW] = {0};
            impulse_rows(bank->groups + first / ST_GROUP, count, impulse);
            sum_at_knot(bank, first, count, knot,
                        st_bank_pick_up(bank, pickup, first, count, impulse, ST_ROW, impulse),
                        ST_ROW, response + ST_ROW);
            bank->kernel->convolve(response + ST_ROW, input, length, sound);
        }
        add_knot_sound(blur, knot, sound, length, out);
    }
}

/* Adds a whole run, or at most one row, `at` samples into buffers with room for whole rows. */
static void add_layer(st_bank *bank, st_doubles *states, const float *input, int length,
                      float *const *out, int at)
{
    const bool blurred = bank->blur.blurry != 0;
    for (int first = 0; first < bank->live; first += ST_BATCH) {
        const st_mode_group *groups = bank->groups + first / ST_GROUP;
        const int count = st_min_int(ST_BATCH, bank->live - first);
        ALIGNED st_rows rows[ST_BATCH_GROUPS], room[ST_BATCH_GROUPS];
        bank->kernel->advance(groups, states + first / ST_GROUP, count, input, length, rows);
        for (int pickup = 0; pickup < bank->heard; pickup++) {
            const st_rows *heard = st_bank_pick_up(bank, pickup, first, count, rows, length, room);
            if (blurred)
                sum_blurred(bank, pickup, first, count, heard, input, length, out[pickup] + at);
            else
                bank->kernel->sum(groups, heard, count, length, out[pickup] + at);
        }
    }
    for (int pickup = 0; pickup < bank->heard && input && !blurred; pickup++)
        bank->kernel->convolve(bank->pickup[pickup].response + ST_ROW, input, length,
                               out[pickup] + at);
}

static void follow_attack(const st_bank *bank, st_layer *layer, float *fade, int length)
{
    const double growth = exp(layer->growth_per_s / bank->rate_hz);
    double gain = layer->gain;
    for (int i = 0; i < length; i++) {
        fade[i] = (float)(gain < 1 ? gain : 1);
        gain *= growth;
    }
    layer->gain = fmin(gain, 1);
}

static void follow_swell(const st_bank *bank, st_layer *layer, float *fade, int length)
{
    const double step = 1 / (ST_SWELL_S * bank->rate_hz);
    const double start = layer->progress;
    for (int i = 0; i < length; i++) {
        const double progress = start + i * step;
        fade[i] = (float)st_smoothstep(progress < 1 ? progress : 1);
    }
    layer->progress = fmin(start + length * step, 1);
    layer->gain = st_smoothstep(layer->progress);
}

static void add_attack(st_bank *bank, st_layer *layer, int length, float *const *out, int at)
{
    ALIGNED float room[ST_MAX_PICKUPS][ST_RUN];
    float *sound[ST_MAX_PICKUPS], fade[ST_RUN];
    const int heard = bank->heard;
    for (int pickup = 0; pickup < heard; pickup++)
        sound[pickup] = memset(room[pickup], 0, sizeof room[pickup]);
    add_layer(bank, layer->states, NULL, length, sound, 0);
    (layer->growth_per_s > 0 ? follow_attack : follow_swell)(bank, layer, fade, length);
    for (int pickup = 0; pickup < heard; pickup++)
        for (int i = 0; i < length; i++)
            out[pickup][at + i] += room[pickup][i] * fade[i];
}

/* Adds the layers from `first_layer` on, and counts the samples. */
static void add_layers(st_bank *bank, int first_layer, const float *input, float *const *out,
                       int length)
{
    const int piece = length == ST_RUN ? ST_RUN : ST_ROW;
    st_blur *blur = &bank->blur;
    for (int at = 0; at < length; at += piece) {
        const int part = st_min_int(piece, length - at);
        if (first_layer == 0)
            add_layer(bank, bank->layer[0].states, input ? input + at : NULL, part, out, at);
        for (int i = 1; i < bank->layers; i++)
            add_attack(bank, &bank->layer[i], part, out, at);
        if (blur->blurry != 0 && (blur->phase += part) >= blur->period) {
            blur->phase -= blur->period;
            bank->kernel->next_knot(blur->groups, bank->live);
        }
    }
    st_bank_age(bank, length);
}

void st_bank_render(st_bank *bank, const float *input, double drive, float *const *out, int length)
{
    if (input) {
        if (drive != bank->drive)
            set_drive(bank, drive);
        bank->live = bank->sounding;
    }
    for (int pickup = 0; pickup < bank->heard; pickup++)
        memset(out[pickup], 0, (size_t)st_round_up(length, ST_ROW) * sizeof(float));
    if (bank->live > 0)
        add_layers(bank, 0, input, out, length);
}

float st_bank_listen(const st_bank *bank, int pickup, int offset)
{
    const st_blur *blur = &bank->blur;
    const st_doubles *states = bank->layer[0].states;
    const float *weight = bank->pickup[pickup].weight;
    const float precise = bank->kernel->listen(bank->groups, states, weight, bank->live);
    if (blur->blurry == 0)
        return precise;
    const float time = (float)(blur->phase + offset) / (float)blur->period;
    return blur->precise * precise +
           blur->blurry * bank->kernel->listen_blurred(bank->groups, states, weight, blur->groups,
                                                       time, bank->live);
}

void st_bank_render_attacks(st_bank *bank, float *const *out, int length)
{
    add_layers(bank, 1, NULL, out, length);
}
