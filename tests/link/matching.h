/* The specifications' rules for matching interfaces, checked on the modules' own words. */
#ifndef DXSPV_TESTS_LINK_MATCHING_H
#define DXSPV_TESTS_LINK_MATCHING_H

#include <dxspv/dxspv.h>

#define MAX_LOCATIONS 64

struct located {
    uint32_t width;       /* 0 if the location has no variable */
    uint32_t scalar;      /* SpvOpTypeFloat, or SpvOpTypeInt with the sign in the upper half */
    uint32_t decorations; /* a bit for each, but Location and those of transform feedback */
};

struct interface {
    struct located inputs[MAX_LOCATIONS], outputs[MAX_LOCATIONS];
};

struct interface interface_of(const dxspv_shader *shader);

/* One more than the highest in use. */
uint32_t location_count(const struct located *side);

/* Fails unless each input has an output of the same type and decorations. Returns how many outputs
 * are left over. */
uint32_t assert_matches(const struct interface *earlier, const struct interface *later);

#endif
