/* GLSL, ESSL and MSL, through SPIRV-Cross. */
#include "cli/batch/isolation.h"
#include "cli/output/emit.h"

#include <spirv_cross_c.h>

#include <stdlib.h>

#define GLSL_VERSION 450
#define ESSL_VERSION 320
#define MSL_VERSION SPVC_MAKE_MSL_VERSION(2, 3, 0)
#define MOST_SECONDS 20

struct request {
    const dxspv_shader *shader;
    const struct settings *settings;
};

static bool set_options(spvc_compiler compiler, enum emit_format format, bool is_for_vulkan)
{
    spvc_compiler_options options;
    if (spvc_compiler_create_compiler_options(compiler, &options) != SPVC_SUCCESS)
        return false;
    if (format == EMIT_MSL) {
        spvc_compiler_options_set_uint(options, SPVC_COMPILER_OPTION_MSL_VERSION, MSL_VERSION);
    } else {
        bool is_embedded = format == EMIT_ESSL;
        spvc_compiler_options_set_uint(options, SPVC_COMPILER_OPTION_GLSL_VERSION,
                                       is_embedded ? ESSL_VERSION : GLSL_VERSION);
        spvc_compiler_options_set_bool(options, SPVC_COMPILER_OPTION_GLSL_ES, is_embedded);
        spvc_compiler_options_set_bool(options, SPVC_COMPILER_OPTION_GLSL_VULKAN_SEMANTICS,
                                       is_for_vulkan);
        /* FLT_MAX, and so the guards, need all 32 bits. */
        spvc_compiler_options_set_bool(
            options, SPVC_COMPILER_OPTION_GLSL_ES_DEFAULT_FLOAT_PRECISION_HIGHP, true);
        spvc_compiler_options_set_bool(
            options, SPVC_COMPILER_OPTION_GLSL_ES_DEFAULT_INT_PRECISION_HIGHP, true);
    }
    return spvc_compiler_install_compiler_options(compiler, options) == SPVC_SUCCESS;
}

/* A GLSL program has one scope for the resources of all its stages, where Direct3D has one for each
 * stage. So a vertex shader's c becomes vs_c. */
static bool name_resources_for_stage(spvc_compiler compiler, const char *profile)
{
    static const spvc_resource_type types[] = {
        SPVC_RESOURCE_TYPE_UNIFORM_BUFFER, SPVC_RESOURCE_TYPE_STORAGE_BUFFER,
        SPVC_RESOURCE_TYPE_STORAGE_IMAGE,  SPVC_RESOURCE_TYPE_SAMPLED_IMAGE,
        SPVC_RESOURCE_TYPE_SEPARATE_IMAGE, SPVC_RESOURCE_TYPE_SEPARATE_SAMPLERS,
        SPVC_RESOURCE_TYPE_PUSH_CONSTANT,
    };
    spvc_resources resources;
    if (spvc_compiler_create_shader_resources(compiler, &resources) != SPVC_SUCCESS)
        return false;
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        const spvc_reflected_resource *list;
        size_t count = 0;
        spvc_resources_get_resource_list_for_type(resources, types[i], &list, &count);
        for (size_t j = 0; j < count; j++) {
            const char *own_name = spvc_compiler_get_name(compiler, list[j].id);
            char *name = format_text("%.2s_%s", profile, own_name);
            spvc_compiler_set_name(compiler, list[j].id, name);
            free(name);
        }
    }
    return true;
}

static bool compile(const void *argument, FILE *stream)
{
    const dxspv_shader *shader = ((const struct request *)argument)->shader;
    const struct settings *settings = ((const struct request *)argument)->settings;
    size_t count;
    const uint32_t *words = dxspv_shader_spirv(shader, &count);
    spvc_backend backend = settings->emit == EMIT_MSL ? SPVC_BACKEND_MSL : SPVC_BACKEND_GLSL;
    bool is_for_vulkan = emit_options(settings).target != DXSPV_TARGET_OPENGL_4_5;

    spvc_context context = NULL;
    spvc_context_create(&context);
    spvc_parsed_ir module;
    spvc_compiler compiler;
    const char *source;
    bool is_compiled =
        spvc_context_parse_spirv(required(context), words, count, &module) == SPVC_SUCCESS &&
        spvc_context_create_compiler(context, backend, module, SPVC_CAPTURE_MODE_TAKE_OWNERSHIP,
                                     &compiler) == SPVC_SUCCESS &&
        set_options(compiler, settings->emit, is_for_vulkan) &&
        name_resources_for_stage(compiler, dxspv_shader_reflection(shader)->profile) &&
        spvc_compiler_compile(compiler, &source) == SPVC_SUCCESS;
    fputs(is_compiled ? source : spvc_context_get_last_error_string(context), stream);
    spvc_context_destroy(context);
    return is_compiled;
}

/* Where the user can do more than SPIRV-Cross would say. */
static bool check_language(const dxspv_reflection *reflection, enum emit_format format,
                           struct log *log)
{
    if (format == EMIT_ESSL && reflection->features & DXSPV_FEATURE_DRAW_PARAMETERS)
        return log_error(log, "GLSL ES cannot read a draw's first vertex or instance: "
                              "if both are always 0, give --zero-draw-bases");
    for (uint32_t i = 0; format == EMIT_MSL && i < reflection->binding_count; i++) {
        if (reflection->bindings[i]->count == DXSPV_NONE)
            return log_error(log, "MSL has no unbounded arrays of descriptors");
    }
    return true;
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

bool emit_source(const dxspv_shader *shader, const struct settings *settings, FILE *stream,
                 struct log *log)
{
    if (!check_language(dxspv_shader_reflection(shader), settings->emit, log))
        return false;
    struct draft draft;
    bool is_compiled = compile_safely(&(struct request){shader, settings}, draft_open(&draft));
    char *text = draft_close(&draft);
    if (is_compiled)
        fputs(text, stream);
    else
        log_error(log, "SPIRV-Cross: %s", text);
    free(text);
    return is_compiled;
}
