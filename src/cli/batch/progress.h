/* A progress bar on standard error, if that is a terminal. */
#ifndef DXSPV_CLI_BATCH_PROGRESS_H
#define DXSPV_CLI_BATCH_PROGRESS_H

#include <stdbool.h>

struct progress {
    bool is_enabled, is_showing;
    double started, shown;
};

struct progress progress_start(bool is_quiet);
/* Cheap enough to call often. `fraction` is from 0 to 1. */
void progress_show(struct progress *progress, double fraction, const char *label);
/* Call it before printing anything else, and at the end. */
void progress_clear(struct progress *progress);

double progress_seconds(const struct progress *progress);

#endif
