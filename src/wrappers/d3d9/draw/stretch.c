/* Copies between surfaces on the device. What needs scaling or conversion is drawn, since Vulkan's
 * blit knows neither swizzles nor multisampled targets. */
#include "device.h"

/* clang-format off */
static const uint32_t vertex_code[] = {
    0xfffe0101,                                     /* vs_1_1 */
    0x0000001f, 0x80000000, 0x900f0000,             /* dcl_position v0 */
    0x0000001f, 0x80000005, 0x900f0001,             /* dcl_texcoord v1 */
    0x00000001, 0xc00f0000, 0x90e40000,             /* mov oPos, v0 */
    0x00000001, 0xe00f0000, 0x90e40001,             /* mov oT0, v1 */
    0x0000ffff,
};
static const uint32_t pixel_code[] = {
    0xffff0200,                                     /* ps_2_0 */
    0x0200001f, 0x80000000, 0xb0030000,             /* dcl t0.xy */
    0x0200001f, 0x90000000, 0xa00f0800,             /* dcl_2d s0 */
    0x03000042, 0x800f0000, 0xb0e40000, 0xa0e40800, /* texld r0, t0, s0 */
    0x02000001, 0x800f0800, 0x80e40000,             /* mov oC0, r0 */
    0x0000ffff,
};
/* clang-format on */

/* A box within a level. */
struct area {
    struct level level;
    D3DBOX box;
};

static VkExtent3D size_of(const struct area *area)
{
    return (VkExtent3D){area->box.Right - area->box.Left, area->box.Bottom - area->box.Top, 1};
}

static VkImageCopy region_of(const struct area *to, const struct area *from)
{
    return (VkImageCopy){level_layers(from->level, UINT32_MAX),
                         {(int32_t)from->box.Left, (int32_t)from->box.Top, 0},
                         level_layers(to->level, UINT32_MAX),
                         {(int32_t)to->box.Left, (int32_t)to->box.Top, 0},
                         size_of(from)};
}

/* Of equal sizes and formats. The destination has the source's sample count, or one sample. */
static void copy(const struct area *to, const struct area *from)
{
    const struct image *source = from->level.image, *destination = to->level.image;
    VkCommandBuffer commands = gpu_begin_transfer(source->gpu);
    VkImageCopy region = region_of(to, from);
    if (source->samples == destination->samples) {
        vk.CmdCopyImage(commands, source->handle, VK_IMAGE_LAYOUT_GENERAL, destination->handle,
                        VK_IMAGE_LAYOUT_GENERAL, 1, &region);
    } else {
        VkImageResolve resolve = {region.srcSubresource, region.srcOffset, region.dstSubresource,
                                  region.dstOffset, region.extent};
        vk.CmdResolveImage(commands, source->handle, VK_IMAGE_LAYOUT_GENERAL, destination->handle,
                           VK_IMAGE_LAYOUT_GENERAL, 1, &resolve);
    }
}

static const struct link *find_link(struct device *device)
{
    struct renderer *renderer = &device->renderer;
    if (!renderer->stretch_link) {
        struct program *vertex = program_for_code(device, vertex_code, sizeof(vertex_code));
        struct program *pixel = program_for_code(device, pixel_code, sizeof(pixel_code));
        if (vertex && pixel) {
            struct variant_key key = {.wanted_outputs = pixel->reflection->input_locations};
            renderer->stretch_link =
                link_modules(device, program_variant(device, vertex, &key), pixel->module);
        }
    }
    return renderer->stretch_link;
}

static bool bind_source(struct device *device, const struct link *link, const struct area *from,
                        bool linear)
{
    VkExtent2D extent = level_extent(from->level);
    float left = (float)from->box.Left / (float)extent.width;
    float right = (float)from->box.Right / (float)extent.width;
    float top = (float)from->box.Top / (float)extent.height;
    float bottom = (float)from->box.Bottom / (float)extent.height;
    const float vertices[4][4] = {
        {-1, -1, left, top}, {1, -1, right, top}, {-1, 1, left, bottom}, {1, 1, right, bottom}};
    struct slice slice;
    if (!gpu_upload(&device->gpu, sizeof(vertices), &slice))
        return false;
    memcpy(slice.data, vertices, sizeof(vertices));
    renderer_bind_stream(device, 0, range_of(&slice));

    const dxspv_binding *binding = reflection_of(link->modules[DXSPV_STAGE_PIXEL])->bindings[0];
    VkDescriptorImageInfo image = {clamping_sampler(device, from->level.image, linear),
                                   level_sampled_view(from->level), VK_IMAGE_LAYOUT_GENERAL};
    VkWriteDescriptorSet write = {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                  .dstBinding = binding->binding,
                                  .descriptorCount = 1,
                                  .descriptorType = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                                  .pImageInfo = &image};
    return image.sampler && image.imageView &&
           bind_set(&device->gpu, link, binding->set, &write, 1);
}

static HRESULT draw(struct device *device, const struct area *to, const struct area *from,
                    bool linear)
{
    const struct image *target = to->level.image;
    VkRect2D rect = vulkan_rect(rect_of(&to->box));
    struct dynamic_state dynamic = {{(float)rect.offset.x, (float)rect.offset.y,
                                     (float)rect.extent.width, (float)rect.extent.height, 0, 1},
                                    rect};
    static const struct pipeline_key usual = {
        .attributes = {{VK_FORMAT_R32G32_SFLOAT, 0, 0}, {VK_FORMAT_R32G32_SFLOAT, 0, 8}},
        .strides = {16},
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP,
        .sample_mask = UINT32_MAX,
        .color_count = 1,
        .blends = {{.colorWriteMask = 15}}};
    struct pipeline_key key = usual;
    key.link = find_link(device);
    key.samples = target->samples;
    key.colors[0] = target->vulkan_format;
    struct pass pass;
    if (!key.link || !make_pass(&(struct targets){{to->level}}, &pass))
        return E_OUTOFMEMORY;

    device->dirty = DIRTY_ALL;
    gpu_end_pass(&device->gpu); /* and with it any occlusion query's count */
    gpu_begin_pass(&device->gpu, &pass);
    if (!renderer_bind_pipeline(device, &key) || !bind_source(device, key.link, from, linear))
        return E_OUTOFMEMORY;
    renderer_bind_dynamic(device, &dynamic);
    vk.CmdDraw(device->gpu.commands, 4, 1, 0, 0);
    return D3D_OK;
}

static bool can_copy(const struct area *to, const struct area *from)
{
    const struct image *source = from->level.image, *destination = to->level.image;
    return source->format == destination->format && same_size(&to->box, &from->box) &&
           (destination->samples == 1 || destination->samples == source->samples) &&
           level_aligns(to->level, &to->box) && level_aligns(from->level, &from->box);
}

static HRESULT copy_or_draw(struct device *device, const struct area *to, const struct area *from,
                            bool linear)
{
    if (can_copy(to, from))
        copy(to, from);
    else if (to->level.image->features & VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT)
        return draw(device, to, from, linear);
    else
        return D3DERR_INVALIDCALL;
    return D3D_OK;
}

/* For a source that cannot be sampled while the destination is drawn to. */
static HRESULT stretch_by_copy(struct device *device, const struct area *to,
                               const struct area *from, bool linear)
{
    VkExtent3D size = size_of(from);
    struct image_desc desc =
        surface_desc(size.width, size.height, from->level.image->desc.format, 0);
    struct image image = {0};
    HRESULT status = image_init(&image, &device->gpu, &desc);
    if (SUCCEEDED(status)) {
        struct area between = {{&image}, level_box((struct level){&image})};
        status = copy_or_draw(device, &between, from, false);
        if (SUCCEEDED(status))
            status = copy_or_draw(device, to, &between, linear);
    }
    image_free(&image);
    return status;
}

HRESULT stretch(struct device *device, struct level to, D3DBOX to_box, struct level from,
                D3DBOX from_box, bool linear)
{
    struct area destination = {to, to_box}, source = {from, from_box};
    if (!to.image->handle || !from.image->handle)
        return D3DERR_INVALIDCALL;
    renderer_begin(device);
    level_mark_written(to);
    if (to.image == from.image || (from.image->samples > 1 && !can_copy(&destination, &source)))
        return stretch_by_copy(device, &destination, &source, linear);
    return copy_or_draw(device, &destination, &source, linear);
}

HRESULT copy_depth(struct level to, struct level from)
{
    struct area destination = {to, level_box(to)}, source = {from, level_box(from)};
    if (to.image == from.image || to.image->vulkan_format != from.image->vulkan_format ||
        !same_bytes(&destination.box, &source.box, sizeof(source.box)) ||
        (to.image->samples > 1 && to.image->samples != from.image->samples))
        return D3DERR_INVALIDCALL;
    level_mark_written(to);
    if (to.image->samples == from.image->samples) {
        copy(&destination, &source);
        return D3D_OK;
    }
    /* Only a render pass resolves depth. */
    struct pass pass;
    if (!make_pass(&(struct targets){.depth = from}, &pass))
        return E_OUTOFMEMORY;
    pass.depth_resolve = level_target_view(to, false);
    gpu_begin_pass(to.image->gpu, &pass);
    gpu_end_pass(to.image->gpu);
    return pass.depth_resolve ? D3D_OK : E_OUTOFMEMORY;
}

void resolve_bound_depth(struct device *device)
{
    LOCK(device);
    struct texture *texture = device->state.textures[0];
    if (texture && device->state.depth && (texture->image.format->flags & FORMAT_DEPTH))
        copy_depth(texture->levels[0].level, device->state.depth->level);
}
