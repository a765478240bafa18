/* d3d8.h beside d3d9.h. The two versions' types have the same names and, but for those here, the
 * same layouts. So Direct3D 9's stand in, and d3d8.h adds only its interfaces. */
#ifndef DXSPV_WRAPPERS_D3D8_INTERFACES_H
#define DXSPV_WRAPPERS_D3D8_INTERFACES_H

#include "support.h"

#include <stddef.h>

enum {
    D3DRS_LINEPATTERN = 10,
    D3DRS_ZVISIBLE = 30,
    D3DRS_EDGEANTIALIAS = 40,
    D3DRS_ZBIAS = 47,
    D3DRS_SOFTWAREVERTEXPROCESSING = 153,
    D3DRS_PATCHSEGMENTS = 164,
    D3DSWAPEFFECT_COPY_VSYNC = 4,
    D3DCAPS2_CANRENDERWINDOWED = 0x80000,
    D3DPRASTERCAPS_ZBIAS = 0x4000,
    RATE_UNLIMITED = 0x7fffffff, /* D3DPRESENT_RATE_UNLIMITED, of Direct3D 8.0 */
    /* D3DCAPS8 is the start of D3DCAPS9. */
    CAPS8_SIZE = offsetof(D3DCAPS9, DevCaps2),
};

typedef D3DCAPS9 D3DCAPS8;
typedef D3DCLIPSTATUS9 D3DCLIPSTATUS8;
typedef D3DLIGHT9 D3DLIGHT8;
typedef D3DMATERIAL9 D3DMATERIAL8;
typedef D3DVIEWPORT9 D3DVIEWPORT8;

#ifdef __i386__
#pragma pack(push, 4)
#endif
typedef struct {
    char Driver[MAX_DEVICE_IDENTIFIER_STRING], Description[MAX_DEVICE_IDENTIFIER_STRING];
    LARGE_INTEGER DriverVersion;
    DWORD VendorId, DeviceId, SubSysId, Revision;
    GUID DeviceIdentifier;
    DWORD WHQLLevel;
} D3DADAPTER_IDENTIFIER8;
#ifdef __i386__
#pragma pack(pop)
#endif

struct present_parameters8 {
    UINT width, height;
    D3DFORMAT format;
    UINT buffer_count;
    D3DMULTISAMPLE_TYPE multisample;
    DWORD swap_effect;
    HWND window;
    BOOL windowed, has_depth;
    D3DFORMAT depth_format;
    DWORD flags;
    UINT refresh_rate, interval; /* in full screen */
};

struct surface_desc8 {
    D3DFORMAT format;
    D3DRESOURCETYPE type;
    DWORD usage;
    D3DPOOL pool;
    UINT size;
    D3DMULTISAMPLE_TYPE multisample;
    UINT width, height;
};

struct volume_desc8 {
    D3DFORMAT format;
    D3DRESOURCETYPE type;
    DWORD usage;
    D3DPOOL pool;
    UINT size, width, height, depth;
};

/* NOLINTBEGIN(bugprone-reserved-identifier, cert-dcl37-c, cert-dcl51-cpp): the headers' guards */
#define __WINE_D3D8TYPES_H
#define __WINE_D3D8CAPS_H
/* NOLINTEND(bugprone-reserved-identifier, cert-dcl37-c, cert-dcl51-cpp) */
#undef D3D_SDK_VERSION
#include <d3d8.h>

#endif
