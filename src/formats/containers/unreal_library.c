/* Unreal's .ushaderbytecode: a table of the shaders that materials share, and then their code. */
#include "formats/containers/unreal.h"

#define SHA1_SIZE 20
#define SHORT_HASH_SIZE 8 /* from 5.8 */
#define PLACE_SIZE 17     /* an offset, both sizes and the stage */

struct library {
    struct part hashes, places;
    uint32_t hash_size, hash_stride, place_stride;
    uint64_t count;
    struct part code;
};

/* Version 1, until 4.24, has one table. Version 2 has six. */
static bool take_library(struct part part, uint32_t hash_size, struct library *library)
{
    struct cursor cursor = {part};
    uint32_t version = take_u32(&cursor);
    *library = (struct library){.hash_size = hash_size, hash_size, PLACE_SIZE};
    if (version == 1) {
        library->hash_stride = library->place_stride = hash_size + PLACE_SIZE;
        library->hashes = take_array(&cursor, library->hash_stride);
        library->places = part_from(library->hashes, hash_size);
    } else {
        uint64_t map_count = take_array(&cursor, hash_size).size / hash_size;
        library->hashes = take_array(&cursor, hash_size);
        cursor.has_failed |= take_array(&cursor, 16).size / 16 != map_count;
        library->places = take_array(&cursor, PLACE_SIZE);
        cursor.has_failed |= library->places.size / PLACE_SIZE != library->hashes.size / hash_size;
        take_array(&cursor, 16); /* what to preload */
        take_array(&cursor, 4);  /* each map's shaders */
    }
    library->count = library->hashes.size / library->hash_stride;
    library->code = part_from(part, cursor.at);
    return !cursor.has_failed && (version == 1 || version == 2);
}

static bool find_library(struct part part, struct library *library)
{
    return take_library(part, SHA1_SIZE, library) || take_library(part, SHORT_HASH_SIZE, library);
}

/* Under another name, version 2's counts that agree are sign enough. */
bool unreal_library_claims(const struct probe *probe)
{
    struct library library;
    return ends_with(probe->name, ".ushaderbytecode") ||
           (load_u32(probe->head) == 2 && load_u32(probe->head + 4) > 0 &&
            find_library(probe->part, &library) && library.count > 0 &&
            take_uint(&(struct cursor){library.places}, 8) == 0 &&
            part_u32(library.places, 8) > 0 &&
            part_u32(library.places, 8) <= part_u32(library.places, 12));
}

void unreal_library_open(struct walk *walk, struct part part)
{
    struct library library;
    if (!find_library(part, &library)) {
        walk_fail(walk, "it is damaged, or of a version that we do not read");
        return;
    }
    for (uint64_t i = 0; i < library.count && walk_goes_on(walk); i++) {
        struct cursor place = {library.places, i * library.place_stride};
        struct cursor code = {library.code, take_uint(&place, 8)};
        struct part packed = take_part(&code, take_u32(&place));
        uint64_t hash =
            take_uint(&(struct cursor){library.hashes, i * library.hash_stride, true}, 8);
        size_t mark = walk_enter(walk, "%016jX", (uintmax_t)hash);
        if (walk_check(walk, &code))
            unreal_open_code(walk, packed, take_u32(&place));
        walk_leave(walk, mark);
    }
}
