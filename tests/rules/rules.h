/* What the tests of the options' rules share. */
#ifndef DXSPV_TESTS_RULES_RULES_H
#define DXSPV_TESTS_RULES_RULES_H

#include "harness/jobs.h"
#include "support/validate.h"
#include "util/common.h"

#define IMMEDIATE(word)         \
    {                           \
        DXSPV_SOURCE_IMMEDIATE, \
        {                       \
            word                \
        }                       \
    }
#define SET_LIST(owner, name, array) \
    ((owner).name##s = (array), (owner).name##_count = COUNT_OF(array))

static inline bool is_vulkan(void)
{
    return backend == HARNESS_VULKAN;
}

static inline void validate(void *user, const dxspv_shader *shader)
{
    (void)user;
    size_t count;
    const uint32_t *words = dxspv_shader_spirv(shader, &count);
    assert_valid_spirv(words, count, is_vulkan() ? DXSPV_TARGET_DEFAULT : DXSPV_TARGET_OPENGL_4_5);
}

/* Either may be NULL. Its modules are validated. */
static inline struct harness_job job_of(const char *vertex, const char *pixel)
{
    struct harness_job job = {.options = {sizeof(dxspv_options)}, .inspect = validate};
    if (vertex)
        job.shaders[DXSPV_STAGE_VERTEX] = assemble(vertex);
    if (pixel)
        job.shaders[DXSPV_STAGE_PIXEL] = assemble(pixel);
    return job;
}

static inline const uint32_t *first_of(const struct harness_result *result, const char *name)
{
    return output_named(result, name)->bits[0];
}

static inline dxspv_source float_source(float x, float y, float z, float w)
{
    return (dxspv_source){
        .bits = {float_to_bits(x), float_to_bits(y), float_to_bits(z), float_to_bits(w)}};
}

/* For the back end's target. The caller destroys it. */
static inline dxspv_shader *translate_expecting(struct harness_code code, dxspv_options options,
                                                dxspv_result expected)
{
    dxspv_shader *shader;
    options.size = sizeof(options);
    options.target = is_vulkan() ? DXSPV_TARGET_DEFAULT : DXSPV_TARGET_OPENGL_4_5;
    assert_int_equal(dxspv_translate(NULL, code.bytes, code.size, &options, &shader), expected);
    return shader;
}

#endif
