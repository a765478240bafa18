/* D3DCAPS9: a shader model 3 device, less what the wrapper or the Vulkan device lacks. */
#include "device.h"

enum {
    COMPARISONS = 0xff,
    BLEND_FACTORS = 0x7ff | D3DPBLENDCAPS_BLENDFACTOR,
    STENCIL_OPERATIONS = 0xff,
    TEXTURE_OPERATIONS = 0x3ffffff,
    FILTERS = D3DPTFILTERCAPS_MINFPOINT | D3DPTFILTERCAPS_MINFLINEAR | D3DPTFILTERCAPS_MIPFPOINT |
              D3DPTFILTERCAPS_MIPFLINEAR | D3DPTFILTERCAPS_MAGFPOINT | D3DPTFILTERCAPS_MAGFLINEAR,
};

static void fill_device(D3DCAPS9 *caps)
{
    caps->DeviceType = D3DDEVTYPE_HAL;
    caps->NumberOfAdaptersInGroup = 1;
    caps->Caps = D3DCAPS_READ_SCANLINE;
    caps->Caps2 = D3DCAPS2_CANAUTOGENMIPMAP | D3DCAPS2_DYNAMICTEXTURES | D3DCAPS2_FULLSCREENGAMMA;
    caps->Caps3 = D3DCAPS3_ALPHA_FULLSCREEN_FLIP_OR_DISCARD | D3DCAPS3_COPY_TO_VIDMEM |
                  D3DCAPS3_COPY_TO_SYSTEMMEM;
    caps->PresentationIntervals = D3DPRESENT_INTERVAL_IMMEDIATE | D3DPRESENT_INTERVAL_ONE |
                                  D3DPRESENT_INTERVAL_TWO | D3DPRESENT_INTERVAL_THREE |
                                  D3DPRESENT_INTERVAL_FOUR;
    caps->CursorCaps = D3DCURSORCAPS_COLOR | D3DCURSORCAPS_LOWRES;
    caps->DevCaps = D3DDEVCAPS_EXECUTESYSTEMMEMORY | D3DDEVCAPS_EXECUTEVIDEOMEMORY |
                    D3DDEVCAPS_TLVERTEXSYSTEMMEMORY | D3DDEVCAPS_TLVERTEXVIDEOMEMORY |
                    D3DDEVCAPS_TEXTUREVIDEOMEMORY | D3DDEVCAPS_DRAWPRIMTLVERTEX |
                    D3DDEVCAPS_CANRENDERAFTERFLIP | D3DDEVCAPS_TEXTURENONLOCALVIDMEM |
                    D3DDEVCAPS_DRAWPRIMITIVES2 | D3DDEVCAPS_DRAWPRIMITIVES2EX |
                    D3DDEVCAPS_HWTRANSFORMANDLIGHT | D3DDEVCAPS_CANBLTSYSTONONLOCAL |
                    D3DDEVCAPS_HWRASTERIZATION | D3DDEVCAPS_PUREDEVICE;
    caps->DevCaps2 = D3DDEVCAPS2_STREAMOFFSET | D3DDEVCAPS2_CAN_STRETCHRECT_FROM_TEXTURES |
                     D3DDEVCAPS2_VERTEXELEMENTSCANSHARESTREAMOFFSET;
}

static void fill_vertices(const struct adapter *adapter, D3DCAPS9 *caps)
{
    const VkPhysicalDeviceLimits *limits = &adapter->properties.limits;
    caps->FVFCaps = DXSPV_FIXED_STAGES | D3DFVFCAPS_PSIZE;
    caps->VertexProcessingCaps = D3DVTXPCAPS_TEXGEN | D3DVTXPCAPS_MATERIALSOURCE7 |
                                 D3DVTXPCAPS_DIRECTIONALLIGHTS | D3DVTXPCAPS_POSITIONALLIGHTS |
                                 D3DVTXPCAPS_LOCALVIEWER | D3DVTXPCAPS_TWEENING |
                                 D3DVTXPCAPS_TEXGEN_SPHEREMAP;
    caps->DeclTypes = D3DDTCAPS_UBYTE4N | D3DDTCAPS_SHORT2N | D3DDTCAPS_SHORT4N |
                      D3DDTCAPS_USHORT2N | D3DDTCAPS_USHORT4N | D3DDTCAPS_FLOAT16_2 |
                      D3DDTCAPS_FLOAT16_4;
    if (find_vertex_types(adapter) >> D3DDECLTYPE_UBYTE4 & 1)
        caps->DeclTypes |= D3DDTCAPS_UBYTE4;
    caps->MaxActiveLights = DXSPV_FIXED_LIGHTS;
    caps->MaxUserClipPlanes = MAX_CLIP_PLANES;
    caps->MaxVertexBlendMatrices = 4;
    caps->MaxVertexBlendMatrixIndex = DXSPV_FIXED_WORLDS - 1;
    caps->MaxPointSize = adapter->features.largePoints ? limits->pointSizeRange[1] : 1;
    caps->MaxPrimitiveCount = 0x555555;
    caps->MaxVertexIndex = 0xffffff;
    caps->MaxStreams = MAX_STREAMS;
    caps->MaxStreamStride = limits->maxVertexInputBindingStride;
    caps->MaxVertexW = 1e10F;
    caps->GuardBandLeft = caps->GuardBandTop = -32768;
    caps->GuardBandRight = caps->GuardBandBottom = 32768;
}

static void fill_pixels(D3DCAPS9 *caps)
{
    caps->PrimitiveMiscCaps =
        D3DPMISCCAPS_MASKZ | D3DPMISCCAPS_CULLNONE | D3DPMISCCAPS_CULLCW | D3DPMISCCAPS_CULLCCW |
        D3DPMISCCAPS_COLORWRITEENABLE | D3DPMISCCAPS_CLIPTLVERTS | D3DPMISCCAPS_TSSARGTEMP |
        D3DPMISCCAPS_BLENDOP | D3DPMISCCAPS_INDEPENDENTWRITEMASKS | D3DPMISCCAPS_PERSTAGECONSTANT |
        D3DPMISCCAPS_POSTBLENDSRGBCONVERT | D3DPMISCCAPS_FOGANDSPECULARALPHA |
        D3DPMISCCAPS_SEPARATEALPHABLEND | D3DPMISCCAPS_MRTINDEPENDENTBITDEPTHS |
        D3DPMISCCAPS_MRTPOSTPIXELSHADERBLENDING | D3DPMISCCAPS_FOGVERTEXCLAMPED;
    caps->RasterCaps = D3DPRASTERCAPS_ZTEST | D3DPRASTERCAPS_FOGVERTEX | D3DPRASTERCAPS_FOGTABLE |
                       D3DPRASTERCAPS_MIPMAPLODBIAS | D3DPRASTERCAPS_FOGRANGE |
                       D3DPRASTERCAPS_WFOG | D3DPRASTERCAPS_ZFOG | D3DPRASTERCAPS_COLORPERSPECTIVE |
                       D3DPRASTERCAPS_SCISSORTEST | D3DPRASTERCAPS_SLOPESCALEDEPTHBIAS |
                       D3DPRASTERCAPS_DEPTHBIAS;
    caps->ZCmpCaps = caps->AlphaCmpCaps = COMPARISONS;
    caps->SrcBlendCaps = BLEND_FACTORS | D3DPBLENDCAPS_BOTHSRCALPHA | D3DPBLENDCAPS_BOTHINVSRCALPHA;
    caps->DestBlendCaps = BLEND_FACTORS;
    caps->ShadeCaps = D3DPSHADECAPS_COLORGOURAUDRGB | D3DPSHADECAPS_SPECULARGOURAUDRGB |
                      D3DPSHADECAPS_ALPHAGOURAUDBLEND | D3DPSHADECAPS_FOGGOURAUD;
    caps->LineCaps = D3DLINECAPS_TEXTURE | D3DLINECAPS_ZTEST | D3DLINECAPS_BLEND |
                     D3DLINECAPS_ALPHACMP | D3DLINECAPS_FOG;
    caps->StencilCaps = STENCIL_OPERATIONS | D3DSTENCILCAPS_TWOSIDED;
    caps->NumSimultaneousRTs = MAX_COLOR_TARGETS;
}

static void fill_textures(const struct adapter *adapter, D3DCAPS9 *caps)
{
    const VkPhysicalDeviceLimits *limits = &adapter->properties.limits;
    caps->TextureCaps = D3DPTEXTURECAPS_PERSPECTIVE | D3DPTEXTURECAPS_ALPHA |
                        D3DPTEXTURECAPS_TEXREPEATNOTSCALEDBYSIZE | D3DPTEXTURECAPS_PROJECTED |
                        D3DPTEXTURECAPS_CUBEMAP | D3DPTEXTURECAPS_VOLUMEMAP |
                        D3DPTEXTURECAPS_MIPMAP | D3DPTEXTURECAPS_MIPVOLUMEMAP |
                        D3DPTEXTURECAPS_MIPCUBEMAP | D3DPTEXTURECAPS_ALPHAPALETTE;
    caps->TextureFilterCaps = FILTERS;
    caps->MaxAnisotropy = 1;
    if (adapter->features.samplerAnisotropy) {
        caps->RasterCaps |= D3DPRASTERCAPS_ANISOTROPY;
        caps->TextureFilterCaps |=
            D3DPTFILTERCAPS_MINFANISOTROPIC | D3DPTFILTERCAPS_MAGFANISOTROPIC;
        caps->MaxAnisotropy = (DWORD)limits->maxSamplerAnisotropy;
    }
    caps->CubeTextureFilterCaps = caps->TextureFilterCaps;
    caps->VolumeTextureFilterCaps = caps->VertexTextureFilterCaps = FILTERS;
    caps->StretchRectFilterCaps =
        FILTERS & ~(D3DPTFILTERCAPS_MIPFPOINT | D3DPTFILTERCAPS_MIPFLINEAR);
    caps->TextureAddressCaps = caps->VolumeTextureAddressCaps =
        D3DPTADDRESSCAPS_WRAP | D3DPTADDRESSCAPS_MIRROR | D3DPTADDRESSCAPS_CLAMP |
        D3DPTADDRESSCAPS_BORDER | D3DPTADDRESSCAPS_INDEPENDENTUV | D3DPTADDRESSCAPS_MIRRORONCE;
    caps->MaxTextureWidth = caps->MaxTextureHeight = caps->MaxTextureAspectRatio =
        smaller(limits->maxImageDimension2D, 1 << (MAX_LEVELS - 1));
    caps->MaxVolumeExtent = smaller(limits->maxImageDimension3D, 2048);
    caps->MaxTextureRepeat = 8192;
    caps->TextureOpCaps = TEXTURE_OPERATIONS;
    caps->MaxTextureBlendStages = caps->MaxSimultaneousTextures = DXSPV_FIXED_STAGES;
}

static void fill_shaders(D3DCAPS9 *caps)
{
    caps->VertexShaderVersion = D3DVS_VERSION(3, 0);
    caps->PixelShaderVersion = D3DPS_VERSION(3, 0);
    caps->MaxVertexShaderConst = HARDWARE_FLOATS;
    caps->PixelShader1xMaxValue = 65504;
    caps->VS20Caps = (D3DVSHADERCAPS2_0){D3DVS20CAPS_PREDICATION, 24, 32, 4};
    caps->PS20Caps = (D3DPSHADERCAPS2_0){
        D3DPS20CAPS_ARBITRARYSWIZZLE | D3DPS20CAPS_GRADIENTINSTRUCTIONS | D3DPS20CAPS_PREDICATION |
            D3DPS20CAPS_NODEPENDENTREADLIMIT | D3DPS20CAPS_NOTEXINSTRUCTIONLIMIT,
        24, 32, 4, 512};
    caps->MaxVShaderInstructionsExecuted = caps->MaxPShaderInstructionsExecuted = UINT32_MAX;
    caps->MaxVertexShader30InstructionSlots = caps->MaxPixelShader30InstructionSlots = 32768;
}

void fill_caps(const struct adapter *adapter, D3DCAPS9 *caps)
{
    *caps = (D3DCAPS9){0};
    fill_device(caps);
    fill_vertices(adapter, caps);
    fill_pixels(caps);
    fill_textures(adapter, caps);
    fill_shaders(caps);
}
