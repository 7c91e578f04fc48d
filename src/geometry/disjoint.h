/* Disjoint sets of the numbers from 0, for finding what hangs together. A set goes by its lowest
 * member. */
#ifndef STRUCK_GEOMETRY_DISJOINT_H
#define STRUCK_GEOMETRY_DISJOINT_H

#include "base/task.h"

/* Each number in a set of its own, or NULL. */
static inline int *st_disjoint_new(st_task *task, int count)
{
    int *sets = st_task_alloc(task, (size_t)count, sizeof *sets);
    for (int i = 0; sets && i < count; i++)
        sets[i] = i;
    return sets;
}

static inline int st_disjoint_find(int *sets, int member)
{
    while (sets[member] != member)
        member = sets[member] = sets[sets[member]];
    return member;
}

static inline void st_disjoint_join(int *sets, int a, int b)
{
    a = st_disjoint_find(sets, a);
    b = st_disjoint_find(sets, b);
    sets[a > b ? a : b] = a > b ? b : a;
}

/* Ends the sets: each entry becomes the number of its set, from 0. Returns how many there are. */
static inline int st_disjoint_number(int *sets, int count)
{
    int found = 0;
    for (int i = 0; i < count; i++)
        sets[i] = sets[i] == i ? found++ : sets[sets[i]];
    return found;
}

#endif
