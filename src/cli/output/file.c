#include "cli/output/file.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool is_same_file(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino && (S_ISREG(first.st_mode) || S_ISDIR(first.st_mode));
}

bool check_keeps_input(const char *output, const char *input)
{
    bool would_destroy = is_same_file(output, input);
    if (would_destroy)
        tell_user("writing '%s' would destroy the input", output);
    return !would_destroy;
}

bool check_output(const struct settings *settings, bool is_binary)
{
    const char *path = settings->output;
    if (!path || is_standard_stream(path)) {
        if (!is_binary || !isatty(STDOUT_FILENO))
            return true;
        tell_user("binary output would garble the terminal: give -o FILE");
        return false;
    }
    return check_keeps_input(path, settings->inputs[0]);
}

/* Closes the file. On failure, errno says why. */
static bool write_and_close(FILE *file, const void *data, size_t size)
{
    if (!file)
        return false;
    bool is_written = fwrite(data, 1, size, file) == size;
    return fclose(file) == 0 && is_written;
}

static bool fail_to_write(const char *path, struct log *log)
{
    return log_error(log, "cannot write '%s': %s", path, strerror(errno));
}

/* mkstemp would ignore the umask. */
static FILE *create_beside(const char *path, char **temporary)
{
    static atomic_uint serial;
    const char *slash = strrchr(path, '/');
    int folder_length = slash ? (int)(slash - path) + 1 : 0;
    for (;;) {
        *temporary =
            format_text("%.*s.dxspv-%ld-%u", folder_length, path, (long)getpid(), serial++);
        FILE *file = fopen(*temporary, "wbx");
        if (file || errno != EEXIST)
            return file;
        free(*temporary);
    }
}

bool replace_file(const char *path, const void *data, size_t size, struct log *log)
{
    char *temporary;
    FILE *file = create_beside(path, &temporary);
    bool is_written = write_and_close(file, data, size) && rename(temporary, path) == 0;
    if (!is_written) {
        fail_to_write(path, log);
        unlink(temporary);
    }
    free(temporary);
    return is_written;
}

bool write_output(const char *path, const void *data, size_t size, struct log *log)
{
    if (!path || is_standard_stream(path))
        return (fwrite(data, 1, size, stdout) == size && fflush(stdout) == 0) ||
               fail_to_write("<stdout>", log);

    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return write_and_close(fopen(path, "wb"), data, size) || fail_to_write(path, log);

    char *target = realpath(path, NULL);
    bool is_written = replace_file(target ? target : path, data, size, log);
    free(target);
    return is_written;
}

bool make_folders(const char *path, struct log *log)
{
    if (is_folder(path))
        return true;
    char *part = required(strdup(path));
    /* A failure on the way shows in the last step. */
    for (char *slash = part; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(part, 0777);
        *slash = '/';
    }
    free(part);
    if (mkdir(path, 0777) == 0)
        return true;
    int cause = errno == EEXIST ? ENOTDIR : errno;
    return is_folder(path) ||
           log_error(log, "cannot make the folder '%s': %s", path, strerror(cause));
}
