#include "api/shader.h"

struct dxspv_shader {
    struct allocator allocator;
    dxspv_reflection reflection;
    const uint32_t *words;
    size_t word_count;
};

/* Hands out the allocation from front to back, in falling order of alignment. */
struct packer {
    char *next;
    const struct program *program;
    char *names;
};

static void *take(struct packer *packer, size_t size)
{
    void *piece = packer->next;
    packer->next += size;
    return piece;
}

/* Strings and defaults are either static or in the program's names. */
static const char *kept_name(const struct packer *packer, const char *name)
{
    uintptr_t offset = (uintptr_t)name - (uintptr_t)packer->program->names;
    return offset < packer->program->names_size ? packer->names + offset : name;
}

static size_t used_registers_size(const dxspv_binding *binding)
{
    if (!binding->used_registers)
        return 0;
    uint32_t count = binding->kind == DXSPV_BINDING_D3D9_BOOLEANS ? binding->size * 8
                                                                  : (binding->size + 15) / 16;
    return (count + 31) / 32 * sizeof(uint32_t);
}

static const dxspv_element *const *pack_elements(struct packer *packer, const dxspv_element *items,
                                                 uint32_t count)
{
    const dxspv_element **list = take(packer, count * sizeof(*list));
    for (uint32_t i = 0; i < count; i++) {
        dxspv_element *element = take(packer, sizeof(*element));
        *element = items[i];
        element->semantic = kept_name(packer, element->semantic);
        list[i] = element;
    }
    return list;
}

static const dxspv_constant *const *pack_constants(struct packer *packer)
{
    const struct program *program = packer->program;
    const dxspv_constant **list = take(packer, program->constant_count * sizeof(*list));
    for (uint32_t i = 0; i < program->constant_count; i++) {
        dxspv_constant *constant = take(packer, sizeof(*constant));
        *constant = program->constants[i];
        constant->name = kept_name(packer, constant->name);
        constant->default_value = kept_name(packer, constant->default_value);
        list[i] = constant;
    }
    return list;
}

static const char *const *pack_names(struct packer *packer, const char *const *names,
                                     uint32_t count)
{
    const char **list = take(packer, count * sizeof(*list));
    for (uint32_t i = 0; i < count; i++)
        list[i] = kept_name(packer, names[i]);
    return list;
}

static const dxspv_binding *const *pack_bindings(struct packer *packer, const struct translation *t,
                                                 uint32_t count, char *used_registers)
{
    const dxspv_binding **list = take(packer, count * sizeof(*list));
    for (uint32_t i = 0, packed = 0; packed < count; i++) {
        if (!t->bindings.items[i].live)
            continue;
        dxspv_binding *binding = take(packer, sizeof(*binding));
        *binding = t->bindings.items[i].reflected;
        binding->name = kept_name(packer, binding->name);
        if (binding->used_registers) {
            size_t size = used_registers_size(binding);
            binding->used_registers = memcpy(used_registers, binding->used_registers, size);
            used_registers += size;
        }
        list[packed++] = binding;
    }
    return list;
}

static const dxspv_definition *const *pack_definitions(struct packer *packer,
                                                       const struct translation *t)
{
    const dxspv_definition **list = take(packer, t->definitions.count * sizeof(*list));
    for (uint32_t i = 0; i < t->definitions.count; i++) {
        dxspv_definition *definition = take(packer, sizeof(*definition));
        *definition = t->definitions.items[i];
        list[i] = definition;
    }
    return list;
}

#define LIST_SIZE(type, count) ((sizeof(type *) + sizeof(type)) * (count))

dxspv_shader *shader_create(const struct translation *t, const struct spirv_module *module)
{
    const struct program *program = t->program;
    size_t word_count = 0, used_size = 0;
    uint32_t binding_count = 0;
    for (size_t i = 0; i < SPIRV_SECTION_COUNT; i++)
        word_count += module->sections[i].count;
    for (uint32_t i = 0; i < t->bindings.count; i++) {
        if (t->bindings.items[i].live) {
            binding_count++;
            used_size += used_registers_size(&t->bindings.items[i].reflected);
        }
    }
    size_t lists_size = LIST_SIZE(dxspv_element, t->inputs.count + t->outputs.count) +
                        LIST_SIZE(dxspv_constant, program->constant_count) +
                        sizeof(char *) * t->reflection.preshader_parameter_count +
                        LIST_SIZE(dxspv_binding, binding_count) +
                        LIST_SIZE(dxspv_definition, t->definitions.count);
    size_t ids_size = t->reflection.specialization_count * sizeof(uint32_t);
    size_t words_size = word_count * sizeof(uint32_t) + ids_size;
    size_t entry_point_size = strlen(t->reflection.entry_point) + 1;

    const struct allocator *allocator = &t->task->arena.allocator;
    dxspv_shader *shader =
        allocator_allocate(allocator, sizeof(*shader) + lists_size + words_size + used_size +
                                          program->names_size + entry_point_size);
    if (!shader)
        task_out_of_memory(t->task);
    char *words = (char *)(shader + 1) + lists_size;
    struct packer packer = {(char *)(shader + 1), program, words + words_size + used_size};
    if (program->names_size)
        memcpy(packer.names, program->names, program->names_size);

    shader->allocator = *allocator;
    dxspv_reflection *reflection = &shader->reflection;
    *reflection = t->reflection;
    reflection->features |= module->features;
    reflection->input_count = t->inputs.count;
    reflection->inputs = pack_elements(&packer, t->inputs.items, t->inputs.count);
    reflection->output_count = t->outputs.count;
    reflection->outputs = pack_elements(&packer, t->outputs.items, t->outputs.count);
    reflection->constant_count = program->constant_count;
    reflection->constants = pack_constants(&packer);
    reflection->preshader_parameters = pack_names(&packer, reflection->preshader_parameters,
                                                  reflection->preshader_parameter_count);
    reflection->binding_count = binding_count;
    reflection->bindings = pack_bindings(&packer, t, binding_count, words + words_size);
    reflection->definition_count = t->definitions.count;
    reflection->definitions = pack_definitions(&packer, t);

    reflection->specializations =
        memcpy(take(&packer, ids_size), t->reflection.specializations, ids_size);
    reflection->entry_point =
        memcpy(packer.names + program->names_size, t->reflection.entry_point, entry_point_size);

    shader->words = take(&packer, 0);
    shader->word_count = word_count;
    for (size_t i = 0; i < SPIRV_SECTION_COUNT; i++) {
        size_t size = module->sections[i].count * sizeof(uint32_t);
        memcpy(take(&packer, size), module->sections[i].words, size);
    }
    return shader;
}

const uint32_t *dxspv_shader_spirv(const dxspv_shader *shader, size_t *word_count)
{
    if (word_count)
        *word_count = shader ? shader->word_count : 0;
    return shader ? shader->words : NULL;
}

const dxspv_reflection *dxspv_shader_reflection(const dxspv_shader *shader)
{
    return shader ? &shader->reflection : NULL;
}

void dxspv_shader_destroy(dxspv_shader *shader)
{
    if (!shader)
        return;
    struct allocator allocator = shader->allocator;
    allocator_release(&allocator, shader);
}
