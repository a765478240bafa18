/* Runs Direct3D shaders on Vulkan, on OpenGL or on the interpreter, from one description.
 *
 *     struct harness_value input = {.name = {"v", 0}, .bits = {float_to_bits(4.0F)}};
 *     struct harness_job job = {.values = &input, .value_count = 1};
 *     job.shaders[DXSPV_STAGE_VERTEX] = (struct harness_code){code, size};
 *     struct harness_result result;
 *     if (harness_run(device, &job, &result) == HARNESS_OK)
 *         ... result.outputs[0].bits[0] ...
 *     harness_result_release(&result);
 *
 * Zero is the default for every field. A device serves one thread, and any number of jobs. */
#ifndef DXSPV_HARNESS_HARNESS_H
#define DXSPV_HARNESS_HARNESS_H

#include "harness/format.h"
#include "harness/register.h"
#include "util/arena.h"

#include <dxspv/dxspv.h>

#define HARNESS_STAGE_COUNT 6
#define HARNESS_STREAM_COUNT 4
#define HARNESS_MAX_VIEWPORTS 16

enum harness_outcome {
    HARNESS_OK,
    HARNESS_UNSUPPORTED, /* the back end cannot express the job, or the device lacks a feature */
    HARNESS_REJECTED,    /* the bytecode or the job is wrong */
    HARNESS_FAILED,      /* the driver failed, or a validation layer spoke */
};

/* Why the outcome was not HARNESS_OK. */
struct harness_message {
    char text[1024];
    uint32_t offset; /* of the instruction in its bytecode, or 0 */
};

/* Devices */

enum harness_backend {
    HARNESS_VULKAN,
    HARNESS_OPENGL,
    HARNESS_CPU,
    HARNESS_BACKEND_COUNT,
};

struct harness_device_params {
    enum harness_backend backend;
    /* Vulkan's validation layers, or OpenGL's debug output. Any message fails the job. */
    bool validate;
    uint32_t index; /* among the back end's devices */
};

struct harness_device;

/* NULL on failure, with the cause in *message. */
struct harness_device *harness_open(const struct harness_device_params *params,
                                    struct harness_message *message);
/* Accepts NULL. False if a validation layer objected, as it does to an object that is left. */
bool harness_close(struct harness_device *device);

const char *harness_device_name(const struct harness_device *device);
/* The driver and its version, such as "llvmpipe Mesa 22.3.6 (LLVM 15.0.6)"; may be empty. */
const char *harness_driver_name(const struct harness_device *device);
/* What a job may promise, and a shader may require. */
dxspv_features harness_device_features(const struct harness_device *device);
/* Adds what the runtime chooses for the device, once robust access is enabled where it is there. */
void harness_fill_options(const struct harness_device *device, dxspv_options *options);

/* "vulkan", "opengl" and "cpu". */
const char *harness_backend_name(enum harness_backend backend);
bool harness_parse_backend(const char *text, enum harness_backend *backend);

/* Jobs. In each `stages` field, bit n stands for dxspv_stage n, and 0 for every stage. */

struct harness_code {
    const void *bytes;
    size_t size;
};

/* A constant (c#, i#, b#, cb#[n]) or an input of the job's first stage (v#, t#). What is not set
 * is 0, and of two values for one register the later counts. b# is true if bits[0] is not 0.
 * "oFog" is the fog factor of a pixel shader that runs alone. */
struct harness_value {
    struct harness_register name;
    uint32_t stages;
    uint32_t bits[4];
    /* An input of a vertex, geometry or hull shader: if not NULL, it replaces `bits` with four
     * words for each of the job's vertices. */
    const uint32_t *per_vertex;
    /* An input of a pixel shader that runs alone: the centre of pixel (x, y) gets the floats
     * bits + x * step_x + y * step_y. That is interpolated, so it is exact only for short binary
     * fractions on a target whose sides are powers of two. If all steps are 0, every pixel gets
     * `bits` exactly, inf and NaN too. */
    float step_x[4], step_y[4];
};

enum harness_slot {
    HARNESS_SLOT_TEXTURE,         /* t#, and the texture of Direct3D 9's s# */
    HARNESS_SLOT_UAV,             /* u# */
    HARNESS_SLOT_CONSTANT_BUFFER, /* cb# of exactly this size; it replaces the cb#[n] values */
};

/* A slot that has no resource reads as zeros, or as (0, 0, 0, 1) in shader models 1 to 3. There,
 * options.d3d9_state must describe the texture wherever the shader's declaration does not. */
struct harness_resource {
    enum harness_slot slot;
    uint32_t stages;
    uint32_t space, index;
    dxspv_dimension dimension;  /* NONE for raw, structured and constant buffers */
    enum harness_format format; /* ignored for those */
    /* Of a texture; 0 counts as 1. A cube has six layers (+x -x +y -y +z -z), which 0 means too. */
    uint32_t width, height, depth, layers, levels, samples;
    /* Tightly packed. From the outermost: levels, layers, slices, rows, texels, samples. */
    const void *data; /* NULL means zeros */
    size_t size;      /* in bytes; a texture's must be 0 or harness_resource_size */
    uint32_t counter; /* a UAV's, at the start */
};

/* The size of one level of a texture, with 0 counted as the struct above says. */
struct harness_extent {
    uint32_t width, height, depth, layers, samples;
    size_t offset, size; /* in bytes within the data */
};

struct harness_extent harness_level_extent(const struct harness_resource *texture, uint32_t level);
size_t harness_resource_size(const struct harness_resource *resource);

enum harness_filter {
    HARNESS_FILTER_POINT,
    HARNESS_FILTER_LINEAR,
};

enum harness_address {
    HARNESS_ADDRESS_CLAMP,
    HARNESS_ADDRESS_WRAP,
    HARNESS_ADDRESS_MIRROR,
    HARNESS_ADDRESS_BORDER, /* (0, 0, 0, 0) */
};

/* D3DCMPFUNC's values. The test is "reference OP texel". */
enum harness_compare {
    HARNESS_COMPARE_DEFAULT, /* LESS_EQUAL */
    HARNESS_COMPARE_NEVER,
    HARNESS_COMPARE_LESS,
    HARNESS_COMPARE_EQUAL,
    HARNESS_COMPARE_LESS_EQUAL,
    HARNESS_COMPARE_GREATER,
    HARNESS_COMPARE_NOT_EQUAL,
    HARNESS_COMPARE_GREATER_EQUAL,
    HARNESS_COMPARE_ALWAYS,
};

/* s#. One that the job does not list is all zero: point filtering and clamping. */
struct harness_sampler {
    uint32_t stages;
    uint32_t space, index;
    enum harness_filter filter, mip_filter;
    enum harness_address address; /* on every axis */
    enum harness_compare compare; /* counts only where the shader compares */
    float lod_bias;
};

enum harness_topology {
    /* What the first of a hull or geometry shader takes; else triangles if there is a pixel
     * shader; else points. Patches need no name, since only a hull shader takes them. */
    HARNESS_TOPOLOGY_DEFAULT,
    HARNESS_POINTS,
    HARNESS_LINES,
    HARNESS_LINE_STRIP,
    HARNESS_TRIANGLES,
    HARNESS_TRIANGLE_STRIP,
    HARNESS_LINES_ADJACENT,
    HARNESS_TRIANGLES_ADJACENT,
};

/* Receives the interpreter's steps. The CPU back end defines it; the others refuse it. */
struct harness_tracer;
struct module;
struct task;

/* What the sources in the options' rules give. The interpreter knows no such rules. */
struct harness_sources {
    uint32_t words[64]; /* every buffer, and the push constants, start with these */
    uint32_t constant_count, constant_ids[32], constants[32];
    uint32_t array_offset; /* what each offset that is no immediate comes to */
};

/* What runs depends on the shaders that are given:
 *
 *   compute             `groups` are dispatched.
 *   no pixel shader     The result has each vertex that the last stage makes. Before a geometry or
 *                       hull shader, a missing vertex shader is one that passes v# on unchanged.
 *                       With no transform feedback, only a vertex shader runs so, on points.
 *   pixel shader alone  One triangle covers the target, or with HARNESS_POINTS one point, whose
 *                       size is the target's longer side.
 *   pixel and others    The primitives are drawn with Direct3D's conventions: y points up in clip
 *                       space, row 0 is the top, clockwise is the front, pixel centres are at
 *                       +0.5, and the first vertex gives flat values. Nothing is culled. Nothing
 *                       is blended, except that DXSPV_OPTION_DUAL_SOURCE writes o0 times o1. */
struct harness_job {
    struct harness_code shaders[HARNESS_STAGE_COUNT]; /* by dxspv_stage */

    /* For every stage. The OpenGL back end sets the target. With captures, the result has
     * stream_output instead of outputs. */
    dxspv_options options;
    bool unlinked; /* the stages are translated apart, and meet at the default locations */
    /* Values for the groups in options.d3d9_specialize. NULL leaves the module's defaults. */
    const dxspv_d3d9_state *specialization;
    const struct harness_sources *sources; /* NULL stands for zeros */
    dxspv_d3d9_vertex_uniforms vertex_uniforms;
    dxspv_d3d9_pixel_uniforms pixel_uniforms;

    const struct harness_value *values;
    const struct harness_resource *resources;
    const struct harness_sampler *samplers;
    const dxspv_class_instance *class_instances; /* by interface slot */
    uint32_t value_count, resource_count, sampler_count, class_instance_count;

    enum harness_topology topology;
    uint32_t vertex_count;   /* 0 means one primitive */
    uint32_t instance_count; /* 0 means 1 */
    /* The draw's offsets, which SV_VertexID and SV_InstanceID must not show. The first vertex
     * still gets the start of per_vertex. */
    uint32_t base_vertex, base_instance;

    /* The render targets, which hold 32 bits a lane; 0 means 1. Samples may be 1 or 4. */
    uint32_t width, height, layers, samples;
    uint32_t clear[4]; /* what they hold where nothing is drawn */
    /* This many viewports of equal width lie side by side; 0 means 1. */
    uint32_t viewports;
    /* Unless it is DEFAULT, pixels are tested against a depth buffer that starts as clear_depth. */
    enum harness_compare depth_test;
    float clear_depth;

    /* For a pixel shader alone: its primitive's side, depth, and clip-space w (0 means 1). */
    bool back_facing;
    float depth, w;

    uint32_t groups[3]; /* 0 means 1 */

    const struct harness_tracer *tracer;
    /* If not NULL, it is shown each translated shader that goes to a driver. */
    void (*inspect)(void *user, const dxspv_shader *shader);
    /* If not NULL, it may put other words in place of each of those, with memory from the task. */
    void (*rewrite)(void *user, struct task *task, struct module *module);
    void *inspect_user; /* for both */
};

/* Results */

/* An output register of the last stage. ps_1_x's r0 is "oC0". */
struct harness_output {
    struct harness_register name;
    uint32_t stream;
    /* The lanes that the bytecode writes anywhere; the others hold 0. Scalars such as oFog and
     * oDepth are in x. */
    uint32_t mask;
    /* Vertices, instance after instance, with strips unrolled into lists; or samples, so that
     * sample s of pixel (x, y) is bits[(y * width + x) * samples + s]. Layer follows layer. */
    uint32_t count;
    uint32_t (*bits)[4];
};

/* A UAV after the job, laid out as its resource is. */
struct harness_contents {
    uint32_t space, index;
    void *data;
    size_t size;
    uint32_t counter;
};

struct harness_bytes {
    void *data;
    size_t size;
};

struct harness_result {
    struct harness_message message;

    struct harness_output *outputs;
    struct harness_contents *uavs; /* one for each UAV of the job, in its order */
    uint32_t output_count, uav_count;
    /* With a pixel shader, one for each sample: it was discarded, or nothing covered it. */
    bool *discarded;
    /* By buffer: the whole vertices that options.captures wrote. Gaps hold 0. */
    struct harness_bytes stream_output[HARNESS_STREAM_COUNT];

    struct arena arena; /* holds all of the above */
};

/* Release the result whatever the outcome. It refers to neither the job nor the device. */
enum harness_outcome harness_run(struct harness_device *device, const struct harness_job *job,
                                 struct harness_result *result);
void harness_result_release(struct harness_result *result);

/* NULL if the result has no such register in that stream. */
const struct harness_output *harness_find_output(const struct harness_result *result,
                                                 const struct harness_register *name,
                                                 uint32_t stream);

/* Has the driver compile a shader of any stage into a pipeline, with whatever other stages that
 * takes, and destroys it again. The shader must have been translated for this back end. */
enum harness_outcome harness_build_pipeline(struct harness_device *device,
                                            const dxspv_shader *shader,
                                            struct harness_message *message);

#endif
