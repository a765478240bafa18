/* The far end of a batch: it names each conversion, has the threads work on it, and reports on it.
 * Names and reports come from the calling thread, in order, so they do not depend on the others. */
#ifndef DXSPV_CLI_BATCH_RESULTS_H
#define DXSPV_CLI_BATCH_RESULTS_H

#include "cli/batch/conversion.h"
#include "cli/batch/file_names.h"
#include "cli/batch/manifest.h"
#include "cli/batch/progress.h"

struct results {
    const struct settings *settings;
    enum batch_kind kind;
    size_t folders_made;
    struct manifest manifest;
    struct namer namer;
    struct pool *pool;
    struct progress progress;

    /* Each different shader that others may repeat, and by its bytes its number there, from 1. */
    struct original *originals;
    size_t original_count;
    struct digests numbers;

    size_t written, duplicates, failed, unread, opaque;
    size_t needing_preshaders; /* of those that are written */
    bool is_blocked;           /* nothing more can be written */
};

/* False, having said why, if the folder or the manifest cannot be written. */
bool results_start(struct results *results, const struct settings *settings, enum batch_kind kind,
                   const struct sources *sources);

/* Takes the conversion over. It gets a name like `stem`, or if it may share, that of an equal
 * shader. With no stem it only carries messages. */
void results_add(struct results *results, struct conversion *conversion, const char *stem,
                 bool may_share);
/* Takes over a pipeline that has been linked. */
void results_add_pipeline(struct results *results, struct pipeline *pipeline);
void results_add_opaque(struct results *results, const char *source);

/* False once the batch is blocked or interrupted. */
bool results_go_on(const struct results *results);

/* Waits for the work, closes the manifest and prints the summary. */
enum status results_finish(struct results *results, size_t source_count);

#endif
