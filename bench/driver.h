/* The least of Vulkan that builds a pipeline from anyone's module. A failure ends the program. */
#ifndef DXSPV_BENCH_DRIVER_H
#define DXSPV_BENCH_DRIVER_H

#include "layout.h"

#include "harness/vulkan/startup.h"

struct driver {
    struct vulkan_adapter adapter;
    struct vulkan_logical logical;
    VkRenderPass render_pass;
};

void driver_open(struct driver *driver);
void driver_close(struct driver *driver);

struct cost {
    /* Of the module's own stage; 0 if the driver does not say. */
    double instructions, registers;
    /* Of processor time, for the module and the pipeline, with no cache. */
    double seconds;
};

struct cost driver_compile(const struct driver *driver, const struct module *module,
                           const struct layout *layout);

#endif
