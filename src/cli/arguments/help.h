/* --help. */
#ifndef DXSPV_CLI_ARGUMENTS_HELP_H
#define DXSPV_CLI_ARGUMENTS_HELP_H

#include "cli/arguments/grammar.h"

#include <stdio.h>

#define PROGRAM_SUMMARY "translate Direct3D shader bytecode to SPIR-V"
#define PROGRAM_CONVENTIONS                                                                     \
    "Wherever a shader is expected, assembly text works too, and - is standard input. Results " \
    "go to standard output and messages to standard error. The exit status is 0 when done, 1 "  \
    "for bad input or a failed check, and 2 for wrong usage."

bool is_help_flag(const char *argument);

/* A sentence that lists what the flag takes, or ""; free it. */
char *describe_values(const struct flag *flag);

void print_overview(FILE *stream);
void print_command_help(const struct command *command);

#endif
