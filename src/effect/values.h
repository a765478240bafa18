/* An effect's 32-bit values, and their way from the host's array into registers. */
#ifndef DXSPV_EFFECT_VALUES_H
#define DXSPV_EFFECT_VALUES_H

#include "util/common.h"

#include <dxspv/reflection.h>

#include <math.h>

static inline double value_to_number(uint32_t bits, dxspv_scalar_type type)
{
    switch (type) {
    case DXSPV_SCALAR_FLOAT: return bits_to_float(bits);
    case DXSPV_SCALAR_INT: return (int32_t)bits;
    case DXSPV_SCALAR_BOOL: return bits != 0;
    default: return bits;
    }
}

/* An integer is truncated, and wraps; what 64 bits cannot hold gives 0. True is 1. */
static inline uint32_t number_to_value(double number, dxspv_scalar_type type)
{
    switch (type) {
    case DXSPV_SCALAR_FLOAT: return float_to_bits((float)number);
    case DXSPV_SCALAR_BOOL: return number != 0;
    default: return fabs(number) < 0x1p63 ? (uint32_t)(int64_t)number : 0;
    }
}

/* To the nearest, as D3DX sets an i# or takes an index. */
static inline uint32_t round_to_value(double number)
{
    return number_to_value(nearbyint(number), DXSPV_SCALAR_INT);
}

static inline uint32_t convert_value(uint32_t bits, dxspv_scalar_type from, dxspv_scalar_type to)
{
    return from == to && to != DXSPV_SCALAR_BOOL ? bits
                                                 : number_to_value(value_to_number(bits, from), to);
}

/* From fx_4_0 on, true has every bit set. */
static inline uint32_t value_for_buffer(uint32_t bits, dxspv_scalar_type type)
{
    return type == DXSPV_SCALAR_BOOL && bits ? UINT32_MAX : bits;
}

/* Where one lane of a register comes from. Zeroed, it is 0. */
struct feed {
    dxspv_scalar_type type; /* of the host's value; NONE if `value` is the lane's bits themselves */
    uint32_t value;
};

static inline uint32_t feed_read(struct feed feed, const uint32_t *values, dxspv_scalar_type type)
{
    return feed.type ? convert_value(values[feed.value], feed.type, type) : feed.value;
}

#endif
