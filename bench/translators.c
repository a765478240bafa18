#include "translators.h"

#include "bytecode/program.h"

#include <mojoshader.h>
#include <spirv/unified1/spirv.h>
#include <vkd3d_shader.h>

#include <stdlib.h>

#define SPIRV_HEADER_WORDS 5

void keep_module(struct module *module, const void *words, size_t word_count)
{
    module->words = malloc(word_count * sizeof(uint32_t));
    if (!module->words)
        abort();
    memcpy(module->words, words, word_count * sizeof(uint32_t));
    module->word_count = word_count;
}

bool translate_with(dxspv_context *context, const dxspv_options *options, const void *code,
                    size_t size, struct module *module)
{
    dxspv_shader *shader;
    if (dxspv_translate(context, code, size, options, &shader) != DXSPV_OK)
        return false;
    if (module) {
        size_t word_count;
        const uint32_t *words = dxspv_shader_spirv(shader, &word_count);
        keep_module(module, words, word_count);
    }
    dxspv_shader_destroy(shader);
    return true;
}

static bool translate_default(const void *code, size_t size, struct module *module)
{
    return translate_with(NULL, NULL, code, size, module);
}

static bool translate_fast(const void *code, size_t size, struct module *module)
{
    static const dxspv_options options = {.float_profile = DXSPV_FLOAT_FAST};
    return translate_with(NULL, &options, code, size, module);
}

static bool translate_reusing_context(const void *code, size_t size, struct module *module)
{
    static dxspv_context *context;
    if (!context && dxspv_context_create(NULL, &context) != DXSPV_OK)
        return false;
    return translate_with(context, NULL, code, size, module);
}

struct bytecode {
    const void *code;
    size_t size;
};

static void decode(struct task *task, void *argument)
{
    const struct bytecode *bytecode = argument;
    struct program program;
    program_decode(task, bytecode->code, bytecode->size, &program);
}

static bool decode_alone(const void *code, size_t size, struct module *module)
{
    static struct task task;
    (void)module;
    arena_reset(&task.arena);
    return task_run(&task, decode, &(struct bytecode){code, size}) == DXSPV_OK;
}

/* MojoShader's output goes on past the module, with a table for its own linker. */
static size_t words_through_last_function(const uint32_t *words, size_t word_count)
{
    size_t at = SPIRV_HEADER_WORDS;
    bool after_function = false;
    while (at < word_count && words[at] >> SpvWordCountShift != 0) {
        uint32_t opcode = words[at] & SpvOpCodeMask;
        if (after_function && opcode != SpvOpFunction)
            return at;
        after_function = opcode == SpvOpFunctionEnd;
        at += words[at] >> SpvWordCountShift;
    }
    return word_count;
}

static bool translate_mojoshader(const void *code, size_t size, struct module *module)
{
    const MOJOSHADER_parseData *result = MOJOSHADER_parse(
        MOJOSHADER_PROFILE_SPIRV, "main", code, (unsigned)size, NULL, 0, NULL, 0, NULL, NULL, NULL);
    bool accepted = result->error_count == 0 && result->output_len > 0;
    if (accepted && module) {
        keep_module(module, result->output, (size_t)result->output_len / sizeof(uint32_t));
        module->word_count = words_through_last_function(module->words, module->word_count);
    }
    MOJOSHADER_freeParseData(result);
    return accepted;
}

static bool translate_vkd3d(const void *code, size_t size, struct module *module)
{
    const struct vkd3d_shader_compile_info request = {
        .type = VKD3D_SHADER_STRUCTURE_TYPE_COMPILE_INFO,
        .source = {code, size},
        .source_type = VKD3D_SHADER_SOURCE_DXBC_TPF,
        .target_type = VKD3D_SHADER_TARGET_SPIRV_BINARY,
        .log_level = VKD3D_SHADER_LOG_NONE,
    };
    struct vkd3d_shader_code result;
    if (vkd3d_shader_compile(&request, &result, NULL) < 0)
        return false;
    if (module)
        keep_module(module, result.code, result.size / sizeof(uint32_t));
    vkd3d_shader_free_shader_code(&result);
    return true;
}

static const struct translator sm1_translators[] = {
    [PEER] = {"MojoShader", translate_mojoshader},
    [OURS] = {"dxspv", translate_default},
    {"dxspv, fast", translate_fast},
    {"dxspv, reused context", translate_reusing_context},
    {"decoding alone", decode_alone},
};

static const struct translator sm4_translators[] = {
    [PEER] = {"vkd3d-shader", translate_vkd3d},
    [OURS] = {"dxspv", translate_default},
    {"dxspv, reused context", translate_reusing_context},
    {"decoding alone", decode_alone},
};

const struct lineup lineups[FAMILY_COUNT] = {
    [FAMILY_SM1] = {"SM1-3", sm1_translators, COUNT_OF(sm1_translators)},
    [FAMILY_SM4] = {"SM4/5", sm4_translators, COUNT_OF(sm4_translators)},
};
