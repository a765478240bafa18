/* The one function: each live node, in program order. */
#include "spirv/emitter.h"

/* An extended instruction with four values. */
#define LONGEST_PLAIN 9

static inline void put_plain(struct emitter *e, const struct ir_node *node, uint32_t type)
{
    const struct ir_op_info *info = &ir_ops[node->op];
    uint32_t *first = reserve(e, e->code, LONGEST_PLAIN);
    uint32_t *words = first + 1;
    uint32_t op = info->code;
    if (node->type != IR_VOID) {
        *words++ = type;
        *words++ = node->id;
    }
    if (info->traits & IR_GLSL) {
        *words++ = glsl_import(e);
        *words++ = op;
        op = SpvOpExtInst;
    }
    /* Absent values are 0, and writing them too saves a loop. */
    words[0] = id_of(e, node->args[0]);
    words[1] = id_of(e, node->args[1]);
    if (info->values > 2) {
        words[2] = id_of(e, node->args[2]);
        words[3] = id_of(e, node->args[3]);
    }
    uint32_t count = (uint32_t)(words - first) + info->values;
    *first = count << SpvWordCountShift | op;
    e->code->count += count;
}

void emit_plain(struct emitter *e, const struct ir_node *node, uint32_t type)
{
    put_plain(e, node, type);
}

static void emit_listed(struct emitter *e, const struct ir_node *node)
{
    uint32_t type = value_type(e, node->type);
    uint32_t *words = begin(e, e->code, ir_ops[node->op].code, 2 + node->args[1]);
    words[0] = type;
    words[1] = node->id;
    for (uint32_t i = 0; i < node->args[1]; i++)
        words[2 + i] = id_of(e, e->ir->operands.items[node->args[0] + i]);
}

/* Like put_plain, it writes more than it may count. */
static inline void put_lane_move(struct emitter *e, const struct ir_node *node, uint32_t type)
{
    const uint32_t *args = node->args;
    uint32_t *words = reserve(e, e->code, LONGEST_PLAIN), count = 5;
    words[1] = type;
    words[2] = node->id;
    words[3] = id_of(e, args[0]);
    if (node->op == IR_SHUFFLE) {
        words[4] = id_of(e, args[1]);
        for (uint32_t lane = 0, selectors = args[2]; lane < 4; lane++)
            words[5 + lane] = selectors >> lane * 4 & 7;
        count = 6 + (node->type & 3U);
    } else if (node->op == IR_CONSTRUCT) {
        for (uint32_t i = 1; i < 4; i++)
            words[3 + i] = id_of(e, args[i]);
        count += (uint32_t)(args[2] != 0) + (args[3] != 0);
    } else {
        words[4] = args[1];
    }
    words[0] = count << SpvWordCountShift | ir_ops[node->op].code;
    e->code->count += count;
}

static void emit_high_product(struct emitter *e, const struct ir_node *node)
{
    uint32_t halves = e->next_id++;
    PUT(e, e->code, ir_ops[node->op].code, pair_type(e, node->type, node->type), halves,
        id_of(e, node->args[0]), id_of(e, node->args[1]));
    PUT(e, e->code, SpvOpCompositeExtract, value_type(e, node->type), node->id, halves, 1);
}

static void emit_label(struct emitter *e, const struct ir_node *node)
{
    PUT(e, e->code, SpvOpLabel, node->id);
    for (ir_value phi = node->args[0]; phi; phi = e->nodes[phi].next) {
        if (e->nodes[phi].facts & IR_IS_LIVE)
            emit_listed(e, &e->nodes[phi]);
    }
}

static void emit_switch(struct emitter *e, const struct ir_node *node)
{
    const uint32_t *cases = &e->ir->operands.items[node->args[3]];
    uint32_t word_count = 2 * *cases++;
    PUT(e, e->code, SpvOpSelectionMerge, id_of(e, node->args[2]), SpvSelectionControlMaskNone);
    uint32_t *words = begin(e, e->code, SpvOpSwitch, 2 + word_count);
    words[0] = id_of(e, node->args[0]);
    words[1] = id_of(e, node->args[1]);
    for (uint32_t i = 0; i < word_count; i += 2) {
        words[2 + i] = cases[i];
        words[3 + i] = id_of(e, cases[i + 1]);
    }
}

static enum capability capability_for(enum ir_op op)
{
    if (op >= IR_DDX_COARSE && op <= IR_DDY_FINE)
        return CAPABILITY_DerivativeControl;
    if (op >= IR_AT_CENTROID && op <= IR_AT_OFFSET)
        return CAPABILITY_InterpolationFunction;
    if (op >= IR_SIZE && op <= IR_LEVEL_OF_DETAIL)
        return CAPABILITY_ImageQuery;
    if (op == IR_EMIT_STREAM || op == IR_CUT_STREAM)
        return CAPABILITY_GeometryStreams;
    return op == IR_IS_RESIDENT ? CAPABILITY_SparseResidency : CAPABILITY_DemoteToHelperInvocation;
}

OUT_OF_LINE static void emit_special(struct emitter *e, const struct ir_node *node)
{
    const uint32_t *args = node->args;
    switch (node->op) {
    case IR_COMBINE:
    case IR_IMAGE_OF: emit_image_handle(e, node); break;
    case IR_ATOMIC_SWAP_IF: emit_listed(e, node); break;
    case IR_UMUL_HIGH:
    case IR_SMUL_HIGH: emit_high_product(e, node); break;
    case IR_FUSED_MAD:
        emit_plain(e, node, value_type(e, node->type));
        decorate_arithmetic(e, node->id, node->op, node->type, true);
        break;
    case IR_NON_UNIFORM:
        emit_plain(e, node, value_type(e, node->type));
        PUT(e, e->annotations, SpvOpDecorate, node->id, SpvDecorationNonUniform);
        need(e, CAPABILITY_ShaderNonUniform);
        break;
    case IR_LABEL: emit_label(e, node); break;
    case IR_IF:
        PUT(e, e->code, SpvOpSelectionMerge, id_of(e, args[3]), SpvSelectionControlMaskNone);
        PUT(e, e->code, SpvOpBranchConditional, id_of(e, args[0]), id_of(e, args[1]),
            id_of(e, args[2]));
        break;
    case IR_LOOP:
        PUT(e, e->code, SpvOpLoopMerge, id_of(e, args[0]), id_of(e, args[1]),
            SpvLoopControlMaskNone);
        PUT(e, e->code, SpvOpBranch, id_of(e, args[2]));
        break;
    case IR_SWITCH: emit_switch(e, node); break;
    default:
        if (ir_ops[node->op].traits & IR_LISTED) {
            emit_image_access(e, node);
        } else {
            need(e, capability_for(node->op));
            emit_plain(e, node, value_type(e, node->type));
        }
        break;
    }
}

static inline void put_node(struct emitter *e, const struct ir_node *node)
{
    uint32_t traits = ir_ops[node->op].traits;
    if (traits & (IR_SPECIAL | IR_LISTED)) {
        if (node->op >= IR_EXTRACT && node->op <= IR_MEMBER)
            put_lane_move(e, node, value_type(e, node->type));
        else if (node->op >= IR_LOAD && node->op <= IR_LENGTH)
            emit_memory_access(e, node);
        else
            emit_special(e, node);
        return;
    }
    put_plain(e, node, value_type(e, node->type));
    if (traits & IR_FUSIBLE &&
        (node->facts & IR_IS_PRECISE || e->ir->float_rules & IR_UNSIGNED_ZERO_PRODUCTS))
        decorate_arithmetic(e, node->id, node->op, node->type, node->facts & IR_IS_PRECISE);
}

void emit_node(struct emitter *e, const struct ir_node *node)
{
    put_node(e, node);
}

void emit_function(struct emitter *e)
{
    uint32_t nothing = value_type(e, IR_VOID);
    uint32_t signature = e->next_id++;
    e->function = e->next_id++;
    PUT(e, e->globals, SpvOpTypeFunction, signature, nothing);
    PUT(e, e->code, SpvOpFunction, nothing, e->function, SpvFunctionControlMaskNone, signature);

    const struct ir_node *nodes = e->nodes;
    for (ir_value value = e->ir->entry; value; value = nodes[value].next) {
        const struct ir_node *node = &nodes[value];
        if (!(node->facts & IR_IS_LIVE))
            continue;
        if (takes_steps(e, node))
            value = emit_in_steps(e, value);
        else
            put_node(e, node);
    }
    begin(e, e->code, SpvOpFunctionEnd, 0);
}
