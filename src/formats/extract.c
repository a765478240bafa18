#include "formats/extract.h"

#include "bytecode/format.h"
#include "formats/c_array.h"
#include "formats/density.h"

#include <stdlib.h>

/* The most is small enough to stay in the cache. */
#define FIRST_READ_SIZE ((size_t)16 << 10)
#define READ_SIZE ((size_t)256 << 10)

/* The part of the input that is in memory. */
struct window {
    uint8_t *bytes;
    size_t size, capacity;
    bool is_last;
};

/* Reading at least as much as was kept makes the work of keeping it linear. */
static bool read_more(struct window *window, extract_reader *read, void *user)
{
    size_t least = window->bytes ? READ_SIZE : FIRST_READ_SIZE;
    size_t wanted = window->size + (window->size > least ? window->size : least);
    if (wanted > window->capacity) {
        uint8_t *bytes = realloc(window->bytes, wanted);
        if (!bytes)
            return false;
        window->bytes = bytes;
        window->capacity = wanted;
    }
    window->size += read(user, window->bytes + window->size, wanted - window->size);
    window->is_last = window->size < wanted;
    return true;
}

struct extract_summary extract_from(extract_reader *read, extract_callback *found, void *user,
                                    struct extractor *extractor)
{
    struct window window = {0};
    struct search search = {found, user, extractor};
    struct extract_summary *summary = &search.summary;
    struct density density = {0};
    struct c_array_reader source = {0};
    bool is_text = false;

    while (!window.is_last && summary->status == EXTRACT_DONE) {
        size_t kept = window.size;
        if (!read_more(&window, read, user)) {
            summary->status = EXTRACT_OUT_OF_MEMORY;
            break;
        }
        if (!summary->size)
            is_text = detect_file_format(window.bytes, window.size) == FILE_FORMAT_TEXT;
        summary->size += window.size - kept;
        density_read(&density, window.bytes + kept, window.size - kept);
        if (is_text)
            c_array_read(&source, &search, window.bytes + kept, window.size - kept);

        /* An archive can start with text, so this goes for every file. */
        struct search_area area = {window.bytes, window.size, window.is_last,
                                   summary->size - window.size};
        size_t done = search_bytes(&search, &area);
        window.size -= done;
        memmove(window.bytes, window.bytes + done, window.size);
    }

    c_array_finish(&source, &search);
    summary->is_dense = density_is_high(&density);
    free(window.bytes);
    return *summary;
}
