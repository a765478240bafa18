/* The palettes of P8 and A8P8 textures. */
#include "device.h"

enum {
    MAX_PALETTES = 0x10000
};

struct palette {
    UINT number;
    bool exists;
    PALETTEENTRY entries[PALETTE_SIZE];
};

static struct palette *find_palette(struct device *device, UINT number)
{
    if (number >= MAX_PALETTES)
        return NULL;
    return table_get(&device->palettes, &number, sizeof(number), sizeof(struct palette));
}

static const PALETTEENTRY *find_entries(struct device *device, UINT number)
{
    const struct palette *palette = find_palette(device, number);
    return palette && palette->exists ? palette->entries : NULL;
}

HRESULT apply_palette(struct device *device, struct image *image)
{
    const PALETTEENTRY *entries = find_entries(device, device->state.palette);
    return entries ? image_use_palette(image, entries) : D3D_OK;
}

static HRESULT WINAPI set_entries(struct device *device, UINT number, const PALETTEENTRY *entries)
{
    LOCK(device);
    struct palette *palette = entries ? find_palette(device, number) : NULL;
    if (!palette)
        return D3DERR_INVALIDCALL;
    palette->exists = true;
    memcpy(palette->entries, entries, sizeof(palette->entries));
    device->dirty |= DIRTY_TEXTURES;
    return D3D_OK;
}

static HRESULT WINAPI get_entries(struct device *device, UINT number, PALETTEENTRY *entries)
{
    LOCK(device);
    return copy_out(entries, find_entries(device, number), sizeof(PALETTEENTRY[PALETTE_SIZE]));
}

static HRESULT WINAPI set_current(struct device *device, UINT number)
{
    LOCK(device);
    if (!find_entries(device, number))
        return D3DERR_INVALIDCALL;
    return state_set(device, &device->state.palette, &number, sizeof(number), DIRTY_TEXTURES);
}

static HRESULT WINAPI get_current(struct device *device, UINT *number)
{
    return copy_out(number, &device->state.palette, sizeof(*number));
}

void install_palette_methods(void)
{
    INSTALL(SetPaletteEntries, set_entries);
    INSTALL(GetPaletteEntries, get_entries);
    INSTALL(SetCurrentTexturePalette, set_current);
    INSTALL(GetCurrentTexturePalette, get_current);
}
