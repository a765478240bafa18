/* Finds and reads the files that #include names. */
#ifndef DXSPV_CLI_INPUT_INCLUDE_H
#define DXSPV_CLI_INPUT_INCLUDE_H

#include "cli/arguments/settings.h"

/* Set the first two fields, and zero the rest. */
struct includes {
    const struct settings *settings;
    const char *main_path;
    struct included_file *files; /* each is read once, however often it is named */
    char *error;
};

/* The assembler's callback, with a struct includes as `user`. */
dxspv_result includes_answer(void *user, dxspv_include *include);
void includes_release(struct includes *includes);

#endif
