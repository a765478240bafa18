/* Source 2 packs its shaders with Zstandard dictionaries that only the game's libraries have. */
#include "formats/walk.h"

#include <stdlib.h>

#define DICTIONARY_MAGIC 0xec30a437U
#define SOURCE2_DICTIONARY_SIZE 65536
#define LARGEST_LIBRARY ((uint64_t)64 << 20)

static bool starts_dictionary(const uint8_t *bytes, uint32_t id)
{
    return load_u32(bytes) == DICTIONARY_MAGIC && load_u32(bytes + 4) == id;
}

static bool is_source2_library(const char *path)
{
    return ends_with(path, "materialsystem2.dll") || ends_with(path, "materialsystem2.so");
}

struct dictionary read_dictionary(const char *path, uint32_t id)
{
    struct part_file file = {fopen(path, "rb")};
    if (!file.stream)
        return (struct dictionary){0};
    struct part part;
    uint8_t head[8], *bytes = NULL;
    if (part_of_file(&file, &part) && part.size <= LARGEST_LIBRARY &&
        part_read(part, 0, head, sizeof(head)) == sizeof(head) &&
        (starts_dictionary(head, id) || is_source2_library(path)))
        bytes = malloc((size_t)part.size);
    size_t size = bytes ? part_read(part, 0, bytes, (size_t)part.size) : 0;
    fclose(file.stream);
    if (size >= sizeof(head) && starts_dictionary(bytes, id))
        return (struct dictionary){bytes, size};
    for (size_t at = 0; at + SOURCE2_DICTIONARY_SIZE <= size; at++)
        if (starts_dictionary(bytes + at, id))
            return (struct dictionary){memmove(bytes, bytes + at, SOURCE2_DICTIONARY_SIZE),
                                       SOURCE2_DICTIONARY_SIZE};
    free(bytes);
    return (struct dictionary){0};
}
