/* A Vulkan driver that only counts, and fails when told to. Lavapipe does neither, and its
 * pipeline cache is always empty. Any thread may call it. */
#ifndef DXSPV_TESTS_HARNESS_FAKE_VULKAN_H
#define DXSPV_TESTS_HARNESS_FAKE_VULKAN_H

#include <dxspv/vulkan.h>

#include <stdatomic.h>
#include <stdbool.h>

#define FAKE_MAX_BINDINGS 16
#define FAKE_MAX_SETS 4

struct fake_set {
    VkDescriptorSetLayoutBinding bindings[FAKE_MAX_BINDINGS];
    uint32_t count;
};

extern struct fake_vulkan {
    VkPhysicalDeviceProperties properties;
    VkPhysicalDeviceFloatControlsProperties float_controls;
    VkDriverId driver;
    /* Allocations and creations count down, and the one that reaches 0 fails. */
    atomic_int countdown;
    atomic_int live_allocations, live_objects, modules_created;
    /* The first set layouts that were created. */
    struct fake_set sets[FAKE_MAX_SETS];
    uint32_t set_count;
    bool refuses_cache_data;
} fake;

/* A pipeline cache holds `size` copies of one byte, or 0 of them. */
struct fake_cache {
    size_t size;
    uint8_t byte;
    bool is_mixed; /* it was created from other data than that */
};

/* Resets the driver to a Vulkan 1.3 device, and gives parameters for it. */
dxspv_vulkan_params fake_reset(void);

VkPipelineCache fake_cache_handle(struct fake_cache *cache);
/* Returns the contents of a cache that the driver created, and destroys it. */
struct fake_cache fake_take_cache(VkPipelineCache handle);

#endif
