#include "formats/extract.h"

#include "bytecode/format.h"
#include "formats/c_array.h"
#include "formats/compression.h"

#include <errno.h>
#include <stdlib.h>

/* Small enough to stay in the cache. */
#define READ_SIZE ((size_t)256 << 10)

/* The part of the input that is in memory. */
struct window {
    const uint8_t *head;
    size_t head_size;
    FILE *file;
    uint8_t *bytes;
    size_t size, capacity;
    bool is_last;
};

/* Reading at least as much as was kept makes the work of keeping it linear. */
static enum extract_status read_more(struct window *window)
{
    size_t wanted = window->size + (window->size > READ_SIZE ? window->size : READ_SIZE);
    if (wanted > window->capacity) {
        uint8_t *bytes = realloc(window->bytes, wanted);
        if (!bytes)
            return EXTRACT_OUT_OF_MEMORY;
        window->bytes = bytes;
        window->capacity = wanted;
    }
    if (window->head_size) {
        size_t room = wanted - window->size;
        size_t count = window->head_size < room ? window->head_size : room;
        memcpy(window->bytes + window->size, window->head, count);
        window->head += count;
        window->head_size -= count;
        window->size += count;
    }
    if (window->file)
        window->size += fread(window->bytes + window->size, 1, wanted - window->size, window->file);
    window->is_last = window->size < wanted;
    return window->file && ferror(window->file) ? EXTRACT_READ_ERROR : EXTRACT_DONE;
}

struct extract_summary extract_with_progress(const void *head, size_t head_size, FILE *file,
                                             extract_callback *found, extract_progress *advanced,
                                             void *user)
{
    struct window window = {head, head_size, file};
    struct search search = {found, user};
    struct extract_summary *summary = &search.summary;
    struct compression_signs signs = {0};
    struct c_array_reader source = {0};
    bool is_text = false;
    int error = 0;

    while (!window.is_last && summary->status == EXTRACT_DONE) {
        size_t kept = window.size;
        summary->status = read_more(&window);
        error = errno;
        if (summary->status != EXTRACT_DONE)
            break;
        if (!summary->size)
            is_text = detect_file_format(window.bytes, window.size) == FILE_FORMAT_TEXT;
        summary->size += window.size - kept;
        compression_read(&signs, window.bytes + kept, window.size - kept);
        if (is_text)
            c_array_read(&source, &search, window.bytes + kept, window.size - kept);

        /* An archive can start with text, so this goes for every file. */
        struct search_area area = {window.bytes, window.size, window.is_last,
                                   summary->size - window.size};
        size_t done = search_bytes(&search, &area);
        window.size -= done;
        memmove(window.bytes, window.bytes + done, window.size);
        if (advanced)
            advanced(user, summary->size);
    }

    c_array_finish(&source, &search);
    summary->compression = compression_verdict(&signs);
    arena_release(&search.task.arena);
    free(window.bytes);
    errno = error;
    return *summary;
}
