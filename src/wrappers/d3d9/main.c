/* What d3d9.dll exports. */
#include "device.h"

BOOL WINAPI DllMain(HINSTANCE module, DWORD reason, void *reserved);
void *WINAPI Direct3DShaderValidatorCreate9(void);
void WINAPI DebugSetMute(void);

BOOL WINAPI DllMain(HINSTANCE module, DWORD reason, void *reserved)
{
    (void)module;
    (void)reserved;
    if (reason != DLL_PROCESS_ATTACH)
        return TRUE;
    install_binding_methods();
    install_buffer_methods();
    install_clear_methods();
    install_constant_methods();
    install_copy_methods();
    install_cursor_methods();
    install_declaration_methods();
    install_device_methods();
    install_draw_methods();
    install_gamma_methods();
    install_geometry_methods();
    install_missing_methods();
    install_palette_methods();
    install_process_methods();
    install_query_methods();
    install_reset_methods();
    install_shader_methods();
    install_state_block_methods();
    install_surface_methods();
    install_swap_chain_methods();
    install_switch_methods();
    install_target_methods();
    install_texture_methods();
    return TRUE;
}

IDirect3D9 *WINAPI Direct3DCreate9(UINT sdk_version)
{
    (void)sdk_version;
    return direct3d_create();
}

HRESULT WINAPI Direct3DCreate9Ex(UINT sdk_version, IDirect3D9Ex **d3d9ex)
{
    (void)sdk_version;
    if (!d3d9ex)
        return D3DERR_INVALIDCALL;
    *d3d9ex = direct3d_create_extended();
    return *d3d9ex ? D3D_OK : D3DERR_NOTAVAILABLE;
}

void *WINAPI Direct3DShaderValidatorCreate9(void)
{
    return validator_create();
}

/* The rest talk to a profiler or the debug runtime, and answer as Direct3D does without one. */

void WINAPI DebugSetMute(void)
{
}

int WINAPI D3DPERF_BeginEvent(D3DCOLOR color, const WCHAR *name)
{
    (void)color;
    (void)name;
    return -1;
}

int WINAPI D3DPERF_EndEvent(void)
{
    return -1;
}

DWORD WINAPI D3DPERF_GetStatus(void)
{
    return 0;
}

BOOL WINAPI D3DPERF_QueryRepeatFrame(void)
{
    return FALSE;
}

void WINAPI D3DPERF_SetMarker(D3DCOLOR color, const WCHAR *name)
{
    (void)color;
    (void)name;
}

void WINAPI D3DPERF_SetOptions(DWORD options)
{
    (void)options;
}

void WINAPI D3DPERF_SetRegion(D3DCOLOR color, const WCHAR *name)
{
    (void)color;
    (void)name;
}
