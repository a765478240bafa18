/* Builds containers from their descriptions. The compression is the libraries' own. */
#ifndef DXSPV_TESTS_FORMATS_PACKING_H
#define DXSPV_TESTS_FORMATS_PACKING_H

#include "assembly/buffer.h"
#include "assembly/text.h"

/* Each holds the two shaders, in order. */
struct sample {
    const char *path, *format;
    struct blob file;
    const char *member, *name; /* of the second shader */
    const char *sibling_path;  /* or NULL */
    struct blob sibling;
};

struct packer {
    struct task *task;
    struct blob first, second; /* of shader models 2 and 4 */
    LIST(struct sample) samples;
};

#define FIRST_TEXT "ps_2_0\ndef c0, 1, 1, 1, 1\ndef c1, 1, 1, 1, 1\nmov r0, c0\nmov oC0, r0\n"

/* One of each version of each format. Call it under task_run. */
void pack_samples(struct task *task, struct packer *packer);
void pack_archive_samples(struct packer *packer);
void pack_valve_samples(struct packer *packer);
void pack_unity_samples(struct packer *packer);
void pack_unreal_samples(struct packer *packer);

static inline void add_sample(struct packer *packer, struct sample sample)
{
    *LIST_ADD(packer->task, packer->samples) = sample;
}

enum method {
    STORED,
    ZLIB,
    BZIP2,
    LZMA, /* properties, and data */
    LZ4,
    LZ4_LITERALS, /* leaves the bytes in the open, where a fuzzer can change them */
    LZO,
    ZSTD
};

struct blob squeeze(struct task *task, enum method method, struct blob bytes);

/* Appends fields. In the layout, 1 to 8 write the next number in that many bytes, little-endian
 * until a >; z writes that many zeros, and p pads to a multiple of it. b writes the next blob, a
 * its 32-bit size first, s a 0 after it, and u both its size and padding to four bytes. */
void add_fields(struct buffer *buffer, const char *layout, const uint64_t *numbers,
                const struct blob *blobs);

#define NUMBERS(...) ((const uint64_t[]){__VA_ARGS__})
#define BLOBS(...) ((const struct blob[]){__VA_ARGS__})

static inline struct blob blob_of(struct buffer buffer)
{
    return (struct blob){buffer.data ? buffer.data : "", buffer.size};
}

static inline struct blob blob_of_text(const char *text)
{
    return (struct blob){text, strlen(text)};
}

/* The last is shorter. */
static inline struct blob block_at(struct blob whole, size_t at, size_t size)
{
    return (struct blob){whole.data + at, whole.size - at < size ? whole.size - at : size};
}

struct blob make_fields(struct task *task, const char *layout, const uint64_t *numbers,
                        const struct blob *blobs);

#endif
