#include "cli/input/include.h"

#include "cli/input/input.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

#define SEPARATORS "/\\"
#define MAX_NAME_LENGTH 4096

struct included_file {
    struct included_file *next;
    char *path;
    struct bytes contents;
};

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

/* The path of a regular file, or NULL: a pipe or a device might never end. As on Windows, a
 * backslash separates folders, and letter case need not match. */
static char *find_in(const char *folder, size_t folder_length, const char *name)
{
    char *path = allocate(folder_length + strlen(name) + 2, 1);
    char *end = (char *)memcpy(path, folder, folder_length) + folder_length;
    while (*name) {
        size_t length = strcspn(name, SEPARATORS);
        if (end > path && end[-1] != '/')
            *end++ = '/';
        match_case(path, memcpy(end, name, length));
        end += length;
        name += length + strspn(name + length, SEPARATORS);
    }
    struct stat status;
    if (!stat(path, &status) && S_ISREG(status.st_mode))
        return path;
    free(path);
    return NULL;
}

static char *find_beside(const char *file, const char *name)
{
    const char *slash = strrchr(file, '/');
    return find_in(file, slash ? (size_t)(slash + 1 - file) : 0, name);
}

static char *find(const struct includes *includes, const dxspv_include *include)
{
    const struct settings *settings = includes->settings;
    char *path = include->is_angled ? NULL : find_beside(include->includer, include->name);
    for (uint32_t i = 0; !path && i < settings->include_folder_count; i++) {
        const char *folder = settings->include_folders[i];
        path = find_in(folder, strlen(folder), include->name);
    }
    if (!path && include->is_angled)
        path = find_beside(include->includer, include->name);
    return path ? path : find_beside(includes->main_path, include->name);
}

/* Takes the path. NULL if the file cannot be read. */
static struct included_file *load(struct includes *includes, char *path)
{
    struct included_file *file = includes->files;
    while (file && strcmp(file->path, path) != 0)
        file = file->next;
    if (file) {
        free(path);
        return file;
    }
    file = allocate(1, sizeof(*file));
    *file = (struct included_file){includes->files, path};
    includes->files = file;
    FILE *stream = fopen(path, "rb");
    bool is_read = stream && read_start(stream, &file->contents);
    if (!is_read)
        includes->error = format_text("cannot read %s: %s", path, strerror(errno));
    if (stream)
        fclose(stream);
    return is_read ? file : NULL;
}

dxspv_result includes_answer(void *user, dxspv_include *include)
{
    struct includes *includes = user;
    const char *name = include->name;
    if (strchr(SEPARATORS, name[0]) || strchr(name, ':') || strlen(name) > MAX_NAME_LENGTH) {
        include->error =
            "#include takes a path that is relative to this file, or to a folder of -I";
        return DXSPV_ERROR_FILE;
    }
    char *path = find(includes, include);
    if (!path)
        includes->error = format_text("there is no file %s to include; -I names a folder", name);
    const struct included_file *file = path ? load(includes, path) : NULL;
    include->error = includes->error;
    if (!file)
        return DXSPV_ERROR_FILE;
    include->path = file->path;
    include->text = file->contents.data;
    include->size = file->contents.size;
    return DXSPV_OK;
}

void includes_release(struct includes *includes)
{
    while (includes->files) {
        struct included_file *file = includes->files;
        includes->files = file->next;
        free(file->path);
        free(file->contents.data);
        free(file);
    }
    free(includes->error);
}
