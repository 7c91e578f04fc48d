#include "exciters/bow.h"

/* The coefficient of friction is DYNAMIC + (STATIC - DYNAMIC)/(1 + slip), where the slip is a share
 * of the bow's velocity. */
#define STATIC 0.8
#define DYNAMIC 0.3
/* Its slope at rest, a slip of 1, makes a mode grow at force/(this × velocity). */
#define FORCE_PER_GROWTH (8 / (STATIC - DYNAMIC))

/* At the usual pressure the bow outdoes the mode's decay by this factor, and adds a growth. */
#define DECAY_MARGIN 1.15
#define USUAL_GROWTH_PER_S 14.0
/* The friction pulls a low note flat, by the square of growth over frequency. */
#define USUAL_GROWTH_PER_HZ 0.055
#define MAX_GROWTH_PER_HZ 0.6

#define FOLLOW_S 0.015
#define PRESS_S 0.005
#define AVERAGE_S 0.03
#define LIFTED_PER_S 1e-3

/* The hair is uneven, so from the usual pressure up the force wavers by this share. And it hisses
 * as it slips. */
#define ROUGHNESS 0.1
#define ROUGHNESS_HZ 3000.0
#define HISS 0.002
/* As it lands, the hair also catches in time with the mode, by this share and for about this long.
 * Otherwise the tone would grow from the noise alone, and some notes would speak a quarter of a
 * second late. */
#define BITE 0.2
#define BITE_S 0.02

double st_bow_growth_per_s(const st_bowed_mode *mode, double pressure)
{
    const double share = pressure / ST_BOW_PRESSURE;
    const double usual = fmin(USUAL_GROWTH_PER_S, USUAL_GROWTH_PER_HZ * mode->freq_hz);
    return fmin(share * (DECAY_MARGIN * mode->decay_per_s + share * usual),
                MAX_GROWTH_PER_HZ * mode->freq_hz);
}

void st_bow_prepare(st_bow *bow, const st_bowed_mode *mode, double rate_hz)
{
    const bool down = bow->speed_m_per_s > 0 && bow->pressure > 0;
    bow->units_per_m_per_s = mode->units_per_m_per_s;
    bow->target_per_s = down ? st_bow_growth_per_s(mode, bow->pressure) : 0;
    bow->per_usual_growth = 1 / fmax(st_bow_growth_per_s(mode, ST_BOW_PRESSURE), LIFTED_PER_S);
    if (bow->growth_per_s < LIFTED_PER_S && !down)
        st_bow_drop(bow);
    if (bow->growth_per_s == 0) {
        bow->moving_m_per_s = bow->speed_m_per_s;
        bow->mean_friction = (STATIC + DYNAMIC) / 2;
        bow->bite_re = BITE / ROUGHNESS;
        bow->bite_im = 0;
    }
    const bool bites = fabs(bow->bite_re) + fabs(bow->bite_im) > 1e-3;
    const double turn = ST_TWO_PI * mode->freq_hz / rate_hz;
    bow->bite_by_re = bites ? exp(-1 / (BITE_S * rate_hz)) * cos(turn) : 0;
    bow->bite_by_im = bites ? exp(-1 / (BITE_S * rate_hz)) * sin(turn) : 0;
    /* A bow that lifts keeps its speed, or it would stop the ringing. */
    bow->follow = down ? 1 / (1 + FOLLOW_S * rate_hz) : 0;
    bow->press = 1 / (1 + PRESS_S * rate_hz);
    bow->unevenness = ROUGHNESS * fmin(bow->pressure / ST_BOW_PRESSURE, 1);
    bow->rough_keep = exp(-ST_TWO_PI * ROUGHNESS_HZ / rate_hz);
    bow->rough_feed = sqrt(12 * (1 - st_square(bow->rough_keep)));
}

double st_bow_advance(st_bow *bow)
{
    bow->moving_m_per_s += bow->follow * (bow->speed_m_per_s - bow->moving_m_per_s);
    bow->growth_per_s += bow->press * (bow->target_per_s - bow->growth_per_s);
    bow->roughness =
        bow->rough_keep * bow->roughness + bow->rough_feed * (st_random_unit(&bow->random) - 0.5);
    const double bite_re = bow->bite_re * bow->bite_by_re - bow->bite_im * bow->bite_by_im;
    bow->bite_im = bow->bite_re * bow->bite_by_im + bow->bite_im * bow->bite_by_re;
    bow->bite_re = bite_re;
    bow->velocity = bow->moving_m_per_s * bow->units_per_m_per_s;
    bow->force = FORCE_PER_GROWTH * bow->growth_per_s * bow->velocity;
    return HISS * bow->velocity * st_clamp(bow->growth_per_s * bow->per_usual_growth, 0, 4) *
           st_clamp(bow->slip, 0, 2) * bow->roughness;
}

/* The implicit step is a quadratic in the slip. Where it allows both sticking and slipping, the bow
 * goes on as it was (McIntyre, Schumacher and Woodhouse). */
static double friction(st_bow *bow, double lag, double half_admittance, double load)
{
    const double per_velocity = 1 / bow->velocity, per_admittance = 1 / half_admittance;
    const double grip = half_admittance * load, size = fabs(lag);
    const double b = bow->velocity + grip * DYNAMIC - size;
    const double c = bow->velocity * (grip * STATIC - size);
    const double discriminant = b * b - 4 * c;
    bow->stuck = c >= 0 && (bow->stuck || b >= 0 || discriminant < 0);
    const double slip = bow->stuck ? 0 : (sqrt(discriminant) - b) / 2;
    bow->slip = slip * per_velocity;
    return copysign(per_admittance, lag) * (size - slip);
}

/* The steady drag is held back, as the body's mounting would take it: it would only shift the sound
 * away from zero. */
double st_bow_push(st_bow *bow, double velocity, double admittance, double step_s)
{
    const double load = bow->force * step_s;
    if (load < 1e-150)
        return 0;
    const double drag = bow->mean_friction * load;
    const double uneven = st_clamp(1 + bow->unevenness * (bow->roughness + bow->bite_im), 0, 2);
    const double impulse =
        friction(bow, bow->velocity + admittance * drag - velocity, admittance / 2, load * uneven) -
        drag;
    bow->mean_friction += impulse * (1 / (AVERAGE_S * bow->force));
    return impulse;
}

void st_bow_drop(st_bow *bow)
{
    bow->growth_per_s = bow->roughness = bow->slip = 0;
    bow->stuck = false;
}
