/* Handles, declarations, constants and the validators. */
#include "fixture.h"

#include <math.h>

static void any_register_takes_any_data(void)
{
    static const DWORD declaration[] = {D3DVSD_STREAM(0), D3DVSD_REG(11, D3DVSDT_FLOAT3),
                                        D3DVSD_SKIP(3), D3DVSD_REG(0, D3DVSDT_D3DCOLOR),
                                        D3DVSD_END()};
    DWORD handle;
    CALL(CreateVertexShader, declaration, assemble("vs_1_1\n mov oPos, v11\n mov oD0, v0"), &handle,
         0);
    CALL(SetVertexShader, handle);
    draw_quad(0.5F, 0x2080c0);
    PIXEL(MIDDLE, MIDDLE, 0x2080c0);

    /* A later assembler writes dcl, which does not change what a register gets. */
    use_shader("vs_1_1\n dcl_color v0\n dcl_position v5\n mov oPos, v0\n mov oD0, v5");
    draw_quad(0.5F, 0xc08020);
    PIXEL(MIDDLE, MIDDLE, 0xc08020);
    REFUSES(CreateVertexShader, declaration, assemble("vs_1_1\n mov oPos, v1"), &handle, 0);
}

static void a_declaration_alone_is_fixed_function(void)
{
    static const DWORD short_normal[] = {D3DVSD_STREAM(0), D3DVSD_REG(0, D3DVSDT_FLOAT3),
                                         D3DVSD_REG(3, D3DVSDT_FLOAT2), D3DVSD_END()};
    DWORD handle, size = 1;
    use_shader("vs_1_1\n mov oPos, v0\n mov oD0, c0");
    REFUSES(CreateVertexShader, short_normal, NULL, &handle, 0);
    CALL(CreateVertexShader, quad_declaration, NULL, &handle, 0);
    CALL(SetVertexShader, handle);
    draw_quad(0.5F, 0x2080c0);
    PIXEL(MIDDLE, MIDDLE, 0x2080c0);
    CALL(GetVertexShaderFunction, handle, NULL, &size);
    CHECK(size == 0);
}

static void a_declaration_loads_its_constants(void)
{
    const DWORD one = float_bits(1);
    const DWORD declaration[] = {D3DVSD_STREAM(0),
                                 D3DVSD_REG(0, D3DVSDT_FLOAT3),
                                 D3DVSD_CONST(94U, 2U),
                                 one,
                                 0,
                                 0,
                                 0,
                                 0,
                                 one,
                                 0,
                                 0,
                                 D3DVSD_END()};
    DWORD handle, tokens[COUNT_OF(declaration)], size = sizeof(tokens);
    CALL(CreateVertexShader, declaration,
         assemble("vs_1_1\n mov oPos, v0\n mov r0, c94\n add oD0, r0, c95"), &handle, 0);
    CALL(SetVertexShaderConstant, 95, ((float[4]){0, 0, 1}), 1);
    CALL(SetVertexShader, handle);
    draw_quad(0.5F, 0);
    PIXEL(MIDDLE, MIDDLE, 0xffff00);
    CALL(SetVertexShaderConstant, 95, ((float[4]){0, 0, 1}), 1);
    draw_quad(0.5F, 0);
    PIXEL(MIDDLE, MIDDLE, 0xff00ff);
    CALL(GetVertexShaderDeclaration, handle, tokens, &size);
    CHECK(size == sizeof(tokens) && memcmp(tokens, declaration, size) == 0);
}

static void def_sets_a_constant_of_the_device(void)
{
    DWORD defining = use_shader("ps_1_1\n def c3, 0, 1, 0, 1\n mov r0, c3");
    CALL(SetPixelShaderConstant, 3, ((float[4]){1}), 1);
    draw_quad(0.5F, 0);
    PIXEL(MIDDLE, MIDDLE, 0xff0000);
    CALL(SetPixelShader, defining);
    use_shader("ps_1_4\n mov r0, c3");
    draw_quad(0.5F, 0);
    PIXEL(MIDDLE, MIDDLE, 0x00ff00);
}

/* Without a swizzle rcp reads w, and by DirectX 8.1's pseudocode zero gives infinity. */
static void arithmetic_is_that_of_direct3d_8(void)
{
    const DWORD code[] = {
        0xfffe0101,                                     /* vs_1_1 */
        1,          0xc00f0000, 0x90e40000,             /* mov oPos, v0 */
        6,          0xd0010000, 0xa0e40000,             /* rcp oD0.x, c0 */
        6,          0x80010000, 0xa0000000,             /* rcp r0.x, c0.x */
        13,         0xd00e0000, 0x80000000, 0xa0550000, /* sge oD0.yzw, r0.x, c0.y */
        0x0000ffff,
    };
    DWORD handle;
    CALL(CreateVertexShader, quad_declaration, code, &handle, 0);
    CALL(SetVertexShader, handle);
    CALL(SetVertexShaderConstant, 0, ((float[]){0, INFINITY, 1, 4}), 1);
    draw_quad(0.5F, 0);
    PIXEL(MIDDLE, MIDDLE, 0x40ffff);
}

static void handles_name_shaders_until_they_are_deleted(void)
{
    static const char text[] = "ps_1_1\n mov r0, v0";
    DWORD first = use_shader(text), second = use_shader(text), found, code[16], size = sizeof(code);
    CHECK(first && second && first != second);
    CALL(GetPixelShaderFunction, first, code, &size);
    CHECK(size == 20 && memcmp(code, assemble(text), size) == 0);
    CALL(DeletePixelShader, first);
    CALL(GetPixelShader, &found);
    CHECK(found == second);
    REFUSES(SetPixelShader, first);
    REFUSES(DeletePixelShader, first);
    CALL(DeletePixelShader, second);
    CALL(GetPixelShader, &found);
    CHECK(found == 0);

    REFUSES(SetVertexShader, 0xffffffff);
    REFUSES(SetVertexShader, 1);
    REFUSES(DeleteVertexShader, QUAD_FVF);
    REFUSES(CreatePixelShader, assemble("ps_2_0\n mov oC0, c0"), &found);
    REFUSES(CreatePixelShader, NULL, &found);
    REFUSES(CreateVertexShader, quad_declaration, assemble(text), &found, 0);
    REFUSES(CreateVertexShader, NULL, NULL, &found, 0);
    REFUSES(CreateVertexShader, ((DWORD[]){D3DVSD_REG(0, D3DVSDT_FLOAT3), D3DVSD_END()}), NULL,
            &found, 0);
}

static void the_validators_give_reasons(void)
{
    HRESULT(WINAPI * vertex)(const DWORD *, const DWORD *, const D3DCAPS8 *, BOOL, char **);
    HRESULT(WINAPI * pixel)(const DWORD *, const D3DCAPS8 *, BOOL, char **);
    find_export("d3d8.dll", "ValidateVertexShader", &vertex);
    find_export("d3d8.dll", "ValidatePixelShader", &pixel);
    CHECK(vertex && pixel);
    D3DCAPS8 caps = {.VertexShaderVersion = D3DVS_VERSION(1, 1),
                     .MaxVertexShaderConst = 96,
                     .PixelShaderVersion = D3DPS_VERSION(1, 3)};
    char *reason;
    TRY(vertex(assemble("vs_1_1\n mov a0.x, v7.x\n add oPos, v0, c[a0.x + 95]"), quad_declaration,
               &caps, TRUE, NULL));
    GIVES(E_FAIL, vertex(assemble("vs_1_1\n add oPos, v0, c96"), NULL, &caps, TRUE, NULL));
    GIVES(E_FAIL, vertex(assemble("vs_1_1\n mov oPos, v1"), quad_declaration, NULL, TRUE, &reason));
    CHECK(strstr(reason, "declaration") && HeapFree(GetProcessHeap(), 0, reason));
    TRY(pixel(assemble("ps_1_3\n mov r0, v0"), &caps, TRUE, NULL));
    GIVES(E_FAIL, pixel(assemble("ps_1_4\n mov r0, v0"), &caps, TRUE, NULL));
    GIVES(E_FAIL, pixel((DWORD[]){0xffff0101, 0x1234, 0xffff}, NULL, TRUE, NULL));
}

const struct test shader_tests[] = {
    TEST(any_register_takes_any_data),       TEST(a_declaration_alone_is_fixed_function),
    TEST(a_declaration_loads_its_constants), TEST(def_sets_a_constant_of_the_device),
    TEST(arithmetic_is_that_of_direct3d_8),  TEST(handles_name_shaders_until_they_are_deleted),
    TEST(the_validators_give_reasons),       {0},
};
