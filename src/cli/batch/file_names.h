/* Names for the files in a batch's output folder. A stem is a name without its extension, and in
 * the tree layout has folders. */
#ifndef DXSPV_CLI_BATCH_FILE_NAMES_H
#define DXSPV_CLI_BATCH_FILE_NAMES_H

#include "cli/batch/digests.h"
#include "cli/batch/sources.h"
#include "formats/find.h"

#define MANIFEST_NAME "dxspv-manifest.json"

/* The file's name without folders and extension, made safe to use as a name again. Free it, as
 * all that these give. */
char *stem_of(const char *path);

/* What a shader would like to be called. `finding` is NULL if it is the whole source. */
char *flat_stem(const struct source *source, const struct finding *finding);
char *tree_stem(const struct source *source, const struct finding *finding, const char *extension);
/* What the shaders of that place would like their names to start with. */
char *tree_stem_of_place(const struct source *source, const struct place *place,
                         const char *extension);

struct namer {
    const char *folder, *extension;
    struct digests uses;    /* by lower-case stem: how often it has been asked for */
    struct digests sources; /* by identity: 1 */
};

struct namer namer_start(const char *folder, const char *extension, const struct sources *sources);
bool namer_is_source(struct namer *namer, const char *path);
/* STEM, or STEM-2 and so on, which no other output has in any letter case, and which would not
 * replace a source. */
char *namer_choose(struct namer *namer, const char *stem);
void namer_release(struct namer *namer);

#endif
