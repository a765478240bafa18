/* Shows images in a window: through Vulkan, or where that cannot present, through GDI.
 *
 * Vulkan gives a window to one swapchain at a time, and Direct3D to any number. So a presenter
 * belongs to a window, a device's swap chains share it, and another device may take the window. */
#include "device.h"

struct presenter {
    struct presenter *next;
    struct device *device;
    HWND handle;
    struct gpu_window *window; /* NULL if GDI must paint it */
    struct image canvas, corrected, ramp;
    D3DGAMMARAMP gamma; /* what `ramp` holds */
};

/* Those of all devices. No other lock is taken within this one. */
static struct presenter *presenters;
static SRWLOCK list_lock;

static struct presenter *unlink_presenter(const struct device *device, HWND window)
{
    AcquireSRWLockExclusive(&list_lock);
    struct presenter **link = &presenters, *found;
    for (; (found = *link); link = &found->next) {
        if (found->device == device &&
            (!window || found->handle == window || !IsWindow(found->handle))) {
            *link = found->next;
            break;
        }
    }
    ReleaseSRWLockExclusive(&list_lock);
    return found;
}

void presenter_close(struct device *device, HWND window)
{
    for (struct presenter *found; (found = unlink_presenter(device, window)); free(found)) {
        image_free(&found->canvas);
        image_free(&found->corrected);
        image_free(&found->ramp);
        gpu_close_window(&device->gpu, found->window);
    }
}

/* False for a device that is already on its way out. */
static bool keep_alive(struct device *device)
{
    LONG count = InterlockedCompareExchange(&device->references, 0, 0);
    for (LONG seen; count > 0; count = seen) {
        seen = InterlockedCompareExchange(&device->references, count + 1, count);
        if (seen == count)
            break;
    }
    return count > 0;
}

void presenter_take_window(const struct device *device, HWND window)
{
    struct device *owner = NULL;
    AcquireSRWLockShared(&list_lock);
    for (const struct presenter *other = presenters; other && !owner; other = other->next) {
        if (other->handle == window && other->device != device && keep_alive(other->device))
            owner = other->device;
    }
    ReleaseSRWLockShared(&list_lock);
    if (owner) {
        {
            LOCK(owner);
            presenter_close(owner, window);
        }
        device_release(owner);
    }
}

static struct presenter *find_presenter(struct device *device, HWND window)
{
    AcquireSRWLockShared(&list_lock);
    struct presenter *presenter = presenters;
    while (presenter && (presenter->device != device || presenter->handle != window))
        presenter = presenter->next;
    ReleaseSRWLockShared(&list_lock);
    if (presenter || !(presenter = malloc(sizeof(*presenter))))
        return presenter;

    presenter_close(device, window); /* those of destroyed windows */
    *presenter = (struct presenter){NULL, device, window, gpu_open_window(&device->gpu, window)};
    AcquireSRWLockExclusive(&list_lock);
    presenter->next = presenters;
    presenters = presenter;
    ReleaseSRWLockExclusive(&list_lock);
    return presenter;
}

static bool is_identity(const D3DGAMMARAMP *gamma)
{
    bool is_same = true;
    for (int i = 0; i < 256; i++)
        is_same &= gamma->red[i] >> 8 == i && gamma->green[i] >> 8 == i && gamma->blue[i] >> 8 == i;
    return is_same;
}

static HRESULT load_ramp(struct presenter *presenter, const D3DGAMMARAMP *gamma)
{
    struct level ramp = {&presenter->ramp};
    if (ramp.image->handle && same_bytes(gamma, &presenter->gamma, sizeof(*gamma)))
        return D3D_OK;
    struct image_desc desc = surface_desc(256, 1, D3DFMT_A2B10G10R10, 0);
    HRESULT status =
        ramp.image->handle ? D3D_OK : image_init(ramp.image, &presenter->device->gpu, &desc);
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

/* Makes an X8R8G8B8 target of that size, unless the image is one. */
static HRESULT fit_image(struct device *device, struct image *image, VkExtent2D size)
{
    if (image->handle && image->desc.width == size.width && image->desc.height == size.height)
        return D3D_OK;
    struct image_desc desc =
        surface_desc(size.width, size.height, D3DFMT_X8R8G8B8, D3DUSAGE_RENDERTARGET);
    image_free(image);
    return image_init(image, &device->gpu, &desc);
}

/* Vulkan replaces all that a window shows, so a canvas keeps what the frame does not cover. */
static HRESULT compose(struct presenter *presenter, struct level *source, struct gpu_frame *frame)
{
    struct level canvas = {&presenter->canvas};
    HRESULT status = fit_image(presenter->device, canvas.image, frame->size);
    if (SUCCEEDED(status)) {
        status = stretch(presenter->device, canvas, level_rect(canvas, &frame->to), *source,
                         level_rect(*source, &frame->from), true);
    }
    *source = canvas;
    frame->from = frame->to = (RECT){0, 0, (LONG)frame->size.width, (LONG)frame->size.height};
    return status;
}

/* `gamma` may be NULL, which leaves only the format to change. */
static HRESULT correct(struct presenter *presenter, struct level *source, const D3DGAMMARAMP *gamma)
{
    struct device *device = presenter->device;
    struct level corrected = {&presenter->corrected}, given = *source;
    HRESULT status = gamma ? load_ramp(presenter, gamma) : D3D_OK;
    if (SUCCEEDED(status))
        status = fit_image(device, corrected.image, level_extent(given));
    if (FAILED(status))
        return status;
    *source = corrected;
    return gamma ? map_colors(device, corrected, given, (struct level){&presenter->ramp})
                 : stretch(device, corrected, level_box(given), given, level_box(given), false);
}

static void paint_with_gdi(struct level source, const struct gpu_frame *frame, HWND window)
{
    RECT from = frame->from, to = frame->to;
    if (FAILED(level_download(source, source)))
        return;
    /* Of just the rows that are shown, since GDI counts a source's rows from either end. */
    LONG rows = from.bottom - from.top;
    BITMAPINFO info = {{sizeof(BITMAPINFOHEADER), (LONG)level_box(source).Right, -rows, 1, 32}};
    const void *pixels = level_map(source, &(D3DBOX){.Top = (UINT)from.top}).data;
    HDC context = GetDC(window);
    if (!context)
        return;
    SetStretchBltMode(context, COLORONCOLOR);
    StretchDIBits(context, to.left, to.top, to.right - to.left, to.bottom - to.top, from.left, 0,
                  from.right - from.left, rows, pixels, &info, DIB_RGB_COLORS, SRCCOPY);
    ReleaseDC(window, context);
}

/* Cuts a rectangle to its bounds, and takes as much off its partner. False if either is empty. */
static bool clip_pair(RECT *rect, RECT bounds, RECT *partner)
{
    RECT old = *rect;
    if (!IntersectRect(rect, &old, &bounds))
        return false;
    int width = partner->right - partner->left, height = partner->bottom - partner->top;
    int old_width = old.right - old.left, old_height = old.bottom - old.top;
    partner->left += MulDiv(rect->left - old.left, width, old_width);
    partner->right -= MulDiv(old.right - rect->right, width, old_width);
    partner->top += MulDiv(rect->top - old.top, height, old_height);
    partner->bottom -= MulDiv(old.bottom - rect->bottom, height, old_height);
    return !IsRectEmpty(partner);
}

/* False if the window shows nothing of it. */
static bool place(const struct showing *showing, struct gpu_frame *frame)
{
    D3DBOX box = level_box(showing->source);
    RECT whole = rect_of(&box), client;
    if (!GetClientRect(showing->window, &client))
        return false;
    *frame = (struct gpu_frame){.from = showing->from ? *showing->from : whole,
                                .to = showing->to ? *showing->to : client,
                                .size = {(uint32_t)client.right, (uint32_t)client.bottom},
                                .is_synchronized = showing->interval > 0};
    return clip_pair(&frame->from, whole, &frame->to) &&
           clip_pair(&frame->to, client, &frame->from);
}

bool presenter_show(struct device *device, const struct showing *showing)
{
    const D3DGAMMARAMP *gamma =
        showing->gamma && !is_identity(showing->gamma) ? showing->gamma : NULL;
    struct level source = showing->source;
    struct gpu_frame frame;
    struct presenter *presenter = !device->gpu.lost && place(showing, &frame)
                                      ? find_presenter(device, showing->window)
                                      : NULL;
    if (!presenter)
        return false;
    if (!presenter->window) {
        if (SUCCEEDED(correct(presenter, &source, gamma)))
            paint_with_gdi(source, &frame, presenter->handle);
        return false;
    }
    if ((showing->keeps_rest && FAILED(compose(presenter, &source, &frame))) ||
        (gamma && FAILED(correct(presenter, &source, gamma))))
        return false;
    frame.image = source.image->handle;
    for (UINT i = 0; i < larger(showing->interval, 1); i++)
        gpu_present(&device->gpu, presenter->window, &frame);
    return true;
}
