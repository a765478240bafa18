/* c#, i#, b# and the uniforms: from a def if there is one, and else from a buffer. */
#include "translate/sm1/sm1.h"

#define HARDWARE_FLOATS 256
#define SOFTWARE_FLOATS 8192
/* Every Vulkan device has uniform buffers of 16 KiB. */
#define MAX_UNIFORM_FLOATS 1024
#define BOOLEANS_PER_REGISTER 128

static void prepare_file(struct sm1 *s, struct constant_file *file, uint32_t count)
{
    file->values = task_allocate_zeroed(s->t->task, count, sizeof(*file->values));
}

void dx9_prepare_constants(struct sm1 *s)
{
    s->float_count = s->t->options->d3d9_float_count;
    if (!s->float_count)
        s->float_count = s->program->minor == UINT8_MAX ? SOFTWARE_FLOATS : HARDWARE_FLOATS;
    prepare_file(s, &s->floats, s->counts[FILE_FLOAT]);
    prepare_file(s, &s->integers, s->counts[FILE_INTEGER]);
    prepare_file(s, &s->booleans, s->counts[FILE_BOOLEAN]);
}

static ir_value as_read(struct sm1 *s, ir_value value)
{
    return s->ps_1_x ? ir_clamp(s->ir, value, -1, 1) : value;
}

static dxspv_definition *definition_of(struct sm1 *s, dxspv_binding_kind kind, uint32_t index,
                                       bool defined_before)
{
    /* From the end, so that a register that is defined over and over is found at once. */
    for (uint32_t i = defined_before ? s->t->definitions.count : 0; i--;) {
        dxspv_definition *earlier = &s->t->definitions.items[i];
        if (earlier->kind == kind && earlier->register_index == index)
            return earlier;
    }
    dxspv_definition *added = LIST_ADD(s->t->task, s->t->definitions);
    *added = (dxspv_definition){.kind = kind, .register_index = index};
    return added;
}

void dx9_define(struct sm1 *s, const struct instruction *definition)
{
    uint32_t index = definition->destinations->index[0];
    const uint32_t *bits = definition->literals;
    dxspv_binding_kind kind = DXSPV_BINDING_D3D9_FLOATS;
    ir_value *slot = &s->floats.values[index];
    ir_value value;
    if (definition->opcode == SM1_DEF) {
        value = as_read(s, ir_constant(s->ir, ir_vector(IR_F32, 4), bits));
    } else if (definition->opcode == SM1_DEFI) {
        kind = DXSPV_BINDING_D3D9_INTEGERS;
        slot = &s->integers.values[index];
        value = ir_constant(s->ir, ir_vector(IR_U32, 4), bits);
    } else {
        kind = DXSPV_BINDING_D3D9_BOOLEANS;
        slot = &s->booleans.values[index];
        value = ir_bool(s->ir, bits[0]);
    }
    dxspv_definition *reflected = definition_of(s, kind, index, *slot);
    memcpy(reflected->bits, bits, min_u32(definition->literal_count, 4) * sizeof(*bits));
    if (!has_option(s->t, DXSPV_OPTION_GLOBAL_DEFINITIONS))
        *slot = value;
}

static void declare_buffer(struct sm1 *s, struct constant_buffer *buffer, dxspv_binding_kind kind,
                           uint32_t register_count)
{
    dxspv_binding binding = constants_binding(kind);
    if (register_count > MAX_UNIFORM_FLOATS)
        binding.descriptor = DXSPV_DESCRIPTOR_STORAGE_BUFFER;
    declare_constant_buffer(s->t, buffer, &binding,
                            kind == DXSPV_BINDING_D3D9_FLOATS ? IR_F32 : IR_U32);
}

static void declare_file(struct sm1 *s, struct constant_file *file, dxspv_binding_kind kind,
                         uint32_t count)
{
    bool packed = kind == DXSPV_BINDING_D3D9_BOOLEANS;
    declare_buffer(s, &file->buffer, kind, packed ? 1 : count);
    /* The reflection has a bit for all that the binding's size covers, which can be more. */
    uint32_t pushed = binding_at(s->t, file->buffer.binding)->size;
    uint32_t bits = max_u32(count + BOOLEANS_PER_REGISTER, packed ? pushed * 8 : pushed);
    file->used = task_allocate_zeroed(s->t->task, bits / 32 + 1, sizeof(*file->used));
    binding_at(s->t, file->buffer.binding)->used_registers = file->used;
}

static void declare_floats(struct sm1 *s)
{
    if (!s->floats.used)
        declare_file(
            s, &s->floats, DXSPV_BINDING_D3D9_FLOATS,
            max_u32(s->counts[FILE_FLOAT], s->reads_floats_relatively ? s->float_count : 0));
}

static void mark_used(struct constant_file *file, uint32_t index)
{
    file->used[index / 32] |= 1U << index % 32;
}

static ir_value remember(struct sm1 *s, struct constant_file *file, uint32_t index, ir_value value)
{
    mark_used(file, index);
    if (ir_is_at_top(s->ir))
        file->values[index] = value;
    return value;
}

ir_value dx9_float(struct sm1 *s, uint32_t index)
{
    if (s->floats.values[index])
        return s->floats.values[index];
    return remember(s, &s->floats, index, as_read(s, dx9_load_float(s, index)));
}

ir_value dx9_load_float(struct sm1 *s, uint32_t index)
{
    declare_floats(s);
    mark_used(&s->floats, index);
    return load_constant(s->t, &s->floats.buffer, 0, index);
}

ir_value dx9_load_float_at(struct sm1 *s, ir_value index, uint32_t count)
{
    declare_floats(s);
    return load_constant_at(s->t, &s->floats.buffer, 0, index, count);
}

void dx9_compute_float(struct sm1 *s, uint32_t index, ir_value value)
{
    struct computed_floats *computed = &s->computed;
    if (s->floats.values[index])
        return;
    s->floats.values[index] = as_read(s, value);
    computed->first = computed->end ? min_u32(computed->first, index) : index;
    computed->end = max_u32(computed->end, index + 1);
}

void dx9_tabulate_computed_floats(struct sm1 *s)
{
    struct computed_floats *computed = &s->computed;
    if (!computed->end || !s->reads_floats_relatively)
        return;
    computed->array = ir_add_variable(s->ir, &(struct ir_variable){
                                                 .storage = IR_STORAGE_PRIVATE,
                                                 .type = (uint8_t)ir_vector(IR_F32, 4),
                                                 .length = computed->end - computed->first,
                                                 .name = debug_name(s->t, "computed", DXSPV_NONE),
                                             });
    for (uint32_t i = computed->first; i < computed->end; i++) {
        ir_value value = dx9_float(s, i);
        ir_store(s->ir, computed->array, 0, ir_uint(s->ir, i - computed->first), value);
    }
}

static ir_value unless_computed(struct sm1 *s, ir_value index, ir_value value)
{
    struct ir *ir = s->ir;
    uint32_t count = s->computed.end - s->computed.first;
    ir_value place = ir_with_uint(ir, IR_ISUB, index, s->computed.first);
    ir_value computed =
        ir_load(ir, s->computed.array, 0, ir_with_uint(ir, IR_UMIN, place, count - 1));
    return ir_select(ir, ir_with_uint(ir, IR_ULESS, place, count), computed, value);
}

static bool is_float_definition(const struct sm1 *s, const dxspv_definition *definition)
{
    return definition->kind == DXSPV_BINDING_D3D9_FLOATS &&
           !has_option(s->t, DXSPV_OPTION_GLOBAL_DEFINITIONS);
}

/* One table numbers each register's definition from 1, and the other holds their values. */
static void tabulate_definitions(struct sm1 *s, uint32_t first, uint32_t span)
{
    struct translation *t = s->t;
    ir_value *numbers = task_allocate(t->task, span + 1, sizeof(*numbers));
    ir_value *values = task_allocate(t->task, t->definitions.count + 1, sizeof(*values));
    for (uint32_t i = 0; i <= span; i++)
        numbers[i] = ir_uint(s->ir, 0);
    values[0] = ir_repeated(s->ir, ir_vector(IR_F32, 4), 0);

    uint32_t count = 1;
    for (uint32_t i = 0; i < t->definitions.count; i++) {
        const dxspv_definition *definition = &t->definitions.items[i];
        if (!is_float_definition(s, definition))
            continue;
        numbers[definition->register_index - first] = ir_uint(s->ir, count);
        values[count++] = s->floats.values[definition->register_index];
    }
    s->definitions.numbers = add_table(t, numbers, span + 1);
    s->definitions.values = add_table(t, values, count);
    s->definitions.first = first;
    s->definitions.span = span;
}

static void prepare_relative_reads(struct sm1 *s)
{
    declare_floats(s);
    memset(s->floats.used, 0xff, s->float_count / 32 * sizeof(*s->floats.used));
    for (uint32_t i = s->float_count / 32 * 32; i < s->float_count; i++)
        mark_used(&s->floats, i);

    uint32_t first = UINT32_MAX, last = 0, count = 0;
    for (uint32_t i = 0; i < s->t->definitions.count; i++) {
        const dxspv_definition *definition = &s->t->definitions.items[i];
        if (!is_float_definition(s, definition))
            continue;
        first = min_u32(first, definition->register_index);
        last = max_u32(last, definition->register_index);
        if (count < MAX_COMPARED_DEFINITIONS)
            s->definitions.few[count] = definition->register_index;
        count++;
    }
    if (count > MAX_COMPARED_DEFINITIONS)
        tabulate_definitions(s, first, last - first + 1);
    s->definitions.count = count;
    s->definitions.prepared = true;
}

ir_value dx9_float_at(struct sm1 *s, ir_value index)
{
    struct ir *ir = s->ir;
    const struct reachable_definitions *definitions = &s->definitions;
    if (!definitions->prepared)
        prepare_relative_reads(s);
    ir_value value = dx9_load_float_at(s, index, s->float_count);
    if (s->computed.array)
        value = unless_computed(s, index, value);

    if (definitions->count > MAX_COMPARED_DEFINITIONS) {
        ir_value place = ir_with_uint(ir, IR_ISUB, index, definitions->first);
        place = ir_with_uint(ir, IR_UMIN, place, definitions->span);
        ir_value number = ir_load(ir, definitions->numbers, 0, place);
        ir_value defined = ir_load(ir, definitions->values, 0, number);
        return ir_select(ir, ir_cast(ir, number, IR_BOOL), defined, value);
    }
    for (uint32_t i = 0; i < definitions->count; i++) {
        uint32_t defined = definitions->few[i];
        value = ir_select(ir, ir_with_uint(ir, IR_IEQUAL, index, defined),
                          s->floats.values[defined], value);
    }
    return value;
}

ir_value dx9_integer(struct sm1 *s, uint32_t index)
{
    if (s->integers.values[index])
        return s->integers.values[index];
    if (!s->integers.used)
        declare_file(s, &s->integers, DXSPV_BINDING_D3D9_INTEGERS, s->counts[FILE_INTEGER]);
    return remember(s, &s->integers, index, load_constant(s->t, &s->integers.buffer, 0, index));
}

ir_value dx9_boolean(struct sm1 *s, uint32_t index)
{
    struct ir *ir = s->ir;
    if (s->booleans.values[index])
        return s->booleans.values[index];
    const dxspv_source *source = ruled_source(s->t, DXSPV_VALUE_BOOLEAN, index);
    if (source)
        return load_flags(s->t, *source, ~0U);
    if (!s->booleans.used)
        declare_file(s, &s->booleans, DXSPV_BINDING_D3D9_BOOLEANS, s->counts[FILE_BOOLEAN]);
    ir_value words = load_constant(s->t, &s->booleans.buffer, 0, index / BOOLEANS_PER_REGISTER);
    ir_value word = ir_extract(ir, words, index / 32 % 4);
    return remember(s, &s->booleans, index,
                    ir_cast(ir, ir_with_uint(ir, IR_BIT_AND, word, 1U << index % 32), IR_BOOL));
}
