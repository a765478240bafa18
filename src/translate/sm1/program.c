/* Goes through a program: its declarations first, then its instructions and their flow. */
#include "translate/sm1/preshader_plan.h"
#include "translate/sm1/sm1.h"

#define MAX_HARDWARE_TURNS 255

/* By the opcode's low byte, which also tells phase from the rest. */
static const uint8_t kinds[256] = {
#define X(name, number, mnemonic, kind, ...) [(number)&0xff] = KIND_##kind,
    SM1_OPCODES(X, SM1_NO_ROW)
#undef X
};

static enum sm1_kind kind_of(const struct instruction *instruction)
{
    return instruction->opcode == SM1_NOP ? KIND_SETUP : kinds[instruction->opcode & 0xff];
}

static void locate(struct sm1 *s, const struct instruction *instruction)
{
    s->instruction = instruction;
    locate_instruction(s->t, instruction);
}

static void allocate_registers(struct sm1 *s)
{
    static const uint8_t files[] = {
        FILE_TEMP,    FILE_INPUT,          FILE_OUTPUT,       FILE_DEPTH,
        FILE_ADDRESS, FILE_PREDICATE,      FILE_TEXTURE,      FILE_POSITION,
        FILE_FOG,     FILE_POINT_SIZE,     FILE_VERTEX_COLOR, FILE_VERTEX_TEXCOORD,
        FILE_COLOR,   FILE_PIXEL_POSITION, FILE_FACE,
    };
    uint32_t *counts = s->counts;
    memcpy(counts, s->program->register_counts, sizeof(s->counts));
    if (s->pixel)
        counts[FILE_COLOR] = max_u32(counts[FILE_COLOR], 1);
    if (s->ps_1_x) {
        counts[FILE_TEMP] = max_u32(counts[FILE_TEMP], 1);
        counts[FILE_DEPTH] = 1;
        counts[FILE_SAMPLER] = max_u32(counts[FILE_TEMP], counts[FILE_TEXTURE]);
    }

    uint32_t apart = s->ps_1_x && !s->ps_1_4 ? counts[FILE_TEXTURE] : 0;
    uint32_t total = apart;
    for (size_t i = 0; i < COUNT_OF(files); i++)
        total += counts[files[i]];
    struct sm1_register *next = task_allocate_zeroed(s->t->task, total, sizeof(*next));
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        s->files[files[i]] = next;
        next += counts[files[i]];
    }
    s->texcoords = apart ? next : s->files[FILE_TEXTURE];
    s->samplers = task_allocate_zeroed(s->t->task, counts[FILE_SAMPLER], sizeof(*s->samplers));
}

static bool takes_derivatives(const struct instruction *instruction)
{
    uint32_t opcode = instruction->opcode;
    if (kind_of(instruction) == KIND_TEXTURE)
        return opcode != SM1_TEXKILL && opcode != SM1_TEXLDL && opcode != SM1_TEXLDD;
    return opcode == SM1_DSX || opcode == SM1_DSY;
}

/* A def counts from the start, wherever it stands. */
static void survey(struct sm1 *s)
{
    const struct instruction *instruction = s->program->instructions;
    for (uint32_t left = s->program->instruction_count; left; left--, instruction++) {
        if (instruction->opcode == SM1_DCL) {
            locate(s, instruction);
            dx9_declare(s, instruction);
        } else if (kind_of(instruction) == KIND_SETUP && instruction->destination_count) {
            dx9_define(s, instruction);
        } else if (takes_derivatives(instruction)) {
            s->last_derivative = instruction;
        }
        for (uint32_t i = 0; s->may_index && i < instruction->source_count; i++) {
            const struct operand *source = &instruction->sources[i];
            s->reads_floats_relatively |= source->file == FILE_FLOAT && source->relative;
        }
    }
}

static void start_loop(struct sm1 *s, const struct operand *control, bool counts_aL)
{
    struct ir *ir = s->ir;
    ir_value parameters = dx9_integer(s, control->index[0]);
    struct sm1_loop *loop = task_allocate(s->t->task, 1, sizeof(*loop));
    *loop = (struct sm1_loop){.outer = s->loop, .counters = ir_local(ir)};
    s->loop = loop;
    if (counts_aL) {
        ir_write(ir, &loop->counters, MASK_Y, ir_extract(ir, parameters, 1));
        loop->step = ir_extract(ir, parameters, 2);
    }
    ir_value turns = ir_extract(ir, parameters, 0);
    if (s->program->minor != UINT8_MAX)
        turns = ir_with_uint(ir, IR_SMIN, turns, MAX_HARDWARE_TURNS);

    ir_loop(ir);
    s->routine->breakable_depth++;
    ir_value turn = ir_read_lane(ir, &loop->counters, 0, IR_U32);
    ir_break_if(ir, ir_binary(ir, IR_SAT_LEAST, turn, turns));
}

static void end_loop(struct sm1 *s)
{
    struct ir *ir = s->ir;
    struct sm1_loop *loop = s->loop;
    ir_value turn = ir_read_lane(ir, &loop->counters, 0, IR_U32);
    ir_write(ir, &loop->counters, MASK_X, ir_with_uint(ir, IR_IADD, turn, 1));
    if (loop->step) {
        ir_value index = ir_read_lane(ir, &loop->counters, 1, IR_U32);
        ir_write(ir, &loop->counters, MASK_Y, ir_binary(ir, IR_IADD, index, loop->step));
    }
    ir_end_loop(ir);
    after_breakable(ir, s->routine);
    s->loop = loop->outer;
}

static ir_value comparison(struct sm1 *s, const struct instruction *instruction)
{
    ir_value a = dx9_read_scalar(s, &instruction->sources[0]);
    ir_value b = dx9_read_scalar(s, &instruction->sources[1]);
    return dx9_compare(s->ir, instruction->controls, a, b);
}

static void run(struct sm1 *s, uint32_t first);

/* NOLINTNEXTLINE(misc-no-recursion): the decoder bounds the depth of calls. */
static void call(struct sm1 *s, const struct operand *label)
{
    s->call_depth++;
    run(s, s->program->labels[label->index[0]] + 1);
    s->call_depth--;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void flow(struct sm1 *s, const struct instruction *instruction)
{
    struct ir *ir = s->ir;
    const struct operand *sources = instruction->sources;
    switch (instruction->opcode) {
    case SM1_IF: ir_if(ir, dx9_read_condition(s, &sources[0], MASK_X)); break;
    case SM1_IFC: ir_if(ir, comparison(s, instruction)); break;
    case SM1_ELSE: ir_else(ir); break;
    case SM1_ENDIF: ir_end_if(ir); break;
    case SM1_LOOP: start_loop(s, &sources[1], true); break;
    case SM1_REP: start_loop(s, &sources[0], false); break;
    case SM1_ENDLOOP:
    case SM1_ENDREP: end_loop(s); break;
    case SM1_BREAK: ir_break_if(ir, ir_bool(ir, true)); break;
    case SM1_BREAKC: ir_break_if(ir, comparison(s, instruction)); break;
    case SM1_BREAKP: ir_break_if(ir, dx9_read_condition(s, &sources[0], MASK_X)); break;
    case SM1_RET: return_if(ir, s->routine, ir_bool(ir, true)); break;
    case SM1_CALL: call(s, &sources[0]); break;
    case SM1_CALLNZ:
        ir_if(ir, dx9_read_condition(s, &sources[1], MASK_X));
        call(s, &sources[0]);
        ir_end_if(ir);
        break;
    default: task_fail(s->t->task, DXSPV_ERROR_UNSUPPORTED, "it cannot be translated");
    }
}

/* Both halves of a co-issued pair read before either writes. */
static void run_pair(struct sm1 *s, const struct instruction *pair)
{
    struct result first = dx9_arithmetic(s);
    locate(s, &pair[1]);
    struct result second = dx9_arithmetic(s);
    dx9_write(s, &pair[0], first);
    dx9_write(s, &pair[1], second);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void run_instructions(struct sm1 *s, uint32_t first)
{
    const uint32_t own_depth = s->ir->depth;
    const struct instruction *end = s->program->instructions + s->program->instruction_count;
    for (const struct instruction *next = s->program->instructions + first; next != end;) {
        const struct instruction *instruction = next++;
        enum sm1_kind kind = kind_of(instruction);
        if (kind == KIND_SETUP)
            continue;
        if (instruction->opcode == SM1_LABEL ||
            (instruction->opcode == SM1_RET && s->ir->depth == own_depth))
            return;

        locate(s, instruction);
        if (kind == KIND_FLOW) {
            flow(s, instruction);
        } else if (kind == KIND_TEXTURE) {
            dx9_write(s, instruction, dx9_texture(s));
        } else if (next != end && next->coissued && kind_of(next) == KIND_ARITHMETIC) {
            run_pair(s, instruction);
            next++;
        } else if (!dx9_rename(s, instruction)) {
            dx9_write(s, instruction, dx9_arithmetic(s));
        }
        if (s->t->discard_pending && instruction >= s->last_derivative && !s->ir->depth &&
            !s->call_depth)
            finish_discards(s->t);
    }
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void run(struct sm1 *s, uint32_t first)
{
    struct routine *caller = s->routine;
    struct routine routine = {.returned = ir_local(s->ir)};
    s->routine = &routine;
    if (s->program->returns_early)
        start_block(s->ir);
    run_instructions(s, first);
    if (s->program->returns_early)
        ir_end_switch(s->ir);
    s->routine = caller;
}

void dx9_prepare(struct sm1 *s, struct translation *t)
{
    const struct program *program = t->program;
    *s = (struct sm1){
        .t = t,
        .ir = &t->ir,
        .program = program,
        .pixel = program->stage == DXSPV_STAGE_PIXEL,
        .may_index = program->register_counts[FILE_ADDRESS] || program->register_counts[FILE_LOOP],
    };
    s->ps_1_x = s->pixel && program->major == 1;
    s->ps_1_4 = s->ps_1_x && program->minor == 4;
    LIST_START(t->task, s->inputs, 16);
    LIST_START(t->task, s->outputs, 16);
    allocate_registers(s);
    dx9_prepare_constants(s);
}

void dx9_start(struct sm1 *s)
{
    task_locate(s->t->task, DXSPV_NONE, NULL);
    dx9_add_implied_varyings(s);
    (s->pixel ? dx9_start_pixel : dx9_start_vertex)(s);
}

void dx9_finish(struct sm1 *s)
{
    task_locate(s->t->task, DXSPV_NONE, NULL);
    for (uint32_t i = 0; i < s->inputs.count; i++) {
        const struct varying *input = &s->inputs.items[i];
        if (!input->implied || dx9_register_of(s, input)->used)
            dx9_reflect(s, false, input);
    }
    (s->pixel ? dx9_finish_pixel : dx9_finish_vertex)(s);
}

static const struct preshader_plan *adopt_preshader(struct translation *t)
{
    const struct preshader_plan *plan =
        plan_preshader(t->task, t->program, has_option(t, DXSPV_OPTION_INLINE_PRESHADER));
    t->program = &plan->program;
    t->reflection.needs_preshader = !plan->is_compiled_in;
    t->reflection.preshader_parameter_count = plan->parameter_count;
    t->reflection.preshader_parameters = plan->parameters;
    return plan;
}

void translate_sm1(struct translation *t)
{
    const struct preshader_plan *plan = t->program->preshader ? adopt_preshader(t) : NULL;
    struct sm1 s;
    dx9_prepare(&s, t);
    survey(&s);
    dx9_start(&s);
    if (plan && plan->is_compiled_in)
        dx9_run_preshader(&s, plan);
    run(&s, 0);
    dx9_finish(&s);
}
