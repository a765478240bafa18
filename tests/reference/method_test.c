/* The differential tests can fail: the generator reaches the instructions, the comparison sees a
 * fault, and the shrinker isolates it. The interpreter stands in for a faulty device. */
#include "assembly/text.h"
#include "bytecode/sm1/opcodes.h"
#include "bytecode/sm4/opcodes.h"
#include "reference/comparison.h"
#include "reference/grammar.h"
#include "reference/shrink.h"
#include "support/support.h"

#include <stdlib.h>

struct experiment {
    struct devices devices;
    struct scenario scenario;
    const char *right, *wrong; /* of equal length */
    struct harness_device *driver;
};

struct census {
    const struct rule *grammar;
    bool seen[SM4_OPCODE_COUNT];
};

static void count_opcodes(struct task *task, void *argument)
{
    struct census *census = argument;
    for (uint64_t seed = 0; seed < 3000; seed++) {
        struct harness_code code;
        struct program program;
        assert_true(
            assemble_text(task, generate_program(task, census->grammar, seed, seed % 2), &code));
        program_decode(task, code.bytes, code.size, &program);
        for (uint32_t i = 0; i < program.instruction_count; i++) {
            if (program.instructions[i].opcode != SM1_PHASE)
                census->seen[program.instructions[i].opcode] = true;
        }
    }
}

static struct census take_census(const struct rule *grammar)
{
    struct task task = {0};
    struct census census = {grammar};
    assert_int_equal(task_run(&task, count_opcodes, &census), DXSPV_OK);
    arena_release(&task.arena);
    return census;
}

static void programs_use_every_sm1_opcode(void **state)
{
    (void)state;
    struct census census = take_census(sm1_grammar);
    for (const struct sm1_form *form = sm1_forms; form < sm1_forms + sm1_form_count; form++) {
        if (form->opcode != SM1_PHASE && form->opcode != SM1_NOP && !census.seen[form->opcode])
            fail_msg("no program has %s", form->mnemonic);
    }
}

static void programs_use_all_of_sm4_arithmetic_and_flow(void **state)
{
    (void)state;
    struct census census = take_census(sm4_grammar);
    for (uint32_t opcode = 0; opcode <= SM4_XOR; opcode++) {
        const struct sm4_opcode_info *info = &sm4_opcodes[opcode];
        bool is_expected = info->stages != SM4_IN_GS && opcode != SM4_NOP && opcode != SM4_LD_MS;
        if (is_expected && !census.seen[opcode])
            fail_msg("no program has %s", info->mnemonic);
    }
}

static bool fault_shows(void *user, const char *text)
{
    const struct experiment *experiment = user;
    struct task task = {0};
    char *faulty = strdup(text);
    size_t length = strlen(experiment->right);
    for (char *place = faulty; place && (place = strstr(place, experiment->right)); place += length)
        memcpy(place, experiment->wrong, length);
    struct harness_code code, faulty_code;
    bool shows =
        faulty && assemble_text(&task, text, &code) && assemble_text(&task, faulty, &faulty_code) &&
        compare_shaders(&experiment->devices, &experiment->scenario, code, faulty_code).finding ==
            FINDING_MISMATCH;
    free(faulty);
    arena_release(&task.arena);
    return shows;
}

static size_t count_lines(const char *text)
{
    size_t count = 0;
    for (; *text; text++)
        count += *text == '\n';
    return count;
}

static void hunt_faults(struct task *task, void *argument)
{
    static const struct {
        const struct rule *grammar;
        const char *right, *wrong;
    } faults[] = {
        {sm1_grammar, "\nmin", "\nmax"},
        {sm1_grammar, "if_lt", "if_le"},
        {sm1_grammar, "[a0.y]", "[a0.z]"},
        {sm1_grammar, "(!p0", "( p0"},
        {sm4_grammar, "\nishr", "\nushr"},
        {sm4_grammar, "round_ni", "round_z "},
        {sm4_grammar, "\ncontinuec", "\n   breakc"},
    };
    struct experiment *experiment = argument;
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        experiment->right = faults[i].right;
        experiment->wrong = faults[i].wrong;
        char *text;
        experiment->scenario = (struct scenario){.round = ROUND_SPECIAL};
        do {
            if (++experiment->scenario.seed > 2000)
                fail_msg("%s in place of %s went unseen", faults[i].wrong, faults[i].right);
            text = generate_program(task, faults[i].grammar, experiment->scenario.seed, false);
        } while (!strstr(text, faults[i].right) || !fault_shows(experiment, text));

        /* On a driver, no fault of that driver must explain it away. */
        struct experiment on_driver = *experiment;
        on_driver.devices.tested = experiment->driver;
        on_driver.devices.backend = HARNESS_VULKAN;
        on_driver.devices.faults = ~(fault_set)0;
        assert_true(fault_shows(&on_driver, text));

        size_t lines = count_lines(text);
        shrink_text(text, fault_shows, experiment);
        assert_true(fault_shows(experiment, text));
        assert_in_range(count_lines(text), 2, lines * 2 / 3);
    }
}

static void faults_are_found_and_shrunk(void **state)
{
    (void)state;
    struct harness_message message;
    struct harness_device *interpreter =
        harness_open(&(struct harness_device_params){HARNESS_CPU}, &message);
    struct experiment experiment = {{interpreter, interpreter, HARNESS_CPU}};
    struct task task = {0};
    experiment.driver = harness_open(&(struct harness_device_params){HARNESS_VULKAN}, &message);
    assert_non_null(interpreter);
    assert_non_null(experiment.driver);
    assert_int_equal(task_run(&task, hunt_faults, &experiment), DXSPV_OK);
    arena_release(&task.arena);
    harness_close(experiment.driver);
    harness_close(interpreter);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(programs_use_every_sm1_opcode),
        cmocka_unit_test(programs_use_all_of_sm4_arithmetic_and_flow),
        cmocka_unit_test(faults_are_found_and_shrunk),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
