/* A table whose keys are digests, so that a key of any length takes 16 bytes. */
#ifndef DXSPV_CLI_BATCH_DIGESTS_H
#define DXSPV_CLI_BATCH_DIGESTS_H

#include "util/common.h"

/* Zeroed, it is empty. */
struct digests {
    struct digest_slot *slots;
    size_t count, capacity;
};

/* The number kept for those bytes, which starts as 0. The pointer lasts until the next call. */
size_t *digests_find(struct digests *digests, const void *key, size_t size);
void digests_release(struct digests *digests);

#endif
