/* Writes many shaders to one folder, with a manifest and a summary. */
#ifndef DXSPV_CLI_BATCH_BATCH_H
#define DXSPV_CLI_BATCH_BATCH_H

#include "cli/input/input.h"

enum batch_kind {
    BATCH_TRANSLATE,
    BATCH_EXTRACT,
};

/* `first`, unless it is NULL, is the first input, already open. The batch closes it. */
enum status run_batch(const struct settings *settings, enum batch_kind kind, struct input *first);

#endif
