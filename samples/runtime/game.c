#include "game.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The red corner is transparent, so the alpha test cuts the triangle's top off. */
const struct game_vertex game_vertices[3] = {
    {{0, 2, 0, 1}, {1, 0, 0, 0}},
    {{2, -2, 0, 1}, {0, 1, 0, 1}},
    {{-2, -2, 0, 1}, {0, 0, 1, 1}},
};

static const float vertex_floats[] = {0.5F, 0, 0, 0, 0, 0.5F, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
static const float pixel_floats[] = {0, 0, 0, 0, 0, 0, 0, 0, 1, 0.5F, 1, 1};
static const dxspv_d3d9_pixel_uniforms pixel_uniforms = {.alpha_reference = 64.0F / 255};

const dxspv_d3d9_constants game_constants[2] = {
    [DXSPV_STAGE_VERTEX] = {.floats = vertex_floats, .float_count = 4},
    [DXSPV_STAGE_PIXEL] = {.floats = pixel_floats, .float_count = 3, .uniforms = &pixel_uniforms},
};

const dxspv_d3d9_state game_state = {.alpha_test = DXSPV_ALPHA_TEST_GREATER};

void game_fail(const char *message)
{
    fprintf(stderr, "%s\n", message);
    exit(1);
}

void game_check(dxspv_result result)
{
    if (result != DXSPV_OK)
        game_fail(dxspv_result_string(result));
}

uint32_t game_attribute_offset(const dxspv_element *input)
{
    if (strcmp(input->semantic, "COLOR") == 0)
        return offsetof(struct game_vertex, color);
    if (strcmp(input->semantic, "NORMAL") == 0)
        return offsetof(struct game_vertex, normal);
    if (strcmp(input->semantic, "TANGENT") == 0)
        return offsetof(struct game_vertex, tangent);
    return offsetof(struct game_vertex, position);
}

void game_read_shader(const char *path, struct game_shader *shader)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        game_fail("cannot open a shader");
    shader->size = fread(shader->code, 1, sizeof(shader->code), file);
    fclose(file);
}

void game_write_image(const char *path, const uint8_t *pixels)
{
    FILE *file = fopen(path, "wb");
    if (!file)
        game_fail("cannot create the image");
    int failed = fprintf(file, "P6 %d %d 255\n", GAME_SIZE, GAME_SIZE) < 0;
    for (size_t i = 0; i < (size_t)GAME_SIZE * GAME_SIZE; i++)
        failed |= fwrite(pixels + 4 * i, 3, 1, file) != 1;
    if (fclose(file) != 0 || failed)
        game_fail("cannot write the image");
}
