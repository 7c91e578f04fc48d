#include "analysis/pursuit.h"

#include "base/bark.h"
#include "base/modes.h"

#include <string.h>

#define LOWEST_HZ 25.0
#define FASTEST_PER_S 1500.0
#define DEPTH 1e-6      /* of power, below the strongest peak */
#define MASKED 1e-7     /* of the energy of a pole at the same place */
#define NEIGHBOURS 0.03 /* the overlap from which poles are fitted together */
#define TWINS 0.3       /* the overlap from which one may be enough */
#define FAINT_TWIN 1e-2 /* of the energy of the pole that hides it */
#define MOST_GROWTH 2.5
#define ADD_STEPS 8
#define REFIT_STEPS 3
#define SETTLE_STEPS 6
#define FEW 4            /* neighbours that move when a pole comes or goes */
#define ROUNDS_TO_FILL 4 /* at least, so that later rounds have room to split poles */
#define PLAIN_PROMINENCE 8
#define DOUBTFUL_A_BAND 2
/* A ridge leaves a misfit of its own, about its square. A steeper one would never let go. */
#define RIDGE 3
#define MOST_RIDGE 0.1
#define TOLERANCE 0.03 /* of the misfit */
#define EAR_S 0.03

/* A pole's power at the strike, as the ear's window averages it. */
static double heard_power(const st_pursuit *pursuit, const st_peak *peak)
{
    return peak->energy / (EAR_S * pursuit->rate_hz + 0.5 / -creal(peak->exponent));
}

static st_neighbourhood gather(const st_pursuit *pursuit, double complex exponent, int most)
{
    return st_neighbours(&pursuit->poles, exponent, pursuit->residual.length, NEIGHBOURS, most);
}

/* The worse a pole fits, the less it is allowed to lean on its neighbours. */
static double fit(const st_pursuit *pursuit, const st_cluster *old, st_cluster *fresh, int steps,
                  double most_ridge)
{
    st_cluster_rules rules = {
        .least_angle = ST_TWO_PI * LOWEST_HZ / pursuit->rate_hz,
        .most_angle = 0.99 * ST_PI,
        .most_decay = FASTEST_PER_S / pursuit->rate_hz,
        .tolerance = INFINITY,
        .steps = steps,
    };
    for (int i = 0; i < fresh->count; i++) {
        const st_pole *pole = &fresh->pole[i];
        const double energy = st_pole_energy(pole, pursuit->residual.length) + 1e-30;
        const double misfit = pole->misfit - st_peaks_chance(&pursuit->peaks, pole->exponent);
        if (fresh->count > 1)
            rules.ridge[i] = st_clamp(RIDGE * misfit / energy, 0, most_ridge);
        rules.tolerance = fmin(rules.tolerance, TOLERANCE * pole->misfit + 1e-10 * energy);
    }
    return st_cluster_fit(&pursuit->residual, old, fresh, &rules);
}

/* Puts a fitted cluster in its neighbourhood's place. It may have one pole more or one fewer, which
 * is then the last. */
static void commit(st_pursuit *pursuit, const st_neighbourhood *old, const st_cluster *fresh)
{
    st_poles *poles = &pursuit->poles;
    st_cluster_exchange(&pursuit->residual, &old->cluster, fresh);
    for (int i = 0; i < fresh->count; i++)
        poles->pole[i < old->cluster.count ? old->index[i] : poles->count++] = fresh->pole[i];
    if (fresh->count < old->cluster.count)
        poles->pole[old->index[fresh->count]] = poles->pole[--poles->count];
}

static void refit_all(st_pursuit *pursuit, int steps)
{
    memset(pursuit->visited, 0, pursuit->room * sizeof *pursuit->visited);
    for (int k = 0; k < pursuit->poles.count && st_task_goes_on(pursuit->task); k++) {
        if (pursuit->visited[k])
            continue;
        const st_neighbourhood old =
            gather(pursuit, pursuit->poles.pole[k].exponent, ST_CLUSTER_SIZE);
        st_cluster fresh = old.cluster;
        if (isfinite(fit(pursuit, &old.cluster, &fresh, steps, MOST_RIDGE)))
            commit(pursuit, &old, &fresh);
        for (int i = 0; i < fresh.count; i++)
            pursuit->visited[old.index[i]] = true;
    }
}

static void search(st_pursuit *pursuit)
{
    st_peaks_find(&pursuit->peaks, &pursuit->residual);
    for (int k = 0; k < pursuit->poles.count; k++) {
        st_pole *pole = &pursuit->poles.pole[k];
        pole->misfit = st_peaks_misfit(&pursuit->peaks, pole->exponent, false);
    }
}

/* Whether a peak is a ripple on a pole: on one found in this round, whose skirt it may be, or
 * too far below an older one to matter. */
static bool is_masked(const st_pursuit *pursuit, const st_peak *peak, int older)
{
    const int length = pursuit->residual.length;
    for (int k = 0; k < pursuit->poles.count; k++) {
        const st_pole *pole = &pursuit->poles.pole[k];
        const double overlap = st_overlap(peak->exponent, pole->exponent, length);
        if (k < older ? peak->energy < MASKED * overlap * st_pole_energy(pole, length)
                      : peak->energy < 4 * overlap * pole->misfit)
            return true;
    }
    return false;
}

static double own_energy(const st_cluster *cluster, int length)
{
    double energy = 0;
    for (int i = 0; i < cluster->count; i++)
        energy += st_pole_energy(&cluster->pole[i], length);
    return energy;
}

/* Two modes within each other's width pass for one, or for three, and leave only a faint misfit. A
 * ridge would keep them from their places, so such a cluster is tried without one. It is kept if it
 * explains that much more, and does not come to cancel much. */
static bool try_freely(st_pursuit *pursuit, const st_neighbourhood *old, st_cluster fresh,
                       double misfit, double least_gain)
{
    const double own = own_energy(&old->cluster, pursuit->residual.length);
    if (misfit > FAINT_TWIN * own ||
        fit(pursuit, &old->cluster, &fresh, 2 * ADD_STEPS, 0) < least_gain ||
        own_energy(&fresh, pursuit->residual.length) > MOST_GROWTH * own)
        return false;
    commit(pursuit, old, &fresh);
    return true;
}

static bool try_peak(st_pursuit *pursuit, const st_peak *peak)
{
    double complex sum[2];
    st_signal_correlate(&pursuit->residual, peak->exponent, sum);
    const double energy =
        st_norm(sum[0]) / st_unit_energy(peak->exponent, pursuit->residual.length);
    if (energy < 0.25 * peak->energy) /* it went when other poles moved */
        return false;
    const st_neighbourhood old = gather(pursuit, peak->exponent, FEW);
    st_cluster fresh = old.cluster;
    fresh.pole[fresh.count++] = (st_pole){peak->exponent, 0, peak->energy};
    const bool twin =
        old.cluster.count > 0 &&
        st_overlap(old.cluster.pole[0].exponent, peak->exponent, pursuit->residual.length) > TWINS;
    if (twin && try_freely(pursuit, &old, fresh, energy, 0.8 * energy))
        return true;
    if (fit(pursuit, &old.cluster, &fresh, ADD_STEPS, MOST_RIDGE) < 0.3 * energy)
        return false;
    commit(pursuit, &old, &fresh);
    return true;
}

/* Every band gets its turn, since a weak partial alone in its band is heard. Returns how many
 * poles were added. */
static int add_poles(st_pursuit *pursuit)
{
    const int older = pursuit->poles.count;
    const int most = st_min_int(pursuit->room, older + pursuit->room / ROUNDS_TO_FILL);
    int doubtful[ST_BANDS] = {0};
    for (int i = 0; i < pursuit->peaks.count && pursuit->poles.count < most; i++) {
        const st_peak *peak = &pursuit->peaks.peak[i];
        const double freq_hz = cimag(peak->exponent) / ST_TWO_PI * pursuit->rate_hz;
        const double power = heard_power(pursuit, peak);
        pursuit->faintest = fmax(pursuit->faintest, DEPTH * power);
        int *tried = &doubtful[st_bark_band(freq_hz)];
        const bool plain = peak->prominence > PLAIN_PROMINENCE;
        if (freq_hz < LOWEST_HZ || freq_hz > ST_HEARING_LIMIT_HZ || power < pursuit->faintest ||
            (!plain && *tried >= DOUBTFUL_A_BAND) || is_masked(pursuit, peak, older))
            continue;
        if (!st_task_goes_on(pursuit->task))
            break;
        *tried += try_peak(pursuit, peak) && !plain;
    }
    return pursuit->poles.count - older;
}

/* A pole's neighbourhood with the pole itself last, and in `rest` the others alone. */
static st_neighbourhood set_apart(const st_pursuit *pursuit, int index, st_cluster *rest)
{
    st_neighbourhood old = gather(pursuit, pursuit->poles.pole[index].exponent, FEW);
    const int last = old.cluster.count - 1;
    for (int i = 0; i < last; i++) {
        if (old.index[i] == index) {
            old.index[i] = old.index[last];
            old.cluster.pole[i] = old.cluster.pole[last];
        }
    }
    old.index[last] = index;
    old.cluster.pole[last] = pursuit->poles.pole[index];
    *rest = old.cluster;
    rest->count = last;
    return old;
}

/* Removes the poles that a close neighbour can do without. */
static void merge_twins(st_pursuit *pursuit)
{
    const int length = pursuit->residual.length;
    for (int k = pursuit->poles.count - 1; k >= 0 && st_task_goes_on(pursuit->task); k--) {
        const st_pole *pole = &pursuit->poles.pole[k];
        const st_cluster pair = gather(pursuit, pole->exponent, 2).cluster;
        if (pair.count < 2 ||
            st_overlap(pair.pole[0].exponent, pair.pole[1].exponent, length) < TWINS)
            continue;
        const double spare = fmax(pole->misfit, st_peaks_chance(&pursuit->peaks, pole->exponent));
        st_cluster rest;
        const st_neighbourhood old = set_apart(pursuit, k, &rest);
        if (!try_freely(pursuit, &old, rest, pole->misfit, 0) &&
            fit(pursuit, &old.cluster, &rest, SETTLE_STEPS, MOST_RIDGE) >
                -spare - 1e-7 * st_pole_energy(pole, length))
            commit(pursuit, &old, &rest);
    }
}

bool st_pursue(st_task *task, st_pursuit *pursuit, const float *samples, int length, double rate_hz,
               st_pursuit_limits limits)
{
    const int room = limits.room;
    const int rounds = limits.rounds;
    *pursuit =
        (st_pursuit){.task = task, .room = room, .rate_hz = rate_hz, .faintest = limits.faintest};
    pursuit->poles.pole = st_task_alloc(task, room, sizeof(st_pole));
    pursuit->visited = st_task_alloc(task, room, sizeof(bool));
    if (!st_signal_init(task, &pursuit->residual, samples, length) ||
        !st_peaks_init(task, &pursuit->peaks, &pursuit->residual, rate_hz))
        return false;
    for (int round = 0; round < rounds && st_task_reach(task, 10 + 40 * round / rounds); round++) {
        search(pursuit);
        refit_all(pursuit, REFIT_STEPS);
        if (pursuit->poles.count == room ||
            (add_poles(pursuit) == 0 && (round > rounds / 2 || pursuit->poles.count == 0)))
            break;
    }
    if (pursuit->poles.count > 0)
        search(pursuit);
    merge_twins(pursuit);
    return st_task_goes_on(task);
}

void st_pursuit_drop(st_pursuit *pursuit, int index)
{
    st_cluster rest;
    const st_neighbourhood old = set_apart(pursuit, index, &rest);
    if (!pursuit->settled)
        fit(pursuit, &old.cluster, &rest, 0, MOST_RIDGE);
    commit(pursuit, &old, &rest);
}

void st_pursuit_settle(st_pursuit *pursuit)
{
    for (int pass = 0; pass < 2 && pursuit->poles.count > 0; pass++) {
        refit_all(pursuit, SETTLE_STEPS);
        search(pursuit);
    }
    for (int k = 0; k < pursuit->poles.count; k++) {
        st_pole *pole = &pursuit->poles.pole[k];
        pole->misfit = fmax(0, st_peaks_misfit(&pursuit->peaks, pole->exponent, true) -
                                   st_peaks_chance(&pursuit->peaks, pole->exponent));
    }
}
