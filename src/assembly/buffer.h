/* Bytes or text that grow at the end, in a task's arena. */
#ifndef DXSPV_ASSEMBLY_BUFFER_H
#define DXSPV_ASSEMBLY_BUFFER_H

#include "util/task.h"

/* Start with {.task = task}. Once anything is added, a 0 byte follows the contents. */
struct buffer {
    struct task *task;
    char *data;
    uint32_t size, capacity;
};

void buffer_add(struct buffer *buffer, const void *bytes, size_t size);
void buffer_add_char(struct buffer *buffer, char c);
void buffer_add_string(struct buffer *buffer, const char *string);
/* For names from a shader: whatever is not printable ASCII becomes '?'. */
void buffer_add_untrusted(struct buffer *buffer, const char *string);
/* Not for floats, whose form would follow the locale: see number.h. */
void buffer_print(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);

/* Little-endian. */
void buffer_add_u32(struct buffer *buffer, uint32_t value);
void buffer_set_u32(struct buffer *buffer, uint32_t offset, uint32_t value);

#endif
