/* A geometry shader that hands on what a vertex or domain shader writes, for stream output. */
#include "translate/sm4/sm4.h"

static const struct {
    uint32_t topology, count;
    uint8_t vertices[3]; /* without the adjacent ones */
} primitives[] = {
    [SM4_PRIMITIVE_POINT] = {SM4_TOPOLOGY_POINTS, 1, {0}},
    [SM4_PRIMITIVE_LINE] = {SM4_TOPOLOGY_LINE_STRIP, 2, {0, 1}},
    [SM4_PRIMITIVE_TRIANGLE] = {SM4_TOPOLOGY_TRIANGLE_STRIP, 3, {0, 1, 2}},
    [SM4_PRIMITIVE_LINE_ADJACENCY] = {SM4_TOPOLOGY_LINE_STRIP, 2, {1, 2}},
    [SM4_PRIMITIVE_TRIANGLE_ADJACENCY] = {SM4_TOPOLOGY_TRIANGLE_STRIP, 3, {0, 2, 4}},
};

void describe_pass_through(struct task *task, uint32_t primitive, struct program *program)
{
    task_locate(task, DXSPV_NONE, NULL);
    if (primitive >= COUNT_OF(primitives) || !primitives[primitive].count)
        task_fail(task, DXSPV_ERROR_INVALID_ARGUMENT, "the options have a wrong pass_through");
    if (program->major < 4 || !(1U << program->stage & (SM4_IN_VS | SM4_IN_DS)))
        task_fail(task, DXSPV_ERROR_INVALID_ARGUMENT,
                  "pass_through needs a vertex or domain shader of model 4 or 5, not %s",
                  program->profile);

    const struct instruction declarations[] = {
        {SM4_DCL_INPUT_PRIMITIVE, .controls = primitive},
        {SM4_DCL_OUTPUT_TOPOLOGY, .controls = primitives[primitive].topology},
        {SM4_DCL_MAX_OUTPUT_VERTICES, .literals = &primitives[primitive].count, .literal_count = 1},
    };
    *program = (struct program){
        .stage = DXSPV_STAGE_GEOMETRY,
        .major = 5,
        .profile = "gs_5_0",
        .instructions = memcpy(task_allocate(task, 1, sizeof(declarations)), declarations,
                               sizeof(declarations)),
        .instruction_count = COUNT_OF(declarations),
        .names = program->names,
        .names_size = program->names_size,
        .inputs = program->outputs,
        .outputs = program->outputs,
    };
}

void dx10_pass_through(struct sm4 *s)
{
    uint32_t primitive = s->t->options->pass_through;
    for (uint32_t i = 0; i < primitives[primitive].count; i++) {
        dx10_hold_inputs(s, ir_uint(s->ir, primitives[primitive].vertices[i]));
        dx10_store_outputs(s, s->outputs[0], 0);
        ir_effect(s->ir, IR_EMIT, 0, 0, 0);
    }
}
