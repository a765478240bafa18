/* Shaders and fixed-function keys, and the modules that dxspv makes of them. */
#include "device.h"

struct fixed_entry {
    dxspv_fixed_key key;
    struct program *program;
};

/* Compared as bytes, so it has no padding. */
struct pair_key {
    struct program *programs[STAGE_COUNT];
    struct variant_key variants[STAGE_COUNT];
};

struct pair {
    struct pair_key key;
    struct link link;
    bool was_tried, is_linked;
};

static void dump_shader(const struct device *device, const struct program *program,
                        const dxspv_shader *shader)
{
    const char *folder = device->settings.dump_folder, *profile = program->reflection->profile;
    uint64_t hash = hash_bytes(program->code, program->size);
    char ending[16];
    size_t count;
    const uint32_t *words = dxspv_shader_spirv(shader, &count);
    wsprintfA(ending, "%08lx.spv", (DWORD)hash_bytes(words, count * sizeof(*words)));
    dump_file(folder, profile, hash, ending, words, count * sizeof(*words));
}

/* The default locations have no room for some shaders' semantics. Diagnostics can wait for the
 * second try, or for a draw. */
static dxspv_shader *translate_alone(struct device *device, const void *code, size_t size)
{
    dxspv_context *context = device->renderer.context;
    dxspv_options options = device->renderer.options;
    dxspv_link_stage alone = {code, size, &options};
    dxspv_shader *shader;
    if (dxspv_translate(NULL, code, size, &options, &shader) != DXSPV_OK &&
        dxspv_link(context, &alone, 1) == DXSPV_OK)
        dxspv_translate(context, code, size, &options, &shader);
    return shader;
}

static void note_needs(struct program *program)
{
    const dxspv_reflection *reflection = program->reflection;
    for (uint32_t i = 0; i < reflection->binding_count; i++) {
        if (reflection->bindings[i]->kind == DXSPV_BINDING_D3D9_SAMPLER)
            program->samplers |= 1U << reflection->bindings[i]->register_index;
    }
    for (uint32_t i = 0; i < reflection->input_count; i++) {
        const dxspv_element *input = reflection->inputs[i];
        if (input->location < MAX_ATTRIBUTES) {
            program->input_locations |= 1U << input->location;
            program->inputs[input->location] = (struct semantic){usage_of_semantic(input->semantic),
                                                                 (uint8_t)input->semantic_index};
        }
    }
}

static bool fill_program(struct device *device, struct program *program, const void *code,
                         size_t size)
{
    dxspv_shader *shader = translate_alone(device, code, size);
    const dxspv_reflection *reflection = shader ? dxspv_shader_reflection(shader) : NULL;
    if (device->settings.dump_folder[0]) {
        dump_file(device->settings.dump_folder, reflection ? reflection->profile : "refused",
                  hash_bytes(code, size), "bin", code, size);
    }
    program->code = reflection ? malloc(size) : NULL;
    if (!program->code) {
        dxspv_shader_destroy(shader);
        return false;
    }
    memcpy(program->code, code, size);
    program->size = size;
    program->shader = shader;
    program->reflection = reflection;
    note_needs(program);
    return true;
}

struct program *program_for_code(struct device *device, const void *code, size_t size)
{
    for (uint64_t key = hash_bytes(code, size);; key++) {
        struct program *program =
            table_get(&device->renderer.programs, &key, sizeof(key), sizeof(*program));
        if (!program || !program->code)
            return program && fill_program(device, program, code, size) ? program : NULL;
        if (program->size == size && same_bytes(program->code, code, size))
            return program;
    }
}

struct program *program_for_key(struct device *device, const dxspv_fixed_key *key)
{
    struct fixed_entry *entry =
        table_get(&device->renderer.fixed_programs, key, sizeof(*key), sizeof(*entry));
    if (entry && !entry->program)
        entry->program = program_for_code(device, key, sizeof(*key));
    return entry ? entry->program : NULL;
}

static void capture_outputs(const dxspv_reflection *reflection, dxspv_capture *captures,
                            dxspv_options *options)
{
    options->captures = captures;
    options->capture_count = reflection->output_count;
    options->capture_strides[0] = reflection->output_count * (uint32_t)sizeof(float[4]);
    for (uint32_t i = 0; i < reflection->output_count; i++) {
        const dxspv_element *output = reflection->outputs[i];
        captures[i] = (dxspv_capture){output->semantic, output->semantic_index,
                                      .lane_count = (uint32_t)__builtin_popcount(output->mask),
                                      .offset = i * (uint32_t)sizeof(float[4])};
    }
}

static dxspv_options options_for(const struct device *device, const struct variant_key *key)
{
    dxspv_options options = device->renderer.options;
    options.d3d9_state = key->state;
    options.d3d9_float_count = key->float_count;
    options.missing_inputs = key->missing_inputs;
    options.wanted_outputs = key->wanted_outputs;
    options.flags |= DXSPV_OPTION_ONLY_WANTED_OUTPUTS;
    return options;
}

static const dxspv_vulkan_module *acquire(struct device *device, const struct program *program,
                                          const dxspv_options *options)
{
    const dxspv_vulkan_module *module;
    dxspv_vulkan_module_acquire(device->gpu.runtime, device->renderer.context, program->code,
                                program->size, options, &module);
    if (module && device->settings.dump_folder[0])
        dump_shader(device, program, module->shader);
    return module;
}

static bool make_link(struct device *device, const struct pair_key *key, struct link *link)
{
    dxspv_options options[STAGE_COUNT];
    dxspv_link_stage stages[STAGE_COUNT];
    for (int i = 0; i < STAGE_COUNT; i++) {
        options[i] = options_for(device, &key->variants[i]);
        stages[i] = (dxspv_link_stage){key->programs[i]->code, key->programs[i]->size, &options[i]};
    }
    dxspv_capture captures[MAX_OUTPUTS];
    const dxspv_reflection *vertex = key->programs[0]->reflection;
    if (key->variants[0].captures && vertex->output_count > MAX_OUTPUTS)
        return false;
    if (key->variants[0].captures)
        capture_outputs(vertex, captures, &options[0]);
    if (dxspv_link(device->renderer.context, stages, STAGE_COUNT) != DXSPV_OK)
        return false;
    const dxspv_varying_map *map = &stages[DXSPV_STAGE_VERTEX].outputs;
    memcpy(link->varyings, map->locations,
           smaller(map->count, MAX_VARYINGS) * sizeof(*map->locations));
    for (int i = 0; i < STAGE_COUNT; i++) {
        link->modules[i] = acquire(device, key->programs[i], &options[i]);
        if (!link->modules[i])
            return false;
        link->reflections[i] = dxspv_shader_reflection(link->modules[i]->shader);
    }
    return true;
}

const struct link *link_programs(struct device *device, struct program *vertex,
                                 struct program *pixel, const struct variant_key keys[STAGE_COUNT])
{
    struct pair_key key = {{vertex, pixel}, {keys[0], keys[1]}};
    struct pair *pair = pixel->last_pair;
    if (!pair || !same_bytes(&pair->key, &key, sizeof(key)))
        pair = pixel->last_pair =
            table_get(&device->renderer.pairs, &key, sizeof(key), sizeof(*pair));
    if (pair && !pair->was_tried) {
        pair->was_tried = true;
        pair->is_linked = make_link(device, &key, &pair->link);
    }
    return pair && pair->is_linked ? &pair->link : NULL;
}

/* The modules go with the runtime. */
void programs_free(struct device *device)
{
    struct renderer *renderer = &device->renderer;
    for (struct program *program; (program = table_pop(&renderer->programs)); free(program)) {
        dxspv_shader_destroy(program->shader);
        free(program->code);
    }
    table_free(&renderer->fixed_programs);
    table_free(&renderer->pairs);
}
