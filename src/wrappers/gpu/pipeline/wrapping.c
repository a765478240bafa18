/* The geometry shader for cylindrical wrapping, which Vulkan lacks. It moves a wrapped lane by
 * whole numbers, to within a half of the primitive's first vertex, and passes on all else. */
#include "gpu/pipeline/pipeline.h"

#include <dxspv/assembly.h>
#include <stdio.h>

/* A varying's register is its location. These follow them. */
enum {
    POSITION = MAX_VARYINGS,
    FIRST_CLIP,
    REGISTER_COUNT = FIRST_CLIP + 2
};

struct text {
    char letters[16 << 10];
    size_t length;
};

__attribute__((format(printf, 2, 3))) static void add(struct text *text, const char *format, ...)
{
    size_t room = sizeof(text->letters) - text->length;
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(text->letters + text->length, room, format, arguments);
    va_end(arguments);
    text->length += length > 0 && (size_t)length < room ? (size_t)length : 0;
}

static int width_of(const struct wrapping *wrapping, int index)
{
    int width = index < POSITION    ? wrapping->widths[index]
                : index == POSITION ? 4
                                    : wrapping->clip_count - 4 * (index - FIRST_CLIP);
    return width < 0 ? 0 : width > 4 ? 4 : width;
}

static void declare(struct text *text, const struct wrapping *wrapping, int index)
{
    const char *kind = index < POSITION ? "" : "_siv";
    const char *value = index < POSITION    ? ""
                        : index == POSITION ? ", position"
                                            : ", clip_distance";
    int width = width_of(wrapping, index);
    add(text, "dcl_input%s v[%d][%d].%.*s%s\n", kind, wrapping->corners, index, width, "xyzw",
        value);
    add(text, "dcl_output%s o%d.%.*s%s\n", kind, index, width, "xyzw", value);
}

static void pass_on(struct text *text, const struct wrapping *wrapping, int corner, int index)
{
    int width = width_of(wrapping, index);
    add(text, "mov o%d.%.*s, v[%d][%d]\n", index, width, "xyzw", corner, index);
    for (int lane = 0; corner > 0 && index < POSITION && lane < width; lane++) {
        char name = "xyzw"[lane];
        if (!(wrapping->lanes[index] >> lane & 1))
            continue;
        add(text, "add r0.x, v[0][%d].%c, -v[%d][%d].%c\n", index, name, corner, index, name);
        add(text, "round_ne r0.x, r0.x\n");
        add(text, "add o%d.%c, v[%d][%d].%c, r0.x\n", index, name, corner, index, name);
    }
}

static void write_shader(struct text *text, const struct wrapping *wrapping)
{
    const char *primitive = wrapping->corners == 2 ? "line" : "triangle";
    add(text, "gs_4_0\ndcl_inputprimitive %s\ndcl_outputtopology %sstrip\ndcl_maxout %d\n",
        primitive, primitive, wrapping->corners);
    for (int index = 0; index < REGISTER_COUNT; index++) {
        if (width_of(wrapping, index))
            declare(text, wrapping, index);
    }
    for (int corner = 0; corner < wrapping->corners && corner < 3; corner++) {
        for (int index = 0; index < REGISTER_COUNT; index++) {
            if (width_of(wrapping, index))
                pass_on(text, wrapping, corner, index);
        }
        add(text, "emit\n");
    }
}

static dxspv_varying_map map_for(const struct wrapping *wrapping, dxspv_stage reader)
{
    dxspv_varying_map map = {reader, MAX_VARYINGS};
    for (uint8_t i = 0; i < (uint8_t)MAX_VARYINGS; i++) {
        map.locations[i] = (dxspv_varying){
            {i, i, i, i}, {0, 1, 2, 3}, (uint8_t)width_of(wrapping, i), DXSPV_SCALAR_FLOAT};
    }
    return map;
}

const dxspv_vulkan_module *wrapping_acquire(struct gpu *gpu, const struct wrapping *wrapping)
{
    struct text text = {.length = 0};
    dxspv_blob *code;
    write_shader(&text, wrapping);
    if (dxspv_assemble(NULL, text.letters, text.length, NULL, &code) != DXSPV_OK)
        return NULL;

    dxspv_varying_map inputs = map_for(wrapping, DXSPV_STAGE_GEOMETRY);
    dxspv_varying_map outputs = map_for(wrapping, DXSPV_STAGE_PIXEL);
    dxspv_options options = {.size = sizeof(options), .input_map = &inputs, .output_map = &outputs};
    const dxspv_vulkan_module *module;
    size_t size;
    const void *bytes = dxspv_blob_data(code, &size);
    dxspv_vulkan_fill_options(gpu->runtime, &options);
    dxspv_vulkan_module_acquire(gpu->runtime, NULL, bytes, size, &options, &module);
    dxspv_blob_destroy(code);
    return module;
}
