/* Text as editors save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or Latin-1.
 * The text must start with the mark or with ASCII. */
#ifndef STRUCK_BASE_ENCODING_H
#define STRUCK_BASE_ENCODING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    size_t width; /* in bytes, of the shortest character */
    bool big_endian;
} st_encoding;

static inline st_encoding st_encoding_of(const unsigned char *b, size_t size)
{
    if (size >= 4 && !b[0] && !b[1])
        return (st_encoding){4, true};
    if (size >= 4 && !b[2] && !b[3])
        return (st_encoding){4, false};
    if (size >= 2 && (!b[0] || (b[0] == 0xFE && b[1] == 0xFF)))
        return (st_encoding){2, true};
    if (size >= 2 && (!b[1] || (b[0] == 0xFF && b[1] == 0xFE)))
        return (st_encoding){2, false};
    return (st_encoding){1, false};
}

/* Reads the character at `at`, and moves past it. A byte that starts no UTF-8 sequence of two or
 * three is taken as Latin-1. */
static inline uint32_t st_next_character(const unsigned char *bytes, size_t size, st_encoding form,
                                         size_t *at)
{
    const unsigned char *b = bytes + *at;
    const size_t left = size - *at;
    uint32_t code = 0;
    size_t width = form.width;
    if (width == 1 && left >= 2 && b[0] >= 0xC2 && b[0] < 0xE0 && b[1] >> 6 == 2) {
        code = (b[0] & 0x1FU) << 6 | (b[1] & 0x3FU);
        width = 2;
    } else if (width == 1 && left >= 3 && b[0] >> 4 == 0xE && b[1] >> 6 == 2 && b[2] >> 6 == 2) {
        code = (b[0] & 0xFU) << 12 | (b[1] & 0x3FU) << 6 | (b[2] & 0x3FU);
        width = 3;
    } else {
        for (size_t i = 0; i < width; i++)
            code = code << 8 | b[form.big_endian ? i : width - 1 - i];
    }
    *at += width;
    return code;
}

#endif
