/* The device's life, and its methods that belong to no other concern. */
#include "device.h"

#include <float.h>

IDirect3DDevice9Vtbl device_methods;

static void drop_frame(struct device *device)
{
    object_assign(&device->recording, NULL);
    state_release(&device->state);
    object_assign(&device->own_depth, NULL);
    object_assign(&device->swap_chain, NULL);
    device->in_scene = false;
}

static HRESULT create_own_depth(struct device *device, const D3DPRESENT_PARAMETERS *parameters)
{
    struct image_desc desc =
        surface_desc(parameters->BackBufferWidth, parameters->BackBufferHeight,
                     parameters->AutoDepthStencilFormat, D3DUSAGE_DEPTHSTENCIL);
    desc.multisample = parameters->MultiSampleType;
    desc.quality = parameters->MultiSampleQuality;
    return surface_create(device, &desc, &device->own_depth);
}

/* Resources in the default pool outlive a reset, although Direct3D would refuse it. */
static HRESULT WINAPI reset(struct device *device, D3DPRESENT_PARAMETERS *parameters)
{
    LOCK(device);
    if (!parameters)
        return D3DERR_INVALIDCALL;
    if (device->gpu.lost)
        return D3DERR_DEVICELOST;
    drop_frame(device);
    HRESULT status = swap_chain_create(device, parameters, &device->swap_chain);
    if (SUCCEEDED(status) && parameters->EnableAutoDepthStencil)
        status = create_own_depth(device, parameters);
    if (FAILED(status))
        drop_frame(device);
    state_reset(device);
    return status;
}

static HRESULT WINAPI query_interface(IUnknown *device, REFIID iid, void **result)
{
    return query_lone_interface(device, &IID_IDirect3DDevice9, iid, result);
}

ULONG WINAPI device_add_ref(struct device *device)
{
    return (ULONG)InterlockedIncrement(&device->references);
}

ULONG WINAPI device_release(struct device *device)
{
    LONG left = InterlockedDecrement(&device->references);
    if (left != 0)
        return (ULONG)left;
    drop_frame(device);
    table_free(&device->state.lights);
    declarations_free(device);
    renderer_destroy(device);
    gpu_destroy(&device->gpu);
    if (device->cursor)
        DestroyCursor(device->cursor);
    DeleteCriticalSection(&device->lock);
    IDirect3D9_Release((IDirect3D9 *)device->direct3d);
    free(device);
    return 0;
}

/* The programs of the time were tested with the x87 as Direct3D leaves it. */
static void set_single_precision(void)
{
#ifdef __i386__
    _controlfp(_PC_24 | _RC_NEAR | _MCW_EM, _MCW_PC | _MCW_RC | _MCW_EM);
#endif
}

HRESULT device_create(struct direct3d *direct3d, const D3DDEVICE_CREATION_PARAMETERS *creation,
                      D3DPRESENT_PARAMETERS *parameters, struct device **result)
{
    struct device *device = calloc(1, sizeof(*device));
    if (!device)
        return E_OUTOFMEMORY;
    device->methods = &device_methods;
    device->references = 1;
    device->direct3d = direct3d;
    device->creation = *creation;
    device->software_vertices = creation->BehaviorFlags & D3DCREATE_SOFTWARE_VERTEXPROCESSING;
    for (WORD i = 0; i < 256; i++)
        device->gamma.red[i] = device->gamma.green[i] = device->gamma.blue[i] = (WORD)(i * 257);
    InitializeCriticalSection(&device->lock);
    IDirect3D9_AddRef((IDirect3D9 *)direct3d);
    settings_read(&device->settings);

    bool has_gpu = gpu_create(&device->gpu, &direct3d->adapter) && renderer_create(device);
    HRESULT status = has_gpu ? reset(device, parameters) : D3DERR_NOTAVAILABLE;
    if (FAILED(status)) {
        device_release(device);
        return status;
    }
    if (!(creation->BehaviorFlags & D3DCREATE_FPU_PRESERVE))
        set_single_precision();
    *result = device;
    return D3D_OK;
}

static HRESULT WINAPI test_cooperative_level(struct device *device)
{
    if (device->gpu.lost)
        return D3DERR_DRIVERINTERNALERROR;
    return device->swap_chain ? D3D_OK : D3DERR_DEVICENOTRESET;
}

/* At most 2047 MiB, since programs keep it in an int. */
static UINT WINAPI get_texture_memory(struct device *device)
{
    const VkPhysicalDeviceMemoryProperties *memory = &device->gpu.adapter->memory;
    uint64_t mebibytes = 0;
    for (uint32_t i = 0; i < memory->memoryHeapCount; i++)
        mebibytes += memory->memoryHeaps[i].size >> 20;
    return (UINT)(mebibytes < 2047 ? mebibytes : 2047) << 20;
}

static HRESULT WINAPI get_direct3d(struct device *device, void **result)
{
    return IDirect3D9_QueryInterface((IDirect3D9 *)device->direct3d, &IID_IDirect3D9, result);
}

static HRESULT WINAPI get_caps(struct device *device, D3DCAPS9 *caps)
{
    if (!caps)
        return D3DERR_INVALIDCALL;
    fill_caps(device->gpu.adapter, caps);
    if (device->software_vertices)
        caps->MaxVertexShaderConst = SOFTWARE_FLOATS;
    return D3D_OK;
}

static HRESULT WINAPI get_creation(struct device *device, D3DDEVICE_CREATION_PARAMETERS *creation)
{
    return copy_out(creation, &device->creation, sizeof(*creation));
}

static HRESULT change_scene(struct device *device, bool in_scene)
{
    LOCK(device);
    if (device->in_scene == in_scene)
        return D3DERR_INVALIDCALL;
    device->in_scene = in_scene;
    return D3D_OK;
}

static HRESULT WINAPI begin_scene(struct device *device)
{
    return change_scene(device, true);
}

static HRESULT WINAPI end_scene(struct device *device)
{
    return change_scene(device, false);
}

/* The device does the work either way; "software" only raises the limits. */
static HRESULT WINAPI set_software_vertices(struct device *device, BOOL software)
{
    LOCK(device);
    if (!(device->creation.BehaviorFlags & D3DCREATE_MIXED_VERTEXPROCESSING))
        return !software == !device->software_vertices ? D3D_OK : D3DERR_INVALIDCALL;
    device->software_vertices = software;
    device->dirty |= DIRTY_STATES;
    return D3D_OK;
}

static BOOL WINAPI get_software_vertices(struct device *device)
{
    return device->software_vertices;
}

/* No state needs more than one pass. */
static HRESULT WINAPI validate(struct device *device, DWORD *passes)
{
    (void)device;
    return copy_out(passes, &(DWORD){1}, sizeof(*passes));
}

/* The window is never exclusive, so dialog boxes always show. */
static HRESULT WINAPI set_dialog_box_mode(struct device *device, BOOL enable)
{
    (void)device;
    (void)enable;
    return D3D_OK;
}

void install_device_methods(void)
{
    INSTALL(QueryInterface, query_interface);
    INSTALL(AddRef, device_add_ref);
    INSTALL(Release, device_release);
    INSTALL(TestCooperativeLevel, test_cooperative_level);
    INSTALL(GetAvailableTextureMem, get_texture_memory);
    INSTALL(GetDirect3D, get_direct3d);
    INSTALL(GetDeviceCaps, get_caps);
    INSTALL(GetCreationParameters, get_creation);
    INSTALL(Reset, reset);
    INSTALL(BeginScene, begin_scene);
    INSTALL(EndScene, end_scene);
    INSTALL(SetSoftwareVertexProcessing, set_software_vertices);
    INSTALL(GetSoftwareVertexProcessing, get_software_vertices);
    INSTALL(ValidateDevice, validate);
    INSTALL(SetDialogBoxMode, set_dialog_box_mode);
}
