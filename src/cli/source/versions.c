/* SPIRV-Cross refuses little of what a language or its version lacks, and writes the rest all the
 * same. */
#include "cli/source/source.h"

#define NEVER 1000

#define PIXEL (1U << DXSPV_STAGE_PIXEL)
#define EARLY (1U << DXSPV_STAGE_VERTEX | 1U << DXSPV_STAGE_DOMAIN)

struct need {
    const char *word;       /* or a part of one */
    uint16_t glsl, essl;    /* the first versions that have it, if need be through an extension */
    uint8_t stages;         /* bit n for dxspv_stage n; 0 for all */
    bool is_for_1d;         /* only where its first argument is a 1D texture */
    const char *name;       /* if the word would not tell the user */
    dxspv_features feature; /* what tells of it, where no word does */
};

static const struct need needs[] = {
    {"local_size_x", 430, 310, .name = "compute shaders"},
    {"layout(vertices", 400, 310, .name = "tessellation"},
    {"gl_TessCoord", 400, 310, .name = "tessellation"},
    {"max_vertices", 330, 310, .name = "geometry shaders"},
    {"invocations", 400, 310, .name = "instanced geometry shaders"},
    {"std430", 430, 310, .name = "storage buffers"},
    {"imageSize", 430, 310},
    {"imageSamples", 450, NEVER},
    {"textureSamples", 450, NEVER},
    {"image", 420, 310, .name = "typed UAVs"},
    {"CubeArray", 400, 320, .name = "arrays of cubes"},
    {"sampler2DMS", 330, 310},
    {"samplerBuffer", 330, 310},
    {"bitCount", 400, 310},
    {"bitfieldExtract", 400, 310},
    {"bitfieldInsert", 400, 310},
    {"bitfieldReverse", 400, 310},
    {"findLSB", 400, 310},
    {"findMSB", 400, 310},
    {"mulExtended", 400, 310},
    {"uaddCarry", 400, 310},
    {"usubBorrow", 400, 310},
    {"packHalf2x16", 420, 300},
    {"Coarse(", 400, NEVER, .name = "coarse derivatives"},
    {"Fine(", 400, NEVER, .name = "fine derivatives"},
    {NULL, 400, 320, .name = "gathers with a computed offset", DXSPV_FEATURE_GATHER_EXTENDED},
    {"interpolateAt", 400, 320},
    {"sample in", 400, 320, .name = "interpolation by sample"},
    {"sample out", 400, 320, .name = "interpolation by sample"},
    {"gl_Sample", 400, 310},
    {"gl_ClipDistance", 330, 310},
    {"gl_CullDistance", 450, 310},
    {"gl_PrimitiveID", 330, 320, PIXEL},
    {"gl_Layer", 430, 320, PIXEL},
    {"gl_Layer", 410, NEVER, EARLY},
    {"gl_ViewportIndex", 430, NEVER, PIXEL},
    {"gl_ViewportIndex", 410, NEVER},
    {"sparse", NEVER, NEVER, .is_for_1d = true, "sparse feedback for 1D textures"},
    {"sparse", 450, NEVER, .name = "sparse feedback"},
    /* In GLSL ES a 1D texture becomes a 2D one, but SPIRV-Cross widens only some arguments. */
    {"Offset", 330, NEVER, .is_for_1d = true, "offsets into 1D textures"},
    {"Grad", 330, NEVER, .is_for_1d = true, "gradients of 1D textures"},
    {"image", 420, NEVER, .is_for_1d = true, "1D UAVs"},
};

static bool is_1d_texture(const struct source_module *module, const char *argument)
{
    /* Vulkan's GLSL wraps it, as in sampler1D(texture, sampler). */
    if (!source_is_own_identifier(module, argument))
        argument += strcspn(argument, "(,;") + 1;
    for (size_t i = 0; i < module->resource_count; i++) {
        const struct resource *resource = &module->resources[i];
        size_t length = strlen(resource->identifier);
        if (!strncmp(argument, resource->identifier, length) &&
            !continues_identifier(argument[length]))
            return resource->binding->dimension == DXSPV_DIMENSION_1D ||
                   resource->binding->dimension == DXSPV_DIMENSION_1D_ARRAY;
    }
    return false;
}

static bool has_need(const struct source_module *module, const char *text, const struct need *need)
{
    if (need->feature)
        return module->reflection->features & need->feature;
    if (need->stages && !(need->stages >> module->reflection->stage & 1))
        return false;
    for (const char *end = text; (end = strstr(end, need->word));) {
        const char *start = end;
        while (start > text && continues_identifier(start[-1]))
            start--;
        for (end++; continues_identifier(*end);)
            end++;
        if (!source_is_own_identifier(module, start) &&
            (!need->is_for_1d || (*end == '(' && is_1d_texture(module, end + 1))))
            return true;
    }
    return false;
}

static uint32_t first_version(const struct source_module *module, const struct need *need)
{
    return module->settings->emit == EMIT_ESSL ? need->essl : need->glsl;
}

bool check_glsl_version(const struct source_module *module, const char *text, struct log *log)
{
    uint32_t version = emit_glsl_version(module->settings), least = version;
    const struct need *most = NULL;
    for (const struct need *need = needs; need < needs + COUNT_OF(needs); need++) {
        if (first_version(module, need) > least && has_need(module, text, need)) {
            most = need;
            least = first_version(module, need);
        }
    }
    if (!most)
        return true;
    const char *language = module->settings->emit == EMIT_ESSL ? "GLSL ES" : "GLSL";
    const char *name = most->name ? most->name : most->word;
    if (least == NEVER)
        return log_error(log, "%s has no %s", language, name);
    return log_error(log, "%s %u.%02u has no %s: it takes --glsl-version %u", language,
                     version / 100, version % 100, name, least);
}

/* NULL if it lacks nothing. */
static const char *beyond_metal(const dxspv_reflection *reflection)
{
    static const struct name features[] = {
        {"doubles", DXSPV_FEATURE_FLOAT64},
        {"cull distances", DXSPV_FEATURE_CULL_DISTANCE},
        {"sparse feedback", DXSPV_FEATURE_RESIDENCY},
        {"inner coverage", DXSPV_FEATURE_FULLY_COVERED},
    };
    if (reflection->stage == DXSPV_STAGE_GEOMETRY)
        return "geometry shaders";
    for (size_t i = 0; i < COUNT_OF(features); i++) {
        if (reflection->features & features[i].value)
            return features[i].text;
    }
    for (uint32_t i = 0; i < reflection->binding_count; i++) {
        if (reflection->bindings[i]->count == DXSPV_NONE)
            return "unbounded arrays of descriptors";
    }
    return NULL;
}

bool check_language(const dxspv_reflection *reflection, const struct settings *settings,
                    struct log *log)
{
    if (settings->emit == EMIT_ESSL && reflection->features & DXSPV_FEATURE_DRAW_PARAMETERS)
        return log_error(log, "GLSL ES cannot read a draw's first vertex or instance: "
                              "if both are always 0, give --zero-draw-bases");
    const char *missing = settings->emit == EMIT_MSL ? beyond_metal(reflection) : NULL;
    return !missing || log_error(log, "MSL has no %s", missing);
}
