/* Random pipelines, in which each input must receive its own output. DXSPV_LINK_SEED and
 * DXSPV_LINK_COUNT choose others. */
#include "harness/jobs.h"
#include "matching.h"
#include "stages.h"
#include "support/validate.h"

#include <stdio.h>
#include <stdlib.h>

#define TOLERANCE (1.0F / 32)
/* Ten full registers that are interpolated in two ways, and two flat colours. */
#define MOST_D3D9_LOCATIONS 13

struct shape {
    uint32_t vertex_model, pixel_model;
    bool has_middle_stages;
};

struct pipeline {
    struct harness_job job;
    struct interface last; /* of the stages that have gone to the driver */
    bool has_last, last_is_hull;
};

static uint32_t setting(const char *name, uint32_t fallback)
{
    const char *text = getenv(name);
    return text ? (uint32_t)strtoul(text, NULL, 0) : fallback;
}

static void inspect(void *user, const dxspv_shader *shader)
{
    struct pipeline *pipeline = user;
    const dxspv_reflection *reflection = dxspv_shader_reflection(shader);
    size_t count;
    const uint32_t *words = dxspv_shader_spirv(shader, &count);
    struct verdict verdict;
    dxspv_target target =
        backend == HARNESS_OPENGL ? DXSPV_TARGET_OPENGL_4_5 : DXSPV_TARGET_DEFAULT;
    if (!validate_spirv(words, count, target, &verdict))
        fail_msg("%s: %s", reflection->profile, verdict.reason);

    /* A hull shader also writes what it reads back itself. */
    struct interface interface = interface_of(shader);
    uint32_t left_over = pipeline->has_last ? assert_matches(&pipeline->last, &interface) : 0;
    assert_true(!left_over || pipeline->last_is_hull);
    uint32_t highest = 0;
    for (uint32_t i = 0; i < reflection->input_count; i++)
        highest = max_u32(highest, reflection->inputs[i]->register_index);
    if (reflection->stage != DXSPV_STAGE_DOMAIN && highest < 16)
        assert_in_range(location_count(interface.inputs), 0,
                        reflection->major < 4 ? MOST_D3D9_LOCATIONS : 16);
    pipeline->last = interface;
    pipeline->has_last = true;
    pipeline->last_is_hull = reflection->stage == DXSPV_STAGE_HULL;
}

/* The stage's text is what has been written since the last one. */
static void add_stage(struct pipeline *pipeline, const struct writer *writer, dxspv_stage stage,
                      uint32_t *start)
{
    pipeline->job.shaders[stage] = assemble(writer->text.data + *start);
    *start = writer->text.size;
}

static void write_stages(struct pipeline *pipeline, struct writer *writer, struct shape shape)
{
    uint32_t start = 0;
    uint32_t middle = shape.has_middle_stages ? 1 + random_below(&writer->random, 3) : 0;
    write_vertex_shader(writer, shape.vertex_model);
    add_stage(pipeline, writer, DXSPV_STAGE_VERTEX, &start);
    if (middle & 1) {
        write_hull_shader(writer);
        add_stage(pipeline, writer, DXSPV_STAGE_HULL, &start);
        write_domain_shader(writer);
        add_stage(pipeline, writer, DXSPV_STAGE_DOMAIN, &start);
    }
    if (middle & 2) {
        write_geometry_shader(writer);
        add_stage(pipeline, writer, DXSPV_STAGE_GEOMETRY, &start);
    }
    write_pixel_shader(writer, shape.pixel_model);
    add_stage(pipeline, writer, DXSPV_STAGE_PIXEL, &start);
}

/* Returns how many lanes were checked that came all the way. */
static uint32_t check_pipeline(uint64_t seed, struct shape shape)
{
    struct task task = {0};
    struct writer writer = {{seed}, {&task}};
    uint32_t corners[2][12];
    memcpy(corners[0], corner_positions, sizeof(corners[0]));
    memcpy(corners[1], corner_offsets, sizeof(corners[1]));
    const struct harness_value values[] = {
        {{"v", 0}, .per_vertex = corners[0]},
        {{"v", 1}, .per_vertex = corners[1]},
    };
    struct pipeline pipeline = {{.values = values, .value_count = 2, .inspect = inspect}};
    pipeline.job.inspect_user = &pipeline;
    writer.shades_flat = random_one_in(&writer.random, 3);
    pipeline.job.options.d3d9_state.flat_shading = writer.shades_flat;
    if (random_one_in(&writer.random, 3))
        pipeline.job.options.d3d9_specialize = DXSPV_SPECIALIZE_ALL;
    write_stages(&pipeline, &writer, shape);

    const struct harness_result *result = run(&pipeline.job);
    for (uint32_t left = writer.checked_registers; left; left &= left - 1) {
        uint32_t number = lowest_bit(left);
        struct harness_register name =
            harness_register_named(shape.pixel_model < 4 ? "oC" : "o", number / 4);
        const struct harness_output *output = harness_find_output(result, &name, 0);
        float error = output ? bits_to_float(output->bits[0][number % 4]) - 1 : -1;
        if (!(error >= 0 && error < TOLERANCE)) {
            fputs(writer.text.data, stderr);
            fail_msg("seed %llu: register %u is off by %g", (unsigned long long)seed, number,
                     (double)error);
        }
    }
    arena_release(&task.arena);
    return writer.written_lanes;
}

static void check_shapes(const struct shape *shapes, uint32_t shape_count, uint32_t share)
{
    uint32_t first = setting("DXSPV_LINK_SEED", 1), count = setting("DXSPV_LINK_COUNT", 8) * share;
    uint32_t lanes = 0;
    for (uint32_t seed = first; seed - first < count; seed++)
        lanes += check_pipeline(seed, shapes[seed % shape_count]);
    print_message("%u pipelines carried %u lanes\n", count, lanes);
    assert_true(lanes >= count);
}

static void models_1_to_3_meet_by_semantic(void **state)
{
    (void)state;
    static const struct shape shapes[] = {{3, 3}, {2, 2}, {3, 3}, {2, 3}, {3, 3}, {3, 2}};
    check_shapes(shapes, COUNT_OF(shapes), 4);
}

static void models_4_and_5_meet_by_register(void **state)
{
    (void)state;
    check_shapes(&(struct shape){4, 4}, 1, 2);
}

static void the_families_meet_by_semantic(void **state)
{
    (void)state;
    static const struct shape shapes[] = {{3, 4}, {4, 3}, {2, 4}, {4, 2}};
    check_shapes(shapes, COUNT_OF(shapes), 2);
}

static void lanes_pass_along_a_chain(void **state)
{
    (void)state;
    static const struct shape shapes[] = {{4, 4, true}, {3, 3, true}, {4, 4, true}};
    check_shapes(shapes, COUNT_OF(shapes), 2);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(models_1_to_3_meet_by_semantic),
        cmocka_unit_test(models_4_and_5_meet_by_register),
        cmocka_unit_test(the_families_meet_by_semantic),
        cmocka_unit_test(lanes_pass_along_a_chain),
    };
    /* The interpreter knows only what Direct3D itself can pair, and has no middle stages. */
    bool interprets = argc == 2 && strcmp(argv[1], "cpu") == 0;
    return run_job_tests(argc, argv, tests, interprets ? 2 : COUNT_OF(tests));
}
