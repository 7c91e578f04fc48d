/* How a body is struck. */
#include "base/maths.h"
#include "resonator/body.h"

/* Only the cavity and the shapes count here, so that a brighter strike is never the quieter one. */
static double room_for_lift(const st_body *body)
{
    const st_bank *bank = &body->bank;
    const bool has_cavity = bank->weighting.touch.cavity_db > 0;
    double room = 1;
    for (const st_pickup *pickup = bank->pickup; pickup < bank->pickup + bank->heard; pickup++) {
        if (!body->limited || !(has_cavity || bank->has_inputs || pickup->placed))
            continue;
        double plain = 0, lifted = 0;
        for (int slot = 0; slot < bank->sounding; slot++) {
            const st_mode *mode = st_bank_mode(bank, slot);
            const double cavity =
                has_cavity ? st_cavity_weight(&bank->weighting, mode->freq_hz) : 1;
            plain += st_bank_is_own(bank, slot) ? fabs(mode->amplitude) : 0;
            lifted +=
                fabs(mode->amplitude * bank->slots[slot].input * pickup->weight[slot]) * cavity;
        }
        if (lifted > 0)
            room = fmin(room, body->headroom * plain / lifted);
    }
    return room;
}

void st_body_excite(st_body *body, const st_touch *touch)
{
    body->struck_level = body->level;
    if (body->bank.live == 0)
        st_gong_start(&body->gong, &body->settings.gong);
    if (!st_bank_touch(&body->bank, touch))
        return;
    body->gong.measured = false;
    body->strike_scale = room_for_lift(body);
    for (int band = 0; band < ST_BANDS; band++)
        body->band_weight[band] = st_weight(&body->bank.weighting, st_bark_centre_hz(band));
}

void st_body_weigh_bands(const st_body *body, const double *band_rms, double factor, double *rms)
{
    for (int band = 0; band < ST_BANDS; band++)
        rms[band] = factor * band_rms[band] * body->band_weight[band];
}

/* A mallet makes its noise as it pushes. The share that comes late is the body's own doing, so the
 * touch does not dull it. The knock is over by then, and only loses that share. */
static void strike_noise(st_body *body, double impulse, double late, const st_blow *blow)
{
    const int attack_samples = (int)(blow->attack_s * body->bank.rate_hz);
    double rms[ST_BANDS], knock[ST_BANDS], swell[ST_BANDS];
    st_body_weigh_bands(body, body->band_rms, blow->mallet ? 0 : impulse, rms);
    st_body_weigh_bands(body, body->knock_rms, blow->mallet ? 0 : impulse, knock);
    for (int band = 0; band < ST_BANDS && late > 0; band++) {
        const double share = late * st_swell_share(st_bark_centre_hz(band));
        swell[band] = share * impulse * body->band_rms[band];
        rms[band] *= 1 - share;
        knock[band] *= 1 - share;
    }
    st_noise_strike(&body->noise, rms, attack_samples);
    if (late > 0)
        st_noise_swell(&body->noise, swell, ST_SWELL_S);
    if (st_body_knocks(body))
        st_noise_strike(body->knock, knock, attack_samples);
}

static double full_contact_s(const st_mallet_head *mallet)
{
    st_pulse pulse;
    st_pulse_hunt_crossley(&pulse, mallet, ST_FULL_SPEED_M_PER_S);
    return st_pulse_duration_ms(&pulse) / 1000;
}

void st_body_strike(st_body *body, double force, const st_blow *blow)
{
    st_body_settle(body);
    st_body_excite(body, &blow->touch);
    const double impulse = force * (body->level * body->strike_scale);
    const double late = st_bloom_late_share(body->settings.gong.bloom, force);
    body->gong.struck = true;
    if (st_gong_acts(&body->gong, &body->settings.gong))
        st_gong_strike(&body->gong, &body->bank, force,
                       blow->mallet ? full_contact_s(blow->mallet) : 0);
    if (!blow->mallet)
        st_bank_strike(&body->bank, impulse, blow->attack_s, late, body->settings.adds_in_power);
    else if (body->bank.sounding > 0)
        st_interaction_strike(&body->interaction, &body->bank, blow->mallet, force, impulse);
    strike_noise(body, impulse, late, blow);
}
