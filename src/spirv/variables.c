/* Global variables and their decorations. */
#include "spirv/emitter.h"

SpvStorageClass storage_class(const struct emitter *e, const struct ir_variable *variable)
{
    switch (variable->storage) {
    case IR_STORAGE_INPUT: return SpvStorageClassInput;
    case IR_STORAGE_OUTPUT: return SpvStorageClassOutput;
    case IR_STORAGE_UNIFORM: return SpvStorageClassUniform;
    case IR_STORAGE_BUFFER:
        return e->version < SPIRV_VERSION(3) ? SpvStorageClassUniform
                                             : SpvStorageClassStorageBuffer;
    case IR_STORAGE_PUSH: return SpvStorageClassPushConstant;
    case IR_STORAGE_PRIVATE: return SpvStorageClassPrivate;
    case IR_STORAGE_SHARED: return SpvStorageClassWorkgroup;
    case IR_STORAGE_COUNTER: return SpvStorageClassAtomicCounter;
    default: return SpvStorageClassUniformConstant;
    }
}

static void need_built_in(struct emitter *e, SpvBuiltIn built_in)
{
    uint32_t model = e->ir->model;
    bool before_geometry =
        model == SpvExecutionModelVertex || model == SpvExecutionModelTessellationEvaluation;
    switch (built_in) {
    case SpvBuiltInPointSize:
        if (model != SpvExecutionModelVertex)
            need(e,
                 before_geometry ? CAPABILITY_TessellationPointSize : CAPABILITY_GeometryPointSize);
        break;
    case SpvBuiltInClipDistance: need(e, CAPABILITY_ClipDistance); break;
    case SpvBuiltInCullDistance: need(e, CAPABILITY_CullDistance); break;
    case SpvBuiltInPrimitiveId:
        if (model == SpvExecutionModelFragment)
            need(e, CAPABILITY_Geometry);
        break;
    case SpvBuiltInLayer:
        need(e, before_geometry ? CAPABILITY_ShaderViewportIndexLayerEXT : CAPABILITY_Geometry);
        break;
    case SpvBuiltInViewportIndex:
        need(e,
             before_geometry ? CAPABILITY_ShaderViewportIndexLayerEXT : CAPABILITY_MultiViewport);
        break;
    case SpvBuiltInSampleId:
    case SpvBuiltInSamplePosition: need(e, CAPABILITY_SampleRateShading); break;
    case SpvBuiltInBaseVertex:
    case SpvBuiltInBaseInstance: need(e, CAPABILITY_DrawParameters); break;
    case SpvBuiltInFullyCoveredEXT: need(e, CAPABILITY_FragmentFullyCoveredEXT); break;
    default: break;
    }
}

static void decorate_flags(struct emitter *e, const struct ir_variable *variable, uint32_t id)
{
    static const struct {
        uint32_t flag;
        SpvDecoration decoration;
    } decorations[] = {
        {IR_VARIABLE_FLAT, SpvDecorationFlat},
        {IR_VARIABLE_NO_PERSPECTIVE, SpvDecorationNoPerspective},
        {IR_VARIABLE_CENTROID, SpvDecorationCentroid},
        {IR_VARIABLE_SAMPLE, SpvDecorationSample},
        {IR_VARIABLE_PATCH, SpvDecorationPatch},
        {IR_VARIABLE_INVARIANT, SpvDecorationInvariant},
        {IR_VARIABLE_READ_ONLY, SpvDecorationNonWritable},
        {IR_VARIABLE_WRITE_ONLY, SpvDecorationNonReadable},
        {IR_VARIABLE_COHERENT, SpvDecorationCoherent},
    };
    uint32_t flags = variable->flags;
    if (variable->storage != IR_STORAGE_BUFFER && variable->storage != IR_STORAGE_IMAGE)
        flags &= ~(uint32_t)IR_VARIABLE_READ_ONLY;
    for (size_t i = 0; i < COUNT_OF(decorations) && decorations[i].flag <= flags; i++) {
        if (flags & decorations[i].flag)
            PUT(e, e->annotations, SpvOpDecorate, id, decorations[i].decoration);
    }
}

static void decorate_interface(struct emitter *e, const struct ir_variable *variable, uint32_t id)
{
    bool built_in = variable->flags & IR_VARIABLE_BUILT_IN;
    PUT(e, e->annotations, SpvOpDecorate, id,
        built_in ? SpvDecorationBuiltIn : SpvDecorationLocation, variable->slot);
    if (built_in)
        need_built_in(e, variable->slot);
    if (variable->flags & IR_VARIABLE_SAMPLE)
        need(e, CAPABILITY_SampleRateShading);
    if (variable->flags & (IR_VARIABLE_FIRST_SOURCE | IR_VARIABLE_SECOND_SOURCE))
        PUT(e, e->annotations, SpvOpDecorate, id, SpvDecorationIndex,
            !(variable->flags & IR_VARIABLE_FIRST_SOURCE));
    if (variable->stream) {
        need(e, CAPABILITY_GeometryStreams);
        PUT(e, e->annotations, SpvOpDecorate, id, SpvDecorationStream, variable->stream);
    }
    if (variable->flags & IR_VARIABLE_CAPTURED) {
        PUT(e, e->annotations, SpvOpDecorate, id, SpvDecorationXfbBuffer, variable->set);
        PUT(e, e->annotations, SpvOpDecorate, id, SpvDecorationXfbStride, variable->capture_stride);
        PUT(e, e->annotations, SpvOpDecorate, id, SpvDecorationOffset, variable->offset);
    }
}

static uint32_t laid_out_array(struct emitter *e, const struct ir_variable *variable)
{
    return array_type(e, value_type(e, variable->type), variable->length_value,
                      ((variable->type & 3U) + 1) * 4);
}

/* The type of one vertex's or one descriptor's worth of the variable. */
static uint32_t inner_type(struct emitter *e, const struct ir_variable *variable,
                           struct variable_ids *ids)
{
    switch (variable->storage) {
    case IR_STORAGE_SAMPLER: return ids->element = sampler_type(e);
    case IR_STORAGE_TEXTURE:
    case IR_STORAGE_IMAGE: return ids->element = ids->image = image_type(e, variable);
    case IR_STORAGE_COMBINED:
        ids->image = image_type(e, variable);
        return ids->element = combined_type(e, ids->image);
    case IR_STORAGE_UNIFORM:
    case IR_STORAGE_BUFFER: {
        bool old_style = variable->storage == IR_STORAGE_BUFFER && e->version < SPIRV_VERSION(3);
        ids->element = value_type(e, variable->type);
        return ids->block = block_type(e, laid_out_array(e, variable),
                                       old_style ? SpvDecorationBufferBlock : SpvDecorationBlock);
    }
    default:
        ids->element = value_type(e, variable->type);
        return variable->length ? array_type(e, ids->element, variable->length_value, 0)
                                : ids->element;
    }
}

static uint32_t emit_initializer(struct emitter *e, const struct ir_variable *variable,
                                 uint32_t type)
{
    uint32_t *words = begin(e, e->globals, SpvOpConstantComposite, 2 + variable->length);
    words[0] = type;
    words[1] = e->next_id;
    for (uint32_t i = 0; i < variable->length; i++)
        words[2 + i] = id_of(e, variable->initializer[i]);
    return e->next_id++;
}

static void emit_variable(struct emitter *e, const struct ir_variable *variable,
                          struct variable_ids *ids)
{
    SpvStorageClass storage = storage_class(e, variable);
    uint32_t id = id_of(e, variable->value);
    uint32_t type = inner_type(e, variable, ids);
    if (variable->outer_length == IR_UNSIZED)
        need(e, CAPABILITY_RuntimeDescriptorArray);
    if (variable->outer_length)
        type = array_type(e, type, variable->outer_length_value, 0);
    uint32_t pointer = pointer_type(e, storage, type);

    if (variable->initializer) {
        PUT(e, e->globals, SpvOpVariable, pointer, id, storage,
            emit_initializer(e, variable, type));
    } else if (variable->flags & IR_VARIABLE_ZEROED) {
        uint32_t zero = e->next_id++;
        PUT(e, e->globals, SpvOpConstantNull, type, zero);
        PUT(e, e->globals, SpvOpVariable, pointer, id, storage, zero);
    } else {
        PUT(e, e->globals, SpvOpVariable, pointer, id, storage);
    }

    if (variable->storage <= IR_STORAGE_OUTPUT) {
        decorate_interface(e, variable, id);
    } else if (storage != SpvStorageClassPrivate && storage != SpvStorageClassWorkgroup) {
        PUT(e, e->annotations, SpvOpDecorate, id, SpvDecorationDescriptorSet, variable->set);
        PUT(e, e->annotations, SpvOpDecorate, id, SpvDecorationBinding, variable->slot);
    }
    if (variable->storage == IR_STORAGE_COUNTER) {
        need(e, CAPABILITY_AtomicStorage);
        PUT(e, e->annotations, SpvOpDecorate, id, SpvDecorationOffset, variable->offset);
    }
    decorate_flags(e, variable, id);
}

static bool is_live_push(const struct emitter *e, const struct ir_variable *variable)
{
    return variable->storage == IR_STORAGE_PUSH && ir_knows(e->ir, variable->value, IR_IS_LIVE);
}

/* A module has one block of push constants, so each of the IR's is a member of it. */
static void emit_push_block(struct emitter *e, uint32_t member_count)
{
    uint32_t block = e->next_id++;
    uint32_t *members = task_allocate(e->task, member_count, sizeof(*members));
    for (uint32_t i = 0, member = 0; i < e->ir->variables.count; i++) {
        const struct ir_variable *variable = &e->ir->variables.items[i];
        if (!is_live_push(e, variable))
            continue;
        e->variables[i].element = value_type(e, variable->type);
        PUT(e, e->annotations, SpvOpMemberDecorate, block, member, SpvDecorationOffset,
            variable->slot);
        members[member++] = laid_out_array(e, variable);
    }
    uint32_t *words = begin(e, e->globals, SpvOpTypeStruct, 1 + member_count);
    words[0] = block;
    memcpy(words + 1, members, member_count * sizeof(*members));
    PUT(e, e->annotations, SpvOpDecorate, block, SpvDecorationBlock);

    e->push_block = e->next_id++;
    PUT(e, e->globals, SpvOpVariable, pointer_type(e, SpvStorageClassPushConstant, block),
        e->push_block, SpvStorageClassPushConstant);
}

void emit_variables(struct emitter *e)
{
    const struct ir *ir = e->ir;
    e->variables = task_allocate_zeroed(e->task, ir->variables.count, sizeof(*e->variables));
    uint32_t push_count = 0;
    const struct ir_variable *first_source = NULL;
    for (uint32_t i = 0; i < ir->variables.count; i++) {
        const struct ir_variable *variable = &ir->variables.items[i];
        if (is_live_push(e, variable))
            push_count++;
        else if (!ir_knows(ir, variable->value, IR_IS_LIVE))
            continue;
        else if (variable->flags & IR_VARIABLE_FIRST_SOURCE)
            first_source = variable;
        else
            emit_variable(e, variable, &e->variables[i]);
    }
    /* Hosts find it as the last variable at its location, which an input may share. */
    if (first_source)
        emit_variable(e, first_source, &e->variables[first_source - ir->variables.items]);
    if (push_count)
        emit_push_block(e, push_count);
}
