/* The shaders of translate --link, which wait for each other. */
#ifndef DXSPV_CLI_BATCH_PIPELINE_H
#define DXSPV_CLI_BATCH_PIPELINE_H

#include "cli/batch/conversion.h"

#define PIPELINE_STAGES 5

/* Zeroed, it is empty. It must outlast its conversions' work. */
struct pipeline {
    struct conversion *conversions[PIPELINE_STAGES]; /* in the pipeline's order, with gaps */
    dxspv_options options[PIPELINE_STAGES];
    dxspv_link_stage stages[PIPELINE_STAGES];
    bool is_broken;
};

/* Keeps the conversion, and gives it a stem that ends in its stage. False if it has failed. */
bool pipeline_add(struct pipeline *pipeline, const struct settings *settings,
                  struct conversion *conversion, const char *stem);

/* Gives each conversion its options, or else fails them all. */
void pipeline_link(struct pipeline *pipeline, const struct settings *settings);

#endif
