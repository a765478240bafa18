/* Every shader model, and the constants and state around shaders. */
#include "fixture.h"

#define INPUTS "dcl_position v0\n dcl_color v1\n dcl_texcoord v2\n"
#define PASS_ON INPUTS "mov oPos, v0\n mov oD0, v1\n mov oT0, v2\n"
#define PASS_ON_3 "dcl_position o0\n dcl_color o1\n dcl_texcoord o2\n mov o0, v0\n mov o2, v2\n"

static void each_pixel_model(void)
{
    /* The texel is (0.2, 0.4, 0.8), the vertex (1, 0.6, 0.2) and c0 (0.5, 1, 0.25). */
    static const struct {
        const char *vertex, *pixel;
        D3DCOLOR expected;
    } cases[] = {
        {"vs_1_1\n" PASS_ON, "ps_1_1\n tex t0\n mul r0, t0, v0", 0x333d29},
        {"vs_1_1\n" PASS_ON, "ps_1_2\n tex t0\n cmp r0, t0_bias, c0, v0", 0xff9940},
        {"vs_1_1\n" PASS_ON, "ps_1_3\n tex t0\n mul_x2 r0.rgb, 1-t0, c0\n +mov r0.a, v0", 0xccff1a},
        {"vs_1_1\n" PASS_ON,
         "ps_1_4\n texcrd r1.xyz, t0\n phase\n texld r0, r1\n mul_d2 r0, r0, c0", 0x0d331a},
        {"vs_2_0\n" PASS_ON,
         "ps_2_0\n dcl t0\n dcl v0\n dcl_2d s0\n texld r0, t0, s0\n lrp r1, c0, r0, v0\n mov oC0, "
         "r1",
         0x996659},
        {"vs_2_x\n" PASS_ON,
         "ps_2_x\n dcl t0\n dcl v0\n dsx r0, t0\n mad r0, r0.x, c1, v0.zxyw\n mov oC0, r0",
         0x73ff99},
        {"vs_3_0\n" INPUTS PASS_ON_3 "mov o1, v1",
         "ps_3_0\n dcl_color v0\n if_gt v0.x, c0.x\n mov oC0, v0.yzxw\n else\n mov oC0, c0\n endif",
         0x9933ff},
    };
    static const float constants[] = {0.5F, 1, 0.25F, 1, EDGE / 4.0F, 0, 0, 0};
    use_texture(0, D3DFMT_A8R8G8B8, 1, 1, 4, &(D3DCOLOR){0xff3366cc});
    CALL(SetPixelShaderConstantF, 0, constants, 2);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        use_shader(cases[i].vertex);
        use_shader(cases[i].pixel);
        draw_quad(0.5F, 0xffff9933);
        PIXEL(MIDDLE, MIDDLE, cases[i].expected);
    }
}

static void constants_change_between_draws(void)
{
    static const float colors[][4] = {{0.2F, 0, 0, 0}, {0, 0.2F, 0, 0}, {0, 0, 0.2F, 0}};
    use_shader("vs_2_0\n def c0, 0, 0, 0, 0\n dcl_position v0\n mov oPos, v0\n mov r0, c0\n"
               "loop aL, i0\n add r0, r0, c[aL + 200]\n endloop\n if b3\n add r0, r0, r0\n endif\n "
               "mov oD0, r0");
    RENDER(ALPHABLENDENABLE, TRUE);
    RENDER(DESTBLEND, D3DBLEND_ONE);
    CALL(SetVertexShaderConstantF, 0, colors[0], 1); /* the def wins */
    CALL(SetVertexShaderConstantF, 200, colors[0], 3);
    CALL(SetVertexShaderConstantI, 0, ((int[]){2, 0, 1, 0}), 1);
    draw_quad(0.5F, 0);
    CALL(SetVertexShaderConstantI, 0, ((int[]){2, 1, 1, 0}), 1);
    CALL(SetVertexShaderConstantB, 3, &(BOOL){TRUE}, 1);
    draw_quad(0.5F, 0);
    PIXEL(MIDDLE, MIDDLE, 0x339966);
    GIVES(D3DERR_INVALIDCALL, IDirect3DDevice9_SetVertexShaderConstantF(device, 255, colors[0], 2));
    GIVES(D3DERR_INVALIDCALL,
          IDirect3DDevice9_SetPixelShaderConstantF(device, 1, colors[0], UINT32_MAX));
}

static void vertices_read_textures(void)
{
    use_texture(D3DVERTEXTEXTURESAMPLER1, D3DFMT_A32B32G32R32F, 1, 1, 16,
                (float[]){0.2F, 0.4F, 0.6F, 1});
    use_shader("vs_3_0\n dcl_2d s1\n" INPUTS PASS_ON_3 "texldl o1, v2, s1");
    use_shader("ps_3_0\n dcl_color v0\n mov oC0, v0");
    draw_quad(0.5F, 0);
    PIXEL(MIDDLE, MIDDLE, 0x336699);
}

static void fog_and_alpha_test_follow_a_shader(void)
{
    use_shader("vs_1_1\n def c0, 0.25, 0, 0, 0\n" PASS_ON "mov oFog, c0.x");
    use_shader("ps_1_1\n texcoord t0\n mov r0.rgb, v0\n dp3 r1, t0, c0\n mov r0.a, r1.b");
    CALL(SetPixelShaderConstantF, 0, ((float[]){1, 0, 0, 0}), 1);
    RENDER(FOGENABLE, TRUE);
    RENDER(FOGCOLOR, 0x0000ff);
    RENDER(ALPHATESTENABLE, TRUE);
    RENDER(ALPHAFUNC, D3DCMP_GREATER);
    RENDER(ALPHAREF, 128);
    draw_quad(0.5F, 0xffff0000);
    PIXEL(MIDDLE - 2, MIDDLE, 0);
    PIXEL(MIDDLE + 2, MIDDLE, 0x4000bf);
}

static void any_semantics_link(void)
{
    use_shader("vs_3_0\n def c0, 1, 0, 0, 1\n def c1, 0, 1, 0, 1\n dcl_position v0\n"
               "dcl_position o0\n dcl_normal2 o1\n dcl_color2 o2\n"
               "mov o0, v0\n mov o1, c0\n mov o2, c1");
    use_shader("ps_3_0\n dcl_color2 v0\n mov oC0, v0");
    draw_quad(0.5F, 0);
    PIXEL(MIDDLE, MIDDLE, 0x00ff00);

    /* More than the default locations have room for, and one that only the vertex feeds. */
    use_shader("vs_3_0\n def c0, 0.1, 0.2, 0.3, 0.4\n" INPUTS "dcl_position o0\n"
               "dcl_depth1 o1.x\n dcl_depth2 o1.y\n dcl_depth3 o1.z\n dcl_depth4 o1.w\n"
               "dcl_sample1 o2.x\n dcl_sample2 o2.y\n dcl_sample3 o2.z\n dcl_sample4 o2.w\n"
               "dcl_color9 o3\n mov o0, v0\n mov o1, c0\n add o2, c0, c0\n mov o3, v1");
    use_shader("ps_3_0\n dcl_sample1 v0.x\n dcl_depth2 v0.y\n dcl_sample3 v0.z\n dcl_depth4 v0.w\n"
               "dcl_depth1 v1.x\n dcl_sample2 v1.y\n dcl_depth3 v1.z\n dcl_sample4 v1.w\n"
               "dcl_color9 v2\n add r0, v0, v1\n mad r0.xy, r0, v2, v0.w\n mov oC0, r0");
    draw_quad(0.5F, 0xffff0000);
    PIXEL(MIDDLE, MIDDLE, 0xb366e6);
}

static void bad_bytecode_is_refused(void)
{
    static const DWORD unknown_opcode[] = {0xffff0200, 0x00001234, 0x0000ffff};
    static const DWORD stray_else[] = {0xffff0300, D3DSIO_ELSE, 0x0000ffff};
    static const DWORD pixel[] = {0xffff0101, D3DSIO_MOV, 0x800f0000, 0x90e40000, 0x0000ffff};
    IDirect3DVertexShader9 *vertex_shader;
    IDirect3DPixelShader9 *shader;
    GIVES(D3DERR_INVALIDCALL, IDirect3DDevice9_CreatePixelShader(device, NULL, &shader));
    GIVES(D3DERR_INVALIDCALL, IDirect3DDevice9_CreatePixelShader(device, unknown_opcode, &shader));
    GIVES(D3DERR_INVALIDCALL, IDirect3DDevice9_CreatePixelShader(device, stray_else, &shader));
    GIVES(D3DERR_INVALIDCALL, IDirect3DDevice9_CreateVertexShader(device, pixel, &vertex_shader));

    DWORD copy[8];
    UINT size = sizeof(copy);
    CALL(CreatePixelShader, pixel, &shader);
    keep(shader);
    TRY(IDirect3DPixelShader9_GetFunction(shader, copy, &size));
    CHECK(size == sizeof(pixel) && memcmp(copy, pixel, size) == 0);
}

static HRESULT create_with_constant(DWORD version, D3DSHADER_PARAM_REGISTER_TYPE file, DWORD index)
{
    bool is_flag = file == D3DSPR_CONSTBOOL;
    DWORD opcode = is_flag ? D3DSIO_DEFB : file == D3DSPR_CONST ? D3DSIO_DEF : D3DSIO_DEFI;
    DWORD length = is_flag ? 2 : 5, type = (DWORD)file;
    DWORD code[8] = {version, opcode | (D3DSHADER_VERSION_MAJOR(version) > 1 ? length << 24 : 0),
                     0x800f0000 | (type & 7) << 28 | (type & 8) << 8 | index};
    code[2 + length] = D3DSIO_END;
    void *shader;
    HRESULT result =
        version >> 16 == 0xffff
            ? IDirect3DDevice9_CreatePixelShader(device, code, (IDirect3DPixelShader9 **)&shader)
            : IDirect3DDevice9_CreateVertexShader(device, code, (IDirect3DVertexShader9 **)&shader);
    if (SUCCEEDED(result))
        keep(shader);
    return result;
}

static void each_profile_has_its_number_of_constants(void)
{
    static const struct {
        DWORD version;
        D3DSHADER_PARAM_REGISTER_TYPE file;
        DWORD count;
    } limits[] = {
        {D3DPS_VERSION(1, 4), D3DSPR_CONST, 8},     {D3DPS_VERSION(2, 0), D3DSPR_CONST, 32},
        {D3DPS_VERSION(2, 0), D3DSPR_CONSTINT, 0},  {D3DPS_VERSION(2, 1), D3DSPR_CONSTBOOL, 16},
        {D3DPS_VERSION(3, 0), D3DSPR_CONST, 224},   {D3DVS_VERSION(3, 0), D3DSPR_CONST, 256},
        {D3DVS_VERSION(3, 0), D3DSPR_CONSTINT, 16}, {D3DVS_VERSION(3, 0), D3DSPR_CONSTBOOL, 16},
    };
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        if (limits[i].count > 0)
            TRY(create_with_constant(limits[i].version, limits[i].file, limits[i].count - 1));
        GIVES(D3DERR_INVALIDCALL,
              create_with_constant(limits[i].version, limits[i].file, limits[i].count));
    }
}

const struct test shader_tests[] = {
    TEST(each_profile_has_its_number_of_constants),
    TEST(each_pixel_model),
    TEST(constants_change_between_draws),
    TEST(vertices_read_textures),
    TEST(fog_and_alpha_test_follow_a_shader),
    TEST(any_semantics_link),
    TEST(bad_bytecode_is_refused),
    {0},
};
