/* The device's life, and its methods that belong to no other concern. */
#include "device.h"

enum {
    DEFAULT_FRAME_LATENCY = 3,
    MAX_FRAME_LATENCY = 30,
    MAX_THREAD_PRIORITY = 7,
    /* Both mask every exception, and round to the nearest. */
    X87_DOUBLE = 0x27f,
    X87_SINGLE = 0x7f,
};

IDirect3DDevice9ExVtbl device_methods;

static HRESULT WINAPI query_interface(struct device *device, REFIID iid, void **result)
{
    bool extends = device->is_extended && IsEqualGUID(iid, &IID_IDirect3DDevice9Ex);
    return query_lone_interface((IUnknown *)device, extends ? iid : &IID_IDirect3DDevice9, iid,
                                result);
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
    screen_release(device);
    if (device->front_end)
        device->front_end->destroy(device->front_end);
    object_drop(device->recording);
    state_release(&device->state);
    object_drop(device->own_depth);
    object_drop(device->swap_chain);
    presenter_close(device, NULL);
    table_free(&device->state.lights);
    table_free(&device->palettes);
    declarations_free(device);
    renderer_destroy(device);
    gpu_destroy(&device->gpu);
    if (device->cursor)
        DestroyCursor(device->cursor);
    IDirect3D9_Release((IDirect3D9 *)device->direct3d);
    free(device);
    return 0;
}

static uint16_t exchange_x87_control(uint16_t control)
{
    uint16_t old;
    __asm__ volatile("fnstcw %0; fnclex; fldcw %1" : "=m"(old) : "m"(control));
    return old;
}

/* A driver starts threads and compiles code here, and expects no exception from the x87. Afterwards
 * 32-bit programs get the single precision that they were tested with. */
static HRESULT start(struct device *device, D3DPRESENT_PARAMETERS *parameters)
{
    uint16_t control = exchange_x87_control(X87_DOUBLE);
    bool has_gpu = gpu_create(&device->gpu, &device->direct3d->adapter) && renderer_create(device);
    HRESULT status = has_gpu ? device_reset(device, parameters) : D3DERR_NOTAVAILABLE;
    bool preserves = sizeof(void *) > 4 || FAILED(status) ||
                     (device->creation.BehaviorFlags & D3DCREATE_FPU_PRESERVE);
    exchange_x87_control(preserves ? control : X87_SINGLE);
    return status;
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
    device->is_extended = direct3d->is_extended;
    device->frame_latency = DEFAULT_FRAME_LATENCY;
    device->software_vertices = creation->BehaviorFlags & D3DCREATE_SOFTWARE_VERTEXPROCESSING;
    gamma_reset(&device->gamma);
    IDirect3D9_AddRef((IDirect3D9 *)direct3d);
    settings_read(&device->settings);

    HRESULT status = start(device, parameters);
    if (FAILED(status)) {
        device_release(device);
        return status;
    }
    *result = device;
    return D3D_OK;
}

/* At most 2047 MiB, since programs keep it in an int. Direct3D 9Ex pages, and so has no less for
 * what is in use. */
static UINT WINAPI get_texture_memory(struct device *device)
{
    LOCK(device);
    const VkPhysicalDeviceMemoryProperties *memory = &device->gpu.adapter->memory;
    uint64_t mebibytes = 0;
    for (uint32_t i = 0; i < memory->memoryHeapCount; i++)
        mebibytes += memory->memoryHeaps[i].size >> 20;
    uint64_t whole = mebibytes < 2047 ? mebibytes : 2047;
    uint64_t used = device->is_extended ? 0 : round_up(device->video_memory, 1 << 20) >> 20;
    return (UINT)(whole > used ? whole - used : 0) << 20;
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

static HRESULT WINAPI set_frame_latency(struct device *device, UINT frames)
{
    if (frames > MAX_FRAME_LATENCY)
        return D3DERR_INVALIDCALL;
    device->frame_latency = frames ? frames : DEFAULT_FRAME_LATENCY;
    return D3D_OK;
}

static HRESULT WINAPI get_frame_latency(struct device *device, UINT *frames)
{
    return copy_out(frames, &device->frame_latency, sizeof(*frames));
}

/* A queue's priority is fixed when it is made, so this one is only remembered. */
static HRESULT WINAPI set_thread_priority(struct device *device, INT priority)
{
    if (priority < -MAX_THREAD_PRIORITY || priority > MAX_THREAD_PRIORITY)
        return D3DERR_INVALIDCALL;
    device->thread_priority = priority;
    return D3D_OK;
}

static HRESULT WINAPI get_thread_priority(struct device *device, INT *priority)
{
    return copy_out(priority, &device->thread_priority, sizeof(*priority));
}

/* Nothing is ever paged out. */
static HRESULT WINAPI check_residency(struct device *device, void **resources, UINT32 count)
{
    (void)device;
    return resources || count == 0 ? D3D_OK : D3DERR_INVALIDCALL;
}

void install_device_methods(void)
{
    INSTALL(QueryInterface, query_interface);
    INSTALL(AddRef, device_add_ref);
    INSTALL(Release, device_release);
    INSTALL(GetAvailableTextureMem, get_texture_memory);
    INSTALL(GetDirect3D, get_direct3d);
    INSTALL(GetDeviceCaps, get_caps);
    INSTALL(GetCreationParameters, get_creation);
    INSTALL(BeginScene, begin_scene);
    INSTALL(EndScene, end_scene);
    INSTALL(SetSoftwareVertexProcessing, set_software_vertices);
    INSTALL(GetSoftwareVertexProcessing, get_software_vertices);
    INSTALL(ValidateDevice, validate);
    INSTALL(SetDialogBoxMode, set_dialog_box_mode);
    INSTALL(SetMaximumFrameLatency, set_frame_latency);
    INSTALL(GetMaximumFrameLatency, get_frame_latency);
    INSTALL(SetGPUThreadPriority, set_thread_priority);
    INSTALL(GetGPUThreadPriority, get_thread_priority);
    INSTALL(CheckResourceResidency, check_residency);
}
