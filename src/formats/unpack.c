#include "formats/unpack.h"

#include "formats/lzo.h"

#define ZLIB_CONST
#include <bzlib.h>
#include <lz4.h>
#include <lz4frame.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>

#include <stdlib.h>

#define INPUT_STEP ((size_t)8 << 10)
#define OUTPUT_STEP ((size_t)128 << 10)
#define LZMA_PROPERTIES_SIZE 5
#define ZLIB_OR_GZIP (MAX_WBITS + 32)
#define BLOCK_MAX_EXPANSION 255
#define BLOCK_LARGEST_GUESS ((uint64_t)64 << 20)

/* A step takes from `in` and adds to `out`, and lowers both counts. */
struct decoder {
    struct walk *walk;
    uint8_t *in, *out;
    size_t in_size, out_size;
    uint8_t input[INPUT_STEP];
    union {
        z_stream zlib;
        bz_stream bzip2;
        lzma_stream lzma;
        ZSTD_DCtx *zstd;
        LZ4F_dctx *lz4;
    };
};

enum step {
    STEP_MORE,
    STEP_ENDED,
    STEP_FAILED
};

static enum step outcome(bool has_ended, bool is_sound)
{
    return has_ended ? STEP_ENDED : is_sound ? STEP_MORE : STEP_FAILED;
}

/* What a decoder may take for its window. */
static size_t spare_memory(const struct walk *walk)
{
    return FIND_MAX_MEMORY - walk->memory;
}

static bool refuse_window(struct walk *walk)
{
    return walk_resize(walk, NULL, 0, UINT64_MAX);
}

static bool start_zlib(struct decoder *decoder, struct part *from, uint64_t size)
{
    (void)from, (void)size;
    return inflateInit2(&decoder->zlib, ZLIB_OR_GZIP) == Z_OK;
}

static enum step step_zlib(struct decoder *decoder)
{
    z_stream *stream = &decoder->zlib;
    stream->next_in = decoder->in;
    stream->avail_in = (uInt)decoder->in_size;
    stream->next_out = decoder->out;
    stream->avail_out = (uInt)decoder->out_size;
    int result = inflate(stream, Z_NO_FLUSH);
    decoder->in_size = stream->avail_in;
    decoder->out_size = stream->avail_out;
    return outcome(result == Z_STREAM_END, result == Z_OK);
}

static void end_zlib(struct decoder *decoder)
{
    inflateEnd(&decoder->zlib);
}

static bool start_bzip2(struct decoder *decoder, struct part *from, uint64_t size)
{
    (void)from, (void)size;
    return BZ2_bzDecompressInit(&decoder->bzip2, 0, 0) == BZ_OK;
}

static enum step step_bzip2(struct decoder *decoder)
{
    bz_stream *stream = &decoder->bzip2;
    stream->next_in = (char *)decoder->in;
    stream->avail_in = (unsigned)decoder->in_size;
    stream->next_out = (char *)decoder->out;
    stream->avail_out = (unsigned)decoder->out_size;
    int result = BZ2_bzDecompress(stream);
    decoder->in_size = stream->avail_in;
    decoder->out_size = stream->avail_out;
    return outcome(result == BZ_STREAM_END, result == BZ_OK);
}

static void end_bzip2(struct decoder *decoder)
{
    BZ2_bzDecompressEnd(&decoder->bzip2);
}

static bool start_xz(struct decoder *decoder, struct part *from, uint64_t size)
{
    (void)from, (void)size;
    return lzma_stream_decoder(&decoder->lzma, spare_memory(decoder->walk), 0) == LZMA_OK;
}

static bool start_lzma_alone(struct decoder *decoder, struct part *from, uint64_t size)
{
    (void)from, (void)size;
    return lzma_alone_decoder(&decoder->lzma, spare_memory(decoder->walk)) == LZMA_OK;
}

static bool start_lzma(struct decoder *decoder, struct part *from, uint64_t size)
{
    uint8_t properties[LZMA_PROPERTIES_SIZE];
    part_read(*from, 0, properties, sizeof(properties));
    *from = part_from(*from, sizeof(properties));
    lzma_filter filters[] = {{LZMA_FILTER_LZMA1}, {LZMA_VLI_UNKNOWN}};
    if (lzma_properties_decode(filters, NULL, properties, sizeof(properties)) != LZMA_OK)
        return false;
    lzma_options_lzma *options = filters[0].options;
    if (size < options->dict_size)
        options->dict_size = (uint32_t)size;
    bool is_ready = options->dict_size > spare_memory(decoder->walk)
                        ? refuse_window(decoder->walk)
                        : lzma_raw_decoder(&decoder->lzma, filters) == LZMA_OK;
    free(options);
    return is_ready;
}

static enum step step_lzma(struct decoder *decoder)
{
    lzma_stream *stream = &decoder->lzma;
    stream->next_in = decoder->in;
    stream->avail_in = decoder->in_size;
    stream->next_out = decoder->out;
    stream->avail_out = decoder->out_size;
    lzma_ret result = lzma_code(stream, LZMA_RUN);
    decoder->in_size = stream->avail_in;
    decoder->out_size = stream->avail_out;
    if (result == LZMA_MEMLIMIT_ERROR)
        refuse_window(decoder->walk);
    return outcome(result == LZMA_STREAM_END, result == LZMA_OK);
}

static void end_lzma(struct decoder *decoder)
{
    lzma_end(&decoder->lzma);
}

/* Its window is at most 128 MiB by default. */
static bool start_zstd(struct decoder *decoder, struct part *from, uint64_t size)
{
    (void)size;
    uint8_t header[32];
    uint32_t id = ZSTD_getDictID_fromFrame(header, part_read(*from, 0, header, sizeof(header)));
    const struct find_params *params = decoder->walk->params;
    struct dictionary dictionary = {0};
    if (id && params->dictionary)
        dictionary = params->dictionary(params->user, id);
    if (id && !dictionary.data)
        return walk_fail(decoder->walk,
                         "it needs Zstandard dictionary %08x: add the file that has it to the "
                         "inputs, which for Source 2 is the game's materialsystem2.dll",
                         id);
    decoder->zstd = ZSTD_createDCtx();
    return decoder->zstd &&
           !ZSTD_isError(ZSTD_DCtx_loadDictionary(decoder->zstd, dictionary.data, dictionary.size));
}

static enum step step_zstd(struct decoder *decoder)
{
    ZSTD_inBuffer in = {decoder->in, decoder->in_size};
    ZSTD_outBuffer out = {decoder->out, decoder->out_size};
    size_t result = ZSTD_decompressStream(decoder->zstd, &out, &in);
    decoder->in_size -= in.pos;
    decoder->out_size -= out.pos;
    return outcome(result == 0, !ZSTD_isError(result));
}

static void end_zstd(struct decoder *decoder)
{
    ZSTD_freeDCtx(decoder->zstd);
}

static bool start_lz4(struct decoder *decoder, struct part *from, uint64_t size)
{
    (void)from, (void)size;
    return !LZ4F_isError(LZ4F_createDecompressionContext(&decoder->lz4, LZ4F_VERSION));
}

static enum step step_lz4(struct decoder *decoder)
{
    size_t taken = decoder->in_size, made = decoder->out_size;
    size_t result = LZ4F_decompress(decoder->lz4, decoder->out, &made, decoder->in, &taken, NULL);
    decoder->in_size -= taken;
    decoder->out_size -= made;
    return outcome(result == 0, !LZ4F_isError(result));
}

static void end_lz4(struct decoder *decoder)
{
    LZ4F_freeDecompressionContext(decoder->lz4);
}

static const struct library {
    const char *name;
    bool (*start)(struct decoder *decoder, struct part *from, uint64_t size);
    enum step (*step)(struct decoder *decoder);
    void (*end)(struct decoder *decoder); /* also after a start that failed */
    /* In place of those, for a codec that takes all its bytes at once. */
    int (*whole)(const char *from, char *to, int size, int capacity);
} libraries[CODEC_COUNT] = {
    [CODEC_NONE] = {"stored"},
    [CODEC_ZLIB] = {"deflated", start_zlib, step_zlib, end_zlib},
    [CODEC_BZIP2] = {"bzip2", start_bzip2, step_bzip2, end_bzip2},
    [CODEC_XZ] = {"xz", start_xz, step_lzma, end_lzma},
    [CODEC_LZMA] = {"LZMA", start_lzma, step_lzma, end_lzma},
    [CODEC_LZMA_ALONE] = {"LZMA", start_lzma_alone, step_lzma, end_lzma},
    [CODEC_ZSTD] = {"Zstandard", start_zstd, step_zstd, end_zstd},
    [CODEC_LZ4_FRAME] = {"LZ4", start_lz4, step_lz4, end_lz4},
    [CODEC_LZ4_BLOCK] = {"LZ4", .whole = LZ4_decompress_safe},
    [CODEC_LZO] = {"LZO", .whole = lzo_decompress},
};

/* `marks_end` is false for a stream that simply stops when it has given its size. */
static bool run(struct decoder *decoder, const struct library *library, struct spool *to,
                struct part *from, uint64_t size, bool marks_end)
{
    size_t available = 0;
    for (uint64_t left = size; marks_end || left > 0;) {
        if (!available) {
            available =
                part_read(*from, 0, decoder->input, (size_t)part_slice(*from, 0, INPUT_STEP).size);
            decoder->in = decoder->input;
        }
        /* A spare byte lets the decoder reach the end mark, or show that there is too much. */
        size_t room = left < OUTPUT_STEP ? (size_t)left + marks_end : OUTPUT_STEP;
        decoder->in_size = available;
        decoder->out = spool_room(to, room);
        decoder->out_size = room;
        if (!decoder->out)
            return false;
        enum step step = library->step(decoder);
        size_t taken = available - decoder->in_size, made = room - decoder->out_size;
        if (made > left || !walk_consume(to->walk, part_slice(*from, 0, taken)) ||
            !spool_commit(to, made))
            return false;
        *from = part_from(*from, taken);
        decoder->in += taken;
        available -= taken;
        left -= made;
        if (step != STEP_MORE || (!taken && !made))
            return step == STEP_ENDED ? !left || size == SIZE_UNKNOWN : !marks_end && !left;
    }
    return true;
}

static bool unpack_whole(const struct library *library, struct spool *to, struct part from,
                         uint64_t size)
{
    uint64_t most = from.size * BLOCK_MAX_EXPANSION;
    uint64_t capacity = size != SIZE_UNKNOWN         ? size
                        : most < BLOCK_LARGEST_GUESS ? most
                                                     : BLOCK_LARGEST_GUESS;
    struct spool holder = {to->walk};
    uint8_t *room = NULL;
    if (capacity <= most && walk_consume(to->walk, from) && part_load(&from, &holder))
        room = spool_room(to, capacity);
    int made =
        room ? library->whole((const char *)from.bytes, (char *)room, (int)from.size, (int)capacity)
             : -1;
    spool_release(&holder);
    return made >= 0 && spool_commit(to, (size_t)made) &&
           (size == SIZE_UNKNOWN || (uint64_t)made == size);
}

bool try_unpack(struct spool *to, enum codec codec, struct part *from, uint64_t size)
{
    const struct library *library = &libraries[codec];
    if (!walk_charge(to->walk, FEE_FOR_DECODER))
        return false;
    if (!library->start) {
        struct part all = *from;
        *from = part_from(all, all.size);
        if (library->whole)
            return unpack_whole(library, to, all, size);
        return spool_copy(to, part_slice(all, 0, size)) &&
               (size == SIZE_UNKNOWN || size <= all.size);
    }
    struct decoder decoder;
    memset(&decoder, 0, sizeof(decoder));
    decoder.walk = to->walk;
    bool is_done =
        library->start(&decoder, from, size) &&
        run(&decoder, library, to, from, size, codec != CODEC_LZMA || size == SIZE_UNKNOWN);
    library->end(&decoder);
    return is_done;
}

bool unpack_next(struct spool *to, enum codec codec, struct part *from, uint64_t size)
{
    uint64_t failures = to->walk->level->failures;
    if (try_unpack(to, codec, from, size))
        return true;
    return to->walk->level->failures == failures &&
           walk_fail(to->walk, "its %s data is damaged or cut off", libraries[codec].name);
}

bool unpack_valve_lzma(struct spool *to, struct part from)
{
    struct cursor cursor = {from, 4};
    uint32_t size = take_u32(&cursor);
    uint64_t packed_size = take_u32(&cursor);
    struct part packed = take_part(&cursor, LZMA_PROPERTIES_SIZE + packed_size);
    return walk_check(to->walk, &cursor) && unpack(to, CODEC_LZMA, packed, size);
}

bool starts_zlib_stream(const uint8_t *bytes, size_t size)
{
    uint8_t output[1024];
    z_stream stream = {bytes, (uInt)size, .next_out = output, .avail_out = sizeof(output)};
    if (size < 2 || bytes[0] != 0x78 || (bytes[0] << 8 | bytes[1]) % 31 != 0 ||
        inflateInit(&stream) != Z_OK)
        return false;
    int result = inflate(&stream, Z_NO_FLUSH);
    inflateEnd(&stream);
    return result == Z_OK || result == Z_STREAM_END;
}
