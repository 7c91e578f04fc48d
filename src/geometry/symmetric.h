/* Every eigenvalue and eigenvector of a small, full, symmetric matrix: Householder's reduction,
 * then QR steps with Wilkinson's shift. */
#ifndef STRUCK_GEOMETRY_SYMMETRIC_H
#define STRUCK_GEOMETRY_SYMMETRIC_H

#include "base/task.h"

/* Spoils the matrix. The values fall from the first, and row k of `vectors` belongs to value k. */
bool st_diagonalise(st_task *task, int size, double *matrix, double *values, double *vectors);

#endif
