/* The benchmark's command line. */
#include "reports.h"

#include "util/common.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#define DEFAULT_ROUNDS 7

/* The arguments end with NULL. A failure ends this program too. */
static void run_program(const char *const *arguments)
{
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
        char *const *for_exec;
        memcpy((void *)&for_exec, (const void *)&arguments, sizeof(for_exec));
        execv(arguments[0], for_exec);
        _exit(EXIT_FAILURE);
    }
    int status;
    if (child < 0 || waitpid(child, &status, 0) != child || status != 0) {
        fprintf(stderr, "%s failed\n", arguments[0]);
        exit(EXIT_FAILURE);
    }
}

static void report_memory(const struct bench *bench)
{
    char families[FAMILY_COUNT + 1] = "", step[16];
    for (size_t family = 0; family < FAMILY_COUNT; family++)
        families[family] = bench->workloads[family].count > 0 ? 'y' : 'n';
    snprintf(step, sizeof(step), "%u", bench->step);
    run_program((const char *[]){MEMORY_PROGRAM, families, step, bench->path, NULL});
}

/* A process has one set of drivers, so this program runs again for each. */
static void report_gpu(const struct bench *bench)
{
    static const char *const drivers[] = {"radv", "radv-backports"};
    const char **arguments = allocate_zeroed((size_t)bench->argc + 4, sizeof(*arguments));
    arguments[0] = ON_DRIVER_SCRIPT;
    arguments[2] = bench->argv[0];
    arguments[3] = "--code";
    for (int i = 1; i < bench->argc; i++)
        arguments[3 + i] = bench->argv[i];
    for (size_t i = 0; i < COUNT_OF(drivers); i++) {
        arguments[1] = drivers[i];
        run_program(arguments);
    }
    free((void *)arguments);
}

static const struct section {
    const char *name, *summary;
    void (*report)(const struct bench *bench);
} sections[] = {
    {"speed", "time and output size", report_speed},
    {"memory", "allocations and peak memory", report_memory},
    {"threads", "two threads against one", report_threads},
    {"scaling", "generated shaders of 10 and 100 times the largest", report_scaling},
    {"facts", "the share of guards that float facts remove", report_facts},
    {"guards", "run time of pixel shaders under d3d9, fast and none", report_guards},
    {"pipelines", "the driver's time over our modules and vkd3d-shader's", report_pipelines},
    {"gpu", "machine code from the system's RADV and Debian's backport, with no GPU", report_gpu},
};

struct request {
    unsigned sections; /* a bit for each; none means all */
    unsigned repeats;
    bool only_code;
};

_Noreturn static void exit_with_usage(FILE *stream)
{
    fprintf(stream,
            "usage: ./dev bench [PATH] [OPTION...]\n\n"
            "Measures the .bin shaders at or under PATH, or the corpus at DXSPV_CORPUS.\n\n"
            "  --family sm1|sm4  only shader models 1 to 3, or 4 and 5\n"
            "  --rounds N        how often to measure everything (%d)\n"
            "  --every N         only one shader in N\n"
            "  --worst N         in gpu: list the N shaders that gain the most instructions\n"
            "  --code            only the table of gpu, from the RADV that Vulkan finds\n"
            "  --list            print each shader's time and size\n"
            "  --repeat N        for a profiler: only translate each shader N times, with dxspv\n"
            "  --only SECTION    may be given more than once:\n",
            DEFAULT_ROUNDS);
    for (size_t i = 0; i < COUNT_OF(sections); i++)
        fprintf(stream, "      %-12s  %s\n", sections[i].name, sections[i].summary);
    exit(stream == stdout ? EXIT_SUCCESS : 2);
}

static unsigned parse_count(const char *text)
{
    char *end;
    unsigned long count = strtoul(text, &end, 10);
    if (*end || count == 0 || count > 1000000)
        exit_with_usage(stderr);
    return (unsigned)count;
}

static unsigned parse_section(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(sections); i++)
        if (strcmp(name, sections[i].name) == 0)
            return 1U << i;
    exit_with_usage(stderr);
}

static unsigned parse_family(const char *name)
{
    if (strcmp(name, "sm1") == 0)
        return 1U << FAMILY_SM1;
    if (strcmp(name, "sm4") == 0)
        return 1U << FAMILY_SM4;
    exit_with_usage(stderr);
}

static void parse_arguments(int argc, char **argv, struct bench *bench, struct request *request)
{
    static const struct option options[] = {
        {"family", required_argument, NULL, 'f'}, {"rounds", required_argument, NULL, 'r'},
        {"every", required_argument, NULL, 'e'},  {"worst", required_argument, NULL, 'w'},
        {"code", no_argument, NULL, 'c'},         {"list", no_argument, NULL, 'l'},
        {"repeat", required_argument, NULL, 'n'}, {"only", required_argument, NULL, 'o'},
        {"help", no_argument, NULL, 'h'},         {0},
    };
    for (int option; (option = getopt_long(argc, argv, "h", options, NULL)) != -1;) {
        switch (option) {
        case 'f': bench->families |= parse_family(optarg); break;
        case 'r': bench->rounds = parse_count(optarg); break;
        case 'e': bench->step = parse_count(optarg); break;
        case 'w': bench->worst_count = parse_count(optarg); break;
        case 'c': request->only_code = true; break;
        case 'l': bench->lists_shaders = true; break;
        case 'n': request->repeats = parse_count(optarg); break;
        case 'o': request->sections |= parse_section(optarg); break;
        default: exit_with_usage(option == 'h' ? stdout : stderr);
        }
    }
    if (argc - optind > 1)
        exit_with_usage(stderr);
    bench->path = argv[optind];
    if (bench->families == 0)
        bench->families = (1U << FAMILY_COUNT) - 1;
}

static bool is_chosen(unsigned set, size_t member)
{
    return set == 0 || (set >> member & 1);
}

/* Choosing the workload has already translated each shader once. */
static void repeat_translations(const struct workload *workload, unsigned repeats)
{
    const struct translator *ours = &workload->lineup->translators[OURS];
    for (unsigned pass = 1; pass < repeats; pass++)
        for (size_t i = 0; i < workload->count; i++)
            ours->translate(workload->shaders[i]->bytes, workload->shaders[i]->size, NULL);
    printf("%s: %zu shaders, %u times each\n", workload->lineup->title, workload->count, repeats);
}

static void describe_workload(const struct workload *workload)
{
    printf("%s: %zu shaders that both accept; dxspv refuses %zu; %s refuses %zu and crashes on "
           "%zu\n",
           workload->lineup->title, workload->count, workload->refused_by_us,
           workload->lineup->translators[PEER].name, workload->refused_by_peer,
           workload->crashing_peer);
}

static void report_sections(struct bench *bench, const struct request *request)
{
    bool needs_workloads = request->sections != parse_section("gpu");
    for (enum family family = 0; family < FAMILY_COUNT && needs_workloads; family++) {
        if (!is_chosen(bench->families, family))
            continue;
        workload_select(&bench->workloads[family], &bench->corpus, family, request->repeats == 0);
        if (request->repeats > 0)
            repeat_translations(&bench->workloads[family], request->repeats);
        else
            describe_workload(&bench->workloads[family]);
    }
    for (size_t i = 0; i < COUNT_OF(sections) && request->repeats == 0; i++)
        if (is_chosen(request->sections, i))
            sections[i].report(bench);
    for (enum family family = 0; family < FAMILY_COUNT; family++)
        workload_release(&bench->workloads[family]);
}

int main(int argc, char **argv)
{
    struct bench bench = {argc, argv, .step = 1, .rounds = DEFAULT_ROUNDS};
    struct request request = {0};
    parse_arguments(argc, argv, &bench, &request);

    setvbuf(stdout, NULL, _IOLBF, 0);
    load_shaders(&bench.corpus, bench.path, bench.step);
    if (request.only_code)
        report_code(&bench);
    else
        report_sections(&bench, &request);
    corpus_release(&bench.corpus);
    return EXIT_SUCCESS;
}
