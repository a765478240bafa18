/* Finds the shaders in effects, executables, uncompressed archives and C headers.
 *
 * A find is bytecode that decodes and does something, so other data is not taken for one. Time is
 * linear in the input, and memory depends only on the largest shader. No state is shared. */
#ifndef DXSPV_FORMATS_EXTRACT_H
#define DXSPV_FORMATS_EXTRACT_H

#include "util/common.h"

#include <stdio.h>

/* `bytes` and `name` last until the callback returns. */
struct extracted_shader {
    uint64_t offset; /* in the file; in C source, that of the array's first number */
    const uint8_t *bytes;
    size_t size;
    /* Such as "ps_2_0", in static storage. It is "dxbc" for a container that has a program and
     * the right checksum but does not decode, as with DXIL. */
    const char *profile;
    const char *name; /* of the C array, all letters, digits and _; or NULL */
};

/* Called in the file's order. False stops the search. */
typedef bool extract_callback(void *user, const struct extracted_shader *shader);

enum extract_status {
    EXTRACT_DONE,
    EXTRACT_STOPPED,
    EXTRACT_READ_ERROR, /* errno says which */
    EXTRACT_OUT_OF_MEMORY,
};

struct extract_summary {
    enum extract_status status;
    uint64_t size; /* bytes read */
    uint64_t shader_count;
    /* NULL, or why shaders may be hidden, to follow "looks like": "a zip archive". */
    const char *compression;
    /* Some of the file went unchecked: it has too many near-shaders, or too long a C array. */
    bool incomplete;
};

typedef void extract_progress(void *user, uint64_t bytes_read);

/* Searches `head`, which the caller has already read, and then the rest of `file`, which may be a
 * pipe. Either may be NULL, and so may `advanced`. */
struct extract_summary extract_with_progress(const void *head, size_t head_size, FILE *file,
                                             extract_callback *found, extract_progress *advanced,
                                             void *user);

static inline struct extract_summary extract_shaders(const void *head, size_t head_size, FILE *file,
                                                     extract_callback *found, void *user)
{
    return extract_with_progress(head, head_size, file, found, NULL, user);
}

/* Whether a file starts as one shader does, though it may be damaged, rather than as something
 * that holds shaders. The first 256 bytes are enough. */
bool extract_is_bare_shader(const void *head, size_t head_size);

#endif
