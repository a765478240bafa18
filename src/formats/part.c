#include "formats/part.h"

#include <errno.h>

bool part_of_file(struct part_file *file, struct part *part)
{
    off_t size = fseeko(file->stream, 0, SEEK_END) == 0 ? ftello(file->stream) : -1;
    file->position = UINT64_MAX;
    *part = (struct part){.file = file, .size = size < 0 ? 0 : (uint64_t)size};
    return size >= 0;
}

struct part part_slice(struct part part, uint64_t offset, uint64_t size)
{
    offset = offset < part.size ? offset : part.size;
    part.size = size < part.size - offset ? size : part.size - offset;
    part.bytes = part.bytes ? part.bytes + offset : NULL;
    part.start += offset;
    part.origin += offset;
    return part;
}

static size_t read_file(struct part_file *file, uint64_t position, void *to, size_t size)
{
    errno = 0;
    bool is_there = position == file->position || !fseeko(file->stream, (off_t)position, SEEK_SET);
    size_t count = is_there ? fread(to, 1, size, file->stream) : 0;
    file->position = count == size ? position + size : UINT64_MAX;
    if (count < size && !file->error)
        file->error = errno ? errno : EIO;
    return count;
}

size_t part_read(struct part part, uint64_t offset, void *to, size_t size)
{
    part = part_slice(part, offset, size);
    size_t count = (size_t)part.size;
    if (count && part.bytes)
        memcpy(to, part.bytes, count);
    else if (count)
        count = read_file(part.file, part.start, to, count);
    memset((uint8_t *)to + count, 0, size - count);
    return count;
}

/* Gives where the bytes start. */
static uint64_t step_over(struct cursor *cursor, uint64_t size)
{
    uint64_t start = cursor->at;
    cursor->has_failed |= !part_has(cursor->part, start, size);
    cursor->at += cursor->has_failed ? 0 : size;
    return start;
}

struct part take_part(struct cursor *cursor, uint64_t size)
{
    uint64_t start = step_over(cursor, size);
    return part_slice(cursor->part, start, cursor->at - start);
}

uint64_t take_uint(struct cursor *cursor, size_t size)
{
    uint64_t start = step_over(cursor, size), number = 0;
    if (cursor->has_failed)
        return 0;
    uint8_t copy[8];
    const uint8_t *bytes = cursor->part.bytes ? cursor->part.bytes + start : copy;
    if (!cursor->part.bytes)
        cursor->has_failed = part_read(cursor->part, start, copy, size) < size;
    for (size_t i = 0; i < size; i++)
        number = number << 8 | bytes[cursor->is_big_endian ? i : size - 1 - i];
    return number;
}

struct part take_array(struct cursor *cursor, uint32_t item_size)
{
    uint64_t count = take_u32(cursor);
    return take_part(cursor, count * item_size);
}

void cursor_align(struct cursor *cursor, uint32_t alignment)
{
    cursor->at += (0 - cursor->at) % alignment;
}

struct label label_of(struct part part)
{
    struct label label;
    part_read(part, 0, label.text, sizeof(label.text) - 1);
    label.text[sizeof(label.text) - 1] = '\0';
    return label;
}

struct label take_terminated(struct cursor *cursor)
{
    struct label label = {""};
    for (size_t length = 0;;) {
        char c = (char)take_uint(cursor, 1);
        if (!c)
            return label;
        if (length < sizeof(label.text) - 1)
            label.text[length++] = c;
    }
}
