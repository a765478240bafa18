/* Unpacked bytes, counted against the limits: in memory while they are few, and then in a
 * temporary file. */
#ifndef DXSPV_FORMATS_SPOOL_H
#define DXSPV_FORMATS_SPOOL_H

#include "formats/walk.h"

/* Set `walk`, and zero the rest. What gives false or NULL has failed the walk. */
struct spool {
    struct walk *walk;
    bool is_input; /* a copy of the file itself, which is no expansion */
    uint64_t size;
    uint8_t *buffer; /* the bytes that are not in the file */
    size_t buffered, capacity;
    struct part_file file;
};

/* Where the next bytes go. Then commit as many as were written. */
uint8_t *spool_room(struct spool *spool, uint64_t size);
bool spool_commit(struct spool *spool, size_t size);

bool spool_write(struct spool *spool, const void *bytes, size_t size);
bool spool_copy(struct spool *spool, struct part part);

/* Ends the writing. The part lasts until the spool is released, which makes it as new. */
struct part spool_finish(struct spool *spool);
void spool_release(struct spool *spool);

/* These hand all that was written to walk_file or walk_search, and release the spool. */
void spool_walk(struct spool *spool, const char *name);
void spool_search(struct spool *spool);

/* Brings a part into memory if it is not there, with an empty spool to hold it. */
bool part_load(struct part *part, struct spool *holder);

#endif
