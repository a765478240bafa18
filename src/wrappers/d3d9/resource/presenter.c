/* Shows images in a window: through Vulkan, or where that cannot present, through GDI. */
#include "device.h"

void presenter_close(struct presenter *presenter, struct gpu *gpu)
{
    image_free(&presenter->corrected);
    image_free(&presenter->ramp);
    gpu_close_window(gpu, presenter->window);
    *presenter = (struct presenter){0};
}

static bool is_identity(const D3DGAMMARAMP *gamma)
{
    bool is_same = true;
    for (int i = 0; i < 256; i++)
        is_same &= gamma->red[i] >> 8 == i && gamma->green[i] >> 8 == i && gamma->blue[i] >> 8 == i;
    return is_same;
}

static HRESULT load_ramp(struct presenter *presenter, struct gpu *gpu, const D3DGAMMARAMP *gamma)
{
    struct level ramp = {&presenter->ramp};
    if (ramp.image->handle && same_bytes(gamma, &presenter->gamma, sizeof(*gamma)))
        return D3D_OK;
    struct image_desc desc = surface_desc(256, 1, D3DFMT_A2B10G10R10, 0);
    HRESULT status = ramp.image->handle ? D3D_OK : image_init(ramp.image, gpu, &desc);
    if (FAILED(status))
        return status;
    D3DBOX box = level_box(ramp);
    uint32_t *texels = (void *)level_map(ramp, &box).data;
    if (!texels)
        return E_OUTOFMEMORY;
    for (int i = 0; i < 256; i++) {
        texels[i] =
            (uint32_t)(gamma->red[i] >> 6 | gamma->green[i] >> 6 << 10 | gamma->blue[i] >> 6 << 20);
    }
    presenter->gamma = *gamma;
    return level_upload(ramp, (VkOffset3D){0}, ramp, &box);
}

/* Into presenter->corrected, as X8R8G8B8. `gamma` may be NULL. */
static HRESULT correct(struct device *device, struct presenter *presenter, struct level source,
                       const D3DGAMMARAMP *gamma)
{
    struct level corrected = {&presenter->corrected};
    D3DBOX box = level_box(source);
    struct image_desc desc =
        surface_desc(box.Right, box.Bottom, D3DFMT_X8R8G8B8, D3DUSAGE_RENDERTARGET);
    HRESULT status = gamma ? load_ramp(presenter, &device->gpu, gamma) : D3D_OK;
    if (SUCCEEDED(status) &&
        (!corrected.image->handle || corrected.image->desc.width != desc.width ||
         corrected.image->desc.height != desc.height)) {
        image_free(corrected.image);
        status = image_init(corrected.image, &device->gpu, &desc);
    }
    if (FAILED(status))
        return status;
    return gamma ? map_colors(device, corrected, source, (struct level){&presenter->ramp})
                 : stretch(device, corrected, box, source, box, false);
}

static void paint_with_gdi(struct level source, const struct gpu_frame *frame, HWND window)
{
    D3DBOX box = level_box(source);
    RECT from = rect_of(&box), to = frame->to;
    if (!IntersectRect(&from, &from, &frame->from) || FAILED(level_download(source, source)))
        return;
    /* Of just the rows that are shown, since GDI counts a source's rows from either end. */
    LONG rows = from.bottom - from.top;
    BITMAPINFO info = {{sizeof(BITMAPINFOHEADER), (LONG)box.Right, -rows, 1, 32}};
    const void *pixels = level_map(source, &(D3DBOX){.Top = (UINT)from.top}).data;
    HDC context = GetDC(window);
    if (!context)
        return;
    SetStretchBltMode(context, COLORONCOLOR);
    StretchDIBits(context, to.left, to.top, to.right - to.left, to.bottom - to.top, from.left, 0,
                  from.right - from.left, rows, pixels, &info, DIB_RGB_COLORS, SRCCOPY);
    ReleaseDC(window, context);
}

static void show(struct device *device, struct presenter *presenter, struct level source,
                 struct gpu_frame frame, UINT interval, const D3DGAMMARAMP *gamma)
{
    if (gamma || !presenter->window) {
        if (FAILED(correct(device, presenter, source, gamma)))
            return;
        source = (struct level){&presenter->corrected};
    }
    frame.image = source.image->handle;
    if (!presenter->window)
        paint_with_gdi(source, &frame, presenter->handle);
    for (UINT i = 0; presenter->window && i < larger(interval, 1); i++)
        gpu_present(&device->gpu, presenter->window, &frame);
}

void presenter_show(struct device *device, struct presenter *presenter, struct level source,
                    const RECT *from, HWND window, const RECT *to, UINT interval,
                    const D3DGAMMARAMP *gamma)
{
    struct gpu *gpu = &device->gpu;
    RECT client;
    if (!gpu->lost && GetClientRect(window, &client) && !IsRectEmpty(&client)) {
        if (window != presenter->handle) {
            gpu_close_window(gpu, presenter->window);
            presenter->window = gpu_open_window(gpu, window);
            presenter->handle = window;
        }
        D3DBOX whole = level_box(source);
        struct gpu_frame frame = {.from = from ? *from : rect_of(&whole),
                                  .to = to ? *to : client,
                                  .size = {(uint32_t)client.right, (uint32_t)client.bottom},
                                  .is_synchronized = interval > 0};
        show(device, presenter, source, frame, interval,
             gamma && !is_identity(gamma) ? gamma : NULL);
    }
    gpu_end_frame(gpu, device->frame_latency);
}
