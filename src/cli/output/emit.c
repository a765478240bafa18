#include "cli/output/emit.h"

#ifdef HAS_SPIRV_TOOLS
#include <spirv-tools/libspirv.h>
#endif

#define WORDS_PER_LINE 8
#define DEFAULT_GLSL_VERSION 450
#define LAST_ESSL_VERSION 320

const struct name emit_format_names[] = {
    {"spirv", EMIT_SPIRV},
    {"spirv-asm", EMIT_SPIRV_ASSEMBLY},
    {"c-header", EMIT_C_HEADER},
    {"glsl", EMIT_GLSL},
    {"essl", EMIT_ESSL},
    {"msl", EMIT_MSL},
    {0},
};

const struct name glsl_version_names[] = {
    {"300", 300}, {"310", 310}, {"320", 320}, {"330", 330}, {"400", 400}, {"410", 410},
    {"420", 420}, {"430", 430}, {"440", 440}, {"450", 450}, {"460", 460}, {0},
};

const char *emit_extension(enum emit_format format)
{
    static const char *const extensions[] = {
        [EMIT_SPIRV] = ".spv",  [EMIT_SPIRV_ASSEMBLY] = ".spvasm",
        [EMIT_C_HEADER] = ".h", [EMIT_GLSL] = ".glsl",
        [EMIT_ESSL] = ".essl",  [EMIT_MSL] = ".metal",
    };
    return extensions[format];
}

uint32_t emit_glsl_version(const struct settings *settings)
{
    if (settings->glsl_version)
        return settings->glsl_version;
    return settings->emit == EMIT_ESSL ? LAST_ESSL_VERSION : DEFAULT_GLSL_VERSION;
}

static bool check_version(const struct settings *settings)
{
    uint32_t version = settings->glsl_version;
    enum emit_format language = version <= LAST_ESSL_VERSION ? EMIT_ESSL : EMIT_GLSL;
    if (version && settings->emit != language)
        tell_user("--glsl-version %u goes with --emit %s", version,
                  name_of(emit_format_names, language));
    else if (version && version < (language == EMIT_ESSL ? 310U : 450U) &&
             emit_options(settings).target != DXSPV_TARGET_OPENGL_4_5)
        tell_user("Vulkan has no GLSL of version %u", version);
    else
        return true;
    return false;
}

bool emit_is_available(const struct settings *settings)
{
    enum emit_format format = settings->emit;
    const char *missing = NULL;
#ifndef HAS_SPIRV_TOOLS
    if (format == EMIT_SPIRV_ASSEMBLY)
        missing = "SPIRV-Tools";
#endif
#ifndef HAS_SPIRV_CROSS
    if (format >= EMIT_GLSL)
        missing = "SPIRV-Cross";
#endif
    if (missing)
        tell_user("--emit %s needs %s, and this dxspv was built without it",
                  name_of(emit_format_names, format), missing);
    return !missing && check_version(settings);
}

dxspv_options emit_options(const struct settings *settings)
{
    dxspv_options options = settings->options;
    bool is_glsl = settings->emit == EMIT_GLSL || settings->emit == EMIT_ESSL;
    if (is_glsl && options.target == DXSPV_TARGET_DEFAULT)
        options.target = DXSPV_TARGET_OPENGL_4_5;
    if (settings->emit >= EMIT_GLSL)
        options.flags |= DXSPV_OPTION_DEBUG_NAMES;
    return options;
}

/* Whatever the file is called, the result is one C identifier, and no keyword. */
static void print_identifier(FILE *stream, const char *stem)
{
    if (ascii_lower(*stem) < 'a' || ascii_lower(*stem) > 'z')
        fputs("shader_", stream);
    for (; *stem; stem++) {
        int c = ascii_lower(*stem);
        fputc((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') ? *stem : '_', stream);
    }
    fputs("_spirv", stream);
}

static void print_c_header(const dxspv_shader *shader, const char *stem, FILE *stream)
{
    size_t count;
    const uint32_t *words = dxspv_shader_spirv(shader, &count);
    fprintf(stream, "/* SPIR-V that dxspv translated from %s. */\n",
            dxspv_shader_reflection(shader)->profile);
    fputs("#pragma once\n\n#include <stdint.h>\n\nstatic const uint32_t ", stream);
    print_identifier(stream, stem);
    fputs("[] = {", stream);
    for (size_t i = 0; i < count; i++)
        fprintf(stream, "%s0x%08x,", i % WORDS_PER_LINE == 0 ? "\n    " : " ", words[i]);
    fputs("\n};\n", stream);
}

#ifdef HAS_SPIRV_TOOLS
static bool print_assembly(const uint32_t *words, size_t count, FILE *stream, struct log *log)
{
    spv_context context = required(spvContextCreate(SPV_ENV_UNIVERSAL_1_6));
    spv_text text = NULL;
    spv_diagnostic diagnostic = NULL;
    spvBinaryToText(context, words, count,
                    SPV_BINARY_TO_TEXT_OPTION_INDENT | SPV_BINARY_TO_TEXT_OPTION_FRIENDLY_NAMES,
                    &text, &diagnostic);
    bool is_printed = text != NULL;
    if (is_printed)
        fputs(text->str, stream);
    else
        log_error(log, "SPIRV-Tools: %s", diagnostic ? diagnostic->error : "failed");
    spvDiagnosticDestroy(diagnostic);
    spvTextDestroy(text);
    spvContextDestroy(context);
    return is_printed;
}
#endif

bool emit_shader(const dxspv_shader *shader, const struct settings *settings, const char *stem,
                 struct bytes *result, struct log *log)
{
    size_t count;
    const uint32_t *words = dxspv_shader_spirv(shader, &count);
    struct draft draft;
    FILE *stream = draft_open(&draft);
    bool is_done = true;
    switch (settings->emit) {
    case EMIT_SPIRV: is_done = fwrite(words, sizeof(*words), count, stream) == count; break;
    case EMIT_C_HEADER: print_c_header(shader, stem, stream); break;
#ifdef HAS_SPIRV_TOOLS
    case EMIT_SPIRV_ASSEMBLY: is_done = print_assembly(words, count, stream, log); break;
#endif
#ifdef HAS_SPIRV_CROSS
    case EMIT_GLSL:
    case EMIT_ESSL:
    case EMIT_MSL: is_done = emit_source(shader, settings, stream, log); break;
#endif
    default: is_done = log_error(log, "this dxspv was built without that format");
    }
    result->data = draft_close(&draft);
    result->size = draft.size;
    return is_done;
}

json_object *emit_reflection(const dxspv_shader *shader, const struct settings *settings)
{
    json_object *reflection = reflection_to_json(shader);
#ifdef HAS_SPIRV_CROSS
    if (settings->emit >= EMIT_GLSL)
        put(reflection, "slots", source_slots(shader, settings));
#else
    (void)settings;
#endif
    return reflection;
}
