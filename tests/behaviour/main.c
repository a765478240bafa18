/* Plays behaviour tests, each case as a cmocka test. */
#include "assembly/buffer.h"
#include "runner/player.h"
#include "runner/suite.h"
#include "support/support.h"

struct lineup {
    struct player player;
    struct suite suite;
    const char *filter;
    struct CMUnitTest *tests;
    uint32_t test_count;
};

struct entry {
    struct player *player;
    const struct test_case *test;
};

static void test_case(void **state)
{
    const struct entry *entry = *state;
    enum case_outcome outcome = play_case(entry->player, entry->test);
    if (outcome == CASE_EXCUSED)
        skip();
    if (outcome == CASE_FAILED)
        fail();
}

static void list_tests(struct task *task, void *argument)
{
    struct lineup *lineup = argument;
    lineup->tests = task_allocate(task, lineup->suite.cases.count, sizeof(*lineup->tests));
    for (uint32_t i = 0; i < lineup->suite.cases.count; i++) {
        const struct test_case *test = &lineup->suite.cases.items[i];
        if (!strstr(test->name, lineup->filter))
            continue;
        const char *slash = strrchr(test->path, '/');
        struct buffer name = {task};
        buffer_print(&name, "%s: %s", slash ? slash + 1 : test->path, test->name);
        struct entry *entry = task_allocate(task, 1, sizeof(*entry));
        *entry = (struct entry){&lineup->player, test};
        lineup->tests[lineup->test_count++] =
            (struct CMUnitTest){name.data, test_case, .initial_state = entry};
    }
}

static bool read_arguments(struct task *task, struct lineup *lineup, char **arguments)
{
    for (; *arguments; arguments++) {
        if (same_text(*arguments, "--thorough")) {
            lineup->player.thorough = true;
        } else if (same_text(*arguments, "--lesser")) {
            lineup->player.is_lesser = true;
        } else if (same_text(*arguments, "--no-excuses")) {
            lineup->player.ignores_excuses = true;
        } else if (same_text(*arguments, "--case") && arguments[1]) {
            lineup->filter = *++arguments;
        } else if (same_text(*arguments, "--on") && arguments[1] &&
                   harness_parse_backend(arguments[1], &lineup->player.backend)) {
            arguments++;
        } else if (**arguments == '-') {
            fprintf(stderr, "usage: behaviour [--on vulkan|opengl|cpu] [--case TEXT] [--thorough] "
                            "[--lesser] [--no-excuses] [FILE|FOLDER]...\n");
            return false;
        } else if (!suite_load(task, &lineup->suite, *arguments)) {
            return false;
        }
    }
    return lineup->suite.cases.count || suite_load(task, &lineup->suite, BEHAVIOUR_FOLDER);
}

static bool play_all(struct task *task, struct lineup *lineup)
{
    struct player *player = &lineup->player;
    if (task_run(task, list_tests, lineup) != DXSPV_OK || !lineup->test_count) {
        fprintf(stderr, "no case's name has '%s' in it\n", lineup->filter);
        return false;
    }
    struct harness_message message;
    struct harness_device_params params = {player->backend, .validate = true};
    player->device = harness_open(&params, &message);
    if (!player->device) {
        fprintf(stderr, "%s\n", message.text);
        return false;
    }
    int failures = _cmocka_run_group_tests(harness_backend_name(player->backend), lineup->tests,
                                           lineup->test_count, NULL, NULL);
    printf("%s: %u cases, %u plays, %u runs, %u values checked\n",
           harness_device_name(player->device), lineup->test_count, player->plays, player->runs,
           player->checked_values);
    if (harness_close(player->device))
        return failures == 0;
    fprintf(stderr, "a validation layer objected when the device was closed\n");
    return false;
}

int main(int argument_count, char **arguments)
{
    (void)argument_count;
    struct task task = {0};
    struct lineup lineup = {.player.report = stderr, .filter = ""};
    bool passed = read_arguments(&task, &lineup, arguments + 1) && play_all(&task, &lineup);
    arena_release(&task.arena);
    return !passed;
}
