#include "analysis/swell.h"

#include "analysis/cluster.h"

#define LEAST_POLES 3   /* a pair that cancels has opposite phases already */
#define CLOSE 0.2       /* of overlap */
#define CANCELS 2       /* the poles' own energies, over that of their sum */
#define MOST_ERROR 0.01 /* of the energy of their sum */
#define RIDGE 1e-4

/* The sum over a length of a's exponential times the conjugate of b's. */
static double complex product(const st_pole *a, const st_pole *b, int length)
{
    const double complex exponent = a->exponent + conj(b->exponent);
    return (cexp(exponent * length) - 1) / exponent;
}

/* Gauss-Jordan elimination, which needs no pivots for a positive definite matrix. */
static void solve(double matrix[][ST_CLUSTER_SIZE], double complex *x, int size)
{
    for (int i = 0; i < size; i++) {
        for (int row = 0; row < size; row++) {
            const double factor = row == i ? 0 : matrix[row][i] / matrix[i][i];
            for (int column = 0; column < size; column++)
                matrix[row][column] -= factor * matrix[i][column];
            x[row] -= factor * x[i];
        }
    }
    for (int i = 0; i < size; i++)
        x[i] /= matrix[i][i];
}

/* Least squares for real amplitudes under a common phase, whose best value has a closed form. */
static void align(st_pole *const *pole, int count, int length)
{
    double gram[ST_CLUSTER_SIZE][ST_CLUSTER_SIZE];
    double complex target[ST_CLUSTER_SIZE] = {0};
    double complex x[ST_CLUSTER_SIZE];
    double own = 0;
    double together = 0;
    for (int j = 0; j < count; j++) {
        for (int i = 0; i < count; i++) {
            const double complex both = product(pole[i], pole[j], length);
            gram[j][i] = creal(both) * (i == j ? 1 + RIDGE : 1);
            target[j] += pole[i]->amplitude * both;
        }
        x[j] = target[j];
        own += st_norm(pole[j]->amplitude) * gram[j][j];
        together += creal(target[j] * conj(pole[j]->amplitude));
    }
    solve(gram, x, count);
    double complex axis = 0;
    for (int j = 0; j < count; j++)
        axis += x[j] * target[j];
    const double complex turn = cexp(0.5 * I * carg(axis));
    double explained = 0;
    for (int j = 0; j < count; j++)
        explained += creal(x[j] / turn) * creal(target[j] / turn);
    if (own > CANCELS * together && explained > (1 - MOST_ERROR) * together)
        for (int j = 0; j < count; j++)
            pole[j]->amplitude = creal(x[j] / turn) * turn;
}

void st_align_swells(st_poles *poles, int length)
{
    for (const st_pole *leader = poles->pole; leader < poles->pole + poles->count; leader++) {
        const st_neighbourhood near =
            st_neighbours(poles, leader->exponent, length, CLOSE, ST_CLUSTER_SIZE);
        st_pole *group[ST_CLUSTER_SIZE];
        bool leads = near.cluster.count >= LEAST_POLES;
        for (int i = 0; i < near.cluster.count; i++) {
            group[i] = &poles->pole[near.index[i]];
            leads &= st_pole_energy(group[i], length) <= st_pole_energy(leader, length);
        }
        if (leads)
            align(group, near.cluster.count, length);
    }
}
