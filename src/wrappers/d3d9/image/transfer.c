/* Moves pixels between the program's memory and Vulkan images. */
#include "image/image.h"

enum {
    NOT_STENCIL = VK_IMAGE_ASPECT_COLOR_BIT | VK_IMAGE_ASPECT_DEPTH_BIT
};

static size_t blocks_in(const struct format *format, uint32_t pixels)
{
    return (pixels + format->block_edge - 1U) / format->block_edge;
}

static size_t row_pitch(struct level level)
{
    const struct format *format = level.image->format;
    size_t size = blocks_in(format, level_box(level).Right) * format->block_size;
    return level.image->desc.memory ? size : (size_t)round_up(size, 4);
}

static uint64_t slice_pitch(struct level level)
{
    const struct format *format = level.image->format;
    uint64_t rows = blocks_in(format, level_box(level).Bottom);
    if (format->flags & FORMAT_PLANAR)
        rows += (rows + 1) / 2;
    return rows * row_pitch(level);
}

static uint64_t level_size(struct level level)
{
    return slice_pitch(level) * level_box(level).Back;
}

/* Programs lock one level and write on into the next, so the layout is Direct3D's. That gives a
 * byte to each pixel of the vendors' formats, whose smallest levels then overlap. */
bool image_lay_out(struct image *image)
{
    uint64_t size = 0;
    for (struct level level = {image, 0, 0}; level.index < image->desc.levels; level.index++) {
        D3DBOX box = level_box(level);
        image->level_offsets[level.index] = (size_t)size;
        size += image->format->flags & FORMAT_BYTE_PITCH
                    ? round_up(box.Right, 4) * box.Bottom * box.Back
                    : level_size(level);
    }
    size = round_up(size, LOCK_ALIGNMENT);
    image->level_offsets[image->desc.levels] = (size_t)size;
    return size * image->faces < SIZE_MAX / 8;
}

static size_t copy_size(struct image *image)
{
    bool overlaps = image->format->flags & FORMAT_BYTE_PITCH;
    return image->faces * image->level_offsets[image->desc.levels] +
           (overlaps ? (size_t)level_size((struct level){image}) : 0);
}

struct mapping level_map(struct level level, const D3DBOX *box)
{
    struct image *image = level.image;
    const struct format *format = image->format;
    size_t face_size = image->level_offsets[image->desc.levels];
    struct mapping mapping = {NULL, row_pitch(level), (size_t)slice_pitch(level)};
    if (!image->copy)
        image->copy = lockable_allocate(copy_size(image));
    if (image->copy) {
        mapping.data = image->copy + level.face * face_size + image->level_offsets[level.index] +
                       box->Front * mapping.slice_pitch +
                       box->Top / format->block_edge * mapping.row_pitch +
                       (size_t)box->Left / format->block_edge * format->block_size;
    }
    return mapping;
}

static VkExtent3D extent_of(const D3DBOX *box)
{
    return (VkExtent3D){box->Right - box->Left, box->Bottom - box->Top, box->Back - box->Front};
}

static struct mapping packed(const struct format *format, uint8_t *data, VkExtent3D extent)
{
    size_t row = blocks_in(format, extent.width) *
                 (format->convert ? format->converted_size : format->block_size);
    return (struct mapping){data, row, row * blocks_in(format, extent.height)};
}

static void copy_blocks(const struct format *format, struct mapping to, struct mapping from,
                        VkExtent3D extent)
{
    size_t size = blocks_in(format, extent.width) * format->block_size;
    for (size_t z = 0; z < extent.depth; z++) {
        for (size_t y = 0; y < blocks_in(format, extent.height); y++) {
            memcpy(to.data + z * to.slice_pitch + y * to.row_pitch,
                   from.data + z * from.slice_pitch + y * from.row_pitch, size);
        }
    }
}

static void convert_box(uint8_t *to, struct level from, const D3DBOX *box,
                        const PALETTEENTRY *palette)
{
    const struct format *format = from.image->format;
    for (uint32_t z = box->Front; z < box->Back; z++) {
        struct mapping slice = level_map(from, &(D3DBOX){.Front = z});
        struct pixels source = {slice.data, slice.row_pitch, level_box(from).Bottom, palette};
        for (uint32_t y = box->Top; y < box->Bottom; y++) {
            for (uint32_t x = box->Left; x < box->Right; x++, to += format->converted_size)
                format->convert(&source, x, y, to);
        }
    }
}

/* Keeps the destination's own copy right, where that is cheaper than reading it back later. */
static void mirror_upload(struct level to, VkOffset3D corner, struct mapping from,
                          VkExtent3D extent)
{
    D3DBOX box = {.Left = (UINT)corner.x, .Top = (UINT)corner.y, .Front = (UINT)corner.z};
    bool has_copy = to.image->desc.lockable || to.image->format->convert;
    struct mapping copy = has_copy ? level_map(to, &box) : (struct mapping){0};
    if (copy.data && copy.data != from.data)
        copy_blocks(to.image->format, copy, from, extent);
}

HRESULT level_upload(struct level to, VkOffset3D corner, struct level from, const D3DBOX *box)
{
    struct image *image = to.image;
    const struct format *format = from.image->format;
    VkExtent3D extent = extent_of(box);
    struct mapping source = level_map(from, box);
    struct slice staging;
    if (!source.data || !image_realize(image) ||
        !gpu_upload(image->gpu, MEMORY_HOST,
                    packed(format, NULL, extent).slice_pitch * extent.depth, &staging))
        return E_OUTOFMEMORY;
    if (format->convert)
        convert_box(staging.data, from, box, image->palette);
    else
        copy_blocks(format, packed(format, staging.data, extent), source, extent);
    mirror_upload(to, corner, source, extent);

    gpu_write_image(image->gpu, image->handle, &staging,
                    (VkBufferImageCopy){0, 0, 0, level_layers(to, NOT_STENCIL), corner, extent});
    image->needs_mipmaps = image->stored_levels > image->desc.levels;
    return D3D_OK;
}

HRESULT level_copy(struct level to, VkOffset3D corner, struct level from, const D3DBOX *box)
{
    if (!to.image->handle || !from.image->handle || to.image == from.image)
        return D3DERR_INVALIDCALL;
    if (from.image->format->convert)
        return level_upload(to, corner, from, box);
    VkImageCopy region = {level_layers(from, UINT32_MAX),
                          {(int32_t)box->Left, (int32_t)box->Top, (int32_t)box->Front},
                          level_layers(to, UINT32_MAX),
                          corner,
                          extent_of(box)};
    gpu_copy_image(to.image->gpu, to.image->handle, from.image->handle, &region);
    level_mark_written(to);
    return D3D_OK;
}

static HRESULT copy_original(struct mapping to, struct level from)
{
    D3DBOX box = level_box(from);
    struct mapping original = level_map(from, &box);
    if (!to.data || !original.data)
        return E_OUTOFMEMORY;
    if (to.data != original.data)
        copy_blocks(from.image->format, to, original, extent_of(&box));
    return D3D_OK;
}

HRESULT level_download(struct level to, struct level from)
{
    struct gpu *gpu = from.image->gpu;
    const struct format *format = from.image->format;
    D3DBOX box = level_box(from);
    VkExtent3D extent = extent_of(&box);
    struct mapping copy = level_map(to, &box);
    struct slice staging;
    if (!from.image->handle)
        return D3DERR_INVALIDCALL;
    if (format->convert)
        return copy_original(copy, from);
    if (!copy.data ||
        !gpu_allocate(gpu, MEMORY_READBACK, packed(format, NULL, extent).slice_pitch * extent.depth,
                      &staging))
        return E_OUTOFMEMORY;

    gpu_read_image(gpu, &staging, from.image->handle,
                   (VkBufferImageCopy){0, 0, 0, level_layers(from, NOT_STENCIL), {0}, extent});
    bool has_arrived = gpu_await_readback(gpu, &staging);
    copy_blocks(format, copy, packed(format, staging.data, extent), extent);
    gpu_free(gpu, &staging);
    to.image->outdated_levels[to.face] &= ~(1U << to.index);
    return has_arrived ? D3D_OK : D3DERR_DEVICELOST;
}

static bool covers(const D3DBOX *a, const D3DBOX *b)
{
    return a->Left <= b->Left && a->Top <= b->Top && a->Front <= b->Front && a->Right >= b->Right &&
           a->Bottom >= b->Bottom && a->Back >= b->Back;
}

static D3DBOX unite(const D3DBOX *a, const D3DBOX *b)
{
    return (D3DBOX){smaller(a->Left, b->Left),   smaller(a->Top, b->Top),
                    larger(a->Right, b->Right),  larger(a->Bottom, b->Bottom),
                    smaller(a->Front, b->Front), larger(a->Back, b->Back)};
}

void level_mark_dirty(struct level level, const D3DBOX *box)
{
    struct dirty_boxes *dirty = &level.image->dirty[level.face];
    uint32_t n = level.index;
    D3DBOX added = {box->Left << n,   box->Top << n,   box->Right << n,
                    box->Bottom << n, box->Front << n, box->Back << n};
    level.image->needs_upload = true;
    for (D3DBOX *old = dirty->boxes; old < dirty->boxes + dirty->count; old++) {
        if (covers(old, &added) || covers(&added, old) ||
            old == &dirty->boxes[MAX_DIRTY_BOXES - 1]) {
            *old = unite(old, &added);
            return;
        }
    }
    dirty->boxes[dirty->count++] = added;
}

void image_evict(struct image *image)
{
    for (struct level level = {image, 0, 0}; level.face < image->faces; level.face++) {
        D3DBOX whole = level_box(level);
        level_mark_dirty(level, &whole);
    }
}

static void shrink_range(UINT *start, UINT *end, uint32_t level, uint32_t edge, uint32_t limit)
{
    *start = smaller(*start >> level, limit - 1) / edge * edge;
    *end = smaller((uint32_t)round_up((*end + (1U << level) - 1) >> level, edge), limit);
}

/* Uploads what a box of the source's level 0 covers in one of its levels. */
static HRESULT update_level(struct level to, struct level from, D3DBOX box)
{
    D3DBOX source = level_box(from), destination = level_box(to);
    uint32_t edge = from.image->format->block_edge;
    shrink_range(&box.Left, &box.Right, from.index, edge, smaller(source.Right, destination.Right));
    shrink_range(&box.Top, &box.Bottom, from.index, edge,
                 smaller(source.Bottom, destination.Bottom));
    shrink_range(&box.Front, &box.Back, from.index, 1, smaller(source.Back, destination.Back));
    if (!level_aligns(to, &box))
        return D3DERR_INVALIDCALL;
    VkOffset3D corner = {(int32_t)box.Left, (int32_t)box.Top, (int32_t)box.Front};
    return level_upload(to, corner, from, &box);
}

static HRESULT update_boxes(struct image *to, struct image *from, uint32_t skipped,
                            const struct dirty_boxes *dirty, uint32_t face)
{
    uint32_t count = smaller(to->desc.levels, from->desc.levels - skipped);
    HRESULT result = D3D_OK;
    for (uint32_t box = 0; box < dirty->count; box++) {
        for (uint32_t i = 0; i < count && SUCCEEDED(result); i++) {
            result = update_level((struct level){to, face, i},
                                  (struct level){from, face, skipped + i}, dirty->boxes[box]);
        }
    }
    return result;
}

HRESULT image_update(struct image *to, struct image *from)
{
    D3DBOX top = level_box((struct level){to, 0, 0});
    struct level first = {from, 0, 0};
    for (; first.index + 1 < from->desc.levels; first.index++) {
        D3DBOX source = level_box(first);
        if (covers(&top, &source))
            break;
    }
    for (uint32_t face = 0; face < from->faces; face++) {
        HRESULT result = update_boxes(to, from, first.index, &from->dirty[face], face);
        if (FAILED(result))
            return result;
        from->dirty[face].count = 0;
    }
    return D3D_OK;
}

/* Drawing from system memory shows all of it, and leaves the dirty boxes to UpdateTexture. */
static HRESULT upload_everything(struct image *image)
{
    struct dirty_boxes whole = {{level_box((struct level){image, 0, 0})}, 1};
    HRESULT result = D3D_OK;
    for (uint32_t face = 0; face < image->faces && SUCCEEDED(result); face++)
        result = update_boxes(image, image, 0, &whole, face);
    return result;
}

HRESULT image_use_palette(struct image *image, const PALETTEENTRY *palette)
{
    if (same_bytes(image->palette, palette, sizeof(PALETTEENTRY[PALETTE_SIZE])))
        return D3D_OK;
    memcpy(image->palette, palette, sizeof(PALETTEENTRY[PALETTE_SIZE]));
    return image->handle ? upload_everything(image) : D3D_OK;
}

HRESULT image_prepare(struct image *image)
{
    if (image->needs_upload && image->desc.pool != D3DPOOL_DEFAULT) {
        HRESULT result = image->desc.pool == D3DPOOL_MANAGED ? image_update(image, image)
                                                             : upload_everything(image);
        if (FAILED(result))
            return result;
    }
    image->needs_upload = false;
    if (image->needs_mipmaps && image->handle) {
        gpu_generate_mipmaps(image->gpu, image->handle,
                             image->mipmap_filter == D3DTEXF_POINT ? VK_FILTER_NEAREST
                                                                   : VK_FILTER_LINEAR);
        image->needs_mipmaps = false;
    }
    return D3D_OK;
}
