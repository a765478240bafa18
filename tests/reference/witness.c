#include "reference/witness.h"

#include "reference/comparison.h"
#include "reference/disguise.h"
#include "support/validate.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* The harness binds what these ask for. Then the witness takes their module's place. */
static const char compute_stand_in[] = "cs_5_0\n dcl_uav_raw u0\n dcl_thread_group 1, 1, 1\n"
                                       "store_raw u0.x, l(0), l(1)\n ret\n";
static const char vertex_stand_in[] =
    "vs_5_0\n dcl_uav_raw u0\n store_raw u0.x, l(0), l(1)\n ret\n";
static const char pixel_stand_in[] = "ps_5_0\n dcl_uav_raw u0\n store_raw u0.x, l(0), l(1)\n ret\n";
static const char sampling_stand_in[] =
    "cs_5_0\n dcl_sampler s0, mode_default\n dcl_resource_texture2d (float,float,float,float) t0\n"
    "dcl_uav_raw u0\n dcl_temps 1\n dcl_thread_group 1, 1, 1\n"
    "sample_l r0.x, l(0, 0, 0, 0), t0.xyzw, s0, l(0)\n store_raw u0.x, l(0), r0.x\n ret\n";

static const dxspv_binding_rule rules[] = {
    {DXSPV_BINDING_UAV_BUFFER, .binding = 0},
    {DXSPV_BINDING_TEXTURE, .binding = 1},
    {DXSPV_BINDING_SAMPLER, .binding = 2},
};

struct hearing {
    struct harness_device *device;
    struct module module;
    bool is_wrong;
};

static bool asks_for_float_control(const uint32_t *at)
{
    return declares_capability(at, SpvCapabilitySignedZeroInfNanPreserve) ||
           declares_mode(at, SpvExecutionModeSignedZeroInfNanPreserve) ||
           (opcode_of(at) == SpvOpExtension &&
            !strcmp((const char *)(at + 1), "SPV_KHR_float_controls"));
}

#define SPIRV_1_3 0x10300

/* SPV_KHR_float_controls2 in place of the older controls, with nothing allowed. */
static void put_strictly(struct editor *editor, const uint32_t *at)
{
    static const char name[24] = "SPV_KHR_float_controls2";
    uint32_t words[6];
    memcpy(words, name, sizeof(words));
    if (opcode_of(at) == SpvOpCapability)
        PUT(&editor->out, SpvOpCapability, CAPABILITY_FLOAT_CONTROLS_2);
    else if (opcode_of(at) == SpvOpExtension)
        put_instruction(&editor->out, SpvOpExtension, words, COUNT_OF(words));
    else if (opcode_of(at) == SpvOpExecutionMode)
        PUT(&editor->out, SpvOpExecutionModeId, at[1], MODE_FAST_MATH_DEFAULT,
            TYPE(editor, SpvOpTypeFloat, 32), editor_constant(editor, 0));
    editor->out.words.items[VERSION_WORD] = SPIRV_1_3;
}

/* The module gets the strictest float controls that the device has. */
static void substitute(void *user, struct task *task, struct module *module)
{
    const struct hearing *hearing = user;
    dxspv_features features = harness_device_features(hearing->device);
    struct editor editor = editor_open(task, hearing->module);
    FOR_EACH_INSTRUCTION(at, hearing->module)
    {
        bool is_control = asks_for_float_control(at);
        if (features & DXSPV_FEATURE_FLOAT_CONTROLS2 &&
            (is_control || decorates(at, SpvDecorationNoContraction)))
            put_strictly(&editor, at);
        else if (features & DXSPV_FEATURE_FLOAT_PRESERVE || !is_control)
            editor_copy(&editor, at);
    }
    *module = editor_close(&editor);
    struct verdict verdict;
    if (!validate_spirv(module->words, module->word_count, DXSPV_TARGET_VULKAN_1_1, &verdict))
        task_reject(task, "%s", verdict.reason);
}

static void hear(struct task *task, void *argument)
{
    struct hearing *hearing = argument;
    bool samples = module_has_capability(hearing->module, SpvCapabilitySparseResidency);
    if (samples && !(harness_device_features(hearing->device) & DXSPV_FEATURE_RESIDENCY))
        return;
    const uint32_t data[] = {0, 3, float_to_bits(1), float_to_bits(INFINITY)};
    struct harness_job job = {
        .options = {.binding_rules = rules, .binding_rule_count = COUNT_OF(rules)},
        .resources =
            &(struct harness_resource){HARNESS_SLOT_UAV, .data = data, .size = sizeof(data)},
        .resource_count = 1,
        .rewrite = substitute,
        .inspect_user = hearing,
    };
    SpvExecutionModel model = module_model(hearing->module);
    dxspv_stage stage = model == SpvExecutionModelVertex     ? DXSPV_STAGE_VERTEX
                        : model == SpvExecutionModelFragment ? DXSPV_STAGE_PIXEL
                                                             : DXSPV_STAGE_COMPUTE;
    const char *const stand_ins[] = {
        [DXSPV_STAGE_VERTEX] = vertex_stand_in,
        [DXSPV_STAGE_PIXEL] = pixel_stand_in,
        [DXSPV_STAGE_COMPUTE] = samples ? sampling_stand_in : compute_stand_in,
    };
    if (!assemble_text(task, stand_ins[stage], &job.shaders[stage]))
        abort();
    struct harness_result result;
    if (harness_run(hearing->device, &job, &result) == HARNESS_OK)
        hearing->is_wrong = *(const uint32_t *)result.uavs[0].data;
    else
        fprintf(stderr, "A module of faults/ did not run: %s\n", result.message.text);
    harness_result_release(&result);
}

/* Writes a byte once the device is open, and one for each module. */
_Noreturn static void testify(enum harness_backend backend, const struct module *modules,
                              uint32_t count, int pipe)
{
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    struct harness_message message;
    struct harness_device *device =
        harness_open(&(struct harness_device_params){backend}, &message);
    bool goes_on = device && write(pipe, "", 1) == 1;
    for (uint32_t i = 0; goes_on && i < count; i++) {
        struct hearing hearing = {device, modules[i]};
        struct task task = {0};
        if (modules[i].words)
            task_run(&task, hear, &hearing);
        arena_release(&task.arena);
        goes_on = write(pipe, &hearing.is_wrong, 1) == 1;
    }
    _exit(EXIT_SUCCESS);
}

uint32_t witnesses_that_fail(enum harness_backend backend, const struct module *modules,
                             uint32_t count)
{
    uint32_t failed = 0;
    for (uint32_t next = 0; next < count;) {
        int ends[2];
        pid_t child = pipe(ends) == 0 ? fork() : -1;
        if (child < 0) {
            perror("fork");
            exit(EXIT_FAILURE);
        }
        if (child == 0)
            testify(backend, modules + next, count - next, ends[1]);
        close(ends[1]);
        uint8_t is_wrong;
        bool has_device = read(ends[0], &is_wrong, 1) == 1;
        while (read(ends[0], &is_wrong, 1) == 1)
            failed |= (uint32_t)is_wrong << next++;
        close(ends[0]);
        waitpid(child, NULL, 0);
        if (!has_device)
            return 0;
        if (next < count)
            failed |= 1U << next++;
    }
    return failed;
}
