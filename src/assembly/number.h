/* Numbers as text, the same in every locale. */
#ifndef DXSPV_ASSEMBLY_NUMBER_H
#define DXSPV_ASSEMBLY_NUMBER_H

#include "assembly/buffer.h"

enum number_form {
    NUMBER_INTEGER,     /* 12 */
    NUMBER_HEXADECIMAL, /* 0x3f800000 */
    NUMBER_REAL,        /* 1.5, .5, 1e-3, 1.0f, 1.0l, inf, nan, 1.#INF */
};

struct number {
    enum number_form form;
    bool negative;
    uint64_t magnitude; /* of an integer or a hexadecimal; UINT64_MAX if it is larger */
    /* The nearest float and double, sign included. A hexadecimal gives its own bits. */
    uint32_t float_bits;
    uint64_t double_bits;
};

/* Reads the unsigned number at the start of terminated text. Returns its length, or 0. */
size_t number_parse(const char *text, struct number *number);
void number_negate(struct number *number);

/* printf, with a point whatever the locale. `format` has one conversion, for a double. */
void number_print(struct buffer *buffer, const char *format, double value);

/* As fxc prints a def: nine digits, and three in an exponent. Infinities and the usual NaN are
 * inf, -inf and nan, and other NaNs are hexadecimal, so that number_parse gives the bits back. */
void number_print_float(struct buffer *buffer, uint32_t bits);

#endif
