#include "base/number_text.h"

#include "base/ascii.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Whole numbers of so many digits, and these powers of ten, are exact as doubles. One product or
 * quotient of the two is therefore correctly rounded (Clinger 1990). */
#define EXACT_DIGITS 15
#define EXACT_POWERS 22
#define MAX_DIGITS 100
#define MAX_EXPONENT_DIGITS 4
#define SINGLE_DIGITS 9

static const double powers[EXACT_POWERS + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

static double times_power(double number, int exponent)
{
    return exponent < 0 ? number / powers[-exponent] : number * powers[exponent];
}

/* Adds the exponent that the text starts with, if it does, and returns what follows. */
static const char *read_exponent(const char *text, int *exponent)
{
    if (*text != 'e' && *text != 'E')
        return text;
    const char *digits = text + 1 + (text[1] == '-' || text[1] == '+');
    int count = 0, size = 0;
    for (; st_is_digit(digits[count]) && count < MAX_EXPONENT_DIGITS; count++)
        size = 10 * size + digits[count] - '0';
    *exponent += text[1] == '-' ? -size : size;
    return count > 0 ? digits + count : text;
}

const char *st_read_number(const char *text, double *number)
{
    const bool negative = *text == '-';
    char digits[MAX_DIGITS + 16];
    uint64_t whole = 0;
    int count = 0, exponent = 0;
    bool in_fraction = false;
    for (text += negative || *text == '+'; count < MAX_DIGITS; text++) {
        if (st_is_digit(*text)) {
            digits[count++] = *text;
            whole = count <= EXACT_DIGITS ? 10 * whole + (uint64_t)(*text - '0') : 0;
            exponent -= in_fraction;
        } else if (*text == '.' && !in_fraction) {
            in_fraction = true;
        } else {
            break;
        }
    }
    if (count == 0)
        return NULL;
    text = read_exponent(text, &exponent);
    if (count <= EXACT_DIGITS && abs(exponent) <= EXACT_POWERS) {
        *number = times_power((double)whole, exponent);
    } else { /* strtod wants the locale's point, so it gets the digits without one */
        snprintf(digits + count, sizeof digits - (size_t)count, "e%d", exponent);
        *number = strtod(digits, NULL);
    }
    *number = negative ? -*number : *number;
    return text;
}

/* Writes `whole` times ten to the power of `-places`. */
static int write_plain(bool negative, uint32_t whole, int places, char *text)
{
    for (; places > 0 && whole % 10 == 0; places--)
        whole /= 10;
    char reversed[ST_NUMBER_CHARS];
    int length = 0;
    for (int place = 0; whole > 0 || place <= places; place++, whole /= 10) {
        if (place == places && places > 0)
            reversed[length++] = '.';
        reversed[length++] = (char)('0' + whole % 10);
    }
    if (negative)
        reversed[length++] = '-';
    for (int i = 0; i < length; i++)
        text[i] = reversed[length - 1 - i];
    text[length] = '\0';
    return length;
}

/* For the floats that %g writes with no exponent. 0 for the others. */
static int write_usual_float(double number, char *text)
{
    const double size = fabs(number);
    if (size == 0)
        return write_plain(false, 0, 0, text);
    if (!(size > 1e-4 && size < 999999))
        return 0;
    int places = 0;
    while (size * powers[places] < 1e5)
        places++;
    for (int digits = 6; digits <= SINGLE_DIGITS; digits++, places++) {
        const uint32_t whole = (uint32_t)(size * powers[places] + 0.5);
        if ((float)times_power(whole, -places) == (float)size)
            return write_plain(number < 0, whole, places, text);
    }
    return 0;
}

int st_write_number(double number, st_precision precision, char text[ST_NUMBER_CHARS])
{
    const int length = precision == ST_EXACT_SINGLE ? write_usual_float(number, text) : 0;
    for (int digits = 6; length == 0 && digits <= 17; digits++) {
        snprintf(text, ST_NUMBER_CHARS, "%.*g", digits, number);
        char *point = text + strspn(text, "0123456789e+-");
        if (*point && isfinite(number)) {
            const char *after = point + strcspn(point, "0123456789");
            memmove(point + 1, after, strlen(after) + 1);
            *point = '.';
        }
        double back = 0;
        if (precision == ST_SIX_DIGITS || !st_read_number(text, &back) || back == number ||
            (precision == ST_EXACT_SINGLE && (float)back == (float)number))
            break;
    }
    return length > 0 ? length : (int)strlen(text);
}
