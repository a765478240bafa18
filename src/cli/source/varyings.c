/* GLSL ES, and GLSL before 4.40, link two stages only if both qualify each varying alike. Direct3D
 * leaves that to the pixel shader, so a stage that is translated alone has to foresee it. */
#include "cli/source/source.h"

#include <stdlib.h>

#define NO_QUALIFIER SpvDecorationMax

struct varyings {
    const spvc_reflected_resource *items;
    size_t count;
};

static bool must_match(const struct settings *settings, SpvDecoration qualifier)
{
    uint32_t version = emit_glsl_version(settings);
    if (qualifier == SpvDecorationFlat || qualifier == SpvDecorationNoPerspective)
        return version < 440;
    return version < (settings->emit == EMIT_ESSL ? 310U : 430U);
}

/* Neither vertex inputs nor render targets are among them. */
static struct varyings list_varyings(const struct source_module *module, spvc_resource_type side)
{
    struct varyings list = {0};
    if (module->reflection->stage !=
        (side == SPVC_RESOURCE_TYPE_STAGE_INPUT ? DXSPV_STAGE_VERTEX : DXSPV_STAGE_PIXEL))
        spvc_resources_get_resource_list_for_type(module->variables, side, &list.items,
                                                  &list.count);
    return list;
}

static bool starts_with(const spvc_reflected_resource *varying, const char *prefix)
{
    return strncmp(varying->name, prefix, strlen(prefix)) == 0;
}

/* What every shader gives this varying. The module names those of Direct3D 9 by their semantics,
 * and those of linked stages, which agree already, by their reader. */
static SpvDecoration usual_qualifier(const struct source_module *module,
                                     const spvc_reflected_resource *varying)
{
    const dxspv_options *options = &module->settings->options;
    spvc_type type = spvc_compiler_get_type_handle(module->compiler, varying->type_id);
    if (spvc_compiler_has_decoration(module->compiler, varying->id, SpvDecorationPatch))
        return NO_QUALIFIER;
    if (spvc_type_get_basetype(type) != SPVC_BASETYPE_FP32 || starts_with(varying, "flat"))
        return SpvDecorationFlat;
    if (!starts_with(varying, "COLOR"))
        return NO_QUALIFIER;
    bool is_shaded = !strcmp(varying->name, "COLOR0") || !strcmp(varying->name, "COLOR1");
    bool is_flat = options->d3d9_state.flat_shading &&
                   !(options->d3d9_specialize & DXSPV_SPECIALIZE_FLAT_SHADING);
    return is_shaded && is_flat ? SpvDecorationFlat : SpvDecorationCentroid;
}

static void prepare_side(const struct source_module *module, spvc_resource_type side)
{
    struct varyings list = list_varyings(module, side);
    bool is_own_choice = module->reflection->stage == DXSPV_STAGE_PIXEL;
    for (size_t i = 0; i < list.count; i++) {
        spvc_variable_id id = list.items[i].id;
        SpvDecoration qualifier = usual_qualifier(module, &list.items[i]);
        if (!is_own_choice && qualifier != NO_QUALIFIER && must_match(module->settings, qualifier))
            spvc_compiler_set_decoration(module->compiler, id, qualifier, 0);
        /* ES 3.00 has no locations between its two stages, which meet by name. */
        if (emit_glsl_version(module->settings) == 300) {
            char *name = format_text("varying%u", spvc_compiler_get_decoration(
                                                      module->compiler, id, SpvDecorationLocation));
            spvc_compiler_set_name(module->compiler, id, name);
            free(name);
        }
    }
}

void prepare_varyings(const struct source_module *module)
{
    prepare_side(module, SPVC_RESOURCE_TYPE_STAGE_INPUT);
    prepare_side(module, SPVC_RESOURCE_TYPE_STAGE_OUTPUT);
}

static const char *unforeseen_qualifier(const struct source_module *module,
                                        const spvc_reflected_resource *input)
{
    static const struct name qualifiers[] = {
        {"flat", SpvDecorationFlat},
        {"noperspective", SpvDecorationNoPerspective},
        {"centroid", SpvDecorationCentroid},
        {"sample", SpvDecorationSample},
    };
    for (size_t i = 0; i < COUNT_OF(qualifiers) && !starts_with(input, "to_pixel"); i++) {
        SpvDecoration qualifier = (SpvDecoration)qualifiers[i].value;
        if (spvc_compiler_has_decoration(module->compiler, input->id, qualifier) &&
            must_match(module->settings, qualifier) && qualifier != usual_qualifier(module, input))
            return qualifiers[i].text;
    }
    return NULL;
}

void warn_of_qualifiers(const struct source_module *module, struct log *log)
{
    if (module->reflection->stage != DXSPV_STAGE_PIXEL)
        return;
    struct varyings inputs = list_varyings(module, SPVC_RESOURCE_TYPE_STAGE_INPUT);
    const char *qualifier = NULL;
    for (size_t i = 0; i < inputs.count && !qualifier; i++)
        qualifier = unforeseen_qualifier(module, &inputs.items[i]);
    if (qualifier)
        log_warning(log,
                    "an input is %s, which this version of GLSL wants in the stage before too: "
                    "translate the two with --link",
                    qualifier);
}
