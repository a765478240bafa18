/* The input is bytecode and then the choice of options. What translates must be valid SPIR-V, and
 * the same each time, alone and linked. FAMILY is the file format that the target keeps to. */
#include "assembly/text.h"
#include "bytecode/format.h"
#include "choices.h"
#include "exact_arena.h"
#include "fuzz.h"
#include "partners.h"
#include "runtime/hash.h"
#include "support/validate.h"

static uint64_t hash_text(uint64_t hash, const char *text)
{
    return hash_word(hash, hash_bytes(text, strlen(text)));
}

static uint64_t hash_elements(uint64_t hash, const dxspv_element *const *elements, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        const dxspv_element *element = elements[i];
        hash = hash_text(hash_text(hash, element->semantic), element->register_file);
        hash = hash_word(hash_word(hash, element->location), element->used_mask);
    }
    return hash;
}

/* Follows every pointer, as a host would. */
static uint64_t hash_reflection(const dxspv_reflection *reflection)
{
    uint64_t hash = hash_text(reflection->features, reflection->profile);
    hash = hash_elements(hash, reflection->inputs, reflection->input_count);
    hash = hash_elements(hash, reflection->outputs, reflection->output_count);
    for (uint32_t i = 0; i < reflection->binding_count; i++) {
        const dxspv_binding *binding = reflection->bindings[i];
        hash =
            hash_word(hash_word(hash_text(hash, binding->name), binding->binding), binding->size);
        if (binding->used_registers && binding->size)
            hash = hash_word(hash, binding->used_registers[(binding->size - 1) / 16 / 32]);
    }
    for (uint32_t i = 0; i < reflection->constant_count; i++)
        hash = hash_text(hash, reflection->constants[i]->name);
    for (uint32_t i = 0; i < reflection->definition_count; i++)
        hash = hash_word(hash, reflection->definitions[i]->bits[3]);
    return hash;
}

static uint64_t hash_module(const dxspv_shader *shader)
{
    size_t count;
    const uint32_t *words = dxspv_shader_spirv(shader, &count);
    return hash_bytes(words, count * sizeof(*words));
}

/* Validation takes most of the time, and many inputs give a module that has been seen. */
static bool is_new(uint64_t hash)
{
    static uint64_t seen[1 << 20];
    bool was_seen = seen[hash % COUNT_OF(seen)] == hash;
    seen[hash % COUNT_OF(seen)] = hash;
    return !was_seen;
}

static void check_listing(const uint8_t *code, size_t size)
{
    struct task task = {0};
    struct blob listing;
    require(!text_disassemble(&task, code, size, &listing), "it translates, but has no listing");
    arena_release(&task.arena);
}

static void check_repetition(const dxspv_shader *first, const uint8_t *code, size_t size,
                             const dxspv_options *options)
{
    dxspv_shader *second;
    exact_arena_filling ^= 0xff;
    require(!dxspv_translate(NULL, code, size, options, &second), "it translates only once");
    exact_arena_filling ^= 0xff;
    require(hash_module(first) == hash_module(second) &&
                hash_reflection(dxspv_shader_reflection(first)) ==
                    hash_reflection(dxspv_shader_reflection(second)),
            "the result depends on uninitialised memory");
    dxspv_shader_destroy(second);
}

static void check_shader(const dxspv_shader *shader, const uint8_t *code, size_t size,
                         const dxspv_options *options)
{
    uint64_t hash = hash_word(hash_module(shader), options->target);
    if (is_new(hash)) {
        size_t count;
        const uint32_t *words = dxspv_shader_spirv(shader, &count);
        struct verdict verdict;
        require(validate_spirv(words, count, options->target, &verdict), "invalid SPIR-V: %s",
                verdict.reason);
    }
    /* The slower checks are for some inputs only, and always for the same ones. */
    uint64_t turn = hash_word(hash, hash_reflection(dxspv_shader_reflection(shader))) % 8;
    if (turn == 0)
        check_listing(code, size);
    else if (turn == 1)
        check_repetition(shader, code, size, options);
}

static dxspv_result check_translation(dxspv_context *context, struct report *report,
                                      const uint8_t *code, size_t size,
                                      const dxspv_options *options)
{
    dxspv_shader *shader;
    dxspv_result result = dxspv_translate(context, code, size, options, &shader);
    report_check(report, result);
    require(!shader == (result != DXSPV_OK), "the result and the shader disagree");
    if (shader)
        check_shader(shader, code, size, options);
    dxspv_shader_destroy(shader);
    return result;
}

/* A host may also write a map itself, or keep one that was made for another shader. */
static void scramble_map(dxspv_varying_map *map, const uint8_t choices[CHOICES_SIZE])
{
    map->reader = choices[0] % DXSPV_STAGE_COMPUTE;
    map->count = choices[1] % 16;
    memcpy(map->locations, choices + 2, CHOICES_SIZE - 2);
    for (uint32_t i = 0; i < map->count; i++) {
        dxspv_varying *varying = &map->locations[i];
        for (int lane = 0; lane < 4; lane++) {
            varying->registers[lane] &= varying->lanes[lane] & 4 ? 0xff : 3;
            varying->lanes[lane] %= 4;
        }
        varying->width = 4 - varying->width % 5;
        varying->type = DXSPV_SCALAR_FLOAT + varying->type % 3;
        varying->interpolation %= 8;
        varying->per_patch %= 2;
    }
}

static void check_link(dxspv_context *context, struct report *report, const uint8_t *code,
                       size_t size, const dxspv_options *options, const uint8_t *choices)
{
    uint64_t choice = hash_word(hash_bytes(code, size), hash_bytes(choices, CHOICES_SIZE));
    struct partners partners;
    choose_partner(code, size, options, (uint32_t)choice, &partners);
    dxspv_result linked = dxspv_link(context, partners.stages, partners.count);
    report_check(report, linked);
    for (uint32_t i = 0; linked == DXSPV_OK && i < partners.count; i++) {
        dxspv_link_stage *stage = &partners.stages[i];
        bool is_partner = stage->code != code;
        if (!is_partner && (choice >> 32) % 4 == 0) {
            scramble_map(&stage->inputs, choices);
            scramble_map(&stage->outputs, choices);
        }
        dxspv_result result =
            check_translation(context, report, stage->code, stage->size, stage->options);
        require(result == DXSPV_OK || !is_partner, "the partner is refused: %s", report->error);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < CHOICES_SIZE || detect_file_format(data, size) != FAMILY)
        return 0;
    size -= CHOICES_SIZE;
    struct chosen_options chosen;
    choose_options(data + size, &chosen);
    uint8_t *code = copy_exactly(data, size);

    struct report report = {0};
    dxspv_context_params params = {.user = &report, .diagnose = report_diagnostic};
    dxspv_context *context;
    require(!dxspv_context_create(&params, &context), "no context");
    check_translation(context, &report, code, size, &chosen.options);
    check_link(context, &report, code, size, &chosen.options, data + size);
    dxspv_context_destroy(context);
    free(code);
    return 0;
}
