/* The input is bytecode and then the choice of options. What translates must be valid SPIR-V, and
 * the same each time. FAMILY is the file format that the target keeps to. */
#include "assembly/text.h"
#include "bytecode/format.h"
#include "choices.h"
#include "exact_arena.h"
#include "fuzz.h"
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
    dxspv_shader *shader;
    require(!dxspv_context_create(&params, &context), "no context");
    dxspv_result result = dxspv_translate(context, code, size, &chosen.options, &shader);
    dxspv_context_destroy(context);
    report_check(&report, result);
    require(!shader == (result != DXSPV_OK), "the result and the shader disagree");
    if (shader)
        check_shader(shader, code, size, &chosen.options);
    dxspv_shader_destroy(shader);
    free(code);
    return 0;
}
