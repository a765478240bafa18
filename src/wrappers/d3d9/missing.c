/* The device's methods that are not implemented. Each says so once. */
#include "device.h"

/* The parameters matter even so: in 32 bits the callee takes them off the stack. */
#pragma GCC diagnostic ignored "-Wunused-parameter"
/* NOLINTBEGIN(misc-unused-parameters) */

#define MISSING(name, ...)                                                   \
    static HRESULT WINAPI missing_##name(struct device *device, __VA_ARGS__) \
    {                                                                        \
        LOG_MISSING(#name);                                                  \
        return D3DERR_INVALIDCALL;                                           \
    }

MISSING(SetClipStatus, const void *status)
MISSING(GetClipStatus, void *status)
MISSING(DrawRectPatch, UINT patch, const float *segments, const void *info)
MISSING(DrawTriPatch, UINT patch, const float *segments, const void *info)
MISSING(DeletePatch, UINT patch)
MISSING(SetConvolutionMonoKernel, UINT width, UINT height, float *rows, float *columns)
MISSING(ComposeRects, void *from, void *to, void *from_rects, UINT count, void *to_rects,
        D3DCOMPOSERECTSOP operation, INT x, INT y)

static HRESULT WINAPI set_patch_segments(struct device *device, float segments)
{
    if (segments <= 1)
        return D3D_OK;
    LOG_MISSING("SetNPatchMode");
    return D3DERR_INVALIDCALL;
}

static float WINAPI get_patch_segments(struct device *device)
{
    return 0;
}

/* NOLINTEND(misc-unused-parameters) */

#define INSTALL_MISSING(name) INSTALL(name, missing_##name)

void install_missing_methods(void)
{
    INSTALL_MISSING(SetClipStatus);
    INSTALL_MISSING(GetClipStatus);
    INSTALL_MISSING(DrawRectPatch);
    INSTALL_MISSING(DrawTriPatch);
    INSTALL_MISSING(DeletePatch);
    INSTALL_MISSING(SetConvolutionMonoKernel);
    INSTALL_MISSING(ComposeRects);
    INSTALL(SetNPatchMode, set_patch_segments);
    INSTALL(GetNPatchMode, get_patch_segments);
}
