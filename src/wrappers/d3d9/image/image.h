/* The storage behind every texture and surface: a Vulkan image, a copy in the program's memory,
 * or both. Each is made when first needed.
 *
 * In the default pool the Vulkan image is the original: a lock reads it back if the device has
 * written it, and an unlock uploads. In the other pools the copy is the original, and its dirty
 * boxes are uploaded before a draw. A format that is converted on its way has no way back, so its
 * copy is always kept right. */
#ifndef DXSPV_WRAPPERS_D3D9_IMAGE_IMAGE_H
#define DXSPV_WRAPPERS_D3D9_IMAGE_IMAGE_H

#include "gpu/image.h"
#include "image/format.h"

enum {
    MAX_LEVELS = 15,
    MAX_FACES = 6,
    MAX_DIRTY_BOXES = 4,
    LOCK_ALIGNMENT = 16 /* programs write with SSE, and in 32 bits malloc gives less */
};

/* Zeroed memory for the program to lock, or NULL. */
static inline void *lockable_allocate(size_t size)
{
    return allocate_aligned(size, LOCK_ALIGNMENT);
}

static inline void lockable_free(void *memory)
{
    _aligned_free(memory);
}

struct image_desc {
    D3DRESOURCETYPE type; /* a texture type, or D3DRTYPE_SURFACE */
    D3DFORMAT format;
    UINT width, height, depth, levels;
    DWORD usage;
    D3DPOOL pool;
    D3DMULTISAMPLE_TYPE multisample;
    DWORD quality;
    bool lockable; /* in the default pool */
    void *memory;  /* the program's own, to serve as the copy; its rows have no padding */
};

/* In the coordinates of level 0. */
struct dirty_boxes {
    D3DBOX boxes[MAX_DIRTY_BOXES];
    uint32_t count;
};

struct image {
    struct gpu *gpu;
    struct image_desc desc; /* `levels` counts those that the program sees */
    const struct format *format;
    VkFormat vulkan_format;
    VkFormat srgb_reads, srgb_writes; /* UNDEFINED where the format or the device has none */
    VkFormatFeatureFlags features;
    VkSampleCountFlagBits samples;
    uint32_t faces, stored_levels;

    struct gpu_image *handle;

    uint8_t *copy;         /* each face's levels, one after the other */
    PALETTEENTRY *palette; /* with which an indexed format's Vulkan image was made */
    size_t level_offsets[MAX_LEVELS + 1];
    uint32_t outdated_levels[MAX_FACES]; /* a bit for each that the device has since written */
    struct dirty_boxes dirty[MAX_FACES];
    bool needs_upload, needs_mipmaps;
    D3DTEXTUREFILTERTYPE mipmap_filter;
};

/* One level of one face. */
struct level {
    struct image *image;
    uint32_t face, index;
};

/* Of a surface in the default pool that cannot be locked. */
struct image_desc surface_desc(UINT width, UINT height, D3DFORMAT format, DWORD usage);
/* Checks the description as the Create methods do. A level count of 0 means all. In the
 * default pool it may start a new batch. */
HRESULT image_init(struct image *image, struct gpu *gpu, const struct image_desc *desc);
void image_free(struct image *image);
/* Makes the Vulkan image, which only the default pool has from the start. */
bool image_realize(struct image *image);

/* Whether ColorFill and StretchRect may write it: a target or a plain surface, on the device. */
static inline bool image_takes_blits(const struct image *image)
{
    return image->desc.pool == D3DPOOL_DEFAULT &&
           (image->desc.type == D3DRTYPE_SURFACE || (image->desc.usage & D3DUSAGE_RENDERTARGET));
}

static inline bool same_size(const D3DBOX *a, const D3DBOX *b)
{
    return a->Right - a->Left == b->Right - b->Left && a->Bottom - a->Top == b->Bottom - b->Top;
}

static inline RECT rect_of(const D3DBOX *box)
{
    return (RECT){(LONG)box->Left, (LONG)box->Top, (LONG)box->Right, (LONG)box->Bottom};
}

/* From a first level to the last, as a shader sees it. */
const struct gpu_view *image_sampled_view(struct image *image, uint32_t first_level, bool srgb);
/* For Fetch4: the one channel is red, whatever it stands for. */
const struct gpu_view *image_gathered_view(struct image *image, uint32_t first_level);
const struct gpu_view *level_sampled_view(struct level level);
const struct gpu_view *level_target_view(struct level level, bool srgb);
/* The format of that view. */
VkFormat image_target_format(const struct image *image, bool srgb);

D3DBOX level_box(struct level level);
VkExtent2D level_extent(struct level level);
VkImageSubresourceLayers level_layers(struct level level, VkImageAspectFlags aspects);
/* Whether a box is within the level and not empty. */
bool level_contains(struct level level, const D3DBOX *box);
/* Whether each of its sides lies between blocks or on the level's edge. */
bool level_aligns(struct level level, const D3DBOX *box);
/* NULL stands for the whole level. */
D3DBOX level_rect(struct level level, const RECT *rect);
/* Call it whenever the device writes the level. */
void level_mark_written(struct level level);

/* fill.c */

/* In the copy. False for a format that it does not know. */
bool level_fill(struct level level, const D3DBOX *box, D3DCOLOR color);

/* transfer.c */

struct mapping {
    uint8_t *data; /* at the box's corner */
    size_t row_pitch, slice_pitch;
};

bool image_lay_out(struct image *image);
/* The program's copy, as it is. `data` is NULL if there is no memory for it. */
struct mapping level_map(struct level level, const D3DBOX *box);
/* From the source's copy to the destination's Vulkan image. The formats must be alike. */
HRESULT level_upload(struct level to, VkOffset3D corner, struct level from, const D3DBOX *box);
/* Between the Vulkan images of two different images, with one format. The destination has the
 * source's sample count, or for colours one sample. */
HRESULT level_copy(struct level to, VkOffset3D corner, struct level from, const D3DBOX *box);
/* From the source's Vulkan image to the destination's copy. It waits for the device. */
HRESULT level_download(struct level to, struct level from);

/* A box of a level, to be uploaded before the next use. */
void level_mark_dirty(struct level level, const D3DBOX *box);
/* Uploads the source's dirty boxes, from the level that has the destination's size. */
HRESULT image_update(struct image *to, struct image *from);
void image_evict(struct image *image);
/* For an indexed format: converts the image anew if the palette is another. */
HRESULT image_use_palette(struct image *image, const PALETTEENTRY *palette);
/* Brings the Vulkan image and its generated levels up to date. */
HRESULT image_prepare(struct image *image);

#endif
