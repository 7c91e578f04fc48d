/* The loops over modes, as the core calls them.
 *
 * A mode is a complex state s that turns and shrinks by its pole z every sample, and sounds as
 * amplitude * Im(s). The state is kept in double and stepped once a run. Within the run, a row of
 * 16 samples is Im(s z^j) = Re(s) Im(z^j) + Im(s) Re(z^j): two multiply-adds a sample against a
 * table. Rounding in the table therefore never accumulates.
 *
 * Every `length` is ST_ROWS * ST_ROW, or at most ST_ROW. Every `count` is a number of modes; the
 * loops may go on to the end of the last group. */
#ifndef STRUCK_KERNELS_MODE_KERNEL_H
#define STRUCK_KERNELS_MODE_KERNEL_H

#include <stdbool.h>
#include <stdint.h>

#define ST_GROUP 16 /* modes in a group */
#define ST_ROW 16   /* samples in a table */
#define ST_ROWS 4   /* rows in a whole run */
#define ST_KNOTS 3
#define ST_PORTS 3 /* points at which forces can act, sample by sample */
#define ST_PORT(number) (1U << (number))

typedef struct {
    double re[ST_GROUP], im[ST_GROUP];
} st_doubles;

typedef struct {
    float re[ST_GROUP], im[ST_GROUP];
} st_floats;

typedef struct {
    float re[ST_ROW], im[ST_ROW];
} st_powers;

/* The core sets amplitude and drive, and puts ln z in `pole`. `prepare` replaces that by z, and
 * derives the rest. */
typedef struct {
    st_powers table[ST_GROUP]; /* z^0 to z^15 of each mode */
    st_doubles run_pole;       /* z^64 */
    st_floats row_pole;        /* z^16 */
    float amplitude[ST_GROUP];
    float drive[ST_GROUP]; /* what a sample of input adds to the state */
    float tap1[ST_GROUP], tap2[ST_GROUP], pole_im[ST_GROUP]; /* 2 Re z, -|z|^2, Im z */
    st_doubles pole;
} st_mode_group;

/* Amplitude times state, at the start of each row. */
typedef struct {
    st_floats row[ST_ROWS];
} st_rows;

/* A slow complex noise for each mode: white noise through two equal one-pole low-passes, known
 * at knots between which it is a straight line. */
typedef struct {
    st_floats knot[ST_KNOTS]; /* oldest first; unit variance */
    st_floats first;          /* the first filter's state; the second's is the newest knot */
    float pole[ST_GROUP];
    float feed[ST_GROUP], pass[ST_GROUP]; /* the gains into the first and the second filter */
    uint32_t random[ST_GROUP];
} st_blur_group;

typedef struct {
    double shape[ST_PORTS][ST_GROUP];
    st_doubles substep_pole; /* a root of z */
} st_port_group;

typedef struct {
    unsigned in_use; /* an ST_PORT for each. The others must have no impulse */
    bool is_substep;
    double impulse[ST_PORTS], velocity[ST_PORTS];
} st_step;

typedef struct {
    void (*prepare)(st_mode_group *groups, int count);
    /* Steps the states over `length` samples of input, or of silence if it is NULL. */
    void (*advance)(const st_mode_group *groups, st_doubles *states, int count, const float *input,
                    int length, st_rows *rows);
    /* Adds the rows' sound to `out`, which has room for whole rows. */
    void (*sum)(const st_mode_group *groups, const st_rows *rows, int count, int length,
                float *out);
    /* Adds what each row of input sounds within that same row, which its state does not hold yet.
     * `response` is the first ST_ROW samples of all the modes' impulse response, and has as many
     * zeros before it. */
    void (*convolve)(const float *response, const float *input, int length, float *out);
    /* weighed = rows * weights, which has one number for each mode */
    void (*weigh)(const float *weights, const st_rows *rows, int count, int length,
                  st_rows *weighed);
    /* blurred = rows * (precise + blurry * noise at the knot) */
    void (*blur)(const st_blur_group *noise, int knot, float precise, float blurry,
                 const st_rows *rows, int count, int length, st_rows *blurred);
    /* Drops the oldest knot and draws a new one. */
    void (*next_knot)(st_blur_group *noise, int count);
    /* One step: s = z (s + the sum of shape * impulse), then velocity = the sum of shape * Re s. */
    void (*step)(const st_mode_group *groups, const st_port_group *ports, st_doubles *states,
                 int count, st_step *step);
    /* One sample of the states as they are: the sum of weight * amplitude * Im s. */
    float (*listen)(const st_mode_group *groups, const st_doubles *states, const float *weights,
                    int count);
    /* The same with each state times its noise, at a time in periods since the oldest knot. */
    float (*listen_blurred)(const st_mode_group *groups, const st_doubles *states,
                            const float *weights, const st_blur_group *noise, float time,
                            int count);
} st_mode_kernel;

#endif
