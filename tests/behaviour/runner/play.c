/* Repeats a case, and hands each of its directives to the function that knows it. */
#include "play.h"

#include <stdarg.h>
#include <stdlib.h>

void play_complain(struct play *play, const char *format, ...)
{
    static const char *const states[] = {"", " specialized", " specialized-by-default"};
    FILE *report = play->player->report;
    fprintf(report, "%s:%u: ", play->test->path, play->line);
    va_list values;
    va_start(values, format);
    vfprintf(report, format, values);
    va_end(values);
    fprintf(report, "\n    on %s", harness_backend_name(play->player->backend));
    if (play->player->backend == HARNESS_VULKAN)
        fprintf(report, "1.%d", (int)play->variant.target - DXSPV_TARGET_VULKAN_1_0);
    fprintf(report, "%s%s%s\n", play->variant.promises ? " with-promises" : "",
            states[play->variant.state], play->chosen.size ? play->chosen.data : "");
    play->mismatches++;
}

void play_stop(struct play *play)
{
    task_reject(&play->task, "the play has failed");
}

void play_excuse(struct play *play, enum harness_backend backend, const char *reason)
{
    struct player *player = play->player;
    if (backend != player->backend || player->ignores_excuses)
        return;
    play->excused = true;
    if (player->last_excused != play->test)
        fprintf(player->report, "%s:%u: not on %s: %s\n", play->test->path, play->line,
                harness_backend_name(backend), reason);
    player->last_excused = play->test;
}

/* Repetition */

uint32_t play_choose(struct play *play, uint32_t count)
{
    struct choices *choices = play->choices;
    if (count == 0)
        play_fail(play, "there is nothing to repeat over");
    if (play->choices_made == COUNT_OF(choices->wheels))
        play_fail(play, "too many directives repeat this case");
    if (play->choices_made == choices->count)
        choices->wheels[choices->count++].taken = 0;
    choices->wheels[play->choices_made].count = count;
    return choices->wheels[play->choices_made++].taken;
}

const char *play_choose_word(struct play *play, struct words alternatives)
{
    const char *word = alternatives.list.items[play_choose(play, alternatives.list.count)];
    buffer_print(&play->chosen, "; %s", word);
    return word;
}

static bool next_choices(struct choices *choices)
{
    for (; choices->count; choices->count--) {
        uint32_t last = choices->count - 1;
        if (++choices->wheels[last].taken < choices->wheels[last].count)
            return true;
    }
    return false;
}

static void do_for(struct play *play, const struct directive *directive)
{
    struct task *task = &play->task;
    const char *heading;
    const char *list;
    struct words rows = {0};
    if (split_once(task, directive->rest.text, ":", &heading, &list))
        rows = strchr(list, '|') ? split_cells(task, list, "|") : split_words(task, list);
    for (uint32_t i = 0; i < directive->body.count; i++)
        *LIST_ADD(task, rows.list) = directive->body.items[i].text;

    const char *row = play_choose_word(play, rows);
    struct words names = split_words(task, heading);
    /* A lone variable takes the whole row, which may hold an absolute value such as |r0|. */
    struct words cells = split_cells(task, row, names.list.count == 1 ? "\n" : "|");
    if (cells.list.count != names.list.count)
        play_fail(play, "the row needs %u cells", names.list.count);
    for (uint32_t i = 0; i < names.list.count; i++)
        *LIST_ADD(task, play->variables) =
            (struct variable){names.list.items[i], cells.list.items[i]};
}

static const char *variable_value(struct play *play, const char *name)
{
    for (uint32_t i = play->variables.count; i-- > 0;) {
        if (same_text(play->variables.items[i].name, name))
            return play->variables.items[i].value;
    }
    play_fail(play, "no 'for' sets $%s", name);
}

static struct line substitute(struct play *play, struct line line)
{
    play->line = line.number;
    struct buffer text = {&play->task};
    const char *rest = line.text;
    for (const char *dollar = strchr(rest, '$'); dollar; dollar = strchr(rest, '$')) {
        buffer_add(&text, rest, (size_t)(dollar - rest));
        bool braced = dollar[1] == '{';
        const char *name = dollar + 1 + braced;
        size_t length = strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_");
        buffer_add_string(&text, variable_value(play, trimmed(&play->task, name, length)));
        rest = name + length + (braced && name[length] == '}');
    }
    buffer_add_string(&text, rest);
    return (struct line){text.data, line.number};
}

static const struct driver {
    const char *name, *device;
    enum harness_backend backend;
    long since, before; /* major versions of Mesa, or 0 */
} drivers[] = {
    {"lavapipe", "llvmpipe", HARNESS_VULKAN},
    {"old-lavapipe", "llvmpipe", HARNESS_VULKAN, .before = 26},
    {"new-lavapipe", "llvmpipe", HARNESS_VULKAN, .since = 23},
    {"llvmpipe", "llvmpipe", HARNESS_OPENGL},
    {"swiftshader", "SwiftShader", HARNESS_VULKAN},
};

/* No device stands for Debian 12's Mesa. */
static bool is_driver_of(const struct driver *driver, const struct harness_device *device)
{
    const char *mesa = strstr(device ? harness_driver_name(device) : "Mesa 22", "Mesa ");
    long version = mesa ? strtol(mesa + strlen("Mesa "), NULL, 10) : 0;
    return version >= driver->since && (!driver->before || version < driver->before) &&
           strstr(device ? harness_device_name(device) : "llvmpipe", driver->device);
}

static void excuse_on(struct play *play, const char *name, const char *reason)
{
    for (const struct driver *driver = drivers; driver < drivers + COUNT_OF(drivers); driver++) {
        if (!same_text(name, driver->name))
            continue;
        if (is_driver_of(driver, play->player->device))
            play_excuse(play, driver->backend, reason);
        return;
    }
    enum harness_backend backend;
    if (!harness_parse_backend(name, &backend))
        play_fail(play, "'%s' is no back end or driver", name);
    play_excuse(play, backend, reason);
}

static void do_not_on(struct play *play, const struct directive *directive)
{
    const char *names;
    const char *reason;
    split_once(&play->task, directive->rest.text, ":", &names, &reason);
    if (!*reason)
        play_fail(play, "not-on needs a reason");
    for (struct arguments arguments = arguments_of(play, names); has_arguments(&arguments);)
        excuse_on(play, take_word(&arguments), reason);
}

/* Directives */

enum {
    HAS_BODY = 1 << 0,
    KEEPS_RESULT = 1 << 1,
};

static const struct {
    const char *keyword;
    directive_function *function;
    uint32_t flags;
} directives[] = {
    {"buffer", do_buffer, HAS_BODY},
    {"capture", do_capture, HAS_BODY},
    {"constants", do_constants},
    {"dispatch", do_dispatch},
    {"draw", do_draw},
    {"expect", do_expect, HAS_BODY | KEEPS_RESULT},
    {"float", do_float},
    {"for", do_for, HAS_BODY | KEEPS_RESULT},
    {"instance", do_instance},
    {"not-on", do_not_on, KEEPS_RESULT},
    {"option", do_option},
    {"promised", do_promised},
    {"relies-on", do_relies_on},
    {"sampler", do_sampler},
    {"set", do_set},
    {"shader", do_shader, HAS_BODY},
    {"snippet", do_snippet, HAS_BODY},
    {"state", do_state},
    {"table", do_table, HAS_BODY | KEEPS_RESULT},
    {"target", do_target},
    {"texture", do_texture, HAS_BODY},
    {"tolerance", do_tolerance, KEEPS_RESULT},
    {"uniform", do_uniform},
    {"unpromised", do_unpromised},
    {"vertices", do_vertices, HAS_BODY},
};

static void play_directive(struct play *play, const struct directive *written)
{
    struct directive directive = {written->keyword};
    for (uint32_t i = 0; i < written->body.count; i++)
        *LIST_ADD(&play->task, directive.body) = substitute(play, written->body.items[i]);
    directive.rest = substitute(play, written->rest);

    for (size_t i = 0; i < COUNT_OF(directives); i++) {
        if (!same_text(directives[i].keyword, directive.keyword))
            continue;
        if (directive.body.count && !(directives[i].flags & HAS_BODY))
            play_fail(play, "'%s' takes no body", directive.keyword);
        if (!(directives[i].flags & KEEPS_RESULT))
            play->result_is_current = false;
        directives[i].function(play, &directive);
        return;
    }
    play_fail(play, "'%s' is no directive", directive.keyword);
}

static void play_directives(struct task *task, void *argument)
{
    struct play *play = argument;
    play->chosen.task = task;
    for (uint32_t i = 0; i < play->test->directives.count && !play->excused; i++)
        play_directive(play, &play->test->directives.items[i]);
    play->line = play->test->line;
    if (!play->excused && play->checks == 0)
        play_fail(play, "the case checks nothing");
}

/* Variants */

static enum case_outcome play_once(struct player *player, const struct test_case *test,
                                   struct choices *choices, struct variant variant, bool *has_state)
{
    struct play play = {.player = player, .test = test, .variant = variant, .choices = choices};
    bool failed = task_run(&play.task, play_directives, &play) != DXSPV_OK || play.mismatches;
    harness_result_release(&play.result);
    arena_release(&play.task.arena);
    player->plays += !play.excused;
    *has_state = play.has_state;
    return failed ? CASE_FAILED : play.excused ? CASE_EXCUSED : CASE_PASSED;
}

/* The sum of the digits in base 3. Unlike the number itself, it keeps step with no wheel. */
static uint32_t scramble(uint32_t number)
{
    uint32_t sum = 0;
    for (; number; number /= 3)
        sum += number % 3;
    return sum;
}

static enum case_outcome play_repetition(struct player *player, const struct test_case *test,
                                         struct choices *choices, uint32_t repetition)
{
    static const struct variant variants[] = {
        {DXSPV_TARGET_VULKAN_1_1},
        {DXSPV_TARGET_VULKAN_1_3, .promises = true},
        {DXSPV_TARGET_VULKAN_1_0},
    };
    bool translates = player->device && player->backend != HARNESS_CPU;
    uint32_t first = scramble(repetition);
    uint32_t count = !translates ? 1 : player->thorough ? 3 : repetition == 0 ? 2 : 1;

    enum case_outcome outcome = CASE_PASSED;
    for (uint32_t i = 0; i < count && outcome == CASE_PASSED; i++) {
        struct variant variant = variants[translates ? (first + i) % COUNT_OF(variants) : 0];
        bool has_state;
        outcome = play_once(player, test, choices, variant, &has_state);
        if (outcome == CASE_PASSED && has_state && translates) {
            variant.state = i == 1 ? STATE_AS_DEFAULTS : STATE_SPECIALIZED;
            outcome = play_once(player, test, choices, variant, &has_state);
        }
    }
    return outcome;
}

enum case_outcome play_case(struct player *player, const struct test_case *test)
{
    struct choices choices = {0};
    uint32_t repetitions = 0;
    uint32_t excused = 0;
    do {
        enum case_outcome outcome = play_repetition(player, test, &choices, repetitions++);
        if (outcome == CASE_FAILED)
            return CASE_FAILED;
        excused += outcome == CASE_EXCUSED;
    } while (next_choices(&choices));

    return excused == repetitions ? CASE_EXCUSED : CASE_PASSED;
}
