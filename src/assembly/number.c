#include "assembly/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define FLOAT_SIGN 0x80000000U
#define FLOAT_INFINITY 0x7f800000U
#define FLOAT_NAN 0x7fc00000U
#define DOUBLE_INFINITY 0x7ff0000000000000U
#define DOUBLE_NAN 0x7ff8000000000000U

/* More digits than these only matter by being zero or not. */
#define DECIDING_DIGITS 770

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static int hexadecimal_digit(char c)
{
    int lower = ascii_lower(c);
    return is_digit(c) ? c - '0' : lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

static uint64_t append_digit(uint64_t value, unsigned base, int digit)
{
    return value > (UINT64_MAX - (unsigned)digit) / base ? UINT64_MAX
                                                         : value * base + (unsigned)digit;
}

static size_t match(const char *text, const char *lower_case)
{
    size_t length = 0;
    for (; lower_case[length]; length++) {
        if (ascii_lower(text[length]) != lower_case[length])
            return 0;
    }
    return length;
}

/* Includes what Microsoft's printf makes of them, which it pads with zeros. */
static size_t parse_special(const char *text, struct number *number)
{
    static const char *const names[] = {"infinity", "inf",     "1.#inf", "nan",
                                        "1.#qnan",  "1.#snan", "1.#ind"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        size_t length = match(text, names[i]);
        if (!length)
            continue;
        while (text[0] == '1' && text[length] == '0')
            length++;
        bool is_infinite = i < 3;
        number->form = NUMBER_REAL;
        number->float_bits = is_infinite ? FLOAT_INFINITY : FLOAT_NAN;
        number->double_bits = is_infinite ? DOUBLE_INFINITY : DOUBLE_NAN;
        return length;
    }
    return 0;
}

static size_t parse_hexadecimal(const char *text, struct number *number)
{
    size_t length = 2;
    for (; hexadecimal_digit(text[length]) >= 0; length++)
        number->magnitude = append_digit(number->magnitude, 16, hexadecimal_digit(text[length]));
    number->form = NUMBER_HEXADECIMAL;
    number->float_bits = (uint32_t)number->magnitude;
    number->double_bits = number->magnitude;
    return length;
}

static size_t parse_exponent(const char *text, long *exponent)
{
    size_t length = text[0] && (text[1] == '+' || text[1] == '-') ? 2 : 1;
    if (ascii_lower(text[0]) != 'e' || !is_digit(text[length]))
        return 0;
    long value = 0;
    for (; is_digit(text[length]); length++)
        value = value < 100000000 ? value * 10 + (text[length] - '0') : value;
    *exponent += text[1] == '-' ? -value : value;
    return length;
}

/* The C library rounds correctly, but takes its decimal point from the locale. So it is given the
 * digits alone, with an exponent that makes up for the point. */
static size_t parse_decimal(const char *text, struct number *number)
{
    char digits[DECIDING_DIGITS + 32] = "0";
    size_t length = 0, count = 1;
    long exponent = 0;
    bool after_point = false, inexact = false;
    for (; is_digit(text[length]) || (text[length] == '.' && !after_point); length++) {
        char c = text[length];
        if (c == '.') {
            after_point = true;
            continue;
        }
        number->magnitude = append_digit(number->magnitude, 10, c - '0');
        exponent -= after_point;
        if (count == DECIDING_DIGITS) {
            exponent++;
            inexact |= c != '0';
        } else if (count > 1 || c != '0') {
            digits[count++] = c;
        }
    }
    size_t exponent_length = parse_exponent(text + length, &exponent);
    length += exponent_length;
    int suffix = ascii_lower(text[length]);
    bool has_suffix = suffix == 'f' || suffix == 'h' || suffix == 'l';
    number->form = after_point || exponent_length || has_suffix ? NUMBER_REAL : NUMBER_INTEGER;

    snprintf(digits + count, sizeof(digits) - count, "%de%ld", inexact, exponent - 1);
    number->float_bits = float_to_bits(strtof(digits, NULL));
    double wide = strtod(digits, NULL);
    memcpy(&number->double_bits, &wide, sizeof(wide));
    return length + has_suffix;
}

size_t number_parse(const char *text, struct number *number)
{
    *number = (struct number){0};
    size_t length = parse_special(text, number);
    if (length)
        return length;
    if (match(text, "0x") && hexadecimal_digit(text[2]) >= 0)
        return parse_hexadecimal(text, number);
    return is_digit(text[text[0] == '.']) ? parse_decimal(text, number) : 0;
}

void number_negate(struct number *number)
{
    number->negative = !number->negative;
    number->float_bits ^= FLOAT_SIGN;
    number->double_bits ^= (uint64_t)FLOAT_SIGN << 32;
}

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
void number_print(struct buffer *buffer, const char *format, double value)
{
    char text[400];
    snprintf(text, sizeof(text), format, value);
    bool had_point = false;
    for (const char *c = text; *c; c++) {
        /* A locale's point is a comma or some bytes beyond ASCII. */
        bool is_point = *c == ',' || (unsigned char)*c >= 0x80;
        if (!is_point || !had_point)
            buffer_add(buffer, is_point ? "." : c, 1);
        had_point = is_point;
    }
}
#pragma GCC diagnostic pop

void number_print_float(struct buffer *buffer, uint32_t bits)
{
    uint32_t magnitude = bits & ~FLOAT_SIGN;
    if (magnitude > FLOAT_INFINITY && magnitude != FLOAT_NAN) {
        buffer_print(buffer, "0x%08x", bits);
        return;
    }
    if (bits & FLOAT_SIGN)
        buffer_add_char(buffer, '-');
    if (!magnitude || magnitude >= FLOAT_INFINITY) {
        buffer_add_string(buffer, !magnitude ? "0" : magnitude == FLOAT_NAN ? "nan" : "inf");
        return;
    }

    /* fxc rounds a tie up, where printf would round it to even. */
    uint32_t start = buffer->size;
    number_print(buffer, "%.9g", nextafter((double)bits_to_float(magnitude), HUGE_VAL));
    char *exponent = strchr(buffer->data + start, 'e');
    if (exponent && strlen(exponent) == 4) {
        char last = exponent[3];
        exponent[3] = exponent[2];
        exponent[2] = '0';
        buffer_add_char(buffer, last);
    }
}
