/* Checks blocks and calls, in time that is linear in the instructions. */
#include "bytecode/sm1/sm1.h"

/* The main program, or a subroutine. */
struct routine {
    enum {
        UNSEEN,
        ENTERED,
        MEASURED
    } state;
    uint32_t next;     /* the instruction to measure next */
    uint32_t nesting;  /* at that instruction */
    uint32_t deepest;  /* so far, with what it calls */
    uint32_t expanded; /* instructions so far, with what it calls; it stops just past the limit */
    struct routine *caller;
};

struct flow {
    struct task *task;
    struct program *program;
    uint32_t *labels;
    uint32_t blocks[PROGRAM_MAX_NESTING]; /* the instruction that began each open one */
    uint32_t depth, open_loops;           /* a rep is a loop too */
    bool in_subroutine;
};

static struct task *at(const struct flow *flow, const struct instruction *instruction)
{
    sm1_locate(flow->task, flow->program, instruction);
    return flow->task;
}

static _Noreturn void reject_nesting(struct task *task)
{
    task_fail(task, DXSPV_ERROR_LIMIT, "flow control nests deeper than the limit of %d levels",
              PROGRAM_MAX_NESTING);
}

/* The instruction that ends the block that `opcode` begins, or SM1_NOP. */
static enum sm1_opcode block_end(uint32_t opcode)
{
    switch (opcode) {
    case SM1_IF:
    case SM1_IFC:
    case SM1_ELSE: return SM1_ENDIF;
    case SM1_LOOP: return SM1_ENDLOOP;
    case SM1_REP: return SM1_ENDREP;
    default: return SM1_NOP;
    }
}

static const char *mnemonic(uint32_t opcode)
{
    return sm1_find_form(opcode, SM_ALL)->mnemonic;
}

void sm1_check_depth_early(struct task *task, const struct sm1_profile *profile,
                           const uint8_t *code, size_t count)
{
    for (uint32_t offset = 4, depth = 0; count;) {
        uint32_t token = load_u32(code + offset), opcode = token & 0xffff;
        depth -= depth && sm1_ends_block(opcode);
        depth += sm1_starts_block(opcode);
        if (depth > PROGRAM_MAX_NESTING) {
            task_locate(task, offset, mnemonic(opcode));
            reject_nesting(task);
        }
        count -= opcode != SM1_COMMENT;
        offset += 4 + sm1_length(profile, token) * 4;
    }
}

static const struct instruction *innermost(const struct flow *flow)
{
    return &flow->program->instructions[flow->blocks[flow->depth - 1]];
}

static bool is_loop(uint32_t opcode)
{
    return opcode == SM1_LOOP || opcode == SM1_REP;
}

static void open_block(struct flow *flow, const struct instruction *instruction)
{
    if (flow->depth == PROGRAM_MAX_NESTING)
        reject_nesting(at(flow, instruction));
    flow->blocks[flow->depth++] = (uint32_t)(instruction - flow->program->instructions);
    flow->open_loops += is_loop(instruction->opcode);
}

static void close_block(struct flow *flow, struct instruction *instruction, enum sm1_opcode opener)
{
    if (!flow->depth)
        task_reject(at(flow, instruction), "unbalanced flow control: no %s is open",
                    mnemonic(opener));
    uint32_t open = innermost(flow)->opcode;
    if (is_loop(open) != is_loop(opener) || open == instruction->opcode)
        task_reject(at(flow, instruction), "unbalanced flow control: the open %s needs %s first",
                    mnemonic(open), mnemonic(block_end(open)));
    if (block_end(open) != block_end(opener)) {
        task_forgive(at(flow, instruction), "it ends a %s", mnemonic(open));
        instruction->opcode = (uint16_t)block_end(open);
    }
    flow->depth--;
    flow->open_loops -= is_loop(open);
}

static void check_closed(const struct flow *flow)
{
    if (flow->depth)
        task_reject(at(flow, innermost(flow)), "unbalanced flow control: its %s is missing",
                    mnemonic(block_end(innermost(flow)->opcode)));
}

static void define_label(struct flow *flow, const struct instruction *instruction)
{
    uint32_t label = instruction->sources[0].index[0];
    check_closed(flow);
    if (flow->labels[label] != DXSPV_NONE)
        task_reject(at(flow, instruction), "l%u is defined twice", label);
    flow->labels[label] = (uint32_t)(instruction - flow->program->instructions);
    flow->in_subroutine = true;
}

static void check_instruction(struct flow *flow, struct instruction *instruction)
{
    switch (instruction->opcode) {
    case SM1_IF:
    case SM1_IFC:
    case SM1_LOOP:
    case SM1_REP: open_block(flow, instruction); break;
    case SM1_ELSE:
        close_block(flow, instruction, SM1_IF);
        open_block(flow, instruction);
        break;
    case SM1_ENDIF: close_block(flow, instruction, SM1_IF); break;
    case SM1_ENDLOOP: close_block(flow, instruction, SM1_LOOP); break;
    case SM1_ENDREP: close_block(flow, instruction, SM1_REP); break;
    case SM1_BREAK:
    case SM1_BREAKC:
    case SM1_BREAKP:
        if (!flow->open_loops)
            task_reject(at(flow, instruction), "there is no loop or rep to leave");
        break;
    case SM1_RET:
        if (flow->depth) {
            task_forgive(at(flow, instruction), "it stands inside an open %s",
                         mnemonic(innermost(flow)->opcode));
            flow->program->returns_early = true;
        }
        break;
    case SM1_LABEL: define_label(flow, instruction); break;
    default: break;
    }
}

static void check_blocks(struct flow *flow, struct instruction *instructions)
{
    uint32_t count = flow->program->instruction_count;
    bool after_ret = false;
    for (uint32_t i = 0; i < count; i++) {
        if (after_ret != (instructions[i].opcode == SM1_LABEL))
            task_forgive(at(flow, &instructions[i]),
                         after_ret ? "it follows ret, so it never runs"
                                   : "no ret stands before it, so one is assumed");
        check_instruction(flow, &instructions[i]);
        after_ret = instructions[i].opcode == SM1_RET && !flow->depth;
    }
    check_closed(flow);
    if (flow->in_subroutine && !after_ret)
        task_forgive(at(flow, &instructions[count - 1]), "the last subroutine has no ret");
}

/* Counts one instruction of a routine. `callee` is what it calls, already measured, or NULL. */
static void measure_instruction(const struct flow *flow, struct routine *routine,
                                const struct instruction *instruction, const struct routine *callee,
                                bool is_main)
{
    routine->nesting -= sm1_ends_block(instruction->opcode);
    routine->nesting += sm1_starts_block(instruction->opcode);

    uint32_t depth = routine->nesting + (callee ? 1 + callee->deepest : 0);
    if (depth > PROGRAM_MAX_NESTING)
        reject_nesting(at(flow, instruction));
    routine->deepest = max_u32(routine->deepest, depth);

    uint32_t added = (is_main ? 0 : 1) + (callee ? callee->expanded : 0);
    routine->expanded = min_u32(routine->expanded + added, PROGRAM_MAX_EXPANSION + 1);
    if (is_main && routine->expanded > PROGRAM_MAX_EXPANSION)
        task_fail(at(flow, instruction), DXSPV_ERROR_LIMIT,
                  "subroutines expand to more than the limit of %d instructions",
                  PROGRAM_MAX_EXPANSION);
    routine->next++;
}

/* Walks depth first from `routine`, and measures each subroutine once. */
static void measure(const struct flow *flow, struct routine *subroutines, struct routine *routine,
                    const struct routine *main_program)
{
    const struct program *program = flow->program;
    while (routine) {
        routine->state = ENTERED;
        const struct instruction *instruction = &program->instructions[routine->next];
        if (routine->next == program->instruction_count || instruction->opcode == SM1_LABEL ||
            (instruction->opcode == SM1_RET && !routine->nesting)) {
            routine->state = MEASURED;
            routine = routine->caller;
            continue;
        }
        struct routine *callee = NULL;
        if (instruction->opcode == SM1_CALL || instruction->opcode == SM1_CALLNZ) {
            uint32_t label = instruction->sources[0].index[0];
            callee = &subroutines[label];
            if (flow->labels[label] == DXSPV_NONE)
                task_reject(at(flow, instruction), "l%u is not defined", label);
            if (callee->state == ENTERED)
                task_reject(at(flow, instruction), "recursion: l%u ends up calling itself", label);
            if (callee->state == UNSEEN) {
                callee->caller = routine;
                routine = callee;
                continue;
            }
        }
        measure_instruction(flow, routine, instruction, callee, routine == main_program);
    }
}

static void check_calls(const struct flow *flow, uint32_t label_count)
{
    struct routine *subroutines = task_allocate(flow->task, label_count, sizeof(*subroutines));
    for (uint32_t i = 0; i < label_count; i++)
        subroutines[i] = (struct routine){UNSEEN, flow->labels[i] + 1, .expanded = 1};

    struct routine main_program = {UNSEEN};
    measure(flow, subroutines, &main_program, &main_program);
    for (uint32_t i = 0; i < label_count; i++) {
        if (flow->labels[i] != DXSPV_NONE && subroutines[i].state == UNSEEN)
            measure(flow, subroutines, &subroutines[i], &main_program);
    }
}

void sm1_check_flow(struct task *task, struct program *program, struct instruction *instructions)
{
    uint32_t label_count = program->register_counts[FILE_LABEL];
    struct flow flow = {task, program, task_allocate(task, label_count, sizeof(uint32_t))};
    for (uint32_t i = 0; i < label_count; i++)
        flow.labels[i] = DXSPV_NONE;
    program->labels = flow.labels;

    check_blocks(&flow, instructions);
    if (label_count)
        check_calls(&flow, label_count);
}
