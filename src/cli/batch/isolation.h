/* Runs code that may crash or never end apart from the rest, so that a batch outlives it. */
#ifndef DXSPV_CLI_BATCH_ISOLATION_H
#define DXSPV_CLI_BATCH_ISOLATION_H

#include "cli/output/message.h"

/* Prints its result, or else why there is none and gives false. */
typedef bool isolated_work(const void *argument, FILE *stream);

/* The same, with a crash or more than `seconds` of processor time as further causes. `work` must
 * change nothing but its stream. */
bool run_isolated(isolated_work *work, const void *argument, unsigned seconds, FILE *stream);

#endif
