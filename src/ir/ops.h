/* The IR's operations, one row each. The IR borrows SPIR-V's vocabulary, so most rows are one
 * SPIR-V instruction with the same operands. */
#ifndef DXSPV_IR_OPS_H
#define DXSPV_IR_OPS_H

#include "util/common.h"

#include <spirv/unified1/GLSL.std.450.h>
#include <spirv/unified1/spirv.h>

enum ir_trait {
    IR_GLSL = 1 << 0,      /* the code is from GLSL.std.450 */
    IR_COMMUTES = 1 << 1,  /* its first two values do */
    IR_REWRITTEN = 1 << 2, /* fold.c has a rule that needs no constant */
    IR_EFFECT = 1 << 3,    /* it stays although nothing uses it */
    IR_LISTED = 1 << 4,    /* its values are operands[args[0]] onwards, and there are args[1] */
    IR_SPECIAL = 1 << 5,   /* the emitter has more to do than copy the row */
    IR_FUSIBLE = 1 << 6,   /* a driver may fuse or reorder it, unless it is precise */
};

/* How a result's type follows from the first value's. */
enum ir_result {
    IR_RESULT_SAME,
    IR_RESULT_SCALAR,
    IR_RESULT_F32,
    IR_RESULT_U32,
    IR_RESULT_BOOL,
    IR_RESULT_F64,
    IR_RESULT_GIVEN,
};

/* Name, how many leading args are values (0 stands for an absent one), result, code, traits.
 * In a listed image operation, that many values come before the image operands, whose mask is
 * args[2]; args[3] asks for the sparse form. */
/* clang-format off */
#define IR_OPS(X)                                                                                  \
    /* Values that belong to no block. */                                                          \
    X(CONSTANT,      0, GIVEN,  SpvOpConstant, 0)           /* bits of each lane */                \
    X(COMPOSITE,     4, GIVEN,  SpvOpConstantComposite, 0)  /* a live vector constant */           \
    X(SPECIALIZED,   0, GIVEN,  SpvOpSpecConstant, 0)       /* id, default */                      \
    X(VARIABLE,      0, GIVEN,  SpvOpVariable, 0)           /* index in ir.variables */            \
    X(MERGE,         0, GIVEN,  SpvOpNop, 0)                /* see merge.c */                      \
    X(ALIAS,         1, SAME,   SpvOpNop, 0)                /* a phi that was not needed */        \
    X(PHI,           0, GIVEN,  SpvOpPhi, IR_LISTED)        /* value, label, ... */                \
                                                                                                   \
    /* Lanes. */                                                                                   \
    X(EXTRACT,       1, SCALAR, SpvOpCompositeExtract, IR_SPECIAL)   /* vector, lane */            \
    X(SHUFFLE,       2, GIVEN,  SpvOpVectorShuffle, IR_SPECIAL)      /* a, b, 4 bits a lane */     \
    X(CONSTRUCT,     4, GIVEN,  SpvOpCompositeConstruct, IR_SPECIAL)                               \
    X(MEMBER,        1, GIVEN,  SpvOpCompositeExtract, IR_SPECIAL)   /* sparse result, index */    \
    X(BITCAST,       1, GIVEN,  SpvOpBitcast, 0)                                                   \
    X(SELECT,        3, GIVEN,  SpvOpSelect, 0)                                                    \
                                                                                                   \
    /* Floats. */                                                                                  \
    X(FNEGATE,       1, SAME,   SpvOpFNegate, IR_REWRITTEN)                                        \
    X(FABS,          1, SAME,   GLSLstd450FAbs, IR_GLSL | IR_REWRITTEN)                            \
    X(FADD,          2, SAME,   SpvOpFAdd, IR_COMMUTES | IR_REWRITTEN | IR_FUSIBLE)                \
    X(FSUB,          2, SAME,   SpvOpFSub, IR_FUSIBLE)                                             \
    X(FMUL,          2, SAME,   SpvOpFMul, IR_COMMUTES | IR_FUSIBLE)                               \
    X(FSCALE,        2, SAME,   SpvOpVectorTimesScalar, IR_FUSIBLE)                                \
    X(FDIV,          2, SAME,   SpvOpFDiv, IR_REWRITTEN | IR_FUSIBLE)                              \
    X(FMAD,          3, SAME,   GLSLstd450Fma, IR_GLSL | IR_COMMUTES | IR_FUSIBLE)                 \
    X(FUSED_MAD,     3, SAME,   GLSLstd450Fma, IR_GLSL | IR_SPECIAL)                               \
    X(DOT,           2, SCALAR, SpvOpDot, IR_COMMUTES | IR_FUSIBLE)                                \
    X(FMIN,          2, SAME,   GLSLstd450NMin, IR_GLSL)                                           \
    X(FMAX,          2, SAME,   GLSLstd450NMax, IR_GLSL)                                           \
    X(FCLAMP,        3, SAME,   GLSLstd450NClamp, IR_GLSL)                                         \
    X(FLOOR,         1, SAME,   GLSLstd450Floor, IR_GLSL)                                          \
    X(CEIL,          1, SAME,   GLSLstd450Ceil, IR_GLSL)                                           \
    X(TRUNCATE,      1, SAME,   GLSLstd450Trunc, IR_GLSL)                                          \
    X(ROUND_EVEN,    1, SAME,   GLSLstd450RoundEven, IR_GLSL)                                      \
    X(FRACTION,      1, SAME,   GLSLstd450Fract, IR_GLSL)                                          \
    X(SQRT,          1, SAME,   GLSLstd450Sqrt, IR_GLSL)                                           \
    X(INVERSE_SQRT,  1, SAME,   GLSLstd450InverseSqrt, IR_GLSL)                                    \
    X(EXP2,          1, SAME,   GLSLstd450Exp2, IR_GLSL)                                           \
    X(LOG2,          1, SAME,   GLSLstd450Log2, IR_GLSL | IR_FUSIBLE)                              \
    X(SIN,           1, SAME,   GLSLstd450Sin, IR_GLSL)                                            \
    X(COS,           1, SAME,   GLSLstd450Cos, IR_GLSL)                                            \
    X(FEQUAL,        2, BOOL,   SpvOpFOrdEqual, IR_COMMUTES)                                       \
    X(FNOT_EQUAL,    2, BOOL,   SpvOpFUnordNotEqual, IR_COMMUTES)                                  \
    X(FLESS,         2, BOOL,   SpvOpFOrdLessThan, 0)                                              \
    X(FAT_LEAST,     2, BOOL,   SpvOpFOrdGreaterThanEqual, 0)                                      \
    X(IS_NAN,        1, BOOL,   SpvOpIsNan, IR_REWRITTEN)                                          \
                                                                                                   \
    /* Integers. The operation says whether they are signed; the type is always U32. */            \
    X(INEGATE,       1, SAME,   SpvOpSNegate, 0)                                                   \
    X(IADD,          2, SAME,   SpvOpIAdd, IR_COMMUTES | IR_REWRITTEN)                             \
    X(ISUB,          2, SAME,   SpvOpISub, 0)                                                      \
    X(IMUL,          2, SAME,   SpvOpIMul, IR_COMMUTES)                                            \
    X(UMUL_HIGH,     2, SAME,   SpvOpUMulExtended, IR_COMMUTES | IR_SPECIAL)                       \
    X(SMUL_HIGH,     2, SAME,   SpvOpSMulExtended, IR_COMMUTES | IR_SPECIAL)                       \
    X(UDIV,          2, SAME,   SpvOpUDiv, 0)                                                      \
    X(UMOD,          2, SAME,   SpvOpUMod, 0)                                                      \
    X(UMIN,          2, SAME,   GLSLstd450UMin, IR_GLSL | IR_COMMUTES)                             \
    X(UMAX,          2, SAME,   GLSLstd450UMax, IR_GLSL | IR_COMMUTES)                             \
    X(SMIN,          2, SAME,   GLSLstd450SMin, IR_GLSL | IR_COMMUTES)                             \
    X(SMAX,          2, SAME,   GLSLstd450SMax, IR_GLSL | IR_COMMUTES)                             \
    X(BIT_NOT,       1, SAME,   SpvOpNot, 0)                                                       \
    X(BIT_AND,       2, SAME,   SpvOpBitwiseAnd, IR_COMMUTES)                                      \
    X(BIT_OR,        2, SAME,   SpvOpBitwiseOr, IR_COMMUTES)                                       \
    X(BIT_XOR,       2, SAME,   SpvOpBitwiseXor, IR_COMMUTES)                                      \
    X(SHIFT_LEFT,    2, SAME,   SpvOpShiftLeftLogical, 0)                                          \
    X(USHIFT_RIGHT,  2, SAME,   SpvOpShiftRightLogical, 0)                                         \
    X(SSHIFT_RIGHT,  2, SAME,   SpvOpShiftRightArithmetic, 0)                                      \
    X(SIGNED_FIELD,  3, SAME,   SpvOpBitFieldSExtract, 0)   /* value, scalar offset and width */   \
    X(UNSIGNED_FIELD, 3, SAME,  SpvOpBitFieldUExtract, 0)                                          \
    X(INSERT_FIELD,  4, SAME,   SpvOpBitFieldInsert, 0)     /* base, value, offset, width */       \
    X(BIT_COUNT,     1, SAME,   SpvOpBitCount, 0)                                                  \
    X(BIT_REVERSE,   1, SAME,   SpvOpBitReverse, 0)                                                \
    X(LOWEST_BIT,    1, SAME,   GLSLstd450FindILsb, IR_GLSL)                                       \
    X(UHIGHEST_BIT,  1, SAME,   GLSLstd450FindUMsb, IR_GLSL)                                       \
    X(SHIGHEST_BIT,  1, SAME,   GLSLstd450FindSMsb, IR_GLSL)                                       \
    X(IEQUAL,        2, BOOL,   SpvOpIEqual, IR_COMMUTES)                                          \
    X(INOT_EQUAL,    2, BOOL,   SpvOpINotEqual, IR_COMMUTES)                                       \
    X(ULESS,         2, BOOL,   SpvOpULessThan, 0)                                                 \
    X(UAT_LEAST,     2, BOOL,   SpvOpUGreaterThanEqual, 0)                                         \
    X(SLESS,         2, BOOL,   SpvOpSLessThan, 0)                                                 \
    X(SAT_LEAST,     2, BOOL,   SpvOpSGreaterThanEqual, 0)                                         \
                                                                                                   \
    /* Booleans. */                                                                                \
    X(NOT,           1, SAME,   SpvOpLogicalNot, IR_REWRITTEN)                                     \
    X(AND,           2, SAME,   SpvOpLogicalAnd, IR_COMMUTES)                                      \
    X(OR,            2, SAME,   SpvOpLogicalOr, IR_COMMUTES)                                       \
    X(XOR,           2, SAME,   SpvOpLogicalNotEqual, IR_COMMUTES)                                 \
    X(ANY,           1, SCALAR, SpvOpAny, IR_REWRITTEN)                                            \
    X(ALL,           1, SCALAR, SpvOpAll, IR_REWRITTEN)                                            \
                                                                                                   \
    /* Conversions. */                                                                             \
    X(FLOAT_TO_UINT, 1, U32,    SpvOpConvertFToU, 0)                                               \
    X(FLOAT_TO_INT,  1, U32,    SpvOpConvertFToS, 0)                                               \
    X(UINT_TO_F32,   1, F32,    SpvOpConvertUToF, 0)                                               \
    X(INT_TO_F32,    1, F32,    SpvOpConvertSToF, 0)                                               \
    X(UINT_TO_F64,   1, F64,    SpvOpConvertUToF, 0)                                               \
    X(INT_TO_F64,    1, F64,    SpvOpConvertSToF, 0)                                               \
    X(F64_TO_F32,    1, F32,    SpvOpFConvert, 0)                                                  \
    X(F32_TO_F64,    1, F64,    SpvOpFConvert, 0)                                                  \
                                                                                                   \
    /* Across pixels and samples. The interpolations take a variable. */                           \
    X(DDX,           1, SAME,   SpvOpDPdx, 0)                                                      \
    X(DDY,           1, SAME,   SpvOpDPdy, 0)                                                      \
    X(DDX_COARSE,    1, SAME,   SpvOpDPdxCoarse, IR_SPECIAL)                                       \
    X(DDY_COARSE,    1, SAME,   SpvOpDPdyCoarse, IR_SPECIAL)                                       \
    X(DDX_FINE,      1, SAME,   SpvOpDPdxFine, IR_SPECIAL)                                         \
    X(DDY_FINE,      1, SAME,   SpvOpDPdyFine, IR_SPECIAL)                                         \
    X(AT_CENTROID,   1, GIVEN,  GLSLstd450InterpolateAtCentroid, IR_GLSL | IR_SPECIAL)             \
    X(AT_SAMPLE,     2, GIVEN,  GLSLstd450InterpolateAtSample, IR_GLSL | IR_SPECIAL)               \
    X(AT_OFFSET,     2, GIVEN,  GLSLstd450InterpolateAtOffset, IR_GLSL | IR_SPECIAL)               \
                                                                                                   \
    /* Memory. Each starts with variable, outer index, index. */                                   \
    X(LOAD,          3, GIVEN,  SpvOpLoad, IR_SPECIAL)                                             \
    X(STORE,         4, GIVEN,  SpvOpStore, IR_SPECIAL | IR_EFFECT)                                \
    X(POINTER,       3, GIVEN,  SpvOpAccessChain, IR_SPECIAL)                                      \
    X(TEXEL_POINTER, 4, GIVEN,  SpvOpImageTexelPointer, IR_SPECIAL) /* ..., coordinates, sample */ \
    X(LENGTH,        2, GIVEN,  SpvOpArrayLength, IR_SPECIAL)                                      \
    X(NON_UNIFORM,   1, SAME,   SpvOpCopyObject, IR_SPECIAL)        /* marks an outer index */     \
    X(ATOMIC_ADD,    4, GIVEN,  SpvOpAtomicIAdd, IR_EFFECT)  /* pointer, scope, semantics, value */\
    X(ATOMIC_INCREMENT, 3, GIVEN, SpvOpAtomicIIncrement, IR_EFFECT)                                \
    X(ATOMIC_DECREMENT, 3, GIVEN, SpvOpAtomicIDecrement, IR_EFFECT)                                \
    X(ATOMIC_AND,    4, GIVEN,  SpvOpAtomicAnd, IR_EFFECT)                                         \
    X(ATOMIC_OR,     4, GIVEN,  SpvOpAtomicOr, IR_EFFECT)                                          \
    X(ATOMIC_XOR,    4, GIVEN,  SpvOpAtomicXor, IR_EFFECT)                                         \
    X(ATOMIC_UMIN,   4, GIVEN,  SpvOpAtomicUMin, IR_EFFECT)                                        \
    X(ATOMIC_UMAX,   4, GIVEN,  SpvOpAtomicUMax, IR_EFFECT)                                        \
    X(ATOMIC_SMIN,   4, GIVEN,  SpvOpAtomicSMin, IR_EFFECT)                                        \
    X(ATOMIC_SMAX,   4, GIVEN,  SpvOpAtomicSMax, IR_EFFECT)                                        \
    X(ATOMIC_SWAP,   4, GIVEN,  SpvOpAtomicExchange, IR_EFFECT)                                    \
    X(ATOMIC_SWAP_IF, 6, GIVEN, SpvOpAtomicCompareExchange, IR_EFFECT | IR_LISTED)                 \
    X(MEMORY_BARRIER, 2, GIVEN, SpvOpMemoryBarrier, IR_EFFECT)                                     \
    X(BARRIER,       3, GIVEN,  SpvOpControlBarrier, IR_EFFECT)                                    \
    X(BEGIN_INTERLOCK, 0, GIVEN, SpvOpBeginInvocationInterlockEXT, IR_EFFECT)                      \
    X(END_INTERLOCK, 0, GIVEN,  SpvOpEndInvocationInterlockEXT, IR_EFFECT)                         \
                                                                                                   \
    /* Images. */                                                                                  \
    X(COMBINE,       2, GIVEN,  SpvOpSampledImage, IR_SPECIAL)  /* loaded image, loaded sampler */ \
    X(IMAGE_OF,      1, GIVEN,  SpvOpImage, IR_SPECIAL)         /* a loaded combined image */      \
    X(SAMPLE,        2, GIVEN,  SpvOpImageSampleImplicitLod, IR_LISTED)                            \
    X(SAMPLE_LOD,    2, GIVEN,  SpvOpImageSampleExplicitLod, IR_LISTED)                            \
    X(COMPARE,       3, GIVEN,  SpvOpImageSampleDrefImplicitLod, IR_LISTED)                        \
    X(COMPARE_LOD,   3, GIVEN,  SpvOpImageSampleDrefExplicitLod, IR_LISTED)                        \
    X(GATHER,        3, GIVEN,  SpvOpImageGather, IR_LISTED)                                       \
    X(GATHER_COMPARE, 3, GIVEN, SpvOpImageDrefGather, IR_LISTED)                                   \
    X(FETCH,         2, GIVEN,  SpvOpImageFetch, IR_LISTED)                                        \
    X(READ,          2, GIVEN,  SpvOpImageRead, IR_LISTED)                                         \
    X(WRITE,         3, GIVEN,  SpvOpImageWrite, IR_LISTED | IR_EFFECT)                            \
    X(SIZE,          1, GIVEN,  SpvOpImageQuerySize, IR_SPECIAL)                                   \
    X(LEVEL_SIZE,    2, GIVEN,  SpvOpImageQuerySizeLod, IR_SPECIAL)                                \
    X(LEVEL_COUNT,   1, GIVEN,  SpvOpImageQueryLevels, IR_SPECIAL)                                 \
    X(SAMPLE_COUNT,  1, GIVEN,  SpvOpImageQuerySamples, IR_SPECIAL)                                \
    X(LEVEL_OF_DETAIL, 2, GIVEN, SpvOpImageQueryLod, IR_SPECIAL)                                   \
    X(IS_RESIDENT,   1, BOOL,   SpvOpImageSparseTexelsResident, IR_SPECIAL)                        \
                                                                                                   \
    /* Geometry. */                                                                                \
    X(EMIT,          0, GIVEN,  SpvOpEmitVertex, IR_EFFECT)                                        \
    X(CUT,           0, GIVEN,  SpvOpEndPrimitive, IR_EFFECT)                                      \
    X(EMIT_STREAM,   1, GIVEN,  SpvOpEmitStreamVertex, IR_EFFECT | IR_SPECIAL)                     \
    X(CUT_STREAM,    1, GIVEN,  SpvOpEndStreamPrimitive, IR_EFFECT | IR_SPECIAL)                   \
                                                                                                   \
    /* Control. */                                                                                 \
    X(LABEL,         0, GIVEN,  SpvOpLabel, IR_EFFECT | IR_SPECIAL)             /* first phi */    \
    X(BRANCH,        1, GIVEN,  SpvOpBranch, IR_EFFECT)                                            \
    X(BRANCH_IF,     3, GIVEN,  SpvOpBranchConditional, IR_EFFECT)                                 \
    X(IF,            4, GIVEN,  SpvOpBranchConditional, IR_EFFECT | IR_SPECIAL) /* ..., merge */   \
    X(LOOP,          3, GIVEN,  SpvOpLoopMerge, IR_EFFECT | IR_SPECIAL) /* merge, continue, body */\
    /* Selector, default, merge, and where operands has a count and that many (value, label). */   \
    X(SWITCH,        3, GIVEN,  SpvOpSwitch, IR_EFFECT | IR_SPECIAL)                               \
    X(RETURN,        0, GIVEN,  SpvOpReturn, IR_EFFECT)                                            \
    X(UNREACHABLE,   0, GIVEN,  SpvOpUnreachable, IR_EFFECT)                                       \
    X(KILL,          0, GIVEN,  SpvOpKill, IR_EFFECT)                                              \
    X(DEMOTE,        0, GIVEN,  SpvOpDemoteToHelperInvocation, IR_EFFECT | IR_SPECIAL)

enum ir_op {
#define X(name, values, result, code, traits) IR_##name,
    IR_OPS(X)
#undef X
    IR_OP_COUNT
};
/* clang-format on */

struct ir_op_info {
    uint8_t values;
    uint8_t result; /* enum ir_result */
    uint16_t code;
    uint32_t traits;
};

extern const struct ir_op_info ir_ops[IR_OP_COUNT];

#endif
