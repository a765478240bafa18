/* Messages, arrays and a hash table. */
#ifndef DXSPV_WRAPPERS_SUPPORT_H
#define DXSPV_WRAPPERS_SUPPORT_H

#define COBJMACROS
#include <d3d9.h>
#include <dxspv/dxspv.h>

#include <malloc.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* 9, unless the front end of d3d8.dll has made it 8 as the DLL was loaded. */
extern int direct3d_version;

/* Writes a line to stderr, to the debugger and to a file beside the program. */
__attribute__((format(printf, 1, 2))) void log_message(const char *format, ...);

/* Names a missing feature, once for each place that asks. */
#define LOG_MISSING(name)                               \
    do {                                                \
        static LONG logged;                             \
        if (!InterlockedExchange(&logged, 1))           \
            log_message("%s is not implemented", name); \
    } while (0)

uint64_t hash_bytes(const void *data, size_t size);

/* Entries start with their key, whose padding must be zero, and never move. */
struct table {
    void **entries; /* NULL where free */
    size_t capacity, count;
};

/* The entry with that key. A new one is zero but for the key. NULL if there is no memory. */
void *table_get(struct table *table, const void *key, size_t key_size, size_t entry_size);
/* For taking a table apart: gives each entry to free, and then NULL. */
void *table_pop(struct table *table);
/* For entries that own nothing. */
void table_free(struct table *table);

/* Zeroed, or NULL. Free it with _aligned_free. */
static inline void *allocate_aligned(size_t size, size_t alignment)
{
    void *memory = _aligned_malloc(size, alignment);
    return memory ? memset(memory, 0, size) : NULL;
}

/* Makes room for one more element. On failure it returns NULL and the array is as it was. */
void *array_grow(void *elements, size_t count, size_t *capacity, size_t element_size);

/* For keys and cached state, where bits count and not values. They are short, and a call to
 * memcmp would take longer than the comparison. */
static inline bool same_bytes(const void *a, const void *b, size_t size)
{
    uint32_t difference = 0;
    for (size_t i = 0; i < size / sizeof(uint32_t); i++) {
        uint32_t left, right;
        memcpy(&left, (const char *)a + i * sizeof(left), sizeof(left));
        memcpy(&right, (const char *)b + i * sizeof(right), sizeof(right));
        difference |= left ^ right;
    }
    for (size_t i = size - size % sizeof(uint32_t); i < size; i++)
        difference |= ((const uint8_t *)a)[i] != ((const uint8_t *)b)[i];
    return difference == 0;
}

/* Whether that changed anything. It copies whole words, in the same pass and for the same reason.
 */
static inline bool update_bytes(void *to, const void *from, size_t size)
{
    uint32_t difference = 0;
    for (size_t at = 0; at < size; at += sizeof(uint32_t)) {
        uint32_t old, word;
        memcpy(&old, (char *)to + at, sizeof(old));
        memcpy(&word, (const char *)from + at, sizeof(word));
        memcpy((char *)to + at, &word, sizeof(word));
        difference |= old ^ word;
    }
    return difference != 0;
}

/* Clears it, and gives its number. */
static inline uint32_t take_lowest_bit(uint32_t *bits)
{
    uint32_t number = (uint32_t)__builtin_ctz(*bits);
    *bits &= *bits - 1;
    return number;
}

static inline uint32_t smaller(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

static inline uint32_t larger(uint32_t a, uint32_t b)
{
    return a > b ? a : b;
}

static inline uint64_t round_up(uint64_t value, uint64_t multiple)
{
    return (value + multiple - 1) / multiple * multiple;
}

/* NaN gives 0. */
static inline float saturate(float value)
{
    return value > 0 ? (value < 1 ? value : 1) : 0;
}

/* Direct3D passes float states as DWORDs. */
static inline float as_float(DWORD bits)
{
    float value;
    memcpy(&value, &bits, sizeof(value));
    return value;
}

/* Red, green, blue and alpha. */
void unpack_color(D3DCOLOR color, float rgba[4]);

#endif
