/* From a pair of shaders to a pipeline, as every wrapper on Vulkan has to go. */
#ifndef VULKAN_PROGRAM_H
#define VULKAN_PROGRAM_H

#include "vulkan_host.h"

/* Set the first three fields, and build it. The arrays are by dxspv_stage. */
struct program {
    dxspv_link_stage stages[2];    /* with their code */
    dxspv_options options[2];      /* without what depends on the device */
    const dxspv_d3d9_state *state; /* or NULL */

    const dxspv_vulkan_module *modules[2];
    dxspv_vulkan_layout *layout;
    VkPipeline pipeline;
};

void program_build(struct program *program, const struct host *host, VkPipelineCache cache);
void program_destroy(struct program *program, const struct host *host);

#endif
