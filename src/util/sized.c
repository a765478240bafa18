#include "util/sized.h"

/* No release's struct will be larger, so a larger size is an uninitialised one. */
#define MAX_STRUCT_SIZE 4096

bool copy_sized_struct(void *ours, size_t our_size, size_t first_size, const void *theirs)
{
    memset(ours, 0, our_size);
    if (!theirs)
        return true;

    uint32_t stated_size;
    memcpy(&stated_size, theirs, sizeof(stated_size));
    size_t size = stated_size ? stated_size : first_size;
    if (size < first_size || size > MAX_STRUCT_SIZE)
        return false;
    for (size_t i = our_size; i < size; i++) {
        if (((const uint8_t *)theirs)[i])
            return false;
    }
    memcpy(ours, theirs, size < our_size ? size : our_size);
    return true;
}
