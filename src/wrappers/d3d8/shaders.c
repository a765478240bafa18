/* Shaders, by handle. A vertex shader comes with its declaration, and may be nothing more. Setting
 * a shader loads its D3DVSD_CONST and def into the device's constants, where they stay. */
#include "front.h"

struct shader8 {
    struct shader *function; /* NULL for fixed function */
    struct declaration *declaration;
    DWORD *tokens; /* the declaration as it was given */
    size_t token_count;
    dxspv_definition *constants;
    size_t constant_count, constant_capacity;
};

void shader8_destroy(void *item)
{
    struct shader8 *shader = item;
    object_drop(shader->function);
    object_drop(shader->declaration);
    free(shader->tokens);
    free(shader->constants);
    free(shader);
}

static bool add_constant(struct shader8 *shader, const dxspv_definition *constant)
{
    dxspv_definition *constants = array_grow(shader->constants, shader->constant_count,
                                             &shader->constant_capacity, sizeof(*constants));
    if (constants) {
        shader->constants = constants;
        constants[shader->constant_count++] = *constant;
    }
    return constants != NULL;
}

static HRESULT add_function(struct device8 *device, struct shader8 *shader, dxspv_stage stage,
                            const DWORD *code)
{
    void *function = NULL;
    HRESULT status = !code || !is_version8(stage, code[0]) ? D3DERR_INVALIDCALL
                     : stage == DXSPV_STAGE_VERTEX
                         ? CORE(device, CreateVertexShader, code, (void *)&function)
                         : CORE(device, CreatePixelShader, code, (void *)&function);
    if (FAILED(status))
        return status;
    shader->function = hold_instead(function);
    if (shader->function->needs_software)
        return D3DERR_INVALIDCALL;
    const dxspv_reflection *reflection = shader->function->program->reflection;
    for (uint32_t i = 0; i < reflection->definition_count; i++) {
        if (!add_constant(shader, reflection->definitions[i]))
            return E_OUTOFMEMORY;
    }
    return D3D_OK;
}

static HRESULT add_declaration(struct device8 *device, struct shader8 *shader, const DWORD *tokens)
{
    dxspv_d3d8_declaration read;
    if (!tokens || dxspv_d3d8_read_declaration(device->core->renderer.context, tokens, SIZE_MAX,
                                               &read) != DXSPV_OK)
        return D3DERR_INVALIDCALL;
    shader->tokens = malloc(read.token_count * sizeof(*tokens));
    if (!shader->tokens)
        return E_OUTOFMEMORY;
    shader->token_count = read.token_count;
    memcpy(shader->tokens, tokens, read.token_count * sizeof(*tokens));
    for (UINT i = 0; i < COUNT_OF(read.floats); i++) {
        dxspv_definition constant = {DXSPV_BINDING_D3D9_FLOATS, i};
        memcpy(constant.bits, read.floats[i], sizeof(constant.bits));
        if ((read.defined[i / 32] >> i % 32 & 1) && !add_constant(shader, &constant))
            return E_OUTOFMEMORY;
    }
    const struct shader *function = shader->function;
    const dxspv_reflection *reflection = function ? function->program->reflection : NULL;
    /* The player's replacement gets zeros instead: it must not make the game's call fail. */
    if (function && !function->replaced_size && !feeds_all_inputs(&read, reflection)) {
        log_message("a vertex shader reads an input that its declaration lacks");
        return D3DERR_INVALIDCALL;
    }
    return declaration8_create(device, &read, reflection, &shader->declaration);
}

static HRESULT create(struct device8 *device, dxspv_stage stage, const DWORD *tokens,
                      const DWORD *code, DWORD *result)
{
    LOCK(device->core);
    if (!result)
        return D3DERR_INVALIDCALL;
    *result = 0;
    struct shader8 *shader = calloc(1, sizeof(*shader));
    if (!shader)
        return E_OUTOFMEMORY;
    HRESULT status = D3D_OK;
    if (code || stage == DXSPV_STAGE_PIXEL)
        status = add_function(device, shader, stage, code);
    if (SUCCEEDED(status) && stage == DXSPV_STAGE_VERTEX)
        status = add_declaration(device, shader, tokens);
    if (SUCCEEDED(status))
        *result = handles_add(&device->shaders[stage], shader);
    if (*result)
        return D3D_OK;
    shader8_destroy(shader);
    return FAILED(status) ? status : E_OUTOFMEMORY;
}

static HRESULT WINAPI create_vertex_shader(struct device8 *device, const DWORD *tokens,
                                           const DWORD *code, DWORD *result, DWORD usage)
{
    (void)usage; /* the device does the work, in "software" too */
    return create(device, DXSPV_STAGE_VERTEX, tokens, code, result);
}

static HRESULT WINAPI create_pixel_shader(struct device8 *device, const DWORD *code, DWORD *result)
{
    return create(device, DXSPV_STAGE_PIXEL, NULL, code, result);
}

static HRESULT WINAPI set_vertex_constants(struct device8 *device, DWORD first, const void *values,
                                           DWORD count)
{
    if (first > HARDWARE_FLOATS || count > HARDWARE_FLOATS - first)
        return D3DERR_INVALIDCALL;
    return CORE(device, SetVertexShaderConstantF, first, values, count);
}

static HRESULT WINAPI get_vertex_constants(struct device8 *device, DWORD first, void *values,
                                           DWORD count)
{
    if (first > HARDWARE_FLOATS || count > HARDWARE_FLOATS - first)
        return D3DERR_INVALIDCALL;
    return CORE(device, GetVertexShaderConstantF, first, values, count);
}

static HRESULT WINAPI set_pixel_constants(struct device8 *device, DWORD first, const void *values,
                                          DWORD count)
{
    return CORE(device, SetPixelShaderConstantF, first, values, count);
}

static HRESULT WINAPI get_pixel_constants(struct device8 *device, DWORD first, void *values,
                                          DWORD count)
{
    return CORE(device, GetPixelShaderConstantF, first, values, count);
}

/* Only a player's replacement can have integers and booleans. */
static void load_constant(struct device8 *device, dxspv_stage stage,
                          const dxspv_definition *constant)
{
#define LOAD(kind)                                                                        \
    (stage == DXSPV_STAGE_VERTEX                                                          \
         ? CORE(device, SetVertexShaderConstant##kind, constant->register_index, bits, 1) \
         : CORE(device, SetPixelShaderConstant##kind, constant->register_index, bits, 1))
    const void *bits = constant->bits;
    switch (constant->kind) {
    case DXSPV_BINDING_D3D9_FLOATS: LOAD(F); break;
    case DXSPV_BINDING_D3D9_INTEGERS: LOAD(I); break;
    default: LOAD(B);
    }
#undef LOAD
}

static HRESULT set_shader(struct device8 *device, dxspv_stage stage, DWORD handle)
{
    static const struct shader8 none;
    LOCK(device->core);
    bool is_fvf = stage == DXSPV_STAGE_VERTEX && handle && !(handle & D3DFVF_RESERVED0);
    const struct shader8 *shader =
        is_fvf || !handle ? &none : handles_find(&device->shaders[stage], handle);
    if (!shader)
        return D3DERR_INVALIDCALL;
    HRESULT status;
    if (stage == DXSPV_STAGE_VERTEX) {
        CORE(device, SetVertexShader, (void *)shader->function);
        status = is_fvf ? CORE(device, SetFVF, handle)
                        : CORE(device, SetVertexDeclaration, (void *)shader->declaration);
    } else {
        status = CORE(device, SetPixelShader, (void *)shader->function);
    }
    for (size_t i = 0; i < shader->constant_count; i++)
        load_constant(device, stage, &shader->constants[i]);
    state_set(device->core, &device->state.shaders[stage], &handle, sizeof(handle), 0);
    return status;
}

static HRESULT delete_shader(struct device8 *device, dxspv_stage stage, DWORD handle)
{
    LOCK(device->core);
    struct shader8 *shader = handles_remove(&device->shaders[stage], handle);
    if (!shader)
        return D3DERR_INVALIDCALL;
    if (device->state.shaders[stage] == handle)
        set_shader(device, stage, 0);
    shader8_destroy(shader);
    return D3D_OK;
}

/* Both stages have GetFunction in the same place. */
static HRESULT get_function(struct device8 *device, dxspv_stage stage, DWORD handle, void *code,
                            UINT *size)
{
    LOCK(device->core);
    const struct shader8 *shader = handles_find(&device->shaders[stage], handle);
    if (!shader)
        return D3DERR_INVALIDCALL;
    IDirect3DVertexShader9 *function = (void *)shader->function;
    return function ? IDirect3DVertexShader9_GetFunction(function, code, size)
                    : copy_sized(NULL, size, NULL, 0);
}

static HRESULT WINAPI get_declaration(struct device8 *device, DWORD handle, void *tokens,
                                      UINT *size)
{
    LOCK(device->core);
    const struct shader8 *shader = handles_find(&device->shaders[DXSPV_STAGE_VERTEX], handle);
    return shader ? copy_sized(tokens, size, shader->tokens, shader->token_count * sizeof(DWORD))
                  : D3DERR_INVALIDCALL;
}

#define DEFINE_METHODS(name, stage)                                                               \
    static HRESULT WINAPI set_##name##_shader(struct device8 *device, DWORD handle)               \
    {                                                                                             \
        return set_shader(device, stage, handle);                                                 \
    }                                                                                             \
    static HRESULT WINAPI get_##name##_shader(struct device8 *device, DWORD *handle)              \
    {                                                                                             \
        return copy_out(handle, &device->state.shaders[stage], sizeof(*handle));                  \
    }                                                                                             \
    static HRESULT WINAPI delete_##name##_shader(struct device8 *device, DWORD handle)            \
    {                                                                                             \
        return delete_shader(device, stage, handle);                                              \
    }                                                                                             \
    static HRESULT WINAPI get_##name##_function(struct device8 *device, DWORD handle, void *code, \
                                                UINT *size)                                       \
    {                                                                                             \
        return get_function(device, stage, handle, code, size);                                   \
    }

DEFINE_METHODS(vertex, DXSPV_STAGE_VERTEX)
DEFINE_METHODS(pixel, DXSPV_STAGE_PIXEL)

void install_shader8_methods(void)
{
    INSTALL8(CreateVertexShader, create_vertex_shader);
    INSTALL8(SetVertexShader, set_vertex_shader);
    INSTALL8(GetVertexShader, get_vertex_shader);
    INSTALL8(DeleteVertexShader, delete_vertex_shader);
    INSTALL8(SetVertexShaderConstant, set_vertex_constants);
    INSTALL8(GetVertexShaderConstant, get_vertex_constants);
    INSTALL8(GetVertexShaderFunction, get_vertex_function);
    INSTALL8(GetVertexShaderDeclaration, get_declaration);
    INSTALL8(CreatePixelShader, create_pixel_shader);
    INSTALL8(SetPixelShader, set_pixel_shader);
    INSTALL8(GetPixelShader, get_pixel_shader);
    INSTALL8(DeletePixelShader, delete_pixel_shader);
    INSTALL8(SetPixelShaderConstant, set_pixel_constants);
    INSTALL8(GetPixelShaderConstant, get_pixel_constants);
    INSTALL8(GetPixelShaderFunction, get_pixel_function);
}
