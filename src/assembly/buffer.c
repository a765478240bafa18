#include "assembly/buffer.h"

#include <stdarg.h>
#include <stdio.h>

/* Returns where the `size` new bytes go. */
static char *extend(struct buffer *buffer, size_t size)
{
    if (size > UINT32_MAX / 2)
        task_out_of_memory(buffer->task);
    size_t needed = buffer->size + size + 1;
    if (needed > buffer->capacity)
        buffer->data = task_grow(buffer->task, buffer->data, &buffer->capacity, needed, 1);
    char *end = buffer->data + buffer->size;
    end[size] = 0;
    buffer->size += (uint32_t)size;
    return end;
}

void buffer_add(struct buffer *buffer, const void *bytes, size_t size)
{
    char *end = extend(buffer, size);
    if (size)
        memcpy(end, bytes, size);
}

void buffer_add_char(struct buffer *buffer, char c)
{
    *extend(buffer, 1) = c;
}

void buffer_add_string(struct buffer *buffer, const char *string)
{
    buffer_add(buffer, string, strlen(string));
}

void buffer_add_untrusted(struct buffer *buffer, const char *string)
{
    for (; *string; string++)
        buffer_add(buffer, *string >= ' ' && *string <= '~' ? string : "?", 1);
}

void buffer_print(struct buffer *buffer, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    int length = vsnprintf(NULL, 0, format, values);
    va_end(values);
    if (length < 0)
        task_out_of_memory(buffer->task);

    char *end = extend(buffer, (size_t)length);
    va_start(values, format);
    vsnprintf(end, (size_t)length + 1, format, values);
    va_end(values);
}

void buffer_add_u32(struct buffer *buffer, uint32_t value)
{
    extend(buffer, 4);
    buffer_set_u32(buffer, buffer->size - 4, value);
}

void buffer_set_u32(struct buffer *buffer, uint32_t offset, uint32_t value)
{
    for (uint32_t i = 0; i < 4; i++)
        buffer->data[offset + i] = (char)(value >> i * 8 & 255);
}
