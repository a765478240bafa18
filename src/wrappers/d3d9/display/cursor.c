/* The device's cursor, which is the system's. */
#include "device.h"

static bool fits_cursor(UINT size, UINT most)
{
    return !(size & (size - 1)) && size <= most;
}

/* Where no pixel has any alpha, as in a cursor that is meant to be invisible, Windows goes by the
 * mask. So that keeps the whole screen, and a clear pixel adds no colour to it. */
static HCURSOR create_cursor(UINT x, UINT y, VkExtent2D extent, const D3DCOLOR *pixels)
{
    size_t count = (size_t)extent.width * extent.height;
    D3DCOLOR *bits = malloc(count * sizeof(*bits));
    if (!bits)
        return NULL;
    memset(bits, 0xff, count * sizeof(*bits));
    ICONINFO icon = {FALSE, x, y, CreateBitmap((int)extent.width, (int)extent.height, 1, 1, bits)};
    for (size_t i = 0; i < count; i++)
        bits[i] = pixels[i] >> 24 ? pixels[i] : 0;
    icon.hbmColor = CreateBitmap((int)extent.width, (int)extent.height, 1, 32, bits);
    HCURSOR cursor = CreateIconIndirect(&icon);
    DeleteObject(icon.hbmMask);
    DeleteObject(icon.hbmColor);
    free(bits);
    return cursor;
}

static HRESULT WINAPI set_cursor_properties(struct device *device, UINT x, UINT y,
                                            struct surface *picture)
{
    LOCK(device);
    D3DLOCKED_RECT locked;
    if (!picture || picture->level.image->desc.format != D3DFMT_A8R8G8B8)
        return D3DERR_INVALIDCALL;
    VkExtent2D extent = level_extent(picture->level);
    D3DDISPLAYMODE mode = screen_mode();
    if (!fits_cursor(extent.width, mode.Width) || !fits_cursor(extent.height, mode.Height) ||
        FAILED(surface_lock_rect(picture, &locked, NULL, D3DLOCK_READONLY)))
        return D3DERR_INVALIDCALL;
    HCURSOR cursor = create_cursor(x, y, extent, locked.pBits);
    surface_unlock(picture);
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
