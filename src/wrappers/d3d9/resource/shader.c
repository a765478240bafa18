/* IDirect3DVertexShader9 and IDirect3DPixelShader9. */
#include "device.h"
#include "replacement.h"

static HRESULT WINAPI get_function(struct shader *shader, void *code, UINT *size)
{
    if (shader->replaced_size)
        return copy_sized(code, size, shader + 1, shader->replaced_size);
    return copy_sized(code, size, shader->program->code, shader->program->size);
}

static bool has_registers_from(const dxspv_reflection *reflection, dxspv_binding_kind kind,
                               uint32_t first)
{
    bool has = false;
    for (uint32_t i = 0; i < reflection->definition_count; i++) {
        const dxspv_definition *definition = reflection->definitions[i];
        has |= definition->kind == kind && definition->register_index >= first;
    }
    for (uint32_t i = 0; i < reflection->binding_count; i++) {
        const dxspv_binding *binding = reflection->bindings[i];
        has |= binding->kind == kind && dxspv_d3d9_reads(binding, first, SOFTWARE_FLOATS);
    }
    return has;
}

/* Whether it has more c#, or more i# or b#, than these. */
static bool exceeds(const dxspv_reflection *reflection, uint32_t floats, uint32_t flow_registers)
{
    return has_registers_from(reflection, DXSPV_BINDING_D3D9_FLOATS, floats) ||
           has_registers_from(reflection, DXSPV_BINDING_D3D9_INTEGERS, flow_registers) ||
           has_registers_from(reflection, DXSPV_BINDING_D3D9_BOOLEANS, flow_registers);
}

/* Whether it has registers that only software vertex processing offers. */
static bool needs_software(const dxspv_reflection *reflection)
{
    return reflection->minor == UINT8_MAX ||
           exceeds(reflection, HARDWARE_FLOATS, HARDWARE_FLOW_REGISTERS);
}

/* The library translates these, but programs may try one to learn what a device has. */
static bool exceeds_profile(const dxspv_reflection *reflection)
{
    if (reflection->stage != DXSPV_STAGE_PIXEL)
        return false;
    switch (reflection->major) {
    case 1: return exceeds(reflection, PS_1_FLOATS, 0);
    case 2:
        return exceeds(reflection, PS_2_FLOATS, reflection->minor ? HARDWARE_FLOW_REGISTERS : 0);
    default: return exceeds(reflection, PIXEL_FLOATS, HARDWARE_FLOW_REGISTERS);
    }
}

/* NULL if the player has none, or one that cannot take the shader's place. */
static struct program *find_replacement(struct device *device, dxspv_stage stage, const void *code,
                                        size_t size)
{
    struct replacement replacement;
    if (!replacement_find(&device->settings, code, size, &replacement))
        return NULL;
    struct program *program =
        replacement.code ? program_for_code(device, replacement.code, replacement.size) : NULL;
    free(replacement.code);
    if (program && program->reflection->stage == stage && program->reflection->major <= 3) {
        log_message("%s replaces a shader", replacement.path);
        return program;
    }
    log_message("%s is ignored: it is not a valid %s shader of models 1 to 3", replacement.path,
                stage == DXSPV_STAGE_VERTEX ? "vertex" : "pixel");
    return NULL;
}

static HRESULT create(struct device *device, const struct object_class *class, dxspv_stage stage,
                      const DWORD *code, void **result)
{
    LOCK(device);
    size_t size = dxspv_d3d9_code_size(code, SIZE_MAX);
    if (size == 0)
        log_message("a shader has an unknown version or instruction");
    struct program *program = size ? find_replacement(device, stage, code, size) : NULL;
    size_t replaced_size = program ? size : 0;
    if (size && !program) {
        program = program_for_code(device, code, size);
        dump_listing(&device->settings, program ? program->reflection->profile : "refused", code,
                     size);
    }
    const dxspv_reflection *reflection = program ? program->reflection : NULL;
    if (!reflection || reflection->stage != stage || exceeds_profile(reflection) ||
        (needs_software(reflection) && float_limit(device, stage) < SOFTWARE_FLOATS))
        return object_hand_over(NULL, D3DERR_INVALIDCALL, result);
    struct shader *shader = object_create(device, class, sizeof(*shader) + replaced_size);
    if (shader) {
        shader->replaced_size = replaced_size;
        memcpy(shader + 1, code, replaced_size);
        shader->program = program;
        shader->needs_software = needs_software(reflection);
    }
    return object_hand_over(shader, shader ? D3D_OK : E_OUTOFMEMORY, result);
}

static HRESULT WINAPI create_vertex_shader(struct device *device, const DWORD *code, void **result)
{
    static const IDirect3DVertexShader9Vtbl methods = {OBJECT_METHODS(methods),
                                                       METHOD(methods, GetFunction, get_function)};
    static const struct object_class class = {&methods, NULL, {&IID_IDirect3DVertexShader9}};
    return create(device, &class, DXSPV_STAGE_VERTEX, code, result);
}

static HRESULT WINAPI create_pixel_shader(struct device *device, const DWORD *code, void **result)
{
    static const IDirect3DPixelShader9Vtbl methods = {OBJECT_METHODS(methods),
                                                      METHOD(methods, GetFunction, get_function)};
    static const struct object_class class = {&methods, NULL, {&IID_IDirect3DPixelShader9}};
    return create(device, &class, DXSPV_STAGE_PIXEL, code, result);
}

void install_shader_methods(void)
{
    INSTALL(CreateVertexShader, create_vertex_shader);
    INSTALL(CreatePixelShader, create_pixel_shader);
}
