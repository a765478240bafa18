/* Positions, blending, coordinates, points and clip planes. The expected values are worked from
 * the formulas of Direct3D 9's documentation, and from what Wine's tests record of Windows. */
#include "scene.h"

#define READS_TEXCOORD0 "ps_2_0\ndcl t0\nmov oC0, t0"

static void set_position(float x, float y, float z)
{
    set_element(SM1_USAGE_POSITION, 0, DECLTYPE_FLOAT3, VECTOR(x, y, z));
}

static void show_generated(enum coordinate_source source)
{
    scene.pixel_shader = READS_TEXCOORD0;
    scene.stages[0][TSS_TEXCOORDINDEX] = (uint32_t)source << 16;
}

static void positions_go_through_world_view_and_projection(void **state)
{
    (void)state;
    set_position(1, 2, 3);
    scene.worlds[0][0] = VECTOR(0, 1, 0, 0);
    scene.worlds[0][1] = VECTOR(-1, 0, 0, 0);
    scene.worlds[0][3] = VECTOR(10, 0, 0, 1); /* (8, 1, 3) */
    scene.view[0].x = 2;
    scene.view[3] = VECTOR(0, 0, 5, 1); /* (16, 1, 8) */
    scene.projection[1].y = 3;
    scene.projection[2] = VECTOR(0, 0, 2, 1);
    scene.projection[3] = VECTOR(0, 0, -1, 0);
    assert_vertex("oPos", 16, 3, 15, 8);

    set_element(SM1_USAGE_POSITION, 0, DECLTYPE_FLOAT4, VECTOR(1, 2, 3, 2));
    assert_vertex("oPos", 16, 3, 15, 8);

    scene.device.view = scene.device.projection = scene.device.worlds = NULL;
    assert_vertex("oPos", 1, 2, 3, 1);
}

static void pretransformed_vertices_undo_the_viewport(void **state)
{
    (void)state;
    scene.viewport = (dxspv_d3d9_viewport){100, 50, 200, 400, 0.25F, 0.5F};
    scene.worlds[0][0].x = scene.projection[1].y = 7;
    scene.render[RS_LIGHTING] = 1;
    struct vector *corners = pretransform(0, 1);
    set_element(SM1_USAGE_COLOR, 0, DECLTYPE_D3DCOLOR, VECTOR(0.25F, 0.5F, 0.75F, 1));
    corners[0] = VECTOR(250, 150, 0.75F, 0.25F);
    assert_vertex("oPos", 2, 2, 3, 4);
    assert_vertex("oD0", 0.25F, 0.5F, 0.75F, 1);
    corners[0] = VECTOR(100, 450, 0.75F, 0);
    assert_vertex("oPos", -1, -1, 0.75F, 1);
}

static void place_worlds(const uint32_t indices[4])
{
    set_position(1, 1, 1);
    scene.worlds[indices[0]][3] = VECTOR(8, 0, 0, 1);
    scene.worlds[indices[1]][3] = VECTOR(0, 8, 0, 1);
    scene.worlds[indices[2]][3] = VECTOR(0, 0, 8, 1);
    scene.worlds[indices[3]][3] = VECTOR(-16, -16, -16, 1);
    set_element(SM1_USAGE_BLENDWEIGHT, 0, DECLTYPE_FLOAT3, VECTOR(0.5F, 0.125F, 0.25F));
}

static void the_last_matrix_takes_the_weight_that_is_left(void **state)
{
    (void)state;
    place_worlds((const uint32_t[]){0, 1, 2, 3});
    assert_vertex("oPos", 9, 1, 1, 1);
    scene.render[RS_VERTEXBLEND] = 1;
    assert_vertex("oPos", 5, 5, 1, 1);
    scene.render[RS_VERTEXBLEND] = 2;
    assert_vertex("oPos", 5, 2, 4, 1);
    scene.render[RS_VERTEXBLEND] = 3;
    assert_vertex("oPos", 3, 0, 1, 1);
    scene.device.world_count = 3;
    assert_vertex("oPos", 5, 2, 3, 1);
    scene.device.element_count = 1;
    assert_vertex("oPos", 9, 1, 1, 1);
}

static void indices_choose_the_matrices(void **state)
{
    (void)state;
    place_worlds((const uint32_t[]){5, 0, 100, 255});
    scene.device.world_count = DXSPV_FIXED_WORLDS;
    scene.render[RS_VERTEXBLEND] = 3;
    scene.render[RS_INDEXEDVERTEXBLENDENABLE] = 1;
    set_element(SM1_USAGE_BLENDINDICES, 0, DECLTYPE_UBYTE4, VECTOR(5, 0, 100, 255));
    assert_vertex("oPos", 3, 0, 1, 1);
    set_element(SM1_USAGE_BLENDINDICES, 0, DECLTYPE_D3DCOLOR,
                VECTOR(100.0F / 255, 0, 5.0F / 255, 1));
    assert_vertex("oPos", 3, 0, 1, 1);

    scene.device.world_count = 101;
    assert_vertex("oPos", 4.875F, 1.875F, 2.875F, 0.875F);
    scene.render[RS_VERTEXBLEND] = VBF_0WEIGHTS;
    assert_vertex("oPos", 9, 1, 1, 1);
    scene.render[RS_INDEXEDVERTEXBLENDENABLE] = 0;
    assert_vertex("oPos", 1, 9, 1, 1);
}

static void tweening_mixes_positions_and_normals(void **state)
{
    (void)state;
    show_generated(TCI_CAMERASPACENORMAL);
    set_position(4, 0, 8);
    set_element(SM1_USAGE_POSITION, 1, DECLTYPE_FLOAT3, VECTOR(0, 4, 16));
    set_element(SM1_USAGE_NORMAL, 0, DECLTYPE_FLOAT3, VECTOR(1, 0, 0));
    set_element(SM1_USAGE_NORMAL, 1, DECLTYPE_FLOAT3, VECTOR(0, 1, 0));
    scene.worlds[0][3].x = 1;
    set_float_state(RS_TWEENFACTOR, 0.25F);
    assert_vertex("oPos", 5, 0, 8, 1);
    scene.render[RS_VERTEXBLEND] = VBF_TWEENING;
    assert_vertex("oPos", 4, 1, 10, 1);
    assert_vertex("oT0", 0.75F, 0.25F, 0, 0);
}

static void normals_take_the_inverse_transpose(void **state)
{
    (void)state;
    show_generated(TCI_CAMERASPACENORMAL);
    assert_vertex("oT0", 0, 0, 0, 0);
    set_element(SM1_USAGE_NORMAL, 0, DECLTYPE_FLOAT3, VECTOR(6, 1, 0));
    scene.worlds[0][0].x = 2;
    scene.worlds[0][3] = VECTOR(7, 8, 9, 1);
    scene.view[1].y = 0.25F;
    assert_vertex("oT0", 3, 4, 0, 0);
    scene.render[RS_NORMALIZENORMALS] = 1;
    assert_vertex("oT0", 0.6F, 0.8F, 0, 0);

    /* Half of (3, 4, 0), and half of (6, 4, 0). */
    scene.render[RS_NORMALIZENORMALS] = 0;
    scene.render[RS_VERTEXBLEND] = 1;
    set_element(SM1_USAGE_BLENDWEIGHT, 0, DECLTYPE_FLOAT1, VECTOR(0.5F));
    assert_vertex("oT0", 4.5F, 4, 0, 0);
}

static void odd_matrices_still_give_normals(void **state)
{
    (void)state;
    show_generated(TCI_CAMERASPACENORMAL);
    set_element(SM1_USAGE_NORMAL, 0, DECLTYPE_FLOAT3, VECTOR(1, 2, 3));
    scene.worlds[0][1].x = 1; /* a shear: x' = x + y */
    assert_vertex("oT0", 1, 1, 3, 0);
    scene.worlds[0][1] = VECTOR(0, 0, 0, 0);
    assert_vertex("oT0", 1, 0, 3, 0);

    /* All four rows are inverted: [1 1; 2 4] becomes [2 -0.5; -1 0.5]. */
    scene.worlds[0][1].y = 1;
    scene.worlds[0][2] = VECTOR(0, 0, 1, 1);
    scene.worlds[0][3] = VECTOR(0, 0, 2, 4);
    assert_vertex("oT0", 1, 2, 6, 0);

    for (uint32_t row = 0; row < 4; row++)
        scene.worlds[0][row] = VECTOR(0, 0, 0, row == 3 ? 1 : 0);
    scene.worlds[0][0].x = scene.worlds[0][1].y = scene.worlds[0][2].z = 0x1p-55F;
    set_element(SM1_USAGE_NORMAL, 0, DECLTYPE_FLOAT3, VECTOR(3, 0, 4));
    scene.render[RS_NORMALIZENORMALS] = 1;
    assert_vertex("oT0", 0.6F, 0, 0.8F, 0);
}

static void coordinates_are_generated_in_camera_space(void **state)
{
    (void)state;
    set_position(3, 0, 1);
    scene.view[3].z = 3;
    scene.projection[0].x = 9;
    set_element(SM1_USAGE_NORMAL, 0, DECLTYPE_FLOAT3, VECTOR(0, 0.6F, -0.8F));
    show_generated(TCI_CAMERASPACEPOSITION);
    assert_vertex("oT0", 3, 0, 4, 0);

    /* E = (-0.6, 0, -0.8), and E.N = 0.64. */
    show_generated(TCI_CAMERASPACEREFLECTIONVECTOR);
    assert_vertex("oT0", 0.6F, 0.768F, -0.224F, 0);
    /* |R - (0, 0, 1)| = sqrt(2.448) */
    show_generated(TCI_SPHEREMAP);
    assert_vertex("oT0", 0.6917412F, 0.7454288F, 0, 0);

    scene.render[RS_LOCALVIEWER] = 0;
    assert_vertex("oT0", 0.5F, 0.8F, 0, 0); /* N / 2 + 0.5 */
    show_generated(TCI_CAMERASPACEREFLECTIONVECTOR);
    assert_vertex("oT0", 0, 0.96F, -0.28F, 0);
}

static void stages_choose_their_sets(void **state)
{
    (void)state;
    scene.pixel_shader = "ps_2_0\ndcl t0\ndcl t1\ndcl t7\nadd r0, t0, c0\nadd r0, r0, t1\n"
                         "add r0, r0, t7\nmov oC0, r0";
    set_element(SM1_USAGE_TEXCOORD, 0, DECLTYPE_FLOAT2, VECTOR(1, 2));
    set_element(SM1_USAGE_TEXCOORD, 5, DECLTYPE_FLOAT4, VECTOR(3, 4, 5, 6));
    scene.stages[0][TSS_TEXCOORDINDEX] = scene.stages[1][TSS_TEXCOORDINDEX] = 5;
    scene.stages[7][TSS_TEXCOORDINDEX] = 0;
    const struct harness_result *result = run_vertices();
    assert_output(result, "oT0", 3, 4, 5, 6);
    assert_output(result, "oT1", 3, 4, 5, 6);
    assert_output(result, "oT7", 1, 2, 0, 0);
    scene.stages[1][TSS_TEXCOORDINDEX] = 2;
    assert_color(4, 6, 5, 6);
}

static void a_one_follows_the_last_coordinate_into_the_matrix(void **state)
{
    (void)state;
    static const struct vector matrix[4] = {
        {1, 2, 3, 4}, {10, 20, 30, 40}, {100, 200, 300, 400}, {1000, 2000, 3000, 4000}};
    uint32_t *flags = &scene.stages[0][TSS_TEXTURETRANSFORMFLAGS];
    show_generated(TCI_PASSTHRU);
    memcpy(scene.texture_matrices[0], matrix, sizeof(matrix));
    set_element(SM1_USAGE_TEXCOORD, 0, DECLTYPE_FLOAT2, VECTOR(2, 3));
    assert_vertex("oT0", 2, 3, 0, 0);
    *flags = 1;
    assert_vertex("oT0", 2, 3, 0, 0);
    *flags = 2;
    assert_vertex("oT0", 132, 264, 0, 0);
    *flags = 4;
    assert_vertex("oT0", 132, 264, 396, 528);
    set_element(SM1_USAGE_TEXCOORD, 0, DECLTYPE_FLOAT1, VECTOR(2));
    assert_vertex("oT0", 12, 24, 36, 48);
    set_element(SM1_USAGE_TEXCOORD, 0, DECLTYPE_FLOAT4, VECTOR(2, 3, 4, 5));
    assert_vertex("oT0", 5432, 10864, 16296, 21728);
    *flags = 3;
    set_element(SM1_USAGE_TEXCOORD, 0, DECLTYPE_FLOAT3, VECTOR(2, 3, 4));
    assert_vertex("oT0", 1432, 2864, 4296, 0);

    show_generated(TCI_CAMERASPACEPOSITION);
    set_position(5, 6, 7);
    assert_vertex("oT0", 1765, 3530, 5295, 0);
    pretransform(0, 1);
    assert_vertex("oT0", 2, 3, 4, 1);
}

static void projection_divides_by_the_last_coordinate(void **state)
{
    (void)state;
    uint32_t *flags = &scene.stages[0][TSS_TEXTURETRANSFORMFLAGS];
    set_graded_texture(0);
    set_element(SM1_USAGE_TEXCOORD, 0, DECLTYPE_FLOAT4, VECTOR(1.25F, 1.75F, 2, 4));
    for (uint32_t pass = 0; pass < 2; pass++) {
        scene.pixel_shader = pass ? "ps_1_1\ntex t0\nmov r0, t0" : NULL;
        *flags = 4 | TTFF_PROJECTED;
        assert_color(0.25F, 0.25F, 0, 1);
        *flags = 3 | TTFF_PROJECTED;
        assert_color(0.5F, 0.75F, 0, 1);
        *flags = TTFF_PROJECTED;
        assert_color(0.25F, 0.25F, 0, 1);
    }
    set_element(SM1_USAGE_TEXCOORD, 0, DECLTYPE_FLOAT3, VECTOR(1.25F, 1.75F, 2));
    assert_color(0.5F, 0.75F, 0, 1);
    scene.device.element_count = 1;
    assert_color(0, 0, 0, 1);
}

static void projection_leaves_the_w_of_a_pretransformed_vertex(void **state)
{
    (void)state;
    uint32_t *flags = &scene.stages[0][TSS_TEXTURETRANSFORMFLAGS];
    show_generated(TCI_PASSTHRU);
    set_element(SM1_USAGE_TEXCOORD, 0, DECLTYPE_FLOAT2, VECTOR(2, 3));
    *flags = TTFF_PROJECTED;
    assert_vertex("oT0", 2, 3, 0, 3);
    pretransform(0, 1);
    assert_vertex("oT0", 2, 3, 0, 1);
    set_element(SM1_USAGE_TEXCOORD, 0, DECLTYPE_FLOAT4, VECTOR(2, 3, 4, 5));
    *flags = 3 | TTFF_PROJECTED;
    assert_vertex("oT0", 2, 3, 4, 5);
}

static void point_sizes_fall_with_distance(void **state)
{
    (void)state;
    scene.device.points = scene.render[RS_POINTSCALEENABLE] = 1;
    scene.viewport.height = 100;
    set_position(0, 3, 4);
    set_float_state(RS_POINTSIZE, 2);
    set_float_state(RS_POINTSCALE_A, 15);
    set_float_state(RS_POINTSCALE_B, 2);
    set_float_state(RS_POINTSCALE_C, 3);
    assert_vertex("oPts", 20); /* 100 * 2 / sqrt(15 + 10 + 75) */
    set_element(SM1_USAGE_PSIZE, 0, DECLTYPE_FLOAT1, VECTOR(3));
    assert_vertex("oPts", 30);
    set_float_state(RS_POINTSIZE_MAX, 25);
    assert_vertex("oPts", 25);
    pretransform(0, 1);
    assert_vertex("oPts", 3);
    set_float_state(RS_POINTSIZE_MIN, 4);
    assert_vertex("oPts", 4);
}

static void sprites_show_the_whole_texture(void **state)
{
    (void)state;
    scene.device.points = 1;
    set_position(0, 0, 0.5F);
    set_float_state(RS_POINTSIZE, SCENE_SIDE);
    set_graded_texture(0);
    set_element(SM1_USAGE_TEXCOORD, 0, DECLTYPE_FLOAT2, VECTOR(0.6F, 0.3F));
    assert_pixel(draw(), 3, 0, 0.5F, 0.25F, 0, 1);
    scene.render[RS_POINTSPRITEENABLE] = 1;
    scene.stages[0][TSS_TEXTURETRANSFORMFLAGS] = 3 | TTFF_PROJECTED;
    const struct harness_result *result = draw();
    assert_pixel(result, 3, 0, 0.75F, 0, 0, 1);
    assert_pixel(result, 1, 2, 0.25F, 0.5F, 0, 1);
}

/* Bit n is set if pixel n of the second row was drawn. */
static uint32_t drawn_columns(void)
{
    const struct harness_result *result = draw();
    uint32_t columns = 0;
    for (uint32_t x = 0; x < SCENE_SIDE; x++)
        columns |= (uint32_t)!result->discarded[SCENE_SIDE + x] << x;
    return columns;
}

static void a_point_of_size_0_draws_nothing(void **state)
{
    (void)state;
    scene.device.points = 1;
    set_position(0.25F, 0.25F, 0.5F);
    set_float_state(RS_POINTSIZE, 0);
    assert_int_equal(drawn_columns(), 0x4);
    set_float_state(RS_POINTSIZE_MIN, 0);
    assert_int_equal(drawn_columns(), 0);
}

static void clip_planes_are_in_world_space_only_for_fixed_function(void **state)
{
    (void)state;
    /* World x runs from 8 to 12 across the target. */
    scene.worlds[0][0].x = 2;
    scene.worlds[0][3].x = 10;
    scene.view[3].x = -10;
    scene.projection[0].x = 0.5F;
    scene.clip_planes[2] = VECTOR(1, 0, 0, -11);
    assert_int_equal(drawn_columns(), 0xf);
    scene.render[RS_CLIPPLANEENABLE] = 4;
    assert_int_equal(drawn_columns(), 0x8);

    scene.vertex_shader = "vs_1_1\ndcl_position v0\nmov oPos, v0";
    scene.clip_planes[2] = VECTOR(-1, 0, 0, 0);
    assert_int_equal(drawn_columns(), 0x3);
    scene.render[RS_CLIPPING] = 0;
    assert_int_equal(drawn_columns(), 0xf);

    scene.vertex_shader = NULL;
    scene.render[RS_CLIPPING] = 1;
    pretransform(0, 1);
    assert_int_equal(drawn_columns(), 0xf);
}

int main(int argc, char **argv)
{
    static const struct CMUnitTest tests[] = {
        SCENE_TEST(positions_go_through_world_view_and_projection),
        SCENE_TEST(pretransformed_vertices_undo_the_viewport),
        SCENE_TEST(the_last_matrix_takes_the_weight_that_is_left),
        SCENE_TEST(indices_choose_the_matrices),
        SCENE_TEST(tweening_mixes_positions_and_normals),
        SCENE_TEST(normals_take_the_inverse_transpose),
        SCENE_TEST(odd_matrices_still_give_normals),
        SCENE_TEST(coordinates_are_generated_in_camera_space),
        SCENE_TEST(stages_choose_their_sets),
        SCENE_TEST(a_one_follows_the_last_coordinate_into_the_matrix),
        SCENE_TEST(projection_divides_by_the_last_coordinate),
        SCENE_TEST(projection_leaves_the_w_of_a_pretransformed_vertex),
        SCENE_TEST(point_sizes_fall_with_distance),
        SCENE_TEST(sprites_show_the_whole_texture),
        SCENE_TEST(a_point_of_size_0_draws_nothing),
        SCENE_TEST(clip_planes_are_in_world_space_only_for_fixed_function),
    };
    return run_job_tests(argc, argv, tests, COUNT_OF(tests));
}
