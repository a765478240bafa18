/* One shader of a batch, from its bytes to its file and its entry in the manifest. */
#ifndef DXSPV_CLI_BATCH_CONVERSION_H
#define DXSPV_CLI_BATCH_CONVERSION_H

#include "cli/batch/batch.h"
#include "cli/output/json.h"
#include "formats/find.h"

struct conversion {
    const char *source;
    uint64_t offset;
    const char *container; /* these three are its place, and may be NULL */
    char *member, *name;
    json_object *passes; /* of its effect, or NULL */
    bool is_unpacked;
    char *subject; /* of its messages */
    /* Bytecode or text. NULL for a duplicate, and for a source that could not be read. */
    struct bytes contents;
    char *stem; /* of its output; NULL if it has none */
    char profile[16];
    bool is_duplicate;
    size_t original; /* the number of the shader that it repeats, or that others may; or 0 */
    bool is_unread;  /* it stands for the part of a container that could not be read */
    const dxspv_options *options; /* of a linked stage, whose contents are bytecode; else NULL */
    struct pipeline *pipeline;    /* which has those options */

    struct log log;
    bool blocks_batch; /* it failed as every other would: the disk is full, say */
    bool needs_preshader;
    json_object *reflection;
};

/* `place` is NULL for the source as a whole. */
struct conversion *conversion_create(const struct settings *settings, const char *source,
                                     const struct place *place);
struct conversion *conversion_of_finding(const struct settings *settings, const char *source,
                                         const struct finding *finding);
void conversion_destroy(struct conversion *conversion);

static inline bool conversion_failed(const struct conversion *conversion)
{
    return conversion->log.first_error[0] != '\0';
}

const char *batch_extension(const struct settings *settings, enum batch_kind kind);

/* Translates and writes. Any thread may call it. */
void conversion_run(struct conversion *conversion, const struct settings *settings,
                    enum batch_kind kind);

/* Hands the reflection over to the entry. */
json_object *conversion_to_json(struct conversion *conversion, const char *extension);

#endif
