/* What the card says of itself. The limits are the specification's required ones for Vulkan 1.3. */
#include "card.h"

#include <stdlib.h>

#define FIND(chain, name) find_in_chain(chain, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_##name##_EXT)

static void lessen(VkPhysicalDeviceProperties *properties)
{
    VkPhysicalDeviceLimits *limits = &properties->limits;
    properties->deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
    if (getenv("DXSPV_CARD_IS_OLD"))
        properties->apiVersion = VK_API_VERSION_1_2;
    limits->maxImageDimension2D = limits->maxImageDimensionCube = 4096;
    limits->maxImageDimension3D = limits->maxImageArrayLayers = 256;
    limits->maxFramebufferWidth = limits->maxFramebufferHeight = 4096;
    limits->maxViewportDimensions[0] = limits->maxViewportDimensions[1] = 4096;
    limits->viewportBoundsRange[0] = -8192;
    limits->viewportBoundsRange[1] = 8191;
    limits->maxColorAttachments = limits->maxFragmentOutputAttachments = 4;
    limits->maxClipDistances = 8;

    limits->maxMemoryAllocationCount = 4096;
    limits->bufferImageGranularity = 131072;
    limits->nonCoherentAtomSize = 256;
    limits->minUniformBufferOffsetAlignment = limits->minStorageBufferOffsetAlignment = 256;
    limits->maxUniformBufferRange = 16384;
    limits->maxSamplerAllocationCount = MAX_SAMPLERS;
    limits->maxSamplerLodBias = 2;

    limits->maxBoundDescriptorSets = 4;
    limits->maxPerStageDescriptorSamplers = limits->maxPerStageDescriptorSampledImages = 16;
    limits->maxPerStageDescriptorUniformBuffers = 12;
    limits->maxPerStageDescriptorStorageBuffers = 4;
    limits->maxDescriptorSetUniformBuffersDynamic = 8;
    limits->maxDescriptorSetStorageBuffersDynamic = 4;

    limits->maxVertexInputAttributes = limits->maxVertexInputBindings = 16;
    limits->maxVertexInputAttributeOffset = 2047;
    limits->maxVertexInputBindingStride = 2048;
    limits->maxVertexOutputComponents = limits->maxFragmentInputComponents = 64;
}

void card_GetPhysicalDeviceProperties(VkPhysicalDevice card, VkPhysicalDeviceProperties *properties)
{
    below.GetPhysicalDeviceProperties(card, properties);
    lessen(properties);
}

void card_GetPhysicalDeviceProperties2(VkPhysicalDevice card, VkPhysicalDeviceProperties2 *all)
{
    below.GetPhysicalDeviceProperties2(card, all);
    lessen(&all->properties);
    VkPhysicalDeviceCustomBorderColorPropertiesEXT *border =
        FIND(all, CUSTOM_BORDER_COLOR_PROPERTIES);
    if (border)
        border->maxCustomBorderColorSamplers = MAX_CUSTOM_BORDERS;
}

/* An extension's first feature is the one without which it is of no use. */
static void withhold(void *features)
{
    if (features)
        *(VkBool32 *)((VkBaseOutStructure *)features + 1) = VK_FALSE;
}

void card_GetPhysicalDeviceFeatures2(VkPhysicalDevice card, VkPhysicalDeviceFeatures2 *all)
{
    below.GetPhysicalDeviceFeatures2(card, all);
    if (!panel->has_libraries)
        withhold(FIND(all, GRAPHICS_PIPELINE_LIBRARY_FEATURES));
    if (!panel->is_bare)
        return;
    withhold(FIND(all, CUSTOM_BORDER_COLOR_FEATURES));
    withhold(FIND(all, BORDER_COLOR_SWIZZLE_FEATURES));
    withhold(FIND(all, NON_SEAMLESS_CUBE_MAP_FEATURES));
    withhold(FIND(all, TRANSFORM_FEEDBACK_FEATURES));
    withhold(FIND(all, VERTEX_ATTRIBUTE_DIVISOR_FEATURES));
    withhold(find_in_chain(all, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES));
}

static bool lacks(VkFormat format)
{
    switch (format) {
    case VK_FORMAT_D24_UNORM_S8_UINT:
    case VK_FORMAT_X8_D24_UNORM_PACK32: return true;
    case VK_FORMAT_R8_SRGB:
    case VK_FORMAT_R8G8B8A8_USCALED:
    case VK_FORMAT_R16G16_SSCALED:
    case VK_FORMAT_R16G16B16A16_SSCALED:
    case VK_FORMAT_A2B10G10R10_USCALED_PACK32:
    case VK_FORMAT_A2B10G10R10_SNORM_PACK32:
    case VK_FORMAT_A2R10G10B10_UNORM_PACK32: return panel->is_bare;
    default: return false;
    }
}

void card_GetPhysicalDeviceFormatProperties(VkPhysicalDevice card, VkFormat format,
                                            VkFormatProperties *properties)
{
    below.GetPhysicalDeviceFormatProperties(card, format, properties);
    if (lacks(format))
        *properties = (VkFormatProperties){0};
}

void card_GetPhysicalDeviceFormatProperties2(VkPhysicalDevice card, VkFormat format,
                                             VkFormatProperties2 *all)
{
    below.GetPhysicalDeviceFormatProperties2(card, format, all);
    if (!lacks(format))
        return;
    all->formatProperties = (VkFormatProperties){0};
    VkFormatProperties3 *wide = find_in_chain(all, VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_3);
    if (wide)
        *wide = (VkFormatProperties3){wide->sType, wide->pNext};
}

VkResult card_GetPhysicalDeviceImageFormatProperties(VkPhysicalDevice card, VkFormat format,
                                                     VkImageType type, VkImageTiling tiling,
                                                     VkImageUsageFlags usage,
                                                     VkImageCreateFlags flags,
                                                     VkImageFormatProperties *properties)
{
    return lacks(format) ? VK_ERROR_FORMAT_NOT_SUPPORTED
                         : below.GetPhysicalDeviceImageFormatProperties(card, format, type, tiling,
                                                                        usage, flags, properties);
}

VkResult card_GetPhysicalDeviceImageFormatProperties2(VkPhysicalDevice card,
                                                      const VkPhysicalDeviceImageFormatInfo2 *info,
                                                      VkImageFormatProperties2 *all)
{
    return lacks(info->format) ? VK_ERROR_FORMAT_NOT_SUPPORTED
                               : below.GetPhysicalDeviceImageFormatProperties2(card, info, all);
}
