#include "effect/reader.h"

void fx_spend(struct reader *reader, uint64_t cost)
{
    if (cost > reader->budget)
        task_fail(reader->task, DXSPV_ERROR_LIMIT,
                  "the effect expands past the limit of %u MiB and %u times its size",
                  (unsigned)(EFFECT_BASE_BUDGET >> 20), EFFECT_BUDGET_PER_BYTE);
    reader->budget -= cost;
}

void *fx_allocate(struct reader *reader, uint64_t count, size_t item_size)
{
    fx_spend(reader, count * item_size);
    return task_allocate_zeroed(reader->task, (size_t)count, item_size);
}

const void *fx_point_at(struct reader *reader, const void *items, uint32_t count, size_t item_size)
{
    const void **pointers = fx_allocate(reader, count, sizeof(*pointers));
    for (size_t i = 0; i < count; i++)
        pointers[i] = (const char *)items + i * item_size;
    return pointers;
}

void fx_descend(struct reader *reader)
{
    if (++reader->depth > EFFECT_MAX_NESTING)
        task_fail(reader->task, DXSPV_ERROR_LIMIT, "the effect nests past the limit of %u levels",
                  EFFECT_MAX_NESTING);
}

uint32_t fx_take_word(struct reader *reader, struct span *span)
{
    task_locate(reader->task, span->at, NULL);
    if (span->end - span->at < 4)
        task_reject(reader->task, "the effect is cut off");
    span->at += 4;
    return load_u32(reader->file + span->at - 4);
}

uint32_t fx_take_count(struct reader *reader, struct span *span, uint32_t item_size)
{
    uint32_t count = fx_take_word(reader, span);
    if (count > (span->end - span->at) / item_size)
        task_reject(reader->task, "the effect is cut off, or a count of %u is too large", count);
    return count;
}

struct span fx_take_block(struct reader *reader, struct span *span)
{
    uint32_t size = fx_take_count(reader, span, 1);
    struct span block = {span->at, span->at + size};
    span->at = min_u32(span->at + (size + 3) / 4 * 4, span->end);
    return block;
}

struct span fx_take_pointer(struct reader *reader, struct span *span)
{
    uint32_t offset = fx_take_word(reader, span);
    if (offset > reader->pool.end - reader->pool.at)
        task_reject(reader->task, "an offset of %u lies outside the effect's data", offset);
    return (struct span){reader->pool.at + offset, reader->pool.end};
}

const char *fx_text_at(struct reader *reader, struct span span)
{
    if (span.at == span.end)
        return "";
    const char *text = (const char *)reader->file + span.at;
    const char *end = memchr(text, 0, span.end - span.at);
    if (!end)
        task_reject(reader->task, "a string in the effect has no end");
    fx_spend(reader, (uint64_t)(end - text));
    return text;
}
