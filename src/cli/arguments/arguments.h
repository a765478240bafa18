/* Reads a command's arguments into settings. */
#ifndef DXSPV_CLI_ARGUMENTS_ARGUMENTS_H
#define DXSPV_CLI_ARGUMENTS_ARGUMENTS_H

#include "cli/arguments/grammar.h"

enum parse_outcome {
    ARGUMENTS_GOOD,
    ARGUMENTS_ASK_FOR_HELP,
    ARGUMENTS_WRONG, /* and the user has been told why */
};

/* `argv` holds what follows the command's name. Call release_rules afterwards. */
enum parse_outcome parse_arguments(const struct command *command, int argc, char **argv,
                                   struct settings *settings);

#endif
