/* A parameter is one run of c#, even if both the shader and its preshader read it, so that a host
 * can set it by name. What the shader has no room for goes after its last register. */
#include "translate/sm1/preshader_plan.h"

/* With the 128 KiB of a comment, this bounds the work of matching names. */
#define LONGEST_COMPARED_NAME 256

struct planner {
    struct task *task;
    struct preshader_plan *plan;
    dxspv_constant *constants;
    uint32_t own_count;
};

static dxspv_constant rebased(dxspv_constant constant, const char *from, const char *to)
{
    constant.name = to + (constant.name - from);
    if (constant.default_value)
        constant.default_value = to + ((const char *)constant.default_value - from);
    return constant;
}

/* One copy has to keep every name. Gives where the preshader's table is in it. */
static const char *join_tables(struct planner *planner, const struct constant_table *inputs)
{
    struct program *program = &planner->plan->program;
    uint32_t own_size = program->names_size;
    char *names = task_allocate_zeroed(planner->task, own_size + inputs->size + 1, 1);
    if (own_size)
        memcpy(names, program->names, own_size);
    if (inputs->size)
        memcpy(names + own_size, inputs->copy, inputs->size);

    planner->own_count = program->constant_count;
    planner->constants = task_allocate(planner->task, planner->own_count + inputs->count,
                                       sizeof(*planner->constants));
    for (uint32_t i = 0; i < planner->own_count; i++)
        planner->constants[i] = rebased(program->constants[i], program->names, names);
    program->constants = planner->constants;
    program->names = names;
    program->names_size = own_size + inputs->size + 1;
    return names + own_size;
}

static dxspv_constant *find_twin(const struct planner *planner, const dxspv_constant *input)
{
    for (dxspv_constant *own = planner->constants; own < planner->constants + planner->own_count;
         own++) {
        if (own->kind == input->kind && own->column_major == input->column_major &&
            !strncmp(own->name, input->name, LONGEST_COMPARED_NAME))
            return own;
    }
    return NULL;
}

static void place_input(struct planner *planner, dxspv_constant input)
{
    struct preshader_plan *plan = planner->plan;
    struct program *program = &plan->program;
    uint32_t *registers = plan->input_registers + input.register_index;
    dxspv_constant *placed = find_twin(planner, &input);
    if (!placed || placed->register_count < input.register_count) {
        input.register_index = program->register_counts[FILE_FLOAT];
        program->register_counts[FILE_FLOAT] += input.register_count;
        if (placed)
            *LIST_ADD(planner->task, plan->moved) = (struct moved_constant){
                placed->register_index, input.register_index, placed->register_count};
        else
            placed = &planner->constants[program->constant_count++];
        *placed = input;
    }
    if (program->register_counts[FILE_FLOAT] > PRESHADER_MAX_REGISTERS)
        task_fail(planner->task, DXSPV_ERROR_LIMIT,
                  "with its preshader's inputs, the shader passes the limit of %u c#",
                  PRESHADER_MAX_REGISTERS);
    for (uint32_t i = 0; i < input.register_count; i++)
        registers[i] = placed->register_index + i;
}

static void decode(struct task *task, struct preshader_plan *plan)
{
    struct program *program = &plan->program;
    struct preshader *preshader = &plan->preshader;
    task_locate(task, program->preshader_offset, NULL);
    preshader_decode(task, program->preshader, program->preshader_size, preshader);
    if (preshader->is_typed)
        task_reject(task, "the preshader is one of a later shader model");
    if (preshader->unsupported)
        task_fail(task, DXSPV_ERROR_UNSUPPORTED, "the preshader cannot be compiled: it uses %s",
                  preshader->unsupported);

    uint32_t input_count = preshader->register_counts[PRESHADER_INPUTS];
    plan->input_registers = task_allocate(task, input_count, sizeof(*plan->input_registers));
    memset(plan->input_registers, 0xff, input_count * sizeof(*plan->input_registers));

    /* A relative read may reach all of a constant, and all that the preshader writes. */
    uint32_t *end = &program->register_counts[FILE_FLOAT];
    *end = max_u32(*end, preshader->register_counts[PRESHADER_FLOATS]);
    for (uint32_t i = 0; i < program->constant_count; i++) {
        const dxspv_constant *constant = &program->constants[i];
        if (constant->kind == DXSPV_BINDING_D3D9_FLOATS)
            *end = max_u32(*end, constant->register_index + constant->register_count);
    }
}

/* A preshader that is not run is only a comment, so damage costs no more than its names. */
static void read_only_inputs(struct task *task, const struct program *program,
                             struct constant_table *inputs)
{
    uint32_t size;
    const uint8_t *table =
        find_leading_comment(program->preshader, program->preshader_size, "CTAB", &size);
    if (table && !constant_table_read(task, table, size, inputs))
        task_warn(task, "the preshader's constant table is damaged, so it names no parameters");
}

const struct preshader_plan *plan_preshader(struct task *task, const struct program *program,
                                            bool compiles_in)
{
    struct preshader_plan *plan = task_allocate_zeroed(task, 1, sizeof(*plan));
    struct constant_table *inputs = &plan->preshader.inputs;
    plan->program = *program;
    plan->is_compiled_in = compiles_in;
    if (compiles_in)
        decode(task, plan);
    else
        read_only_inputs(task, program, inputs);

    struct planner planner = {task, plan};
    const char *names = join_tables(&planner, inputs);
    plan->parameter_count = inputs->count;
    plan->parameters = task_allocate(task, inputs->count, sizeof(*plan->parameters));
    for (uint32_t i = 0; i < inputs->count; i++) {
        dxspv_constant input = rebased(inputs->constants[i], inputs->copy, names);
        plan->parameters[i] = input.name;
        if (compiles_in)
            place_input(&planner, input);
    }
    task_locate(task, DXSPV_NONE, NULL);
    return plan;
}
