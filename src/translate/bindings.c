/* Where resources are bound, and how constants are read. docs/interface.md has the defaults. */
#include "translate/values.h"

#define FIRST_SPARE_BINDING 288
#define MAX_UNIFORM_REGISTERS 4096U

static const struct {
    const char *prefix;
    uint8_t first, count;
} kinds[] = {
    [DXSPV_BINDING_D3D9_FLOATS] = {"c", 0, 1},
    [DXSPV_BINDING_D3D9_INTEGERS] = {"i", 1, 1},
    [DXSPV_BINDING_D3D9_BOOLEANS] = {"b", 2, 1},
    [DXSPV_BINDING_D3D9_UNIFORMS] = {"uniforms", 3, 1},
    [DXSPV_BINDING_D3D9_SAMPLER] = {"s", 16, 16},
    [DXSPV_BINDING_CONSTANT_BUFFER] = {"cb", 0, 15},
    [DXSPV_BINDING_SAMPLER] = {"s", 16, 16},
    [DXSPV_BINDING_TEXTURE] = {"t", 32, 128},
    [DXSPV_BINDING_BUFFER] = {"t", 32, 128},
    [DXSPV_BINDING_UAV_TEXTURE] = {"u", 160, 64},
    [DXSPV_BINDING_UAV_BUFFER] = {"u", 160, 64},
    [DXSPV_BINDING_UAV_COUNTER] = {"counter", 224, 64},
    [DXSPV_BINDING_CLASS_INSTANCES] = {"instances", 15, 1},
    [DXSPV_BINDING_VALUES] = {"values", 0, 1},
};

static uint32_t stage_number(const struct translation *t)
{
    return t->program->stage == DXSPV_STAGE_COMPUTE ? 0 : t->program->stage;
}

static bool is_among(const dxspv_binding *binding, uint32_t space, uint32_t first, uint32_t count)
{
    return binding->space == space && binding->register_index >= first &&
           binding->register_index - first < max_u32(count, 1);
}

static const dxspv_binding_rule *find_rule(const struct translation *t,
                                           const dxspv_binding *binding)
{
    for (uint32_t i = 0; i < t->options->binding_rule_count; i++) {
        const dxspv_binding_rule *rule = &t->options->binding_rules[i];
        if (rule->kind == binding->kind &&
            is_among(binding, rule->space, rule->first_register, rule->register_count))
            return rule;
    }
    return NULL;
}

const dxspv_pair_rule *find_pair_rule(const struct translation *t, const dxspv_binding *binding)
{
    bool is_d3d9 = binding->kind == DXSPV_BINDING_D3D9_SAMPLER;
    uint32_t sampler = is_d3d9 ? binding->register_index : binding->sampler_index;
    if (binding->count != 1 || (t->program->major < 4 && !is_d3d9) ||
        (!is_d3d9 && binding->kind != DXSPV_BINDING_TEXTURE &&
         binding->kind != DXSPV_BINDING_BUFFER))
        return NULL;
    for (uint32_t i = 0; i < t->options->pair_rule_count; i++) {
        const dxspv_pair_rule *rule = &t->options->pair_rules[i];
        if (is_among(binding, rule->texture_space, rule->texture_register, 1) &&
            rule->sampler_register == sampler &&
            (sampler == DXSPV_NONE || rule->sampler_space == binding->sampler_space))
            return rule;
    }
    return NULL;
}

const dxspv_array_rule *find_array_rule(const struct translation *t, const dxspv_binding *binding)
{
    for (uint32_t i = 0; i < t->options->array_rule_count; i++) {
        const dxspv_array_rule *rule = &t->options->array_rules[i];
        if (rule->kind == binding->kind &&
            is_among(binding, rule->space, rule->first_register, rule->register_count))
            return find_rule(t, binding) || find_pair_rule(t, binding) ? NULL : rule;
    }
    return NULL;
}

static uint32_t array_size(const dxspv_array_rule *rule)
{
    return rule->array_size ? rule->array_size : DXSPV_NONE;
}

/* An offset that is no immediate may wrap around, to count backwards. */
static uint32_t fixed_element(const dxspv_array_rule *rule, uint32_t register_index)
{
    return rule->first_element + (register_index - rule->first_register) +
           (source_varies(rule->offset) ? 0 : given_integer(rule->offset));
}

ir_value array_element(struct translation *t, const dxspv_array_rule *rule, uint32_t register_index,
                       ir_value index)
{
    struct ir *ir = &t->ir;
    if (!rule || targets_opengl(t))
        return index;
    ir_value element = ir_uint(ir, fixed_element(rule, register_index));
    if (index)
        element = ir_binary(ir, IR_IADD, index, element);
    if (source_varies(rule->offset))
        return ir_binary(ir, IR_IADD, load_integer(t, rule->offset), element);
    if (ir_is_constant(ir, element))
        return ir_with_uint(ir, IR_UMIN, element, min_u32(array_size(rule) - 1, INT32_MAX));
    return element;
}

ir_value own_element(struct translation *t, uint32_t binding)
{
    const struct binding *placed = &t->bindings.items[binding];
    return array_element(t, placed->array, placed->reflected.register_index, 0);
}

static void place_in_array(struct translation *t, dxspv_binding *binding,
                           const dxspv_array_rule *rule)
{
    const char *prefix = kinds[binding->kind].prefix;
    binding->set = rule->set;
    binding->binding = rule->binding;
    binding->array_size = array_size(rule);
    binding->element = fixed_element(rule, binding->register_index);
    if (!source_varies(rule->offset) && binding->element >= min_u32(binding->array_size, 1U << 30))
        task_fail(t->task, DXSPV_ERROR_INVALID_ARGUMENT, "%s%u is put past the end of its array",
                  prefix, binding->register_index);
    if (!targets_opengl(t))
        return;
    if (binding->kind != DXSPV_BINDING_UAV_COUNTER || source_varies(rule->offset))
        task_fail(t->task, DXSPV_ERROR_UNSUPPORTED,
                  "%s%u cannot be in an array: OpenGL has them only for counters, at fixed places",
                  prefix, binding->register_index);
    binding->set = 0;
    binding->descriptor = DXSPV_DESCRIPTOR_ATOMIC_COUNTER;
    binding->dimension = DXSPV_DIMENSION_NONE;
}

static void place_in_push_constants(struct translation *t, dxspv_binding *binding,
                                    const dxspv_binding_rule *rule)
{
    bool constants = binding->descriptor == DXSPV_DESCRIPTOR_UNIFORM_BUFFER ||
                     binding->kind == DXSPV_BINDING_D3D9_FLOATS;
    if (!constants || binding->count != 1 || targets_opengl(t))
        task_fail(t->task, DXSPV_ERROR_INVALID_ARGUMENT,
                  "%s%u cannot be in push constants: they hold single constant buffers, on Vulkan",
                  kinds[binding->kind].prefix, binding->register_index);
    for (uint32_t i = 0; i < t->bindings.count; i++) {
        const dxspv_binding *other = binding_at(t, i);
        if (other->descriptor == DXSPV_DESCRIPTOR_PUSH_CONSTANTS &&
            other->binding < rule->binding + rule->push_size &&
            rule->binding < other->binding + other->size)
            task_fail(t->task, DXSPV_ERROR_INVALID_ARGUMENT,
                      "the push constants of %s%u overlap others", kinds[binding->kind].prefix,
                      binding->register_index);
    }
    binding->descriptor = DXSPV_DESCRIPTOR_PUSH_CONSTANTS;
    binding->set = rule->set;
    binding->binding = rule->binding;
    binding->size = rule->push_size;
}

static void place_for_opengl(struct translation *t, dxspv_binding *binding)
{
    enum {
        UNIFORM_BUFFERS,
        STORAGE_BUFFERS,
        TEXTURES,
        IMAGES
    };
    static const uint8_t per_stage[OPENGL_BINDING_CLASSES] = {15, 16, 32, 8};
    static const uint8_t classes[] = {
        [DXSPV_DESCRIPTOR_COMBINED_IMAGE_SAMPLER] = TEXTURES,
        [DXSPV_DESCRIPTOR_UNIFORM_TEXEL_BUFFER] = TEXTURES,
        [DXSPV_DESCRIPTOR_STORAGE_IMAGE] = IMAGES,
        [DXSPV_DESCRIPTOR_STORAGE_TEXEL_BUFFER] = IMAGES,
        [DXSPV_DESCRIPTOR_UNIFORM_BUFFER] = UNIFORM_BUFFERS,
        [DXSPV_DESCRIPTOR_STORAGE_BUFFER] = STORAGE_BUFFERS,
    };
    uint32_t class = classes[binding->descriptor];
    uint32_t number = t->opengl_bindings[class]++;
    if (t->program->major < 4)
        number = class == TEXTURES ? binding->register_index : kinds[binding->kind].first;
    /* A compute shader has no other stage to leave room for. */
    if (number >= per_stage[class] && t->program->stage != DXSPV_STAGE_COMPUTE)
        task_fail(t->task, DXSPV_ERROR_UNSUPPORTED,
                  "%s%u needs a rule: a stage has only %u such default bindings on OpenGL",
                  kinds[binding->kind].prefix, binding->register_index, per_stage[class]);
    binding->binding = stage_number(t) * per_stage[class] + number;
}

/* On OpenGL, a texture has a unit for each sampler. */
static bool is_bound_already(struct translation *t, const dxspv_binding *binding)
{
    for (uint32_t i = 0; targets_opengl(t) && i < t->bindings.count; i++) {
        const dxspv_binding *other = binding_at(t, i);
        if (other->kind == binding->kind && other->space == binding->space &&
            other->register_index == binding->register_index)
            return true;
    }
    return false;
}

uint32_t add_binding(struct translation *t, const dxspv_binding *binding)
{
    dxspv_binding placed = *binding;
    const dxspv_binding_rule *rule = find_rule(t, binding);
    const dxspv_pair_rule *pair = find_pair_rule(t, binding);
    const dxspv_array_rule *array = find_array_rule(t, binding);
    const dxspv_binding_rule own = {
        .set = binding->set, .binding = binding->binding, .push_size = 4};
    if (binding->kind == DXSPV_BINDING_VALUES)
        rule = &own;

    if (pair) {
        placed.set = targets_opengl(t) ? 0 : pair->set;
        placed.binding = pair->binding;
        if (placed.descriptor == DXSPV_DESCRIPTOR_SAMPLED_IMAGE)
            placed.descriptor = DXSPV_DESCRIPTOR_COMBINED_IMAGE_SAMPLER;
    } else if (array) {
        place_in_array(t, &placed, array);
    } else if (rule && rule->set == DXSPV_SET_PUSH_CONSTANTS) {
        place_in_push_constants(t, &placed, rule);
    } else if (rule && (rule == &own || !is_bound_already(t, binding))) {
        placed.set = targets_opengl(t) ? 0 : rule->set;
        placed.binding = rule->binding + (binding->register_index - rule->first_register);
    } else if (targets_opengl(t)) {
        place_for_opengl(t, &placed);
    } else {
        bool usual = !binding->space && binding->register_index < kinds[binding->kind].count;
        placed.set = stage_number(t);
        placed.binding = usual ? kinds[binding->kind].first + binding->register_index
                               : FIRST_SPARE_BINDING + t->spare_bindings++;
    }
    *LIST_ADD(t->task, t->bindings) = (struct binding){placed, array};
    return t->bindings.count - 1;
}

ir_value add_bound_variable(struct translation *t, uint32_t binding, struct ir_variable variable)
{
    const dxspv_binding *placed = binding_at(t, binding);
    variable.owner = binding + 1;
    variable.set = placed->set;
    variable.slot = placed->binding;
    variable.outer_length = placed->count == 1 ? 0 : placed->count;
    if (placed->descriptor == DXSPV_DESCRIPTOR_ATOMIC_COUNTER)
        variable.offset = placed->element * 4;
    else if (placed->array_size)
        variable.outer_length = placed->array_size;
    if (*placed->name)
        variable.name = debug_name(t, placed->name, DXSPV_NONE);
    else
        variable.name =
            debug_name(t, kinds[placed->kind].prefix,
                       kinds[placed->kind].count > 1 ? placed->register_index : DXSPV_NONE);
    return ir_add_variable(&t->ir, &variable);
}

void declare_constant_buffer(struct translation *t, struct constant_buffer *buffer,
                             const dxspv_binding *binding, ir_type scalar)
{
    buffer->binding = add_binding(t, binding);
    const dxspv_binding *placed = binding_at(t, buffer->binding);
    struct ir_variable variable = {
        .storage = placed->descriptor == DXSPV_DESCRIPTOR_STORAGE_BUFFER ? IR_STORAGE_BUFFER
                                                                         : IR_STORAGE_UNIFORM,
        .type = (uint8_t)ir_vector(scalar, 4),
        .flags = IR_VARIABLE_READ_ONLY,
        .length = placed->size / REGISTER_SIZE,
    };
    /* Push constants need not be aligned to a register, so they are single lanes. */
    if (placed->descriptor == DXSPV_DESCRIPTOR_PUSH_CONSTANTS) {
        variable.storage = IR_STORAGE_PUSH;
        variable.type = (uint8_t)scalar;
        variable.length = placed->size / 4;
    }
    buffer->variable = add_bound_variable(t, buffer->binding, variable);
}

struct constant_buffer value_buffer(struct translation *t, uint32_t set, uint32_t binding)
{
    if (targets_opengl(t) && set != DXSPV_SET_PUSH_CONSTANTS)
        set = 0;
    for (uint32_t i = 0; i < t->value_buffers.count; i++) {
        const dxspv_binding *placed = binding_at(t, t->value_buffers.items[i].binding);
        if (placed->set == set && placed->binding == binding)
            return t->value_buffers.items[i];
    }
    dxspv_binding wanted = constants_binding(DXSPV_BINDING_VALUES);
    wanted.set = set;
    wanted.binding = binding;
    struct constant_buffer *buffer = LIST_ADD(t->task, t->value_buffers);
    declare_constant_buffer(t, buffer, &wanted, IR_U32);
    return *buffer;
}

ir_value load_bounded(struct ir *ir, ir_value variable, ir_value outer, ir_value index,
                      uint32_t count)
{
    ir_value zero = ir_repeated(ir, ir_variable_of(ir, variable)->type, 0);
    ir_value within = ir_with_uint(ir, IR_ULESS, index, count);
    if (!count || ir_is_all(ir, within, 0))
        return zero;
    ir_value safe_index = ir_select(ir, within, index, ir_uint(ir, 0));
    return ir_select(ir, within, ir_load(ir, variable, outer, safe_index), zero);
}

static ir_value load_pushed(struct ir *ir, ir_value variable, ir_value index)
{
    uint32_t length = ir_variable_of(ir, variable)->length;
    /* Bounded first, so that the multiplication cannot wrap. */
    ir_value first = ir_with_uint(ir, IR_IMUL, ir_with_uint(ir, IR_UMIN, index, length), 4);
    ir_lane lanes[4];
    for (uint32_t lane = 0; lane < 4; lane++) {
        ir_value word = ir_with_uint(ir, IR_IADD, first, lane);
        lanes[lane] = ir_lane_of(ir, load_bounded(ir, variable, 0, word, length), 0);
    }
    return ir_gather(ir, lanes, 4, ir_variable_of(ir, variable)->type);
}

void reach_registers(struct translation *t, const struct constant_buffer *buffer, uint32_t count)
{
    struct ir_variable *variable = ir_variable_of(&t->ir, buffer->variable);
    dxspv_binding *binding = binding_at(t, buffer->binding);
    variable->length = max_u32(variable->length, count);
    binding->size = max_u32(binding->size, count * REGISTER_SIZE);
}

ir_value load_constant(struct translation *t, const struct constant_buffer *buffer, ir_value outer,
                       uint32_t index)
{
    struct ir *ir = &t->ir;
    if (ir_variable_of(ir, buffer->variable)->storage == IR_STORAGE_PUSH)
        return load_pushed(ir, buffer->variable, ir_uint(ir, index));
    outer = outer ? outer : own_element(t, buffer->binding);
    reach_registers(t, buffer, index + 1);
    return ir_load(ir, buffer->variable, outer, ir_uint(ir, index));
}

ir_value load_constant_at(struct translation *t, const struct constant_buffer *buffer,
                          ir_value outer, ir_value index, uint32_t count)
{
    struct ir *ir = &t->ir;
    outer = outer ? outer : own_element(t, buffer->binding);
    struct ir_variable *variable = ir_variable_of(ir, buffer->variable);
    if (variable->storage == IR_STORAGE_PUSH)
        return load_pushed(ir, buffer->variable, index);
    reach_registers(t, buffer, count);

    /* Direct3D 9's count is the device's own, whatever the size of the host's buffer. */
    if (t->program->major < 4 || ir_is_constant(ir, index) ||
        !is_promised(t, DXSPV_FEATURE_ROBUST_BUFFERS | DXSPV_FEATURE_BOUNDED_BUFFERS))
        return load_bounded(ir, buffer->variable, outer, index, count);
    variable->length = MAX_UNIFORM_REGISTERS;
    if (!is_promised(t, DXSPV_FEATURE_ROBUST_BUFFERS))
        return load_bounded(ir, buffer->variable, outer, index, MAX_UNIFORM_REGISTERS);
    /* A driver multiplies the index by 16 before it checks it, which must not wrap. */
    return ir_load(ir, buffer->variable, outer,
                   ir_with_uint(ir, IR_UMIN, index, MAX_UNIFORM_REGISTERS));
}

ir_value add_table(struct translation *t, const ir_value *elements, uint32_t count)
{
    return ir_add_variable(&t->ir, &(struct ir_variable){
                                       .storage = IR_STORAGE_PRIVATE,
                                       .type = (uint8_t)ir_type_of(&t->ir, elements[0]),
                                       .flags = IR_VARIABLE_READ_ONLY,
                                       .length = count,
                                       .initializer = elements,
                                   });
}
