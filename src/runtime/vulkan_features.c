/* Reads what a device has, and what its VkDeviceCreateInfo enables. */
#include "runtime/vulkan.h"

#include "api/feature_table.h"

#define MAX_SOURCES 3

/* As much of Vulkan 1.4 as the table names, for headers that predate it. */
#ifndef VK_VERSION_1_4
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_4_FEATURES 55
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_FLOAT_CONTROLS_2_FEATURES 1000528000

typedef struct {
    VkBaseInStructure base;
    VkBool32 earlier[3], shaderFloatControls2;
} VkPhysicalDeviceVulkan14Features;

typedef struct {
    VkBaseInStructure base;
    VkBool32 shaderFloatControls2;
} VkPhysicalDeviceShaderFloatControls2Features;
#endif

/* An extension, or some VkBool32 that must all be true in a struct of that type. */
struct source {
    const char *extension;
    VkStructureType type;
    uint16_t offset, fields; /* a bit for each, from the offset on */
};

#define FIELDS(tag, name, field, bits) \
    {NULL, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_##tag, offsetof(VkPhysicalDevice##name, field), bits},
#define FIELD(tag, name, field) FIELDS(tag, name, field, 1)
#define CORE(field) FIELD(FEATURES_2, Features2, features.field)
#define SINCE(minor, field) FIELD(VULKAN_1_##minor##_FEATURES, Vulkan1##minor##Features, field)
#define EXTENSION(name) {name},

static const struct {
    uint32_t bit;
    struct source sources[MAX_SOURCES];
} rows[] = {
#define X(name, bit, word, vulkan, opengl) {bit, {vulkan}},
    FEATURE_TABLE(X)
#undef X
};

static bool has_extension(const VkDeviceCreateInfo *info, const char *name)
{
    for (uint32_t i = 0; i < info->enabledExtensionCount; i++) {
        if (strcmp(info->ppEnabledExtensionNames[i], name) == 0)
            return true;
    }
    return false;
}

static bool all_true(const char *first, uint32_t fields)
{
    for (; fields; fields &= fields - 1) {
        VkBool32 value;
        memcpy(&value, first + lowest_bit(fields) * sizeof(value), sizeof(value));
        if (!value)
            return false;
    }
    return true;
}

static bool is_in_chain(const struct source *source, const void *link)
{
    while (link && source->fields) {
        VkBaseInStructure base;
        memcpy(&base, link, sizeof(base));
        if (base.sType == source->type)
            return all_true((const char *)link + source->offset, source->fields);
        link = base.pNext;
    }
    return false;
}

static dxspv_features features_in(const VkDeviceCreateInfo *info, const void *chain)
{
    dxspv_features features = 0;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        for (size_t j = 0; j < MAX_SOURCES; j++) {
            const struct source *source = &rows[i].sources[j];
            if (source->extension ? has_extension(info, source->extension)
                                  : is_in_chain(source, chain))
                features |= 1ULL << rows[i].bit;
        }
    }
    return features;
}

/* There is nothing to enable for these but their extension. */
static void read_properties(const dxspv_vulkan_params *params, const VkDeviceCreateInfo *info,
                            uint32_t version, struct vulkan_traits *traits)
{
    VkPhysicalDeviceProperties2 properties = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2};
    VkPhysicalDeviceDriverProperties driver = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES};
    VkPhysicalDeviceFloatControlsProperties floats = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FLOAT_CONTROLS_PROPERTIES};
    VkPhysicalDeviceConservativeRasterizationPropertiesEXT conservative = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_CONSERVATIVE_RASTERIZATION_PROPERTIES_EXT};
    const struct {
        void *link, **next;
        bool is_core;
        const char *extension;
    } links[] = {
        {&driver, &driver.pNext, version >= VK_API_VERSION_1_2,
         VK_KHR_DRIVER_PROPERTIES_EXTENSION_NAME},
        {&floats, &floats.pNext, version >= VK_API_VERSION_1_2,
         VK_KHR_SHADER_FLOAT_CONTROLS_EXTENSION_NAME},
        {&conservative, &conservative.pNext, false,
         VK_EXT_CONSERVATIVE_RASTERIZATION_EXTENSION_NAME},
    };
    for (size_t i = 0; i < COUNT_OF(links); i++) {
        if (links[i].is_core || has_extension(info, links[i].extension)) {
            *links[i].next = properties.pNext;
            properties.pNext = links[i].link;
        }
    }
    if (!properties.pNext)
        return;

    PFN_vkGetPhysicalDeviceProperties2 get_properties =
        (PFN_vkGetPhysicalDeviceProperties2)params->get_instance_proc_addr(
            params->instance, version >= VK_API_VERSION_1_1 ? "vkGetPhysicalDeviceProperties2"
                                                            : "vkGetPhysicalDeviceProperties2KHR");
    if (!get_properties)
        return;
    get_properties(params->physical_device, &properties);
    traits->features |= features_in(info, properties.pNext);
    traits->driver = driver.driverID;
    traits->has_denormal_modes_by_width =
        floats.denormBehaviorIndependence != VK_SHADER_FLOAT_CONTROLS_INDEPENDENCE_NONE;
}

struct vulkan_traits vulkan_read_traits(const dxspv_vulkan_params *params,
                                        const VkPhysicalDeviceProperties *properties)
{
    static const VkDeviceCreateInfo nothing_enabled = {VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO};
    const VkDeviceCreateInfo *info = params->device_info ? params->device_info : &nothing_enabled;
    uint32_t version = min_u32(params->api_version, properties->apiVersion);
    struct vulkan_traits traits = {
        .target = version >= VK_API_VERSION_1_3   ? DXSPV_TARGET_VULKAN_1_3
                  : version >= VK_API_VERSION_1_2 ? DXSPV_TARGET_VULKAN_1_2
                  : version >= VK_API_VERSION_1_1 ? DXSPV_TARGET_VULKAN_1_1
                                                  : DXSPV_TARGET_VULKAN_1_0,
        .features = features_in(info, info->pNext),
        .driver_version = properties->driverVersion,
    };
    if (info->pEnabledFeatures) {
        VkPhysicalDeviceFeatures2 core = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, NULL,
                                          *info->pEnabledFeatures};
        traits.features |= features_in(info, &core);
    }
    read_properties(params, info, version, &traits);
    return traits;
}
