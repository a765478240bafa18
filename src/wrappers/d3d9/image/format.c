#include "image/format.h"

#define VK(name) VK_FORMAT_##name

enum {
    DEPTH_MAP = FORMAT_DEPTH | FORMAT_SHADOW,
    LONE_TARGET = FORMAT_TARGET | FORMAT_FETCH4,
    PLANAR_VIDEO = FORMAT_VIDEO | FORMAT_PLANAR,
};

/* Channels that a format lacks read as 1 in Direct3D 9, but for the colour of A8. */
static const struct format formats[] = {
    {D3DFMT_A8R8G8B8, VK(B8G8R8A8_UNORM), 4, 1, "rgba", FORMAT_TARGET, VK(B8G8R8A8_SRGB)},
    {D3DFMT_X8R8G8B8, VK(B8G8R8A8_UNORM), 4, 1, "rgb1", FORMAT_TARGET, VK(B8G8R8A8_SRGB)},
    {D3DFMT_A8B8G8R8, VK(R8G8B8A8_UNORM), 4, 1, "rgba", FORMAT_TARGET, VK(R8G8B8A8_SRGB)},
    {D3DFMT_X8B8G8R8, VK(R8G8B8A8_UNORM), 4, 1, "rgb1", FORMAT_TARGET, VK(R8G8B8A8_SRGB)},
    {D3DFMT_R8G8B8, VK(B8G8R8A8_UNORM), 3, 1, "rgb1", 0, VK(B8G8R8A8_SRGB), convert_r8g8b8, 4},
    {D3DFMT_R5G6B5, VK(R5G6B5_UNORM_PACK16), 2, 1, "rgb1", FORMAT_TARGET},
    {D3DFMT_A1R5G5B5, VK(A1R5G5B5_UNORM_PACK16), 2, 1, "rgba", FORMAT_TARGET},
    {D3DFMT_X1R5G5B5, VK(A1R5G5B5_UNORM_PACK16), 2, 1, "rgb1", FORMAT_TARGET},
    {D3DFMT_A4R4G4B4, VK(B4G4R4A4_UNORM_PACK16), 2, 1, "grab"},
    {D3DFMT_X4R4G4B4, VK(B4G4R4A4_UNORM_PACK16), 2, 1, "gra1"},
    {D3DFMT_A2R10G10B10, VK(A2R10G10B10_UNORM_PACK32), 4, 1, "rgba", FORMAT_TARGET},
    {D3DFMT_A2B10G10R10, VK(A2B10G10R10_UNORM_PACK32), 4, 1, "rgba", FORMAT_TARGET},
    {D3DFMT_G16R16, VK(R16G16_UNORM), 4, 1, "rg11", FORMAT_TARGET},
    {D3DFMT_A16B16G16R16, VK(R16G16B16A16_UNORM), 8, 1, "rgba", FORMAT_TARGET},

    {D3DFMT_A8, VK(R8_UNORM), 1, 1, "000r", FORMAT_FETCH4},
    {D3DFMT_L8, VK(R8_UNORM), 1, 1, "rrr1", LONE_TARGET, VK(R8_SRGB)},
    {D3DFMT_L16, VK(R16_UNORM), 2, 1, "rrr1", FORMAT_FETCH4},
    {D3DFMT_A8L8, VK(R8G8_UNORM), 2, 1, "rrrg"},
    {D3DFMT_A4L4, VK(R8G8_UNORM), 1, 1, "rrrg", 0, VK(UNDEFINED), convert_a4l4, 2},

    {D3DFMT_P8, VK(R8G8B8A8_UNORM), 1, 1, "rgba", FORMAT_INDEXED, VK(UNDEFINED), convert_p8, 4},
    {D3DFMT_A8P8, VK(R8G8B8A8_UNORM), 2, 1, "rgba", FORMAT_INDEXED, VK(UNDEFINED), convert_a8p8, 4},

    {D3DFMT_R16F, VK(R16_SFLOAT), 2, 1, "r111", LONE_TARGET},
    {D3DFMT_G16R16F, VK(R16G16_SFLOAT), 4, 1, "rg11", FORMAT_TARGET},
    {D3DFMT_A16B16G16R16F, VK(R16G16B16A16_SFLOAT), 8, 1, "rgba", FORMAT_TARGET},
    {D3DFMT_R32F, VK(R32_SFLOAT), 4, 1, "r111", LONE_TARGET},
    {D3DFMT_G32R32F, VK(R32G32_SFLOAT), 8, 1, "rg11", FORMAT_TARGET},
    {D3DFMT_A32B32G32R32F, VK(R32G32B32A32_SFLOAT), 16, 1, "rgba", FORMAT_TARGET},

    {D3DFMT_V8U8, VK(R8G8_SNORM), 2, 1, "rg11", FORMAT_BUMP},
    {D3DFMT_V16U16, VK(R16G16_SNORM), 4, 1, "rg11", FORMAT_BUMP},
    {D3DFMT_Q8W8V8U8, VK(R8G8B8A8_SNORM), 4, 1, "rgba", FORMAT_BUMP},
    {D3DFMT_Q16W16V16U16, VK(R16G16B16A16_SNORM), 8, 1, "rgba", FORMAT_BUMP},
    {D3DFMT_L6V5U5, VK(R16G16B16A16_SNORM), 2, 1, "rgb1", FORMAT_BUMP, VK(UNDEFINED),
     convert_l6v5u5, 8},
    {D3DFMT_X8L8V8U8, VK(R16G16B16A16_SNORM), 4, 1, "rgb1", FORMAT_BUMP, VK(UNDEFINED),
     convert_x8l8v8u8, 8},

    {D3DFMT_DXT1, VK(BC1_RGBA_UNORM_BLOCK), 8, 4, "rgba", 0, VK(BC1_RGBA_SRGB_BLOCK)},
    {D3DFMT_DXT2, VK(BC2_UNORM_BLOCK), 16, 4, "rgba", 0, VK(BC2_SRGB_BLOCK)},
    {D3DFMT_DXT3, VK(BC2_UNORM_BLOCK), 16, 4, "rgba", 0, VK(BC2_SRGB_BLOCK)},
    {D3DFMT_DXT4, VK(BC3_UNORM_BLOCK), 16, 4, "rgba", 0, VK(BC3_SRGB_BLOCK)},
    {D3DFMT_DXT5, VK(BC3_UNORM_BLOCK), 16, 4, "rgba", 0, VK(BC3_SRGB_BLOCK)},
    {FOURCC_ATI1, VK(BC4_UNORM_BLOCK), 8, 4, "rrrr", FORMAT_BYTE_PITCH},
    {FOURCC_ATI2, VK(BC5_UNORM_BLOCK), 16, 4, "gr11", FORMAT_BYTE_PITCH},

    {D3DFMT_UYVY, VK(B8G8R8A8_UNORM), 2, 1, "rgb1", FORMAT_VIDEO, VK(UNDEFINED), convert_uyvy, 4},
    {D3DFMT_YUY2, VK(B8G8R8A8_UNORM), 2, 1, "rgb1", FORMAT_VIDEO, VK(UNDEFINED), convert_yuy2, 4},
    {FOURCC_YV12, VK(B8G8R8A8_UNORM), 1, 1, "rgb1", PLANAR_VIDEO, VK(UNDEFINED), convert_yv12, 4},
    {FOURCC_NV12, VK(B8G8R8A8_UNORM), 1, 1, "rgb1", PLANAR_VIDEO, VK(UNDEFINED), convert_nv12, 4},

    {D3DFMT_D16, VK(D16_UNORM), 2, 1, "rrrr", DEPTH_MAP},
    {D3DFMT_D16_LOCKABLE, VK(D16_UNORM), 2, 1, "rrrr", DEPTH_MAP | FORMAT_LOCKABLE},
    {D3DFMT_D24X8, VK(D24_UNORM_S8_UINT), 4, 1, "rrrr", DEPTH_MAP},
    {D3DFMT_D24S8, VK(D24_UNORM_S8_UINT), 4, 1, "rrrr", DEPTH_MAP | FORMAT_STENCIL},
    {D3DFMT_D24X4S4, VK(D24_UNORM_S8_UINT), 4, 1, "rrrr", DEPTH_MAP | FORMAT_STENCIL},
    {D3DFMT_D15S1, VK(D24_UNORM_S8_UINT), 4, 1, "rrrr", DEPTH_MAP | FORMAT_STENCIL},
    {D3DFMT_D24FS8, VK(D32_SFLOAT_S8_UINT), 4, 1, "rrrr", DEPTH_MAP | FORMAT_STENCIL},
    {D3DFMT_D32, VK(D32_SFLOAT), 4, 1, "rrrr", DEPTH_MAP},
    {D3DFMT_D32F_LOCKABLE, VK(D32_SFLOAT), 4, 1, "rrrr", DEPTH_MAP | FORMAT_LOCKABLE},
    {FOURCC_DF16, VK(D16_UNORM), 2, 1, "r001", FORMAT_DEPTH | FORMAT_FETCH4},
    {FOURCC_DF24, VK(D24_UNORM_S8_UINT), 4, 1, "r001", FORMAT_DEPTH | FORMAT_FETCH4},
    {FOURCC_INTZ, VK(D24_UNORM_S8_UINT), 4, 1, "rrrr",
     FORMAT_DEPTH | FORMAT_STENCIL | FORMAT_FETCH4},

    {FOURCC_NULL, VK(B8G8R8A8_UNORM), 4, 1, "rgba", FORMAT_TARGET | FORMAT_NO_STORAGE},
};

const struct format *format_find(D3DFORMAT d3d)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (formats[i].d3d == (DWORD)d3d)
            return &formats[i];
    }
    return NULL;
}

static VkFormatFeatureFlags features_of(const struct adapter *adapter, VkFormat format)
{
    VkFormatProperties properties = {0};
    if (format != VK_FORMAT_UNDEFINED)
        vk.GetPhysicalDeviceFormatProperties(adapter->handle, format, &properties);
    return properties.optimalTilingFeatures;
}

VkFormat format_on(const struct adapter *adapter, const struct format *format)
{
    if (format->vulkan == VK_FORMAT_D24_UNORM_S8_UINT &&
        !(features_of(adapter, format->vulkan) & VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT))
        return VK_FORMAT_D32_SFLOAT_S8_UINT;
    return format->vulkan;
}

VkFormatFeatureFlags format_features(const struct adapter *adapter, const struct format *format)
{
    VkFormatFeatureFlags features = features_of(adapter, format_on(adapter, format));
    if (!(format->flags & FORMAT_TARGET))
        features &= ~(VkFormatFeatureFlags)VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT;
    return features;
}

VkFormatFeatureFlags format_srgb_features(const struct adapter *adapter,
                                          const struct format *format)
{
    return features_of(adapter, format->srgb);
}

VkImageAspectFlags format_aspects(const struct format *format)
{
    if (format->vulkan == VK_FORMAT_D24_UNORM_S8_UINT || (format->flags & FORMAT_STENCIL))
        return VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT;
    return format->flags & FORMAT_DEPTH ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT;
}

uint32_t format_stencil_mask(const struct format *format)
{
    return format->d3d == D3DFMT_D15S1 ? 1 : format->d3d == D3DFMT_D24X4S4 ? 0xf : 0xff;
}

static VkComponentSwizzle swizzle_of(char letter)
{
    static const char letters[] = "01rgba";
    return (VkComponentSwizzle)(VK_COMPONENT_SWIZZLE_ZERO + (strchr(letters, letter) - letters));
}

VkComponentMapping format_swizzle(const struct format *format)
{
    const char *letters = format->swizzle;
    return (VkComponentMapping){swizzle_of(letters[0]), swizzle_of(letters[1]),
                                swizzle_of(letters[2]), swizzle_of(letters[3])};
}

/* A plain surface can always be locked, and is never drawn to. */
static bool suits_surface(const struct format *format, DWORD usage)
{
    if (format->flags & FORMAT_DEPTH)
        return (usage & D3DUSAGE_DEPTHSTENCIL) || (format->flags & FORMAT_LOCKABLE);
    return !(format->flags & FORMAT_BYTE_PITCH) &&
           ((usage & D3DUSAGE_RENDERTARGET) || !(usage & D3DUSAGE_QUERY_SRGBWRITE));
}

static bool suits_type(const struct adapter *adapter, const struct format *format, DWORD usage,
                       D3DRESOURCETYPE type)
{
    VkImageFormatProperties limits;
    switch (type) {
    case D3DRTYPE_SURFACE: return suits_surface(format, usage);
    case D3DRTYPE_TEXTURE: return !(format->flags & FORMAT_VIDEO);
    case D3DRTYPE_CUBETEXTURE: return !(format->flags & (FORMAT_VIDEO | FORMAT_DEPTH));
    case D3DRTYPE_VOLUME:
    case D3DRTYPE_VOLUMETEXTURE:
        return !(format->flags & (FORMAT_VIDEO | FORMAT_DEPTH | FORMAT_NO_STORAGE)) &&
               !(usage & (D3DUSAGE_RENDERTARGET | D3DUSAGE_AUTOGENMIPMAP)) &&
               vk.GetPhysicalDeviceImageFormatProperties(
                   adapter->handle, format->vulkan, VK_IMAGE_TYPE_3D, VK_IMAGE_TILING_OPTIMAL,
                   VK_IMAGE_USAGE_SAMPLED_BIT, 0, &limits) == VK_SUCCESS;
    default: return false;
    }
}

static bool suits_usage(const struct adapter *adapter, const struct format *format, DWORD usage)
{
    static const struct {
        DWORD usage;
        VkFormatFeatureFlags plain, srgb;
    } needs[] = {
        {D3DUSAGE_RENDERTARGET, VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT},
        {D3DUSAGE_DEPTHSTENCIL, VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT},
        {D3DUSAGE_QUERY_FILTER, VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT},
        {D3DUSAGE_QUERY_POSTPIXELSHADER_BLENDING, VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT},
        {D3DUSAGE_QUERY_SRGBREAD, 0, VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT},
        {D3DUSAGE_QUERY_SRGBWRITE, VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT,
         VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT},
    };
    VkFormatFeatureFlags plain = format_features(adapter, format);
    VkFormatFeatureFlags srgb = format_srgb_features(adapter, format);
    for (size_t i = 0; i < COUNT_OF(needs); i++) {
        if ((usage & needs[i].usage) && ((needs[i].plain & ~plain) || (needs[i].srgb & ~srgb)))
            return false;
    }
    if ((usage & D3DUSAGE_QUERY_LEGACYBUMPMAP) && !(format->flags & FORMAT_BUMP))
        return false;
    return !(usage & D3DUSAGE_DMAP) && (plain & VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT);
}

HRESULT format_check(const struct adapter *adapter, D3DFORMAT d3d, DWORD usage,
                     D3DRESOURCETYPE type)
{
    const VkFormatFeatureFlags mipmapping =
        VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT | VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT |
        VK_FORMAT_FEATURE_BLIT_SRC_BIT | VK_FORMAT_FEATURE_BLIT_DST_BIT;
    const struct format *format = format_find(d3d);
    if (!format || !suits_type(adapter, format, usage, type) ||
        !suits_usage(adapter, format, usage))
        return D3DERR_NOTAVAILABLE;
    if ((usage & D3DUSAGE_AUTOGENMIPMAP) && (mipmapping & ~format_features(adapter, format)))
        return D3DOK_NOAUTOGEN;
    return D3D_OK;
}

VkSampleCountFlagBits format_samples(const struct adapter *adapter, const struct format *format,
                                     D3DMULTISAMPLE_TYPE type, DWORD quality)
{
    if (type == D3DMULTISAMPLE_NONE)
        return VK_SAMPLE_COUNT_1_BIT;
    VkImageUsageFlags usage = format->flags & FORMAT_DEPTH
                                  ? VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT
                                  : VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
    VkImageFormatProperties limits;
    /* Without a count in the type, the qualities are 2, 4, 8 and 16 samples. */
    bool has_count = type != D3DMULTISAMPLE_NONMASKABLE;
    if (quality > (has_count ? 0 : 3))
        return 0;
    uint32_t wanted = has_count ? (uint32_t)type : 2U << quality;
    if ((wanted & (wanted - 1)) || !(format->flags & (FORMAT_TARGET | FORMAT_DEPTH)))
        return 0;
    if (vk.GetPhysicalDeviceImageFormatProperties(adapter->handle, format_on(adapter, format),
                                                  VK_IMAGE_TYPE_2D, VK_IMAGE_TILING_OPTIMAL, usage,
                                                  0, &limits) != VK_SUCCESS)
        return 0;
    uint32_t enough = limits.sampleCounts & ~(wanted - 1) & (2 * VK_SAMPLE_COUNT_16_BIT - 1);
    return (VkSampleCountFlagBits)(enough & (0 - enough));
}
