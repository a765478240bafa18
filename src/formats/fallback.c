/* Bytes of no known format: the search at every offset, for bytecode and for zlib streams. */
#include "formats/effects.h"
#include "formats/unpack.h"

#include <dxspv/dxspv.h>

#include <errno.h>

/* Enough of a zlib stream to tell it from chance. */
#define ZLIB_SAMPLE_SIZE 256

struct scan {
    struct walk *walk;
    struct part part;
    bool opens_streams;
    uint64_t at;           /* how much has been read */
    uint64_t streams_from; /* what lies before this is done with */
    uint64_t stream_bytes;
    struct effect_watch effects;
};

/* A stream that starts with a stored block has its bytes in the open. */
static bool is_packed_zlib(struct part part)
{
    uint8_t sample[ZLIB_SAMPLE_SIZE];
    size_t size = part_read(part, 0, sample, sizeof(sample));
    return sample[2] & 6 && starts_zlib_stream(sample, size);
}

/* Only a stream that ends with the right checksum counts. */
static void try_stream(struct scan *scan, uint64_t offset)
{
    struct walk *walk = scan->walk;
    struct part rest = part_from(scan->part, offset);
    struct spool spool = {walk};
    if (walk_charge(walk, FEE_FOR_ENTRY) && is_packed_zlib(rest) &&
        try_unpack(&spool, CODEC_ZLIB, &rest, SIZE_UNKNOWN)) {
        scan->streams_from = scan->part.size - rest.size;
        scan->stream_bytes += scan->streams_from - offset;
        walk->depth++;
        spool_walk(&spool, NULL);
        walk->depth--;
    }
    spool_release(&spool);
}

/* `bytes` are those of the part from `offset` on. */
static void find_streams(struct scan *scan, const uint8_t *bytes, size_t size, uint64_t offset)
{
    if (!scan->opens_streams || scan->walk->depth == FIND_MAX_DEPTH)
        return;
    for (size_t i = 0; i < size && walk_goes_on(scan->walk); i++) {
        const uint8_t *start = memchr(bytes + i, 0x78, size - i);
        if (!start)
            return;
        i = (size_t)(start - bytes);
        if (offset + i >= scan->streams_from &&
            (i + 1 == size || (start[0] << 8 | start[1]) % 31 == 0))
            try_stream(scan, offset + i);
    }
}

static size_t read_part(void *user, uint8_t *to, size_t size)
{
    struct scan *scan = user;
    struct part step = part_slice(scan->part, scan->at, size);
    size_t count = walk_consume(scan->walk, step) ? part_read(step, 0, to, (size_t)step.size) : 0;
    find_streams(scan, to, count, scan->at);
    scan->at += count;
    return count;
}

static size_t read_stream(void *user, uint8_t *to, size_t size)
{
    struct scan *scan = user;
    struct walk *walk = scan->walk;
    struct part head = part_slice(scan->part, scan->at, size);
    size_t count = part_read(head, 0, to, (size_t)head.size);
    count += fread(to + count, 1, size - count, walk->params->file);
    if (ferror(walk->params->file))
        walk_fail(walk, "%s", strerror(errno));
    scan->at += count;
    walk->input_size += count;
    return walk_consume(walk, (struct part){.size = count}) ? count : 0;
}

static bool pass_on(void *user, const struct extracted_shader *found)
{
    struct scan *scan = user;
    struct finding finding = {*found, .is_unpacked = scan->part.is_unpacked};
    finding.shader.offset += scan->part.origin;
    effect_watch_find(&scan->effects, scan->walk, scan->part, found->offset, &finding);
    return walk_report(scan->walk, finding);
}

static void run(struct scan *scan, extract_reader *read)
{
    struct walk *walk = scan->walk;
    struct extract_summary summary = extract_from(read, pass_on, scan, &walk->extractor);
    dxspv_effect_destroy(scan->effects.effect);
    if (summary.status == EXTRACT_OUT_OF_MEMORY)
        walk_fail(walk, "there is not enough memory");
    if (summary.incomplete)
        walk_fail(walk, "too much of it only resembles shaders, and some was not searched");
    if (walk->depth == 0 && summary.is_dense && scan->stream_bytes < summary.size / 2)
        walk->summary.is_opaque = scan->opens_streams || read == read_stream;
}

void walk_search(struct walk *walk, struct part part)
{
    if (part.size && walk_charge(walk, FEE_FOR_ENTRY))
        run(&(struct scan){walk, part}, read_part);
}

void walk_unknown(struct walk *walk, struct part part)
{
    uint64_t found_before = walk->summary.shader_count;
    run(&(struct scan){walk, part, true}, read_part);
    /* The command assembles a loose file itself, with its includes. */
    if (walk->depth > 0 && walk->summary.shader_count == found_before)
        walk_if_listing(walk, part);
}

void walk_stream(struct walk *walk)
{
    run(&(struct scan){walk, {walk->params->head, .size = walk->params->head_size}}, read_stream);
}

void walk_shader(struct walk *walk, struct part part)
{
    uint64_t found_before = walk->summary.shader_count;
    walk_search(walk, part);
    struct spool holder = {walk};
    part = part_slice(part, 0, DXSPV_MAX_SHADER_SIZE + 1);
    if (walk->summary.shader_count == found_before && part.size && walk_goes_on(walk) &&
        part_load(&part, &holder))
        walk_report(walk, (struct finding){{part.origin, part.bytes, (size_t)part.size, "unknown"},
                                           .is_unpacked = part.is_unpacked});
    spool_release(&holder);
}
