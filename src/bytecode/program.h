/* A decoded shader: what the translator, the disassembler and the interpreter read. */
#ifndef DXSPV_BYTECODE_PROGRAM_H
#define DXSPV_BYTECODE_PROGRAM_H

#include "util/task.h"

#include <dxspv/reflection.h>

/* Levels of flow control and calls, together. */
#define PROGRAM_MAX_NESTING 256
/* Instructions that expanding every call in place may add. */
#define PROGRAM_MAX_EXPANSION (1 << 18)
/* Decoded, the longest programs take hundreds of megabytes. Above this many instructions, deep
 * nesting is refused before that. */
#define PROGRAM_LONG (1 << 16)

enum register_file {
    FILE_NONE,
    FILE_TEMP,    /* r# */
    FILE_INPUT,   /* v# */
    FILE_OUTPUT,  /* o# */
    FILE_SAMPLER, /* s# */
    FILE_LABEL,   /* l# */
    FILE_DEPTH,   /* oDepth */

    /* Shader models 1 to 3. */
    FILE_FLOAT,           /* c#, with the three upper banks folded into the index */
    FILE_INTEGER,         /* i# */
    FILE_BOOLEAN,         /* b# */
    FILE_ADDRESS,         /* a0 */
    FILE_LOOP,            /* aL */
    FILE_PREDICATE,       /* p0 */
    FILE_TEXTURE,         /* t# */
    FILE_POSITION,        /* oPos */
    FILE_FOG,             /* oFog */
    FILE_POINT_SIZE,      /* oPts */
    FILE_VERTEX_COLOR,    /* oD# */
    FILE_VERTEX_TEXCOORD, /* oT# */
    FILE_COLOR,           /* oC# */
    FILE_PIXEL_POSITION,  /* vPos */
    FILE_FACE,            /* vFace */

    /* Shader models 4 and 5. sm4/registers.h says how each is indexed. */
    FILE_NULL,                /* null: a result that is thrown away */
    FILE_IMMEDIATE,           /* l() */
    FILE_IMMEDIATE_DOUBLE,    /* d() */
    FILE_INDEXABLE_TEMP,      /* x# */
    FILE_CONSTANT_BUFFER,     /* cb# */
    FILE_IMMEDIATE_BUFFER,    /* icb */
    FILE_RESOURCE,            /* t# */
    FILE_UAV,                 /* u# */
    FILE_SHARED,              /* g# */
    FILE_RASTERIZER,          /* rasterizer */
    FILE_STREAM,              /* m# */
    FILE_FUNCTION_BODY,       /* fb# */
    FILE_FUNCTION_TABLE,      /* ft#, which is never an operand */
    FILE_INTERFACE,           /* fp# */
    FILE_THIS,                /* this */
    FILE_INPUT_POINT,         /* vicp */
    FILE_OUTPUT_POINT,        /* vocp */
    FILE_PATCH_CONSTANT,      /* vpc# */
    FILE_PRIMITIVE_ID,        /* vPrim */
    FILE_GS_INSTANCE_ID,      /* vGSInstanceID */
    FILE_OUTPUT_POINT_ID,     /* vOutputControlPointID */
    FILE_FORK_INSTANCE_ID,    /* vForkInstanceID */
    FILE_JOIN_INSTANCE_ID,    /* vJoinInstanceID */
    FILE_DOMAIN_POINT,        /* vDomain */
    FILE_THREAD_ID,           /* vThreadID */
    FILE_GROUP_ID,            /* vThreadGroupID */
    FILE_THREAD_ID_IN_GROUP,  /* vThreadIDInGroup */
    FILE_THREAD_INDEX,        /* vThreadIDInGroupFlattened */
    FILE_INPUT_COVERAGE,      /* vCoverage */
    FILE_INNER_COVERAGE,      /* vInnerCoverage */
    FILE_CYCLE_COUNTER,       /* vCycleCounter */
    FILE_OUTPUT_COVERAGE,     /* oMask */
    FILE_DEPTH_GREATER_EQUAL, /* oDepthGE */
    FILE_DEPTH_LESS_EQUAL,    /* oDepthLE */
    FILE_STENCIL_REFERENCE,   /* oStencilRef */

    FILE_COUNT
};

/* In the order of Direct3D 9's tokens. */
enum source_modifier {
    MODIFIER_NONE,
    MODIFIER_NEGATE,
    MODIFIER_BIAS,
    MODIFIER_BIAS_NEGATE,
    MODIFIER_BX2,
    MODIFIER_BX2_NEGATE,
    MODIFIER_COMPLEMENT,
    MODIFIER_X2,
    MODIFIER_X2_NEGATE,
    MODIFIER_DIVIDE_Z,
    MODIFIER_DIVIDE_W,
    MODIFIER_ABS,
    MODIFIER_ABS_NEGATE,
    MODIFIER_NOT,
};

#define SWIZZLE_IDENTITY 0xe4

/* In shader models 4 and 5, every operand has both a mask and a swizzle. One that was encoded with
 * a mask has the identity swizzle; a scalar, or one that selects a lane, has that lane replicated.
 * A scalar's mask is 1, null's is 0, and that of an operand with a swizzle is 15. */
struct operand {
    uint8_t file;     /* enum register_file */
    uint8_t mask;     /* of a destination; bit 0 is x */
    uint8_t swizzle;  /* of a source: two bits a lane, x lowest */
    uint8_t modifier; /* enum source_modifier */
    uint8_t index_count;
    uint8_t selection; /* enum sm4_selection: how the lanes were encoded */
    uint8_t precision; /* enum sm4_precision */
    bool non_uniform;  /* the descriptor's index may differ between invocations */
    union {
        uint32_t index[3]; /* 0 for registers that have no number */
        /* An immediate's lanes, with a scalar replicated. A double takes two, low half first. */
        uint32_t bits[4];
    };
    /* NULL, or one operand for each index: the first lane of its swizzle is added to that index,
     * unless its file is FILE_NONE. vs_1_x's implied a0.x is spelt out. In shader models 4 and 5
     * it may have relative indices of its own, one level deep. */
    const struct operand *relative;
};

struct instruction {
    uint16_t opcode; /* enum sm1_opcode or enum sm4_opcode */
    uint8_t destination_count, source_count;
    uint32_t offset;   /* of its first token, in bytes from the start of the input */
    uint32_t controls; /* the opcode's own bits, shifted down: a comparison, or texld's form */
    bool saturate;
    bool partial_precision, centroid, coissued;
    int8_t shift;    /* the result is multiplied by 2^shift */
    uint8_t precise; /* a mask of the result's lanes */
    /* What extended opcode tokens say, or 0. Only the offsets have an effect: the rest repeats
     * the resource's declaration, if it is there at all. */
    uint8_t extensions; /* SM4_EXTENSION_*: which tokens there were */
    int8_t texel_offsets[3];
    uint8_t dimension; /* enum sm4_dimension */
    const struct operand *destinations, *sources;
    const struct operand *predicate; /* or NULL */
    /* Tokens that are no operands: the values of a def, the usage token of a dcl. */
    const uint32_t *literals;
    uint32_t literal_count;
    uint16_t stride, return_types; /* from extended opcode tokens too */
};

struct signature_element {
    const char *semantic;
    uint32_t semantic_index;
    uint32_t register_index; /* below 32, or DXSPV_NONE for oDepth, vCoverage and their like */
    uint32_t system_value;   /* enum sm4_semantic; also set for SV_Target, SV_Depth and the rest */
    uint8_t type;            /* dxspv_scalar_type: FLOAT, INT or UINT */
    uint8_t mask;
    uint8_t used_mask; /* of those lanes, the ones that the shader reads or writes */
    uint8_t stream;    /* below 4 */
    uint8_t precision; /* enum sm4_precision */
};

struct signature {
    const struct signature_element *elements;
    uint32_t count;
};

/* What RDEF calls a constant buffer, a sampler, a resource or a UAV. */
struct binding_name {
    const char *name;
    uint32_t file; /* enum register_file */
    uint32_t space, register_index;
    uint32_t count; /* of registers; DXSPV_NONE if unbounded */
};

/* A program that program_decode returns is sound: opcodes, operand counts, register files and
 * indices have a meaning in its stage, flow control is balanced, and calls reach labels, never
 * recurse and stay within the limits above. It may break the rules of its profile, and use
 * registers that it does not declare: see docs/limits.md. */
struct program {
    dxspv_stage stage;
    uint8_t major, minor; /* minor is 1 for 2_x and 255 for _sw */
    bool returns_early;   /* shader models 1 to 3: a ret stands inside a block */
    const char *profile;  /* such as "ps_2_x", in static storage */

    const struct instruction *instructions; /* without comments and the end token */
    uint32_t instruction_count;
    /* For each file, one more than the highest index that any instruction touches, matrix rows
     * included. For files with several indices, sm4/registers.h says which one counts. */
    uint32_t register_counts[FILE_COUNT];
    /* For each label number, the index of its label instruction. */
    const uint32_t *labels;

    /* From CTAB or RDEF. Every name in the program points into `names`, a terminated copy of the
     * tables that hold them, so that one copy keeps them all. */
    const dxspv_constant *constants;
    const char *names;
    uint32_t constant_count, names_size;
    /* What follows "PRES" in a comment, unchecked; or NULL. It points into the input. */
    const uint8_t *preshader;
    uint32_t preshader_size, preshader_offset;

    /* The rest is for shader models 4 and 5. A signature is empty if its chunk is missing, and
     * need not agree with the declarations. */
    struct signature inputs, outputs, patch_constants;
    /* The declarations that it lacks, as far as its instructions tell what they would be. */
    const struct instruction *implied;
    uint32_t implied_count;
    uint32_t binding_name_count;
    const struct binding_name *binding_names;
    uint64_t feature_flags;          /* SFI0: SM4_FEATURE_* */
    uint32_t global_flags;           /* SM4_GLOBAL_*, from every dcl_globalFlags */
    uint32_t immediate_buffer_count; /* of four-word vectors */
    const uint32_t *immediate_buffer;
    /* Like `labels`, the index of the instruction that is: the label of each fb#, the
     * dcl_function_table of each ft#, and the dcl_interface of each fp#. */
    const uint32_t *function_bodies, *function_tables, *interfaces;
};

/* Detects the format. The program lives in the task's arena. */
void program_decode(struct task *task, const void *code, size_t size, struct program *program);

/* The instruction's name in assembly, without suffixes, in static storage. */
const char *program_mnemonic(const struct program *program, const struct instruction *instruction);

/* `nop` is that opcode in the instruction's family. */
static inline void make_nop(struct instruction *instruction, uint16_t nop)
{
    *instruction = (struct instruction){nop, .offset = instruction->offset,
                                        .destinations = instruction->destinations,
                                        .sources = instruction->destinations};
}

static inline uint32_t swizzle_lane(uint32_t swizzle, uint32_t lane)
{
    return swizzle >> lane * 2 & 3;
}

#endif
