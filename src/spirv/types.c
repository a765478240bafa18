/* Types, each declared when it is first needed, and constants. */
#include "spirv/emitter.h"

/* Only aggregates and pointers can be this many, and SPIR-V lets those be declared twice. */
#define MAX_KNOWN_AGGREGATES 96

/* NOLINTNEXTLINE(misc-no-recursion): a vector declares its scalar. */
uint32_t declare_value_type(struct emitter *e, ir_type type)
{
    uint32_t id = e->value_types[type] = e->next_id++;
    if (type & 3) {
        PUT(e, e->globals, SpvOpTypeVector, id, value_type(e, type & ~3U), (type & 3) + 1);
    } else if (type == IR_F32) {
        PUT(e, e->globals, SpvOpTypeFloat, id, 32);
    } else if (type == IR_F64) {
        need(e, CAPABILITY_Float64);
        PUT(e, e->globals, SpvOpTypeFloat, id, 64);
    } else if (type == IR_U32 || type == IR_I32) {
        PUT(e, e->globals, SpvOpTypeInt, id, 32, type == IR_I32);
    } else {
        PUT(e, e->globals, type == IR_BOOL ? SpvOpTypeBool : SpvOpTypeVoid, id);
    }
    return id;
}

/* True if *id is new, and the caller has to declare it. */
static inline bool is_new_type(struct emitter *e, SpvOp op, uint32_t a, uint32_t b, uint32_t *id)
{
    for (uint32_t i = e->known_types.count; i--;) {
        const struct known_type *known = &e->known_types.items[i];
        if (known->a == a && known->b == b && known->op == op) {
            *id = known->id;
            return false;
        }
    }
    *id = e->next_id++;
    if (op < SpvOpTypeArray || e->known_types.count < MAX_KNOWN_AGGREGATES)
        *LIST_ADD(e->task, e->known_types) = (struct known_type){op, a, b, *id};
    return true;
}

uint32_t pointer_type(struct emitter *e, SpvStorageClass storage, uint32_t pointee)
{
    uint32_t id;
    if (is_new_type(e, SpvOpTypePointer, pointee, storage, &id))
        PUT(e, e->globals, SpvOpTypePointer, id, storage, pointee);
    return id;
}

uint32_t matrix_type(struct emitter *e, ir_type column, uint32_t count)
{
    uint32_t id;
    if (is_new_type(e, SpvOpTypeMatrix, column, count, &id))
        PUT(e, e->globals, SpvOpTypeMatrix, id, value_type(e, column), count);
    return id;
}

uint32_t pair_type(struct emitter *e, ir_type first, ir_type second)
{
    uint32_t id;
    if (is_new_type(e, SpvOpTypeStruct, 0, first << 8 | second, &id))
        PUT(e, e->globals, SpvOpTypeStruct, id, value_type(e, first), value_type(e, second));
    return id;
}

uint32_t array_type(struct emitter *e, uint32_t element, ir_value length, uint32_t stride)
{
    uint32_t id;
    if (!is_new_type(e, SpvOpTypeArray, element, length << 8 | stride, &id))
        return id;
    if (length)
        PUT(e, e->globals, SpvOpTypeArray, id, element, id_of(e, length));
    else
        PUT(e, e->globals, SpvOpTypeRuntimeArray, id, element);
    if (stride)
        PUT(e, e->annotations, SpvOpDecorate, id, SpvDecorationArrayStride, stride);
    return id;
}

uint32_t block_type(struct emitter *e, uint32_t member, SpvDecoration decoration)
{
    uint32_t id;
    if (is_new_type(e, SpvOpTypeStruct, member, decoration, &id)) {
        PUT(e, e->globals, SpvOpTypeStruct, id, member);
        PUT(e, e->annotations, SpvOpDecorate, id, decoration);
        PUT(e, e->annotations, SpvOpMemberDecorate, id, 0, SpvDecorationOffset, 0);
    }
    return id;
}

static SpvImageFormat image_format(const struct ir_variable *variable)
{
    if (!(variable->flags & IR_VARIABLE_ONE_LANE))
        return SpvImageFormatUnknown;
    return variable->type == IR_F32   ? SpvImageFormatR32f
           : variable->type == IR_U32 ? SpvImageFormatR32ui
                                      : SpvImageFormatR32i;
}

uint32_t image_type(struct emitter *e, const struct ir_variable *variable)
{
    uint32_t flags = variable->flags & (IR_VARIABLE_ARRAYED | IR_VARIABLE_MULTISAMPLED |
                                        IR_VARIABLE_DEPTH | IR_VARIABLE_ONE_LANE);
    bool storage = variable->storage == IR_STORAGE_IMAGE;
    bool arrayed = flags & IR_VARIABLE_ARRAYED;
    uint32_t id;
    if (!is_new_type(e, SpvOpTypeImage, flags | storage,
                     (uint32_t)variable->dimension << 8 | variable->type, &id))
        return id;

    if (variable->dimension == SpvDim1D)
        need(e, storage ? CAPABILITY_Image1D : CAPABILITY_Sampled1D);
    if (variable->dimension == SpvDimBuffer)
        need(e, storage ? CAPABILITY_ImageBuffer : CAPABILITY_SampledBuffer);
    if (variable->dimension == SpvDimCube && arrayed)
        need(e, CAPABILITY_SampledCubeArray);
    PUT(e, e->globals, SpvOpTypeImage, id, value_type(e, variable->type), variable->dimension,
        !!(flags & IR_VARIABLE_DEPTH), arrayed, !!(flags & IR_VARIABLE_MULTISAMPLED),
        storage ? 2 : 1, image_format(variable));
    return id;
}

uint32_t sampler_type(struct emitter *e)
{
    uint32_t id;
    if (is_new_type(e, SpvOpTypeSampler, 0, 0, &id))
        PUT(e, e->globals, SpvOpTypeSampler, id);
    return id;
}

uint32_t combined_type(struct emitter *e, uint32_t image)
{
    uint32_t id;
    if (is_new_type(e, SpvOpTypeSampledImage, image, 0, &id))
        PUT(e, e->globals, SpvOpTypeSampledImage, id, image);
    return id;
}

static void emit_scalar(struct emitter *e, const struct ir_node *node)
{
    uint32_t type = value_type(e, node->type);
    if (node->op == IR_SPECIALIZED) {
        PUT(e, e->globals, SpvOpSpecConstant, type, node->id, node->args[1]);
        PUT(e, e->annotations, SpvOpDecorate, node->id, SpvDecorationSpecId, node->args[0]);
    } else if (node->type & 3) {
        PUT(e, e->globals, SpvOpConstantNull, type, node->id);
    } else if (node->type == IR_BOOL) {
        PUT(e, e->globals, node->args[0] ? SpvOpConstantTrue : SpvOpConstantFalse, type, node->id);
    } else {
        PUT(e, e->globals, SpvOpConstant, type, node->id, node->args[0]);
    }
}

void emit_constants(struct emitter *e)
{
    for (ir_value value = e->ir->scalars; value; value = e->nodes[value].next)
        emit_scalar(e, &e->nodes[value]);

    for (ir_value value = e->ir->composites; value; value = e->nodes[value].next) {
        const struct ir_node *node = &e->nodes[value];
        uint32_t type = value_type(e, node->type);
        uint32_t width = ir_width(e->ir, value);
        uint32_t *words = begin(e, e->globals, SpvOpConstantComposite, 2 + width);
        words[0] = type;
        words[1] = node->id;
        for (uint32_t lane = 0; lane < width; lane++)
            words[2 + lane] = id_of(e, node->args[lane]);
    }
}
