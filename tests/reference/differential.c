/* Compares a device with the reference interpreter. docs/differential.md describes the method. */
#include "assembly/text.h"
#include "reference/comparison.h"
#include "reference/grammar.h"
#include "reference/shrink.h"
#include "support/corpus.h"

#include <getopt.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* Seeds that a corpus shader gets in each round, until one of them lets lanes be compared. */
#define MAX_ATTEMPTS 10
#define MAX_LEFT_OUT_PERCENT 5
#define DEFAULT_SHRUNK 10

static const char usage[] =
    "usage: differential [--on vulkan|opengl] [--seed N] [--count N] [--small]\n"
    "                    [--strict] [--shrink N] [--save FOLDER] WHAT\n"
    "  corpus [TEXT]  every Nth corpus shader (default: all) whose name holds TEXT\n"
    "  sm1 | sm4      generated programs from the seed on, until N are compared\n"
    "  faults         which known faults the driver shows\n"
    "  FILE           one shader, with the inputs of that seed\n";

static const char *const round_names[] = {"ordinary", "special"};

struct campaign {
    struct devices devices;
    uint64_t seed, count, most_shrunk;
    bool small, is_strict;
    const char *folder;
    /* Results. */
    uint64_t compared, left_out, failed;
    uint64_t miscompiled; /* of those compared */
    uint64_t fault_counts[MAX_FAULTS];
    uint64_t lanes[ROUND_COUNT][CLOSENESS_COUNT];
};

/* A shader that fails in one way. */
struct failure {
    const struct devices *devices;
    struct scenario scenario;
    struct comparison comparison;
    uint32_t declarations;
};

static bool is_failure(enum finding finding)
{
    return finding == FINDING_MISMATCH || finding == FINDING_FAILED;
}

static bool still_fails(void *user, const char *text)
{
    struct failure *failure = user;
    struct task task = {0};
    struct harness_code code;
    struct comparison comparison = {FINDING_AGREED};
    if (assemble_text(&task, text, &code))
        comparison = compare_shaders(failure->devices, &failure->scenario, code, code);
    arena_release(&task.arena);
    /* Without a declaration that it needs, a program may fail for another reason. */
    uint32_t declarations = 0;
    for (const char *place = text; (place = strstr(place, "dcl")); place++)
        declarations++;
    if (comparison.finding != failure->comparison.finding ||
        (declarations < failure->declarations &&
         strcmp(comparison.text, failure->comparison.text) != 0))
        return false;
    failure->declarations = declarations;
    failure->comparison = comparison;
    return true;
}

static void save(const struct campaign *campaign, uint64_t seed, const char *text)
{
    char path[4096];
    snprintf(path, sizeof(path), "%s/%.6s-%" PRIu64 ".asm", campaign->folder, text, seed);
    FILE *file = fopen(path, "w");
    if (file && fputs(text, file) >= 0 && fclose(file) == 0)
        printf("  saved as %s\n", path);
    else
        perror(path);
}

static void report_failure(struct campaign *campaign, const char *name, struct failure failure,
                           struct harness_code code)
{
    bool is_ours = is_failure(failure.comparison.finding);
    printf("%s %s, seed %" PRIu64 ", %s values: %s\n", is_ours ? "FAILED" : "known fault:", name,
           failure.scenario.seed, round_names[failure.scenario.round], failure.comparison.text);
    campaign->failed += is_ours;
    if (!is_ours || campaign->failed > campaign->most_shrunk)
        return;

    struct task task = {0};
    struct blob listing;
    char *text = NULL;
    if (text_disassemble(&task, code.bytes, code.size, &listing) == DXSPV_OK)
        text = strdup(listing.data);
    if (text && still_fails(&failure, text)) {
        shrink_text(text, still_fails, &failure);
        printf("%s  %s\n", text, failure.comparison.text);
        if (assemble_text(&task, text, &code))
            explain_shader(&campaign->devices, &failure.scenario, code,
                           failure.comparison.invocation);
        if (campaign->folder)
            save(campaign, failure.scenario.seed, text + strspn(text, " "));
    }
    free(text);
    arena_release(&task.arena);
}

/* The same seed gives both rounds the same options, so that the driver compiles once. */
static void check_shader(struct campaign *campaign, const char *name, struct harness_code code,
                         uint64_t seed, bool is_generated)
{
    struct comparison best = {FINDING_NOTHING_KNOWN};
    fault_set faults = 0;
    for (enum round round = 0; round < ROUND_COUNT; round++) {
        struct failure attempt = {&campaign->devices, {seed, round, is_generated}};
        for (uint32_t i = 0; i < (is_generated ? 1 : MAX_ATTEMPTS); i++) {
            attempt.scenario.seed = seed + i;
            attempt.scenario.attempt = i;
            attempt.comparison = compare_shaders(&campaign->devices, &attempt.scenario, code, code);
            if (attempt.comparison.finding != FINDING_NOTHING_KNOWN &&
                attempt.comparison.finding != FINDING_NO_REFERENCE)
                break;
        }
        if (is_failure(attempt.comparison.finding)) {
            report_failure(campaign, name, attempt, code);
            return;
        }
        if (attempt.comparison.finding == FINDING_DRIVER) {
            if (!faults)
                report_failure(campaign, name, attempt, code);
            attempt.comparison.finding = FINDING_AGREED;
            faults |= attempt.comparison.faults;
        }
        for (uint32_t i = 0; i < CLOSENESS_COUNT; i++)
            campaign->lanes[round][i] += attempt.comparison.lanes[i];
        if (best.finding != FINDING_AGREED)
            best = attempt.comparison;
    }
    campaign->miscompiled += faults != 0;
    for (; faults; faults &= faults - 1)
        campaign->fault_counts[lowest_bit(faults)]++;
    campaign->compared += best.finding == FINDING_AGREED;
    campaign->left_out += best.finding != FINDING_AGREED;
    if (best.finding != FINDING_AGREED && (!is_generated || best.finding != FINDING_NOTHING_KNOWN))
        printf("left out %s: %s\n", name, best.text);
}

static void read_stage(struct task *task, void *argument)
{
    struct corpus_file *file = argument;
    struct program program;
    program_decode(task, file->bytes, file->size, &program);
    if (program.stage != DXSPV_STAGE_VERTEX && program.stage != DXSPV_STAGE_PIXEL &&
        program.stage != DXSPV_STAGE_COMPUTE)
        task_fail(task, DXSPV_ERROR_UNSUPPORTED, "the interpreter lacks this stage");
}

static void check_corpus(struct campaign *campaign, const char *filter)
{
    struct corpus corpus;
    corpus_load(&corpus);
    for (size_t i = 0; i < corpus.count; i += campaign->count ? campaign->count : 1) {
        struct corpus_file *file = &corpus.files[i];
        struct task task = {0};
        dxspv_result result = task_run(&task, read_stage, file);
        arena_release(&task.arena);
        if (result != DXSPV_ERROR_UNSUPPORTED && strstr(file->name, filter)) {
            check_shader(campaign, file->name, (struct harness_code){file->bytes, file->size},
                         campaign->seed + i * MAX_ATTEMPTS, false);
        }
    }
    corpus_release(&corpus);
}

static void print_diagnostic(void *user, const dxspv_diagnostic *diagnostic)
{
    (void)user;
    if (diagnostic->severity == DXSPV_SEVERITY_ERROR)
        printf("%s\n", diagnostic->message);
}

static void check_text(struct campaign *campaign, const char *name, const char *text, uint64_t seed)
{
    struct task task = {.diagnose = print_diagnostic};
    struct harness_code code;
    if (assemble_text(&task, text, &code)) {
        check_shader(campaign, name, code, seed, true);
    } else {
        printf("FAILED %s, seed %" PRIu64 ": it does not assemble\n%s", name, seed,
               campaign->failed++ < campaign->most_shrunk ? text : "");
    }
    arena_release(&task.arena);
}

struct generation {
    const struct rule *grammar;
    uint64_t seed;
    bool small;
    const char *text;
};

static void generate(struct task *task, void *argument)
{
    struct generation *generation = argument;
    generation->text =
        generate_program(task, generation->grammar, generation->seed, generation->small);
}

static void check_generated(struct campaign *campaign, const char *name, const struct rule *grammar)
{
    uint64_t count = campaign->count ? campaign->count : 1;
    for (uint64_t i = 0; campaign->compared + campaign->failed < count && i < 2 * count; i++) {
        struct task task = {0};
        struct generation generation = {grammar, campaign->seed + i, campaign->small, ""};
        task_run(&task, generate, &generation);
        check_text(campaign, name, generation.text, generation.seed);
        arena_release(&task.arena);
    }
}

static void check_file(struct campaign *campaign, const char *path)
{
    char *text = read_whole_file(path, NULL);
    if (text) {
        check_text(campaign, path, text, campaign->seed);
    } else {
        perror(path);
        campaign->failed++;
    }
    free(text);
}

static bool summarize(const struct campaign *campaign)
{
    uint64_t total = campaign->compared + campaign->left_out + campaign->failed;
    printf("%s, %s: %" PRIu64 " shaders: %" PRIu64 " agree, %" PRIu64
           " meet a known fault, %" PRIu64 " failed, %" PRIu64 " left out\n",
           harness_device_name(campaign->devices.tested),
           harness_driver_name(campaign->devices.tested), total,
           campaign->compared - campaign->miscompiled, campaign->miscompiled, campaign->failed,
           campaign->left_out);
    for (uint32_t i = 0; i < MAX_FAULTS; i++) {
        if (campaign->fault_counts[i])
            printf("%8" PRIu64 " %s\n", campaign->fault_counts[i], fault_name(i));
    }
    for (enum round round = 0; round < ROUND_COUNT; round++) {
        const uint64_t *lanes = campaign->lanes[round];
        uint64_t count = 0;
        for (uint32_t i = 0; i < CLOSENESS_COUNT; i++)
            count += lanes[i];
        double percent = count ? 100.0 / (double)count : 0;
        printf("%s values: %" PRIu64
               " lanes: %.1f%% exact, %.1f%% within 2^-10, %.1f%% within 2^-3, "
               "%.1f%% not compared\n",
               round_names[round], count, (double)lanes[CLOSENESS_EXACT] * percent,
               (double)lanes[CLOSENESS_TIGHT] * percent, (double)lanes[CLOSENESS_LOOSE] * percent,
               (double)lanes[CLOSENESS_NONE] * percent);
    }
    bool too_many = total && campaign->left_out * 100 >= total * MAX_LEFT_OUT_PERCENT;
    if (too_many)
        printf("FAILED: %d%% or more were left out\n", MAX_LEFT_OUT_PERCENT);
    return !campaign->failed && !too_many;
}

static bool parse_arguments(struct campaign *campaign, int count, char **arguments)
{
    static const struct option options[] = {
        {"on", required_argument, NULL, 'o'},    {"seed", required_argument, NULL, 's'},
        {"count", required_argument, NULL, 'c'}, {"small", no_argument, NULL, 'm'},
        {"strict", no_argument, NULL, 't'},      {"shrink", required_argument, NULL, 'k'},
        {"save", required_argument, NULL, 'f'},  {NULL},
    };
    for (int option; (option = getopt_long(count, arguments, "", options, NULL)) != -1;) {
        char *end = NULL;
        if (option == 's' || option == 'c')
            *(option == 's' ? &campaign->seed : &campaign->count) = strtoull(optarg, &end, 10);
        else if (option == 'm')
            campaign->small = true;
        else if (option == 'k')
            campaign->most_shrunk = strtoull(optarg, &end, 10);
        else if (option == 't')
            campaign->is_strict = true;
        else if (option == 'f')
            campaign->folder = optarg;
        else if (option != 'o' || !harness_parse_backend(optarg, &campaign->devices.backend))
            return false;
        if (end && (*end || end == optarg))
            return false;
    }
    return optind < count;
}

int main(int count, char **arguments)
{
    struct campaign campaign = {.seed = 1, .most_shrunk = DEFAULT_SHRUNK};
    struct devices *devices = &campaign.devices;
    struct harness_message message;
    if (!parse_arguments(&campaign, count, arguments)) {
        fputs(usage, stderr);
        return 2;
    }
    setvbuf(stdout, NULL, _IOLBF, 0);
    /* Thousands of throwaway shaders would only crowd the user's cache. */
    setenv("MESA_SHADER_CACHE_DISABLE", "true", 0);
    devices->faults = campaign.is_strict ? 0 : faults_shown_on(devices->backend);
    devices->tested = harness_open(&(struct harness_device_params){devices->backend}, &message);
    if (devices->tested)
        devices->interpreter = harness_open(&(struct harness_device_params){HARNESS_CPU}, &message);

    const char *what = arguments[optind];
    if (!devices->interpreter)
        fprintf(stderr, "%s\n", message.text);
    else if (!strcmp(what, "faults"))
        campaign.failed = !faults_check_list(harness_driver_name(devices->tested), devices->faults);
    else if (!strcmp(what, "corpus"))
        check_corpus(&campaign, optind + 1 < count ? arguments[optind + 1] : "");
    else if (!strcmp(what, "sm1") || !strcmp(what, "sm4"))
        check_generated(&campaign, what, what[2] == '1' ? sm1_grammar : sm4_grammar);
    else
        check_file(&campaign, what);
    bool passed =
        devices->interpreter && (strcmp(what, "faults") ? summarize(&campaign) : !campaign.failed);
    harness_close(devices->tested);
    harness_close(devices->interpreter);
    return !passed;
}
