/* Work that crashes or never ends becomes an error. */
#include "cli/batch/isolation.h"
#include "support/support.h"

#include <signal.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

/* More than a pipe holds. */
#define LONG_SIZE (1 << 20)

static bool print_at_length(const void *argument, FILE *stream)
{
    return fprintf(stream, "%*s", LONG_SIZE, (const char *)argument) > 0;
}

static bool refuse(const void *argument, FILE *stream)
{
    fputs(argument, stream);
    return false;
}

static bool crash(const void *argument, FILE *stream)
{
    fputs(argument, stream);
    fflush(stream);
    abort();
}

static bool spin(const void *argument, FILE *stream)
{
    (void)argument, (void)stream;
    for (volatile bool goes_on = true; goes_on;)
        continue;
    return true;
}

/* `skipped` bytes come before the expected ones. */
static void check(isolated_work *work, bool is_done, size_t skipped, const char *expected)
{
    struct draft draft;
    assert_int_equal(run_isolated(work, "text", 1, draft_open(&draft)), is_done);
    char *text = draft_close(&draft);
    assert_int_equal(draft.size, skipped + strlen(expected));
    assert_string_equal(text + skipped, expected);
    free(text);
}

static void each_ending_is_told_apart(void **state)
{
    (void)state;
    check(print_at_length, true, LONG_SIZE - strlen("text"), "text");
    check(refuse, false, 0, "text");
    check(crash, false, 0, "it crashed");
    check(spin, false, 0, "it was stopped after 1 s");
}

static bool interrupt_parent(const void *argument, FILE *stream)
{
    struct timespec pause = {.tv_nsec = 50000000};
    nanosleep(&pause, NULL);
    kill(getppid(), SIGUSR1);
    nanosleep(&pause, NULL);
    return fputs(argument, stream) >= 0;
}

static void ignore(int number)
{
    (void)number;
}

static void an_interrupt_loses_no_output(void **state)
{
    (void)state;
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = ignore}, NULL);
    check(interrupt_parent, true, 0, "text");
}

int main(void)
{
    static const struct CMUnitTest tests[] = {cmocka_unit_test(each_ending_is_told_apart),
                                              cmocka_unit_test(an_interrupt_loses_no_output)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
