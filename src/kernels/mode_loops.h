/* The loops that ring and drive modes, for any vector width. mode_kernel.h says what each does. */
#include "kernels/blur_loops.h"
#include "kernels/mode_vector.h"
#include "kernels/step_loops.h"
#include "kernels/table_loops.h"

#include <stdbool.h>
#include <stddef.h>

#define ROW_VECTORS (ST_ROW / WIDTH)

INLINE void step_by(st_doubles *restrict state, const st_doubles *restrict pole)
{
    for (int lane = 0; lane < ST_GROUP; lane++) {
        const double re = state->re[lane] * pole->re[lane] - state->im[lane] * pole->im[lane];
        state->im[lane] = state->re[lane] * pole->im[lane] + state->im[lane] * pole->re[lane];
        state->re[lane] = re;
    }
}

INLINE void step_state(st_doubles *state, const st_mode_group *group, int length)
{
    if (length == WHOLE_RUN) {
        step_by(state, &group->run_pole);
        return;
    }
    st_doubles power = group->pole;
    for (; length > 1; length /= 2) {
        if (length % 2)
            step_by(state, &power);
        square(&power);
    }
    step_by(state, &power);
}

/* What each row of input adds to a state, the sum of x[j] z^(length - j), by Goertzel's
 * recurrence: two multiply-adds a sample and no table. Single precision is enough since it starts
 * afresh on every row. The rows are independent, which hides the latency of the multiply-adds. */
INLINE void absorb(const st_mode_group *restrict group, int lane, const float *restrict input,
                   int row_count, int length, st_rows *restrict added)
{
    const vec tap1 = LOAD(group->tap1 + lane);
    const vec tap2 = LOAD(group->tap2 + lane);
    const vec zero = {0};
    vec last[ST_ROWS], before[ST_ROWS];
    UNROLLED
    for (int row = 0; row < row_count; row++) {
        last[row] = input[row * ST_ROW] - zero;
        before[row] = zero;
    }
    UNROLLED
    for (int j = 1; j < length; j++) {
        UNROLLED
        for (int row = 0; row < row_count; row++) {
            const float sample = input[row * ST_ROW + j];
            const vec older = j > 1 ? tap2 * before[row] + sample : sample - zero;
            before[row] = last[row];
            last[row] = tap1 * last[row] + older;
        }
    }
    UNROLLED
    for (int row = 0; row < row_count; row++)
        store_complex(&added->row[row], lane, &(complex_vec){last[row], before[row]});
}

/* Writes the rows. If `driven`, they come holding the last two values of absorb's recurrence, and
 * `gathered` gets the input's share of the state at their end. */
INLINE void start_rows(const st_mode_group *group, int lane, const st_doubles *state, bool driven,
                       int row_count, st_rows *rows, st_floats *gathered)
{
    const complex_vec row_pole = LOAD_COMPLEX(group->row_pole, lane);
    const vec amplitude = LOAD(group->amplitude + lane);
    complex_vec ringing = {amplitude * LOAD_DOUBLES(state->re + lane),
                           amplitude * LOAD_DOUBLES(state->im + lane)};
    const vec drive = LOAD(group->drive + lane);
    const complex_vec on_last = {drive * LOAD(group->tap1 + lane) * 0.5F,
                                 drive * LOAD(group->pole_im + lane)};
    const vec on_before = drive * LOAD(group->tap2 + lane);
    complex_vec total = {0};
    UNROLLED
    for (int row = 0; row < row_count; row++) {
        complex_vec start = ringing;
        turn(&ringing, &row_pole);
        if (driven) {
            const complex_vec ends = LOAD_COMPLEX(rows->row[row], lane);
            complex_vec added = {on_last.re * ends.re + on_before * ends.im, on_last.im * ends.re};
            if (row > 0) {
                start.re += amplitude * total.re;
                start.im += amplitude * total.im;
                added.re = added.re + total.re * row_pole.re - total.im * row_pole.im;
                added.im = added.im + total.re * row_pole.im + total.im * row_pole.re;
            }
            total = added;
        }
        store_complex(&rows->row[row], lane, &start);
    }
    if (driven)
        store_complex(gathered, lane, &total);
}

/* In two passes, since short turns of a loop overlap better than long ones. */
INLINE void advance_rows(const st_mode_group *restrict groups, st_doubles *restrict states,
                         int count, const float *restrict input, int row_count, int length,
                         st_rows *restrict rows)
{
    for (int g = 0; input && g * ST_GROUP < count; g++)
        for (int lane = 0; lane < ST_GROUP; lane += WIDTH)
            absorb(&groups[g], lane, input, row_count, length, &rows[g]);
    for (int g = 0; g * ST_GROUP < count; g++) {
        st_floats gathered;
        for (int lane = 0; lane < ST_GROUP; lane += WIDTH)
            start_rows(&groups[g], lane, &states[g], input != NULL, row_count, &rows[g], &gathered);
        step_state(&states[g], &groups[g], row_count * length);
        for (int lane = 0; input && lane < ST_GROUP; lane++) {
            states[g].re[lane] += gathered.re[lane];
            states[g].im[lane] += gathered.im[lane];
        }
    }
}

static TARGET void advance_modes(const st_mode_group *restrict groups, st_doubles *restrict states,
                                 int count, const float *restrict input, int length,
                                 st_rows *restrict rows)
{
    if (length != WHOLE_RUN)
        advance_rows(groups, states, count, input, 1, length, rows);
    else if (input)
        advance_rows(groups, states, count, input, ST_ROWS, ST_ROW, rows);
    else
        advance_rows(groups, states, count, NULL, ST_ROWS, ST_ROW, rows);
}

#if WIDTH == 1
/* Four modes at a time into the samples themselves, which is a loop that compilers vectorise. */
static TARGET void sum_modes(const st_mode_group *restrict groups, const st_rows *restrict rows,
                             int count, int length, float *restrict out)
{
    enum { MODES = 4 };
    const int row_count = length == WHOLE_RUN ? ST_ROWS : 1;
    for (int first = 0; first < count; first += MODES) {
        const int lane = first % ST_GROUP;
        const st_powers *table = groups[first / ST_GROUP].table + lane;
        for (int row = 0; row < row_count; row++) {
            const st_floats *start = &rows[first / ST_GROUP].row[row];
            for (int j = 0; j < ST_ROW; j++) {
                float sum = out[row * ST_ROW + j];
                UNROLLED
                for (int k = 0; k < MODES; k++)
                    sum +=
                        start->re[lane + k] * table[k].im[j] + start->im[lane + k] * table[k].re[j];
                out[row * ST_ROW + j] = sum;
            }
        }
    }
}
#else
/* Eight or more separate sums keep two multiply-add units busy. Where whole rows take fewer
 * registers than that, the two terms of a mode go to sums of their own. */
INLINE void sum_rows(const st_mode_group *groups, const st_rows *rows, int count, int first_row,
                     int row_count, float *out)
{
    const int apart = row_count * ROW_VECTORS < 8;
    vec sums[2][ST_ROWS][ROW_VECTORS] = {0};
    for (; count > 0; groups++, rows++, count -= ST_GROUP) {
        const int lanes = count < ST_GROUP ? count : ST_GROUP;
        for (int lane = 0; lane < lanes; lane++) {
            const st_powers *table = &groups->table[lane];
            UNROLLED
            for (int row = 0; row < row_count; row++)
                UNROLLED
            for (int v = 0; v < ROW_VECTORS; v++)
                sums[0][row][v] +=
                    rows->row[first_row + row].re[lane] * LOAD(table->im + v * WIDTH);
            UNROLLED
            for (int row = 0; row < row_count; row++)
                UNROLLED
            for (int v = 0; v < ROW_VECTORS; v++)
                sums[apart][row][v] +=
                    rows->row[first_row + row].im[lane] * LOAD(table->re + v * WIDTH);
        }
    }
    UNROLLED
    for (int row = 0; row < row_count; row++) {
        UNROLLED
        for (int v = 0; v < ROW_VECTORS; v++) {
            float *to = out + (first_row + row) * ST_ROW + v * WIDTH;
            if (apart)
                sums[0][row][v] += sums[1][row][v];
            STORE(to, LOAD(to) + sums[0][row][v]);
        }
    }
}

static TARGET void sum_modes(const st_mode_group *groups, const st_rows *rows, int count,
                             int length, float *out)
{
    /* As many rows at once as leave registers for the tables. */
    enum { ROWS_AT_ONCE = WIDTH >= 8 ? 4 : 2 };
    if (length != WHOLE_RUN) {
        sum_rows(groups, rows, count, 0, 1, out);
        return;
    }
    for (int row = 0; row < ST_ROWS; row += ROWS_AT_ONCE)
        sum_rows(groups, rows, count, row, ROWS_AT_ONCE, out);
}
#endif

static TARGET void weigh_rows(const float *weights, const st_rows *rows, int count, int length,
                              st_rows *weighed)
{
    const int row_count = length == WHOLE_RUN ? ST_ROWS : 1;
    for (; count > 0; weights += ST_GROUP, rows++, weighed++, count -= ST_GROUP) {
        for (int row = 0; row < row_count; row++) {
            UNROLLED
            for (int lane = 0; lane < ST_GROUP; lane += WIDTH) {
                const vec weight = LOAD(weights + lane);
                const complex_vec start = LOAD_COMPLEX(rows->row[row], lane);
                store_complex(&weighed->row[row], lane,
                              &(complex_vec){weight * start.re, weight * start.im});
            }
        }
    }
}

INLINE void convolve_rows(const float *response, const float *input, int row_count, int length,
                          float *out)
{
    UNROLLED
    for (int at = 0; at < ST_ROW; at += WIDTH) {
        vec sums[ST_ROWS];
        UNROLLED
        for (int row = 0; row < row_count; row++)
            sums[row] = LOAD(out + row * ST_ROW + at);
        const int reaching = length < at + WIDTH ? length : at + WIDTH;
        UNROLLED
        for (int j = 0; j < reaching; j++)
            UNROLLED
        for (int row = 0; row < row_count; row++)
            sums[row] += input[row * ST_ROW + j] * LOAD(response + at - j);
        UNROLLED
        for (int row = 0; row < row_count; row++)
            STORE(out + row * ST_ROW + at, sums[row]);
    }
}

static TARGET void convolve_input(const float *response, const float *input, int length, float *out)
{
    if (length == WHOLE_RUN)
        convolve_rows(response, input, ST_ROWS, ST_ROW, out);
    else
        convolve_rows(response, input, 1, length, out);
}

#define MODE_LOOPS                                                                                 \
    {                                                                                              \
        .prepare = prepare_modes, .advance = advance_modes, .sum = sum_modes,                      \
        .convolve = convolve_input, .weigh = weigh_rows, .blur = blur_rows,                        \
        .next_knot = next_blur_knot, .step = step_modes, .listen = listen_to_modes,                \
        .listen_blurred = listen_to_blur                                                           \
    }
