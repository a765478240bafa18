/* Plans a job step by step, and chooses the pipeline's fixed state. */
#include "harness/plan/plan.h"

#include "api/feature_table.h"

#include "harness/plan/d3d_names.h"

#include <stdlib.h>

/* A shader that exports a stencil reference of 0 leaves no mark there, so the depth buffer starts
 * as a value that none is likely to write. */
#define UNLIKELY_DEPTH 0.7310586F

static const uint32_t primitive_sizes[] = {
    [HARNESS_POINTS] = 1,
    [HARNESS_LINES] = 2,
    [HARNESS_LINE_STRIP] = 2,
    [HARNESS_TRIANGLES] = 3,
    [HARNESS_TRIANGLE_STRIP] = 3,
    [HARNESS_LINES_ADJACENT] = 4,
    [HARNESS_TRIANGLES_ADJACENT] = 6,
};

static enum harness_topology default_topology(const struct plan *plan)
{
    const dxspv_reflection *geometry = plan_reflection(plan, DXSPV_STAGE_GEOMETRY);
    if (!geometry)
        return plan->stages[DXSPV_STAGE_PIXEL].shader ? HARNESS_TRIANGLES : HARNESS_POINTS;
    for (uint32_t i = HARNESS_POINTS; i < COUNT_OF(primitive_sizes); i++) {
        if (primitive_sizes[i] == geometry->input_vertex_count)
            return (enum harness_topology)i;
    }
    harness_unsupported(plan->task, "a geometry shader that takes patches");
}

static void choose_topology(struct plan *plan)
{
    struct plan_state *state = &plan->state;
    const dxspv_reflection *hull = plan_reflection(plan, DXSPV_STAGE_HULL);
    const dxspv_reflection *geometry = plan_reflection(plan, DXSPV_STAGE_GEOMETRY);
    if (hull || plan->stages[DXSPV_STAGE_DOMAIN].shader) {
        state->patch_size = hull ? max_u32(hull->input_vertex_count, 1) : 1;
        plan->vertex_count = state->patch_size;
    } else {
        state->topology = plan->job->topology ? plan->job->topology : default_topology(plan);
        plan->vertex_count = primitive_sizes[state->topology];
        if (geometry && geometry->input_vertex_count != plan->vertex_count)
            harness_reject(plan->task, "the geometry shader takes another topology");
    }
    if (plan->job->vertex_count)
        plan->vertex_count = plan->job->vertex_count;
}

uint32_t plan_captured_primitive_size(const struct plan *plan)
{
    const dxspv_reflection *geometry = plan_reflection(plan, DXSPV_STAGE_GEOMETRY);
    const dxspv_reflection *hull = plan_reflection(plan, DXSPV_STAGE_HULL);
    if (geometry) {
        switch (geometry->output_topology) {
        case D3D_TOPOLOGY_POINT_LIST: return 1;
        case D3D_TOPOLOGY_LINE_LIST:
        case D3D_TOPOLOGY_LINE_STRIP: return 2;
        default: return 3;
        }
    }
    if (hull) {
        if (hull->tessellator_output == D3D_TESSELLATOR_OUTPUT_POINT)
            return 1;
        return hull->tessellator_output == D3D_TESSELLATOR_OUTPUT_LINE ? 2 : 3;
    }
    uint32_t size = primitive_sizes[plan->state.topology];
    return size > 3 ? size / 2 : size;
}

static void choose_targets(struct plan *plan, const dxspv_reflection *pixel)
{
    const struct harness_job *job = plan->job;
    struct plan_state *state = &plan->state;
    state->rasterizes = true;
    state->written_targets = pixel->output_locations;
    state->samples = job->samples;
    state->viewports = job->viewports;
    state->dual_source = (job->options.flags & DXSPV_OPTION_DUAL_SOURCE) != 0;
    state->depth_test = job->depth_test ? job->depth_test : HARNESS_COMPARE_ALWAYS;
    plan->clear_depth = job->depth_test ? job->clear_depth : UNLIKELY_DEPTH;
    if (plan->stages[DXSPV_STAGE_GEOMETRY].shader)
        state->rasterized_stream = job->options.rasterized_stream;
    if (state->rasterized_stream != 0)
        harness_unsupported(plan->task, "rasterizing a stream other than 0");

    for (uint32_t i = 0; i < pixel->output_count; i++) {
        const dxspv_element *output = pixel->outputs[i];
        if (output->location == DXSPV_NONE || (state->dual_source && output->location > 0))
            continue;
        if (output->location >= PLAN_MAX_TARGETS)
            harness_unsupported(plan->task, "a render target at location %u", output->location);
        if (!state->targets[output->location])
            state->targets[output->location] = output->type;
        state->target_count = max_u32(state->target_count, output->location + 1);
    }
}

static void complete_pipeline(struct plan *plan)
{
    plan->state.stores_captures = plan_must_store_captures(plan);
    dxspv_features present = plan->device->features |
                             (plan->state.stores_captures ? DXSPV_FEATURE_TRANSFORM_FEEDBACK : 0);
    for (uint32_t stage = 0; stage < HARNESS_STAGE_COUNT; stage++) {
        const dxspv_reflection *reflection = plan_reflection(plan, (dxspv_stage)stage);
        dxspv_features missing = reflection ? reflection->features & ~present : 0;
        if (missing)
            harness_unsupported(plan->task, "the device lacks %s, which the %s needs",
                                describe_features(missing, plan->is_opengl).text,
                                reflection->profile);
        if (reflection) {
            struct module *module = &plan->stages[stage].module;
            module->words = dxspv_shader_spirv(plan->stages[stage].shader, &module->word_count);
            if (plan->job->rewrite)
                plan->job->rewrite(plan->job->inspect_user, plan->task, module);
        }
    }
    if (plan->stages[DXSPV_STAGE_COMPUTE].shader)
        return;
    choose_topology(plan);
    if (plan->stages[DXSPV_STAGE_PIXEL].shader)
        choose_targets(plan, plan_reflection(plan, DXSPV_STAGE_PIXEL));
    plan_vertices(plan);
}

void plan_job(struct plan *plan, const struct harness_job *job, struct harness_result *result)
{
    if (job->tracer)
        harness_unsupported(plan->task, "only the interpreter can trace");
    dxspv_features missing = job->options.promised_features & ~plan->device->features;
    if (missing)
        harness_unsupported(plan->task, "the device lacks the promised %s",
                            describe_features(missing, plan->is_opengl).text);
    plan->job = job;
    plan_stages(plan);
    complete_pipeline(plan);
    plan_capture_buffers(plan);
    plan_descriptors(plan, result);
}

void plan_pipeline(struct plan *plan, const dxspv_shader *shader)
{
    static const struct harness_job plain = {
        .width = 1, .height = 1, .layers = 1, .samples = 1, .viewports = 1, .w = 1};
    plan->job = &plain;
    plan->compiles_only = true;
    plan->stages[dxspv_shader_reflection(shader)->stage].shader = shader;
    complete_pipeline(plan);
}

void plan_release(struct plan *plan)
{
    for (uint32_t stage = 0; stage < HARNESS_STAGE_COUNT; stage++)
        dxspv_shader_destroy(plan->stages[stage].owned);
    dxspv_context_destroy(plan->context);
    *plan = (struct plan){0};
}

struct harness_bytes plan_key(const struct plan *plan)
{
    if (plan->compiles_only)
        return (struct harness_bytes){0};
    struct word_list key = {plan->task};
    put_words(&key, (const void *)&plan->state, sizeof(plan->state) / sizeof(uint32_t));
    for (uint32_t i = 0; i < HARNESS_STAGE_COUNT; i++) {
        const struct plan_stage *stage = &plan->stages[i];
        const dxspv_specialization *constants = &stage->specialization;
        put_words(&key, (const uint32_t[]){(uint32_t)stage->module.word_count, constants->count},
                  2);
        put_words(&key, stage->module.words, stage->module.word_count);
        put_words(&key, constants->values, constants->count);
    }
    return (struct harness_bytes){key.words.items, key.words.count * sizeof(uint32_t)};
}

bool plan_same_key(const struct harness_bytes *a, const struct harness_bytes *b)
{
    return a->size && a->size == b->size && memcmp(a->data, b->data, a->size) == 0;
}

struct harness_bytes plan_keep_key(const struct plan *plan, const struct harness_bytes *key)
{
    void *copy = key->size && !plan->device->fault.text[0] ? malloc(key->size) : NULL;
    if (!copy)
        return (struct harness_bytes){0};
    return (struct harness_bytes){memcpy(copy, key->data, key->size), key->size};
}
