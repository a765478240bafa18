#include "workload.h"

#include "bytecode/program.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define CHILD_TIME_LIMIT_SECONDS 60

void *allocate_zeroed(size_t count, size_t item_size)
{
    void *memory = calloc(count ? count : 1, item_size);
    if (!memory)
        abort();
    return memory;
}

static double read_clock(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

double seconds_now(void)
{
    return read_clock(CLOCK_MONOTONIC);
}

double thread_seconds_now(void)
{
    return read_clock(CLOCK_THREAD_CPUTIME_ID);
}

static bool load_one_file(struct corpus *corpus, const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    struct corpus_file file = {.path = strdup(path)};
    file.bytes = read_whole_file(path, &file.size);
    if (!file.path || !file.bytes) {
        perror(path);
        exit(EXIT_FAILURE);
    }
    file.name = file.path;
    file.is_dxbc = strncmp((const char *)file.bytes, "DXBC", 4) == 0;
    *corpus = (struct corpus){allocate_zeroed(1, sizeof(file)), 1};
    corpus->files[0] = file;
    return true;
}

static void keep_every(struct corpus *corpus, unsigned step)
{
    size_t kept = 0;
    for (size_t i = 0; i < corpus->count; i++) {
        if (i % step == 0) {
            corpus->files[kept++] = corpus->files[i];
        } else {
            free(corpus->files[i].path);
            free(corpus->files[i].bytes);
        }
    }
    corpus->count = kept;
}

void load_shaders(struct corpus *corpus, const char *path, unsigned step)
{
    /* Printing its warnings would count against vkd3d-shader. */
    setenv("VKD3D_SHADER_DEBUG", "none", 1);
    if (path ? load_one_file(corpus, path) || corpus_load_folder(corpus, path, ".bin")
             : corpus_load(corpus)) {
        keep_every(corpus, step);
        return;
    }
    fprintf(stderr, "Give a folder of .bin shaders, such as one that dxspv extract has filled.\n");
    exit(EXIT_FAILURE);
}

/* Runs `work` in a silent child process, and gives its result, or -1 if it crashed or hung. */
static int run_isolated(int (*work)(const void *argument), const void *argument)
{
    fflush(NULL);
    pid_t child = fork();
    if (child == 0) {
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        int nowhere = open("/dev/null", O_WRONLY);
        dup2(nowhere, STDOUT_FILENO);
        dup2(nowhere, STDERR_FILENO);
        alarm(CHILD_TIME_LIMIT_SECONDS);
        _exit(work(argument));
    }
    int status;
    if (child < 0 || waitpid(child, &status, 0) != child) {
        perror("fork");
        exit(EXIT_FAILURE);
    }
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

static enum family family_of(const struct corpus_file *file)
{
    return file->is_dxbc ? FAMILY_SM4 : FAMILY_SM1;
}

static int peer_accepts(const void *argument)
{
    const struct corpus_file *file = argument;
    return lineups[family_of(file)].translators[PEER].translate(file->bytes, file->size, NULL);
}

void workload_select(struct workload *workload, const struct corpus *corpus, enum family family,
                     bool ask_peer)
{
    *workload = (struct workload){
        .lineup = &lineups[family],
        .shaders = allocate_zeroed(corpus->count, sizeof(workload->shaders[0])),
    };
    for (size_t i = 0; i < corpus->count; i++) {
        const struct corpus_file *file = &corpus->files[i];
        if (family_of(file) != family)
            continue;
        bool ours = workload->lineup->translators[OURS].translate(file->bytes, file->size, NULL);
        int peer = ask_peer ? run_isolated(peer_accepts, file) : 1;
        workload->refused_by_us += !ours;
        workload->refused_by_peer += peer == 0;
        workload->crashing_peer += peer < 0;
        if (ours && peer > 0)
            workload->shaders[workload->count++] = file;
    }
}

void workload_release(struct workload *workload)
{
    free((void *)workload->shaders);
}

struct census {
    const struct corpus_file *file;
    const char *prefix;
    uint32_t count;
};

static void take_census(struct task *task, void *argument)
{
    struct census *census = argument;
    struct program program;
    program_decode(task, census->file->bytes, census->file->size, &program);
    for (uint32_t i = 0; i < program.instruction_count; i++)
        census->count += strncmp(program_mnemonic(&program, &program.instructions[i]),
                                 census->prefix, strlen(census->prefix)) == 0;
}

uint32_t count_instructions(const struct corpus_file *file, const char *prefix)
{
    struct task task = {0};
    struct census census = {file, prefix};
    task_run(&task, take_census, &census);
    arena_release(&task.arena);
    return census.count;
}
