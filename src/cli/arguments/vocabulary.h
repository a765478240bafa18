/* The words that stand for the library's enums and bits, in flags and in JSON alike. */
#ifndef DXSPV_CLI_ARGUMENTS_VOCABULARY_H
#define DXSPV_CLI_ARGUMENTS_VOCABULARY_H

#include "util/common.h"

#include <dxspv/dxspv.h>

/* A table ends with a NULL text. */
struct name {
    const char *text;
    uint64_t value;
};

/* NULL if the table has no such value. */
const char *name_of(const struct name *table, uint64_t value);
/* Looks up the first `length` characters. NULL if the table has no such text. */
const struct name *name_find(const struct name *table, const char *text, size_t length);

/* No feature: open_device puts the runtime's choice in its place. */
#define PROMISE_DEVICE (1ULL << 63)

extern const struct name target_names[], float_profile_names[], backend_names[];
extern const struct name promise_names[], device_promise_names[], feature_names[];
extern const struct name specialization_names[], sampler_type_names[], sampler_flag_names[];
extern const struct name alpha_test_names[], alpha_precision_names[], fog_names[];
extern const struct name stage_names[], scalar_names[], binding_kind_names[], binding_file_names[];
extern const struct name descriptor_names[], dimension_names[], access_names[];
extern const struct name domain_names[], partitioning_names[], tessellator_output_names[];

/* Such as "xz". Gives `text`. */
const char *name_lanes(uint32_t mask, char text[5]);

/* False where a shader has one binding for the whole file, as for c#. */
bool binding_is_numbered(dxspv_binding_kind kind);

#endif
