/* The instructions that reach variables and images. */
#include "spirv/emitter.h"

static struct variable_ids *ids_of(const struct emitter *e, ir_value variable)
{
    return &e->variables[e->nodes[variable].args[0]];
}

static bool is_non_uniform(const struct emitter *e, const struct ir_node *access)
{
    return e->nodes[access->args[1]].op == IR_NON_UNIFORM;
}

static void mark_non_uniform(struct emitter *e, uint32_t id)
{
    PUT(e, e->annotations, SpvOpDecorate, id, SpvDecorationNonUniform);
}

static void need_indexing(struct emitter *e, const struct ir_variable *variable, bool non_uniform)
{
    bool texels = variable->dimension == SpvDimBuffer;
    enum capability dynamic = CAPABILITY_SampledImageArrayDynamicIndexing;
    if (variable->storage == IR_STORAGE_UNIFORM)
        dynamic = CAPABILITY_UniformBufferArrayDynamicIndexing;
    else if (variable->storage == IR_STORAGE_BUFFER)
        dynamic = CAPABILITY_StorageBufferArrayDynamicIndexing;
    else if (variable->storage == IR_STORAGE_IMAGE)
        dynamic = texels ? CAPABILITY_StorageTexelBufferArrayDynamicIndexing
                         : CAPABILITY_StorageImageArrayDynamicIndexing;
    else if (texels)
        dynamic = CAPABILITY_UniformTexelBufferArrayDynamicIndexing;

    need(e, dynamic);
    /* The table lists the non-uniform capabilities in the same order. */
    if (non_uniform)
        need(e, dynamic + CAPABILITY_UniformBufferArrayNonUniformIndexing -
                    CAPABILITY_UniformBufferArrayDynamicIndexing);
}

/* Follows the access's outer index, then `member` and `index`, into the result `id`. */
static void emit_chain(struct emitter *e, const struct ir_node *access, uint32_t type, uint32_t id,
                       ir_value member, ir_value index)
{
    const struct ir_variable *variable = ir_variable_of(e->ir, access->args[0]);
    ir_value outer = access->args[1];
    uint32_t *words =
        begin(e, e->code, SpvOpAccessChain, 3U + (outer != 0) + (member != 0) + (index != 0));
    *words++ = type;
    *words++ = id;
    *words++ = variable->storage == IR_STORAGE_PUSH ? e->push_block : id_of(e, variable->value);
    if (outer)
        *words++ = id_of(e, outer);
    if (member)
        *words++ = id_of(e, member);
    if (index)
        *words = id_of(e, index);

    if (!ir_is_constant(e->ir, outer) && variable->storage > IR_STORAGE_OUTPUT) {
        need_indexing(e, variable, is_non_uniform(e, access));
        if (is_non_uniform(e, access))
            mark_non_uniform(e, id);
    }
}

/* `id` is the result to use, or 0 for any. */
static uint32_t chained_pointer(struct emitter *e, const struct ir_node *access, ir_value index,
                                uint32_t id)
{
    const struct ir_variable *variable = ir_variable_of(e->ir, access->args[0]);
    struct variable_ids *ids = ids_of(e, access->args[0]);
    if (!ids->element_pointer)
        ids->element_pointer = pointer_type(e, storage_class(e, variable), ids->element);
    id = id ? id : e->next_id++;
    emit_chain(e, access, ids->element_pointer, id, variable->member, index);
    return id;
}

static inline uint32_t element_pointer(struct emitter *e, const struct ir_node *access,
                                       ir_value index)
{
    return access->args[1] || index ? chained_pointer(e, access, index, 0)
                                    : id_of(e, access->args[0]);
}

static void emit_length(struct emitter *e, const struct ir_node *node)
{
    uint32_t block = id_of(e, node->args[0]);
    if (node->args[1]) {
        SpvStorageClass storage = storage_class(e, ir_variable_of(e->ir, node->args[0]));
        block = e->next_id++;
        emit_chain(e, node, pointer_type(e, storage, ids_of(e, node->args[0])->block), block, 0, 0);
    }
    PUT(e, e->code, SpvOpArrayLength, value_type(e, IR_U32), node->id, block, 0);
}

static void emit_texel_pointer(struct emitter *e, const struct ir_node *node)
{
    uint32_t texel = value_type(e, ir_variable_of(e->ir, node->args[0])->type);
    uint32_t image = element_pointer(e, node, 0);
    PUT(e, e->code, SpvOpImageTexelPointer, pointer_type(e, SpvStorageClassImage, texel), node->id,
        image, id_of(e, node->args[2]), id_of(e, node->args[3]));
    if (is_non_uniform(e, node))
        mark_non_uniform(e, node->id);
}

void emit_memory_access(struct emitter *e, const struct ir_node *node)
{
    switch (node->op) {
    case IR_LOAD:
        PUT(e, e->code, SpvOpLoad, ids_of(e, node->args[0])->element, node->id,
            element_pointer(e, node, node->args[2]));
        if (is_non_uniform(e, node))
            mark_non_uniform(e, node->id);
        break;
    case IR_STORE:
        PUT(e, e->code, SpvOpStore, element_pointer(e, node, node->args[2]),
            id_of(e, node->args[3]));
        break;
    case IR_POINTER: chained_pointer(e, node, node->args[2], node->id); break;
    case IR_TEXEL_POINTER: emit_texel_pointer(e, node); break;
    default: emit_length(e, node); break;
    }
}

void emit_image_handle(struct emitter *e, const struct ir_node *node)
{
    const struct ir_node *image = &e->nodes[node->args[0]];
    uint32_t type = ids_of(e, image->args[0])->image;
    emit_plain(e, node, node->op == IR_COMBINE ? combined_type(e, type) : type);
    if (is_non_uniform(e, image) ||
        (node->op == IR_COMBINE && is_non_uniform(e, &e->nodes[node->args[1]])))
        mark_non_uniform(e, node->id);
}

static SpvOp sparse_form(enum ir_op op)
{
    static const uint16_t forms[] = {
        SpvOpImageSparseSampleImplicitLod,
        SpvOpImageSparseSampleExplicitLod,
        SpvOpImageSparseSampleDrefImplicitLod,
        SpvOpImageSparseSampleDrefExplicitLod,
        SpvOpImageSparseGather,
        SpvOpImageSparseDrefGather,
        SpvOpImageSparseFetch,
        SpvOpImageSparseRead,
    };
    _Static_assert(COUNT_OF(forms) == IR_READ - IR_SAMPLE + 1, "one for each row, in order");
    /* NOLINTNEXTLINE(clang-analyzer-core.uninitialized.UndefReturn): no write is sparse. */
    return forms[op - IR_SAMPLE];
}

static void need_image_access(struct emitter *e, const struct ir_node *node, ir_value image)
{
    if (node->args[2] & SpvImageOperandsOffsetMask)
        need(e, CAPABILITY_ImageGatherExtended);
    if (node->args[2] & SpvImageOperandsMinLodMask)
        need(e, CAPABILITY_MinLod);
    if (node->args[3])
        need(e, CAPABILITY_SparseResidency);
    if ((node->op == IR_READ || node->op == IR_WRITE) &&
        !(ir_variable_of(e->ir, e->nodes[image].args[0])->flags & IR_VARIABLE_ONE_LANE))
        need(e, node->op == IR_READ ? CAPABILITY_StorageImageReadWithoutFormat
                                    : CAPABILITY_StorageImageWriteWithoutFormat);
}

void emit_image_access(struct emitter *e, const struct ir_node *node)
{
    const struct ir_op_info *info = &ir_ops[node->op];
    const ir_value *values = &e->ir->operands.items[node->args[0]];
    uint32_t count = node->args[1], mask = node->args[2];
    bool sparse = node->args[3], has_result = node->type != IR_VOID;
    need_image_access(e, node, values[0]);

    uint32_t type = sparse ? pair_type(e, IR_U32, node->type) : value_type(e, node->type);
    uint32_t *words = begin(e, e->code, sparse ? sparse_form(node->op) : info->code,
                            (has_result ? 2 : 0) + count + (mask != 0));
    if (has_result) {
        *words++ = type;
        *words++ = node->id;
    }
    for (uint32_t i = 0; i < count; i++) {
        if (i == info->values)
            *words++ = mask;
        *words++ = id_of(e, values[i]);
    }
}
