/* What ./dev demo runs: it draws the sample shaders with and without the guards. */
#include "cli/commands/device.h"
#include "cli/input/input.h"

#include <png.h>

#include <math.h>
#include <stdlib.h>

#define SIDE 384 /* of each picture, in pixels */
#define CELLS 32 /* along each side of the mesh */
#define PATCH 4  /* cells along each side of a patch, which is rippled or smooth */
#define VERTICES (CELLS * CELLS * 6)
#define PI 3.14159265F

struct mesh {
    uint32_t positions[VERTICES][4], normals[VERTICES][4], ripples[VERTICES][4];
};

typedef uint8_t picture[SIDE][2 * SIDE][3];

static void set_lanes(uint32_t lanes[4], float x, float y, float z, float w)
{
    memcpy(lanes, (const float[]){x, y, z, w}, 4 * sizeof(float));
}

/* The half of a ball that faces the viewer. */
static void build_mesh(struct mesh *mesh)
{
    static const int corners[6][2] = {{0, 0}, {0, 1}, {1, 1}, {0, 0}, {1, 1}, {1, 0}};
    for (int i = 0; i < VERTICES; i++) {
        int column = i / 6 % CELLS, row = i / 6 / CELLS;
        float longitude = ((float)(column + corners[i % 6][0]) / CELLS - 0.5F) * PI;
        float latitude = ((float)(row + corners[i % 6][1]) / CELLS - 0.5F) * PI;
        float x = sinf(longitude) * cosf(latitude), y = sinf(latitude);
        float z = cosf(longitude) * cosf(latitude);
        float strength = (float)((column / PATCH + row / PATCH) % 2);
        set_lanes(mesh->positions[i], x, y, z, 1);
        set_lanes(mesh->normals[i], x, y, z, 0);
        set_lanes(mesh->ripples[i], strength * cosf(longitude), 0, strength * -sinf(longitude),
                  longitude * CELLS / PI);
    }
}

/* As a Direct3D render target stores it: NaN becomes 0. */
static uint8_t to_byte(float value)
{
    return (uint8_t)lroundf(255 * fminf(fmaxf(value, 0), 1));
}

/* Draws the left or the right half of the picture, and counts its NaN pixels. */
static bool draw(struct harness_device *device, struct harness_job job, dxspv_float_profile profile,
                 picture pixels, size_t left, uint32_t *nan_count)
{
    job.options.float_profile = profile;
    struct harness_result result;
    bool is_drawn = harness_run(device, &job, &result) == HARNESS_OK;
    if (!is_drawn)
        tell_user("%s", result.message.text);
    for (size_t i = 0; is_drawn && i < (size_t)SIDE * SIDE; i++) {
        const uint32_t *color = result.outputs[0].bits[i];
        *nan_count += isnan(bits_to_float(color[0])) != 0;
        for (size_t lane = 0; lane < 3; lane++)
            pixels[i / SIDE][left + i % SIDE][lane] = to_byte(bits_to_float(color[lane]));
    }
    harness_result_release(&result);
    return is_drawn;
}

static bool save(picture pixels, const char *path)
{
    png_image image = {
        .version = PNG_IMAGE_VERSION, .width = 2 * SIDE, .height = SIDE, .format = PNG_FORMAT_RGB};
    bool is_saved = png_image_write_to_file(&image, path, 0, pixels, 0, NULL);
    if (!is_saved)
        tell_user("cannot write '%s': %s", path, image.message);
    return is_saved;
}

static bool render(struct harness_device *device, const struct bytes code[2], const char *path)
{
    static struct mesh mesh;
    static picture pixels;
    build_mesh(&mesh);
    struct harness_value values[] = {
        {.name = {"c", 0}},
        {.name = {"c", 1}},
        {.name = {"c", 2}},
        {.name = {"c", 3}},
        {.name = {"v", 0}, .per_vertex = (const uint32_t *)mesh.positions},
        {.name = {"v", 1}, .per_vertex = (const uint32_t *)mesh.normals},
        {.name = {"v", 2}, .per_vertex = (const uint32_t *)mesh.ripples},
    };
    set_lanes(values[0].bits, 0.9F, 0, 0, 0);
    set_lanes(values[1].bits, 0, 0.9F, 0, 0);
    set_lanes(values[2].bits, 0, 0, -0.25F, 0.5F);
    set_lanes(values[3].bits, 0, 0, 0, 1);
    struct harness_job job = {
        .shaders = {{code[0].data, code[0].size}, {code[1].data, code[1].size}},
        .values = values,
        .value_count = COUNT_OF(values),
        .vertex_count = VERTICES,
        .width = SIDE,
        .height = SIDE,
    };
    set_lanes(job.clear, 0.82F, 0.86F, 0.9F, 1);

    uint32_t guarded = 0, unguarded = 0;
    if (!draw(device, job, DXSPV_FLOAT_D3D9, pixels, 0, &guarded) ||
        !draw(device, job, DXSPV_FLOAT_NONE, pixels, SIDE, &unguarded) || !save(pixels, path))
        return false;
    printf("%s shows a ball whose shaders normalise a zero vector:\n"
           "  left, with the guards  %6u NaN pixels\n"
           "  right, without them    %6u NaN pixels, which come out black\n",
           path, guarded, unguarded);
    return guarded == 0;
}

int main(int argc, char **argv)
{
    if (argc != 4) {
        fputs("usage: dxspv-demo VERTEX_SHADER PIXEL_SHADER PNG\n", stderr);
        return STATUS_USAGE;
    }
    struct bytes code[2] = {0};
    struct harness_device *device =
        open_device(&(struct harness_device_params){0}, &(dxspv_options){0});
    struct log logs[2] = {{argv[1], stderr}, {argv[2], stderr}};
    const struct settings settings = {0};
    bool is_done = device && read_shader(argv[1], &code[0], &settings, &logs[0]) &&
                   read_shader(argv[2], &code[1], &settings, &logs[1]) &&
                   render(device, code, argv[3]);
    log_close(&logs[0]);
    log_close(&logs[1]);
    free(code[0].data);
    free(code[1].data);
    harness_close(device);
    return is_done ? STATUS_DONE : STATUS_FAILED;
}
