#include "base/plain_text.h"

#include "base/ascii.h"
#include "base/encoding.h"

#include <stdint.h>
#include <stdlib.h>

static char plain_character(uint32_t code)
{
    switch (code) {
    case '\n':
    case '\r':
    case 0x2028: /* line separator */
        return '\n';
    case '\t':
    case '\f':
    case 0x1A:   /* the end of a DOS file */
    case 0xA0:   /* no-break space */
    case 0x200B: /* zero-width space */
    case 0x202F: /* narrow no-break space */
    case 0x3000: /* ideographic space */
    case 0xFEFF: /* byte-order mark */
        return ' ';
    case 0x2013: /* en dash */
    case 0x2212: /* minus sign */
        return '-';
    default:
        return st_lower((char)(code >= ' ' && code <= '~' ? code : '?'));
    }
}

static void decode(const unsigned char *bytes, size_t size, char *text)
{
    const st_encoding form = st_encoding_of(bytes, size);
    uint32_t last = 0;
    for (size_t at = 0; at + form.width <= size;) {
        /* Most of a large file is numbers, which need no decoding. */
        for (; form.width == 1 && at + 1 < size && bytes[at] >= ' ' && bytes[at] <= '9'; last = ' ')
            *text++ = (char)bytes[at++];
        const uint32_t code = st_next_character(bytes, size, form, &at);
        if (code != '\n' || last != '\r')
            *text++ = plain_character(code);
        last = code;
    }
    *text = '\0';
}

char *st_plain_text(const void *bytes, size_t size)
{
    char *text = calloc(size + 1, 1);
    if (text)
        decode(bytes, size, text);
    return text;
}
