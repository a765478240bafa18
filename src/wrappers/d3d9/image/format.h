/* Direct3D's pixel formats, and the Vulkan formats that hold them. */
#ifndef DXSPV_WRAPPERS_D3D9_IMAGE_FORMAT_H
#define DXSPV_WRAPPERS_D3D9_IMAGE_FORMAT_H

#include "gpu/loader.h"

/* Vendors' formats and switches, which programs have come to rely on. */
enum {
    FOURCC_ATI1 = MAKEFOURCC('A', 'T', 'I', '1'),
    FOURCC_ATI2 = MAKEFOURCC('A', 'T', 'I', '2'),
    FOURCC_DF16 = MAKEFOURCC('D', 'F', '1', '6'),
    FOURCC_DF24 = MAKEFOURCC('D', 'F', '2', '4'),
    FOURCC_INTZ = MAKEFOURCC('I', 'N', 'T', 'Z'),
    FOURCC_NULL = MAKEFOURCC('N', 'U', 'L', 'L'),
    FOURCC_NV12 = MAKEFOURCC('N', 'V', '1', '2'),
    FOURCC_YV12 = MAKEFOURCC('Y', 'V', '1', '2'),
    FOURCC_ALPHA_TO_COVERAGE = MAKEFOURCC('A', 'T', 'O', 'C'),
    FOURCC_AMD_COVERAGE_ON = MAKEFOURCC('A', '2', 'M', '1'),
    FOURCC_AMD_COVERAGE_OFF = MAKEFOURCC('A', '2', 'M', '0'),
    FOURCC_FETCH4_ON = MAKEFOURCC('G', 'E', 'T', '4'),
    FOURCC_FETCH4_OFF = MAKEFOURCC('G', 'E', 'T', '1'),
    FOURCC_RESOLVE_DEPTH = MAKEFOURCC('R', 'E', 'S', 'Z'),
};

enum {
    FORMAT_TARGET = 1 << 0, /* may be a colour target, if the device agrees */
    FORMAT_DEPTH = 1 << 1,
    FORMAT_STENCIL = 1 << 2,
    FORMAT_SHADOW = 1 << 3,     /* sampling it compares */
    FORMAT_LOCKABLE = 1 << 4,   /* of depth formats */
    FORMAT_FETCH4 = 1 << 5,     /* has one channel */
    FORMAT_VIDEO = 1 << 6,      /* only a source for StretchRect */
    FORMAT_PLANAR = 1 << 7,     /* half as many rows of chroma follow the luma */
    FORMAT_BYTE_PITCH = 1 << 8, /* compressed, but locked as if it had a byte for each pixel */
    FORMAT_BUMP = 1 << 9,
    FORMAT_NO_STORAGE = 1 << 10,
    FORMAT_INDEXED = 1 << 11, /* into a palette */
};

enum {
    PALETTE_SIZE = 256
};

/* One slice of a level in the program's layout. */
struct pixels {
    const uint8_t *data;
    size_t pitch;
    uint32_t height;
    const PALETTEENTRY *palette;
};

struct format {
    DWORD d3d;
    VkFormat vulkan;
    uint8_t block_size, block_edge; /* in bytes and in pixels */
    char swizzle[5];                /* as sampled; 0 and 1 are constants */
    uint32_t flags;
    VkFormat srgb;
    /* For what Vulkan lacks: makes one pixel of `vulkan`, which is `converted_size` bytes. */
    void (*convert)(const struct pixels *source, uint32_t x, uint32_t y, void *pixel);
    uint32_t converted_size;
};

const struct format *format_find(D3DFORMAT d3d);
/* The table's Vulkan format, or a wider one where the device lacks that. */
VkFormat format_on(const struct adapter *adapter, const struct format *format);
VkFormatFeatureFlags format_features(const struct adapter *adapter, const struct format *format);
VkFormatFeatureFlags format_srgb_features(const struct adapter *adapter,
                                          const struct format *format);
VkImageAspectFlags format_aspects(const struct format *format);
/* The bits that a format with stencil has, of the eight that are stored. */
uint32_t format_stencil_mask(const struct format *format);
VkComponentMapping format_swizzle(const struct format *format);

/* CheckDeviceFormat's answer, which also decides what may be created. */
HRESULT format_check(const struct adapter *adapter, D3DFORMAT d3d, DWORD usage,
                     D3DRESOURCETYPE type);
/* The fewest samples that the device has and that are enough, or 0. */
VkSampleCountFlagBits format_samples(const struct adapter *adapter, const struct format *format,
                                     D3DMULTISAMPLE_TYPE type, DWORD quality);

/* convert.c */

void convert_r8g8b8(const struct pixels *source, uint32_t x, uint32_t y, void *pixel);
void convert_p8(const struct pixels *source, uint32_t x, uint32_t y, void *pixel);
void convert_a8p8(const struct pixels *source, uint32_t x, uint32_t y, void *pixel);
void convert_a4l4(const struct pixels *source, uint32_t x, uint32_t y, void *pixel);
void convert_l6v5u5(const struct pixels *source, uint32_t x, uint32_t y, void *pixel);
void convert_x8l8v8u8(const struct pixels *source, uint32_t x, uint32_t y, void *pixel);
void convert_uyvy(const struct pixels *source, uint32_t x, uint32_t y, void *pixel);
void convert_yuy2(const struct pixels *source, uint32_t x, uint32_t y, void *pixel);
void convert_yv12(const struct pixels *source, uint32_t x, uint32_t y, void *pixel);
void convert_nv12(const struct pixels *source, uint32_t x, uint32_t y, void *pixel);

#endif
