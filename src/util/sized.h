/* The public structs that start with their size, so that they can grow. */
#ifndef DXSPV_UTIL_SIZED_H
#define DXSPV_UTIL_SIZED_H

#include "util/common.h"

/* Freezes a struct's size in its first release, where pointers have 64 bits and where they have
 * 32, as `TYPE_first_size`. `last` was then its last field. It must end the struct without padding,
 * or a later field would lie in bytes that old programs never set. */
#define FIRST_SIZE(type, last, wide, narrow)                                              \
    enum {                                                                                \
        type##_first_size = (narrow) + (sizeof(void *) == 8) * ((wide) - (narrow))        \
    };                                                                                    \
    _Static_assert(offsetof(type, last) + sizeof(((type *)0)->last) == type##_first_size, \
                   "a released field of " #type " has moved")

/* Copies a caller's struct, or zeros for NULL, into `ours`: the only copy that may be read. False
 * if the size is impossible, or if the caller is from a later release and sets what we lack. */
#define ACCEPT_SIZED(type, ours, theirs) \
    copy_sized_struct(ours, sizeof(type), type##_first_size, theirs)

bool copy_sized_struct(void *ours, size_t our_size, size_t first_size, const void *theirs);

#endif
