/* dxspv run. */
#include "bytecode/program.h"
#include "cli/arguments/vocabulary.h"
#include "cli/commands/device.h"
#include "cli/commands/preshading.h"
#include "cli/commands/trace.h"
#include "cli/input/input.h"
#include "cli/output/effect.h"

#include <stdlib.h>

struct invocation {
    const struct settings *settings;
    struct bytes code;
    struct program program;
    struct harness_job job, interpreted_job;
};

static void prepare(struct task *task, void *argument)
{
    struct invocation *invocation = argument;
    program_decode(task, invocation->code.data, invocation->code.size, &invocation->program);
    dxspv_stage stage = invocation->program.stage;
    task_locate(task, DXSPV_NONE, NULL);
    if (stage != DXSPV_STAGE_VERTEX && stage != DXSPV_STAGE_PIXEL)
        task_reject(task, "run takes a vertex or pixel shader, and this is a %s shader",
                    name_of(stage_names, stage));

    const struct settings *settings = invocation->settings;
    invocation->job = (struct harness_job){
        .options = settings->options,
        .values = settings->values,
        .value_count = settings->value_count,
    };
    invocation->job.shaders[stage] =
        (struct harness_code){invocation->code.data, invocation->code.size};
    invocation->interpreted_job = invocation->job;
    if (invocation->program.preshader && settings->options.flags & DXSPV_OPTION_INLINE_PRESHADER)
        preshade_job(task, &invocation->program, &invocation->interpreted_job);
}

static void log_if_warning(void *log, const dxspv_diagnostic *diagnostic)
{
    if (diagnostic->severity != DXSPV_SEVERITY_ERROR)
        log_diagnostic(log, diagnostic);
}

/* The decoder's are among them. An error is left to the device: the interpreter may have none. */
static void show_translators_warnings(const struct bytes *code, dxspv_options options,
                                      struct log *log)
{
    dxspv_context *context = context_for(log, log_if_warning);
    dxspv_shader *shader;
    options.promised_features &= ~PROMISE_DEVICE;
    dxspv_translate(context, code->data, code->size, &options, &shader);
    if (shader && dxspv_shader_reflection(shader)->needs_preshader)
        log_warning(log, "%s", PRESHADER_WARNING);
    dxspv_shader_destroy(shader);
    dxspv_context_destroy(context);
}

static void log_if_error(void *log, const dxspv_diagnostic *diagnostic)
{
    if (diagnostic->severity == DXSPV_SEVERITY_ERROR)
        log_diagnostic(log, diagnostic);
}

static bool has_register_file(const struct program *program, const char *file)
{
    if (equal_ignoring_case(file, "v"))
        return true;
    if (equal_ignoring_case(file, "t"))
        return program->major < 3 && program->stage == DXSPV_STAGE_PIXEL;
    return equal_ignoring_case(file, "cb") == (program->major >= 4);
}

/* A register of another profile is most likely a slip, and would silently change nothing. */
static void warn_of_foreign_registers(const struct settings *settings,
                                      const struct program *program, struct log *log)
{
    for (uint32_t i = 0; i < settings->value_count; i++) {
        const struct harness_register *name = &settings->values[i].name;
        char text[HARNESS_TEXT_SIZE];
        if (!has_register_file(program, name->file))
            log_warning(log, "%s has no %s", program->profile, harness_print_register(name, text));
    }
}

static void print_output(const struct harness_output *output, bool prints_bits)
{
    char text[HARNESS_TEXT_SIZE];
    printf("%s =", harness_print_register(&output->name, text));
    print_lanes(output->bits[0], 0xf, prints_bits ? LANES_AS_BITS : LANES_AS_FLOATS);
    putchar('\n');
}

static void print_result(const struct harness_result *result, bool prints_bits)
{
    if (result->discarded && result->discarded[0]) {
        puts("discarded");
        return;
    }
    for (uint32_t i = 0; i < result->output_count; i++)
        print_output(&result->outputs[i], prints_bits);
}

/* Prints the result, unless `settings` is NULL. */
static bool run_on_device(const struct harness_device_params *params, struct harness_job job,
                          const struct settings *settings, struct log *log)
{
    struct harness_device *device = open_device(params, &job.options);
    if (!device)
        return false;
    struct harness_result result;
    bool has_run = harness_run(device, &job, &result) == HARNESS_OK;
    uint32_t offset = result.message.offset ? result.message.offset : DXSPV_NONE;
    if (!has_run)
        log_diagnostic(log, &(dxspv_diagnostic){.offset = offset, .message = result.message.text});
    else if (settings)
        print_result(&result, settings->bits);
    harness_result_release(&result);
    harness_close(device);
    return has_run;
}

/* The steps are the interpreter's, whichever device then gives the outputs. */
static bool trace(struct harness_job job, bool prints_bits, struct log *log)
{
    job.tracer = &(struct harness_tracer){.user = &prints_bits, .step = print_step};
    return run_on_device(&(struct harness_device_params){HARNESS_CPU}, job, NULL, log);
}

enum status command_run(const struct settings *settings)
{
    struct log log = log_for(settings->inputs[0], settings);
    struct task task = {.diagnose = log_if_error, .user = &log};
    struct invocation invocation = {settings};
    bool is_done = read_shader(settings->inputs[0], &invocation.code, settings, &log) &&
                   task_run(&task, prepare, &invocation) == DXSPV_OK;
    if (is_done) {
        bool is_interpreted = settings->device.backend == HARNESS_CPU;
        show_translators_warnings(&invocation.code, settings->options, &log);
        warn_of_foreign_registers(settings, &invocation.program, &log);
        is_done = (!settings->trace || trace(invocation.interpreted_job, settings->bits, &log)) &&
                  run_on_device(&settings->device,
                                is_interpreted ? invocation.interpreted_job : invocation.job,
                                settings, &log);
    }
    arena_release(&task.arena);
    log_close(&log);
    free(invocation.code.data);
    return is_done ? STATUS_DONE : STATUS_FAILED;
}
