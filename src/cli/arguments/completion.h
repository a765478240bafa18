/* The shells that dxspv completion writes for. */
#ifndef DXSPV_CLI_ARGUMENTS_COMPLETION_H
#define DXSPV_CLI_ARGUMENTS_COMPLETION_H

#include "cli/arguments/vocabulary.h"

extern const struct name shell_names[];

#endif
