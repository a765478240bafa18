#include "formats/spool.h"

#include "formats/temporary.h"

#include <errno.h>

#define MAX_BUFFERED ((size_t)16 << 20)
#define COPY_STEP ((size_t)1 << 20)

static bool flush(struct spool *spool)
{
    if (!spool->file.stream)
        spool->file = (struct part_file){open_temporary(), UINT64_MAX};
    FILE *stream = spool->file.stream;
    if (!stream || fwrite(spool->buffer, 1, spool->buffered, stream) < spool->buffered ||
        fflush(stream) != 0)
        return walk_fail(spool->walk, "a temporary file cannot be written: %s", strerror(errno));
    spool->buffered = 0;
    return true;
}

uint8_t *spool_room(struct spool *spool, uint64_t size)
{
    if (spool->buffered > 0 && spool->buffered + size > MAX_BUFFERED && !flush(spool))
        return NULL;
    uint64_t needed = spool->buffered + size;
    if (needed > spool->capacity || !spool->buffer) {
        uint64_t capacity = needed < MAX_BUFFERED ? needed + spool->buffered : needed;
        uint8_t *buffer = walk_resize(spool->walk, spool->buffer, spool->capacity, capacity);
        if (!buffer)
            return NULL;
        spool->buffer = buffer;
        spool->capacity = (size_t)capacity;
    }
    return spool->buffer + spool->buffered;
}

bool spool_commit(struct spool *spool, size_t size)
{
    spool->buffered += size;
    spool->size += size;
    return spool->is_input || walk_expand(spool->walk, size);
}

bool spool_write(struct spool *spool, const void *bytes, size_t size)
{
    uint8_t *room = spool_room(spool, size);
    if (room)
        memcpy(room, bytes, size);
    return room && spool_commit(spool, size);
}

bool spool_copy(struct spool *spool, struct part part)
{
    for (uint64_t at = 0; at < part.size; at += COPY_STEP) {
        struct part step = part_slice(part, at, COPY_STEP);
        uint8_t *room = walk_consume(spool->walk, step) ? spool_room(spool, step.size) : NULL;
        if (!room || !spool_commit(spool, part_read(step, 0, room, (size_t)step.size)))
            return false;
    }
    return true;
}

static void free_buffer(struct spool *spool)
{
    walk_free(spool->walk, spool->buffer, spool->capacity);
    spool->buffer = NULL;
    spool->buffered = spool->capacity = 0;
}

struct part spool_finish(struct spool *spool)
{
    struct part part = {spool->buffer, .size = spool->size};
    if (spool->file.stream) {
        part = (struct part){.file = &spool->file, .size = flush(spool) ? spool->size : 0};
        free_buffer(spool);
    }
    if (!spool->is_input) {
        part.is_unpacked = true;
        part.origin = spool->walk->next_origin;
        spool->walk->next_origin += part.size;
    }
    return part;
}

void spool_release(struct spool *spool)
{
    free_buffer(spool);
    if (spool->file.stream)
        fclose(spool->file.stream);
    *spool = (struct spool){spool->walk};
}

void spool_walk(struct spool *spool, const char *name)
{
    walk_file(spool->walk, spool_finish(spool), name);
    spool_release(spool);
}

void spool_search(struct spool *spool)
{
    walk_search(spool->walk, spool_finish(spool));
    spool_release(spool);
}

bool part_load(struct part *part, struct spool *holder)
{
    if (part->bytes)
        return true;
    uint8_t *room = spool_room(holder, part->size);
    if (room) {
        part_read(*part, 0, room, (size_t)part->size);
        part->bytes = room;
    }
    return room;
}
