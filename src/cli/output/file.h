/* Files that appear whole or not at all. Failures go to the log, and leave their cause in errno. */
#ifndef DXSPV_CLI_OUTPUT_FILE_H
#define DXSPV_CLI_OUTPUT_FILE_H

#include "cli/input/input.h"

/* Whether the settings' one output may be written: not binary to a terminal, nor over the input.
 * If not, it tells the user. */
bool check_output(const struct settings *settings, bool is_binary);
bool check_keeps_input(const char *output, const char *input);

/* Zeroed, it is closed. */
struct output_file {
    FILE *stream;
    char *path, *temporary;
    int error; /* of the first write that failed */
};

/* A path that we chose. A link there is replaced, not followed. */
bool output_open(struct output_file *file, const char *path, struct log *log);
/* A path that the user named, which may be a link, a device, "-" or NULL. */
bool output_open_named(struct output_file *file, const char *path, struct log *log);
bool output_write(struct output_file *file, const void *data, size_t size);
bool output_close(struct output_file *file, struct log *log);
void output_discard(struct output_file *file);

/* Each kind, in one step. */
bool replace_file(const char *path, const void *data, size_t size, struct log *log);
bool write_output(const char *path, const void *data, size_t size, struct log *log);

/* Makes the folder and those above it, and checks that it takes files. `made` gets how many. */
bool prepare_folder(const char *path, size_t *made, struct log *log);
/* Takes back that many, if they are empty. */
void remove_folders(const char *path, size_t count);

/* Makes the folders that a file's path has after its first `start` bytes. None may be a link. */
bool make_folders_within(const char *path, size_t start, struct log *log);

bool is_folder(const char *path);
bool is_same_file(const char *a, const char *b);

#endif
