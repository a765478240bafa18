/* From the declaration of a cb#, s#, t#, u# or g# to its binding and its variable. */
#include "translate/sm4/sm4.h"

/* Both keep a search short on chosen input. Real shaders stay far below them. */
#define MAX_NAMES_SEARCHED 1024
#define MAX_OPENGL_BINDINGS 1024

const struct shape dx10_shapes[SM4_DIMENSION_STRUCTURED + 1] = {
    [SM4_DIMENSION_BUFFER] = {SpvDimBuffer, 1, 1},
    [SM4_DIMENSION_1D] = {SpvDim1D, 1, 1},
    [SM4_DIMENSION_2D] = {SpvDim2D, 2, 2},
    [SM4_DIMENSION_2D_MULTISAMPLED] = {SpvDim2D, 2, 2},
    [SM4_DIMENSION_3D] = {SpvDim3D, 3, 3},
    [SM4_DIMENSION_CUBE] = {SpvDimCube, 3, 2},
    [SM4_DIMENSION_1D_ARRAY] = {SpvDim1D, 1, 1, true},
    [SM4_DIMENSION_2D_ARRAY] = {SpvDim2D, 2, 2, true},
    [SM4_DIMENSION_2D_MULTISAMPLED_ARRAY] = {SpvDim2D, 2, 2, true},
    [SM4_DIMENSION_CUBE_ARRAY] = {SpvDimCube, 3, 2, true},
    [SM4_DIMENSION_RAW] = {SpvDimBuffer, 1, 1},
    [SM4_DIMENSION_STRUCTURED] = {SpvDimBuffer, 1, 1},
};

static ir_type texel_type(uint32_t return_types)
{
    if (sm4_holds_floats(return_types))
        return IR_F32;
    return sm4_lane_type(return_types, 0) == SM4_RETURN_INT ? IR_I32 : IR_U32;
}

static dxspv_binding describe(const struct sm4 *s, const struct resource *resource);

static void find_array(struct sm4 *s, struct resource *resource)
{
    if (!s->t->options->array_rule_count || resource->file == FILE_SHARED)
        return;
    dxspv_binding binding = describe(s, resource);
    resource->array = find_array_rule(s->t, &binding);
}

void dx10_declare_resource(struct sm4 *s)
{
    const struct instruction *declaration = s->instruction;
    struct resource *resource = task_allocate(s->t->task, 1, sizeof(*resource));
    *resource = (struct resource){
        .declaration = declaration,
        .range = sm4_declared_range(declaration),
        .file = declaration->destinations[0].file,
        .dimension = (uint8_t)sm4_bound_dimension(declaration),
        .type = IR_U32,
    };
    struct resource **slot = &s->resources[resource->file][resource->range.id];
    if (*slot)
        task_forgive(s->t->task, "%s%u is declared twice, and the later one counts",
                     sm4_files[resource->file].name, resource->range.id);
    *slot = resource;

    if (resource->dimension == SM4_DIMENSION_STRUCTURED)
        resource->stride = declaration->literals[0] / 4;
    else if (resource->dimension && resource->dimension != SM4_DIMENSION_RAW)
        resource->type = (uint8_t)texel_type(declaration->literals[0]);
    find_array(s, resource);
    if (resource->file != FILE_UAV)
        return;
    s->has_float_uavs |= resource->type == IR_F32;
    s->interlocks |=
        dx10_is_stage(s, DXSPV_STAGE_PIXEL) && declaration->controls & SM4_UAV_RASTERIZER_ORDERED;
}

/* Atomics work on a texel's bits, which takes an image of integers. */
void dx10_retype_atomic_uavs(struct sm4 *s)
{
    for (uint32_t i = 0; s->has_float_uavs && i < s->program->instruction_count; i++) {
        const struct instruction *atomic = &s->program->instructions[i];
        if (atomic->opcode < SM4_ATOMIC_AND || atomic->opcode > SM4_IMM_ATOMIC_UMIN ||
            atomic->opcode == SM4_IMM_ATOMIC_ALLOC || atomic->opcode == SM4_IMM_ATOMIC_CONSUME)
            continue;
        const struct operand *operand = sm4_resource_operand(atomic);
        struct resource *resource = s->resources[operand->file][operand->index[0]];
        if (!resource || resource->type != IR_F32)
            continue;
        locate_instruction(s->t, atomic);
        task_forgive(s->t->task, "u%u holds floats, so it has to be bound as unsigned integers",
                     resource->range.id);
        resource->type = IR_U32;
    }
}

struct resource *dx10_resource(struct sm4 *s, uint32_t file, uint32_t id)
{
    if (!s->resources[file][id])
        task_forgive(s->t->task, "%s%u is not declared, so it reads 0 and takes no writes",
                     sm4_files[file].name, id);
    return s->resources[file][id];
}

bool dx10_meets_needs(struct sm4 *s)
{
    const struct instruction *instruction = s->instruction;
    uint32_t needs = sm4_needs[instruction->opcode];
    if (needs & SM4_NEEDS_PIXELS && !dx10_is_stage(s, DXSPV_STAGE_PIXEL))
        return false;
    const struct operand *operand =
        needs & SM4_NEEDS_RESOURCE ? sm4_resource_operand(instruction) : NULL;
    if (!operand || operand->file == FILE_RASTERIZER)
        return true;
    const struct operand *sampler = sm4_sampler_operand(instruction, operand);
    const struct resource *resource = dx10_resource(s, operand->file, operand->index[0]);
    if (!resource || (sampler && !dx10_resource(s, FILE_SAMPLER, sampler->index[0])))
        return false;
    if (sm4_suits(instruction, resource->declaration))
        return true;
    task_forgive(s->t->task,
                 "it cannot use %s%u as that is declared, so it gives 0 and has no effect",
                 sm4_files[operand->file].name, operand->index[0]);
    return false;
}

static struct view among_descriptors(struct sm4 *s, struct view view)
{
    view.outer = array_element(s->t, view.resource->array, view.resource->range.first, view.index);
    if (view.non_uniform)
        view.outer = ir_pure(s->ir, IR_NON_UNIFORM, IR_U32, view.outer, 0, 0, 0);
    return view;
}

/* NOLINTNEXTLINE(misc-no-recursion): the decoder bounds how deep relative indices go. */
struct view dx10_view(struct sm4 *s, const struct operand *operand)
{
    struct ir *ir = s->ir;
    struct view view = {s->resources[operand->file][operand->index[0]], 0};
    struct sm4_range range = view.resource->range;
    if (range.first == range.last)
        return view.resource->array ? among_descriptors(s, view) : view;
    if (targets_opengl(s->t))
        task_fail(s->t->task, DXSPV_ERROR_UNSUPPORTED, "OpenGL has no arrays of descriptors");

    view.index = ir_with_uint(ir, IR_IADD, dx10_index(s, operand, 1), 0 - range.first);
    if (ir_is_constant(ir, view.index))
        view.index = ir_with_uint(ir, IR_UMIN, view.index, range.last - range.first);
    else
        view.non_uniform = operand->non_uniform;
    return among_descriptors(s, view);
}

struct view dx10_counter(struct sm4 *s, struct view uav)
{
    struct resource *resource = uav.resource;
    if (!resource->counter) {
        resource->counter = task_allocate(s->t->task, 1, sizeof(*resource));
        *resource->counter = (struct resource){
            .declaration = resource->declaration,
            .range = resource->range,
            .file = FILE_UAV,
            .dimension = SM4_DIMENSION_RAW,
            .type = IR_U32,
            .is_counter = true,
        };
        find_array(s, resource->counter);
    }
    uav.resource = resource->counter;
    return among_descriptors(s, uav);
}

bool dx10_is_array_of_words(const struct sm4 *s, const struct resource *resource)
{
    if (resource->dimension < SM4_DIMENSION_RAW)
        return false;
    return resource->file == FILE_SHARED || !has_option(s->t, DXSPV_OPTION_TEXEL_BUFFERS) ||
           (resource->file == FILE_UAV && !resource->is_counter &&
            has_option(s->t, DXSPV_OPTION_STORAGE_UAVS));
}

static const char *name_of(const struct sm4 *s, const struct resource *resource)
{
    uint32_t count = min_u32(s->program->binding_name_count, MAX_NAMES_SEARCHED);
    for (const struct binding_name *name = s->program->binding_names; count; count--, name++) {
        if (name->file == resource->file && name->space == resource->range.space &&
            resource->range.first - name->register_index < name->count)
            return name->name;
    }
    return "";
}

static void classify(const struct sm4 *s, const struct resource *resource, dxspv_binding *binding)
{
    bool uav = resource->file == FILE_UAV;
    if (dx10_shapes[resource->dimension].dimension != SpvDimBuffer) {
        binding->kind = uav ? DXSPV_BINDING_UAV_TEXTURE : DXSPV_BINDING_TEXTURE;
        binding->descriptor = uav                    ? DXSPV_DESCRIPTOR_STORAGE_IMAGE
                              : targets_opengl(s->t) ? DXSPV_DESCRIPTOR_COMBINED_IMAGE_SAMPLER
                                                     : DXSPV_DESCRIPTOR_SAMPLED_IMAGE;
    } else {
        binding->kind = resource->is_counter ? DXSPV_BINDING_UAV_COUNTER
                        : uav                ? DXSPV_BINDING_UAV_BUFFER
                                             : DXSPV_BINDING_BUFFER;
        binding->descriptor =
            uav ? DXSPV_DESCRIPTOR_STORAGE_TEXEL_BUFFER : DXSPV_DESCRIPTOR_UNIFORM_TEXEL_BUFFER;
    }
    binding->stride = resource->stride * 4;
    if (dx10_is_array_of_words(s, resource)) {
        binding->descriptor = DXSPV_DESCRIPTOR_STORAGE_BUFFER;
        return;
    }
    binding->dimension =
        resource->dimension < SM4_DIMENSION_RAW ? resource->dimension : DXSPV_DIMENSION_BUFFER;
    binding->type = resource->type == IR_F32   ? DXSPV_SCALAR_FLOAT
                    : resource->type == IR_I32 ? DXSPV_SCALAR_INT
                                               : DXSPV_SCALAR_UINT;
}

static dxspv_binding describe(const struct sm4 *s, const struct resource *resource)
{
    struct sm4_range range = resource->range;
    dxspv_binding binding = {
        .space = range.space,
        .register_index = range.first,
        .count = range.last == DXSPV_NONE ? DXSPV_NONE : range.last - range.first + 1,
        .name = name_of(s, resource),
        .sampler_space = DXSPV_NONE,
        .sampler_index = DXSPV_NONE,
    };
    if (range.first == range.last)
        binding.count = 1;
    if (resource->file == FILE_CONSTANT_BUFFER) {
        binding.kind = DXSPV_BINDING_CONSTANT_BUFFER;
        binding.descriptor = DXSPV_DESCRIPTOR_UNIFORM_BUFFER;
        binding.access = DXSPV_ACCESS_READ;
    } else if (resource->file == FILE_SAMPLER) {
        binding.kind = DXSPV_BINDING_SAMPLER;
        binding.descriptor = DXSPV_DESCRIPTOR_SAMPLER;
    } else {
        classify(s, resource, &binding);
    }
    if (targets_opengl(s->t) && s->t->bindings.count == MAX_OPENGL_BINDINGS)
        task_fail(s->t->task, DXSPV_ERROR_LIMIT,
                  "the shader passes the limit of %d OpenGL bindings", MAX_OPENGL_BINDINGS);
    return binding;
}

const struct constant_buffer *dx10_constant_buffer(struct sm4 *s, struct resource *resource)
{
    if (!resource->bound.variable) {
        dxspv_binding binding = describe(s, resource);
        declare_constant_buffer(s->t, &resource->bound, &binding, IR_F32);
    }
    return &resource->bound;
}

static struct ir_variable variable_for(const struct sm4 *s, const struct resource *resource,
                                       dxspv_descriptor_type descriptor)
{
    static const uint8_t storages[] = {
        [DXSPV_DESCRIPTOR_SAMPLER] = IR_STORAGE_SAMPLER,
        [DXSPV_DESCRIPTOR_COMBINED_IMAGE_SAMPLER] = IR_STORAGE_COMBINED,
        [DXSPV_DESCRIPTOR_SAMPLED_IMAGE] = IR_STORAGE_TEXTURE,
        [DXSPV_DESCRIPTOR_STORAGE_IMAGE] = IR_STORAGE_IMAGE,
        [DXSPV_DESCRIPTOR_UNIFORM_TEXEL_BUFFER] = IR_STORAGE_TEXTURE,
        [DXSPV_DESCRIPTOR_STORAGE_TEXEL_BUFFER] = IR_STORAGE_IMAGE,
        [DXSPV_DESCRIPTOR_STORAGE_BUFFER] = IR_STORAGE_BUFFER,
    };
    if (descriptor == DXSPV_DESCRIPTOR_ATOMIC_COUNTER)
        return (struct ir_variable){.storage = IR_STORAGE_COUNTER, .type = IR_U32};
    const struct shape *shape = &dx10_shapes[resource->dimension];
    struct ir_variable variable = {
        .storage = storages[descriptor], .type = resource->type, .dimension = shape->dimension};
    if (variable.storage == IR_STORAGE_TEXTURE && targets_opengl(s->t))
        variable.storage = IR_STORAGE_COMBINED;
    if (variable.storage == IR_STORAGE_BUFFER)
        variable.length = IR_UNSIZED;
    variable.flags |= shape->arrayed ? IR_VARIABLE_ARRAYED : 0U;
    variable.flags |= sm4_is_multisampled(resource->dimension) ? IR_VARIABLE_MULTISAMPLED : 0U;

    uint32_t shared = SM4_UAV_GLOBALLY_COHERENT | SM4_UAV_RASTERIZER_ORDERED;
    if (resource->file != FILE_UAV)
        variable.flags |= IR_VARIABLE_READ_ONLY;
    else if (s->syncs_uavs || resource->declaration->controls & shared)
        variable.flags |= IR_VARIABLE_COHERENT;
    return variable;
}

static ir_value add_shared(struct sm4 *s, const struct resource *resource)
{
    const uint32_t *literals = resource->declaration->literals;
    return ir_add_variable(s->ir,
                           &(struct ir_variable){
                               .storage = IR_STORAGE_SHARED,
                               .type = IR_U32,
                               .length = literals[0] / 4 * (resource->stride ? literals[1] : 1),
                               .name = debug_name(s->t, "g", resource->range.id),
                           });
}

ir_value dx10_variable(struct sm4 *s, struct resource *resource, uint32_t access)
{
    struct constant_buffer *bound = &resource->bound;
    if (resource->file == FILE_SHARED) {
        if (!bound->variable)
            bound->variable = add_shared(s, resource);
        return bound->variable;
    }
    if (!bound->variable) {
        dxspv_binding binding = describe(s, resource);
        bound->binding = add_binding(s->t, &binding);
        dxspv_descriptor_type placed = binding_at(s->t, bound->binding)->descriptor;
        bound->variable =
            add_bound_variable(s->t, bound->binding, variable_for(s, resource, placed));
    }
    binding_at(s->t, bound->binding)->access |= access;
    return bound->variable;
}

ir_value dx10_image(struct sm4 *s, struct view view, uint32_t access)
{
    struct ir *ir = s->ir;
    ir_value variable = dx10_variable(s, view.resource, access);
    ir_value image = ir_load(ir, variable, view.outer, 0);
    if (ir_variable_of(ir, variable)->storage == IR_STORAGE_COMBINED)
        return ir_pure(ir, IR_IMAGE_OF, IR_OPAQUE, image, 0, 0, 0);
    return image;
}

static dxspv_binding describe_pair(const struct sm4 *s, const struct resource *texture,
                                   const struct resource *sampler)
{
    dxspv_binding binding = describe(s, texture);
    binding.descriptor = DXSPV_DESCRIPTOR_COMBINED_IMAGE_SAMPLER;
    binding.sampler_space = sampler->range.space;
    binding.sampler_index = sampler->range.first;
    return binding;
}

static bool are_combined(const struct sm4 *s, struct view texture, struct view sampler)
{
    if (targets_opengl(s->t) || !s->t->options->pair_rule_count || sampler.index)
        return targets_opengl(s->t);
    dxspv_binding binding = describe_pair(s, texture.resource, sampler.resource);
    return find_pair_rule(s->t, &binding);
}

static ir_value texture_unit(struct sm4 *s, struct resource *texture,
                             const struct resource *sampler, uint32_t access)
{
    bool compares = access & DXSPV_ACCESS_COMPARE;
    for (const struct texture_unit *unit = texture->units; unit; unit = unit->next) {
        if (unit->sampler == sampler && unit->compares == compares)
            return unit->variable;
    }
    dxspv_binding binding = describe_pair(s, texture, sampler);
    binding.access = access;
    struct ir_variable variable = variable_for(s, texture, binding.descriptor);
    variable.flags |= compares ? IR_VARIABLE_DEPTH : 0U;

    struct texture_unit *unit = task_allocate(s->t->task, 1, sizeof(*unit));
    *unit = (struct texture_unit){texture->units, sampler, compares,
                                  add_bound_variable(s->t, add_binding(s->t, &binding), variable)};
    texture->units = unit;
    return unit->variable;
}

ir_value dx10_sampled_image(struct sm4 *s, struct view texture, struct view sampler, bool compares)
{
    struct ir *ir = s->ir;
    uint32_t access = DXSPV_ACCESS_READ | (compares ? DXSPV_ACCESS_COMPARE : 0U);
    if (are_combined(s, texture, sampler))
        return ir_load(ir, texture_unit(s, texture.resource, sampler.resource, access), 0, 0);
    ir_value image = dx10_image(s, texture, access);
    ir_value state = dx10_image(s, sampler, access);
    return ir_combine(ir, image, state);
}

/* Direct3D 11.0 reads typed UAVs only in the one-lane 32-bit formats. */
static bool has_one_lane(const struct sm4 *s, const struct resource *uav, uint32_t access)
{
    if (uav->dimension >= SM4_DIMENSION_RAW || access & DXSPV_ACCESS_ATOMIC)
        return true;
    return access & DXSPV_ACCESS_READ && !is_promised(s->t, DXSPV_FEATURE_READ_WITHOUT_FORMAT) &&
           !(s->program->feature_flags & SM4_FEATURE_TYPED_UAV_LOADS) &&
           sm4_lane_type(uav->declaration->literals[0], 0) > SM4_RETURN_SNORM;
}

static void finish_uav(struct sm4 *s, const struct resource *uav)
{
    if (!uav || !uav->bound.variable)
        return;
    uint32_t access = binding_at(s->t, uav->bound.binding)->access;
    struct ir_variable *variable = ir_variable_of(s->ir, uav->bound.variable);
    if (variable->storage == IR_STORAGE_IMAGE && has_one_lane(s, uav, access))
        variable->flags |= IR_VARIABLE_ONE_LANE;
    else if (variable->storage == IR_STORAGE_IMAGE && !(access & DXSPV_ACCESS_READ))
        variable->flags |= IR_VARIABLE_WRITE_ONLY;

    if (!(access & (DXSPV_ACCESS_WRITE | DXSPV_ACCESS_ATOMIC)))
        variable->flags |= IR_VARIABLE_READ_ONLY;
    else if (dx10_is_stage(s, DXSPV_STAGE_PIXEL))
        s->t->reflection.features |= DXSPV_FEATURE_PIXEL_STORES;
    else if (!dx10_is_stage(s, DXSPV_STAGE_COMPUTE))
        s->t->reflection.features |= DXSPV_FEATURE_VERTEX_STORES;
}

/* A UAV's format and decorations follow from all that the shader does with it. */
void dx10_finish_resources(struct sm4 *s)
{
    for (uint32_t i = 0; i < s->program->register_counts[FILE_UAV]; i++) {
        const struct resource *uav = s->resources[FILE_UAV][i];
        finish_uav(s, uav);
        finish_uav(s, uav ? uav->counter : NULL);
    }
}
