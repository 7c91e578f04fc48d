/* How an object is struck, and the weight that this gives to each frequency. */
#ifndef STRUCK_MODEL_STRIKE_H
#define STRUCK_MODEL_STRIKE_H

/* A fade-in starts 60 dB down. */
#define ST_ATTACK_START 1e-3
#define ST_MAX_ATTACK_MS 10000

/* Each is off at 0. */
typedef struct {
    float brightness_hz;
    float position;
    float cavity_db;
} st_touch;

/* A touch on an object whose first partial is known. */
typedef struct {
    st_touch touch;
    double first_hz;
    double cavity_gain;
} st_weighting;

st_weighting st_weighting_for(const st_touch *touch, double first_hz);
/* The product of the low-pass, the comb and the cavity's peak. */
double st_weight(const st_weighting *weighting, double freq_hz);
double st_cavity_weight(const st_weighting *weighting, double freq_hz);

#endif
