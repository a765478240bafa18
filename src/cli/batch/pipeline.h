/* The shaders of translate --link, or of one pass, which wait for each other. */
#ifndef DXSPV_CLI_BATCH_PIPELINE_H
#define DXSPV_CLI_BATCH_PIPELINE_H

#include "cli/batch/conversion.h"

#define PIPELINE_STAGES 5

struct pipeline {
    struct conversion *conversions[PIPELINE_STAGES]; /* in the pipeline's order, with gaps */
    dxspv_options options[PIPELINE_STAGES];
    dxspv_link_stage stages[PIPELINE_STAGES];
    bool is_broken;
    uint32_t users;
};

/* Each conversion that it links holds it too, and it goes when the last lets go. Accepts NULL. */
struct pipeline *pipeline_create(void);
void pipeline_release(struct pipeline *pipeline);

/* Keeps the conversion, and gives it a stem that ends in its stage. False if it has failed. */
bool pipeline_add(struct pipeline *pipeline, const struct settings *settings,
                  struct conversion *conversion, const char *stem);

/* Gives each conversion its options, or else fails them all. */
void pipeline_link(struct pipeline *pipeline, const struct settings *settings);

#endif
