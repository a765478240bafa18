#include "packing.h"

#include <bzlib.h>
#include <lz4hc.h>
#include <lzma.h>
#include <lzo/lzo1x.h>
#include <zlib.h>
#include <zstd.h>

#define LZX_FRAME_SIZE 32768

static size_t squeeze_lzma(struct blob bytes, uint8_t *to, size_t capacity)
{
    lzma_options_lzma options;
    lzma_lzma_preset(&options, 0);
    lzma_filter filters[] = {{LZMA_FILTER_LZMA1, &options}, {LZMA_VLI_UNKNOWN}};
    size_t size = 5;
    bool is_done = lzma_properties_encode(filters, to) == LZMA_OK &&
                   lzma_raw_buffer_encode(filters, NULL, (const uint8_t *)bytes.data, bytes.size,
                                          to, &size, capacity) == LZMA_OK;
    return is_done ? size : 0;
}

static size_t spell_as_lz4(struct blob bytes, uint8_t *to)
{
    size_t size = 0;
    to[size++] = (uint8_t)(min_u32((uint32_t)bytes.size, 15) << 4);
    for (size_t counted = 15; counted <= bytes.size; counted += 255)
        to[size++] = (uint8_t)min_u32((uint32_t)(bytes.size - counted), 255);
    memcpy(to + size, bytes.data, bytes.size);
    return size + bytes.size;
}

static size_t squeeze_lzo(struct blob bytes, uint8_t *to)
{
    static lzo_align_t memory[LZO1X_999_MEM_COMPRESS / sizeof(lzo_align_t)];
    lzo_uint size = 0;
    lzo1x_999_compress((const uint8_t *)bytes.data, bytes.size, to, &size, memory);
    return size;
}

struct blob squeeze(struct task *task, enum method method, struct blob bytes)
{
    size_t capacity = bytes.size + bytes.size / 8 + 1024, size = 0;
    char *to = task_allocate(task, capacity, 1);
    uLongf zlib_size = capacity;
    unsigned bzip2_size = (unsigned)capacity;
    switch (method) {
    case STORED: return bytes;
    case ZLIB:
        compress((Bytef *)to, &zlib_size, (const Bytef *)bytes.data, bytes.size);
        size = zlib_size;
        break;
    case BZIP2:
        BZ2_bzBuffToBuffCompress(to, &bzip2_size,
                                 memcpy(task_allocate(task, bytes.size, 1), bytes.data, bytes.size),
                                 (unsigned)bytes.size, 1, 0, 0);
        size = bzip2_size;
        break;
    case LZMA: size = squeeze_lzma(bytes, (uint8_t *)to, capacity); break;
    case LZ4:
        size = (size_t)LZ4_compress_HC(bytes.data, to, (int)bytes.size, (int)capacity, 3);
        break;
    case LZ4_LITERALS: size = spell_as_lz4(bytes, (uint8_t *)to); break;
    case LZO: size = squeeze_lzo(bytes, (uint8_t *)to); break;
    case ZSTD: size = ZSTD_compress(to, capacity, bytes.data, bytes.size, 1); break;
    }
    return (struct blob){to, size};
}

static void add_number(struct buffer *buffer, uint64_t number, int size, bool is_big_endian)
{
    for (int i = 0; i < size; i++)
        buffer_add_char(buffer, (char)(number >> 8 * (is_big_endian ? size - 1 - i : i)));
}

static void add_zeros(struct buffer *buffer, uint64_t count)
{
    while (count-- > 0)
        buffer_add_char(buffer, 0);
}

void add_fields(struct buffer *buffer, const char *layout, const uint64_t *numbers,
                const struct blob *blobs)
{
    bool is_big_endian = false;
    for (const char *c = layout; *c; c++) {
        if (*c == '>' || *c == '<') {
            is_big_endian = *c == '>';
        } else if (*c >= '1' && *c <= '8') {
            add_number(buffer, *numbers++, *c - '0', is_big_endian);
        } else if (*c == 'z' || *c == 'p') {
            uint64_t number = *numbers++;
            add_zeros(buffer, *c == 'z' ? number : (number - buffer->size % number) % number);
        } else if (*c != ' ') {
            struct blob blob = *blobs++;
            add_number(buffer, blob.size, *c == 'a' || *c == 'u' ? 4 : 0, is_big_endian);
            buffer_add(buffer, blob.data, blob.size);
            add_zeros(buffer, *c == 'u' ? (0 - blob.size) % 4 : *c == 's');
        }
    }
}

struct blob make_fields(struct task *task, const char *layout, const uint64_t *numbers,
                        const struct blob *blobs)
{
    struct buffer buffer = {task};
    add_fields(&buffer, layout, numbers, blobs);
    return blob_of(buffer);
}

/* No LZX compressor is packaged, so this is one block of the kind that is not compressed: its type
 * and size in 16-bit words, three offsets, and the bytes. It takes one or two frames. */
static struct blob frame_as_lzx(struct task *task, struct blob bytes)
{
    uint64_t header = 3ULL << 28 | bytes.size << 4, rest = bytes.size - LZX_FRAME_SIZE;
    if (bytes.size < LZX_FRAME_SIZE)
        return make_fields(
            task, ">122 <22 444 b",
            NUMBERS(0xff, bytes.size, 16 + bytes.size, header >> 16, header, 1, 1, 1), &bytes);
    return make_fields(
        task, ">2 <22 444 b >122 b",
        NUMBERS(16 + LZX_FRAME_SIZE, header >> 16, header, 1, 1, 1, 0xff, rest, rest),
        BLOBS({bytes.data, LZX_FRAME_SIZE}, {bytes.data + LZX_FRAME_SIZE, rest}));
}

static void pack_xnb(struct packer *packer, bool is_lzx, size_t gap)
{
    struct blob content =
        make_fields(packer->task, "zbb", NUMBERS(gap), BLOBS(packer->first, packer->second));
    struct blob packed =
        is_lzx ? frame_as_lzx(packer->task, content) : squeeze(packer->task, LZ4, content);
    add_sample(packer, (struct sample){"a.xnb", "XNB file",
                                       make_fields(packer->task, "b1144b",
                                                   NUMBERS(5, is_lzx ? 0x81 : 0x40,
                                                           14 + packed.size, content.size),
                                                   BLOBS(blob_of_text("XNBw"), packed))});
}

static void pack_streams(struct packer *packer)
{
    struct task *task = packer->task;
    struct blob both = make_fields(task, "zbb", NUMBERS(7), BLOBS(packer->first, packer->second));
    add_sample(packer, (struct sample){"a.z", "zlib file", squeeze(task, ZLIB, both)});
    add_sample(packer, (struct sample){"a.bz2", "bzip2 file", squeeze(task, BZIP2, both)});
    add_sample(packer, (struct sample){"a.zst", "Zstandard file", squeeze(task, ZSTD, both)});
}

void pack_samples(struct task *task, struct packer *packer)
{
    static const char *const texts[] = {FIRST_TEXT,
                                        "ps_4_0\ndcl_output o0\nmov o0, l(1, 1, 1, 1)\nret\n"};
    *packer = (struct packer){task};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        struct text_source source = {NULL, texts[i], strlen(texts[i])};
        if (text_assemble(task, &source, i ? &packer->second : &packer->first) != DXSPV_OK)
            task_reject(task, "a sample's shader does not assemble");
    }
    pack_streams(packer);
    pack_archive_samples(packer);
    pack_xnb(packer, false, 7);
    pack_xnb(packer, true, 8);
    pack_xnb(packer, true, LZX_FRAME_SIZE - 20);
    pack_valve_samples(packer);
    pack_unity_samples(packer);
    pack_unreal_samples(packer);
}
