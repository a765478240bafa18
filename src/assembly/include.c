#include "assembly/include.h"

#include <dxspv/dxspv.h>

#include <dirent.h>
#include <stdio.h>
#include <sys/stat.h>

#define MAX_PATH_LENGTH 4096

static bool is_separator(char c)
{
    return c == '/' || c == '\\';
}

/* Respells the path's last part, which starts at `name`, as its folder has it. */
static void match_case(char *path, char *name)
{
    struct stat status;
    if (!stat(path, &status))
        return;
    char first = *name;
    *name = 0;
    DIR *folder = opendir(name == path ? "." : path);
    *name = first;
    if (!folder)
        return;
    /* The lowest of several, so that the folder's order does not matter. */
    bool found = false;
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
        if (equal_ignoring_case(entry->d_name, name) &&
            (!found || strcmp(entry->d_name, name) < 0)) {
            memcpy(name, entry->d_name, strlen(name) + 1);
            found = true;
        }
    }
    closedir(folder);
}

const char *include_find(struct lexer *lexer, const struct token *at, struct blob name)
{
    if (!name.size || is_separator(name.data[0]) || memchr(name.data, ':', name.size))
        lexer_fail(lexer, at, "#include takes a path that is relative to this file");
    const char *including = at->location.file;
    size_t folder_length = strlen(including);
    while (folder_length && !is_separator(including[folder_length - 1]))
        folder_length--;
    if (folder_length + name.size > MAX_PATH_LENGTH)
        lexer_fail_limit(lexer, at, MAX_PATH_LENGTH, "bytes in a path");

    struct buffer path = {.task = lexer->task};
    buffer_add(&path, including, folder_length);
    for (size_t start = 0, end = 0; start < name.size; start = ++end) {
        while (end < name.size && !is_separator(name.data[end]))
            end++;
        if (end == start)
            continue;
        uint32_t part = path.size;
        buffer_add(&path, name.data + start, end - start);
        match_case(path.data, path.data + part);
        if (end < name.size)
            buffer_add_char(&path, '/');
    }
    return path.data;
}

struct blob include_read(struct lexer *lexer, const struct token *at, const char *path, size_t room)
{
    /* A pipe or a device might never end. */
    struct stat status;
    if (stat(path, &status) || !S_ISREG(status.st_mode))
        lexer_fail(lexer, at, "there is no file %s to include", path);
    if ((uint64_t)status.st_size > room)
        lexer_fail_limit(lexer, at, DXSPV_MAX_SHADER_SIZE >> 20, "MiB of text");

    size_t size = (size_t)status.st_size;
    char *bytes = task_allocate(lexer->task, size, 1);
    FILE *file = fopen(path, "rb");
    bool was_read = file && fread(bytes, 1, size, file) == size;
    if (file)
        fclose(file);
    if (!was_read)
        lexer_fail(lexer, at, "cannot read %s", path);
    return (struct blob){bytes, size};
}
