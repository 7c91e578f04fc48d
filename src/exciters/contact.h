/* The force of one contact between a mallet and a rigid object, as a function of time. */
#ifndef STRUCK_EXCITERS_CONTACT_H
#define STRUCK_EXCITERS_CONTACT_H

/* Hunt and Crossley's law: f = stiffness x^exponent (1 + loss dx/dt), while the compression x is
 * positive. Exponent 1.5 without loss is Hertz's law. */
typedef struct {
    double mass_kg;
    double stiffness; /* N/m^exponent */
    double loss_s_per_m;
    double exponent;
} st_mallet_head;

#define ST_MIN_MASS_KG 1e-4
#define ST_MAX_MASS_KG 100.0
#define ST_MIN_STIFFNESS 1e3
#define ST_MAX_STIFFNESS 1e15
#define ST_MAX_LOSS_S_PER_M 10.0
#define ST_MIN_EXPONENT 1.0
#define ST_MAX_EXPONENT 4.0
#define ST_MIN_MALLET_SPEED_M_PER_S 0.01
#define ST_MAX_MALLET_SPEED_M_PER_S 10.0
#define ST_MIN_CONTACT_MS 0.001
#define ST_MAX_CONTACT_MS 1000.0

/* From soft to hard. The names end with NULL. */
#define ST_MALLET_NAMES "felt", "yarn", "rubber", "plastic", "wood", "glass", "steel"
extern const char *const st_mallet_names[];
extern const st_mallet_head st_named_mallets[];
#define ST_DEFAULT_MALLET 4

#define ST_PULSE_NODES 144

/* A force that goes straight from node to node, from 0 at time 0 to 0 at the last node. Its area
 * is 1. */
typedef struct {
    int count;
    double time_ms[ST_PULSE_NODES];
    double force_per_ms[ST_PULSE_NODES];
} st_pulse;

static inline double st_pulse_duration_ms(const st_pulse *pulse)
{
    return pulse->time_ms[pulse->count - 1];
}

void st_pulse_raised_cosine(st_pulse *pulse, double duration_ms);

/* Takes any speed above 0. Costs about 60 steps, or twice that with much loss, whatever the contact
 * time. A contact time outside the limits above is held to them, and the force keeps its shape. */
void st_pulse_hunt_crossley(st_pulse *pulse, const st_mallet_head *head, double speed_m_per_s);

#endif
