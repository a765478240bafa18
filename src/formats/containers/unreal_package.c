/* A compressed package of Unreal 3 (.upk, .u and maps): a header, and then chunks of blocks, which
 * unpack to its objects. Shaders lie in the open among those. */
#include "formats/containers/unreal.h"

#define TAG 0x9e2a83c1U
#define USUAL_BLOCK_SIZE 0x20000

struct chunk {
    struct cursor sizes; /* of each block, packed and not */
    struct cursor blocks;
};

static bool take_chunk(struct cursor *cursor, struct chunk *chunk)
{
    cursor->has_failed |= take_u32(cursor) != TAG;
    uint64_t block_size = take_u32(cursor), packed_size = take_u32(cursor), size = take_u32(cursor);
    block_size = block_size == TAG ? USUAL_BLOCK_SIZE : block_size;
    uint64_t block_count = block_size ? (size + block_size - 1) / block_size : 0;
    cursor->has_failed |= block_count == 0;
    chunk->sizes = (struct cursor){take_part(cursor, block_count * 8)};
    chunk->blocks = (struct cursor){take_part(cursor, packed_size)};
    return !cursor->has_failed;
}

/* Each licensee changed the header, so its table of chunks is found by its shape: a count, and
 * entries that give both places and sizes. Gives the count, or 0. */
static uint32_t find_chunks(struct part part, uint64_t *start)
{
    uint8_t head[PROBE_SIZE];
    size_t size = part_read(part, 0, head, sizeof(head));
    for (size_t at = 16; at + 20 <= size; at++) {
        uint64_t count = load_u32(head + at);
        *start = load_u32(head + at + 12);
        if (count > 0 && *start >= at + 4 + count * 16 && part_u32(part, *start) == TAG &&
            part_u32(part, *start + 12) == load_u32(head + at + 8))
            return (uint32_t)count;
    }
    return 0;
}

/* A package that is compressed whole has no header. Nor has a cache of textures. */
bool unreal_package_claims(const struct probe *probe)
{
    uint64_t start;
    uint32_t second = load_u32(probe->head + 4);
    return load_u32(probe->head) == TAG && !is_art(probe->name) &&
           (second == TAG || second == USUAL_BLOCK_SIZE || find_chunks(probe->part, &start));
}

static bool unpack_chunk(struct spool *to, struct chunk *chunk)
{
    while (chunk->sizes.at < chunk->sizes.part.size) {
        struct part packed = take_part(&chunk->blocks, take_u32(&chunk->sizes));
        uint32_t size = take_u32(&chunk->sizes);
        if (!walk_check(to->walk, &chunk->blocks) ||
            !unreal_unpack_unnamed(to, CODEC_LZO, packed, size))
            return false;
    }
    return true;
}

void unreal_package_open(struct walk *walk, struct part part)
{
    uint64_t start = 0;
    uint32_t count = find_chunks(part, &start);
    struct cursor cursor = {part, count ? start : 0};
    struct spool spool = {walk};
    for (uint32_t i = 0; i < count || part_u32(part, cursor.at) == TAG; i++) {
        struct chunk chunk;
        if (!take_chunk(&cursor, &chunk) || !unpack_chunk(&spool, &chunk))
            break;
    }
    walk_check(walk, &cursor);
    spool_search(&spool);
}
