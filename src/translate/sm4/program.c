/* Goes through a program: its declarations first, then its instructions. */
#include "translate/sm4/sm4.h"

static void locate(struct sm4 *s, const struct instruction *instruction)
{
    s->instruction = instruction;
    locate_instruction(s->t, instruction);
}

static void allocate_registers(struct sm4 *s)
{
    static const uint8_t resource_files[] = {FILE_CONSTANT_BUFFER, FILE_SAMPLER, FILE_RESOURCE,
                                             FILE_UAV, FILE_SHARED};
    struct task *task = s->t->task;
    const uint32_t *counts = s->program->register_counts;
    s->temps = task_allocate_zeroed(task, counts[FILE_TEMP], sizeof(*s->temps));
    if (counts[FILE_INDEXABLE_TEMP])
        s->indexable_temps =
            task_allocate_zeroed(task, counts[FILE_INDEXABLE_TEMP], sizeof(*s->indexable_temps));

    uint32_t total = 0;
    for (size_t i = 0; i < COUNT_OF(resource_files); i++)
        total += counts[resource_files[i]];
    struct resource **next = task_allocate_zeroed(task, total, sizeof(*next));
    for (size_t i = 0; i < COUNT_OF(resource_files); i++) {
        s->resources[resource_files[i]] = next;
        next += counts[resource_files[i]];
    }
}

static void declare_index_range(struct sm4 *s)
{
    const struct operand *first = s->instruction->destinations;
    uint32_t registers = (uint32_t)((1ULL << s->instruction->literals[0]) - 1)
                         << sm4_varying_index(first);
    if (first->file == FILE_PATCH_CONSTANT)
        s->indexed_patch |= registers;
    else if (first->file == FILE_OUTPUT || first->file == FILE_OUTPUT_POINT)
        s->indexed_outputs |= registers;
    else
        s->indexed_inputs |= registers;
}

static void declare(struct sm4 *s, bool in_patch_phase)
{
    const struct instruction *declaration = s->instruction;
    uint32_t opcode = declaration->opcode;
    if (opcode >= SM4_DCL_INPUT && opcode <= SM4_DCL_OUTPUT_SIV) {
        dx10_declare_varying(s, in_patch_phase);
    } else if (opcode == SM4_DCL_INDEX_RANGE) {
        declare_index_range(s);
    } else if (opcode == SM4_DCL_INDEXABLE_TEMP) {
        /* Each phase of a hull shader declares its own. */
        uint32_t *length = &s->indexable_temps[declaration->literals[0]].length;
        *length = max_u32(*length, declaration->literals[1]);
    } else if (declaration->destination_count && opcode != SM4_DCL_STREAM) {
        dx10_declare_resource(s);
    } else {
        dx10_declare_setting(s);
    }
}

static void survey(struct sm4 *s)
{
    bool in_patch_phase = false;
    const struct instruction *instruction = s->program->instructions;
    for (uint32_t left = s->program->instruction_count; left; left--, instruction++) {
        const struct sm4_opcode_info *info = &sm4_opcodes[instruction->opcode];
        if (info->kind == SM4_KIND_PLAIN) {
            /* All of these that only a pixel shader can run look at its neighbours. */
            if (info->stages == SM4_IN_PS)
                s->last_derivative = instruction;
        } else if (info->kind == SM4_KIND_DCL) {
            locate(s, instruction);
            declare(s, in_patch_phase);
        } else {
            uint32_t opcode = instruction->opcode;
            s->discards |= opcode == SM4_DISCARD;
            s->returns_early |= opcode == SM4_RETC || (opcode == SM4_RET && left > 1);
            s->syncs_uavs |= opcode == SM4_SYNC && instruction->controls >= SM4_SYNC_UAV_GROUP;
            in_patch_phase |= opcode == SM4_HS_FORK_PHASE || opcode == SM4_HS_JOIN_PHASE;
        }
    }
    for (uint32_t i = 0; i < s->program->implied_count; i++) {
        locate(s, &s->program->implied[i]);
        declare(s, false);
    }
    dx10_retype_atomic_uavs(s);
}

static bool ends_routine(uint32_t opcode)
{
    return opcode == SM4_LABEL || (opcode >= SM4_HS_DECLS && opcode <= SM4_HS_JOIN_PHASE);
}

static bool returns_early(const struct sm4 *s, uint32_t first)
{
    uint32_t depth = 0;
    for (uint32_t i = first; s->returns_early && i < s->program->instruction_count; i++) {
        uint32_t opcode = s->program->instructions[i].opcode;
        if (opcode == SM4_RET || opcode == SM4_RETC || ends_routine(opcode))
            return depth || opcode == SM4_RETC;
        depth += opcode == SM4_IF || opcode == SM4_LOOP || opcode == SM4_SWITCH;
        depth -= opcode == SM4_ENDIF || opcode == SM4_ENDLOOP || opcode == SM4_ENDSWITCH;
    }
    return false;
}

static void run_instructions(struct sm4 *s, uint32_t first)
{
    struct ir *ir = s->ir;
    const uint32_t own_depth = ir->depth;
    const struct instruction *end = s->program->instructions + s->program->instruction_count;
    for (const struct instruction *next = s->program->instructions + first; next != end; next++) {
        uint32_t kind = sm4_opcodes[next->opcode].kind;
        if (kind >= SM4_KIND_DCL)
            continue;
        locate(s, next);
        ir->precise = next->precise ? IR_IS_PRECISE : s->always_precise;
        if (kind == SM4_KIND_PLAIN || kind == SM4_KIND_SYNC || next->opcode == SM4_DISCARD)
            dx10_instruction(s);
        else if (ends_routine(next->opcode) || (next->opcode == SM4_RET && ir->depth == own_depth))
            return;
        else
            dx10_flow(s);

        if (s->t->discard_pending && next >= s->last_derivative && !ir->depth && !s->call_depth &&
            !s->interlocks)
            finish_discards(s->t);
    }
}

void dx10_run(struct sm4 *s, uint32_t first)
{
    struct routine *caller = s->routine;
    struct routine routine = {.returned = ir_local(s->ir)};
    bool needs_block = returns_early(s, first);
    s->routine = &routine;
    if (needs_block)
        start_block(s->ir);
    run_instructions(s, first);
    if (needs_block)
        ir_end_switch(s->ir);
    s->routine = caller;
}

void translate_sm4(struct translation *t)
{
    bool may_refactor = t->program->global_flags & SM4_GLOBAL_REFACTORING_ALLOWED;
    struct sm4 s = {
        .t = t,
        .ir = &t->ir,
        .program = t->program,
        .always_precise = may_refactor ? 0 : IR_IS_PRECISE,
        .flushes = has_option(t, DXSPV_OPTION_FLUSH_DENORMALS) && !device_flushes(t),
    };
    allocate_registers(&s);
    dx10_read_signatures(&s);
    survey(&s);

    task_locate(t->task, DXSPV_NONE, NULL);
    dx10_add_modes(&s);
    dx10_place_varyings(&s);
    dx10_plan_outputs(&s);
    dx10_reflect_varyings(&s);
    dx10_plan_captures(&s);
    dx10_load_inputs(&s);
    dx10_run_stage(&s);
    dx10_finish_resources(&s);
}
