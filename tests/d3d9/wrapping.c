/* D3DRS_WRAP0 to 15. From 0.9 to 0.1, a wrapped coordinate goes up to 1.1, and not down by 0.8. */
#include "fixture.h"

enum {
    NEAR_START = EDGE / 4, /* where it is 0.95 if wrapped, and else 0.7 */
    NEAR_END = 3 * EDGE / 4
};

#define SHOW_FRACTIONS "ps_2_0\n dcl t0.xyz\n frc r0.xyz, t0\n mov r0.w, r0.x\n mov oC0, r0"

static void make_seam(struct vertex quad[4])
{
    make_quad(quad, 0.5F, 0xff000040);
    for (int i = 0; i < 4; i++) {
        quad[i].coordinates[0] = i & 1 ? 0.1F : 0.9F;
        quad[i].coordinates[1] = i & 2 ? 0.1F : 0.9F;
        quad[i].coordinates[2] = i & 1 ? 0.5F : 0.1F;
    }
}

static void draw_seam(void)
{
    struct vertex quad[4];
    make_seam(quad);
    draw_strip(quad);
}

static void each_lane_takes_the_short_way_if_asked(void)
{
    static const struct {
        DWORD lanes;
        D3DCOLOR near_start, near_end;
    } cases[] = {
        {D3DWRAP_U, 0xf2b333, 0x0d4d66},
        {D3DWRAP_V, 0xb3f233, 0x4d0d66},
        {D3DWRAP_U | D3DWRAP_V | D3DWRAP_W, 0xf2f233, 0x0d0d66},
        {0, 0xb3b333, 0x4d4d66},
    };
    use_shader(SHOW_FRACTIONS);
    RENDER(CULLMODE, D3DCULL_CCW);
    RENDER(WRAP1, D3DWRAP_U | D3DWRAP_V);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        RENDER(WRAP0, cases[i].lanes);
        draw_seam();
        PIXEL(NEAR_START, NEAR_START, cases[i].near_start);
        PIXEL(NEAR_END, NEAR_END, cases[i].near_end);
    }
}

static void a_stage_wraps_by_its_coordinate_index(void)
{
    const D3DCOLOR texels[] = {0xff0000, 0, 0, 0, 0, 0, 0, 0x00ff00};
    use_texture(1, D3DFMT_X8R8G8B8, COUNT_OF(texels), 1, sizeof(texels), texels);
    STAGE(0, COLOROP, D3DTOP_SELECTARG2);
    STAGE(1, COLOROP, D3DTOP_ADD);
    STAGE(1, TEXCOORDINDEX, 0);
    RENDER(WRAP1, D3DWRAP_U);
    draw_seam();
    PIXEL(NEAR_START, MIDDLE, 0x000040);
    RENDER(WRAP0, D3DWRAP_U);
    draw_seam();
    PIXEL(NEAR_START, MIDDLE, 0x00ff40);
    PIXEL(NEAR_END, MIDDLE, 0xff0040);
}

static void computed_coordinates_wrap_and_planes_still_clip(void)
{
    use_shader("vs_3_0\n dcl_position v0\n dcl_texcoord v1\n dcl_position o0\n"
               "dcl_texcoord9 o1.xy\n dcl_normal o2.x\n mov o0, v0\n mov o1.xy, v1.yxzw\n"
               "mov o2.x, v1.x");
    use_shader("ps_3_0\n dcl_normal v0.x\n dcl_texcoord9 v1.xy\n frc oC0.xy, v1\n"
               "mov oC0.zw, v0.x");
    RENDER(WRAP9, D3DWRAP_V);
    CALL(SetClipPlane, 4, ((float[]){0, 1, 0, 0}));
    RENDER(CLIPPLANEENABLE, 1 << 4);
    draw_seam();
    PIXEL(NEAR_START, NEAR_START, 0xb3f2b3);
    PIXEL(NEAR_END, NEAR_START, 0xb30d4d);
    PIXEL(NEAR_START, NEAR_END, 0);
}

static void lines_wrap_and_points_are_left_alone(void)
{
    struct vertex quad[4];
    make_seam(quad);
    quad[0].position[1] = quad[1].position[1] = 0;
    quad[2].position[0] = quad[2].position[1] = -0.5F;
    use_shader(SHOW_FRACTIONS);
    RENDER(WRAP0, D3DWRAP_U);
    CALL(SetFVF, QUAD_FVF);
    CALL(DrawPrimitiveUP, D3DPT_LINELIST, 1, quad, sizeof(*quad));
    CALL(DrawPrimitiveUP, D3DPT_POINTLIST, 1, quad + 2, sizeof(*quad));
    PIXEL(NEAR_START, MIDDLE, 0xf2e633);
    PIXEL(NEAR_START, NEAR_END, 0xe61a1a);
}

const struct test wrapping_tests[] = {
    TEST(each_lane_takes_the_short_way_if_asked),
    TEST(a_stage_wraps_by_its_coordinate_index),
    TEST(computed_coordinates_wrap_and_planes_still_clip),
    TEST(lines_wrap_and_points_are_left_alone),
    {0},
};
