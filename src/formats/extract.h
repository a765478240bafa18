/* Finds the shaders that lie in the open, at any offset or in the arrays of C source.
 *
 * A find is bytecode that decodes and does something, so other data is not taken for one. Time is
 * linear in the input, and memory depends only on the largest shader. No state is shared. */
#ifndef DXSPV_FORMATS_EXTRACT_H
#define DXSPV_FORMATS_EXTRACT_H

#include "util/task.h"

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
    EXTRACT_OUT_OF_MEMORY,
};

struct extract_summary {
    enum extract_status status;
    uint64_t size; /* bytes read */
    uint64_t shader_count;
    bool is_dense; /* like compressed data, in which shaders would be hidden */
    /* Some of the file went unchecked: it has too many near-shaders, or too long a C array. */
    bool incomplete;
};

/* Gives the next bytes; fewer than were asked for only at the end. */
typedef size_t extract_reader(void *user, uint8_t *to, size_t size);

/* What the searches of one file share. Zero it first, and release the task's arena last. */
struct extractor {
    struct task task;
    /* Bytes passed, and bytes looked at for candidates that came to nothing. */
    uint64_t progress, waste;
};

struct extract_summary extract_from(extract_reader *read, extract_callback *found, void *user,
                                    struct extractor *extractor);

/* Whether a file starts as one shader does, though it may be damaged, rather than as something
 * that holds shaders. The first 256 bytes are enough. */
bool extract_is_bare_shader(const void *head, size_t head_size);

#endif
