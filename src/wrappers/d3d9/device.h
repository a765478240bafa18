/* IDirect3DDevice9Ex. Each file that has some of its methods installs them in one table. */
#ifndef DXSPV_WRAPPERS_D3D9_DEVICE_H
#define DXSPV_WRAPPERS_D3D9_DEVICE_H

#include "display/display.h"
#include "draw/renderer.h"
#include "lock.h"
#include "settings.h"

struct direct3d {
    const IDirect3D9ExVtbl *methods;
    LONG references;
    struct adapter adapter;
    struct modes modes;
    bool is_extended;         /* from Direct3DCreate9Ex */
    const void *d3d8_methods; /* as in an object */
};

/* d3d8.dll's side of a device, which ends with it. */
struct front_end {
    const void *methods;
    void (*destroy)(struct front_end *front_end);
};

struct device {
    const IDirect3DDevice9ExVtbl *methods;
    LONG references;
    struct lock lock;
    struct direct3d *direct3d;
    struct front_end *front_end;
    D3DDEVICE_CREATION_PARAMETERS creation;
    bool is_extended;
    struct settings settings;
    struct gpu gpu;
    struct renderer renderer;

    struct state state;
    uint32_t dirty;                /* DIRTY_*: what has changed since the last draw */
    struct state_block *recording; /* between BeginStateBlock and EndStateBlock */
    bool in_scene, software_vertices;
    bool needs_reset; /* the last one failed */

    struct swap_chain *swap_chain;
    struct surface *own_depth; /* from EnableAutoDepthStencil */
    ULONG default_resources;   /* to which the program has references */
    ULONG leaked_resources;    /* as many as it had at the last Reset */
    uint64_t video_memory;     /* that the default pool takes */
    UINT frame_latency;
    INT thread_priority;

    struct texture *managed_textures;
    struct table fvf_declarations, palettes;
    struct gamma gamma;
    HCURSOR cursor;
    BOOL shows_cursor;
};

/* Holds the device's lock to the end of the block. */
/* NOLINTBEGIN(bugprone-macro-parentheses): it is a declaration */
#define LOCK(device)                                                            \
    __attribute__((cleanup(lock_leave), unused)) struct lock_entry lock_entry = \
        lock_enter(&(device)->lock)
/* NOLINTEND(bugprone-macro-parentheses) */

extern IDirect3DDevice9ExVtbl device_methods;

#define INSTALL(name, function) device_methods.name = (__typeof__(device_methods.name))(function)

void install_binding_methods(void);
void install_buffer_methods(void);
void install_clear_methods(void);
void install_constant_methods(void);
void install_copy_methods(void);
void install_cursor_methods(void);
void install_declaration_methods(void);
void install_device_methods(void);
void install_draw_methods(void);
void install_gamma_methods(void);
void install_geometry_methods(void);
void install_missing_methods(void);
void install_palette_methods(void);
void install_process_methods(void);
void install_query_methods(void);
void install_reset_methods(void);
void install_shader_methods(void);
void install_state_block_methods(void);
void install_surface_methods(void);
void install_swap_chain_methods(void);
void install_switch_methods(void);
void install_target_methods(void);
void install_texture_methods(void);

/* device.c */

HRESULT device_create(struct direct3d *direct3d, const D3DDEVICE_CREATION_PARAMETERS *creation,
                      D3DPRESENT_PARAMETERS *parameters, struct device **result);
ULONG WINAPI device_add_ref(struct device *device);
ULONG WINAPI device_release(struct device *device);

/* direct3d.c */

/* NULL if no Vulkan device will do. */
IDirect3D9 *direct3d_create(void);
IDirect3D9Ex *direct3d_create_extended(void);

/* display/reset.c */

HRESULT WINAPI device_reset(struct device *device, D3DPRESENT_PARAMETERS *parameters);
/* What Present gives. Nothing is shown unless it is D3D_OK. Call it without the device's lock. */
HRESULT device_present_status(struct device *device);
/* Direct3D 9Ex wants a mode for the full screen, and none for a window. */
bool mode_suits(const D3DDISPLAYMODEEX *mode, const D3DPRESENT_PARAMETERS *parameters);

/* validator.c */

/* NULL if there is no memory. */
void *validator_create(void);

/* caps.c */

void fill_caps(const struct adapter *adapter, D3DCAPS9 *caps);

#endif
