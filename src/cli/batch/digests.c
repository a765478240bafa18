#include "cli/batch/digests.h"

#include "cli/output/message.h"

#include <sha2.h>

#include <stdlib.h>

struct digest_slot {
    uint64_t digest[2]; /* the first is odd, or 0 in a free slot */
    size_t number;
};

static struct digest_slot *find_slot(const struct digests *digests, const uint64_t *digest)
{
    for (size_t at = (size_t)digest[1];; at++) {
        struct digest_slot *slot = &digests->slots[at & (digests->capacity - 1)];
        if (!slot->digest[0] || !memcmp(slot->digest, digest, sizeof(slot->digest)))
            return slot;
    }
}

static void grow(struct digests *digests)
{
    struct digests old = *digests;
    digests->capacity = old.capacity ? 2 * old.capacity : 256;
    digests->slots = allocate(digests->capacity, sizeof(*digests->slots));
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slots[i].digest[0])
            *find_slot(digests, old.slots[i].digest) = old.slots[i];
    free(old.slots);
}

size_t *digests_find(struct digests *digests, const void *key, size_t size)
{
    uint64_t digest[SHA512_DIGEST_LENGTH / sizeof(uint64_t)];
    SHA2_CTX state;
    SHA512Init(&state);
    SHA512Update(&state, key, size);
    SHA512Final((uint8_t *)digest, &state);
    digest[0] |= 1;

    if (digests->count >= digests->capacity / 4 * 3)
        grow(digests);
    struct digest_slot *slot = find_slot(digests, digest);
    digests->count += !slot->digest[0];
    memcpy(slot->digest, digest, sizeof(slot->digest));
    return &slot->number;
}

void digests_release(struct digests *digests)
{
    free(digests->slots);
}
