/* What IDirect3D9 tells of the display and the card. */
#include "fixture.h"

static IDirect3D9 *own_direct3d(void)
{
    IDirect3D9 *direct3d;
    CALL(GetDirect3D, &direct3d);
    return keep(direct3d);
}

/* Redirects the DLL's calls of a function, which may be a stand-in itself. */
static void redirect(uintptr_t function, uintptr_t stand_in)
{
    char *base = (char *)GetModuleHandleA("d3d9.dll");
    const IMAGE_NT_HEADERS *headers = (void *)(base + ((IMAGE_DOS_HEADER *)(void *)base)->e_lfanew);
    IMAGE_DATA_DIRECTORY table = headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_IAT];
    uintptr_t *slot = (void *)(base + table.VirtualAddress);
    const uintptr_t *end = slot + table.Size / sizeof(*slot);
    DWORD old = 0;
    while (slot < end && *slot != function)
        slot++;
    CHECK(slot < end && VirtualProtect(slot, sizeof(*slot), PAGE_READWRITE, &old));
    *slot = stand_in;
    CHECK(VirtualProtect(slot, sizeof(*slot), old, &old));
}

/* As a card's driver lists them on Windows. */
static BOOL WINAPI list_untidily(const WCHAR *name, DWORD index, DEVMODEW *settings)
{
    static const DWORD modes[][5] = {
        {1920, 1080, 60, 32}, {1920, 1080, 30, 32, DM_INTERLACED},
        {640, 480, 75, 32},   {640, 480, 60, 32},
        {800, 600, 60, 8},    {640, 480, 60, 32},
        {1920, 1080, 60, 32},
    };
    if (name || index >= COUNT_OF(modes))
        return FALSE;
    settings->dmPelsWidth = modes[index][0];
    settings->dmPelsHeight = modes[index][1];
    settings->dmDisplayFrequency = modes[index][2];
    settings->dmBitsPerPel = modes[index][3];
    settings->dmDisplayFlags = modes[index][4];
    return TRUE;
}

static void modes_come_once_and_in_order(void)
{
    static const D3DDISPLAYMODE expected[] = {{640, 480, 60, D3DFMT_R5G6B5},
                                              {640, 480, 75, D3DFMT_R5G6B5},
                                              {1920, 1080, 60, D3DFMT_R5G6B5}};
    uintptr_t real;
    D3DDISPLAYMODE mode;
    find_export("user32.dll", "EnumDisplaySettingsW", &real);
    redirect(real, (uintptr_t)list_untidily);
    IDirect3D9 *direct3d = Direct3DCreate9(D3D_SDK_VERSION);
    redirect((uintptr_t)list_untidily, real);
    keep(direct3d);
    CHECK(IDirect3D9_GetAdapterModeCount(direct3d, 0, D3DFMT_R5G6B5) == COUNT_OF(expected));
    for (UINT i = 0; i < COUNT_OF(expected); i++) {
        TRY(IDirect3D9_EnumAdapterModes(direct3d, 0, D3DFMT_R5G6B5, i, &mode));
        CHECK(memcmp(&mode, &expected[i], sizeof(mode)) == 0);
    }
}

static BOOL WINAPI name_the_third(HMONITOR monitor, MONITORINFOEXA *info)
{
    memcpy(info->szDevice, "\\\\.\\DISPLAY3", sizeof("\\\\.\\DISPLAY3"));
    return monitor != NULL;
}

static void the_adapter_has_the_name_of_the_primary_display(void)
{
    uintptr_t real;
    D3DADAPTER_IDENTIFIER9 identifier;
    IDirect3D9 *direct3d = own_direct3d();
    find_export("user32.dll", "GetMonitorInfoA", &real);
    redirect(real, (uintptr_t)name_the_third);
    HRESULT result = IDirect3D9_GetAdapterIdentifier(direct3d, 0, 0, &identifier);
    redirect((uintptr_t)name_the_third, real);
    TRY(result);
    CHECK(strcmp(identifier.DeviceName, "\\\\.\\DISPLAY3") == 0);
}

static void there_is_always_a_null_device(void)
{
    IDirect3DDevice9 *null;
    TRY(IDirect3D9_CreateDevice(own_direct3d(), 0, D3DDEVTYPE_NULLREF, GetDesktopWindow(),
                                D3DCREATE_SOFTWARE_VERTEXPROCESSING | D3DCREATE_FPU_PRESERVE,
                                &parameters, &null));
    keep(null);
}

static void textures_of_24_bits_are_not_offered(void)
{
    GIVES(D3DERR_NOTAVAILABLE,
          IDirect3D9_CheckDeviceFormat(own_direct3d(), 0, D3DDEVTYPE_HAL, D3DFMT_X8R8G8B8, 0,
                                       D3DRTYPE_TEXTURE, D3DFMT_R8G8B8));
    use_texture(0, D3DFMT_R8G8B8, 1, 1, 3, (uint8_t[]){0x99, 0x66, 0x33});
    draw_quad(0.5F, 0xffffff);
    PIXEL(MIDDLE, MIDDLE, 0x336699);
}

/* Vulkan promises four samples, which are the second quality. */
static void qualities_choose_the_samples_that_cannot_be_masked(void)
{
    const D3DMULTISAMPLE_TYPE type = D3DMULTISAMPLE_NONMASKABLE;
    IDirect3DSurface9 *target;
    DWORD count;
    TRY(IDirect3D9_CheckDeviceMultiSampleType(own_direct3d(), 0, D3DDEVTYPE_HAL, D3DFMT_A8R8G8B8,
                                              TRUE, type, &count));
    CHECK(count >= 2);
    CALL(CreateRenderTarget, 4, 4, D3DFMT_A8R8G8B8, type, count - 1, FALSE, &target, NULL);
    keep(target);
    GIVES(D3DERR_INVALIDCALL, IDirect3DDevice9_CreateRenderTarget(device, 4, 4, D3DFMT_A8R8G8B8,
                                                                  type, count, 0, &target, NULL));
}

const struct test adapter_tests[] = {
    TEST(modes_come_once_and_in_order),
    TEST(the_adapter_has_the_name_of_the_primary_display),
    TEST(there_is_always_a_null_device),
    TEST(textures_of_24_bits_are_not_offered),
    TEST(qualities_choose_the_samples_that_cannot_be_masked),
    {0},
};
