/* The little SPIR-V that the harness writes itself. */
#ifndef DXSPV_HARNESS_PLAN_MODULE_H
#define DXSPV_HARNESS_PLAN_MODULE_H

#include "util/task.h"

#include <dxspv/reflection.h>

#include <spirv/unified1/spirv.h>

struct module {
    const uint32_t *words;
    size_t word_count;
};

#define HEADER_WORDS 5
#define VERSION_WORD 1
#define BOUND_WORD 3

#define FOR_EACH_INSTRUCTION(at, module)                       \
    for (const uint32_t *(at) = (module).words + HEADER_WORDS; \
         (at) < (module).words + (module).word_count; (at) += length_of(at))

static inline uint32_t length_of(const uint32_t *instruction)
{
    return instruction[0] >> SpvWordCountShift;
}

static inline SpvOp opcode_of(const uint32_t *instruction)
{
    return (SpvOp)(instruction[0] & SpvOpCodeMask);
}

static inline bool decorates(const uint32_t *instruction, SpvDecoration decoration)
{
    return opcode_of(instruction) == SpvOpDecorate && instruction[2] == decoration;
}

static inline bool declares_capability(const uint32_t *instruction, SpvCapability capability)
{
    return opcode_of(instruction) == SpvOpCapability && instruction[1] == capability;
}

static inline bool declares_mode(const uint32_t *instruction, SpvExecutionMode mode)
{
    return opcode_of(instruction) == SpvOpExecutionMode && instruction[2] == mode;
}

/* Inputs at these locations become flat, since interpolation does not keep every bit. */
struct module module_with_flat_inputs(struct task *task, struct module module, uint32_t locations);

/* Points are one pixel wide in Direct3D, and of no defined size unless a vertex shader says so.
 * A module that has a point size comes back as it is. */
struct module module_with_point_size(struct task *task, struct module module);

/* Where a vertex shader stores its captures: binding 0 of a set, vertex after vertex. */
struct vertex_store {
    uint32_t set, stride;
    uint32_t vertex_count, base_vertex, base_instance; /* the draw's */
};

/* For a device with no transform feedback. The module's captures all go to one buffer. */
struct module module_with_stored_captures(struct task *task, struct module module,
                                          const struct vertex_store *store);

bool module_has_capability(struct module module, SpvCapability capability);

/* The variable, or 0. */
uint32_t module_built_in(struct module module, SpvBuiltIn built_in);

/* How many clip distances the module writes. */
uint32_t module_clip_distance_count(struct module module);

/* An output of a stage that the harness supplies. */
struct partner_output {
    uint32_t location;   /* or DXSPV_NONE, and then: */
    SpvBuiltIn built_in; /* Position, PointSize, ClipDistance or CullDistance */
    dxspv_scalar_type type;
    bool per_patch;
    /* A vertex shader's source. Each distance is one output, and these come in order. */
    uint32_t attribute, lane;
};

/* Copies attributes, which are unsigned vectors at locations from 0, to the outputs. */
struct module module_vertex_partner(struct task *task, const struct partner_output *outputs,
                                    uint32_t output_count, uint32_t attribute_count);

/* These two only complete a pipeline: they declare what their neighbour needs, and do nothing. */
struct module module_hull_partner(struct task *task, const struct partner_output *outputs,
                                  uint32_t output_count, uint32_t patch_size, bool sets_spacing);
struct module module_domain_partner(struct task *task, SpvExecutionMode domain);

/* A run of instructions. */
struct word_list {
    struct task *task;
    LIST(uint32_t) words;
};

void put_words(struct word_list *list, const uint32_t *words, size_t count);
void put_instruction(struct word_list *list, SpvOp opcode, const uint32_t *operands, size_t count);
void put_list(struct word_list *list, const struct word_list *more);

#define OPERANDS(...) \
    (const uint32_t[]){__VA_ARGS__}, sizeof((const uint32_t[]){__VA_ARGS__}) / sizeof(uint32_t)
#define PUT(list, opcode, ...) put_instruction(list, opcode, OPERANDS(__VA_ARGS__))

#endif
