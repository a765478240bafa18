/* State blocks, by handle. */
#include "front.h"

/* A recorded block has one part. A created one has the core's state in one, and ours in another. */
struct block8 {
    IDirect3DStateBlock9 *parts[2];
};

void block8_destroy(void *item)
{
    struct block8 *block = item;
    for (size_t i = 0; i < COUNT_OF(block->parts); i++)
        object_drop(block->parts[i]);
    free(block);
}

static HRESULT hand_over(struct device8 *device, HRESULT status, struct block8 made, DWORD *result)
{
    struct block8 *block = SUCCEEDED(status) ? malloc(sizeof(*block)) : NULL;
    DWORD handle = block ? handles_add(&device->blocks, block) : 0;
    for (size_t i = 0; i < COUNT_OF(made.parts); i++) {
        hold_instead(made.parts[i]);
        if (!handle)
            object_drop(made.parts[i]);
    }
    if (!handle) {
        free(block);
        return FAILED(status) ? status : E_OUTOFMEMORY;
    }
    *block = made;
    *result = handle;
    return D3D_OK;
}

static HRESULT WINAPI end_block(struct device8 *device, DWORD *result)
{
    LOCK(device->core);
    struct block8 block = {0};
    HRESULT status = result ? CORE(device, EndStateBlock, &block.parts[0]) : D3DERR_INVALIDCALL;
    return hand_over(device, status, block, result);
}

static HRESULT WINAPI create_block(struct device8 *device, D3DSTATEBLOCKTYPE type, DWORD *result)
{
    LOCK(device->core);
    struct block8 block = {0};
    HRESULT status =
        result ? CORE(device, CreateStateBlock, type, &block.parts[0]) : D3DERR_INVALIDCALL;
    if (SUCCEEDED(status))
        status = IDirect3DDevice9_BeginStateBlock(device9(device));
    if (SUCCEEDED(status)) {
        state8_save(device, type);
        status = CORE(device, EndStateBlock, &block.parts[1]);
    }
    return hand_over(device, status, block, result);
}

static HRESULT use_block(struct device8 *device, DWORD handle, bool applies)
{
    LOCK(device->core);
    const struct block8 *block = handles_find(&device->blocks, handle);
    HRESULT status = block ? D3D_OK : D3DERR_INVALIDCALL;
    for (size_t i = 0; SUCCEEDED(status) && i < COUNT_OF(block->parts) && block->parts[i]; i++) {
        status = applies ? IDirect3DStateBlock9_Apply(block->parts[i])
                         : IDirect3DStateBlock9_Capture(block->parts[i]);
    }
    return status;
}

static HRESULT WINAPI apply_block(struct device8 *device, DWORD handle)
{
    return handle ? use_block(device, handle, true) : D3D_OK;
}

static HRESULT WINAPI capture_block(struct device8 *device, DWORD handle)
{
    return use_block(device, handle, false);
}

static HRESULT WINAPI delete_block(struct device8 *device, DWORD handle)
{
    LOCK(device->core);
    struct block8 *block = handles_remove(&device->blocks, handle);
    if (!block)
        return D3DERR_INVALIDCALL;
    block8_destroy(block);
    return D3D_OK;
}

void install_block8_methods(void)
{
    INSTALL8(EndStateBlock, end_block);
    INSTALL8(CreateStateBlock, create_block);
    INSTALL8(ApplyStateBlock, apply_block);
    INSTALL8(CaptureStateBlock, capture_block);
    INSTALL8(DeleteStateBlock, delete_block);
}
