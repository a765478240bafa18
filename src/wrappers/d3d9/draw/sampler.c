/* Sampler states, as Vulkan's samplers and as the bits that change a shader. */
#include "device.h"

/* Direct3D's values. What has no effect is zero. */
struct sampler_key {
    uint32_t addresses[3], border;
    uint32_t magnifies_linearly, minifies_linearly, mip_filter, anisotropy;
    uint32_t bias, first_level, compares;
};

struct sampler {
    struct sampler_key key;
    VkSampler handle;
};

struct texture *sampled_texture(const struct state *state, uint32_t slot)
{
    struct texture *texture = state->textures[slot];
    bool is_readable = texture && texture->image.desc.pool != D3DPOOL_SCRATCH &&
                       !(texture->image.format->flags & FORMAT_NO_STORAGE);
    return is_readable ? texture : NULL;
}

uint32_t sampler_word(const struct state *state, uint32_t slot)
{
    const struct texture *texture = sampled_texture(state, slot);
    if (!texture)
        return DXSPV_SAMPLER_UNBOUND;
    const struct image *image = &texture->image;
    if (image->desc.type != D3DRTYPE_TEXTURE)
        return image->desc.type == D3DRTYPE_CUBETEXTURE ? DXSPV_SAMPLER_CUBE : DXSPV_SAMPLER_VOLUME;
    if (image->format->flags & FORMAT_SHADOW) {
        bool stands_in = image->vulkan_format != image->format->vulkan;
        return DXSPV_SAMPLER_2D | DXSPV_SAMPLER_COMPARE |
               (stands_in ? DXSPV_SAMPLER_COMPARE_CLAMP : 0);
    }
    bool fetches = state->samplers[slot][SAMPLER_FETCH4] && (image->format->flags & FORMAT_FETCH4);
    return DXSPV_SAMPLER_2D | (fetches ? DXSPV_SAMPLER_FETCH4 : 0);
}

static VkSamplerAddressMode address_mode(const struct gpu *gpu, uint32_t mode)
{
    switch (mode) {
    case D3DTADDRESS_MIRROR: return VK_SAMPLER_ADDRESS_MODE_MIRRORED_REPEAT;
    case D3DTADDRESS_CLAMP: return VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
    case D3DTADDRESS_BORDER: return VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER;
    case D3DTADDRESS_MIRRORONCE:
        return gpu->has_mirror_once ? VK_SAMPLER_ADDRESS_MODE_MIRROR_CLAMP_TO_EDGE
                                    : VK_SAMPLER_ADDRESS_MODE_MIRRORED_REPEAT;
    default: return VK_SAMPLER_ADDRESS_MODE_REPEAT;
    }
}

static VkBorderColor border_color(const struct gpu *gpu, D3DCOLOR color)
{
    if (color != 0 && color != 0xff000000 && color != 0xffffffff && gpu->has_border_colors)
        return VK_BORDER_COLOR_FLOAT_CUSTOM_EXT;
    if (color & 0x808080)
        return VK_BORDER_COLOR_FLOAT_OPAQUE_WHITE;
    return color >> 31 ? VK_BORDER_COLOR_FLOAT_OPAQUE_BLACK
                       : VK_BORDER_COLOR_FLOAT_TRANSPARENT_BLACK;
}

static float clamp_bias(float bias, float most)
{
    if (bias > most)
        return most;
    return bias >= -most ? bias : -most;
}

static VkSampler create(const struct gpu *gpu, const struct sampler_key *key)
{
    const VkPhysicalDeviceLimits *limits = &gpu->adapter->properties.limits;
    VkSamplerCustomBorderColorCreateInfoEXT border = {
        VK_STRUCTURE_TYPE_SAMPLER_CUSTOM_BORDER_COLOR_CREATE_INFO_EXT};
    VkSamplerCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
        .flags = gpu->has_seamed_cubes ? VK_SAMPLER_CREATE_NON_SEAMLESS_CUBE_MAP_BIT_EXT : 0U,
        .magFilter = key->magnifies_linearly ? VK_FILTER_LINEAR : VK_FILTER_NEAREST,
        .minFilter = key->minifies_linearly ? VK_FILTER_LINEAR : VK_FILTER_NEAREST,
        .mipmapMode = key->mip_filter > D3DTEXF_POINT ? VK_SAMPLER_MIPMAP_MODE_LINEAR
                                                      : VK_SAMPLER_MIPMAP_MODE_NEAREST,
        .addressModeU = address_mode(gpu, key->addresses[0]),
        .addressModeV = address_mode(gpu, key->addresses[1]),
        .addressModeW = address_mode(gpu, key->addresses[2]),
        .mipLodBias = clamp_bias(as_float(key->bias), limits->maxSamplerLodBias),
        .anisotropyEnable = key->anisotropy > 1 && gpu->adapter->features.samplerAnisotropy,
        .maxAnisotropy = (float)smaller(key->anisotropy, (uint32_t)limits->maxSamplerAnisotropy),
        .compareEnable = key->compares,
        .compareOp = VK_COMPARE_OP_LESS_OR_EQUAL,
        .minLod = (float)key->first_level,
        /* Above 0, so that minifying is still told from magnifying. */
        .maxLod = key->mip_filter ? VK_LOD_CLAMP_NONE : 0.25F,
        .borderColor = border_color(gpu, key->border)};
    unpack_color(key->border, border.customBorderColor.float32);
    if (info.borderColor == VK_BORDER_COLOR_FLOAT_CUSTOM_EXT)
        info.pNext = &border;
    VkSampler handle;
    return vk.CreateSampler(gpu->device, &info, NULL, &handle) == VK_SUCCESS ? handle
                                                                             : VK_NULL_HANDLE;
}

static VkSampler find(struct device *device, const struct image *image, struct sampler_key key)
{
    if (!key.compares && !(image->features & VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT)) {
        key.magnifies_linearly = key.minifies_linearly = key.anisotropy = 0;
        key.mip_filter = smaller(key.mip_filter, D3DTEXF_POINT);
    }
    struct sampler *sampler =
        table_get(&device->renderer.samplers, &key, sizeof(key), sizeof(*sampler));
    if (sampler && !sampler->handle)
        sampler->handle = create(&device->gpu, &key);
    return sampler ? sampler->handle : VK_NULL_HANDLE;
}

bool describe_sampler(struct device *device, uint32_t slot, VkDescriptorImageInfo *info)
{
    const uint32_t *states = device->state.samplers[slot];
    struct texture *texture = device->state.textures[slot];
    struct image *image = &texture->image;
    if (is_drawn_to(&device->renderer.targets, image))
        image = texture->snapshot;
    struct sampler_key key = {.magnifies_linearly = states[D3DSAMP_MAGFILTER] > D3DTEXF_POINT,
                              .minifies_linearly = states[D3DSAMP_MINFILTER] > D3DTEXF_POINT,
                              .compares = (image->format->flags & FORMAT_SHADOW) != 0};
    for (int i = 0; i < 3; i++) {
        key.addresses[i] = image->faces > 1 ? D3DTADDRESS_CLAMP : states[D3DSAMP_ADDRESSU + i];
        if (key.addresses[i] == D3DTADDRESS_BORDER)
            key.border = states[D3DSAMP_BORDERCOLOR];
    }
    if (states[D3DSAMP_MINFILTER] == D3DTEXF_ANISOTROPIC)
        key.anisotropy = states[D3DSAMP_MAXANISOTROPY];
    if (states[D3DSAMP_MIPFILTER] != D3DTEXF_NONE) {
        uint32_t first = smaller(states[D3DSAMP_MAXMIPLEVEL], image->stored_levels - 1);
        key.mip_filter = smaller(states[D3DSAMP_MIPFILTER], D3DTEXF_LINEAR);
        key.bias = states[D3DSAMP_MIPMAPLODBIAS];
        key.first_level = larger(first, texture->first_level) - texture->first_level;
    }
    VkImageView view =
        device->renderer.sampler_words[slot] & DXSPV_SAMPLER_FETCH4
            ? image_gathered_view(image, texture->first_level)
            : image_sampled_view(image, texture->first_level, states[D3DSAMP_SRGBTEXTURE] & 1);
    *info = (VkDescriptorImageInfo){find(device, image, key), view, VK_IMAGE_LAYOUT_GENERAL};
    return info->sampler && info->imageView;
}

VkSampler clamping_sampler(struct device *device, const struct image *image, bool linear)
{
    struct sampler_key key = {
        {D3DTADDRESS_CLAMP, D3DTADDRESS_CLAMP, D3DTADDRESS_CLAMP}, 0, linear, linear};
    return find(device, image, key);
}

void samplers_free(struct device *device)
{
    for (struct sampler *entry; (entry = table_pop(&device->renderer.samplers)); free(entry))
        vk.DestroySampler(device->gpu.device, entry->handle, NULL);
}
