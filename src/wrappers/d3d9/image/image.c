#include "image/image.h"

enum {
    TARGET_USAGE = D3DUSAGE_RENDERTARGET | D3DUSAGE_DEPTHSTENCIL
};

static uint32_t full_level_count(const struct image_desc *desc)
{
    uint32_t count = 0;
    for (uint32_t edge = larger(larger(desc->width, desc->height), desc->depth); edge; edge /= 2)
        count++;
    return count;
}

static bool is_valid(const struct adapter *adapter, const struct image_desc *desc,
                     const struct format *format)
{
    const VkPhysicalDeviceLimits *limits = &adapter->properties.limits;
    uint32_t most = desc->type == D3DRTYPE_VOLUMETEXTURE ? limits->maxImageDimension3D
                    : desc->type == D3DRTYPE_CUBETEXTURE ? limits->maxImageDimensionCube
                                                         : limits->maxImageDimension2D;
    if (!desc->width || !desc->height || !desc->depth || desc->pool > D3DPOOL_SCRATCH ||
        larger(larger(desc->width, desc->height), desc->depth) > most ||
        full_level_count(desc) > MAX_LEVELS || desc->levels > full_level_count(desc))
        return false;
    if (((desc->usage & TARGET_USAGE) || (format->flags & FORMAT_DEPTH)) &&
        desc->pool != D3DPOOL_DEFAULT)
        return false;
    if ((desc->usage & D3DUSAGE_DYNAMIC) &&
        (desc->pool == D3DPOOL_MANAGED || (desc->usage & TARGET_USAGE)))
        return false;
    if ((desc->usage & D3DUSAGE_AUTOGENMIPMAP) &&
        (desc->levels > 1 || desc->pool >= D3DPOOL_SYSTEMMEM))
        return false;
    if ((format->flags & FORMAT_NO_STORAGE) && !(desc->usage & D3DUSAGE_RENDERTARGET))
        return false;
    return desc->multisample == D3DMULTISAMPLE_NONE || !desc->lockable;
}

struct image_desc surface_desc(UINT width, UINT height, D3DFORMAT format, DWORD usage)
{
    return (struct image_desc){D3DRTYPE_SURFACE, format, width, height, 1, 1, usage};
}

HRESULT image_init(struct image *image, struct gpu *gpu, const struct image_desc *desc)
{
    const struct adapter *adapter = gpu->adapter;
    const struct format *format = format_find(desc->format);
    if (!format)
        LOG_MISSING("A format that CheckDeviceFormat does not know");
    HRESULT support = format_check(adapter, desc->format, desc->usage, desc->type);
    if (!format || !is_valid(adapter, desc, format) ||
        (FAILED(support) && desc->pool != D3DPOOL_SCRATCH))
        return D3DERR_INVALIDCALL;

    *image = (struct image){
        .gpu = gpu,
        .desc = *desc,
        .format = format,
        .vulkan_format = format_on(adapter, format),
        .features = format_features(adapter, format),
        .samples = format_samples(adapter, format, desc->multisample, desc->quality),
        .faces = desc->type == D3DRTYPE_CUBETEXTURE ? MAX_FACES : 1,
        .stored_levels = desc->levels ? desc->levels : full_level_count(desc),
        .copy = desc->memory,
        .mipmap_filter = D3DTEXF_LINEAR,
    };
    VkFormatFeatureFlags srgb = format_srgb_features(adapter, format);
    VkFormatFeatureFlags reading =
        image->features &
        (VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT | VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT);
    VkFormatFeatureFlags writing = image->features & (VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT |
                                                      VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT);
    image->srgb_reads = reading & ~srgb ? VK_FORMAT_UNDEFINED : format->srgb;
    image->srgb_writes = !writing || (writing & ~srgb) ? VK_FORMAT_UNDEFINED : format->srgb;
    if (!image->samples)
        return D3DERR_INVALIDCALL;
    if ((format->flags & FORMAT_DEPTH) && desc->type == D3DRTYPE_SURFACE)
        image->desc.lockable = (format->flags & FORMAT_LOCKABLE) && !desc->multisample;
    image->desc.levels = image->stored_levels;
    if (desc->usage & D3DUSAGE_AUTOGENMIPMAP) {
        image->desc.levels = 1;
        image->stored_levels = support == D3D_OK ? full_level_count(desc) : 1;
    }
    if (!image_lay_out(image))
        return E_OUTOFMEMORY;
    if ((format->flags & FORMAT_INDEXED) &&
        !(image->palette = calloc(PALETTE_SIZE, sizeof(*image->palette))))
        return E_OUTOFMEMORY;
    if (desc->pool != D3DPOOL_DEFAULT)
        image_evict(image);
    if (desc->pool != D3DPOOL_DEFAULT || (format->flags & FORMAT_NO_STORAGE) ||
        image_realize(image))
        return D3D_OK;
    gpu_finish(gpu); /* which frees what the program has just released */
    return image_realize(image) ? D3D_OK : D3DERR_OUTOFVIDEOMEMORY;
}

void image_free(struct image *image)
{
    if (image->handle)
        gpu_retire_image(image->gpu, image->handle);
    if (!image->desc.memory)
        lockable_free(image->copy);
    free(image->palette);
    *image = (struct image){0};
}

static VkImageUsageFlags choose_usage(const struct image *image)
{
    VkImageUsageFlags usage = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    bool drawn_to = (image->desc.usage & D3DUSAGE_RENDERTARGET) || //
                    image->desc.type == D3DRTYPE_SURFACE;
    if (image->samples == VK_SAMPLE_COUNT_1_BIT)
        usage |= VK_IMAGE_USAGE_SAMPLED_BIT;
    if (image->format->flags & FORMAT_DEPTH)
        usage |= VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
    else if (drawn_to && (image->features & VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT))
        usage |= VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
    return usage;
}

bool image_realize(struct image *image)
{
    if (image->handle)
        return true;
    struct gpu *gpu = image->gpu;
    const struct image_desc *desc = &image->desc;
    VkFormat view_formats[] = {image->vulkan_format, image->format->srgb};
    bool has_srgb = image->srgb_reads || image->srgb_writes;
    VkImageFormatListCreateInfo list = {VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO, NULL,
                                        has_srgb ? 2 : 1, view_formats};
    VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .pNext = &list,
        .flags = (has_srgb ? VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT : 0U) |
                 (image->faces > 1 ? VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT : 0U),
        .imageType = desc->type == D3DRTYPE_VOLUMETEXTURE ? VK_IMAGE_TYPE_3D : VK_IMAGE_TYPE_2D,
        .format = image->vulkan_format,
        .extent = {desc->width, desc->height, desc->depth},
        .mipLevels = image->stored_levels,
        .arrayLayers = image->faces,
        .samples = image->samples,
        .usage = choose_usage(image)};
    image->handle = gpu_create_image(gpu, &info, format_aspects(image->format));
    /* Programs count on new surfaces being zero. */
    if (image->handle && image->format->block_edge == 1 && desc->pool == D3DPOOL_DEFAULT)
        gpu_zero_image(gpu, image->handle);
    return image->handle != NULL;
}

enum view_kind {
    VIEW_TEXTURE,
    VIEW_GATHERED,
    VIEW_LEVEL,
    VIEW_TARGET
};

static VkImageViewCreateInfo describe_view(struct level level, enum view_kind kind, bool srgb)
{
    const struct image *image = level.image;
    VkImageViewCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = srgb ? image->format->srgb : image->vulkan_format,
        .subresourceRange = {format_aspects(image->format), level.index, 1, level.face, 1}};
    if (kind != VIEW_TARGET) {
        if (kind != VIEW_GATHERED)
            info.components = format_swizzle(image->format);
        info.subresourceRange.aspectMask &= ~(VkImageAspectFlags)VK_IMAGE_ASPECT_STENCIL_BIT;
    }
    if (kind == VIEW_TEXTURE || kind == VIEW_GATHERED) {
        info.subresourceRange.levelCount = image->stored_levels - level.index;
        info.subresourceRange.layerCount = image->faces;
        if (image->desc.type == D3DRTYPE_CUBETEXTURE)
            info.viewType = VK_IMAGE_VIEW_TYPE_CUBE;
        if (image->desc.type == D3DRTYPE_VOLUMETEXTURE)
            info.viewType = VK_IMAGE_VIEW_TYPE_3D;
    }
    return info;
}

static const struct gpu_view *find_view(struct level level, enum view_kind kind, bool srgb)
{
    struct image *image = level.image;
    uint32_t key = (uint32_t)kind | (uint32_t)srgb << 4 | level.face << 8 | level.index << 16;
    const struct gpu_view *view = image->handle ? gpu_find_view(image->handle, key) : NULL;
    if (view || !image->handle)
        return view;
    VkImageUsageFlags usage = kind != VIEW_TARGET ? VK_IMAGE_USAGE_SAMPLED_BIT
                              : image->format->flags & FORMAT_DEPTH
                                  ? VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT
                                  : VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
    return gpu_add_view(image->gpu, image->handle, key, describe_view(level, kind, srgb), usage);
}

const struct gpu_view *image_sampled_view(struct image *image, uint32_t first_level, bool srgb)
{
    return find_view((struct level){image, 0, first_level}, VIEW_TEXTURE,
                     srgb && image->srgb_reads);
}

const struct gpu_view *image_gathered_view(struct image *image, uint32_t first_level)
{
    return find_view((struct level){image, 0, first_level}, VIEW_GATHERED, false);
}

const struct gpu_view *level_sampled_view(struct level level)
{
    return find_view(level, VIEW_LEVEL, false);
}

VkFormat image_target_format(const struct image *image, bool srgb)
{
    return srgb && image->srgb_writes ? image->srgb_writes : image->vulkan_format;
}

const struct gpu_view *level_target_view(struct level level, bool srgb)
{
    return find_view(level, VIEW_TARGET, srgb && level.image->srgb_writes);
}

D3DBOX level_box(struct level level)
{
    const struct image_desc *desc = &level.image->desc;
    return (D3DBOX){.Right = larger(desc->width >> level.index, 1),
                    .Bottom = larger(desc->height >> level.index, 1),
                    .Back = larger(desc->depth >> level.index, 1)};
}

VkExtent2D level_extent(struct level level)
{
    D3DBOX box = level_box(level);
    return (VkExtent2D){box.Right, box.Bottom};
}

VkImageSubresourceLayers level_layers(struct level level, VkImageAspectFlags aspects)
{
    return (VkImageSubresourceLayers){format_aspects(level.image->format) & aspects, level.index,
                                      level.face, 1};
}

bool level_contains(struct level level, const D3DBOX *box)
{
    D3DBOX whole = level_box(level);
    return box->Left < box->Right && box->Right <= whole.Right && box->Top < box->Bottom &&
           box->Bottom <= whole.Bottom && box->Front < box->Back && box->Back <= whole.Back;
}

bool level_aligns(struct level level, const D3DBOX *box)
{
    D3DBOX whole = level_box(level);
    uint32_t edge = level.image->format->block_edge;
    return box->Left % edge == 0 && (box->Right % edge == 0 || box->Right == whole.Right) &&
           box->Top % edge == 0 && (box->Bottom % edge == 0 || box->Bottom == whole.Bottom);
}

D3DBOX level_rect(struct level level, const RECT *rect)
{
    if (!rect)
        return level_box(level);
    return (D3DBOX){(UINT)rect->left, (UINT)rect->top, (UINT)rect->right, (UINT)rect->bottom, 0, 1};
}

void level_mark_written(struct level level)
{
    struct image *image = level.image;
    image->outdated_levels[level.face] |= 1U << level.index;
    image->needs_mipmaps = image->stored_levels > image->desc.levels;
}
