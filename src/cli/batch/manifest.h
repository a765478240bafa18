/* A batch's manifest, written as it grows. Like any output, it appears whole or not at all. */
#ifndef DXSPV_CLI_BATCH_MANIFEST_H
#define DXSPV_CLI_BATCH_MANIFEST_H

#include "cli/output/file.h"
#include "cli/output/json.h"

/* Zeroed, it takes entries and writes nothing. */
struct manifest {
    struct output_file file;
    json_object *opaque;
    bool has_entries;
};

/* Where the settings say. The output folder must exist. */
bool manifest_open(struct manifest *manifest, const struct settings *settings, struct log *log);

static inline bool manifest_is_open(const struct manifest *manifest)
{
    return manifest->file.stream;
}

/* Takes the entry over. False if the file takes no more; closing it says why. */
bool manifest_add(struct manifest *manifest, json_object *entry);
void manifest_add_opaque(struct manifest *manifest, const char *source);

bool manifest_close(struct manifest *manifest, bool is_complete, struct log *log);
void manifest_discard(struct manifest *manifest);

#endif
