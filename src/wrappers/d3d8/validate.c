/* ValidateVertexShader and ValidatePixelShader, which D3DX calls on what it has assembled. A shader
 * is valid if it translates, and fits the caps and the declaration that come with it. */
#include "front.h"

#include <dxspv/runtime.h>
#include <stdio.h>

HRESULT WINAPI ValidateVertexShader(const DWORD *code, const DWORD *declaration,
                                    const D3DCAPS8 *caps, BOOL wants_reason, char **reason);
HRESULT WINAPI ValidatePixelShader(const DWORD *code, const D3DCAPS8 *caps, BOOL wants_reason,
                                   char **reason);

struct verdict {
    char fault[256]; /* the first; empty if there is none */
};

bool is_version8(dxspv_stage stage, DWORD token)
{
    return stage == DXSPV_STAGE_VERTEX
               ? token >= D3DVS_VERSION(1, 0) && token <= D3DVS_VERSION(1, 1)
               : token >= D3DPS_VERSION(1, 0) && token <= D3DPS_VERSION(1, 4);
}

static void find_fault(struct verdict *verdict, const char *fault)
{
    if (!verdict->fault[0])
        snprintf(verdict->fault, sizeof(verdict->fault), "%s\n", fault);
}

static void diagnose(void *verdict, const dxspv_diagnostic *diagnostic)
{
    if (diagnostic->severity == DXSPV_SEVERITY_ERROR)
        find_fault(verdict, diagnostic->message);
}

static void check_constants(struct verdict *verdict, const dxspv_reflection *reflection,
                            DWORD limit)
{
    for (uint32_t i = 0; i < reflection->binding_count; i++) {
        /* A relative read counts as one of every register, the last included. */
        const dxspv_binding *binding = reflection->bindings[i];
        if (binding->kind == DXSPV_BINDING_D3D9_FLOATS && limit < HARDWARE_FLOATS &&
            !dxspv_d3d9_reads(binding, HARDWARE_FLOATS - 1, 1) &&
            dxspv_d3d9_reads(binding, limit, HARDWARE_FLOATS))
            find_fault(verdict, "the shader reads a constant that the device lacks");
    }
}

static void check_inputs(struct verdict *verdict, dxspv_context *context,
                         const dxspv_reflection *reflection, const DWORD *tokens)
{
    dxspv_d3d8_declaration declaration;
    if (dxspv_d3d8_read_declaration(context, tokens, SIZE_MAX, &declaration) == DXSPV_OK &&
        !feeds_all_inputs(&declaration, reflection))
        find_fault(verdict, "the shader reads an input that the declaration lacks");
}

static void check_code(struct verdict *verdict, const DWORD *code, const DWORD *declaration,
                       DWORD constant_limit)
{
    dxspv_context_params params = {.size = sizeof(params), .user = verdict, .diagnose = diagnose};
    dxspv_context *context = NULL;
    dxspv_shader *shader = NULL;
    if (dxspv_context_create(&params, &context) != DXSPV_OK ||
        dxspv_translate(context, code, dxspv_d3d9_code_size(code, SIZE_MAX), NULL, &shader)) {
        find_fault(verdict, "the shader does not translate");
    } else {
        check_constants(verdict, dxspv_shader_reflection(shader), constant_limit);
        if (declaration)
            check_inputs(verdict, context, dxspv_shader_reflection(shader), declaration);
    }
    dxspv_shader_destroy(shader);
    dxspv_context_destroy(context);
}

/* The caller frees the reason with HeapFree. */
static HRESULT pronounce(const struct verdict *verdict, BOOL wants_reason, char **reason)
{
    const char *text = wants_reason ? verdict->fault : "";
    if (reason) {
        *reason = HeapAlloc(GetProcessHeap(), 0, strlen(text) + 1);
        copy_out(*reason, text, strlen(text) + 1);
    }
    return verdict->fault[0] ? E_FAIL : S_OK;
}

HRESULT WINAPI ValidateVertexShader(const DWORD *code, const DWORD *declaration,
                                    const D3DCAPS8 *caps, BOOL wants_reason, char **reason)
{
    struct verdict verdict = {""};
    if (!code || !is_version8(DXSPV_STAGE_VERTEX, *code))
        find_fault(&verdict, "it is not a vertex shader of version 1.0 or 1.1");
    else if (caps && *code > caps->VertexShaderVersion)
        find_fault(&verdict, "the shader's version is above the device's");
    else
        check_code(&verdict, code, declaration,
                   caps ? caps->MaxVertexShaderConst : HARDWARE_FLOATS);
    return pronounce(&verdict, wants_reason, reason);
}

HRESULT WINAPI ValidatePixelShader(const DWORD *code, const D3DCAPS8 *caps, BOOL wants_reason,
                                   char **reason)
{
    struct verdict verdict = {""};
    if (!code)
        return E_FAIL;
    if (!is_version8(DXSPV_STAGE_PIXEL, *code))
        find_fault(&verdict, "it is not a pixel shader of version 1.0 to 1.4");
    else if (caps && *code > caps->PixelShaderVersion)
        find_fault(&verdict, "the shader's version is above the device's");
    else
        check_code(&verdict, code, NULL, HARDWARE_FLOATS);
    return pronounce(&verdict, wants_reason, reason);
}
