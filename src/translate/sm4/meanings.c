/* Each instruction that is no flow control or declaration, as a function and an IR operation. */
#include "translate/sm4/sm4.h"

/* These are for Direct3D's debug layer, and it defines them to do nothing without that. */
static void dx10_nothing(struct sm4 *s, enum ir_op op)
{
    (void)s;
    (void)op;
}

/* clang-format off */
#define MEANINGS(X)                                                                              \
    X(NOP, nothing, CONSTANT)                   X(ABORT, nothing, CONSTANT)                      \
    X(DEBUG_BREAK, nothing, CONSTANT)           X(DISCARD, discard, KILL)                        \
                                                                                                 \
    X(MOV, move, ALIAS)                         X(DMOV, move, ALIAS)                             \
    X(MOVC, choose, SELECT)                     X(DMOVC, double_choose, SELECT)                  \
    X(SWAPC, choose, SELECT)                                                                     \
                                                                                                 \
    X(ADD, binary, FADD)                        X(DADD, binary, FADD)                            \
    X(MUL, multiply, FMUL)                      X(DMUL, binary, FMUL)                            \
    X(DIV, binary, FDIV)                        X(DDIV, binary, FDIV)                            \
    X(MAD, multiply_add, FMAD)                  X(DFMA, fused_multiply_add, FUSED_MAD)           \
    X(MIN, binary, FMIN)                        X(DMIN, binary, FMIN)                            \
    X(MAX, binary, FMAX)                        X(DMAX, binary, FMAX)                            \
    X(RCP, guarded, FDIV)                       X(DRCP, double_reciprocal, FDIV)                 \
    X(EQ, binary, FEQUAL)                       X(DEQ, from_doubles, FEQUAL)                     \
    X(NE, binary, FNOT_EQUAL)                   X(DNE, from_doubles, FNOT_EQUAL)                 \
    X(LT, binary, FLESS)                        X(DLT, from_doubles, FLESS)                      \
    X(GE, binary, FAT_LEAST)                    X(DGE, from_doubles, FAT_LEAST)                  \
    X(DP2, dot, DOT)                            X(DP3, dot, DOT)                                 \
    X(DP4, dot, DOT)                            X(SINCOS, sincos, SIN)                           \
    X(RSQ, guarded, INVERSE_SQRT)               X(SQRT, guarded, SQRT)                           \
    X(EXP, unary, EXP2)                         X(LOG, guarded, LOG2)                            \
    X(ROUND_NE, unary, ROUND_EVEN)              X(ROUND_Z, unary, TRUNCATE)                      \
    X(ROUND_NI, unary, FLOOR)                   X(ROUND_PI, unary, CEIL)                         \
    X(FRC, guarded, FRACTION)                                                                    \
                                                                                                 \
    X(IADD, binary, IADD)                       X(INEG, unary, INEGATE)                          \
    X(IMUL, wide_multiply, SMUL_HIGH)           X(UMUL, wide_multiply, UMUL_HIGH)                \
    X(IMAD, integer_multiply_add, IMUL)         X(UMAD, integer_multiply_add, IMUL)              \
    X(IMIN, binary, SMIN)                       X(UMIN, binary, UMIN)                            \
    X(IMAX, binary, SMAX)                       X(UMAX, binary, UMAX)                            \
    X(IEQ, binary, IEQUAL)                      X(INE, binary, INOT_EQUAL)                       \
    X(ILT, binary, SLESS)                       X(ULT, binary, ULESS)                            \
    X(IGE, binary, SAT_LEAST)                   X(UGE, binary, UAT_LEAST)                        \
    X(UADDC, carry, IADD)                       X(USUBB, carry, ISUB)                            \
    X(UDIV, divide, UDIV)                       X(MSAD, sum_differences, IADD)                   \
    X(AND, logic, BIT_AND)                      X(OR, logic, BIT_OR)                             \
    X(XOR, logic, BIT_XOR)                      X(NOT, logic, BIT_NOT)                           \
    X(ISHR, shift, SSHIFT_RIGHT)                X(USHR, shift, USHIFT_RIGHT)                     \
    X(ISHL, shift, SHIFT_LEFT)                  X(BFI, insert_bits, SHIFT_LEFT)                  \
    X(IBFE, extract_bits, SSHIFT_RIGHT)         X(UBFE, extract_bits, USHIFT_RIGHT)              \
    X(FIRSTBIT_SHI, highest_bit, SHIGHEST_BIT)  X(FIRSTBIT_HI, highest_bit, UHIGHEST_BIT)        \
    X(FIRSTBIT_LO, unary, LOWEST_BIT)           X(COUNTBITS, unary, BIT_COUNT)                   \
    X(BFREV, unary, BIT_REVERSE)                                                                 \
                                                                                                 \
    X(FTOI, to_integer, FLOAT_TO_INT)           X(DTOI, to_integer, FLOAT_TO_INT)                \
    X(FTOU, to_integer, FLOAT_TO_UINT)          X(DTOU, to_integer, FLOAT_TO_UINT)               \
    X(ITOF, unary, INT_TO_F32)                  X(ITOD, to_doubles, INT_TO_F64)                  \
    X(UTOF, unary, UINT_TO_F32)                 X(UTOD, to_doubles, UINT_TO_F64)                 \
    X(DTOF, from_doubles, F64_TO_F32)           X(FTOD, to_doubles, F32_TO_F64)                  \
    X(F32TOF16, to_half, CONSTANT)              X(F16TOF32, from_half, CONSTANT)                 \
                                                                                                 \
    X(DERIV_RTX, unary, DDX)                    X(DERIV_RTY, unary, DDY)                         \
    X(DERIV_RTX_COARSE, unary, DDX_COARSE)      X(DERIV_RTY_COARSE, unary, DDY_COARSE)           \
    X(DERIV_RTX_FINE, unary, DDX_FINE)          X(DERIV_RTY_FINE, unary, DDY_FINE)               \
    X(EVAL_CENTROID, evaluate, AT_CENTROID)     X(EVAL_SAMPLE_INDEX, evaluate, AT_SAMPLE)        \
    X(EVAL_SNAPPED, evaluate, AT_OFFSET)                                                         \
                                                                                                 \
    X(SAMPLE, sample, SAMPLE)                   X(SAMPLE_CLAMP_FEEDBACK, sample, SAMPLE)         \
    X(SAMPLE_B, sample, SAMPLE)                 X(SAMPLE_B_CLAMP_FEEDBACK, sample, SAMPLE)       \
    X(SAMPLE_L, sample, SAMPLE_LOD)             X(SAMPLE_L_FEEDBACK, sample, SAMPLE_LOD)         \
    X(SAMPLE_D, sample, SAMPLE_LOD)             X(SAMPLE_D_CLAMP_FEEDBACK, sample, SAMPLE_LOD)   \
    X(SAMPLE_C, sample, COMPARE)                X(SAMPLE_C_CLAMP_FEEDBACK, sample, COMPARE)      \
    X(SAMPLE_C_LZ, sample, COMPARE_LOD)         X(SAMPLE_C_LZ_FEEDBACK, sample, COMPARE_LOD)     \
    X(GATHER4, sample, GATHER)                  X(GATHER4_FEEDBACK, sample, GATHER)              \
    X(GATHER4_PO, sample, GATHER)               X(GATHER4_PO_FEEDBACK, sample, GATHER)           \
    X(GATHER4_C, sample, GATHER_COMPARE)        X(GATHER4_C_FEEDBACK, sample, GATHER_COMPARE)    \
    X(GATHER4_PO_C, sample, GATHER_COMPARE)     X(GATHER4_PO_C_FEEDBACK, sample, GATHER_COMPARE) \
    X(LD, load_texel, FETCH)                    X(LD_FEEDBACK, load_texel, FETCH)                \
    X(LD_MS, load_texel, FETCH)                 X(LD_MS_FEEDBACK, load_texel, FETCH)             \
    X(LD_UAV_TYPED, load_texel, READ)           X(LD_UAV_TYPED_FEEDBACK, load_texel, READ)       \
    X(LD_RAW, load_words, LOAD)                 X(LD_RAW_FEEDBACK, load_words, LOAD)             \
    X(LD_STRUCTURED, load_words, LOAD)          X(LD_STRUCTURED_FEEDBACK, load_words, LOAD)      \
    X(STORE_RAW, store_words, STORE)            X(STORE_STRUCTURED, store_words, STORE)          \
    X(STORE_UAV_TYPED, store_texel, WRITE)      X(CHECK_ACCESS_FULLY_MAPPED, is_mapped, ALIAS)   \
    X(RESINFO, resource_info, SIZE)             X(BUFINFO, buffer_info, SIZE)                    \
    X(SAMPLE_INFO, sample_info, SAMPLE_COUNT)   X(SAMPLE_POS, sample_position, SAMPLE_COUNT)     \
    X(LOD, level_of_detail, LEVEL_OF_DETAIL)                                                     \
                                                                                                 \
    X(ATOMIC_IADD, atomic, ATOMIC_ADD)          X(IMM_ATOMIC_IADD, atomic, ATOMIC_ADD)           \
    X(ATOMIC_AND, atomic, ATOMIC_AND)           X(IMM_ATOMIC_AND, atomic, ATOMIC_AND)            \
    X(ATOMIC_OR, atomic, ATOMIC_OR)             X(IMM_ATOMIC_OR, atomic, ATOMIC_OR)              \
    X(ATOMIC_XOR, atomic, ATOMIC_XOR)           X(IMM_ATOMIC_XOR, atomic, ATOMIC_XOR)            \
    X(ATOMIC_IMIN, atomic, ATOMIC_SMIN)         X(IMM_ATOMIC_IMIN, atomic, ATOMIC_SMIN)          \
    X(ATOMIC_IMAX, atomic, ATOMIC_SMAX)         X(IMM_ATOMIC_IMAX, atomic, ATOMIC_SMAX)          \
    X(ATOMIC_UMIN, atomic, ATOMIC_UMIN)         X(IMM_ATOMIC_UMIN, atomic, ATOMIC_UMIN)          \
    X(ATOMIC_UMAX, atomic, ATOMIC_UMAX)         X(IMM_ATOMIC_UMAX, atomic, ATOMIC_UMAX)          \
    X(ATOMIC_CMP_STORE, atomic, ATOMIC_SWAP_IF) X(IMM_ATOMIC_CMP_EXCH, atomic, ATOMIC_SWAP_IF)   \
    X(IMM_ATOMIC_ALLOC, count, ATOMIC_ADD)      X(IMM_ATOMIC_EXCH, atomic, ATOMIC_SWAP)          \
    X(IMM_ATOMIC_CONSUME, count, ATOMIC_ADD)    X(SYNC, sync, BARRIER)                           \
                                                                                                 \
    X(EMIT, emit, EMIT)                         X(EMIT_STREAM, emit, EMIT)                       \
    X(CUT, emit, CUT)                           X(CUT_STREAM, emit, CUT)                         \
    X(EMIT_THEN_CUT, emit, EMIT)                X(EMIT_THEN_CUT_STREAM, emit, EMIT)
/* clang-format on */

static const struct meaning {
    void (*translate)(struct sm4 *s, enum ir_op op);
    enum ir_op op;
} meanings[SM4_OPCODE_COUNT] = {
#define X(name, function, op) [SM4_##name] = {dx10_##function, IR_##op},
    MEANINGS(X)
#undef X
};

/* Whether a class instance could mean this register where the instruction has that operand. */
static bool could_be_meant(struct sm4 *s, const struct operand *operand,
                           const struct resource *resource)
{
    const struct instruction *instruction = s->instruction;
    bool comparing = sm4_needs[instruction->opcode] & SM4_NEEDS_FLOATS;
    if (operand->file == FILE_SAMPLER)
        return (resource->declaration->controls == SM4_SAMPLER_COMPARISON) == comparing;
    uint32_t dimension = instruction->dimension;
    const struct resource *first = s->resources[FILE_RESOURCE][operand->index[0]];
    if (!dimension && first)
        dimension = sm4_resource_dimension(first->declaration);
    return sm4_resource_dimension(resource->declaration) == dimension &&
           sm4_suits(instruction, resource->declaration);
}

/* Class linkage indexes t# and s#, which are separate descriptors here. So the instruction is
 * repeated for each one that it could mean; any other is unbound, and gives 0. */
/* NOLINTNEXTLINE(misc-no-recursion): each level fixes one of the operands. */
OUT_OF_LINE static void for_each_register(struct sm4 *s, uint32_t source)
{
    struct ir *ir = s->ir;
    const struct instruction *original = s->instruction;
    const struct operand *operand = &original->sources[source];
    struct operand sources[SM4_MAX_SOURCES];
    struct instruction fixed = *original;
    fixed.sources = memcpy(sources, original->sources, original->source_count * sizeof(*sources));
    sources[source].relative = NULL;

    s->instruction = &fixed;
    ir_switch(ir, dx10_index(s, operand, 0));
    for (uint32_t number = 0; number < s->program->register_counts[operand->file]; number++) {
        const struct resource *resource = s->resources[operand->file][number];
        if (!resource || !could_be_meant(s, operand, resource))
            continue;
        ir_arm(ir);
        ir_case(ir, number);
        sources[source].index[0] = number;
        dx10_instruction(s);
        ir_break_if(ir, ir_bool(ir, true));
    }
    ir_arm(ir);
    ir_default(ir);
    dx10_write_texel(s, (const ir_lane[4]){0}, operand, 0);
    ir_end_switch(ir);
    s->instruction = original;
}

OUT_OF_LINE static void give_zeros(struct sm4 *s)
{
    for (uint32_t i = s->instruction->destination_count; i--;) {
        if (sm4_is_value(sm4_destination_type(s->instruction, i)))
            dx10_write_lanes(s, dx10_target(s, i), (const ir_lane[4]){0});
    }
}

/* NOLINTNEXTLINE(misc-no-recursion) */
void dx10_instruction(struct sm4 *s)
{
    const struct instruction *instruction = s->instruction;
    if (s->program->register_counts[FILE_INTERFACE] && !sm4_has_ranges(s->program)) {
        for (uint32_t i = 0; i < instruction->source_count; i++) {
            const struct operand *source = &instruction->sources[i];
            if (source->relative &&
                (source->file == FILE_RESOURCE || source->file == FILE_SAMPLER)) {
                for_each_register(s, i);
                return;
            }
        }
    }

    const struct meaning *meaning = &meanings[instruction->opcode];
    if (!meaning->translate)
        task_fail(s->t->task, DXSPV_ERROR_UNSUPPORTED, "it cannot be translated");
    if (sm4_needs[instruction->opcode] && !dx10_meets_needs(s))
        give_zeros(s);
    /* With one result, only that can be null; and then the instruction has no effect. */
    else if (instruction->destination_count != 1 || instruction->destinations[0].file != FILE_NULL)
        meaning->translate(s, meaning->op);
}
