/* The search for bytecode in memory. */
#ifndef DXSPV_FORMATS_SEARCH_H
#define DXSPV_FORMATS_SEARCH_H

#include "formats/extract.h"

/* Set the first three fields, and zero the rest. */
struct search {
    extract_callback *found;
    void *user;
    struct extractor *shared;
    struct extract_summary summary;
};

struct search_area {
    const uint8_t *bytes;
    size_t size;
    bool is_last;     /* no bytes follow these */
    uint64_t offset;  /* of the first */
    bool is_array;    /* spelt out in C source: every find gets that same offset */
    const char *name; /* for the finds */
};

/* Returns how many bytes it is done with. The others must start the next area; they are fewer
 * than the largest shader has. */
size_t search_bytes(struct search *search, const struct search_area *area);

#endif
