/* A range of bytes, in memory or in a file, and a cursor that reads its fields. */
#ifndef DXSPV_FORMATS_PART_H
#define DXSPV_FORMATS_PART_H

#include "util/common.h"

#include <stdio.h>

struct part_file {
    FILE *stream;
    uint64_t position; /* of the stream, which saves a seek; UINT64_MAX if it is unknown */
    int error;         /* the errno of the first read that failed */
};

struct part {
    const uint8_t *bytes; /* or NULL, and then it is in the file at `start` */
    struct part_file *file;
    uint64_t start, size;
    /* Its offset in the input, or else among all the bytes that the input unpacks to. */
    uint64_t origin;
    bool is_unpacked;
};

/* The whole file. False if it cannot seek, as with a pipe. */
bool part_of_file(struct part_file *file, struct part *part);

static inline bool part_has(struct part part, uint64_t offset, uint64_t size)
{
    return offset <= part.size && size <= part.size - offset;
}

/* As much of the range as the part has. */
struct part part_slice(struct part part, uint64_t offset, uint64_t size);

static inline struct part part_from(struct part part, uint64_t offset)
{
    return part_slice(part, offset, UINT64_MAX);
}

/* Gives how many bytes it had, and zeroes the rest. */
size_t part_read(struct part part, uint64_t offset, void *to, size_t size);

/* Past the end it reads zeros and stays failed, so a parser checks once, and in each loop. */
struct cursor {
    struct part part;
    uint64_t at;
    bool is_big_endian, has_failed;
};

/* Of 1 to 8 bytes. */
uint64_t take_uint(struct cursor *cursor, size_t size);

static inline uint32_t take_u32(struct cursor *cursor)
{
    return (uint32_t)take_uint(cursor, 4);
}

/* Steps over the bytes; it is empty if they are not all there. */
struct part take_part(struct cursor *cursor, uint64_t size);
/* A 32-bit count, and that many items. */
struct part take_array(struct cursor *cursor, uint32_t item_size);
void cursor_align(struct cursor *cursor, uint32_t alignment);

/* Long ones are cut short. */
struct label {
    char text[256];
};

/* Up to a 0 byte, or to the part's end. */
struct label label_of(struct part part);
struct label take_terminated(struct cursor *cursor);

/* The little-endian number there, or 0. */
static inline uint32_t part_u32(struct part part, uint64_t offset)
{
    return take_u32(&(struct cursor){part, offset});
}

#endif
