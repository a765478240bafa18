/* Small things that every folder uses. */
#ifndef DXSPV_UTIL_COMMON_H
#define DXSPV_UTIL_COMMON_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#if defined(__MINGW32__) && !defined(__clang__)
#define PRINTF_LIKE(string, first) __attribute__((format(gnu_printf, string, first)))
#elif defined(__GNUC__)
#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))
#else
#define PRINTF_LIKE(string, first)
#endif

/* Both keep a slow path's registers and stack out of the fast path that calls it. */
#ifdef __GNUC__
#define OUT_OF_LINE __attribute__((noinline))
#define RARE __attribute__((cold))
#else
#define OUT_OF_LINE
#define RARE
#endif

static inline uint32_t min_u32(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

static inline uint32_t max_u32(uint32_t a, uint32_t b)
{
    return a > b ? a : b;
}

static inline uint32_t float_to_bits(float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof(bits));
    return bits;
}

static inline float bits_to_float(uint32_t bits)
{
    float value;
    memcpy(&value, &bits, sizeof(value));
    return value;
}

/* Little-endian, at any alignment. */
static inline uint32_t load_u32(const uint8_t *bytes)
{
    return (uint32_t)bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 |
           (uint32_t)bytes[3] << 24;
}

/* How many of a four-lane mask's lanes are set. */
static inline uint32_t lane_count(uint32_t mask)
{
    return (uint32_t)(0x4332322132212110ULL >> (mask & 15) * 4) & 15;
}

/* The number of the lowest set bit; there must be one. */
static inline uint32_t lowest_bit(uint64_t bits)
{
#ifdef __GNUC__
    /* In 32 bits the wide one is a call. */
    if (sizeof(void *) == 4 && (uint32_t)bits)
        return (uint32_t)__builtin_ctz((uint32_t)bits);
    return (uint32_t)__builtin_ctzll(bits);
#else
    uint32_t number = 0;
    while (!(bits >> number & 1))
        number++;
    return number;
#endif
}

/* The lowest lane of a four-lane mask; 0 for an empty one. */
static inline uint32_t first_lane(uint32_t mask)
{
    return lowest_bit(mask | 16) & 3;
}

/* 32 for zero. */
static inline uint32_t leading_zeros(uint32_t bits)
{
#ifdef __GNUC__
    return (uint32_t)__builtin_clzll((uint64_t)bits << 1 | 1) - 31;
#else
    uint32_t count = 32;
    for (; bits; bits >>= 1)
        count--;
    return count;
#endif
}

static inline int ascii_lower(int c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

/* strcasecmp depends on the locale, and is not in C11. */
static inline bool equal_ignoring_case(const char *a, const char *b)
{
    while (*a && ascii_lower(*a) == ascii_lower(*b)) {
        a++;
        b++;
    }
    return ascii_lower(*a) == ascii_lower(*b);
}

#endif
