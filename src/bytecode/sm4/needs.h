/* What an instruction needs of its resource and its stage. Where that is not met, it has no effect
 * and its results are 0, as if nothing were bound. */
#ifndef DXSPV_BYTECODE_SM4_NEEDS_H
#define DXSPV_BYTECODE_SM4_NEEDS_H

#include "bytecode/sm4/opcodes.h"

enum {
    /* A bit for each enum sm4_dimension that the resource may have. */
    SM4_NEEDS_RESOURCE = (2 << SM4_DIMENSION_STRUCTURED) - 1,
    SM4_NEEDS_FLOATS = 1 << 13, /* it compares */
    SM4_NEEDS_PIXELS = 1 << 14, /* all that it gives are derivatives */
};

/* 0 for most opcodes. */
extern const uint16_t sm4_needs[SM4_OPCODE_COUNT];

/* The t#, u#, g# or rasterizer of an instruction with SM4_NEEDS_RESOURCE. */
const struct operand *sm4_resource_operand(const struct instruction *instruction);

/* NULL if it takes none. */
static inline const struct operand *sm4_sampler_operand(const struct instruction *instruction,
                                                        const struct operand *resource)
{
    bool has_next = resource->file == FILE_RESOURCE &&
                    resource + 1 < instruction->sources + instruction->source_count;
    return has_next && resource[1].file == FILE_SAMPLER ? resource + 1 : NULL;
}

/* SM4_DIMENSION_UNKNOWN for a cb# or an s#. */
enum sm4_dimension sm4_resource_dimension(const struct instruction *declaration);
/* What to bind for it. An image with one sample is not multisampled in Vulkan, nor usually in
 * OpenGL. */
uint32_t sm4_bound_dimension(const struct instruction *declaration);

bool sm4_suits(const struct instruction *instruction, const struct instruction *declaration);

#endif
