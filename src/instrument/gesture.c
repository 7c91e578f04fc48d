#include "instrument/gesture.h"

#include "base/samples.h"

/* At full force. A bow at this speed is a few dB louder than a full strike. */
#define BOW_M_PER_S 0.5
#define RUBBING_M_PER_S 1.0
/* Rubbing at full force and pressure drives the modes as white noise of this RMS would. */
#define RUBBING_RMS 0.12
/* Full pressure on a key takes `grip` this much of the way to 1. */
#define GRIP_BY_PRESSURE 0.8
#define BALL_WOBBLE 0.4

void st_gesture_seed(st_gesture *gesture, uint64_t seed)
{
    st_surface_seed(&gesture->surface, seed);
    gesture->bounce.random.state = seed;
}

/* A surface has the same power however narrow its spectrum, so a slow or a rolling one would drive
 * the low modes hardest. Here the level of its flat part is set instead. */
static st_profile profile_of(const st_gesture *gesture, double surface, double force)
{
    st_profile profile = gesture->exciter == ST_EXCITER_SCRAPE
                             ? st_scraped_profile(surface, gesture->pressure)
                             : st_rolled_profile(surface, gesture->pressure, BALL_WOBBLE);
    profile.rms =
        RUBBING_RMS * force * gesture->pressure / sqrt(4 * profile.length_m * ST_FORCE_RATE_HZ);
    return profile;
}

void st_gesture_follow(st_gesture *gesture, const st_note_settings *settings, double rate_hz)
{
    const st_note *note = &settings->note;
    const st_gesture_settings *own = &settings->gesture;
    const bool bows = note->exciter == ST_EXCITER_BOW;
    gesture->exciter = note->exciter;
    gesture->speed_m_per_s =
        bows ? settings->force * BOW_M_PER_S : sqrt(settings->force) * RUBBING_M_PER_S;
    gesture->pressure = st_lerp(own->grip, 1, GRIP_BY_PRESSURE * note->pressure);
    if (note->bowed_by_hand) {
        gesture->speed_m_per_s = note->bow_m_per_s;
        gesture->pressure = note->bow_pressure;
    }
    gesture->surface.rate_hz = rate_hz;
    if (st_exciter_rubs(note->exciter))
        gesture->surface.profile = profile_of(gesture, own->surface, settings->force);
}

static void take_off(st_gesture *gesture, double now_ms)
{
    st_rebound next = {0};
    gesture->flying = st_bounce_next(&gesture->bounce, &next);
    gesture->landing_ms = now_ms + next.gap_ms;
    gesture->landing_force = next.force;
}

void st_gesture_begin(st_gesture *gesture, const st_note_settings *settings, st_engine *engine,
                      const st_moment *moment)
{
    const st_random random = gesture->bounce.random;
    gesture->flying = false;
    if (gesture->exciter == ST_EXCITER_STRIKE || gesture->exciter == ST_EXCITER_BOUNCE)
        st_engine_strike(engine, settings->force, moment);
    if (gesture->exciter != ST_EXCITER_BOUNCE)
        return;
    gesture->bounce = settings->bounce;
    gesture->bounce.random = random;
    st_bounce_drop(&gesture->bounce, settings->force);
    take_off(gesture, moment->now_ms);
}

void st_gesture_end(st_gesture *gesture)
{
    gesture->exciter = ST_EXCITER_STRIKE;
    gesture->flying = false;
    st_surface_seed(&gesture->surface, gesture->surface.random.state);
}

bool st_gesture_run(st_gesture *gesture, bool goes_on, st_engine *engine, const st_block *run,
                    float *force)
{
    const double speed_m_per_s = goes_on ? gesture->speed_m_per_s : 0;
    st_engine_bow(engine, gesture->exciter == ST_EXCITER_BOW ? speed_m_per_s : 0,
                  gesture->pressure);
    while (goes_on && gesture->flying && st_block_offset(run, gesture->landing_ms) < run->length) {
        st_engine_strike(engine, gesture->landing_force,
                         &(st_moment){.now_ms = gesture->landing_ms, .stale_ms = -INFINITY});
        take_off(gesture, gesture->landing_ms);
    }
    if (!st_exciter_rubs(gesture->exciter))
        return false;
    for (int i = 0; i < run->length; i++)
        force[i] = (float)speed_m_per_s;
    st_surface_render(&gesture->surface, force, force, run->length);
    return true;
}
