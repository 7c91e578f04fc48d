#include "instrument/partials.h"

#include <complex.h>
#include <stdlib.h>

/* The envelope is read in windows that double in length, to about 3 s. */
#define WINDOWS 10
#define FIRST_WINDOW_S 0.006
/* It counts down to this share of the note's highest power, and always to this share of its own. */
#define FLOOR_OF_NOTE 1e-5
#define FLOOR_OF_PARTIAL 1e-2
/* Bounds on an outline: its tail over the envelope's peak, and its second mode over the tail. */
#define MOST_OVER_PEAK 4
#define MOST_ONSET 10
/* A second mode must take away this much of the squared relative error. */
#define LEAST_GAIN 0.005
#define SLOWEST_PER_S 0.05
#define FAINT 1e-60

typedef struct member {
    const st_mode *mode;
    double height; /* of its peak in a spectrum of about a second */
    int partial;
    struct member *next; /* of the same partial */
    double complex pole, at_edge[WINDOWS + 1];
} member;

typedef struct {
    double power[WINDOWS]; /* the mean square of the envelope */
    double peak, energy;
} envelope;

/* As fmax, but inline. */
static double at_least(double x, double least)
{
    return x > least ? x : least;
}

static double edge_s(int window)
{
    return window > 0 ? FIRST_WINDOW_S * (1 << (window - 1)) : 0;
}

static double length_s(int window)
{
    return edge_s(window + 1) - edge_s(window);
}

static member member_of(const st_mode *mode)
{
    const double decay = fmax(mode->decay_per_s, SLOWEST_PER_S);
    member made = {.mode = mode,
                   .height = fabs(mode->amplitude) / (decay + 1),
                   .pole = -decay + I * ST_TWO_PI * mode->freq_hz,
                   .at_edge = {mode->amplitude}};
    double complex turn = cexp(made.pole * FIRST_WINDOW_S);
    for (int edge = 1; edge <= WINDOWS; edge++) {
        made.at_edge[edge] = mode->amplitude * turn;
        turn = decay * edge_s(edge) < 30 ? turn * turn : 0;
    }
    return made;
}

static int by_height(const void *a, const void *b)
{
    const member *first = *(member *const *)a, *second = *(member *const *)b;
    if (first->height != second->height)
        return first->height < second->height ? 1 : -1;
    return first < second ? -1 : 1;
}

/* Each mode joins the nearest higher one that leads a partial, if its own width reaches there. The
 * leaders move to the front of `order`, and their number is returned. */
static int gather(member **order, int count)
{
    int leaders = 0;
    qsort(order, (size_t)count, sizeof(member *), by_height);
    for (int k = 0; k < count; k++) {
        member *own = order[k];
        double nearest_hz =
            st_partial_spread_hz(own->mode->freq_hz) + own->mode->decay_per_s / ST_TWO_PI;
        own->partial = leaders;
        for (int i = 0; i < leaders; i++) {
            const double apart_hz = fabs(order[i]->mode->freq_hz - own->mode->freq_hz);
            if (apart_hz < nearest_hz) {
                nearest_hz = apart_hz;
                own->partial = i;
            }
        }
        if (own->partial == leaders) {
            order[k] = order[leaders];
            order[leaders++] = own;
        } else {
            own->next = order[own->partial]->next;
            order[own->partial]->next = own;
        }
    }
    return leaders;
}

static double real_of_product(double complex a, double complex b)
{
    return creal(a) * creal(b) - cimag(a) * cimag(b);
}

static void add_product(envelope *sum, const member *a, const member *b)
{
    const double complex pole = a->pole + conj(b->pole);
    const double complex factor =
        conj(pole) * ((a == b ? 1 : 2) / real_of_product(pole, conj(pole)));
    double before = creal(factor) * a->mode->amplitude * b->mode->amplitude;
    for (int window = 0; window < WINDOWS; window++) {
        const double after =
            real_of_product(factor * a->at_edge[window + 1], conj(b->at_edge[window + 1]));
        sum->power[window] += after - before;
        before = after;
    }
}

static envelope envelope_of(const member *leader)
{
    envelope heard = {{0}};
    for (const member *a = leader; a; a = a->next)
        for (const member *b = a; b; b = b->next)
            add_product(&heard, a, b);
    for (int window = 0; window < WINDOWS; window++) {
        heard.power[window] = at_least(heard.power[window] / length_s(window), FAINT);
        heard.peak = at_least(heard.peak, heard.power[window]);
        heard.energy += heard.power[window] * length_s(window);
    }
    return heard;
}

/* The RMS of e^(-decay t) in each window. */
static void find_falls(double decay_per_s, double fall[WINDOWS])
{
    double before = 1, after = exp(-2 * decay_per_s * FIRST_WINDOW_S);
    for (int window = 0; window < WINDOWS; window++) {
        fall[window] = sqrt((before - after) / (2 * decay_per_s * length_s(window)));
        before = after;
        after = after > FAINT ? after * after : 0;
    }
}

/* A straight line through the levels in dB, from the loudest window down to the floor. */
static void fit_tail(const envelope *heard, double floor_power, double *level, double *decay)
{
    int first = 0, last = WINDOWS - 1;
    while (first < WINDOWS - 2 && heard->power[first] < heard->peak)
        first++;
    while (last > first + 1 && heard->power[last - 1] < floor_power)
        last--;
    double log_levels[WINDOWS];
    for (int window = first; window <= last; window++)
        log_levels[window] = log(heard->power[window]) / 2;
    for (int pass = 0; pass < 2; pass++) {
        double sum = 0, t = 0, tt = 0, y = 0, ty = 0;
        for (int window = first; window <= last; window++) {
            /* The time at which the line has the window's mean power. */
            const double span = fmin(2 * *decay * length_s(window), 600);
            const double time =
                edge_s(window) - length_s(window) * log(-expm1(-span) / span) / span;
            const double log_level = log_levels[window];
            const double weight =
                length_s(window) * fmin(1, sqrt(heard->power[window] / floor_power));
            sum += weight;
            t += weight * time;
            tt += weight * time * time;
            y += weight * log_level;
            ty += weight * time * log_level;
        }
        const double slope = (ty - t * y / sum) / fmax(tt - t * t / sum, FAINT);
        *decay = st_clamp(-slope, SLOWEST_PER_S, ST_MAX_DECAY_PER_S);
        *level = fmin(exp(fmin((y + *decay * t) / sum, 50)), MOST_OVER_PEAK * sqrt(heard->peak));
    }
}

/* The second mode that best makes up for what the tail leaves of the envelope. */
static void fit_onset(const envelope *heard, st_outline *outline)
{
    const double level = exp(outline->log_level), decay = exp(outline->log_decay);
    double gained = 0, left[WINDOWS], weight[WINDOWS], fall[WINDOWS];
    find_falls(decay, fall);
    for (int window = 0; window < WINDOWS; window++) {
        const double tail = fall[window];
        const double real = sqrt(heard->power[window]) / level;
        left[window] = real - tail;
        weight[window] = length_s(window) / (st_square(at_least(real, tail)) + FLOOR_OF_PARTIAL);
    }
    outline->log_onset_decay = log(4 * decay);
    static const double speeds[] = {2, 6, 18, 54};
    for (int step = 0; step < ST_COUNT_OF(speeds); step++) {
        const double faster = speeds[step] * (decay + 1);
        find_falls(decay + faster, fall);
        double along = 0, size = FAINT;
        for (int window = 0; window < WINDOWS; window++) {
            const double shape = fall[window];
            along += weight[window] * shape * left[window];
            size += weight[window] * shape * shape;
        }
        const double onset = st_clamp(along / size, -1, MOST_ONSET);
        if (onset * (2 * along - onset * size) > gained) {
            gained = onset * (2 * along - onset * size);
            outline->onset = onset;
            outline->log_onset_decay = log(faster);
        }
    }
    if (gained < LEAST_GAIN * fmin(1 / decay, 1))
        outline->onset = 0;
}

int st_outline_modes(const st_outline *outline, double factor, st_mode mode[2])
{
    mode[0] = (st_mode){exp(outline->log_freq), factor * exp(outline->log_level),
                        exp(outline->log_decay)};
    mode[1] = (st_mode){mode[0].freq_hz, mode[0].amplitude * outline->onset,
                        mode[0].decay_per_s + exp(outline->log_onset_decay)};
    return outline->onset != 0 ? 2 : 1;
}

/* The integral of the product of two modes' envelopes, with their beat. */
static double shared_energy(const st_mode *a, const st_mode *b)
{
    const double decay =
        at_least(a->decay_per_s, SLOWEST_PER_S) + at_least(b->decay_per_s, SLOWEST_PER_S);
    return a->amplitude * b->amplitude * decay /
           (st_square(decay) + st_square(ST_TWO_PI * (a->freq_hz - b->freq_hz)));
}

static double likeness_of(const st_outline *outline, const member *leader)
{
    st_mode own[2];
    const int count = st_outline_modes(outline, 1, own);
    double shared = 0, of_outline = 0, of_modes = 0;
    for (int i = 0; i < count * count; i++)
        of_outline += shared_energy(&own[i / count], &own[i % count]);
    for (const member *a = leader; a; a = a->next) {
        for (int i = 0; i < count; i++)
            shared += shared_energy(&own[i], a->mode);
        for (const member *b = a; b; b = b->next)
            of_modes += (a == b ? 1 : 2) * shared_energy(a->mode, b->mode);
    }
    return st_clamp(shared / sqrt(at_least(of_outline * of_modes, FAINT)), -1, 1);
}

static double centre_hz(const member *leader)
{
    double sum = FAINT, moment = 0;
    for (const member *one = leader; one; one = one->next) {
        sum += st_square(one->height);
        moment += st_square(one->height) * one->mode->freq_hz;
    }
    return at_least(moment / sum, 1);
}

/* That of the mode which sounds most at the pitch itself. -1 if none is near. */
static int partial_at(const member *members, int count, double pitch_hz)
{
    int partial = -1;
    double most = 0;
    for (const member *one = members; one < members + count; one++) {
        const double apart_hz = fabs(one->mode->freq_hz - pitch_hz);
        const double sound =
            fabs(one->mode->amplitude) / (one->mode->decay_per_s + 1 + ST_TWO_PI * apart_hz);
        if (apart_hz < st_partial_spread_hz(pitch_hz) / 2 && sound > most) {
            most = sound;
            partial = one->partial;
        }
    }
    return partial;
}

static st_set_partial partial_led_by(const member *leader, const envelope *heard, double highest,
                                     double freq_hz)
{
    double level = 0, decay = -creal(leader->pole);
    fit_tail(heard, fmin(FLOOR_OF_NOTE * highest, FLOOR_OF_PARTIAL * heard->peak), &level, &decay);
    st_outline outline = {log(freq_hz), log(level + FAINT), log(decay)};
    fit_onset(heard, &outline);
    return (st_set_partial){outline, log(heard->energy), likeness_of(&outline, leader)};
}

int st_find_partials(const st_modes *modes, double pitch_hz, st_set_partial *partial,
                     int *partial_of)
{
    const size_t room = (size_t)modes->count + 1;
    member *members = malloc(room * sizeof *members), **order = malloc(room * sizeof(member *));
    envelope *heard = malloc(room * sizeof *heard);
    int partials = -1;
    if (members && order && heard) {
        for (int k = 0; k < modes->count; k++) {
            members[k] = member_of(&modes->mode[k]);
            order[k] = &members[k];
        }
        partials = gather(order, modes->count);
        for (int k = 0; k < modes->count; k++)
            partial_of[k] = members[k].partial;
        double highest = 0;
        for (int i = 0; i < partials; i++) {
            heard[i] = envelope_of(order[i]);
            highest = at_least(highest, heard[i].peak);
        }
        const int tuned = partial_at(members, modes->count, pitch_hz);
        for (int i = 0; i < partials; i++)
            partial[i] = partial_led_by(order[i], &heard[i], highest,
                                        i == tuned ? pitch_hz : centre_hz(order[i]));
    }
    free(heard);
    free(order);
    free(members);
    return partials;
}
