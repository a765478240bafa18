/* Names for the files in a batch's output folder. */
#ifndef DXSPV_CLI_BATCH_FILE_NAMES_H
#define DXSPV_CLI_BATCH_FILE_NAMES_H

#include "cli/batch/sources.h"
#include "cli/output/json.h"

/* json-c's objects serve as hash tables. */
struct namer {
    const char *folder, *extension;
    json_object *uses;    /* by lower-case stem: how often it has been asked for */
    json_object *sources; /* by identity */
};

/* The file's name without folders and extension, made safe to use as a name again; free it. */
char *stem_of(const char *path);

struct namer namer_start(const char *folder, const char *extension, const struct sources *sources);
/* STEM, or STEM-2 and so on, which no other output has in any letter case, and which would not
 * replace a source; free it. */
char *namer_choose(struct namer *namer, const char *stem);
void namer_release(struct namer *namer);

#endif
