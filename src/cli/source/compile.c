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

static bool is_essl_300(const struct settings *settings)
{
    return settings->emit == EMIT_ESSL && emit_glsl_version(settings) == 300;
}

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

/* ES 3.00 has no locations between its two stages, which meet by name, and it wants integers to be
 * flat on both sides. */
static bool name_varyings_by_location(const struct source_module *module)
{
    spvc_resources resources;
    const spvc_reflected_resource *varyings;
    size_t count = 0;
    if (spvc_compiler_create_shader_resources(module->compiler, &resources) != SPVC_SUCCESS)
        return false;
    spvc_resources_get_resource_list_for_type(resources,
                                              module->reflection->stage == DXSPV_STAGE_VERTEX
                                                  ? SPVC_RESOURCE_TYPE_STAGE_OUTPUT
                                                  : SPVC_RESOURCE_TYPE_STAGE_INPUT,
                                              &varyings, &count);
    for (size_t i = 0; i < count; i++) {
        char *name =
            format_text("varying%u", spvc_compiler_get_decoration(module->compiler, varyings[i].id,
                                                                  SpvDecorationLocation));
        spvc_compiler_set_name(module->compiler, varyings[i].id, name);
        free(name);
        spvc_type type = spvc_compiler_get_type_handle(module->compiler, varyings[i].type_id);
        if (spvc_type_get_basetype(type) != SPVC_BASETYPE_FP32)
            spvc_compiler_set_decoration(module->compiler, varyings[i].id, SpvDecorationFlat, 0);
    }
    return true;
}

/* SPIRV-Cross writes these whatever the version. No name of ours starts as one does. */
static const char *word_beyond_essl_300(const char *source)
{
    static const char *const words[] = {
        "bitCount",       "bitfieldExtract", "bitfieldInsert",   "bitfieldReverse",
        "findLSB",        "findMSB",         "imulExtended",     "umulExtended",
        "interpolateAt",  "gl_ClipDistance", "gl_CullDistance",  "gl_Layer",
        "gl_PrimitiveID", "gl_Sample",       "gl_ViewportIndex", "sample in",
    };
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        for (const char *at = source; (at = strstr(at + 1, words[i]));) {
            if (!continues_identifier(at[-1]))
                return words[i];
        }
    }
    return NULL;
}

static bool compile(const void *argument, FILE *stream)
{
    const struct request *request = argument;
    struct source_module module;
    const char *source;
    bool is_compiled = source_open(&module, request->shader, request->settings) &&
                       set_options(&module) &&
                       (!is_essl_300(request->settings) || name_varyings_by_location(&module)) &&
                       spvc_compiler_compile(module.compiler, &source) == SPVC_SUCCESS;
    const char *missing =
        is_compiled && is_essl_300(request->settings) ? word_beyond_essl_300(source) : NULL;
    if (missing)
        fprintf(stream, "GLSL ES 3.00 has no %s", missing);
    else if (is_compiled)
        print_with_constants(&module, source, stream);
    else
        fputs(module.error ? module.error : spvc_context_get_last_error_string(module.context),
              stream);
    source_close(&module);
    return is_compiled && !missing;
}

/* What SPIRV-Cross would write for ES 3.00 although it has no such thing, or NULL. */
static const char *beyond_essl_300(const dxspv_reflection *reflection)
{
    if (reflection->stage != DXSPV_STAGE_VERTEX && reflection->stage != DXSPV_STAGE_PIXEL)
        return "such stage";
    for (uint32_t i = 0; i < reflection->binding_count; i++) {
        const dxspv_binding *binding = reflection->bindings[i];
        if (binding->descriptor != DXSPV_DESCRIPTOR_UNIFORM_BUFFER &&
            binding->descriptor != DXSPV_DESCRIPTOR_COMBINED_IMAGE_SAMPLER)
            return "UAVs, and no buffers but those of constants";
        if (binding->dimension == DXSPV_DIMENSION_2D_MULTISAMPLED ||
            binding->dimension >= DXSPV_DIMENSION_2D_MULTISAMPLED_ARRAY)
            return "multisampled textures or arrays of cubes";
    }
    return NULL;
}

/* Where the user can do more than SPIRV-Cross would say. */
static bool check_language(const dxspv_reflection *reflection, const struct settings *settings,
                           struct log *log)
{
    if (settings->emit == EMIT_ESSL && reflection->features & DXSPV_FEATURE_DRAW_PARAMETERS)
        return log_error(log, "GLSL ES cannot read a draw's first vertex or instance: "
                              "if both are always 0, give --zero-draw-bases");
    if (is_essl_300(settings) && beyond_essl_300(reflection))
        return log_error(log, "GLSL ES 3.00 has no %s", beyond_essl_300(reflection));
    for (uint32_t i = 0; settings->emit == EMIT_MSL && i < reflection->binding_count; i++) {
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
    if (!check_language(dxspv_shader_reflection(shader), settings, log))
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
