/* Unity's Shader objects, which its serialized files hold. They are read in memory. */
#ifndef DXSPV_FORMATS_CONTAINERS_UNITY_H
#define DXSPV_FORMATS_CONTAINERS_UNITY_H

#include "formats/containers/table.h"

/* A length and that many bytes, padded to a multiple of four. */
static inline struct part unity_take_string(struct cursor *cursor)
{
    struct part string = take_array(cursor, 1);
    cursor_align(cursor, 4);
    return string;
}

/* Where a shader uses one of its programs. */
struct unity_use {
    uint32_t index, type; /* of the program: in its blob, and its API and stage */
    uint32_t subshader, pass, tier;
    uint32_t name_size;
    const uint8_t *name; /* of the pass */
};

/* Set `walk`, and zero the rest. */
struct unity_uses {
    struct walk *walk;
    struct unity_use *items;
    size_t count, capacity;
    bool has_types, is_sorted;
};

void unity_add_use(struct unity_uses *uses, struct unity_use use);
/* That program's first, or NULL. */
const struct unity_use *unity_find_use(struct unity_uses *uses, uint32_t index, uint32_t type);
void unity_release_uses(struct unity_uses *uses);

/* Keywords joined by +. */
struct unity_variant {
    char text[768];
};

void unity_add_keyword(struct unity_variant *variant, struct part keyword);
/* As walk_enter, with a program's name. `use` may be NULL. */
size_t unity_enter_program(struct walk *walk, const struct unity_use *use,
                           struct unity_variant variant);

/* Gives the shader's name, and adds the uses if it knows the layout. */
struct label unity_read_description(struct part description, struct unity_uses *uses);
/* Opens the programs that it spells out, and adds a use for each that lies in a blob. */
void unity_open_script(struct part script, struct unity_uses *uses);

/* `version` is that of the serialized file. */
void unity_open_shader(struct walk *walk, struct part object, uint32_t version);

#endif
