#include "geometry/symmetric.h"

#include "base/maths.h"

#include <float.h>
#include <string.h>

#define MAX_SWEEPS_EACH 40

typedef struct {
    int size;
    double *diagonal;
    double *beside;  /* entry k joins rows k and k + 1 */
    double *vectors; /* its rows are the basis in which the matrix has this form */
} tridiagonal;

/* sum = Σ weight[i] row i, over `rows` rows of `count` numbers that start `stride` apart. */
static void combine(double *sum, const double *weight, const double *row, int rows, int count,
                    int stride)
{
    memset(sum, 0, (size_t)count * sizeof *sum);
    for (int i = 0; i < rows; i++)
        st_add_times(sum, weight[i], row + i * stride, count);
}

/* Clears row k past its first entry beside the diagonal, by the reflection 1 − v vᵀ. */
static void reflect(tridiagonal *t, double *matrix, int k, double *work)
{
    const int size = t->size, rest = size - k - 1;
    double *v = matrix + k * size + k + 1, *corner = v + size, square = 0, overlap = 0;
    for (int i = 0; i < rest; i++)
        square += v[i] * v[i];
    t->diagonal[k] = v[-1];
    if (square < DBL_MIN)
        return;
    t->beside[k] = -copysign(sqrt(square), v[0]);
    const double scale = 1 / sqrt(square - v[0] * t->beside[k]);
    v[0] -= t->beside[k];
    for (int i = 0; i < rest; i++)
        v[i] *= scale;
    combine(work, v, corner, rest, rest, size);
    for (int i = 0; i < rest; i++)
        overlap += v[i] * work[i];
    st_add_times(work, -overlap / 2, v, rest);
    for (int i = 0; i < rest; i++) {
        st_add_times(corner + i * size, -v[i], work, rest);
        st_add_times(corner + i * size, -work[i], v, rest);
    }
    double *below = t->vectors + (k + 1) * size;
    combine(work, v, below, rest, size, size);
    for (int i = 0; i < rest; i++)
        st_add_times(below + i * size, -v[i], work, size);
}

static void rotate(double *restrict a, double *restrict b, double cosine, double sine, int count)
{
    for (int i = 0; i < count; i++) {
        const double first = a[i];
        a[i] = cosine * first + sine * b[i];
        b[i] = cosine * b[i] - sine * first;
    }
}

/* Chases one bulge from row `first` down to row `last`. */
static void sweep(tridiagonal *t, int first, int last)
{
    double *d = t->diagonal, *e = t->beside;
    const double half = (d[last - 1] - d[last]) / 2;
    const double shift =
        d[last] - st_square(e[last - 1]) / (half + copysign(hypot(half, e[last - 1]), half));
    double kept = d[first] - shift, bulge = e[first];
    for (int k = first; k < last; k++) {
        const double length = sqrt(kept * kept + bulge * bulge);
        const double c = length > 0 ? kept / length : 1, s = length > 0 ? bulge / length : 0;
        const double moved = s * (s * (d[k + 1] - d[k]) + 2 * c * e[k]);
        if (k > first)
            e[k - 1] = length;
        kept = e[k] = c * s * (d[k + 1] - d[k]) + (c * c - s * s) * e[k];
        d[k] += moved;
        d[k + 1] -= moved;
        if (k + 1 < last) {
            bulge = s * e[k + 1];
            e[k + 1] *= c;
        }
        rotate(t->vectors + k * t->size, t->vectors + (k + 1) * t->size, c, s, t->size);
    }
}

static bool is_joined(const tridiagonal *t, int k)
{
    return fabs(t->beside[k]) > DBL_EPSILON * (fabs(t->diagonal[k]) + fabs(t->diagonal[k + 1]));
}

static void sort(tridiagonal *t)
{
    for (int k = 0; k < t->size; k++) {
        int largest = k;
        for (int i = k; i < t->size; i++)
            largest = t->diagonal[i] > t->diagonal[largest] ? i : largest;
        const double value = t->diagonal[largest];
        t->diagonal[largest] = t->diagonal[k];
        t->diagonal[k] = value;
        if (largest != k)
            rotate(t->vectors + k * t->size, t->vectors + largest * t->size, 0, 1, t->size);
    }
}

bool st_diagonalise(st_task *task, int size, double *matrix, double *values, double *vectors)
{
    double *work = st_task_alloc(task, 2 * (size_t)size, sizeof *work);
    if (!work)
        return false;
    tridiagonal t = {size, values, work + size, vectors};
    for (int i = 0; i < size * size; i++)
        vectors[i] = i % (size + 1) == 0;
    for (int k = 0; k < size && st_task_goes_on(task); k++)
        reflect(&t, matrix, k, work);
    for (int last = size - 1, sweeps = 0; last > 0 && st_task_goes_on(task);) {
        int first = last;
        while (first > 0 && is_joined(&t, first - 1))
            first--;
        if (first == last)
            last--;
        else if (sweeps++ < MAX_SWEEPS_EACH * size)
            sweep(&t, first, last);
        else
            st_task_fail(task, "its modes did not settle");
    }
    sort(&t);
    return st_task_goes_on(task);
}
