#include "cli/batch/isolation.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    CHILD_DONE,
    CHILD_REFUSED,
    CHILD_BROKEN
};

static _Noreturn void serve(isolated_work *work, const void *argument, unsigned seconds, int output)
{
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    setrlimit(RLIMIT_CPU, &(struct rlimit){seconds, seconds + 1});
    /* A failed assertion would print out of turn. */
    dup2(output, STDERR_FILENO);
    FILE *stream = fdopen(output, "w");
    if (!stream)
        _exit(CHILD_BROKEN);
    bool is_done = work(argument, stream);
    _exit(fflush(stream) != 0 || ferror(stream) ? CHILD_BROKEN
          : is_done                             ? CHILD_DONE
                                                : CHILD_REFUSED);
}

/* Gives the child, or -1 with errno, and in `input` the end of a pipe that it writes to. */
static pid_t start(isolated_work *work, const void *argument, unsigned seconds, int *input)
{
    /* Another thread's child must not inherit the end that this one writes to. */
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    int ends[2];
    pid_t child = -1;
    if (pipe(ends) == 0) {
        child = fork();
        if (child <= 0)
            close(ends[0]);
        if (child == 0)
            serve(work, argument, seconds, ends[1]);
        close(ends[1]);
        *input = ends[0];
    }
    pthread_mutex_unlock(&lock);
    return child;
}

static char *read_to_end(int input)
{
    struct draft draft;
    FILE *stream = draft_open(&draft);
    char block[4096];
    /* An interrupt lets the work under way finish. */
    for (ssize_t size;
         (size = read(input, block, sizeof(block))) > 0 || (size < 0 && errno == EINTR);)
        required(size < 0 || fwrite(block, (size_t)size, 1, stream) == 1 ? stream : NULL);
    close(input);
    return draft_close(&draft);
}

bool run_isolated(isolated_work *work, const void *argument, unsigned seconds, FILE *stream)
{
    int input = -1, status = 0;
    pid_t child = start(work, argument, seconds, &input);
    if (child < 0) {
        fprintf(stream, "cannot start a process: %s", strerror(errno));
        return false;
    }
    char *text = read_to_end(input);
    pid_t ended;
    do
        ended = waitpid(child, &status, 0);
    while (ended < 0 && errno == EINTR);
    bool has_ended = ended == child;
    int outcome = has_ended && WIFEXITED(status) ? WEXITSTATUS(status) : CHILD_BROKEN;
    if (outcome == CHILD_DONE || outcome == CHILD_REFUSED)
        fputs(text, stream);
    else if (has_ended && WIFSIGNALED(status) && WTERMSIG(status) == SIGXCPU)
        fprintf(stream, "it was stopped after %u s", seconds);
    else
        fputs("it crashed", stream);
    free(text);
    return outcome == CHILD_DONE;
}
