/* Surfaces as GDI sees them: device contexts and the cursor. */
#include "device.h"

struct bitmap_header {
    BITMAPINFOHEADER info;
    DWORD masks[3];
};

static bool describe(struct level level, struct bitmap_header *header)
{
    VkExtent2D extent = level_extent(level);
    *header = (struct bitmap_header){{.biSize = sizeof(header->info),
                                      .biWidth = (LONG)extent.width,
                                      .biHeight = -(LONG)extent.height,
                                      .biPlanes = 1,
                                      .biBitCount = (WORD)(8 * level.image->format->block_size)},
                                     {0xf800, 0x7e0, 0x1f}};
    switch (level.image->desc.format) {
    case D3DFMT_R5G6B5: header->info.biCompression = BI_BITFIELDS; return true;
    case D3DFMT_X1R5G5B5:
    case D3DFMT_A1R5G5B5:
    case D3DFMT_R8G8B8:
    case D3DFMT_X8R8G8B8:
    case D3DFMT_A8R8G8B8: return true;
    default: return false;
    }
}

/* A bitmap's rows are padded as a level's are. */
static struct mapping map_whole(struct level level)
{
    return level_map(level, &(D3DBOX){0});
}

HRESULT WINAPI surface_get_dc(struct surface *surface, HDC *result)
{
    LOCK(surface->object.device);
    struct bitmap_header header;
    D3DLOCKED_RECT locked;
    if (!result || !describe(surface->level, &header) ||
        FAILED(surface_lock_rect(surface, &locked, NULL, 0)))
        return D3DERR_INVALIDCALL;
    void *bits;
    HBITMAP bitmap = CreateDIBSection(NULL, (BITMAPINFO *)&header, DIB_RGB_COLORS, &bits, NULL, 0);
    surface->context = bitmap ? CreateCompatibleDC(NULL) : NULL;
    if (!surface->context) {
        DeleteObject(bitmap);
        surface_unlock(surface);
        return E_OUTOFMEMORY;
    }
    memcpy(bits, locked.pBits, map_whole(surface->level).slice_pitch);
    SelectObject(surface->context, bitmap);
    *result = surface->context;
    return D3D_OK;
}

HRESULT WINAPI surface_release_dc(struct surface *surface, HDC context)
{
    LOCK(surface->object.device);
    if (!context || context != surface->context)
        return D3DERR_INVALIDCALL;
    HGDIOBJ bitmap = GetCurrentObject(context, OBJ_BITMAP);
    struct mapping copy = map_whole(surface->level);
    BITMAP drawn;
    GdiFlush();
    if (GetObjectW(bitmap, sizeof(drawn), &drawn) && drawn.bmBits)
        memcpy(copy.data, drawn.bmBits, copy.slice_pitch);
    DeleteDC(context);
    DeleteObject(bitmap);
    surface->context = NULL;
    return surface_unlock(surface);
}

static HRESULT WINAPI set_cursor_properties(struct device *device, UINT x, UINT y,
                                            struct surface *picture)
{
    LOCK(device);
    D3DLOCKED_RECT locked;
    if (!picture || picture->level.image->desc.format != D3DFMT_A8R8G8B8 ||
        FAILED(surface_lock_rect(picture, &locked, NULL, D3DLOCK_READONLY)))
        return D3DERR_INVALIDCALL;
    VkExtent2D extent = level_extent(picture->level);
    ICONINFO icon = {FALSE, x, y, CreateBitmap((int)extent.width, (int)extent.height, 1, 1, NULL),
                     CreateBitmap((int)extent.width, (int)extent.height, 1, 32, locked.pBits)};
    HCURSOR cursor = CreateIconIndirect(&icon);
    surface_unlock(picture);
    DeleteObject(icon.hbmMask);
    DeleteObject(icon.hbmColor);
    if (!cursor)
        return E_OUTOFMEMORY;
    if (device->shows_cursor)
        SetCursor(cursor);
    if (device->cursor)
        DestroyCursor(device->cursor);
    device->cursor = cursor;
    return D3D_OK;
}

static void WINAPI set_cursor_position(struct device *device, int x, int y, DWORD flags)
{
    (void)flags;
    POINT now;
    /* Programs call this for each WM_MOUSEMOVE, which moving the cursor would send again. */
    if (device->cursor && GetCursorPos(&now) && (now.x != x || now.y != y))
        SetCursorPos(x, y);
}

static BOOL WINAPI show_cursor(struct device *device, BOOL show)
{
    LOCK(device);
    BOOL was_shown = device->shows_cursor;
    if (device->cursor) {
        device->shows_cursor = show;
        SetCursor(show ? device->cursor : NULL);
    }
    return was_shown;
}

void install_cursor_methods(void)
{
    INSTALL(SetCursorProperties, set_cursor_properties);
    INSTALL(SetCursorPosition, set_cursor_position);
    INSTALL(ShowCursor, show_cursor);
}
