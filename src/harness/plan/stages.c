/* Translates a job's shaders so that each feeds the next. */
#include "harness/plan/plan.h"

#define POSITION_OPTIONS (DXSPV_OPTION_FLIP_Y | DXSPV_OPTION_SYMMETRIC_DEPTH)

/* The message goes where the task's own would. */
static void pass_on(void *user, const dxspv_diagnostic *diagnostic)
{
    const struct task *task = user;
    task->diagnose(task->user, diagnostic);
}

static const dxspv_reflection *translate(struct plan *plan, dxspv_stage stage,
                                         const dxspv_options *options)
{
    struct plan_stage *slot = &plan->stages[stage];
    const struct harness_code *code = &plan->job->shaders[stage];
    dxspv_shader_destroy(slot->owned);
    dxspv_result result =
        dxspv_translate(plan->context, code->bytes, code->size, options, &slot->owned);
    slot->shader = slot->owned;
    task_pass_on(plan->task, result);
    const dxspv_reflection *reflection = dxspv_shader_reflection(slot->shader);
    if (reflection->stage != stage)
        harness_reject(plan->task, "a %s shader stands in another stage's place",
                       reflection->profile);
    return reflection;
}

/* What holds for all stages. Captures and the position's options are for one. */
static dxspv_options shared_options(const struct plan *plan)
{
    dxspv_options options = plan->job->options;
    options.size = sizeof(options);
    if (plan->is_opengl)
        options.target = DXSPV_TARGET_OPENGL_4_5;
    options.flags &= ~(uint32_t)POSITION_OPTIONS;
    options.captures = NULL;
    options.capture_count = 0;
    memset(options.capture_strides, 0, sizeof(options.capture_strides));
    return options;
}

static dxspv_options options_for(const struct plan *plan, dxspv_stage stage, dxspv_options options)
{
    const dxspv_options *given = &plan->job->options;
    if (stage != DXSPV_STAGE_GEOMETRY)
        options.pass_through = 0;
    if (stage == DXSPV_STAGE_VERTEX)
        options.input_map = NULL;
    if (stage == plan->last_geometry_stage) {
        options.flags |= given->flags & POSITION_OPTIONS;
        options.captures = given->captures;
        options.capture_count = given->capture_count;
        if (given->capture_count)
            memcpy(options.capture_strides, given->capture_strides, sizeof(given->capture_strides));
    } else if (stage == DXSPV_STAGE_PIXEL) {
        options.wanted_outputs = 0;
        options.output_map = NULL;
        options.flags &= ~(uint32_t)DXSPV_OPTION_ONLY_WANTED_OUTPUTS;
    }
    return options;
}

static void specialize_sources(const struct harness_sources *sources, struct plan_stage *slot)
{
    const dxspv_reflection *reflection = dxspv_shader_reflection(slot->shader);
    dxspv_specialization *given = &slot->specialization;
    for (uint32_t i = 0; i < sources->constant_count; i++) {
        for (uint32_t j = 0; j < reflection->specialization_count; j++) {
            if (reflection->specializations[j] != sources->constant_ids[i])
                continue;
            given->ids[given->count] = sources->constant_ids[i];
            given->values[given->count++] = sources->constants[i];
        }
    }
}

static void specialize(struct plan *plan, struct plan_stage *slot)
{
    const struct harness_job *job = plan->job;
    const dxspv_reflection *reflection = dxspv_shader_reflection(slot->shader);
    dxspv_d3d9_specialize(slot->shader, job->specialization, &slot->specialization);
    if (job->sources)
        specialize_sources(job->sources, slot);
    else if (reflection->major >= 4 && reflection->specialization_ids)
        slot->specialization =
            (dxspv_specialization){1, {job->options.sample_count_id}, {job->samples}};
}

static void finish_stage(struct plan *plan, dxspv_stage stage, dxspv_options options)
{
    const struct harness_job *job = plan->job;
    if (stage == plan->last_geometry_stage) {
        if (!options.capture_count && !harness_has_stage(job, DXSPV_STAGE_PIXEL))
            plan_capture_outputs(plan, translate(plan, stage, &options), &options);
        plan->flipped_y = options.flags & DXSPV_OPTION_FLIP_Y;
        plan->symmetric_depth = options.flags & DXSPV_OPTION_SYMMETRIC_DEPTH;
        plan->capturing_options = options;
    }
    translate(plan, stage, &options);
    specialize(plan, &plan->stages[stage]);
    if (job->inspect)
        job->inspect(job->inspect_user, plan->stages[stage].shader);
}

/* By hand, as a host that does not call dxspv_link has to. */
static void translate_apart(struct plan *plan, dxspv_options shared, const dxspv_stage *stages,
                            uint32_t count)
{
    if (plan->is_opengl && harness_has_stage(plan->job, DXSPV_STAGE_HULL)) {
        dxspv_options options = options_for(plan, DXSPV_STAGE_HULL, shared);
        const dxspv_reflection *hull = translate(plan, DXSPV_STAGE_HULL, &options);
        shared.tessellator_partitioning = hull->tessellator_partitioning;
        shared.tessellator_output = hull->tessellator_output;
    }
    bool narrow = plan->last_geometry_stage == DXSPV_STAGE_GEOMETRY &&
                  translate(plan, DXSPV_STAGE_GEOMETRY, &shared)->narrow_outputs;

    const dxspv_reflection *next = NULL;
    while (count--) {
        dxspv_stage stage = stages[count];
        dxspv_options options = options_for(plan, stage, shared);
        if (next && stage != DXSPV_STAGE_HULL)
            options.wanted_outputs |= next->input_locations;
        if (next)
            options.missing_inputs = 0;
        if (stage == DXSPV_STAGE_PIXEL && narrow)
            options.flags |= DXSPV_OPTION_NARROW_INPUTS;
        finish_stage(plan, stage, options);
        next = plan_reflection(plan, stage);
    }
}

static void translate_linked(struct plan *plan, dxspv_options shared, const dxspv_stage *stages,
                             uint32_t count)
{
    static const dxspv_varying_map unread = {0};
    dxspv_options options[HARNESS_STAGE_COUNT] = {0};
    dxspv_link_stage *linked = task_allocate(plan->task, count, sizeof(*linked));
    for (uint32_t i = 0; i < count; i++) {
        const struct harness_code *code = &plan->job->shaders[stages[i]];
        options[i] = options_for(plan, stages[i], shared);
        linked[i] = (dxspv_link_stage){code->bytes, code->size, &options[i]};
    }
    if (stages[count - 1] == plan->last_geometry_stage && options[count - 1].capture_count)
        options[count - 1].output_map = &unread;
    task_pass_on(plan->task, dxspv_link(plan->context, linked, count));
    for (uint32_t i = 0; i < count; i++)
        finish_stage(plan, stages[i], options[i]);
}

void plan_stages(struct plan *plan)
{
    static const dxspv_stage forwards[] = {DXSPV_STAGE_VERTEX, DXSPV_STAGE_HULL,
                                           DXSPV_STAGE_DOMAIN, DXSPV_STAGE_GEOMETRY,
                                           DXSPV_STAGE_PIXEL,  DXSPV_STAGE_COMPUTE};
    const struct harness_job *job = plan->job;
    dxspv_context_params params = {.user = plan->task, .diagnose = pass_on};
    if (dxspv_context_create(&params, &plan->context) != DXSPV_OK)
        task_out_of_memory(plan->task);

    plan->last_geometry_stage = DXSPV_STAGE_VERTEX;
    if (harness_has_stage(job, DXSPV_STAGE_GEOMETRY))
        plan->last_geometry_stage = DXSPV_STAGE_GEOMETRY;
    else if (harness_has_stage(job, DXSPV_STAGE_DOMAIN))
        plan->last_geometry_stage = DXSPV_STAGE_DOMAIN;

    dxspv_stage stages[HARNESS_STAGE_COUNT];
    uint32_t count = 0;
    for (size_t i = 0; i < COUNT_OF(forwards); i++) {
        if (harness_has_stage(job, forwards[i]))
            stages[count++] = forwards[i];
    }
    /* The partner of a lone shader goes by the default locations. */
    if (job->unlinked || count < 2)
        translate_apart(plan, shared_options(plan), stages, count);
    else
        translate_linked(plan, shared_options(plan), stages, count);
}
