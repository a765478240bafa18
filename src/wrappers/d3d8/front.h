/* Direct3D 8 as a second face on Direct3D 9's objects, which are called the core here. A program
 * holds the address of an object's `d3d8_methods`, so both faces share one life and one count. */
#ifndef DXSPV_WRAPPERS_D3D8_FRONT_H
#define DXSPV_WRAPPERS_D3D8_FRONT_H

#include "interfaces.h"

#include "device.h"

/* What a program names by a number. The numbers are odd, since an even one is an FVF. */
struct handles {
    void **items; /* NULL where free */
    size_t count, capacity;
};

/* The render states that Direct3D 9 dropped. */
enum {
    OLD_STATE_COUNT = 6
};

/* What the core has no place for. It is changed through state_set, for state blocks to see. */
struct state8 {
    DWORD shaders[STAGE_COUNT]; /* handles, or an FVF */
    DWORD base_vertex;
    DWORD render[OLD_STATE_COUNT];
};

struct device8 {
    struct front_end front_end;
    struct device *core;
    struct handles shaders[STAGE_COUNT], blocks;
    struct state8 state;
};

static inline IDirect3DDevice9 *device9(const struct device8 *device)
{
    return (IDirect3DDevice9 *)device->core;
}

#define CORE(device, method, ...) device9(device)->lpVtbl->method(device9(device), __VA_ARGS__)

/* The core's side of a resource or a swap chain. NULL gives NULL. */
static inline void *core_of(void *face)
{
    return face ? (char *)face - offsetof(struct object, d3d8_methods) : NULL;
}

/* Defines CONVERT_NAME, a method that differs from the core's only in its first argument. */
/* NOLINTBEGIN(bugprone-macro-parentheses): these are declarations */
#define FORWARD(convert, result, name, count, ...)                                    \
    static result WINAPI convert##_##name(void *self PARAMETERS_##count(__VA_ARGS__)) \
    {                                                                                 \
        return convert(self)->lpVtbl->name(convert(self) ARGUMENTS_##count);          \
    }
#define PARAMETERS_0(none)
#define PARAMETERS_1(A) , A a
#define PARAMETERS_2(A, B) , A a, B b
#define PARAMETERS_3(A, B, C) , A a, B b, C c
#define PARAMETERS_4(A, B, C, D) , A a, B b, C c, D d
#define PARAMETERS_5(A, B, C, D, E) , A a, B b, C c, D d, E e
#define PARAMETERS_6(A, B, C, D, E, F) , A a, B b, C c, D d, E e, F f
#define ARGUMENTS_0
#define ARGUMENTS_1 , a
#define ARGUMENTS_2 , a, b
#define ARGUMENTS_3 , a, b, c
#define ARGUMENTS_4 , a, b, c, d
#define ARGUMENTS_5 , a, b, c, d, e
#define ARGUMENTS_6 , a, b, c, d, e, f
/* NOLINTEND(bugprone-macro-parentheses) */
#define FORWARDED(table, convert, name) METHOD(table, name, convert##_##name)

/* direct3d.c */

void *direct3d8_of(struct direct3d *direct3d);
/* Ends GetDeviceCaps. */
HRESULT narrow_caps(HRESULT status, D3DCAPS9 *caps, D3DCAPS8 *result);

/* device.c */

extern IDirect3DDevice8Vtbl device8_methods;

#define INSTALL8(name, function) device8_methods.name = (__typeof__(device8_methods.name))(function)

/* Takes over the reference to `core`, even if it fails. */
HRESULT device8_create(struct device *core, struct device8 **result);

void install_block8_methods(void);
void install_copy8_methods(void);
void install_creation8_methods(void);
void install_device8_methods(void);
void install_presentation8_methods(void);
void install_shader8_methods(void);
void install_state8_methods(void);

/* presentation.c */

D3DPRESENT_PARAMETERS widen_parameters(const struct present_parameters8 *parameters);
/* Tells the program what the core has filled in. */
void report_parameters(struct present_parameters8 *parameters, const D3DPRESENT_PARAMETERS *used);

/* resources.c */

extern const IDirect3DSurface8Vtbl surface8_methods;
extern const IDirect3DTexture8Vtbl texture8_methods;
extern const IDirect3DCubeTexture8Vtbl cube8_methods;
extern const IDirect3DVolumeTexture8Vtbl volume_texture8_methods;
extern const IDirect3DVertexBuffer8Vtbl vertex_buffer8_methods;
extern const IDirect3DIndexBuffer8Vtbl index_buffer8_methods;

/* Ends a method that had the core put an object in `*result`, and leaves its face there. `methods`
 * may be NULL for one that the program has had before. */
HRESULT show_face(HRESULT status, const void *methods, void *result);

HRESULT WINAPI face_query_interface(void *face, REFIID iid, void **result);
ULONG WINAPI face_add_ref(void *face);
ULONG WINAPI face_release(void *face);

#define UNKNOWN_METHODS(table)                                                                \
    METHOD(table, QueryInterface, face_query_interface), METHOD(table, AddRef, face_add_ref), \
        METHOD(table, Release, face_release)

/* handles.c */

/* 0 if there is no memory. */
DWORD handles_add(struct handles *handles, void *item);
/* These give NULL for a number that names nothing. */
void *handles_find(const struct handles *handles, DWORD handle);
void *handles_remove(struct handles *handles, DWORD handle);
void handles_free(struct handles *handles, void (*destroy)(void *item));
/* Swaps a new object's reference for a hold: unlike an interface, a handle does not keep its device
 * alive. It accepts NULL. */
void *hold_instead(void *object);

/* states.c */

/* After the core has set its own defaults. */
void state8_reset(struct device8 *device);
/* While recording: saves what a state block of that type holds of `device->state`. */
void state8_save(struct device8 *device, D3DSTATEBLOCKTYPE type);

/* blocks.c and shaders.c */

void block8_destroy(void *item);
void shader8_destroy(void *item);

/* declaration.c */

bool feeds_all_inputs(const dxspv_d3d8_declaration *declaration,
                      const dxspv_reflection *reflection);
/* For a shader, or with NULL for fixed function. The result has one holder. */
HRESULT declaration8_create(struct device8 *device, const dxspv_d3d8_declaration *given,
                            const dxspv_reflection *reflection, struct declaration **result);

/* validate.c */

/* Whether Direct3D 8 has the version that the shader starts with. */
bool is_version8(dxspv_stage stage, DWORD token);

#endif
