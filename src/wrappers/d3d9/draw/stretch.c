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
static const uint32_t mapping_code[] = {
    0xffff0200,                                     /* ps_2_0 */
    0x05000051, 0xa00f0000, 0x3f7f0000, 0x3b000000, /* def c0, 255 / 256, 1 / 512, 0, 0 */
                            0x00000000, 0x00000000,
    0x0200001f, 0x80000000, 0xb0030000,             /* dcl t0.xy */
    0x0200001f, 0x90000000, 0xa00f0800,             /* dcl_2d s0 */
    0x0200001f, 0x90000000, 0xa00f0801,             /* dcl_2d s1 */
    0x03000042, 0x800f0000, 0xb0e40000, 0xa0e40800, /* texld r0, t0, s0 */
    0x04000004, 0x800f0000, 0x80e40000, 0xa0000000, /* mad r0, r0, c0.x, c0.y */
                                        0xa0550000,
    0x02000001, 0x800f0001, 0x80550000,             /* mov r1, r0.y */
    0x02000001, 0x800f0002, 0x80aa0000,             /* mov r2, r0.z */
    0x03000042, 0x800f0000, 0x80e40000, 0xa0e40801, /* texld r0, r0, s1 */
    0x03000042, 0x800f0001, 0x80e40001, 0xa0e40801, /* texld r1, r1, s1 */
    0x03000042, 0x800f0002, 0x80e40002, 0xa0e40801, /* texld r2, r2, s1 */
    0x02000001, 0x80020000, 0x80e40001,             /* mov r0.y, r1 */
    0x02000001, 0x80040000, 0x80e40002,             /* mov r0.z, r2 */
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

static const struct link *make_link(struct device *device, const uint32_t *code, size_t size)
{
    struct program *vertex = program_for_code(device, vertex_code, sizeof(vertex_code));
    struct program *pixel = program_for_code(device, code, size);
    if (!vertex || !pixel)
        return NULL;
    const struct variant_key keys[STAGE_COUNT] = {[DXSPV_STAGE_PIXEL] = {.wanted_outputs = 1}};
    return link_programs(device, vertex, pixel, keys);
}

static bool bind_quad(struct gpu *gpu, const struct area *from)
{
    VkExtent2D extent = level_extent(from->level);
    float left = (float)from->box.Left / (float)extent.width;
    float right = (float)from->box.Right / (float)extent.width;
    float top = (float)from->box.Top / (float)extent.height;
    float bottom = (float)from->box.Bottom / (float)extent.height;
    const float vertices[4][4] = {
        {-1, -1, left, top}, {1, -1, right, top}, {-1, 1, left, bottom}, {1, 1, right, bottom}};
    struct slice slice;
    if (!gpu_upload(gpu, MEMORY_STREAM, sizeof(vertices), &slice))
        return false;
    memcpy(slice.data, vertices, sizeof(vertices));
    gpu_set_vertices(gpu, 0, range_of(&slice));
    return true;
}

/* With a table, the colours are looked up in it. */
static HRESULT draw(struct device *device, const struct area *to, const struct area *from,
                    bool linear, const struct level *table)
{
    struct gpu *gpu = &device->gpu;
    const struct image *target = to->level.image;
    const struct link **link =
        table ? &device->renderer.mapping_link : &device->renderer.stretch_link;
    if (!*link) {
        *link = table ? make_link(device, mapping_code, sizeof(mapping_code))
                      : make_link(device, pixel_code, sizeof(pixel_code));
    }
    struct pass pass;
    renderer_begin(device);
    device->dirty = DIRTY_ALL;
    if (!*link || !make_pass(&(struct targets){{to->level}}, &pass) || !bind_quad(gpu, from))
        return E_OUTOFMEMORY;
    const dxspv_reflection *reflection = (*link)->reflections[DXSPV_STAGE_PIXEL];
    for (uint32_t i = 0; i < reflection->binding_count; i++) {
        const dxspv_binding *binding = reflection->bindings[i];
        bool is_table = table && binding->register_index == 1;
        if (!bind_level(binding->binding, is_table ? *table : from->level, linear || is_table))
            return E_OUTOFMEMORY;
    }

    VkRect2D rect = vulkan_rect(rect_of(&to->box));
    struct dynamic_state dynamic = {{(float)rect.offset.x, (float)rect.offset.y,
                                     (float)rect.extent.width, (float)rect.extent.height, 0, 1},
                                    rect};
    struct pipeline_state pipeline = {
        .vertices = {VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP,
                     {{VK_FORMAT_R32G32_SFLOAT, 0, 0}, {VK_FORMAT_R32G32_SFLOAT, 0, 8}},
                     {16}},
        .outputs = {target->samples, UINT32_MAX, .color_count = 1,
                    .colors = {target->vulkan_format}, .blends = {{.colorWriteMask = 15}}}};
    gpu_set_pass(gpu, &pass);
    gpu_set_pipeline(gpu, (*link)->modules, &pipeline);
    gpu_set_dynamic(gpu, &dynamic);
    gpu_draw(gpu, &(struct gpu_draw){.count = 4, .instances = 1});
    level_mark_written(to->level);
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
    VkOffset3D corner = {(int32_t)to->box.Left, (int32_t)to->box.Top, 0};
    if (can_copy(to, from))
        return level_copy(to->level, corner, from->level, &from->box);
    if (to->level.image->features & VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT)
        return draw(device, to, from, linear, NULL);
    return D3DERR_INVALIDCALL;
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
    gpu_pace(&device->gpu);
    if (to.image == from.image || (from.image->samples > 1 && !can_copy(&destination, &source)))
        return stretch_by_copy(device, &destination, &source, linear);
    return copy_or_draw(device, &destination, &source, linear);
}

HRESULT map_colors(struct device *device, struct level to, struct level from, struct level table)
{
    return draw(device, &(struct area){to, level_box(to)}, &(struct area){from, level_box(from)},
                false, &table);
}

HRESULT copy_depth(struct level to, struct level from)
{
    D3DBOX to_box = level_box(to), from_box = level_box(from);
    if (to.image == from.image || to.image->vulkan_format != from.image->vulkan_format ||
        !same_size(&to_box, &from_box) ||
        (to.image->samples > 1 && to.image->samples != from.image->samples))
        return D3DERR_INVALIDCALL;
    if (to.image->samples == from.image->samples)
        return level_copy(to, (VkOffset3D){0}, from, &from_box);
    const struct gpu_view *resolved = level_target_view(to, false);
    const struct gpu_view *source = level_target_view(from, false);
    if (!resolved || !source)
        return E_OUTOFMEMORY;
    gpu_resolve_depth(to.image->gpu, resolved, source, level_extent(from));
    level_mark_written(to);
    return D3D_OK;
}

void resolve_bound_depth(struct device *device)
{
    LOCK(device);
    struct texture *texture = device->state.textures[0];
    if (texture && device->state.depth && (texture->image.format->flags & FORMAT_DEPTH))
        copy_depth(texture->levels[0].level, device->state.depth->level);
}
