/* Sampler states, as the GPU layer's and as the bits that change a shader. */
#include "device.h"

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

static uint8_t address_mode(uint32_t mode)
{
    switch (mode) {
    case D3DTADDRESS_MIRROR: return VK_SAMPLER_ADDRESS_MODE_MIRRORED_REPEAT;
    case D3DTADDRESS_CLAMP: return VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
    case D3DTADDRESS_BORDER: return VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER;
    case D3DTADDRESS_MIRRORONCE: return VK_SAMPLER_ADDRESS_MODE_MIRROR_CLAMP_TO_EDGE;
    default: return VK_SAMPLER_ADDRESS_MODE_REPEAT;
    }
}

static bool bind_view(const struct image *image, dxspv_stage stage, uint32_t binding,
                      const struct gpu_view *view, struct sampler_state *state)
{
    if (!state->compares &&
        !(image->features & VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT)) {
        state->magnifies_linearly = state->minifies_linearly = state->blends_levels = false;
        state->anisotropy = 0;
    }
    return view && gpu_set_texture(image->gpu, stage, binding, view, state);
}

bool bind_sampler(struct device *device, dxspv_stage stage, const dxspv_binding *binding)
{
    uint32_t slot = first_sampler_slot(stage) + binding->register_index;
    const uint32_t *states = device->state.samplers[slot];
    struct texture *texture = device->state.textures[slot];
    struct image *image =
        device->renderer.snapshots >> slot & 1 ? texture->snapshot : &texture->image;
    struct sampler_state state = {.magnifies_linearly = states[D3DSAMP_MAGFILTER] > D3DTEXF_POINT,
                                  .minifies_linearly = states[D3DSAMP_MINFILTER] > D3DTEXF_POINT,
                                  .compares = (image->format->flags & FORMAT_SHADOW) != 0,
                                  /* Above 0, so that minifying is still told from magnifying. */
                                  .max_lod = 0.25F};
    for (int i = 0; i < 3; i++) {
        uint32_t mode = image->faces > 1 ? D3DTADDRESS_CLAMP : states[D3DSAMP_ADDRESSU + i];
        state.addresses[i] = address_mode(mode);
        if (mode == D3DTADDRESS_BORDER)
            unpack_color(states[D3DSAMP_BORDERCOLOR], state.border);
    }
    if (states[D3DSAMP_MINFILTER] == D3DTEXF_ANISOTROPIC)
        state.anisotropy = (uint8_t)smaller(states[D3DSAMP_MAXANISOTROPY], UINT8_MAX);
    if (states[D3DSAMP_MIPFILTER] != D3DTEXF_NONE) {
        uint32_t first = smaller(states[D3DSAMP_MAXMIPLEVEL], image->stored_levels - 1);
        state.blends_levels = states[D3DSAMP_MIPFILTER] > D3DTEXF_POINT;
        state.bias = as_float(states[D3DSAMP_MIPMAPLODBIAS]);
        state.min_lod = (float)(larger(first, texture->first_level) - texture->first_level);
        state.max_lod = VK_LOD_CLAMP_NONE;
    }
    const struct gpu_view *view =
        device->renderer.sampler_words[slot] & DXSPV_SAMPLER_FETCH4
            ? image_gathered_view(image, texture->first_level)
            : image_sampled_view(image, texture->first_level, states[D3DSAMP_SRGBTEXTURE] & 1);
    return bind_view(image, stage, binding->binding, view, &state);
}

bool bind_level(uint32_t binding, struct level level, bool linear)
{
    const uint8_t clamp = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
    struct sampler_state state = {{clamp, clamp, clamp}, linear, linear, .max_lod = 0.25F};
    return bind_view(level.image, DXSPV_STAGE_PIXEL, binding, level_sampled_view(level), &state);
}
