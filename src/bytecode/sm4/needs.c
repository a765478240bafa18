#include "bytecode/sm4/needs.h"

#define BIT(name) (1 << SM4_DIMENSION_##name)

enum {
    CUBES = BIT(CUBE) | BIT(CUBE_ARRAY),
    GATHERED = BIT(2D) | BIT(2D_ARRAY) | CUBES,
    FILTERED = GATHERED | BIT(1D) | BIT(1D_ARRAY) | BIT(3D),
    TYPED = FILTERED | BIT(BUFFER) | BIT(2D_MULTISAMPLED) | BIT(2D_MULTISAMPLED_ARRAY),
    ADDRESSED = TYPED & ~CUBES,
    STRUCTURES = BIT(STRUCTURED),
    WORDS = BIT(RAW) | STRUCTURES,
    BUFFERS = BIT(BUFFER) | WORDS,
    MEMORY = ADDRESSED | WORDS,
    COMPARED = (FILTERED & ~BIT(3D)) | SM4_NEEDS_FLOATS,
    GATHER_COMPARED = GATHERED | SM4_NEEDS_FLOATS,
    PIXELS = SM4_NEEDS_PIXELS,
    FILTERED_PIXELS = FILTERED | PIXELS,
};

/* clang-format off */
#define NEEDS(X)                                                                    \
    X(SAMPLE, FILTERED)              X(SAMPLE_CLAMP_FEEDBACK, FILTERED)             \
    X(SAMPLE_B, FILTERED)            X(SAMPLE_B_CLAMP_FEEDBACK, FILTERED)           \
    X(SAMPLE_L, FILTERED)            X(SAMPLE_L_FEEDBACK, FILTERED)                 \
    X(SAMPLE_D, FILTERED)            X(SAMPLE_D_CLAMP_FEEDBACK, FILTERED)           \
    X(SAMPLE_C, COMPARED)            X(SAMPLE_C_CLAMP_FEEDBACK, COMPARED)           \
    X(SAMPLE_C_LZ, COMPARED)         X(SAMPLE_C_LZ_FEEDBACK, COMPARED)              \
    X(GATHER4, GATHERED)             X(GATHER4_FEEDBACK, GATHERED)                  \
    X(GATHER4_PO, GATHERED)          X(GATHER4_PO_FEEDBACK, GATHERED)               \
    X(GATHER4_C, GATHER_COMPARED)    X(GATHER4_C_FEEDBACK, GATHER_COMPARED)         \
    X(GATHER4_PO_C, GATHER_COMPARED) X(GATHER4_PO_C_FEEDBACK, GATHER_COMPARED)      \
    X(LD, ADDRESSED)                 X(LD_FEEDBACK, ADDRESSED)                      \
    X(LD_MS, ADDRESSED)              X(LD_MS_FEEDBACK, ADDRESSED)                   \
    X(LD_UAV_TYPED, ADDRESSED)       X(LD_UAV_TYPED_FEEDBACK, ADDRESSED)            \
    X(LD_RAW, WORDS)                 X(LD_RAW_FEEDBACK, WORDS)                      \
    X(LD_STRUCTURED, STRUCTURES)     X(LD_STRUCTURED_FEEDBACK, STRUCTURES)          \
    X(STORE_RAW, WORDS)              X(STORE_STRUCTURED, STRUCTURES)                \
    X(STORE_UAV_TYPED, ADDRESSED)    X(LOD, FILTERED_PIXELS)                        \
    X(RESINFO, TYPED)                X(BUFINFO, BUFFERS)                            \
    X(SAMPLE_INFO, TYPED)            X(SAMPLE_POS, TYPED)                           \
    X(ATOMIC_IADD, MEMORY)           X(IMM_ATOMIC_IADD, MEMORY)                     \
    X(ATOMIC_AND, MEMORY)            X(IMM_ATOMIC_AND, MEMORY)                      \
    X(ATOMIC_OR, MEMORY)             X(IMM_ATOMIC_OR, MEMORY)                       \
    X(ATOMIC_XOR, MEMORY)            X(IMM_ATOMIC_XOR, MEMORY)                      \
    X(ATOMIC_IMIN, MEMORY)           X(IMM_ATOMIC_IMIN, MEMORY)                     \
    X(ATOMIC_IMAX, MEMORY)           X(IMM_ATOMIC_IMAX, MEMORY)                     \
    X(ATOMIC_UMIN, MEMORY)           X(IMM_ATOMIC_UMIN, MEMORY)                     \
    X(ATOMIC_UMAX, MEMORY)           X(IMM_ATOMIC_UMAX, MEMORY)                     \
    X(ATOMIC_CMP_STORE, MEMORY)      X(IMM_ATOMIC_CMP_EXCH, MEMORY)                 \
    X(IMM_ATOMIC_ALLOC, MEMORY)      X(IMM_ATOMIC_EXCH, MEMORY)                     \
    X(IMM_ATOMIC_CONSUME, MEMORY)                                                   \
    X(DERIV_RTX, PIXELS)             X(DERIV_RTY, PIXELS)                           \
    X(DERIV_RTX_COARSE, PIXELS)      X(DERIV_RTY_COARSE, PIXELS)                    \
    X(DERIV_RTX_FINE, PIXELS)        X(DERIV_RTY_FINE, PIXELS)
/* clang-format on */

const uint16_t sm4_needs[SM4_OPCODE_COUNT] = {
#define X(name, needs) [SM4_##name] = (needs),
    NEEDS(X)
#undef X
};

const struct operand *sm4_resource_operand(const struct instruction *instruction)
{
    const struct operand *operand = &instruction->destinations[instruction->destination_count - 1];
    if (operand->file == FILE_UAV || operand->file == FILE_SHARED)
        return operand;
    for (operand = instruction->sources;
         operand->file < FILE_RESOURCE || operand->file > FILE_RASTERIZER;)
        operand++;
    return operand;
}

enum sm4_dimension sm4_resource_dimension(const struct instruction *declaration)
{
    switch (declaration->opcode) {
    case SM4_DCL_RESOURCE:
    case SM4_DCL_UAV_TYPED: return sm4_declared_dimension(declaration);
    case SM4_DCL_RESOURCE_RAW:
    case SM4_DCL_UAV_RAW:
    case SM4_DCL_SHARED_RAW: return SM4_DIMENSION_RAW;
    case SM4_DCL_RESOURCE_STRUCTURED:
    case SM4_DCL_UAV_STRUCTURED:
    case SM4_DCL_SHARED_STRUCTURED: return SM4_DIMENSION_STRUCTURED;
    default: return SM4_DIMENSION_UNKNOWN;
    }
}

uint32_t sm4_bound_dimension(const struct instruction *declaration)
{
    uint32_t dimension = sm4_resource_dimension(declaration);
    if (!sm4_is_multisampled(dimension) || sm4_declared_samples(declaration) != 1)
        return dimension;
    return dimension == SM4_DIMENSION_2D_MULTISAMPLED ? SM4_DIMENSION_2D : SM4_DIMENSION_2D_ARRAY;
}

bool sm4_suits(const struct instruction *instruction, const struct instruction *declaration)
{
    uint32_t needs = sm4_needs[instruction->opcode];
    return needs >> sm4_resource_dimension(declaration) & 1 &&
           (!(needs & SM4_NEEDS_FLOATS) || sm4_holds_floats(declaration->literals[0]));
}
