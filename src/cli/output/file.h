/* Files that appear whole or not at all. Failures go to the log. */
#ifndef DXSPV_CLI_OUTPUT_FILE_H
#define DXSPV_CLI_OUTPUT_FILE_H

#include "cli/input/input.h"

/* Whether the settings' one output may be written: not binary to a terminal, nor over the input.
 * If not, it tells the user. */
bool check_output(const struct settings *settings, bool is_binary);
bool check_keeps_input(const char *output, const char *input);

/* Writes to a path that the user named, which may be a link, a device, "-" or NULL. */
bool write_output(const char *path, const void *data, size_t size, struct log *log);

/* Writes to a path that we chose. A link there is replaced, not followed. */
bool replace_file(const char *path, const void *data, size_t size, struct log *log);

/* Makes the folder and those above it. */
bool make_folders(const char *path, struct log *log);

bool is_folder(const char *path);
bool is_same_file(const char *a, const char *b);

#endif
