#include "translate/values.h"

#include <stdio.h>

/* A short program starts with the room that most need, so that it fits on the stack. A long one
 * would lose more by growing. Guards make Direct3D 9's instructions the longest. */
static uint32_t likely_node_count(const struct program *program)
{
    uint32_t count = program->instruction_count;
    return 56 + count * (count > 512 ? 10 : program->major < 4 ? 7 : 4);
}

static SpvExecutionModel execution_model(dxspv_stage stage)
{
    static const uint8_t models[] = {
        [DXSPV_STAGE_VERTEX] = SpvExecutionModelVertex,
        [DXSPV_STAGE_PIXEL] = SpvExecutionModelFragment,
        [DXSPV_STAGE_GEOMETRY] = SpvExecutionModelGeometry,
        [DXSPV_STAGE_HULL] = SpvExecutionModelTessellationControl,
        [DXSPV_STAGE_DOMAIN] = SpvExecutionModelTessellationEvaluation,
        [DXSPV_STAGE_COMPUTE] = SpvExecutionModelGLCompute,
    };
    return models[stage];
}

static dxspv_float_profile float_profile(const struct program *program,
                                         const dxspv_options *options)
{
    if (options->float_profile != DXSPV_FLOAT_DEFAULT)
        return options->float_profile;
    bool vs_1_0 = program->stage == DXSPV_STAGE_VERTEX && program->major == 1 && !program->minor;
    return vs_1_0 ? DXSPV_FLOAT_D3D8 : DXSPV_FLOAT_D3D9;
}

static uint32_t float_rules(const struct translation *t)
{
    if (!has_float_controls(t))
        return 0;
    uint32_t rules = device_flushes(t) ? IR_FLUSH_DENORMALS : 0U;
    rules |= is_promised(t, DXSPV_FEATURE_DOUBLE_PRESERVE) ? IR_KEEP_DOUBLE_SPECIALS : 0U;
    rules |= is_promised(t, DXSPV_FEATURE_DOUBLE_DENORMALS) ? IR_KEEP_DOUBLE_DENORMALS : 0U;
    dxspv_target target = t->options->target;
    if (target < DXSPV_TARGET_VULKAN_1_2 && !is_promised(t, DXSPV_FEATURE_FLOAT_PRESERVE))
        return rules;

    /* A native zero-wins multiply gives +0 whatever the signs. */
    bool native =
        t->program->major < 4 && zero_wins(t) && has_option(t, DXSPV_OPTION_NATIVE_ZERO_WINS);
    if (is_promised(t, DXSPV_FEATURE_FLOAT_CONTROLS2) && target >= DXSPV_TARGET_VULKAN_1_1) {
        rules |= IR_KEEP_SPECIALS | IR_RULES_BY_OPERATION;
        if (native)
            return rules | IR_UNSIGNED_ZERO_PRODUCTS;
        /* Only shader model 4 has refactoring. RADV 25.0 fuses nothing unless it may refactor. */
        return t->program->major < 4 ? rules | IR_KEEP_ORDER : rules;
    }
    return native ? rules : rules | IR_KEEP_SPECIALS;
}

static void reflect_specializations(struct translation *t)
{
    dxspv_reflection *reflection = &t->reflection;
    uint32_t *ids = task_allocate(t->task, t->specializations.count, sizeof(*ids));
    reflection->specializations = ids;
    for (uint32_t i = 0; i < t->specializations.count; i++) {
        uint32_t id = t->specializations.items[i].id;
        if (!ir_knows(&t->ir, t->specializations.items[i].value, IR_IS_LIVE))
            continue;
        ids[reflection->specialization_count++] = id;
        reflection->specialization_ids |= id < 64 ? 1ULL << id : 0;
    }
}

/* The reflection tells of what the module has, which is only known after the sweep. */
static void reflect_live(struct translation *t)
{
    const struct ir *ir = &t->ir;
    dxspv_reflection *reflection = &t->reflection;
    for (uint32_t i = 0; i < ir->variables.count; i++) {
        const struct ir_variable *variable = &ir->variables.items[i];
        if (!ir_knows(ir, variable->value, IR_IS_LIVE))
            continue;
        if (variable->owner)
            t->bindings.items[variable->owner - 1].live = true;
        if (variable->flags & IR_VARIABLE_BUILT_IN || variable->slot >= LOCATION_COUNT)
            continue;
        if (variable->storage == IR_STORAGE_INPUT)
            reflection->input_locations |= 1U << variable->slot;
        else if (variable->storage == IR_STORAGE_OUTPUT)
            reflection->output_locations |= 1U << variable->slot;
    }
    for (uint32_t i = 0; i < t->inputs.count; i++) {
        uint32_t *location = &t->inputs.items[i].location;
        if (*location < LOCATION_COUNT && !(reflection->input_locations >> *location & 1))
            *location = DXSPV_NONE;
    }
    reflect_specializations(t);
}

static void set_denormal_modes(struct translation *t)
{
    static const uint16_t modes[] = {
        [DXSPV_DENORMALS_PRESERVE] = SpvExecutionModeDenormPreserve,
        [DXSPV_DENORMALS_FLUSH] = SpvExecutionModeDenormFlushToZero,
    };
    for (size_t i = 0; i < COUNT_OF(t->ir.denormal_modes) && !targets_opengl(t); i++)
        t->ir.denormal_modes[i] = modes[t->options->denormal_modes[i]];
}

void start_translation(struct translation *t, struct task *task, const struct program *program,
                       const dxspv_options *options, uint32_t expected_nodes)
{
    memset(t, 0, offsetof(struct translation, ir));
    t->task = task;
    t->program = program;
    t->options = options;
    t->reflection.stage = program->stage;
    t->reflection.major = program->major;
    t->reflection.minor = program->minor;
    t->reflection.profile = program->profile;
    t->reflection.float_profile = float_profile(program, options);
    t->guarded = t->reflection.float_profile != DXSPV_FLOAT_NONE;
    LIST_START(task, t->inputs, 8);
    LIST_START(task, t->outputs, 8);
    LIST_START(task, t->bindings, 8);
    ir_init(&t->ir, task, execution_model(program->stage), expected_nodes);

    t->ir.entry_point = t->reflection.entry_point =
        options->entry_point ? options->entry_point : "main";

    /* By default, y counts from the first row in memory, which is Direct3D's top one. */
    if (program->stage == DXSPV_STAGE_PIXEL)
        add_mode(t, targets_opengl(t) && !has_option(t, DXSPV_OPTION_OTHER_ORIGIN)
                        ? SpvExecutionModeOriginLowerLeft
                        : SpvExecutionModeOriginUpperLeft);
    t->ir.float_rules = float_rules(t);
    set_denormal_modes(t);
    start_mappings(t);
    start_values(t);
}

void finish_translation(struct translation *t)
{
    task_locate(t->task, DXSPV_NONE, NULL);
    ir_finish(&t->ir);
    reflect_live(t);
}

void translate(struct translation *t, struct task *task, const struct program *program,
               const dxspv_options *options)
{
    start_translation(t, task, program, options, likely_node_count(program));
    if (program->major < 4)
        translate_sm1(t);
    else
        translate_sm4(t);
    finish_translation(t);
}

const char *debug_name(struct translation *t, const char *prefix, uint32_t number)
{
    if (!has_option(t, DXSPV_OPTION_DEBUG_NAMES))
        return NULL;
    if (number == DXSPV_NONE)
        return prefix;
    size_t size = 80;
    char *name = task_allocate(t->task, size, 1);
    snprintf(name, size, "%.64s%u", prefix, number);
    return name;
}
