/* Finds the shaders in a game's file: it opens the containers that it knows, nested too, and
 * searches the rest byte by byte. Nothing in the file is trusted. No state is shared. */
#ifndef DXSPV_FORMATS_FIND_H
#define DXSPV_FORMATS_FIND_H

#include "formats/extract.h"

#include <dxspv/effect.h>

#include <stdio.h>

/* Containers within containers. */
#define FIND_MAX_DEPTH 8
/* A file may unpack to the allowance, and that many bytes for each of its own read so far. */
#define FIND_ALLOWANCE ((uint64_t)256 << 20)
#define FIND_MAX_EXPANSION 256
/* For unpacked data and decoders' windows. What is large and need not be whole goes to disk. */
#define FIND_MAX_MEMORY ((size_t)512 << 20)

/* Where something lies within the file. The names are the file's, and may hold any byte. */
struct place {
    const char *format; /* of the innermost container, such as "zip archive"; or NULL */
    const char *member; /* the path through archives, such as "base.pk3/fx/sky.vcs"; or NULL */
    const char *name;   /* what that container calls it, such as "static3/dynamic0"; or NULL */
};

/* Its pointers last until the callback returns. */
struct finding {
    /* The profile is "unknown" for what its container calls a shader, and the search does not. */
    struct extracted_shader shader;
    struct place place;
    /* Then the offset counts through all that the file unpacks to. */
    bool is_unpacked;

    /* The effect that it lies in, and which of its shaders it is; or NULL. */
    const dxspv_effect *effect;
    const dxspv_effect_shader *effect_shader;
    uint64_t effect_offset;
    bool starts_effect; /* it is the first finding in that effect */
};

struct dictionary {
    void *data; /* NULL for none */
    size_t size;
};

struct find_params {
    /* Some formats go by its extension, and some have their data in files beside it. */
    const char *path;

    /* The file's first bytes, which have been read, and the rest or NULL. It may be a pipe. */
    const void *head;
    size_t head_size;
    FILE *file;

    void *user;
    /* False stops the search. */
    bool (*found)(void *user, const struct finding *finding);
    /* A container that was recognised, and could not be read in full. The others may be NULL. */
    void (*unread)(void *user, const struct place *place, const char *reason);
    bool (*advanced)(void *user, uint64_t bytes_read);
    /* The Zstandard dictionary with that ID. It must last until the search ends. */
    struct dictionary (*dictionary)(void *user, uint32_t id);
    /* Whether that file is being searched too. If it is this one's index, this is passed over. */
    bool (*is_searched)(void *user, const char *path);
};

struct find_summary {
    uint64_t shader_count, unread_count;
    /* It is of no format that we know, and as dense as compressed or encrypted data. */
    bool is_opaque;
    bool is_indexed; /* it was passed over, since a sibling leads to what it holds */
};

struct find_summary find_shaders(const struct find_params *params);

/* Whether a file that starts so is one of the containers. `path` may be NULL. */
bool is_known_container(const void *head, size_t head_size, const char *path);

/* Text whose first statement is a version, such as vs_1_1. */
bool is_listing(const void *text, size_t size);

/* Looks for that Zstandard dictionary in a file that may hold one. Free the data. */
struct dictionary read_dictionary(const char *path, uint32_t id);

#endif
