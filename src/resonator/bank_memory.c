/* The bank's arrays: one block of memory, and moving a slot within it. */
#include "base/maths.h"
#include "resonator/bank.h"

#include <stdlib.h>
#include <string.h>

#define CACHE_LINE 64

static size_t groups_for(int count)
{
    return ((size_t)count + ST_GROUP - 1) / ST_GROUP;
}

static size_t bytes_for(const st_bank *bank, int count)
{
    const size_t of_slot =
        sizeof(st_slot) + sizeof(st_mode) + (size_t)bank->pickups * sizeof(float);
    return CACHE_LINE + groups_for(count) * (sizeof(st_mode_group) + sizeof(st_port_group) +
                                             (1 + ST_MAX_ATTACKS) * sizeof(st_doubles) +
                                             sizeof(st_blur_group) + ST_GROUP * of_slot);
}

size_t st_bank_bytes(const st_bank *bank)
{
    return bytes_for(bank, bank->capacity);
}

/* Moves one of the bank's arrays to the cursor, and the cursor past its new size. */
static void *move_array(char **cursor, const void *old, size_t group_bytes, const st_bank *bank,
                        int count)
{
    void *array = *cursor;
    if (old)
        memcpy(array, old, groups_for(bank->capacity) * group_bytes);
    *cursor += groups_for(count) * group_bytes;
    return array;
}

bool st_bank_init(st_bank *bank, int pickups)
{
    *bank =
        (st_bank){.pickup = calloc((size_t)pickups, sizeof(st_pickup)), .heard = 1, .tension = 1};
    bank->pickups = bank->pickup ? pickups : 0;
    return bank->pickup != NULL;
}

bool st_bank_reserve(st_bank *bank, int count)
{
    if (count <= bank->capacity)
        return true;
    char *memory = calloc(1, bytes_for(bank, count));
    if (!memory)
        return false;
    char *cursor = memory + CACHE_LINE - (uintptr_t)memory % CACHE_LINE;
    bank->groups = move_array(&cursor, bank->groups, sizeof(st_mode_group), bank, count);
    bank->ports = move_array(&cursor, bank->ports, sizeof(st_port_group), bank, count);
    for (int i = 0; i <= ST_MAX_ATTACKS; i++)
        bank->layer[i].states =
            move_array(&cursor, bank->layer[i].states, sizeof(st_doubles), bank, count);
    bank->blur.groups = move_array(&cursor, bank->blur.groups, sizeof(st_blur_group), bank, count);
    bank->slots = move_array(&cursor, bank->slots, ST_GROUP * sizeof(st_slot), bank, count);
    bank->model = move_array(&cursor, bank->model, ST_GROUP * sizeof(st_mode), bank, count);
    for (st_pickup *pickup = bank->pickup; pickup < bank->pickup + bank->pickups; pickup++)
        pickup->weight = move_array(&cursor, pickup->weight, ST_GROUP * sizeof(float), bank, count);
    free(bank->memory);
    bank->memory = memory;
    bank->capacity = st_round_up(count, ST_GROUP);
    bank->layers = st_max_int(bank->layers, 1);
    bank->layer[0].gain = 1;
    return true;
}

void st_bank_free(st_bank *bank)
{
    free(bank->pickup);
    free(bank->memory);
    *bank = (st_bank){0};
}

/* Exchanges a field of slots a and b, in an array of groups. */
#define SWAP(type, groups, field)                                                                  \
    do {                                                                                           \
        const type held = ST_SLOT(groups, field, a);                                               \
        ST_SLOT(groups, field, a) = ST_SLOT(groups, field, b);                                     \
        ST_SLOT(groups, field, b) = held;                                                          \
    } while (0)

void st_bank_swap(st_bank *bank, int a, int b)
{
    if (a == b)
        return;
    SWAP(st_powers, bank->groups, table);
    SWAP(double, bank->groups, pole.re);
    SWAP(double, bank->groups, pole.im);
    SWAP(float, bank->groups, row_pole.re);
    SWAP(float, bank->groups, row_pole.im);
    SWAP(double, bank->groups, run_pole.re);
    SWAP(double, bank->groups, run_pole.im);
    SWAP(float, bank->groups, amplitude);
    SWAP(float, bank->groups, drive);
    SWAP(float, bank->groups, tap1);
    SWAP(float, bank->groups, tap2);
    SWAP(float, bank->groups, pole_im);
    for (int i = 0; i < bank->layers; i++) {
        SWAP(double, bank->layer[i].states, re);
        SWAP(double, bank->layer[i].states, im);
    }
    for (int knot = 0; knot < ST_KNOTS; knot++) {
        SWAP(float, bank->blur.groups, knot[knot].re);
        SWAP(float, bank->blur.groups, knot[knot].im);
    }
    SWAP(float, bank->blur.groups, first.re);
    SWAP(float, bank->blur.groups, first.im);
    SWAP(float, bank->blur.groups, pole);
    SWAP(float, bank->blur.groups, feed);
    SWAP(float, bank->blur.groups, pass);
    SWAP(uint32_t, bank->blur.groups, random);
    for (st_pickup *pickup = bank->pickup; pickup < bank->pickup + bank->pickups; pickup++) {
        const float weight = pickup->weight[a];
        pickup->weight[a] = pickup->weight[b];
        pickup->weight[b] = weight;
    }
    /* The ports are not moved, but made afresh when they are next used. */
    bank->arrangement++;
    bank->tuning++;
    const st_slot held = bank->slots[a];
    bank->slots[a] = bank->slots[b];
    bank->slots[b] = held;
}

void st_bank_empty_layer(const st_bank *bank, st_layer *layer)
{
    memset(layer->states, 0, groups_for(bank->capacity) * sizeof(st_doubles));
}
