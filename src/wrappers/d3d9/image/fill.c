/* ColorFill in the program's memory, for the formats that a device cannot draw to. */
#include "image/image.h"

enum {
    MAX_BLOCK_SIZE = 16
};

/* The planes of YV12 and NV12, and the pairs of YUY2 and UYVY, repeat as blocks do. */
struct pattern {
    uint8_t bytes[MAX_BLOCK_SIZE];
    uint32_t size, width, height; /* in bytes, and in pixels */
};

static void repeat(const struct pattern *pattern, uint8_t *plane, size_t pitch, const D3DBOX *box)
{
    for (size_t y = box->Top / pattern->height; y * pattern->height < box->Bottom; y++) {
        for (size_t x = box->Left / pattern->width; x * pattern->width < box->Right; x++)
            memcpy(plane + y * pitch + x * pattern->size, pattern->bytes, pattern->size);
    }
}

static struct pattern compress(const struct format *format, D3DCOLOR color)
{
    struct pattern block = {.size = format->block_size, 4, 4};
    uint8_t alpha = (uint8_t)(color >> 24);
    uint16_t rgb = (uint16_t)((color >> 8 & 0xf800) | (color >> 5 & 0x7e0) | (color >> 3 & 0x1f));
    if (format->vulkan == VK_FORMAT_BC2_UNORM_BLOCK)
        memset(block.bytes, (alpha >> 4) * 17, 8);
    if (format->vulkan == VK_FORMAT_BC3_UNORM_BLOCK)
        block.bytes[0] = alpha;
    memcpy(block.bytes + block.size - 8, &rgb, sizeof(rgb));
    return block;
}

/* Video formats take D3DCOLOR_XYUV, and palettes take blue for the index. The size may be 0. */
static struct pattern encode(const struct format *format, D3DCOLOR color)
{
    uint8_t a = (uint8_t)(color >> 24), r = (uint8_t)(color >> 16), g = (uint8_t)(color >> 8),
            b = (uint8_t)color;
    switch (format->d3d) {
    case D3DFMT_DXT1:
    case D3DFMT_DXT2:
    case D3DFMT_DXT3:
    case D3DFMT_DXT4:
    case D3DFMT_DXT5: return compress(format, color);
    case D3DFMT_R8G8B8: return (struct pattern){{b, g, r}, 3, 1, 1};
    case D3DFMT_A4R4G4B4:
    case D3DFMT_X4R4G4B4:
        return (struct pattern){{(g & 0xf0) | b >> 4, (a & 0xf0) | r >> 4}, 2, 1, 1};
    case D3DFMT_A8: return (struct pattern){{a}, 1, 1, 1};
    case D3DFMT_P8:
    case D3DFMT_A8P8: return (struct pattern){{b, a}, format->block_size, 1, 1};
    case D3DFMT_YUY2: return (struct pattern){{r, g, r, b}, 4, 2, 1};
    case D3DFMT_UYVY: return (struct pattern){{g, r, b, r}, 4, 2, 1};
    case FOURCC_NV12:
    case FOURCC_YV12: return (struct pattern){{r}, 1, 1, 1};
    default: return (struct pattern){.size = 0};
    }
}

static void fill_chroma(struct level level, struct mapping luma, const D3DBOX *box, D3DCOLOR color)
{
    size_t rows = level_box(level).Bottom, pitch = luma.row_pitch;
    uint8_t u = (uint8_t)(color >> 8), v = (uint8_t)color, *plane = luma.data + rows * pitch;
    if (level.image->format->d3d == FOURCC_NV12) {
        repeat(&(struct pattern){{u, v}, 2, 2, 2}, plane, pitch, box);
    } else {
        repeat(&(struct pattern){{v}, 1, 2, 2}, plane, pitch / 2, box);
        repeat(&(struct pattern){{u}, 1, 2, 2}, plane + (rows + 1) / 2 * pitch / 2, pitch / 2, box);
    }
}

bool level_fill(struct level level, const D3DBOX *box, D3DCOLOR color)
{
    struct pattern pattern = encode(level.image->format, color);
    struct mapping whole = level_map(level, &(D3DBOX){0});
    if (!pattern.size || !whole.data)
        return false;
    repeat(&pattern, whole.data, whole.row_pitch, box);
    if (level.image->format->flags & FORMAT_PLANAR)
        fill_chroma(level, whole, box, color);
    return true;
}
