#include "cli/output/file.h"

#include "cli/system/system.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

bool is_folder(const char *path)
{
    return system_examine(path).kind == FILE_FOLDER;
}

bool is_same_file(const char *a, const char *b)
{
    struct file_facts first = system_examine(a), second = system_examine(b);
    return (first.kind == FILE_PLAIN || first.kind == FILE_FOLDER) && first.kind == second.kind &&
           !memcmp(first.identity, second.identity, sizeof(first.identity));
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
        if (!is_binary || !system_is_terminal(stdout))
            return true;
        tell_user("binary output would garble the terminal: give -o FILE");
        return false;
    }
    return check_keeps_input(path, settings->inputs[0]);
}

static bool fail(const char *action, const char *path, int cause, struct log *log)
{
    log_error(log, "cannot %s '%s': %s", action, path, strerror(cause));
    errno = cause;
    return false;
}

void output_discard(struct output_file *file)
{
    if (file->stream && file->stream != stdout)
        fclose(file->stream);
    if (file->temporary)
        remove(file->temporary);
    free(file->temporary);
    free(file->path);
    *file = (struct output_file){0};
}

static bool give_up(struct output_file *file, int cause, struct log *log)
{
    fail("write", file->path, cause, log);
    output_discard(file);
    errno = cause;
    return false;
}

/* mkstemp would ignore the umask. */
static void create_beside(struct output_file *file, const char *path)
{
    static atomic_uint serial;
    const char *slash = strrchr(path, '/');
    int folder_length = slash ? (int)(slash - path) + 1 : 0;
    *file = (struct output_file){.path = required(strdup(path)), .error = EEXIST};
    while (file->error == EEXIST) {
        char *name =
            format_text("%.*s.dxspv-%ld-%u", folder_length, path, (long)getpid(), serial++);
        file->stream = system_create(name);
        file->error = file->stream ? 0 : errno;
        if (file->stream)
            file->temporary = name;
        else
            free(name);
    }
}

bool output_open(struct output_file *file, const char *path, struct log *log)
{
    create_beside(file, path);
    return file->stream || give_up(file, file->error, log);
}

bool output_open_named(struct output_file *file, const char *path, struct log *log)
{
    bool is_standard = !path || is_standard_stream(path);
    enum file_kind kind = is_standard ? FILE_OTHER : system_examine(path).kind;
    if (kind == FILE_OTHER || kind == FILE_FOLDER) {
        *file = (struct output_file){.path = required(strdup(is_standard ? "<stdout>" : path))};
        file->stream = is_standard ? stdout : fopen(path, "wb");
        return file->stream || give_up(file, errno, log);
    }
    char *target = system_resolve(path);
    bool is_open = output_open(file, target ? target : path, log);
    free(target);
    return is_open;
}

bool output_write(struct output_file *file, const void *data, size_t size)
{
    if (fwrite(data, 1, size, file->stream) < size && !file->error)
        file->error = errno;
    return !file->error;
}

bool output_close(struct output_file *file, struct log *log)
{
    FILE *stream = file->stream;
    file->stream = NULL;
    bool is_written = !ferror(stream);
    is_written &= (stream == stdout ? fflush(stream) : fclose(stream)) == 0;
    if (!is_written || (file->temporary && !system_rename(file->temporary, file->path)))
        return give_up(file, file->error ? file->error : errno, log);
    free(file->temporary);
    free(file->path);
    return true;
}

static bool write_and_close(struct output_file *file, const void *data, size_t size,
                            struct log *log)
{
    output_write(file, data, size);
    return output_close(file, log);
}

bool replace_file(const char *path, const void *data, size_t size, struct log *log)
{
    struct output_file file;
    return output_open(&file, path, log) && write_and_close(&file, data, size, log);
}

bool write_output(const char *path, const void *data, size_t size, struct log *log)
{
    struct output_file file;
    return output_open_named(&file, path, log) && write_and_close(&file, data, size, log);
}

bool prepare_folder(const char *path, size_t *made, struct log *log)
{
    char *inside = format_text("%s/", path);
    int cause = 0;
    *made = 0;
    /* A failure on the way shows in the last step. */
    for (char *slash = inside; (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        cause = system_make_folder(inside) ? 0 : errno;
        *made += !cause;
    }
    struct output_file probe;
    create_beside(&probe, inside);
    int write_cause = probe.error;
    output_discard(&probe);
    free(inside);
    if (!is_folder(path))
        return fail("make the folder", path, cause == EEXIST ? ENOTDIR : cause, log);
    return !write_cause || fail("write in the folder", path, write_cause, log);
}

void remove_folders(const char *path, size_t count)
{
    char *folder = format_text("%s/", path);
    for (char *slash; count > 0 && (slash = strrchr(folder, '/'));) {
        *slash = '\0';
        count -= slash > folder && slash[-1] != '/';
        rmdir(folder);
    }
    free(folder);
}

bool make_folders_within(const char *path, size_t start, struct log *log)
{
    char *folder = required(strdup(path));
    int cause = 0;
    for (char *slash = folder + start; !cause && (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        struct file_facts facts = system_examine(folder);
        if (facts.kind != FILE_MISSING || facts.is_link)
            cause = facts.kind == FILE_FOLDER && !facts.is_link ? 0 : ENOTDIR;
        else if (!system_make_folder(folder) && errno != EEXIST)
            cause = errno;
    }
    free(folder);
    return !cause || fail("make a folder for", path, cause, log);
}
