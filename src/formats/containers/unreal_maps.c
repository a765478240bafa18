/* A game that shares no shader archive keeps the code in each material's .uexp, and in its
 * GlobalShaderCache. From 4.25 that is a list of hashes and then a list of as many shaders, which
 * is found by its shape. Before, it is zlib streams, which the fallback finds. */
#include "formats/containers/unreal.h"

#define HASH_SIZE 20
#define MAX_SHADERS_IN_A_MAP 65536
#define STAGE_COUNT 12
#define SMALLEST_SHADER 32
#define LARGEST_FILE ((uint64_t)256 << 20)

bool unreal_maps_claims(const struct probe *probe)
{
    return probe->part.size <= LARGEST_FILE &&
           (ends_with(probe->name, ".uexp") ||
            (strstr(probe->name, "GlobalShaderCache-") && ends_with(probe->name, ".bin")));
}

static bool take_shader(struct cursor *cursor, struct part *packed, uint32_t *size)
{
    *packed = take_array(cursor, 1);
    *size = take_u32(cursor);
    return take_uint(cursor, 1) < STAGE_COUNT && !cursor->has_failed &&
           packed->size >= SMALLEST_SHADER && packed->size <= *size && *size < packed->size * 64;
}

/* Other data has this shape now and then, but does not start as compressed code does. */
static bool is_code(struct walk *walk, struct part packed, uint32_t size)
{
    struct spool spool = {walk};
    bool is_packed =
        unreal_looks_like_oodle(packed) || try_unpack(&spool, CODEC_LZ4_BLOCK, &packed, size);
    spool_release(&spool);
    return is_packed;
}

static bool is_list(struct walk *walk, struct cursor cursor, uint32_t count)
{
    struct part packed;
    uint32_t size;
    for (uint32_t i = 0; i < count; i++)
        if (!take_shader(&cursor, &packed, &size) || !walk_examine(walk, 64))
            return false;
    return is_code(walk, packed, size);
}

/* Gives where the last list ends, or 0. */
static uint64_t open_lists(struct walk *walk, struct part part)
{
    uint64_t end = 0;
    for (uint64_t at = 0; at + 4 <= part.size && walk_goes_on(walk); at++) {
        uint32_t count = load_u32(part.bytes + at), size;
        uint64_t list = at + 4 + count * (uint64_t)HASH_SIZE;
        if (count - 1 >= MAX_SHADERS_IN_A_MAP || !part_has(part, list, 8) ||
            load_u32(part.bytes + list) != count ||
            load_u32(part.bytes + list + 4) < SMALLEST_SHADER)
            continue;
        struct cursor cursor = {part, list + 4};
        if (!is_list(walk, cursor, count))
            continue;
        for (struct part packed; count > 0 && take_shader(&cursor, &packed, &size); count--)
            unreal_open_code(walk, packed, size);
        end = cursor.at;
        at = end - 1;
    }
    return end;
}

void unreal_maps_open(struct walk *walk, struct part part)
{
    struct spool holder = {walk};
    if (part_load(&part, &holder) && !open_lists(walk, part))
        walk_unknown(walk, part);
    spool_release(&holder);
}
