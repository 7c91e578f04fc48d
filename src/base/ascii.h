/* Classes of ASCII characters. Unlike those of <ctype.h>, they are the same in every locale. */
#ifndef STRUCK_BASE_ASCII_H
#define STRUCK_BASE_ASCII_H

#include <stdbool.h>
#include <string.h>

static inline bool st_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool st_is_capital(char c)
{
    return c >= 'A' && c <= 'Z';
}

static inline char st_lower(char c)
{
    return (char)(st_is_capital(c) ? c - 'A' + 'a' : c);
}

static inline bool st_is_letter(char c)
{
    return st_lower(c) >= 'a' && st_lower(c) <= 'z';
}

/* Whatever their capitals. */
static inline bool st_same_name(const char *a, const char *b)
{
    for (; *a && st_lower(*a) == st_lower(*b); a++)
        b++;
    return *a == *b;
}

/* Whether a file's name, which may be NULL, has an ending such as "sfz", whatever its capitals. */
static inline bool st_has_ending(const char *name, const char *ending)
{
    const char *point = name ? strrchr(name, '.') : NULL;
    return point && st_same_name(point + 1, ending);
}

#endif
