#include "exciters/mallet.h"

#include "base/maths.h"
#include "base/samples.h"

#include <string.h>

/* Too weak to hear, and its speed would not survive squaring. */
#define MIN_FORCE 1e-9
/* A rigid sphere of radius a radiates its acceleration through a band-pass with Q = 1/sqrt 2 at
 * sqrt 2 c/(2 pi a), c being the speed of sound. This is for a = 15 mm. */
#define CLICK_HZ 5150.0
#define CLICK_DAMPING 1.4142135623730951
#define CLICK_SILENCE 1e-12

enum { FORCE, MASS, STIFFNESS, LOSS, EXPONENT, SPEED_OR_DURATION };
enum { BY_HEAD, BY_DURATION };

void st_stroke_pulse(const st_stroke *stroke, double force, st_pulse *pulse)
{
    if (stroke->duration_ms > 0)
        st_pulse_raised_cosine(pulse, stroke->duration_ms);
    else
        st_pulse_hunt_crossley(pulse, &stroke->head, force * stroke->speed_m_per_s);
}

void st_mallet_set_rate(st_mallet *mallet, double rate_hz)
{
    mallet->rate_hz = rate_hz;
    mallet->click_turn = tan(ST_PI * fmin(CLICK_HZ / rate_hz, 0.4));
}

void st_mallet_strike(st_mallet *mallet, double force, double time_ms, double stale_ms)
{
    if (force < MIN_FORCE)
        return;
    const st_stroke *stroke = &mallet->stroke;
    const bool timed = stroke->duration_ms > 0;
    const st_event strike = {
        .time_ms = time_ms,
        .kind = timed ? BY_DURATION : BY_HEAD,
        .value = {[FORCE] = (float)force,
                  [MASS] = (float)stroke->head.mass_kg,
                  [STIFFNESS] = (float)stroke->head.stiffness,
                  [LOSS] = (float)stroke->head.loss_s_per_m,
                  [EXPONENT] = (float)stroke->head.exponent,
                  [SPEED_OR_DURATION] =
                      (float)(timed ? stroke->duration_ms : stroke->speed_m_per_s)},
    };
    st_events_push(&mallet->strikes, &strike, stale_ms);
}

static void begin_contact(st_mallet *mallet, const st_event *strike)
{
    if (mallet->contacts == ST_MAX_CONTACTS)
        return;
    const float *value = strike->value;
    const st_stroke stroke = {
        .head = {value[MASS], value[STIFFNESS], value[LOSS], value[EXPONENT]},
        .speed_m_per_s = value[SPEED_OR_DURATION],
        .duration_ms = strike->kind == BY_DURATION ? value[SPEED_OR_DURATION] : 0,
    };
    st_contact *contact = &mallet->contact[mallet->contacts++];
    st_stroke_pulse(&stroke, value[FORCE], &contact->pulse);
    contact->force = value[FORCE];
    contact->time_ms = 0;
    contact->node = 0;
}

static bool has_ended(const st_contact *contact)
{
    return contact->node == contact->pulse.count - 1;
}

/* Moves on to a later time, and returns the area of the pulse on the way. */
static double advance(st_contact *contact, double until_ms)
{
    double area = 0;
    while (!has_ended(contact) && contact->time_ms < until_ms) {
        const double *time_ms = &contact->pulse.time_ms[contact->node];
        const double *force = &contact->pulse.force_per_ms[contact->node];
        const double end_ms = until_ms < time_ms[1] ? until_ms : time_ms[1];
        const double middle_ms = (contact->time_ms + end_ms) / 2;
        area += (end_ms - contact->time_ms) *
                st_lerp(force[0], force[1], (middle_ms - time_ms[0]) / (time_ms[1] - time_ms[0]));
        contact->time_ms = end_ms;
        contact->node += end_ms == time_ms[1];
    }
    return area;
}

static void add_contacts(st_mallet *mallet, float *force, int length)
{
    const double sample_ms = 1000 / mallet->rate_hz;
    for (int k = mallet->contacts - 1; k >= 0; k--) {
        st_contact *contact = &mallet->contact[k];
        const double gain = contact->force * mallet->rate_hz / ST_FORCE_RATE_HZ;
        for (int i = 0; i < length && !has_ended(contact); i++)
            force[i] += (float)(gain * advance(contact, contact->time_ms + sample_ms));
        if (has_ended(contact) && k != --mallet->contacts)
            *contact = mallet->contact[mallet->contacts];
    }
}

/* A state-variable band-pass, integrated by trapezoids. */
static void radiate(st_mallet *mallet, const float *force, float *click, int length)
{
    const double turn = mallet->click_turn;
    const double feedback = 1 / (1 + turn * (turn + CLICK_DAMPING));
    double band_state = mallet->click_band, low_state = mallet->click_low;
    for (int i = 0; i < length; i++) {
        const double band = feedback * (band_state + turn * (force[i] - low_state));
        band_state = 2 * band - band_state;
        low_state += 2 * turn * band;
        click[i] = (float)st_clamp(mallet->click * CLICK_DAMPING * band, -1, 1);
    }
    const bool silent = fabs(band_state) + fabs(low_state) < CLICK_SILENCE;
    mallet->click_band = silent ? 0 : band_state;
    mallet->click_low = silent ? 0 : low_state;
}

void st_mallet_render(st_mallet *mallet, const st_block *block, float *force, float *click)
{
    const size_t bytes = (size_t)block->length * sizeof *force;
    memset(force, 0, bytes);
    bool moving = mallet->contacts > 0 || mallet->click_band != 0 || mallet->click_low != 0;
    st_event strike;
    int done = 0;
    for (int offset = 0; st_events_pop(&mallet->strikes, block, &strike, &offset); done = offset) {
        add_contacts(mallet, force + done, offset - done);
        begin_contact(mallet, &strike);
        moving = true;
    }
    add_contacts(mallet, force + done, block->length - done);
    if (moving)
        radiate(mallet, force, click, block->length);
    else
        memset(click, 0, bytes);
}
