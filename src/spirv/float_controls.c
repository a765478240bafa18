/* Tells the driver what it must keep of IEEE arithmetic. SPV_KHR_float_controls has a mode for
 * each width; SPV_KHR_float_controls2 has flags for each operation, and forbids NoContraction. */
#include "spirv/emitter.h"

/* The headers of Debian 12 predate SPV_KHR_float_controls2. */
#define MODE_FAST_MATH_DEFAULT 6028
#define ALLOW_CONTRACT 0x10000U
#define ALLOW_REASSOCIATE_TRANSFORM 0x60000U

#define IGNORE_SPECIALS \
    (SpvFPFastMathModeNotNaNMask | SpvFPFastMathModeNotInfMask | SpvFPFastMathModeNSZMask)

static bool asks(const struct emitter *e, enum ir_float_rule rule)
{
    return e->ir->float_rules & rule;
}

static uint32_t liberties(const struct emitter *e)
{
    return ALLOW_CONTRACT | SpvFPFastMathModeAllowRecipMask |
           (asks(e, IR_KEEP_ORDER) ? 0 : ALLOW_REASSOCIATE_TRANSFORM);
}

static uint32_t ignored_values(const struct emitter *e, ir_type type)
{
    return asks(e, type >= IR_F64 ? IR_KEEP_DOUBLE_SPECIALS : IR_KEEP_SPECIALS) ? 0
                                                                                : IGNORE_SPECIALS;
}

void decorate_arithmetic(struct emitter *e, uint32_t id, enum ir_op op, ir_type type, bool precise)
{
    if (!asks(e, IR_RULES_BY_OPERATION)) {
        if (precise)
            PUT(e, e->annotations, SpvOpDecorate, id, SpvDecorationNoContraction);
        return;
    }
    bool unsigned_zero =
        asks(e, IR_UNSIGNED_ZERO_PRODUCTS) && (op == IR_FMUL || op == IR_FMAD || op == IR_DOT);
    if (precise || unsigned_zero)
        PUT(e, e->annotations, SpvOpDecorate, id, SpvDecorationFPFastMathMode,
            (precise ? 0 : liberties(e)) | (unsigned_zero ? SpvFPFastMathModeNSZMask : 0U) |
                ignored_values(e, type));
}

static void plan_mode(struct emitter *e, enum capability capability, SpvOp op, uint32_t mode,
                      uint32_t first, uint32_t second)
{
    need(e, capability);
    e->float_modes[e->float_mode_count++] = (struct float_mode){op, mode, {first, second}};
}

static void plan_width(struct emitter *e, ir_type type, uint32_t *denormals)
{
    bool doubles = type == IR_F64;
    uint32_t width = doubles ? 64 : 32;
    bool keeps_specials = !ignored_values(e, type);
    if (keeps_specials)
        e->features |= doubles ? DXSPV_FEATURE_DOUBLE_PRESERVE : DXSPV_FEATURE_FLOAT_PRESERVE;

    if (asks(e, IR_RULES_BY_OPERATION)) {
        uint32_t flags = e->next_id++;
        PUT(e, e->globals, SpvOpConstant, value_type(e, IR_U32), flags,
            liberties(e) | ignored_values(e, type));
        plan_mode(e, CAPABILITY_FloatControls2, SpvOpExecutionModeId, MODE_FAST_MATH_DEFAULT,
                  value_type(e, type), flags);
    } else if (keeps_specials) {
        plan_mode(e, CAPABILITY_SignedZeroInfNanPreserve, SpvOpExecutionMode,
                  SpvExecutionModeSignedZeroInfNanPreserve, width, 0);
    }

    if (asks(e, doubles ? IR_KEEP_DOUBLE_DENORMALS : IR_FLUSH_DENORMALS)) {
        e->features |= doubles ? DXSPV_FEATURE_DOUBLE_DENORMALS : DXSPV_FEATURE_DENORM_FLUSH;
        *denormals = doubles ? SpvExecutionModeDenormPreserve : SpvExecutionModeDenormFlushToZero;
    }
}

void plan_float_controls(struct emitter *e)
{
    uint32_t denormals[COUNT_OF(e->ir->denormal_modes)];
    memcpy(denormals, e->ir->denormal_modes, sizeof(denormals));
    if (e->ir->float_rules)
        plan_width(e, IR_F32, &denormals[1]);
    if (e->ir->float_rules && e->value_types[IR_F64])
        plan_width(e, IR_F64, &denormals[2]);
    for (uint32_t i = 0; i < COUNT_OF(denormals); i++) {
        bool preserves = denormals[i] == SpvExecutionModeDenormPreserve;
        if (denormals[i])
            plan_mode(e, preserves ? CAPABILITY_DenormPreserve : CAPABILITY_DenormFlushToZero,
                      SpvOpExecutionMode, denormals[i], 16U << i, 0);
    }
}

void emit_float_controls(struct emitter *e, struct spirv_section *preamble)
{
    for (uint32_t i = 0; i < e->float_mode_count; i++) {
        const struct float_mode *mode = &e->float_modes[i];
        if (mode->op == SpvOpExecutionModeId)
            PUT(e, preamble, mode->op, e->function, mode->mode, mode->operands[0],
                mode->operands[1]);
        else
            PUT(e, preamble, mode->op, e->function, mode->mode, mode->operands[0]);
    }
}
