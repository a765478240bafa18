/* What sets the six stages apart: their execution modes, and what surrounds their code. */
#include "translate/sm4/sm4.h"

/* With its instance id known, a phase needs no selects to index its outputs. */
#define MAX_UNROLLED_INSTRUCTIONS 128

static const uint8_t geometry_inputs[] = {
    [1] = SpvExecutionModeInputPoints,
    [2] = SpvExecutionModeInputLines,
    [3] = SpvExecutionModeTriangles,
    [4] = SpvExecutionModeInputLinesAdjacency,
    [6] = SpvExecutionModeInputTrianglesAdjacency,
};

static void declare_input_primitive(struct translation *t, uint32_t primitive)
{
    static const uint8_t vertices[SM4_PRIMITIVE_PATCH_1] = {0, 1, 2, 3, 0, 0, 4, 6};
    uint32_t count = primitive < SM4_PRIMITIVE_PATCH_1 ? vertices[primitive]
                                                       : primitive - SM4_PRIMITIVE_PATCH_1 + 1;
    if (count >= COUNT_OF(geometry_inputs) || !geometry_inputs[count])
        task_fail(t->task, DXSPV_ERROR_UNSUPPORTED,
                  "neither Vulkan nor OpenGL gives a geometry shader patches of %u points", count);
    t->reflection.input_primitive = primitive;
    t->reflection.input_vertex_count = count;
}

void dx10_declare_setting(struct sm4 *s)
{
    dxspv_reflection *reflection = &s->t->reflection;
    const uint32_t *literals = s->instruction->literals;
    uint32_t value = s->instruction->controls;
    switch (s->instruction->opcode) {
    case SM4_DCL_STREAM: s->declared_stream = s->instruction->destinations[0].index[0]; break;
    case SM4_DCL_OUTPUT_TOPOLOGY:
        if (!reflection->output_topology || s->declared_stream == s->t->options->rasterized_stream)
            reflection->output_topology = value;
        break;
    case SM4_DCL_INPUT_PRIMITIVE: declare_input_primitive(s->t, value); break;
    case SM4_DCL_MAX_OUTPUT_VERTICES: reflection->output_vertex_count = literals[0]; break;
    case SM4_DCL_GS_INSTANCES: s->gs_instances = literals[0]; break;
    case SM4_DCL_INPUT_POINTS: reflection->input_vertex_count = value; break;
    case SM4_DCL_OUTPUT_POINTS: reflection->output_vertex_count = value; break;
    case SM4_DCL_DOMAIN: reflection->tessellator_domain = value; break;
    case SM4_DCL_PARTITIONING: reflection->tessellator_partitioning = value; break;
    case SM4_DCL_OUTPUT_PRIMITIVE: reflection->tessellator_output = value; break;
    case SM4_DCL_THREAD_GROUP:
        memcpy(reflection->thread_group_size, literals, sizeof(reflection->thread_group_size));
        break;
    default: break; /* the decoder has counted it, or it is a hint */
    }
}

static void add_geometry_modes(struct sm4 *s)
{
    struct translation *t = s->t;
    uint32_t topology = t->reflection.output_topology;
    s->inputs->vertex_count = t->reflection.input_vertex_count;
    add_mode(t, geometry_inputs[s->inputs->vertex_count]);
    add_mode(t, topology == SM4_TOPOLOGY_TRIANGLE_STRIP ? SpvExecutionModeOutputTriangleStrip
                : topology == SM4_TOPOLOGY_LINE_STRIP   ? SpvExecutionModeOutputLineStrip
                                                        : SpvExecutionModeOutputPoints);
    add_mode_with(t, SpvExecutionModeOutputVertices, max_u32(t->reflection.output_vertex_count, 1));
    add_mode_with(t, SpvExecutionModeInvocations, max_u32(s->gs_instances, 1));
}

static void add_tessellator_modes(struct translation *t, uint32_t partitioning, uint32_t output)
{
    add_mode(t, partitioning == SM4_PARTITIONING_FRACTIONAL_ODD
                    ? SpvExecutionModeSpacingFractionalOdd
                : partitioning == SM4_PARTITIONING_FRACTIONAL_EVEN
                    ? SpvExecutionModeSpacingFractionalEven
                    : SpvExecutionModeSpacingEqual);
    /* OpenGL's domain has its origin at the bottom. */
    bool counterclockwise = (output == SM4_OUTPUT_TRIANGLE_COUNTERCLOCKWISE) != targets_opengl(t);
    add_mode(t, counterclockwise ? SpvExecutionModeVertexOrderCcw : SpvExecutionModeVertexOrderCw);
    if (output == SM4_OUTPUT_POINT)
        add_mode(t, SpvExecutionModePointMode);
}

static void add_tessellation_modes(struct sm4 *s)
{
    static const uint8_t domains[] = {
        [SM4_DOMAIN_ISOLINE] = SpvExecutionModeIsolines,
        [SM4_DOMAIN_TRIANGLE] = SpvExecutionModeTriangles,
        [SM4_DOMAIN_QUAD] = SpvExecutionModeQuads,
    };
    struct translation *t = s->t;
    const dxspv_reflection *reflection = &t->reflection;
    s->inputs->vertex_count =
        max_u32(max_u32(s->inputs->vertex_count, reflection->input_vertex_count), 1);
    if (dx10_is_stage(s, DXSPV_STAGE_DOMAIN)) {
        add_mode(t, domains[reflection->tessellator_domain]);
        if (targets_opengl(t) || t->options->tessellator_partitioning)
            add_tessellator_modes(t, t->options->tessellator_partitioning,
                                  t->options->tessellator_output);
        return;
    }
    s->outputs[0]->vertex_count = max_u32(reflection->output_vertex_count, 1);
    add_mode_with(t, SpvExecutionModeOutputVertices, s->outputs[0]->vertex_count);
    if (!targets_opengl(t))
        add_tessellator_modes(t, reflection->tessellator_partitioning,
                              reflection->tessellator_output);
}

void dx10_add_modes(struct sm4 *s)
{
    struct translation *t = s->t;
    const uint32_t *size = t->reflection.thread_group_size;
    switch (s->program->stage) {
    case DXSPV_STAGE_PIXEL:
        if (s->program->global_flags & SM4_GLOBAL_EARLY_DEPTH_STENCIL)
            add_mode(t, SpvExecutionModeEarlyFragmentTests);
        if (s->interlocks)
            add_mode(t, SpvExecutionModePixelInterlockOrderedEXT);
        break;
    case DXSPV_STAGE_GEOMETRY: add_geometry_modes(s); break;
    case DXSPV_STAGE_HULL:
    case DXSPV_STAGE_DOMAIN: add_tessellation_modes(s); break;
    case DXSPV_STAGE_COMPUTE:
        ir_add_mode(s->ir,
                    (struct ir_mode){SpvExecutionModeLocalSize, 3, {size[0], size[1], size[2]}});
        break;
    default: break;
    }
}

static void end_with(struct sm4 *s, enum ir_op plain, enum ir_op streamed, uint32_t stream)
{
    if (s->program->register_counts[FILE_STREAM] > 1)
        ir_effect(s->ir, streamed, ir_uint(s->ir, stream), 0, 0);
    else
        ir_effect(s->ir, plain, 0, 0, 0);
}

/* Direct3D drops the vertices past dcl_maxout, where SPIR-V leaves them undefined. */
void dx10_emit(struct sm4 *s, enum ir_op op)
{
    struct ir *ir = s->ir;
    const struct instruction *instruction = s->instruction;
    uint32_t stream = instruction->source_count ? instruction->sources[0].index[0] : 0;
    if (op == IR_EMIT) {
        ir_value count = ir_read_lane(ir, &s->emitted, 0, IR_U32);
        ir_if(ir, ir_with_uint(ir, IR_ULESS, count, s->t->reflection.output_vertex_count));
        dx10_store_outputs(s, s->outputs[stream], 0);
        end_with(s, IR_EMIT, IR_EMIT_STREAM, stream);
        ir_end_if(ir);
        ir_write(ir, &s->emitted, 1, ir_with_uint(ir, IR_IADD, count, 1));
    }
    if (instruction->opcode != SM4_EMIT && instruction->opcode != SM4_EMIT_STREAM)
        end_with(s, IR_CUT, IR_CUT_STREAM, stream);
}

static bool is_phase(const struct instruction *instruction)
{
    return instruction->opcode >= SM4_HS_CONTROL_POINT_PHASE &&
           instruction->opcode <= SM4_HS_JOIN_PHASE;
}

static void run_patch_phase(struct sm4 *s, uint32_t first)
{
    struct ir *ir = s->ir;
    const struct program *program = s->program;
    uint32_t instances = 1, end = first;
    for (; end < program->instruction_count && !is_phase(&program->instructions[end]); end++) {
        const struct instruction *instruction = &program->instructions[end];
        if (instruction->opcode == SM4_DCL_FORK_INSTANCES ||
            instruction->opcode == SM4_DCL_JOIN_INSTANCES)
            instances = instruction->literals[0];
    }

    bool is_short = (end - first) * instances <= MAX_UNROLLED_INSTRUCTIONS && !program->labels;
    if (instances == 1 || is_short) {
        for (uint32_t i = 0; i < instances; i++) {
            s->phase_instance = ir_uint(ir, i);
            dx10_run(s, first);
        }
        return;
    }
    struct ir_register instance = ir_local(ir);
    ir_loop(ir);
    s->phase_instance = ir_read_lane(ir, &instance, 0, IR_U32);
    ir_break_if(ir, ir_with_uint(ir, IR_UAT_LEAST, s->phase_instance, instances));
    dx10_run(s, first);
    ir_write(ir, &instance, 1, ir_with_uint(ir, IR_IADD, s->phase_instance, 1));
    ir_end_loop(ir);
}

/* Each invocation makes a control point. The first then runs the other phases alone. */
static void run_hull(struct sm4 *s)
{
    struct ir *ir = s->ir;
    const struct program *program = s->program;
    ir_value point = dx10_unnumbered_input(s, FILE_OUTPUT_POINT_ID);
    uint32_t next = 0;
    while (next < program->instruction_count && !is_phase(&program->instructions[next]))
        next++;
    if (next < program->instruction_count &&
        program->instructions[next].opcode == SM4_HS_CONTROL_POINT_PHASE)
        dx10_run(s, ++next);
    else
        dx10_hold_inputs(s, ir_with_uint(ir, IR_UMIN, point, s->inputs->vertex_count - 1));
    dx10_store_outputs(s, s->outputs[0], point);
    memset(s->held, 0, sizeof(s->held));

    if (program->register_counts[FILE_OUTPUT_POINT]) {
        ir_value group = ir_uint(ir, SpvScopeWorkgroup);
        ir_value invocation = ir_uint(ir, SpvScopeInvocation);
        ir_effect(ir, IR_BARRIER, group, invocation, ir_uint(ir, SpvMemorySemanticsMaskNone));
    }
    ir_if(ir, ir_with_uint(ir, IR_IEQUAL, point, 0));
    for (; next < program->instruction_count; next++) {
        if (is_phase(&program->instructions[next]))
            run_patch_phase(s, next + 1);
    }
    dx10_store_outputs(s, s->patch, 0);
    ir_end_if(ir);
}

/* OpenGL ignores oMask unless the target is multisampled. */
static void discard_if_uncovered(struct sm4 *s)
{
    struct ir *ir = s->ir;
    ir_value given = ir_cast(ir, dx10_unnumbered_input(s, FILE_INPUT_COVERAGE), IR_U32);
    ir_value kept = ir_read_lane(ir, &s->held[HELD_COVERAGE], 0, IR_U32);
    ir_value left = ir_binary(ir, IR_BIT_AND, given, kept);
    discard_if(s->t, ir_with_uint(ir, IR_IEQUAL, left, 0), false);
}

/* The threads take the words in turn. */
static void zero_words(struct sm4 *s, ir_value variable, uint32_t thread_count)
{
    struct ir *ir = s->ir;
    uint32_t length = ir_variable_of(ir, variable)->length;
    struct ir_register next = ir_local(ir);
    ir_write(ir, &next, 1, dx10_unnumbered_input(s, FILE_THREAD_INDEX));
    ir_loop(ir);
    ir_value index = ir_read_lane(ir, &next, 0, IR_U32);
    ir_break_if(ir, ir_with_uint(ir, IR_UAT_LEAST, index, length));
    ir_store(ir, variable, 0, index, ir_uint(ir, 0));
    ir_write(ir, &next, 1, ir_with_uint(ir, IR_IADD, index, thread_count));
    ir_end_loop(ir);
}

static void zero_shared_memory(struct sm4 *s)
{
    const uint32_t *size = s->t->reflection.thread_group_size;
    for (uint32_t i = 0; i < s->program->register_counts[FILE_SHARED]; i++) {
        struct resource *shared = s->resources[FILE_SHARED][i];
        if (shared)
            zero_words(s, dx10_variable(s, shared, DXSPV_ACCESS_WRITE),
                       size[0] * size[1] * size[2]);
    }
    ir_value group = ir_uint(s->ir, SpvScopeWorkgroup);
    uint32_t memory = SpvMemorySemanticsWorkgroupMemoryMask | SpvMemorySemanticsAcquireReleaseMask;
    ir_effect(s->ir, IR_BARRIER, group, group, ir_uint(s->ir, memory));
}

void dx10_run_stage(struct sm4 *s)
{
    if (dx10_is_stage(s, DXSPV_STAGE_HULL)) {
        run_hull(s);
        return;
    }
    if (s->program->register_counts[FILE_SHARED] &&
        has_option(s->t, DXSPV_OPTION_ZERO_SHARED_MEMORY))
        zero_shared_memory(s);
    if (s->t->options->pass_through) {
        dx10_pass_through(s);
        return;
    }
    if (s->interlocks)
        ir_effect(s->ir, IR_BEGIN_INTERLOCK, 0, 0, 0);
    dx10_run(s, 0);
    if (s->interlocks)
        ir_effect(s->ir, IR_END_INTERLOCK, 0, 0, 0);
    finish_discards(s->t);
    if (dx10_is_stage(s, DXSPV_STAGE_PIXEL))
        dx10_finish_pixel(s);
    if (targets_opengl(s->t) && s->program->register_counts[FILE_OUTPUT_COVERAGE])
        discard_if_uncovered(s);
    if (!dx10_is_stage(s, DXSPV_STAGE_GEOMETRY))
        dx10_store_outputs(s, s->outputs[0], 0);
}
