#include "exciters/collision.h"

#include "base/maths.h"

/* The player lifts a mallet that has hovered, or has leant on a yielding body, for this long. */
#define MAX_AWAY_S 0.03
#define MAX_AGE_S 0.25

/* Of Hunt and Crossley's law on a rigid body: within 0.003 for every named mallet. */
static double restitution(const st_mallet_head *head, double speed_m_per_s)
{
    return 1 / (1 + 2 * head->loss_s_per_m * speed_m_per_s / 3);
}

st_collision st_collision_launch(const st_mallet_head *head, double force, double impulse,
                                 double body_kg, int lead_steps)
{
    const double speed = force * ST_FULL_SPEED_M_PER_S;
    return (st_collision){
        .head = head,
        .body_kg = body_kg,
        .units_per_newton_s = impulse / (head->mass_kg * speed * (1 + restitution(head, speed))),
        .velocity_m_per_s = speed,
        .lead_steps = lead_steps,
    };
}

static double in_metres(const st_collision *mallet, double units)
{
    return units / (mallet->units_per_newton_s * mallet->body_kg);
}

static double push_once(st_collision *mallet, double velocity, double admittance, double step_s)
{
    if (mallet->compression_m <= 0) {
        mallet->psi = 0;
        return 0;
    }
    const st_mallet_head *head = mallet->head;
    const double closing = mallet->velocity_m_per_s - in_metres(mallet, velocity);
    const double per_kg = admittance / mallet->body_kg + 1 / head->mass_kg;
    const double spring = head->stiffness * pow(mallet->compression_m, head->exponent - 1);
    /* The slope of ψ against the compression, times the step. */
    const double slope = sqrt(spring * (head->exponent + 1) / 2) * step_s;
    const double resistance =
        st_square(slope) / 2 + step_s * head->loss_s_per_m * spring * mallet->compression_m;
    const double newton_s =
        (slope * mallet->psi + resistance * closing) / (1 + resistance * per_kg / 2);
    mallet->away_s = 0;
    if (newton_s < 0) { /* it cannot pull */
        mallet->psi = st_clamp(mallet->psi + slope * closing, 0, mallet->psi);
        return 0;
    }
    mallet->psi = fmax(0, mallet->psi + slope * (closing - per_kg * newton_s / 2));
    mallet->velocity_m_per_s -= newton_s / head->mass_kg;
    return newton_s * mallet->units_per_newton_s;
}

double st_collision_push(st_collision *mallet, double velocity, double admittance, double step_s)
{
    double impulse = push_once(mallet, velocity, admittance, step_s);
    for (; mallet->lead_steps > 0; mallet->lead_steps--) {
        st_collision_move(mallet, velocity + admittance * impulse, step_s);
        impulse += push_once(mallet, velocity + admittance * impulse, admittance, step_s);
    }
    return impulse;
}

void st_collision_move(st_collision *mallet, double velocity, double step_s)
{
    mallet->compression_m += step_s * (mallet->velocity_m_per_s - in_metres(mallet, velocity));
    mallet->age_s += step_s;
    mallet->away_s += step_s;
}

bool st_collision_is_over(const st_collision *mallet, double reach)
{
    const bool out_of_reach =
        mallet->velocity_m_per_s < 0 && -mallet->compression_m > 2 * in_metres(mallet, reach);
    return out_of_reach || mallet->away_s > MAX_AWAY_S || mallet->age_s > MAX_AGE_S;
}
