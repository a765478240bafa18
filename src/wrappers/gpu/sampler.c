/* A sampler for each state. When the device has no room for more, all are dropped. */
#include "gpu/recorder.h"

enum {
    /* What one draw can add. Vulkan allows at least 32 with custom borders. */
    MAX_DRAW_SAMPLERS = 24,
    MAX_SAMPLERS = 4000
};

struct sampler_key {
    struct sampler_state state; /* with the border as the image would hold it */
    /* Only for a border. */
    VkFormat format;
    VkComponentMapping swizzle;
};

struct sampler {
    struct sampler_key key;
    VkSampler handle;
};

static VkSamplerAddressMode address_mode(const struct gpu *gpu, VkSamplerAddressMode mode)
{
    bool is_missing = mode == VK_SAMPLER_ADDRESS_MODE_MIRROR_CLAMP_TO_EDGE && !gpu->has_mirror_once;
    return is_missing ? VK_SAMPLER_ADDRESS_MODE_MIRRORED_REPEAT : mode;
}

/* A view swizzles the border as it does a texel, so undo that. Where lanes share a channel, the
 * first decides. */
static void unswizzle_border(struct sampler_key *key, const float border[4])
{
    const VkComponentSwizzle lanes[] = {key->swizzle.r, key->swizzle.g, key->swizzle.b,
                                        key->swizzle.a};
    for (int i = 3; i >= 0; i--) {
        if (lanes[i] >= VK_COMPONENT_SWIZZLE_R)
            key->state.border[lanes[i] - VK_COMPONENT_SWIZZLE_R] = border[i];
    }
}

static VkBorderColor border_color(const struct gpu *gpu, const float color[4])
{
    bool is_black = color[0] == 0 && color[1] == 0 && color[2] == 0;
    bool is_white = color[0] == 1 && color[1] == 1 && color[2] == 1;
    bool is_built_in = (is_black && color[3] == 0) || ((is_black || is_white) && color[3] == 1);
    if (!is_built_in && gpu->max_custom_borders)
        return VK_BORDER_COLOR_FLOAT_CUSTOM_EXT;
    if (color[0] > 0.5F || color[1] > 0.5F || color[2] > 0.5F)
        return VK_BORDER_COLOR_FLOAT_OPAQUE_WHITE;
    return color[3] > 0.5F ? VK_BORDER_COLOR_FLOAT_OPAQUE_BLACK
                           : VK_BORDER_COLOR_FLOAT_TRANSPARENT_BLACK;
}

static bool is_srgb(VkFormat format)
{
    switch (format) {
    case VK_FORMAT_R8_SRGB:
    case VK_FORMAT_R8G8B8A8_SRGB:
    case VK_FORMAT_B8G8R8A8_SRGB:
    case VK_FORMAT_BC1_RGBA_SRGB_BLOCK:
    case VK_FORMAT_BC2_SRGB_BLOCK:
    case VK_FORMAT_BC3_SRGB_BLOCK: return true;
    default: return false;
    }
}

static float clamp_bias(float bias, float most)
{
    if (bias > most)
        return most;
    return bias >= -most ? bias : -most;
}

static VkSampler create(struct gpu *gpu, const struct sampler_key *key)
{
    const VkPhysicalDeviceLimits *limits = &gpu->adapter->properties.limits;
    const struct sampler_state *state = &key->state;
    VkSamplerCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
        .flags = gpu->has_seamed_cubes ? VK_SAMPLER_CREATE_NON_SEAMLESS_CUBE_MAP_BIT_EXT : 0U,
        .magFilter = state->magnifies_linearly ? VK_FILTER_LINEAR : VK_FILTER_NEAREST,
        .minFilter = state->minifies_linearly ? VK_FILTER_LINEAR : VK_FILTER_NEAREST,
        .mipmapMode =
            state->blends_levels ? VK_SAMPLER_MIPMAP_MODE_LINEAR : VK_SAMPLER_MIPMAP_MODE_NEAREST,
        .addressModeU = address_mode(gpu, state->addresses[0]),
        .addressModeV = address_mode(gpu, state->addresses[1]),
        .addressModeW = address_mode(gpu, state->addresses[2]),
        .mipLodBias = clamp_bias(state->bias, limits->maxSamplerLodBias),
        .anisotropyEnable = state->anisotropy > 1 && gpu->adapter->features.samplerAnisotropy,
        .maxAnisotropy = (float)smaller(state->anisotropy, (uint32_t)limits->maxSamplerAnisotropy),
        .compareEnable = state->compares,
        .compareOp = VK_COMPARE_OP_LESS_OR_EQUAL,
        .minLod = state->min_lod,
        .maxLod = state->max_lod,
        .borderColor = border_color(gpu, state->border)};

    VkSamplerBorderColorComponentMappingCreateInfoEXT swizzle = {
        VK_STRUCTURE_TYPE_SAMPLER_BORDER_COLOR_COMPONENT_MAPPING_CREATE_INFO_EXT, NULL,
        key->swizzle, is_srgb(key->format)};
    if (key->format && gpu->has_border_swizzles)
        info.pNext = &swizzle;
    VkSamplerCustomBorderColorCreateInfoEXT custom = {
        VK_STRUCTURE_TYPE_SAMPLER_CUSTOM_BORDER_COLOR_CREATE_INFO_EXT, info.pNext,
        .format = key->format};
    memcpy(custom.customBorderColor.float32, state->border, sizeof(state->border));
    if (info.borderColor == VK_BORDER_COLOR_FLOAT_CUSTOM_EXT) {
        info.pNext = &custom;
        gpu->custom_borders++;
    }
    VkSampler handle;
    return vk.CreateSampler(gpu->device, &info, NULL, &handle) == VK_SUCCESS ? handle
                                                                             : VK_NULL_HANDLE;
}

VkSampler sampler_find(struct gpu *gpu, const struct sampler_state *state,
                       const struct gpu_view *view)
{
    struct sampler_key key = {*state};
    if (has_border(state)) {
        key.format = view->format;
        key.swizzle = view->swizzle;
        unswizzle_border(&key, state->border);
    }
    struct sampler *sampler = table_get(&gpu->samplers, &key, sizeof(key), sizeof(*sampler));
    if (sampler && !sampler->handle)
        sampler->handle = create(gpu, &key);
    return sampler ? sampler->handle : VK_NULL_HANDLE;
}

bool samplers_are_full(const struct gpu *gpu)
{
    return gpu->samplers.count + MAX_DRAW_SAMPLERS > MAX_SAMPLERS ||
           (gpu->custom_borders &&
            gpu->custom_borders + MAX_DRAW_SAMPLERS > gpu->max_custom_borders);
}

void samplers_retire(struct gpu *gpu)
{
    for (struct sampler *sampler; (sampler = table_pop(&gpu->samplers)); free(sampler))
        send_garbage(gpu, (struct garbage){.sampler = sampler->handle});
    gpu->custom_borders = 0;
}
