/* The renderer's life, and what each change of state makes it redo. */
#include "device.h"

static void report(void *user, const dxspv_diagnostic *diagnostic)
{
    (void)user;
    if (diagnostic->instruction) {
        log_message("a shader's %s at byte %u: %s", diagnostic->instruction, diagnostic->offset,
                    diagnostic->message);
    } else {
        log_message("a shader: %s", diagnostic->message);
    }
}

uint32_t find_vertex_types(const struct adapter *adapter)
{
    uint32_t types = 0;
    for (int type = 0; type < D3DDECLTYPE_UNUSED; type++) {
        VkFormatProperties properties;
        vk.GetPhysicalDeviceFormatProperties(
            adapter->handle, element_format(&(D3DVERTEXELEMENT9){.Type = (BYTE)type}), &properties);
        if (properties.bufferFeatures & VK_FORMAT_FEATURE_VERTEX_BUFFER_BIT)
            types |= 1U << type;
    }
    return types;
}

bool renderer_create(struct device *device)
{
    struct renderer *renderer = &device->renderer;
    dxspv_context_params params = {.size = sizeof(params), .diagnose = report};
    renderer->options = (dxspv_options){.size = sizeof(dxspv_options),
                                        .flags = device->settings.option_flags,
                                        .float_profile = device->settings.float_profile};
    renderer->vertex_types = find_vertex_types(device->gpu.adapter);
    dxspv_vulkan_fill_options(device->gpu.runtime, &renderer->options);
    return gpu_open_pipelines(&device->gpu, device->settings.cache_path) &&
           dxspv_context_create(&params, &renderer->context) == DXSPV_OK;
}

void renderer_destroy(struct device *device)
{
    gpu_close_pipelines(&device->gpu);
    programs_free(device);
    dxspv_context_destroy(device->renderer.context);
}

void renderer_begin(struct device *device)
{
    struct renderer *renderer = &device->renderer;
    gpu_pace(&device->gpu);
    if (renderer->batch != device->gpu.recording)
        device->dirty = DIRTY_ALL;
    renderer->batch = device->gpu.recording;
}

uint32_t render_state_effect(D3DRENDERSTATETYPE name)
{
    switch (name) {
    case D3DRS_ZWRITEENABLE:
    case D3DRS_ZFUNC:
    case D3DRS_DEPTHBIAS:
    case D3DRS_SLOPESCALEDEPTHBIAS:
    case D3DRS_CULLMODE:
    case D3DRS_SCISSORTESTENABLE:
    case D3DRS_BLENDFACTOR:
    case D3DRS_STENCILFAIL:
    case D3DRS_STENCILZFAIL:
    case D3DRS_STENCILPASS:
    case D3DRS_STENCILFUNC:
    case D3DRS_STENCILREF:
    case D3DRS_STENCILMASK:
    case D3DRS_STENCILWRITEMASK:
    case D3DRS_TWOSIDEDSTENCILMODE:
    case D3DRS_CCW_STENCILFAIL:
    case D3DRS_CCW_STENCILZFAIL:
    case D3DRS_CCW_STENCILPASS:
    case D3DRS_CCW_STENCILFUNC: return DIRTY_DYNAMIC;
    case D3DRS_ALPHABLENDENABLE:
    case D3DRS_SRCBLEND:
    case D3DRS_DESTBLEND:
    case D3DRS_BLENDOP:
    case D3DRS_SEPARATEALPHABLENDENABLE:
    case D3DRS_SRCBLENDALPHA:
    case D3DRS_DESTBLENDALPHA:
    case D3DRS_BLENDOPALPHA:
    case D3DRS_COLORWRITEENABLE:
    case D3DRS_COLORWRITEENABLE1:
    case D3DRS_COLORWRITEENABLE2:
    case D3DRS_COLORWRITEENABLE3:
    case D3DRS_MULTISAMPLEMASK: return DIRTY_OUTPUTS;
    case D3DRS_ALPHAREF:
    case D3DRS_FOGCOLOR:
    case D3DRS_TEXTUREFACTOR: return DIRTY_UNIFORMS;
    case D3DRS_ALPHATESTENABLE:
    case D3DRS_ALPHAFUNC:
    case D3DRS_FOGENABLE:
    case D3DRS_LIGHTING:
    case D3DRS_SPECULARENABLE:
    case D3DRS_AMBIENT: return DIRTY_SHADING;
    default: return DIRTY_STATES;
    }
}
