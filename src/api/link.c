/* dxspv_link: finds what each stage reads, from the last one backwards, by translating it. */
#include "translate/link/link.h"
#include "api/option_table.h"
#include "api/options.h"
#include "bytecode/sm4/opcodes.h"
#include "translate/fixed/fixed.h"

#include <dxspv/dxspv.h>

#define MAX_STAGES 5

struct request {
    dxspv_link_stage *stages;
    uint32_t count;
    void (*diagnose)(void *user, const dxspv_diagnostic *diagnostic);
    void *user;
};

#define refuse(task, ...) task_fail(task, DXSPV_ERROR_INVALID_ARGUMENT, __VA_ARGS__)

static void check_request(struct task *task, const struct request *request)
{
    if (!request->stages || request->count - 1 >= MAX_STAGES)
        refuse(task, "a pipeline has from 1 to %d stages", MAX_STAGES);
    for (uint32_t i = 0; i < request->count; i++) {
        const dxspv_link_stage *stage = &request->stages[i];
        bool has_own_options = stage->options;
        for (uint32_t j = 0; j < i; j++)
            has_own_options &= stage->options != request->stages[j].options;
        if ((!stage->code && stage->size) || !has_own_options)
            refuse(task, "each stage needs code, and options of its own");
    }
}

static void check_order(struct task *task, const struct program *earlier,
                        const struct program *later)
{
    static const uint8_t followers[] = {
        [DXSPV_STAGE_VERTEX] =
            1 << DXSPV_STAGE_HULL | 1 << DXSPV_STAGE_GEOMETRY | 1 << DXSPV_STAGE_PIXEL,
        [DXSPV_STAGE_HULL] = 1 << DXSPV_STAGE_DOMAIN,
        [DXSPV_STAGE_DOMAIN] = 1 << DXSPV_STAGE_GEOMETRY | 1 << DXSPV_STAGE_PIXEL,
        [DXSPV_STAGE_GEOMETRY] = 1 << DXSPV_STAGE_PIXEL,
        [DXSPV_STAGE_COMPUTE] = 0,
    };
    if (!(followers[earlier->stage] >> later->stage & 1))
        refuse(task, "%s cannot follow %s: the order is vertex, hull, domain, geometry, pixel",
               later->profile, earlier->profile);
}

/* Whoever calls dxspv_link has the fields, even if the size says less. */
static void attach_maps(dxspv_link_stage *stage, bool inputs, bool outputs)
{
    const uint32_t needed = offsetof(dxspv_options, output_map) + sizeof(void *);
    dxspv_options *options = stage->options;
    if (options->size < needed && (!options->size || options->size >= dxspv_options_first_size))
        options->size = needed;
    if (inputs)
        options->input_map = memset(&stage->inputs, 0, sizeof(stage->inputs));
    if (outputs)
        options->output_map = memset(&stage->outputs, 0, sizeof(stage->outputs));
}

static void decode(struct task *task, dxspv_link_stage *stage, bool has_inputs, bool has_outputs,
                   struct program *program)
{
    if (is_fixed_key(stage->code, stage->size))
        describe_fixed(task, stage->code, stage->size, program);
    else
        program_decode(task, stage->code, stage->size, program);
    task_locate(task, DXSPV_NONE, NULL);
    dxspv_options options;
    attach_maps(stage, has_inputs, has_outputs);
    accept_options(task, stage->options, &options);
    if (options.pass_through)
        describe_pass_through(task, options.pass_through, program);
}

/* The translation refers to `options`. */
static void survey(struct task *task, const dxspv_link_stage *stage, struct program *program,
                   dxspv_options *options, struct translation *t)
{
    accept_options(task, stage->options, options);
    if (options->input_map == &stage->inputs)
        options->input_map = &surveying_map;
    if (is_fixed_key(stage->code, stage->size))
        translate_fixed(t, task, stage->code, stage->size, program, options);
    else
        translate(t, task, program, options);
}

/* OpenGL takes these from the domain shader. */
static void pass_tessellator_modes(const struct program *hull, dxspv_options *options)
{
    for (uint32_t i = 0; i < hull->instruction_count; i++) {
        const struct instruction *declaration = &hull->instructions[i];
        if (declaration->opcode == SM4_DCL_PARTITIONING)
            options->tessellator_partitioning = declaration->controls;
        else if (declaration->opcode == SM4_DCL_OUTPUT_PRIMITIVE)
            options->tessellator_output = declaration->controls;
    }
}

static void link_to_earlier(struct task *task, dxspv_link_stage *later, struct program *program)
{
    dxspv_link_stage *earlier = later - 1;
    dxspv_options options, earlier_options;
    struct translation t;
    survey(task, later, program, &options, &t);
    accept_options(task, earlier->options, &earlier_options);
    link_pair(&(struct link){program - 1, &earlier_options, &t, &earlier->outputs, &later->inputs});
    if (program->stage == DXSPV_STAGE_DOMAIN && targets_opengl(&t))
        pass_tessellator_modes(program - 1, later->options);
}

/* The default locations have room for every output of shader models 4 and 5. */
static void link_alone(struct task *task, dxspv_link_stage *stage, struct program *program)
{
    bool is_vertex = program->stage == DXSPV_STAGE_VERTEX;
    bool maps_inputs = !is_vertex && program->stage != DXSPV_STAGE_COMPUTE;
    bool maps_outputs = is_vertex && program->major < 4;
    dxspv_options options;
    struct translation t;
    attach_maps(stage, maps_inputs, maps_outputs);
    survey(task, stage, program, &options, &t);
    if (maps_inputs)
        map_own_inputs(&t, &stage->inputs);
    if (maps_outputs)
        map_own_outputs(&t, &stage->outputs);
}

static void link_stages(struct task *task, void *argument)
{
    const struct request *request = argument;
    struct program programs[MAX_STAGES];
    check_request(task, request);
    for (uint32_t i = 0; i < request->count; i++) {
        decode(task, &request->stages[i], i > 0, i + 1 < request->count, &programs[i]);
        if (i)
            check_order(task, &programs[i - 1], &programs[i]);
    }
    if (request->count == 1)
        link_alone(task, request->stages, programs);
    for (uint32_t i = request->count - 1; i; i--)
        link_to_earlier(task, &request->stages[i], &programs[i]);
}

/* The translation that follows gives the warnings. */
static void pass_errors_on(void *user, const dxspv_diagnostic *diagnostic)
{
    const struct request *request = user;
    if (diagnostic->severity == DXSPV_SEVERITY_ERROR)
        request->diagnose(request->user, diagnostic);
}

static void serve(struct task *task, void *argument)
{
    struct request *request = argument;
    request->diagnose = task->diagnose;
    request->user = task->user;
    task->diagnose = task->diagnose ? pass_errors_on : NULL;
    task->user = request;
    dxspv_result result = task_run(task, link_stages, request);
    task->diagnose = request->diagnose;
    task->user = request->user;
    task_pass_on(task, result);
}

dxspv_result dxspv_link(dxspv_context *context, dxspv_link_stage *stages, uint32_t count)
{
    return context_run(context, serve, &(struct request){stages, count});
}
