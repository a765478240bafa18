#include "cli/batch/passes.h"

#include "cli/batch/pipeline.h"

#include <stdlib.h>

#define STAGE_COUNT COUNT_OF(((dxspv_effect_pass *)0)->shaders)

static char *name_or_number(const char *name, const char *kind, uint32_t number)
{
    return *name ? format_text("%s", name) : format_text("%s%u", kind, number);
}

static char *name_pass(const struct finding *finding, uint32_t technique_number, uint32_t number)
{
    const dxspv_effect_technique *technique = finding->effect->techniques[technique_number];
    char *first = name_or_number(technique->name, "technique", technique_number);
    char *second = name_or_number(technique->passes[number]->name, "pass", number);
    const char *outer = finding->place.name ? finding->place.name : "", *group = technique->group;
    char *name = format_text("%s%s%s%s%s/%s", outer, *outer ? "/" : "", group, *group ? "/" : "",
                             first, second);
    free(first);
    free(second);
    return name;
}

/* ConstructGSWithSO may put the code of an earlier stage in the geometry shader's place, only to
 * describe what is captured. */
static bool is_no_stage(const dxspv_effect_shader *shader)
{
    dxspv_shader *module;
    if (!*shader->stream_outputs[0] ||
        dxspv_translate(NULL, shader->code, shader->size, NULL, &module) != DXSPV_OK)
        return false;
    dxspv_stage stage = dxspv_shader_reflection(module)->stage;
    dxspv_shader_destroy(module);
    return stage != DXSPV_STAGE_GEOMETRY;
}

static void add_pass(struct results *results, const struct source *source, struct finding finding,
                     const dxspv_effect_pass *pass)
{
    const struct settings *settings = results->settings;
    struct pipeline *pipeline = pipeline_create();
    char *stem = tree_stem_of_place(source, &finding.place, results->namer.extension);
    for (size_t stage = 0; stage < STAGE_COUNT; stage++) {
        const dxspv_effect_shader *shader = pass->shaders[stage];
        if (!shader || is_no_stage(shader))
            continue;
        finding.shader = (struct extracted_shader){finding.effect_offset + shader->offset,
                                                   shader->code, shader->size, "unknown"};
        /* Its module serves this pass alone. */
        dxspv_effect_shader linked = *shader;
        linked.passes = &pass;
        linked.pass_count = 1;
        finding.effect_shader = &linked;
        struct conversion *conversion = conversion_of_finding(settings, source->path, &finding);
        if (stage == DXSPV_STAGE_COMPUTE) {
            char *alone = format_text("%s.comp", stem);
            results_add(results, conversion, alone, false);
            free(alone);
        } else if (!pipeline_add(pipeline, settings, conversion, stem)) {
            pipeline->is_broken = true;
            results_add(results, conversion, NULL, false);
        }
    }
    pipeline_link(pipeline, settings);
    results_add_pipeline(results, pipeline);
    free(stem);
}

void add_passes(struct results *results, const struct source *source, const struct finding *finding)
{
    const dxspv_effect *effect = finding->effect;
    for (uint32_t i = 0; i < effect->technique_count; i++) {
        for (uint32_t n = 0; n < effect->techniques[i]->pass_count && results_go_on(results); n++) {
            struct finding named = *finding;
            char *name = name_pass(finding, i, n);
            named.place.name = name;
            add_pass(results, source, named, effect->techniques[i]->passes[n]);
            free(name);
        }
    }
}

bool is_in_a_pass(const struct finding *finding)
{
    const dxspv_effect_shader *shader = finding->effect_shader;
    for (uint32_t i = 0; shader && i < shader->pass_count; i++)
        for (size_t stage = 0; stage < STAGE_COUNT; stage++)
            if (shader->passes[i]->shaders[stage] == shader)
                return !is_no_stage(shader);
    return false;
}
