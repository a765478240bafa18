/* From a file that holds bytecode or assembly text to a shader. Failures go to the log. */
#ifndef DXSPV_CLI_INPUT_INPUT_H
#define DXSPV_CLI_INPUT_INPUT_H

#include "cli/arguments/settings.h"
#include "cli/output/message.h"

/* Free the data. */
struct bytes {
    void *data;
    size_t size;
};

struct bytes copy_bytes(const void *data, size_t size);

bool is_standard_stream(const char *path);
/* The path, or "<stdin>". */
const char *name_of_input(const char *path);

/* A log on standard error about the file at `path`. Close it. */
struct log log_for(const char *path, const struct settings *settings);

/* Destroy it. */
dxspv_context *context_for(struct log *log, void (*diagnose)(void *, const dxspv_diagnostic *));

/* Reads to the file's end, or to one byte past the largest shader. `start` is zeroed. */
bool read_start(FILE *file, struct bytes *start);

/* A file whose start has been read. Zeroed, it is closed. */
struct input {
    FILE *file;
    struct bytes start;
};

/* On failure, the input is closed. */
bool input_open(struct input *input, const char *path, struct log *log);
void input_close(struct input *input);
/* Closes the input, and gives its start. */
struct bytes input_take(struct input *input);

/* input_open, then input_take. */
bool read_input(const char *path, struct bytes *contents, struct log *log);

/* Replaces assembly text with its bytecode. From then on the log gives lines, not offsets. */
bool assemble_input(struct bytes *contents, const struct settings *settings, struct log *log,
                    void (*diagnose)(void *log, const dxspv_diagnostic *diagnostic));

/* Does that if it is text, for a caller that will decode it. Warns of a wrong checksum. */
bool make_bytecode(struct bytes *contents, const struct settings *settings, struct log *log);

/* read_input, unwrap_shader, then make_bytecode. */
bool read_shader(const char *path, struct bytes *code, const struct settings *settings,
                 struct log *log);

dxspv_result translate_shader(const struct bytes *code, const dxspv_options *options,
                              struct log *log, dxspv_shader **shader);

/* Options that the library refuses are wrong usage. */
enum status status_of(dxspv_result result);

#endif
