/* In the tree layout an effect's shaders go by technique and pass, and each pass's are linked. */
#ifndef DXSPV_CLI_BATCH_PASSES_H
#define DXSPV_CLI_BATCH_PASSES_H

#include "cli/batch/results.h"

/* Adds every pass of the finding's effect. */
void add_passes(struct results *results, const struct source *source,
                const struct finding *finding);

/* Then the finding has been added with them. */
bool is_in_a_pass(const struct finding *finding);

#endif
