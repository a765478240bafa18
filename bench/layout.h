/* What a pipeline needs to know of a module, read from its SPIR-V, whoever made it. */
#ifndef DXSPV_BENCH_LAYOUT_H
#define DXSPV_BENCH_LAYOUT_H

#include "translators.h"

#include <dxspv/reflection.h>
#include <vulkan/vulkan.h>

#define MAX_SETS 8
#define MAX_SET_BINDINGS 64
#define MAX_LOCATIONS 32

/* An input or an output that has a location. */
struct varying {
    uint32_t location, first_lane, lane_count;
    dxspv_scalar_type type;
};

struct varyings {
    struct varying items[MAX_LOCATIONS * 4];
    uint32_t count;
};

struct layout {
    VkShaderStageFlagBits stage;
    VkDescriptorSetLayoutBinding bindings[MAX_SETS][MAX_SET_BINDINGS];
    uint32_t binding_counts[MAX_SETS];
    struct varyings inputs, outputs;
};

/* False unless it is a vertex, pixel or compute shader with no array of descriptors or
 * varyings. */
bool layout_read(struct layout *layout, const struct module *module);

/* The other stage of a vertex or pixel shader's pipeline. It feeds or reads every lane of every
 * varying, so that the driver can leave out nothing. A vertex partner's attributes are the pixel
 * shader's inputs. */
void make_partner(const struct layout *layout, struct module *partner);

#endif
