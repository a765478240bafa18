#include "reference/comparison.h"

#include "assembly/text.h"
#include "bytecode/sm4/opcodes.h"
#include "harness/cpu/cpu.h"
#include "reference/diagnosis.h"
#include "support/validate.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* For the whole job, and more for each thread of a group. */
#define STEP_LIMIT 200000
#define STEPS_A_THREAD 4000

struct trial {
    const struct devices *devices;
    const struct scenario *scenario;
    struct harness_code code, tested_code;
    struct program program;
    struct harness_job job;
    struct module module; /* the tested device's */
    struct harness_result expected, got;
    struct harness_allowed allowed;
    struct comparison comparison;
    bool is_invalid;
    struct verdict verdict;
};

static void conclude(struct comparison *comparison, enum finding finding, const char *text)
{
    comparison->finding = finding;
    snprintf(comparison->text, sizeof(comparison->text), "%s", text);
}

static enum closeness closeness(struct lane lane)
{
    if (!lane.open || !lane_has_numbers(lane) || (lane.low == lane.high && !lane.nan))
        return CLOSENESS_EXACT;
    double width = ((double)lane.high - lane.low) / fmaxf(1, fabsf(lane_value(lane)));
    return width <= 0x1p-10 ? CLOSENESS_TIGHT : width <= 0x1p-3 ? CLOSENESS_LOOSE : CLOSENESS_NONE;
}

static void check_lane(struct comparison *comparison, struct lane allowed, uint32_t bits,
                       const struct harness_register *name, const char *part, uint32_t place)
{
    comparison->lanes[closeness(allowed)]++;
    if (lane_allows(allowed, bits) || comparison->finding == FINDING_MISMATCH)
        return;
    char text[256], register_name[HARNESS_TEXT_SIZE];
    allowed = lane_spelt_out(allowed);
    snprintf(text, sizeof(text),
             "%s%s at %u: got %.9g (0x%08x), expected %.9g (0x%08x) in [%.9g, %.9g]%s",
             harness_print_register(name, register_name), part, place, bits_to_float(bits), bits,
             lane_value(allowed), allowed.bits, allowed.low, allowed.high,
             allowed.nan ? " or NaN" : "");
    conclude(comparison, FINDING_MISMATCH, text);
    comparison->invocation = place;
}

static void check_discards(struct trial *trial)
{
    struct harness_register name = harness_register_named("discarded", DXSPV_NONE);
    for (uint32_t i = 0; trial->got.discarded && i < trial->job.width * trial->job.height; i++) {
        /* A pixel that stays shows that through its lanes. */
        struct truth discarded = trial->allowed.discarded[i];
        if (!discarded.value && !trial->got.discarded[i])
            continue;
        struct lane allowed = discarded.certain ? lane_bits(discarded.value) : lane_unknown(0);
        check_lane(&trial->comparison, allowed, trial->got.discarded[i], &name, "", i);
    }
}

static void check_output(struct trial *trial, uint32_t index)
{
    static const char *const lane_names[] = {".x", ".y", ".z", ".w"};
    const struct harness_output *expected = &trial->expected.outputs[index];
    const struct harness_output *got = harness_find_output(&trial->got, &expected->name, 0);
    /* These show only in what they do to the pixel. */
    const char *file = expected->name.file;
    bool is_implied_fog = !strcmp(file, "oFog") && !trial->program.register_counts[FILE_FOG];
    if (!got && (is_implied_fog || !strcmp(file, "oMask") || !strcmp(file, "oStencilRef")))
        return;
    for (uint32_t i = 0; i < expected->count; i++) {
        if (trial->got.discarded && (trial->got.discarded[i] || trial->expected.discarded[i]))
            continue;
        for (uint32_t lane = 0; lane < 4; lane++) {
            /* A lane that only dead code writes may be missing. It then has its default. */
            struct lane allowed = trial->allowed.outputs[index][i].lanes[lane];
            bool is_missing = !got || !(got->mask >> lane & 1);
            bool is_default = allowed.bits == 0 || lane_value(allowed) == 1;
            if (expected->mask >> lane & 1 && !(is_missing && is_default)) {
                check_lane(&trial->comparison, allowed,
                           got && i < got->count ? got->bits[i][lane] : 0, &expected->name,
                           lane_names[lane], i);
            }
        }
    }
}

/* Words that both leave as they were are not counted. */
static void check_uav(struct trial *trial, const struct harness_resource *resource, uint32_t index)
{
    const struct harness_allowed_uav *allowed = &trial->allowed.uavs[index];
    const struct harness_contents *got = &trial->got.uavs[index];
    struct harness_register name = harness_register_named("u", resource->index);
    const uint32_t *before = resource->data, *after = got->data;
    uint32_t lanes = resource->dimension ? harness_format_info(resource->format)->lanes : 4;
    for (uint32_t i = 0; i < got->size / 4; i++) {
        struct lane lane = allowed->words[i / lanes * 4 + i % lanes];
        if (lane.bits != before[i] || after[i] != before[i])
            check_lane(&trial->comparison, lane, after[i], &name, "", i);
    }
    if (allowed->counter.bits != resource->counter || got->counter != resource->counter)
        check_lane(&trial->comparison, allowed->counter, got->counter, &name, ".counter", 0);
}

static void check_results(struct trial *trial)
{
    check_discards(trial);
    for (uint32_t i = 0; i < trial->expected.output_count; i++)
        check_output(trial, i);
    for (uint32_t i = 0, uav = 0; i < trial->job.resource_count; i++) {
        if (trial->job.resources[i].slot == HARNESS_SLOT_UAV)
            check_uav(trial, &trial->job.resources[i], uav++);
    }

    struct comparison *comparison = &trial->comparison;
    const uint64_t *lanes = comparison->lanes;
    if (comparison->finding == FINDING_MISMATCH ||
        lanes[CLOSENESS_EXACT] + lanes[CLOSENESS_TIGHT] + lanes[CLOSENESS_LOOSE])
        return;
    if (!trial->expected.output_count && !trial->expected.uav_count && !lanes[CLOSENESS_NONE])
        conclude(comparison, FINDING_NOTHING_OUTPUT, "it writes nothing");
    else if (trial->allowed.lost_count)
        conclude(comparison, FINDING_NOTHING_KNOWN, "it branches on near-ties or undefined values");
    else
        conclude(comparison, FINDING_NOTHING_KNOWN, "no result is known closely enough");
}

static uint64_t step_limit(const struct program *program)
{
    for (uint32_t i = 0; program->stage == DXSPV_STAGE_COMPUTE && i < program->instruction_count;
         i++) {
        const uint32_t *size = program->instructions[i].literals;
        if (program->instructions[i].opcode == SM4_DCL_THREAD_GROUP)
            return STEP_LIMIT + (uint64_t)STEPS_A_THREAD * size[0] * size[1] * size[2];
    }
    return STEP_LIMIT;
}

static void prepare(struct task *task, struct trial *trial)
{
    program_decode(task, trial->code.bytes, trial->code.size, &trial->program);
    trial->job =
        scenario_job(task, trial->scenario, &trial->program, trial->code, trial->devices->tested);
}

static void validate(void *user, const dxspv_shader *shader)
{
    struct trial *trial = user;
    size_t count;
    const uint32_t *words = dxspv_shader_spirv(shader, &count);
    dxspv_target target = trial->devices->backend == HARNESS_OPENGL ? DXSPV_TARGET_OPENGL_4_5
                                                                    : trial->job.options.target;
    trial->is_invalid = !validate_spirv(words, count, target, &trial->verdict);
}

static void run_on_device(struct trial *trial)
{
    enum harness_outcome outcome = harness_run(trial->devices->tested, &trial->job, &trial->got);
    if (trial->is_invalid) {
        conclude(&trial->comparison, FINDING_FAILED, trial->verdict.reason);
    } else if (outcome == HARNESS_OK) {
        check_results(trial);
    } else {
        conclude(&trial->comparison,
                 outcome == HARNESS_UNSUPPORTED ? FINDING_UNSUPPORTED : FINDING_FAILED,
                 trial->got.message.text);
    }
}

static void keep_module(void *user, struct task *task, struct module *module)
{
    struct trial *trial = user;
    const char *fault = fault_that_crashes(*module, trial->devices->faults);
    if (fault)
        task_fail(task, DXSPV_ERROR_UNSUPPORTED, "the driver would crash: %s", fault);
    /* The translator's words go when the job ends, and the task's arena when its result does. */
    uint32_t *words = task_allocate(task, module->word_count, sizeof(*words));
    trial->module = (struct module){
        memcpy(words, module->words, module->word_count * sizeof(*words)), module->word_count};
}

static void substitute_module(void *user, struct task *task, struct module *module)
{
    (void)task;
    *module = ((const struct trial *)user)->module;
}

static bool agrees_with_module(void *user, struct module module)
{
    struct trial retrial = *(const struct trial *)user;
    retrial.comparison = (struct comparison){0};
    retrial.module = module;
    retrial.job.inspect = NULL;
    retrial.job.rewrite = substitute_module;
    retrial.job.inspect_user = &retrial;
    run_on_device(&retrial);
    harness_result_release(&retrial.got);
    return retrial.comparison.finding == FINDING_AGREED ||
           retrial.comparison.finding == FINDING_NOTHING_KNOWN;
}

static void seek_cause(struct task *task, struct trial *trial)
{
    const struct devices *devices = trial->devices;
    struct patient patient = {
        .module = trial->module,
        .is_opengl = devices->backend == HARNESS_OPENGL,
        .features = harness_device_features(devices->tested),
        .shown = devices->faults,
        .agrees = agrees_with_module,
        .user = trial,
    };
    struct diagnosis diagnosis = diagnose(task, &patient);
    struct comparison *comparison = &trial->comparison;
    comparison->faults = diagnosis.faults;
    if (diagnosis.faults)
        comparison->finding = FINDING_DRIVER;
    size_t used = strlen(comparison->text);
    snprintf(comparison->text + used, sizeof(comparison->text) - used, "%s", diagnosis.text);
}

static void compare(struct task *task, void *argument)
{
    struct trial *trial = argument;
    prepare(task, trial);
    struct harness_job traced = trial->job;
    traced.tracer = &(struct harness_tracer){.step_limit = step_limit(&trial->program),
                                             .allowed = &trial->allowed};
    if (harness_run(trial->devices->interpreter, &traced, &trial->expected) != HARNESS_OK) {
        conclude(&trial->comparison, FINDING_NO_REFERENCE, trial->expected.message.text);
        return;
    }
    trial->job.shaders[trial->program.stage] = trial->tested_code;
    /* Both rounds have the same module. */
    trial->job.inspect = trial->scenario->round == ROUND_ORDINARY ? validate : NULL;
    trial->job.rewrite = keep_module;
    trial->job.inspect_user = trial;
    run_on_device(trial);
    if (trial->comparison.finding == FINDING_MISMATCH && trial->module.words)
        seek_cause(task, trial);
}

static void perform(void (*work)(struct task *task, void *argument), struct trial *trial)
{
    struct task task = {0};
    if (task_run(&task, work, trial) != DXSPV_OK)
        conclude(&trial->comparison, FINDING_FAILED, "it cannot be decoded");
    harness_result_release(&trial->expected);
    harness_result_release(&trial->got);
    arena_release(&task.arena);
}

bool assemble_text(struct task *task, const char *text, struct harness_code *code)
{
    struct blob blob = {0};
    struct text_source source = {.text = text, .size = strlen(text)};
    dxspv_result result = text_assemble(task, &source, &blob);
    *code = (struct harness_code){blob.data, blob.size};
    return result == DXSPV_OK;
}

struct comparison compare_shaders(const struct devices *devices, const struct scenario *scenario,
                                  struct harness_code code, struct harness_code tested_code)
{
    struct trial trial = {devices, scenario, code, tested_code};
    perform(compare, &trial);
    return trial.comparison;
}

static void print_lanes(const struct harness_register *name, const uint32_t bits[4], uint32_t mask)
{
    char text[HARNESS_TEXT_SIZE];
    printf(" %s =", harness_print_register(name, text));
    for (uint32_t lane = 0; lane < 4; lane++) {
        if (!(mask >> lane & 1))
            printf(" _");
        else if (bits[lane] && !isnormal(bits_to_float(bits[lane])) &&
                 !isinf(bits_to_float(bits[lane])))
            printf(" 0x%x", bits[lane]);
        else
            printf(" %s", harness_print_float(bits[lane], text));
    }
}

static bool reads(const struct instruction *instruction, const struct harness_register *name)
{
    static const char *const names[FILE_COUNT] = {
        [FILE_INPUT] = "v",   [FILE_TEXTURE] = "t", [FILE_FLOAT] = "c",
        [FILE_INTEGER] = "i", [FILE_BOOLEAN] = "b",
    };
    for (uint32_t i = 0; i < instruction->source_count; i++) {
        const struct operand *source = &instruction->sources[i];
        if (names[source->file] && !strcmp(names[source->file], name->file) &&
            source->index[0] == name->index)
            return true;
    }
    return false;
}

static void print_inputs(const struct trial *trial, const struct instruction *instruction)
{
    const struct harness_job *job = &trial->job;
    size_t place = trial->comparison.invocation;
    for (const struct harness_value *value = job->values; value < job->values + job->value_count;
         value++) {
        if (reads(instruction, &value->name))
            print_lanes(&value->name,
                        value->per_vertex ? value->per_vertex + place * 4 : value->bits, 15);
    }
    for (uint32_t i = 0; i < instruction->source_count * job->resource_count; i++) {
        const struct operand *source = &instruction->sources[i / job->resource_count];
        const struct harness_resource *buffer = &job->resources[i % job->resource_count];
        if (source->file == FILE_CONSTANT_BUFFER && buffer->slot == HARNESS_SLOT_CONSTANT_BUFFER &&
            buffer->index == source->index[0] && source->index[1] < buffer->size / 16) {
            print_lanes(&(struct harness_register){"cb", buffer->index, source->index[1]},
                        (const uint32_t *)buffer->data + (size_t)source->index[1] * 4, 15);
        }
    }
}

static void print_step(void *user, const struct harness_step *step)
{
    const struct trial *trial = user;
    const char *text = text_format_instruction(step->task, step->program, step->instruction);
    if (step->invocation != trial->comparison.invocation || !strncmp(text, "dcl", 3) ||
        !strncmp(text, "def", 3))
        return;
    printf("  %-48s //", text);
    print_inputs(trial, step->instruction);
    printf("%s", step->write_count ? " ->" : "");
    for (uint32_t i = 0; i < step->write_count; i++)
        print_lanes(&step->writes[i].name, step->writes[i].bits, step->writes[i].mask);
    printf("\n");
}

static void explain(struct task *task, void *argument)
{
    struct trial *trial = argument;
    prepare(task, trial);
    const dxspv_options *options = &trial->job.options;
    const dxspv_d3d9_state *state = &options->d3d9_state;
    const uint32_t *samplers =
        trial->program.stage == DXSPV_STAGE_PIXEL ? state->pixel_samplers : state->vertex_samplers;
    printf("  target %d, float profile %d, flags 0x%x, promised 0x%x, specialized 0x%x, "
           "alpha test %u, fog %u, s0 0x%x, s1 0x%x\n",
           options->target, options->float_profile, options->flags,
           (uint32_t)options->promised_features & 255, options->d3d9_specialize, state->alpha_test,
           state->fog, samplers[0], samplers[1]);
    if (trial->program.stage == DXSPV_STAGE_COMPUTE)
        trial->comparison.invocation = 0;
    struct harness_job traced = trial->job;
    traced.tracer = &(struct harness_tracer){trial, print_step, step_limit(&trial->program)};
    harness_run(trial->devices->interpreter, &traced, &trial->expected);
}

void explain_shader(const struct devices *devices, const struct scenario *scenario,
                    struct harness_code code, uint32_t invocation)
{
    perform(explain, &(struct trial){devices, scenario, code, .comparison.invocation = invocation});
}
