#include "cli/system/system.h"

#include <locale.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static atomic_int interrupt;

void system_start(char **arguments)
{
    (void)arguments;
    /* A write past the file size limit should fail, and be cleaned up, like any other. */
    signal(SIGXFSZ, SIG_IGN);
    /* If the caller ignores it, how a child ended would be lost. */
    signal(SIGCHLD, SIG_DFL);
    /* libarchive gives only the names that the locale can spell. */
    setlocale(LC_CTYPE, "C.UTF-8");
}

struct file_facts system_examine(const char *path)
{
    struct stat status;
    if (lstat(path, &status) != 0)
        return (struct file_facts){FILE_MISSING};
    bool is_link = S_ISLNK(status.st_mode);
    if (is_link && stat(path, &status) != 0)
        return (struct file_facts){FILE_MISSING, .is_link = true};
    enum file_kind kind = S_ISREG(status.st_mode)   ? FILE_PLAIN
                          : S_ISDIR(status.st_mode) ? FILE_FOLDER
                                                    : FILE_OTHER;
    return (struct file_facts){
        kind, (uint64_t)status.st_size, {status.st_dev, status.st_ino}, is_link};
}

char *system_resolve(const char *path)
{
    return realpath(path, NULL);
}

bool system_make_folder(const char *path)
{
    return mkdir(path, 0777) == 0;
}

FILE *system_create(const char *path)
{
    return fopen(path, "wbx");
}

bool system_rename(const char *from, const char *to)
{
    return rename(from, to) == 0;
}

bool system_is_terminal(FILE *stream)
{
    return isatty(fileno(stream));
}

uint32_t system_core_count(void)
{
    long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count < 1 ? 1 : (uint32_t)count;
}

FILE *system_open_memory(char **text, size_t *size)
{
    return open_memstream(text, size);
}

bool system_close_memory(FILE *stream, char **text, size_t *size)
{
    (void)text, (void)size;
    return fclose(stream) == 0;
}

static void note_interrupt(int number)
{
    interrupt = number;
}

void system_defer_interrupts(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        /* With no SA_RESTART, a read from a pipe gives up too. */
        struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = (int)SA_RESETHAND},
                         old;
        if (sigaction(numbers[i], NULL, &old) == 0 && old.sa_handler != SIG_IGN)
            sigaction(numbers[i], &action, NULL);
    }
}

bool system_is_interrupted(void)
{
    return interrupt;
}

void system_obey_interrupt(void)
{
    if (interrupt)
        raise(interrupt);
}
