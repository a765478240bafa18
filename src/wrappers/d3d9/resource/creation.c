/* What Direct3D refuses to create although a device could hold it, and a Create method's handle. */
#include "device.h"

static bool splits_blocks(const struct image_desc *desc)
{
    const struct format *format = format_find(desc->format);
    return format && !(format->flags & FORMAT_BYTE_PITCH) &&
           (desc->width % format->block_edge || desc->height % format->block_edge);
}

static HRESULT refuse_sharing(const struct device *device)
{
    if (!device->is_extended)
        return E_NOTIMPL;
    LOG_MISSING("Sharing a resource");
    return D3DERR_NOTAVAILABLE;
}

/* Outside the default pool, Direct3D 9Ex takes the handle for the address of the pixels. */
static HRESULT take_handle(const struct device *device, struct image_desc *desc, HANDLE handle)
{
    if (!device->is_extended || desc->pool == D3DPOOL_DEFAULT)
        return refuse_sharing(device);
    bool is_flat = desc->type == D3DRTYPE_TEXTURE || desc->type == D3DRTYPE_SURFACE;
    if (desc->pool != D3DPOOL_SYSTEMMEM || !is_flat || desc->levels != 1)
        return D3DERR_INVALIDCALL;
    desc->memory = handle;
    return D3D_OK;
}

HRESULT admit_image(const struct device *device, struct image_desc *desc, const HANDLE *shared)
{
    bool has_managed_pool = !device->is_extended && desc->type != D3DRTYPE_SURFACE;
    if ((desc->pool == D3DPOOL_MANAGED && !has_managed_pool) ||
        (desc->pool == D3DPOOL_SCRATCH && (desc->usage & D3DUSAGE_DYNAMIC)) ||
        (desc->usage & D3DUSAGE_WRITEONLY) || splits_blocks(desc))
        return D3DERR_INVALIDCALL;
    return shared ? take_handle(device, desc, *shared) : D3D_OK;
}

HRESULT admit_buffer(const struct device *device, const D3DVERTEXBUFFER_DESC *desc,
                     const HANDLE *shared)
{
    if (shared)
        return refuse_sharing(device);
    bool is_managed = desc->Pool == D3DPOOL_MANAGED;
    if (desc->Size == 0 || desc->Pool >= D3DPOOL_SCRATCH ||
        (desc->Usage & (D3DUSAGE_RENDERTARGET | D3DUSAGE_DEPTHSTENCIL)) ||
        (is_managed && (device->is_extended || (desc->Usage & D3DUSAGE_DYNAMIC))))
        return D3DERR_INVALIDCALL;
    return D3D_OK;
}
