/* The Source engine's .vcs: one shader compiled for each combination of its switches. Static ones
 * are chosen by the material, and dynamic ones at each draw. */
#include "formats/containers/table.h"

#define END_MARK UINT32_MAX
#define BLOCK_SIZE_MASK 0x3fffffff

enum block_kind {
    BLOCK_BZIP2,
    BLOCK_LZMA,
    BLOCK_STORED
};

struct header {
    uint32_t version, combo_count, dynamic_count;
    uint32_t table_size; /* the reference's bytes in versions 2 and 4; otherwise static combos */
};

static struct header take_header(struct cursor *cursor)
{
    struct header header;
    header.version = take_u32(cursor);
    header.combo_count = take_u32(cursor);
    header.dynamic_count = take_u32(cursor);
    take_part(cursor, 8); /* flags, and the centroid mask */
    header.table_size = take_u32(cursor);
    take_part(cursor, header.version >= 4 ? 4 : 0); /* the source's checksum */
    return header;
}

static bool has_differences(const struct header *header)
{
    return header->version == 2 || header->version == 4;
}

/* Version 1 is not compressed. */
bool source1_claims(const struct probe *probe)
{
    struct cursor cursor = {probe->part};
    uint32_t version = load_u32(probe->head);
    if (version < 2 || version > 6)
        return false;
    struct header header = take_header(&cursor);
    uint64_t last = cursor.at + (header.table_size - 1) * (uint64_t)8;
    return ends_with(probe->name, ".vcs") ||
           (!has_differences(&header) && part_u32(probe->part, last) == END_MARK &&
            part_u32(probe->part, last + 4) == probe->part.size);
}

static void open_combo(struct walk *walk, struct part code, uint32_t fixed, uint32_t dynamic)
{
    size_t mark = walk_enter(walk, "static%u/dynamic%u", fixed, dynamic);
    walk_shader(walk, code);
    walk_leave(walk, mark);
}

/* Each step adds bytes of its own, or bytes of the reference from near where the last such ended.
 */
static bool apply_differences(struct spool *to, struct part reference, struct part differences)
{
    struct cursor steps = {differences}, source = {reference};
    bool is_sound = true;
    while (is_sound && steps.at < differences.size) {
        uint64_t code = take_uint(&steps, 1), size = code & 0x7f;
        if (code == 0 || code == 0x80)
            size = take_uint(&steps, code ? 1 : 2);
        struct cursor *from = &source;
        if (code == 0x80 && !size) {
            size = take_uint(&steps, 3);
            from = &steps;
        } else if (code > 0x80) {
            source.at += (uint64_t)(int8_t)take_uint(&steps, 1);
        } else if (code == 0 || code == 0x80) {
            source.at += (uint64_t)(int16_t)take_uint(&steps, 2);
        } else {
            from = &steps;
        }
        is_sound = spool_copy(to, take_part(from, size)) && walk_check(to->walk, &steps) &&
                   walk_check(to->walk, &source);
    }
    return is_sound;
}

static void open_differences(struct walk *walk, struct cursor *cursor, const struct header *header)
{
    struct part reference = take_part(cursor, header->table_size);
    for (uint32_t i = 0; i < header->combo_count && !cursor->has_failed && walk_goes_on(walk);
         i++) {
        struct cursor entry = {cursor->part, take_u32(cursor)};
        uint32_t size = take_u32(cursor);
        if (entry.at == END_MARK || !size)
            continue;
        struct part code = take_part(&entry, size);
        struct spool spool = {walk};
        if (walk_check(walk, &entry) &&
            (!reference.size || apply_differences(&spool, reference, code)))
            open_combo(walk, reference.size ? spool_finish(&spool) : code,
                       i / header->dynamic_count, i % header->dynamic_count);
        spool_release(&spool);
    }
}

static void open_block(struct walk *walk, struct part block, uint32_t fixed, uint32_t dynamic_count)
{
    struct cursor cursor = {block};
    while (cursor.at < block.size && walk_goes_on(walk)) {
        uint32_t id = take_u32(&cursor);
        struct part code = take_array(&cursor, 1);
        if (!walk_check(walk, &cursor))
            return;
        /* Version 5 counts through all static combos. */
        open_combo(walk, code, fixed, id % dynamic_count);
    }
}

static void open_static_combo(struct walk *walk, struct cursor blocks, uint32_t fixed,
                              uint32_t dynamic_count)
{
    while (walk_goes_on(walk)) {
        uint32_t word = take_u32(&blocks);
        if (word == END_MARK)
            return;
        struct part block = take_part(&blocks, word & BLOCK_SIZE_MASK);
        struct spool spool = {walk};
        bool is_sound = walk_check(walk, &blocks) && walk_charge(walk, FEE_FOR_ENTRY);
        if (is_sound && word >> 30 != BLOCK_STORED) {
            is_sound = word >> 30 == BLOCK_LZMA ? unpack_valve_lzma(&spool, block)
                                                : unpack(&spool, CODEC_BZIP2, block, SIZE_UNKNOWN);
            block = spool_finish(&spool);
        }
        if (is_sound)
            open_block(walk, block, fixed, dynamic_count);
        spool_release(&spool);
        if (!is_sound)
            return;
    }
}

void source1_open(struct walk *walk, struct part part)
{
    struct cursor cursor = {part};
    struct header header = take_header(&cursor);
    header.dynamic_count = max_u32(header.dynamic_count, 1);
    if (has_differences(&header)) {
        open_differences(walk, &cursor, &header);
    } else {
        for (uint32_t i = 0; i < header.table_size && walk_goes_on(walk); i++) {
            uint32_t id = take_u32(&cursor), offset = take_u32(&cursor);
            if (cursor.has_failed || id == END_MARK)
                break;
            open_static_combo(walk, (struct cursor){part, offset}, id, header.dynamic_count);
        }
    }
    walk_check(walk, &cursor);
}
