/* Source 2's .vcs: a description that changes with each version, and then one packed chunk for each
 * static combo. Only the chunks are read. */
#include "formats/containers/table.h"

#define RESOURCE_HEADER_VERSION 12

/* A chunk starts with one of these, negated, or else with its size and then Valve's LZMA. */
enum method {
    METHOD_STORED = 1,
    METHOD_ZSTD,
    METHOD_ZSTD_FIRST_DICTIONARY,
    METHOD_LZ4,
    METHOD_ZSTD_SECOND_DICTIONARY,
};

/* From version 70 the description may be an ordinary resource, which starts with its size. */
static bool is_resource(const uint8_t *head)
{
    return head[4] == RESOURCE_HEADER_VERSION && !head[5] && load_u32(head + 8) == 8;
}

bool source2_claims(const struct probe *probe)
{
    return probe_has(probe, 0, "vcs2") ||
           (is_resource(probe->head) && ends_with(probe->name, ".vcs"));
}

static enum codec codec_of(uint32_t method)
{
    return method == METHOD_STORED ? CODEC_NONE
           : method == METHOD_LZ4  ? CODEC_LZ4_BLOCK
                                   : CODEC_ZSTD;
}

static void open_chunk(struct walk *walk, struct cursor *cursor)
{
    uint32_t first = take_u32(cursor), method = 0 - first;
    struct spool spool = {walk};
    if (method >= METHOD_STORED && method <= METHOD_ZSTD_SECOND_DICTIONARY) {
        uint32_t size = take_u32(cursor);
        struct part packed = take_array(cursor, 1);
        if (!cursor->has_failed)
            unpack(&spool, codec_of(method), packed, size);
    } else {
        struct part packed = take_part(cursor, first);
        if (part_u32(packed, 0) == load_u32((const uint8_t *)"LZMA"))
            unpack_valve_lzma(&spool, packed);
        else
            walk_search(walk, packed);
    }
    walk_check(walk, cursor);
    spool_search(&spool);
}

/* The description ends with a count, that many 64-bit IDs, their chunks' offsets, and the file's
 * size. The first chunk comes next. Gives the count, and in `at` where the offsets start. */
static uint32_t find_table(struct walk *walk, struct part part, uint64_t *at)
{
    for (uint64_t end = 16; end + 4 <= part.size; end++) {
        if (load_u32(part.bytes + end) != part.size)
            continue;
        for (uint64_t count = 1; count * 12 + 4 <= end && walk_examine(walk, 16); count++) {
            *at = end - count * 4;
            if (load_u32(part.bytes + *at) == end + 4 &&
                load_u32(part.bytes + end - count * 12 - 4) == count)
                return (uint32_t)count;
        }
    }
    return 0;
}

/* A file with no combos ends with their count. */
static bool is_without_code(struct part part)
{
    for (uint64_t at = 0; at + 4 <= part.size; at++)
        if (!memcmp(part.bytes + at, "LZMA", 4) || !memcmp(part.bytes + at, "\x28\xb5\x2f\xfd", 4))
            return false;
    return part_u32(part, part.size - 4) == 0;
}

static void open_table(struct walk *walk, struct part part)
{
    struct spool holder = {walk};
    uint64_t at = 0;
    if (!part_load(&part, &holder))
        return;
    uint32_t count = find_table(walk, part, &at);
    if (!count && !is_without_code(part))
        walk_fail(walk, "it is damaged or cut off");
    struct cursor ids = {part, at - count * (uint64_t)8}, offsets = {part, at};
    for (uint32_t i = 0; i < count && walk_goes_on(walk); i++) {
        size_t mark = walk_enter(walk, "static%ju", (uintmax_t)take_uint(&ids, 8));
        open_chunk(walk, &(struct cursor){part, take_u32(&offsets)});
        walk_leave(walk, mark);
    }
    spool_release(&holder);
}

void source2_open(struct walk *walk, struct part part)
{
    struct cursor cursor = {part};
    uint32_t first = take_u32(&cursor);
    if (first == load_u32((const uint8_t *)"vcs2")) {
        open_table(walk, part);
        return;
    }
    cursor.at = 0;
    take_part(&cursor, first);
    for (uint32_t i = 0; !cursor.has_failed && cursor.at < part.size && walk_goes_on(walk); i++) {
        size_t mark = walk_enter(walk, "chunk%u", i);
        open_chunk(walk, &cursor);
        walk_leave(walk, mark);
    }
    walk_check(walk, &cursor);
}
