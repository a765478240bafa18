/* The expressions that the effect compiler leaves for the CPU: a shader's preshader, and what a
 * state is set to. docs/effects.md has the format. */
#ifndef DXSPV_EFFECT_PRESHADER_H
#define DXSPV_EFFECT_PRESHADER_H

#include "bytecode/sm1/constant_table.h"

#include <dxspv/effect.h>

/* They are doubles on the stack. */
#define PRESHADER_MAX_TEMPS 1024
/* Of any other file; it is what the _sw profiles have of c#. */
#define PRESHADER_MAX_REGISTERS 8192
#define PRESHADER_MAX_SOURCES 8

/* The name, the opcode, how many sources, and for fx_4_0 on their type and the result's. */
/* clang-format off */
#define PRESHADER_FLOAT_OPS(X)                                                                     \
    X(MOV,   0x100, 1, UINT, UINT)    X(NEG,   0x101, 1, FLOAT, FLOAT)                             \
    X(RCP,   0x103, 1, FLOAT, FLOAT)  X(FRC,   0x104, 1, FLOAT, FLOAT)                             \
    X(EXP,   0x105, 1, FLOAT, FLOAT)  X(LOG,   0x106, 1, FLOAT, FLOAT)                             \
    X(RSQ,   0x107, 1, FLOAT, FLOAT)  X(SIN,   0x108, 1, FLOAT, FLOAT)                             \
    X(COS,   0x109, 1, FLOAT, FLOAT)  X(ASIN,  0x10a, 1, FLOAT, FLOAT)                             \
    X(ACOS,  0x10b, 1, FLOAT, FLOAT)  X(ATAN,  0x10c, 1, FLOAT, FLOAT)                             \
    X(MIN,   0x200, 2, FLOAT, FLOAT)  X(MAX,   0x201, 2, FLOAT, FLOAT)                             \
    X(LT,    0x202, 2, FLOAT, FLOAT)  X(GE,    0x203, 2, FLOAT, FLOAT)                             \
    X(ADD,   0x204, 2, FLOAT, FLOAT)  X(MUL,   0x205, 2, FLOAT, FLOAT)                             \
    X(ATAN2, 0x206, 2, FLOAT, FLOAT)  X(DIV,   0x208, 2, FLOAT, FLOAT)                             \
    X(CMP,   0x300, 3, FLOAT, FLOAT)  X(DOT,   0x500, 2, FLOAT, FLOAT)                             \
    X(DOT2,  0x70e, 4, FLOAT, FLOAT)  X(DOT3,  0x70e, 6, FLOAT, FLOAT)                             \
    X(DOT4,  0x70e, 8, FLOAT, FLOAT)

/* Only from fx_4_0 on. */
#define PRESHADER_TYPED_OPS(X)                                                                     \
    X(SQRT,  0x112, 1, FLOAT, FLOAT)  X(INEG,  0x120, 1, INT, INT)                                 \
    X(NOT,   0x121, 1, UINT, UINT)    X(ITOF,  0x130, 1, INT, FLOAT)                               \
    X(UTOF,  0x131, 1, UINT, FLOAT)   X(FTOI,  0x132, 1, FLOAT, INT)                               \
    X(FTOU,  0x133, 1, FLOAT, UINT)   X(FTOB,  0x137, 1, FLOAT, BOOL)                              \
    X(ROUND, 0x138, 1, FLOAT, FLOAT)  X(FLOOR, 0x139, 1, FLOAT, FLOAT)                             \
    X(CEIL,  0x13a, 1, FLOAT, FLOAT)  X(ILT,   0x210, 2, INT, BOOL)                                \
    X(IGE,   0x211, 2, INT, BOOL)     X(IEQ,   0x212, 2, INT, BOOL)                                \
    X(INE,   0x213, 2, INT, BOOL)     X(UGE,   0x214, 2, UINT, BOOL)                               \
    X(ULT,   0x215, 2, UINT, BOOL)    X(IADD,  0x216, 2, INT, INT)                                 \
    X(IMUL,  0x219, 2, UINT, UINT)    X(UDIV,  0x21a, 2, UINT, UINT)                               \
    X(UMOD,  0x21b, 2, UINT, UINT)    X(IMIN,  0x21d, 2, INT, INT)                                 \
    X(IMAX,  0x21e, 2, INT, INT)      X(UMIN,  0x21f, 2, UINT, UINT)                               \
    X(UMAX,  0x220, 2, UINT, UINT)    X(AND,   0x230, 2, UINT, UINT)                               \
    X(OR,    0x231, 2, UINT, UINT)    X(XOR,   0x233, 2, UINT, UINT)                               \
    X(ISHL,  0x234, 2, UINT, UINT)    X(ISHR,  0x235, 2, INT, INT)                                 \
    X(USHR,  0x236, 2, UINT, UINT)    X(MOVC,  0x301, 3, UINT, UINT)

#define PRESHADER_OPS(X) PRESHADER_FLOAT_OPS(X) PRESHADER_TYPED_OPS(X)
/* clang-format on */

enum preshader_op {
#define X(name, ...) PRESHADER_##name,
    PRESHADER_OPS(X)
#undef X
};

struct preshader_form {
    uint16_t opcode;
    uint8_t source_count;
    uint8_t source_type, result_type; /* dxspv_scalar_type */
};

extern const struct preshader_form preshader_forms[];

/* With the numbers that the format gives them. */
enum preshader_file {
    PRESHADER_NO_FILE = 0,
    PRESHADER_LITERALS = 1,
    PRESHADER_INPUTS = 2,
    PRESHADER_FLOATS = 4, /* the results: c#, b# and i# */
    PRESHADER_BOOLEANS = 5,
    PRESHADER_INTEGERS = 6,
    PRESHADER_TEMPS = 7,
    PRESHADER_FILE_COUNT
};

/* Every register has four lanes, even a b#. */
struct preshader_place {
    uint32_t file;
    uint32_t lane; /* counted from the file's start */
};

struct preshader_source {
    struct preshader_place place;
    struct preshader_place index; /* holds a number of registers to add, unless it has no file */
    bool is_scalar;               /* it has one lane, whatever the instruction's width */
};

struct preshader_instruction {
    uint32_t op;    /* enum preshader_op */
    uint32_t width; /* 1 to 4 consecutive lanes */
    const struct preshader_source *sources;
    struct preshader_place result;
};

/* What preshader_decode returns is sound: every place lies within register_counts. */
struct preshader {
    /* From fx_4_0 on, a lane holds 32 bits and not a number. */
    bool is_typed;
    struct constant_table inputs;
    const double *literals;
    const struct preshader_instruction *instructions;
    uint32_t instruction_count;
    uint32_t register_counts[PRESHADER_FILE_COUNT];
    /* NULL, or why it cannot be run, to follow "it uses". Then only the inputs count. */
    const char *unsupported;
};

/* `bytes` are a version token and comments, or from fx_4_0 on a container. */
void preshader_decode(struct task *task, const uint8_t *bytes, uint32_t size,
                      struct preshader *preshader);

static inline uint32_t preshader_result_width(const struct preshader_instruction *instruction)
{
    return instruction->op == PRESHADER_DOT ? 1 : instruction->width;
}

/* An indexed read wraps at this many registers, and gives 0 between the file's end and there. */
uint32_t preshader_wrap(const struct preshader *preshader, enum preshader_file file);

#endif
