/* From assembly text to a draw, with and without the guards: dxspv-demo VERTEX PIXEL IMAGE.png */
#include "vulkan_program.h"

#include <dxspv/assembly.h>

#include <png.h>

#include <math.h>
#include <stdio.h>

#define SIDE 384 /* of each picture, in pixels */
#define CELLS 32 /* along each side of the mesh */
#define PATCH 4  /* cells along each side of a patch, which is rippled or smooth */
#define VERTICES (CELLS * CELLS * 6)
#define PI 3.14159265F

static const float projection[4][4] = {{0.9F}, {0, 0.9F}, {0, 0, -0.25F, 0.5F}, {0, 0, 0, 1}};
static struct game_vertex ball[VERTICES];
static uint8_t picture[SIDE][2 * SIDE][3];

/* The half that faces the viewer. */
static void build_ball(void)
{
    static const int corners[6][2] = {{0, 0}, {0, 1}, {1, 1}, {0, 0}, {1, 1}, {1, 0}};
    for (int i = 0; i < VERTICES; i++) {
        int column = i / 6 % CELLS, row = i / 6 / CELLS;
        float longitude = ((float)(column + corners[i % 6][0]) / CELLS - 0.5F) * PI;
        float latitude = ((float)(row + corners[i % 6][1]) / CELLS - 0.5F) * PI;
        float x = sinf(longitude) * cosf(latitude), y = sinf(latitude);
        float z = cosf(longitude) * cosf(latitude);
        float ripple = (float)((column / PATCH + row / PATCH) % 2);
        ball[i] = (struct game_vertex){
            .position = {x, y, z, 1},
            .normal = {x, y, z, 0},
            .tangent = {ripple * cosf(longitude), 0, ripple * -sinf(longitude),
                        longitude * CELLS / PI},
        };
    }
}

static void print_diagnostic(void *user, const dxspv_diagnostic *diagnostic)
{
    (void)user;
    fprintf(stderr, "%s:%u: %s\n", diagnostic->file, diagnostic->line, diagnostic->message);
}

static dxspv_blob *assemble(const char *path)
{
    static struct game_shader text;
    game_read_shader(path, &text);
    dxspv_context *context;
    game_check(
        dxspv_context_create(&(dxspv_context_params){.diagnose = print_diagnostic}, &context));
    dxspv_blob *code;
    game_check(dxspv_assemble(context, text.code, text.size, &(dxspv_assemble_params){.path = path},
                              &code));
    dxspv_context_destroy(context);
    return code;
}

static void draw(const struct host *host, dxspv_blob *const code[2], dxspv_float_profile profile)
{
    /* c0 to c3 fit in push constants, so the draw needs no descriptors. */
    const dxspv_binding_rule floats = {DXSPV_BINDING_D3D9_FLOATS, .set = DXSPV_SET_PUSH_CONSTANTS,
                                       .push_size = sizeof(projection)};
    struct program program = {0};
    for (int i = 0; i < 2; i++) {
        program.stages[i].code = dxspv_blob_data(code[i], &program.stages[i].size);
        program.options[i] = (dxspv_options){
            .float_profile = profile, .binding_rules = &floats, .binding_rule_count = 1};
    }
    program_build(&program, host, VK_NULL_HANDLE);
    if (program.layout->set_count > 0)
        game_fail("this sample binds only c0 to c3");
    host_draw(host, program.pipeline, program.layout, NULL, projection);
    program_destroy(&program, host);
}

/* Stores colours as a Direct3D render target does, where NaN becomes 0, and counts the NaNs. */
static uint32_t copy_to_picture(const struct host *host, size_t left)
{
    float(*colors)[4] = (void *)host->mapped;
    uint32_t nan_count = 0;
    for (size_t i = 0; i < (size_t)SIDE * SIDE; i++) {
        nan_count += isnan(colors[i][0]) != 0;
        for (size_t lane = 0; lane < 3; lane++)
            picture[i / SIDE][left + i % SIDE][lane] =
                (uint8_t)lroundf(255 * fminf(fmaxf(colors[i][lane], 0), 1));
    }
    return nan_count;
}

int main(int argc, char **argv)
{
    if (argc != 4)
        game_fail("usage: dxspv-demo VERTEX PIXEL IMAGE.png");
    dxspv_blob *code[] = {assemble(argv[1]), assemble(argv[2])};
    build_ball();
    struct host host = {
        .scene = {SIDE, VK_FORMAT_R32G32B32A32_SFLOAT, ball, VERTICES, {{0.82F, 0.86F, 0.9F, 1}}}};
    host_open(&host);

    draw(&host, code, DXSPV_FLOAT_D3D9);
    uint32_t guarded = copy_to_picture(&host, 0);
    draw(&host, code, DXSPV_FLOAT_NONE);
    uint32_t unguarded = copy_to_picture(&host, SIDE);

    host_close(&host);
    dxspv_blob_destroy(code[0]);
    dxspv_blob_destroy(code[1]);

    png_image image = {
        .version = PNG_IMAGE_VERSION, .width = 2 * SIDE, .height = SIDE, .format = PNG_FORMAT_RGB};
    if (!png_image_write_to_file(&image, argv[3], 0, picture, 0, NULL))
        game_fail(image.message);
    printf("%s shows a ball whose shaders normalise a zero vector:\n"
           "  left, with the guards  %6u NaN pixels\n"
           "  right, without them    %6u NaN pixels, which come out black\n",
           argv[3], guarded, unguarded);
    return guarded != 0;
}
