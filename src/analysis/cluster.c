#include "analysis/cluster.h"

/* A pole has four real columns: the two parts of exp(s n), and of n exp(s n), its derivative. The
 * plain columns of all poles come first. */
#define COLUMNS (4 * ST_CLUSTER_SIZE)

typedef struct {
    double complex step, end; /* exp(s), and exp(s length) */
} powers;

typedef struct {
    st_cluster cluster;
    double gram[COLUMNS][COLUMNS];
    double target[COLUMNS];
    double score;     /* energy explained, less the ridge's charge */
    double explained; /* without the charge */
} trial;

st_neighbourhood st_neighbours(const st_poles *poles, double complex exponent, int length,
                               double least_overlap, int most)
{
    st_neighbourhood found = {0};
    double overlaps[ST_CLUSTER_SIZE + 1] = {0};
    int index[ST_CLUSTER_SIZE + 1] = {0};
    for (int k = 0; k < poles->count; k++) {
        const double overlap = st_overlap(exponent, poles->pole[k].exponent, length);
        if (overlap < least_overlap)
            continue;
        int at = found.cluster.count;
        for (; at > 0 && overlaps[at - 1] < overlap; at--) {
            overlaps[at] = overlaps[at - 1];
            index[at] = index[at - 1];
        }
        overlaps[at] = overlap;
        index[at] = k;
        found.cluster.count = st_min_int(found.cluster.count + 1, most);
    }
    for (int i = 0; i < found.cluster.count; i++) {
        found.index[i] = index[i];
        found.cluster.pole[i] = poles->pole[index[i]];
    }
    return found;
}

static powers powers_of(double complex exponent, int length)
{
    return (powers){cexp(exponent), cexp(exponent * length)};
}

/* The sums over n of q^n, n q^n and n² q^n. */
static void geometric_sums(double complex q, double complex end, double length,
                           double complex sum[3])
{
    const double complex over = conj(1 - q) / st_norm(1 - q);
    sum[0] = (1 - end) * over;
    sum[1] = (q * sum[0] - length * end) * over;
    sum[2] = (q * (2 * sum[1] + sum[0]) - length * length * end) * over;
}

/* The sums of n^p a Re(b) in `real`, and of n^p a Im(b) in `imaginary`. */
static void products(powers a, powers b, int length, double complex real[3],
                     double complex imaginary[3])
{
    double complex same[3];
    double complex opposed[3];
    geometric_sums(a.step * b.step, a.end * b.end, length, same);
    geometric_sums(a.step * conj(b.step), a.end * conj(b.end), length, opposed);
    for (int p = 0; p < 3; p++) {
        real[p] = 0.5 * (same[p] + opposed[p]);
        imaginary[p] = -0.5 * I * (same[p] - opposed[p]);
    }
}

/* Adds the sums of a cluster's signal times `with`, and times n `with`. */
static void correlate_cluster(const st_cluster *cluster, const powers *power, powers with,
                              int length, double complex sum[2])
{
    for (int k = 0; k < cluster->count; k++) {
        double complex real[3];
        double complex imaginary[3];
        products(with, power[k], length, real, imaginary);
        const double complex amplitude = cluster->pole[k].amplitude;
        for (int p = 0; p < 2; p++)
            sum[p] += creal(amplitude) * real[p] - cimag(amplitude) * imaginary[p];
    }
}

/* Cholesky's method on the first `size` columns, with the derivatives' diagonal raised. */
static bool solve(const trial *system, int size, double damping, double *x)
{
    double lower[COLUMNS][COLUMNS] = {{0}};
    for (int i = 0; i < size; i++) {
        for (int j = 0; j <= i; j++) {
            double sum = system->gram[i][j];
            if (j == i && i >= 2 * system->cluster.count)
                sum *= 1 + damping;
            for (int k = 0; k < j; k++)
                sum -= lower[i][k] * lower[j][k];
            if (j == i && !(sum > 1e-10 * system->gram[i][i]))
                return false;
            lower[i][j] = j == i ? sqrt(sum) : sum / lower[j][j];
        }
        x[i] = system->target[i];
        for (int k = 0; k < i; k++)
            x[i] -= lower[i][k] * x[k];
        x[i] /= lower[i][i];
    }
    for (int i = size - 1; i >= 0; i--) {
        for (int k = i + 1; k < size; k++)
            x[i] -= lower[k][i] * x[k];
        x[i] /= lower[i][i];
    }
    return true;
}

static void fill_gram(trial *system, const powers *power, int length, const double *ridge)
{
    const int count = system->cluster.count;
    for (int i = 0; i < count; i++) {
        for (int j = 0; j < count; j++) {
            double complex part[2][3];
            products(power[i], power[j], length, part[0], part[1]);
            const double scale = i == j ? 1 + ridge[i] : 1;
            for (int p = 0; p < 2; p++) {
                for (int column = 0; column < 4; column++) {
                    const int q = column / 2;
                    const int row_at = 2 * (p * count + i);
                    const int column_at = 2 * (q * count + j) + column % 2;
                    system->gram[row_at][column_at] = scale * creal(part[column % 2][p + q]);
                    system->gram[row_at + 1][column_at] = scale * cimag(part[column % 2][p + q]);
                }
            }
        }
    }
}

/* Finds the best amplitudes for the trial's exponents. */
static bool evaluate(trial *system, const st_signal *residual, const st_cluster *old,
                     const powers *old_power, const double *ridge)
{
    st_pole *pole = system->cluster.pole;
    const int count = system->cluster.count;
    powers power[ST_CLUSTER_SIZE];
    for (int i = 0; i < count; i++) {
        power[i] = powers_of(pole[i].exponent, residual->length);
        double complex sum[2];
        st_signal_correlate(residual, pole[i].exponent, sum);
        correlate_cluster(old, old_power, power[i], residual->length, sum);
        for (int p = 0; p < 2; p++) {
            system->target[2 * (p * count + i)] = creal(sum[p]);
            system->target[2 * (p * count + i) + 1] = cimag(sum[p]);
        }
    }
    fill_gram(system, power, residual->length, ridge);
    double x[COLUMNS] = {0};
    if (!solve(system, 2 * count, 0, x))
        return false;
    double charge = 0;
    system->score = 0;
    for (int i = 0; i < 2 * count; i++) {
        const double own = x[i] * (x[i] * system->gram[i][i] + x[i ^ 1] * system->gram[i][i ^ 1]);
        charge += own * ridge[i / 2] / (1 + ridge[i / 2]);
        system->score += x[i] * system->target[i];
    }
    system->explained = system->score + charge;
    for (int i = 0; i < count; i++)
        pole[i].amplitude = x[2 * i] - I * x[2 * i + 1];
    return true;
}

static double complex within_rules(double complex exponent, const st_cluster_rules *rules,
                                   int length)
{
    return -st_clamp(-creal(exponent), 0.01 / length, rules->most_decay) +
           I * st_clamp(cimag(exponent), rules->least_angle, rules->most_angle);
}

/* Moves the exponents by one step. Returns the energy that the step promises, or -1. */
static double propose(const trial *from, double damping, const st_cluster_rules *rules, int length,
                      st_cluster *to)
{
    const int count = from->cluster.count;
    double x[COLUMNS] = {0};
    if (!solve(from, 4 * count, damping, x))
        return -1;
    *to = from->cluster;
    for (int i = 0; i < count; i++) {
        st_pole *pole = &to->pole[i];
        const double complex slope = x[2 * (count + i)] - I * x[2 * (count + i) + 1];
        double complex move = slope * conj(pole->amplitude) / (st_norm(pole->amplitude) + 1e-60);
        const double limit = 0.8 * st_half_width(pole->exponent, length);
        if (st_norm(move) > limit * limit)
            move *= limit / sqrt(st_norm(move));
        pole->exponent = within_rules(pole->exponent + move, rules, length);
    }
    double promise = -from->score;
    for (int i = 0; i < 4 * count; i++)
        promise += x[i] * from->target[i];
    return fmax(promise, 0);
}

/* What the old poles explain of the residual with themselves put back. */
static double explained_by(const st_signal *residual, const st_cluster *old, const powers *power)
{
    double energy = 0;
    for (int i = 0; i < old->count; i++) {
        double complex sum[2];
        st_signal_correlate(residual, old->pole[i].exponent, sum);
        sum[0] *= 2;
        correlate_cluster(old, power, power[i], residual->length, sum);
        energy += creal(old->pole[i].amplitude * sum[0]);
    }
    return energy;
}

double st_cluster_fit(const st_signal *residual, const st_cluster *old, st_cluster *fresh,
                      const st_cluster_rules *rules)
{
    powers old_power[ST_CLUSTER_SIZE];
    for (int i = 0; i < old->count; i++)
        old_power[i] = powers_of(old->pole[i].exponent, residual->length);
    trial best = {.cluster = *fresh};
    if (!evaluate(&best, residual, old, old_power, rules->ridge))
        return -INFINITY;
    trial next = {0};
    double damping = 1e-5;
    for (int step = 0; step < rules->steps; step++) {
        const double promise = propose(&best, damping, rules, residual->length, &next.cluster);
        if (promise >= 0 && promise < rules->tolerance)
            break;
        if (promise > 0 && evaluate(&next, residual, old, old_power, rules->ridge) &&
            next.score > best.score) {
            best = next;
            damping /= 8;
        } else {
            damping = fmax(30 * damping, 1e-5);
        }
    }
    *fresh = best.cluster;
    return best.explained - explained_by(residual, old, old_power);
}

void st_cluster_exchange(st_signal *residual, const st_cluster *old, const st_cluster *fresh)
{
    for (int i = 0; i < old->count; i++)
        st_signal_add(residual, old->pole[i].exponent, old->pole[i].amplitude);
    for (int i = 0; i < fresh->count; i++)
        st_signal_add(residual, fresh->pole[i].exponent, -fresh->pole[i].amplitude);
}
