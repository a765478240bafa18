/* Has SPIRV-Cross write a module in the language and version that the settings name. */
#include "cli/batch/isolation.h"
#include "cli/source/source.h"

#include <stdlib.h>

#define MSL_VERSION SPVC_MAKE_MSL_VERSION(2, 3, 0)
#define MOST_SECONDS 20

struct request {
    const dxspv_shader *shader;
    const struct settings *settings;
};

static void set_glsl_options(spvc_compiler_options options, const struct settings *settings)
{
    uint32_t version = emit_glsl_version(settings);
    bool is_embedded = settings->emit == EMIT_ESSL;
    spvc_compiler_options_set_uint(options, SPVC_COMPILER_OPTION_GLSL_VERSION, version);
    spvc_compiler_options_set_bool(options, SPVC_COMPILER_OPTION_GLSL_ES, is_embedded);
    spvc_compiler_options_set_bool(options, SPVC_COMPILER_OPTION_GLSL_VULKAN_SEMANTICS,
                                   emit_options(settings).target != DXSPV_TARGET_OPENGL_4_5);
    /* Before 4.10, it takes this extension for stages to meet by location. */
    spvc_compiler_options_set_bool(options, SPVC_COMPILER_OPTION_GLSL_SEPARATE_SHADER_OBJECTS,
                                   !is_embedded && version < 410);
    /* Who asks for an old version has no binding qualifiers, as on macOS. */
    spvc_compiler_options_set_bool(options, SPVC_COMPILER_OPTION_GLSL_ENABLE_420PACK_EXTENSION,
                                   false);
    /* FLT_MAX, and so the guards, need all 32 bits. */
    spvc_compiler_options_set_bool(
        options, SPVC_COMPILER_OPTION_GLSL_ES_DEFAULT_FLOAT_PRECISION_HIGHP, true);
    spvc_compiler_options_set_bool(options,
                                   SPVC_COMPILER_OPTION_GLSL_ES_DEFAULT_INT_PRECISION_HIGHP, true);
}

static bool set_options(const struct source_module *module)
{
    spvc_compiler_options options;
    if (spvc_compiler_create_compiler_options(module->compiler, &options) != SPVC_SUCCESS)
        return false;
    if (module->settings->emit == EMIT_MSL) {
        spvc_compiler_options_set_uint(options, SPVC_COMPILER_OPTION_MSL_VERSION, MSL_VERSION);
        spvc_compiler_options_set_uint(options, SPVC_COMPILER_OPTION_MSL_BUFFER_SIZE_BUFFER_INDEX,
                                       METAL_SIZES_BUFFER);
    } else {
        set_glsl_options(options, module->settings);
    }
    return spvc_compiler_install_compiler_options(module->compiler, options) == SPVC_SUCCESS;
}

/* What SPIRV-Cross leaves to its caller. */
static void prepare_glsl(const struct source_module *module)
{
    dxspv_features embedded =
        module->settings->emit == EMIT_ESSL ? module->reflection->features : 0;
    prepare_varyings(module);
    if (embedded & (DXSPV_FEATURE_CLIP_DISTANCE | DXSPV_FEATURE_CULL_DISTANCE))
        spvc_compiler_require_extension(module->compiler, "GL_EXT_clip_cull_distance");
    if (embedded & DXSPV_FEATURE_DUAL_SOURCE)
        spvc_compiler_require_extension(module->compiler, "GL_EXT_blend_func_extended");
    /* These only allow an early depth test, and GLSL has them from 4.20 on. */
    if (emit_glsl_version(module->settings) < 420) {
        spvc_compiler_unset_execution_mode(module->compiler, SpvExecutionModeDepthLess);
        spvc_compiler_unset_execution_mode(module->compiler, SpvExecutionModeDepthGreater);
    }
}

static bool compile(const void *argument, FILE *stream)
{
    const struct request *request = argument;
    struct source_module module;
    const char *source;
    bool is_open = source_open(&module, request->shader, request->settings) && set_options(&module);
    if (is_open && request->settings->emit != EMIT_MSL)
        prepare_glsl(&module);
    bool is_compiled = is_open && spvc_compiler_compile(module.compiler, &source) == SPVC_SUCCESS;
    if (is_compiled)
        print_with_constants(&module, source, stream);
    else
        fputs(module.error ? module.error : spvc_context_get_last_error_string(module.context),
              stream);
    source_close(&module);
    return is_compiled;
}

/* SPIRV-Cross aborts on some valid modules, and never ends on others. */
static bool compile_safely(const struct request *request, FILE *stream)
{
#ifdef HAS_ADDRESS_SANITIZER
    /* Its allocator may be locked for ever in the child of a program with threads. */
    return compile(request, stream);
#else
    return run_isolated(compile, request, MOST_SECONDS, stream);
#endif
}

static bool finish_glsl(const struct request *request, const char *text, FILE *stream,
                        struct log *log)
{
    struct source_module module;
    /* That has worked once, so now it can fail only for lack of memory. */
    required(source_open(&module, request->shader, request->settings) ? &module : NULL);
    bool is_valid = check_glsl_version(&module, text, log);
    if (is_valid) {
        char *mended = mend_glsl(text);
        fputs(mended, stream);
        free(mended);
        warn_of_qualifiers(&module, log);
    }
    source_close(&module);
    return is_valid;
}

bool emit_source(const dxspv_shader *shader, const struct settings *settings, FILE *stream,
                 struct log *log)
{
    if (!check_language(dxspv_shader_reflection(shader), settings, log))
        return false;
    struct request request = {shader, settings};
    struct draft draft;
    bool is_done = compile_safely(&request, draft_open(&draft));
    char *text = draft_close(&draft);
    if (!is_done)
        log_error(log, "SPIRV-Cross: %s", text);
    else if (settings->emit == EMIT_MSL)
        fputs(text, stream);
    else
        is_done = finish_glsl(&request, text, stream, log);
    free(text);
    return is_done;
}
