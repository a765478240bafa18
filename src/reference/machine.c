/* Runs invocations in lockstep, and holds their registers. */
#include "reference/machine.h"

#include "bytecode/sm4/registers.h"

/* Across the invocations of a quad or a group. */
#define MAX_REGISTERS (1U << 22)

static bool has_registers(uint32_t file)
{
    return !sm4_is_descriptor(file) && file != FILE_LABEL && file != FILE_FLOAT &&
           file != FILE_FUNCTION_BODY && file != FILE_FUNCTION_TABLE && file != FILE_SHARED &&
           file != FILE_IMMEDIATE_BUFFER && file != FILE_INDEXABLE_TEMP && file != FILE_IMMEDIATE &&
           file != FILE_IMMEDIATE_DOUBLE && file != FILE_NONE;
}

static void add_registers(struct machine *machine)
{
    const struct program *program = machine->program;
    bool is_sm1 = program->major < 4;
    for (uint32_t file = 0; file < FILE_COUNT; file++) {
        uint32_t count = has_registers(file) ? program->register_counts[file] : 0;
        /* These are used without being named. */
        if (is_sm1 && (file == FILE_TEMP || file == FILE_LOOP || file == FILE_DEPTH ||
                       file == FILE_COLOR || file == FILE_POSITION || file == FILE_FOG))
            count = max_u32(count, 1);
        if (is_sm1 && file == FILE_TEXTURE && program->stage == DXSPV_STAGE_PIXEL)
            count = max_u32(count, TEXTURE_STAGES);
        machine->files[file] = (struct span){machine->register_count, count};
        machine->register_count += count;
    }
}

struct machine *machine_create(struct task *task, const struct program *program,
                               const struct environment *environment)
{
    struct machine *machine = task_allocate(task, 1, sizeof(*machine));
    *machine =
        (struct machine){task, program, environment, program->major < 4 ? &sm1_family : &sm4_family,
                         environment->options.float_profile};
    if (program->stage != DXSPV_STAGE_VERTEX && program->stage != DXSPV_STAGE_PIXEL &&
        program->stage != DXSPV_STAGE_COMPUTE) {
        task_fail(task, DXSPV_ERROR_UNSUPPORTED,
                  "the interpreter runs vertex, pixel and compute shaders, not %s",
                  program->profile);
    }
    if (machine->profile == DXSPV_FLOAT_DEFAULT) {
        bool is_vs_1_0 =
            program->stage == DXSPV_STAGE_VERTEX && program->major == 1 && program->minor == 0;
        machine->profile = is_vs_1_0 ? DXSPV_FLOAT_D3D8 : DXSPV_FLOAT_D3D9;
    }
    add_registers(machine);
    machine->family->declare(machine);
    flow_match(machine);
    return machine;
}

const struct interface *machine_interface(const struct machine *machine)
{
    return &machine->interface;
}

void machine_add_declaration(struct machine *machine, const struct instruction *instruction)
{
    const struct operand *operand = &instruction->destinations[0];
    const struct instruction ***list = &machine->declarations[operand->file];
    if (!*list) {
        *list = task_allocate_zeroed(
            machine->task, machine->program->register_counts[operand->file], sizeof(**list));
    }
    (*list)[operand->index[0]] = instruction;
}

const struct instruction *machine_declaration(const struct machine *machine,
                                              enum register_file file, uint32_t index)
{
    bool exists = machine->declarations[file] && index < machine->program->register_counts[file];
    return exists ? machine->declarations[file][index] : NULL;
}

static void add_invocations(struct machine *machine, uint32_t count)
{
    struct task *task = machine->task;
    if ((uint64_t)count * machine->register_count > MAX_REGISTERS) {
        task_fail(task, DXSPV_ERROR_LIMIT, "the interpreter holds at most %u registers at once",
                  MAX_REGISTERS);
    }
    machine->invocations = task_allocate(task, count, sizeof(*machine->invocations));
    machine->invocation_capacity = count;
    for (uint32_t i = 0; i < count; i++) {
        struct invocation *invocation = &machine->invocations[i];
        invocation->registers = task_allocate(task, machine->register_count, sizeof(struct vector));
        invocation->frames = task_allocate(task, machine->frame_capacity, sizeof(struct frame));
        invocation->stages = task_allocate(
            task, machine->program->major == 1 ? 2 * TEXTURE_STAGES : 0, sizeof(struct vector));
    }
}

struct invocation *machine_begin(struct machine *machine, uint32_t count)
{
    struct timeline *timeline = machine->environment->timeline;
    if (count > machine->invocation_capacity)
        add_invocations(machine, count);
    machine->invocation_count = count;
    for (uint32_t i = 0; i < count; i++) {
        struct invocation *invocation = &machine->invocations[i];
        *invocation = (struct invocation){.discarded = {false, true},
                                          .registers = invocation->registers,
                                          .stages = invocation->stages,
                                          .frames = invocation->frames,
                                          .id = ++timeline->invocation_count};
        memset(invocation->registers, 0, machine->register_count * sizeof(struct vector));
    }
    timeline->group_epoch = ++timeline->epoch;
    return machine->invocations;
}

struct vector *machine_register(const struct machine *machine, const struct invocation *invocation,
                                enum register_file file, uint32_t index)
{
    struct span span = machine->files[file];
    return index < span.count ? &invocation->registers[span.first + index] : NULL;
}

struct vector *machine_own(const struct machine *machine, enum register_file file, uint32_t index)
{
    return machine_register(machine, machine->invocation, file, index);
}

struct vector machine_read(const struct machine *machine, enum register_file file, uint32_t index)
{
    const struct vector *value = machine_own(machine, file, index);
    return value ? *value : (struct vector){0};
}

static void commit(struct invocation *invocation)
{
    for (uint32_t i = 0; i < invocation->write_count; i++) {
        const struct write *write = &invocation->writes[i];
        for (uint32_t lane = 0; lane < 4; lane++) {
            if (write->target && write->mask >> lane & 1)
                write->target->lanes[lane] = write->value.lanes[lane];
        }
    }
    invocation->write_count = 0;
}

void machine_write(struct machine *machine, struct write write)
{
    struct invocation *invocation = machine->invocation;
    invocation->writes[invocation->write_count++] = write;
}

void machine_blur(struct machine *machine, struct span span, uint32_t mask, struct vector value)
{
    for (uint32_t i = 0; i < span.count; i++) {
        struct lane *lanes = machine->invocation->registers[span.first + i].lanes;
        for (uint32_t lane = 0; lane < 4; lane++) {
            if (mask >> lane & 1)
                lanes[lane] = lane_either(lanes[lane], value.lanes[lane]);
        }
    }
}

bool machine_decide(struct machine *machine, struct truth truth)
{
    if (truth.certain)
        return truth.value;
    struct timeline *timeline = machine->environment->timeline;
    const uint32_t *counts = machine->program->register_counts;
    machine->invocation->lost = true;
    if ((counts[FILE_UAV] || counts[FILE_SHARED]) && !timeline->lost)
        timeline->lost = timeline->stale = true;
    return truth.value;
}

void machine_discard(struct machine *machine, struct truth condition)
{
    machine->invocation->discarded = truth_or(machine->invocation->discarded, condition);
}

void machine_note_guard(struct machine *machine, bool fires, const char *what)
{
    if (fires && !machine->guard)
        machine->guard = what;
}

static struct vector difference(struct vector to, struct vector from)
{
    for (uint32_t i = 0; i < 4; i++)
        to.lanes[i] = lane_any_zero(lane_subtract(to.lanes[i], from.lanes[i]));
    return to;
}

struct vector machine_derivative(struct machine *machine,
                                 struct vector (*value)(struct machine *machine), uint32_t axis,
                                 bool fine)
{
    if (machine->program->stage != DXSPV_STAGE_PIXEL)
        return (struct vector){0};
    struct invocation *self = machine->invocation;
    const char *guard = machine->guard;
    bool defined = machine->all_active;
    struct vector values[4] = {0};
    for (uint32_t i = 0; i < min_u32(machine->invocation_count, 4); i++) {
        machine->invocation = &machine->invocations[i];
        values[i] = value(machine);
        defined &= !machine->invocation->lost;
    }
    machine->invocation = self;
    machine->guard = guard;

    uint32_t along = 1U << axis, across = 3 ^ along;
    uint32_t start = fine ? (uint32_t)(self - machine->invocations) & across : 0;
    struct vector result = difference(values[start + along], values[start]);
    if (!fine)
        result = vector_either(result, difference(values[3], values[across]));
    return defined ? result : vector_unknown(result);
}

_Noreturn void machine_refuse(const struct machine *machine)
{
    task_locate(machine->task, machine->instruction->offset,
                program_mnemonic(machine->program, machine->instruction));
    task_fail(machine->task, DXSPV_ERROR_UNSUPPORTED,
              "the interpreter cannot run this instruction");
}

static void execute(struct machine *machine, struct invocation *invocation)
{
    const struct environment *environment = machine->environment;
    machine->invocation = invocation;
    machine->guard = NULL;
    if (!*environment->steps_left)
        task_fail(machine->task, DXSPV_ERROR_LIMIT, "the shader ran past the limit on steps");
    --*environment->steps_left;
    if (invocation->next == machine->program->instruction_count) {
        flow_return(machine);
        return;
    }

    uint32_t earlier_writes = invocation->write_count;
    machine->instruction = &machine->program->instructions[invocation->next];
    if (!flow_execute(machine)) {
        machine->family->execute(machine);
        invocation->next++;
    }
    if (environment->trace) {
        struct step step = {machine->program,
                            machine->instruction,
                            invocation,
                            invocation->writes + earlier_writes,
                            invocation->write_count - earlier_writes,
                            machine->guard};
        environment->trace(environment->user, &step);
    }
}

/* Running the invocations that are furthest behind makes them all meet again after a branch. */
static uint64_t lag(const struct invocation *invocation)
{
    if (invocation->finished)
        return 0;
    return (uint64_t)invocation->call_depth << 32 | (UINT32_MAX - invocation->next);
}

static bool step(struct machine *machine)
{
    const struct program *program = machine->program;
    struct invocation *first = machine->invocations, *end = first + machine->invocation_count;
    uint64_t most = 0, least = UINT64_MAX;
    for (const struct invocation *invocation = first; invocation < end; invocation++) {
        uint64_t own = lag(invocation);
        most = own > most ? own : most;
        least = own < least ? own : least;
    }
    if (!most)
        return false;

    machine->all_active = most == least;
    for (struct invocation *invocation = first; invocation < end; invocation++) {
        if (lag(invocation) == most)
            execute(machine, invocation);
    }
    for (struct invocation *invocation = first; invocation < end; invocation++) {
        bool paired = invocation->write_count == 1 &&
                      invocation->next < program->instruction_count &&
                      program->instructions[invocation->next].coissued;
        if (!paired)
            commit(invocation);
    }
    return true;
}

static void for_each_invocation(struct machine *machine, void (*visit)(struct machine *machine))
{
    for (uint32_t i = 0; visit && i < machine->invocation_count; i++) {
        machine->invocation = &machine->invocations[i];
        visit(machine);
    }
}

static void forget_if_lost(struct machine *machine)
{
    struct invocation *invocation = machine->invocation;
    if (!invocation->lost)
        return;
    invocation->discarded.certain = false;
    for (uint32_t i = 0; i < machine->register_count; i++)
        invocation->registers[i] = vector_unknown(invocation->registers[i]);
}

void machine_run(struct machine *machine)
{
    for_each_invocation(machine, machine->family->start);
    while (step(machine))
        continue;
    for_each_invocation(machine, machine->family->finish);
    for_each_invocation(machine, forget_if_lost);
}
