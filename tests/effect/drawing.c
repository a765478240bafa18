#include "drawing.h"

#include "bytecode/program.h"
#include "effect/machine.h"
#include "harness/jobs.h"

#define MAX_VALUES 1024
#define MAX_TEXTURES 16
#define RESULT_REGISTERS 256
#define UNWRITTEN 0x7fd00dadU

struct scene {
    struct harness_job job;
    struct harness_value values[MAX_VALUES];
    struct harness_resource textures[MAX_TEXTURES];
    struct harness_code code;
    parameter_lane *parameter;
};

static void set(struct scene *scene, const char *file, uint32_t index, const uint32_t *bits,
                uint32_t lane_count)
{
    assert_true(scene->job.value_count < MAX_VALUES);
    struct harness_value *value = &scene->values[scene->job.value_count++];
    *value = (struct harness_value){harness_register_named(file, index)};
    memcpy(value->bits, bits, lane_count * sizeof(*bits));
}

static void set_constant(struct scene *scene, const dxspv_constant *constant)
{
    static const char *const files[] = {"c", "i", "b"};
    for (uint32_t i = 0; constant->kind < COUNT_OF(files) && i < constant->register_count; i++) {
        uint32_t bits[4];
        for (uint32_t lane = 0; lane < 4; lane++)
            bits[lane] =
                number_to_value(scene->parameter(constant, i * 4 + lane),
                                constant->kind == DXSPV_BINDING_D3D9_FLOATS ? DXSPV_SCALAR_FLOAT
                                                                            : DXSPV_SCALAR_INT);
        set(scene, files[constant->kind], constant->register_index + i, bits, 4);
    }
}

static void set_results(struct scene *scene, const char *file, const uint32_t *lanes,
                        uint32_t width)
{
    for (uint32_t i = 0; i < RESULT_REGISTERS; i++, lanes += width) {
        if (*lanes != UNWRITTEN)
            set(scene, file, i, lanes, width);
    }
}

static void run_on_cpu(struct task *task, void *argument)
{
    struct scene *scene = argument;
    struct program program;
    struct preshader preshader;
    program_decode(task, scene->code.bytes, scene->code.size, &program);
    preshader_decode(task, program.preshader, program.preshader_size, &preshader);
    struct feed *feeds =
        task_allocate_zeroed(task, preshader.register_counts[PRESHADER_INPUTS], 4 * sizeof(*feeds));
    for (uint32_t i = 0; i < preshader.inputs.count; i++) {
        const dxspv_constant *input = &preshader.inputs.constants[i];
        for (uint32_t lane = 0; lane < input->register_count * 4; lane++)
            feeds[input->register_index * 4 + lane].value =
                float_to_bits(scene->parameter(input, lane));
    }
    uint32_t lanes[3][RESULT_REGISTERS * 4];
    for (size_t i = 0; i < COUNT_OF(lanes[0]); i++)
        lanes[0][i] = lanes[1][i] = lanes[2][i] = UNWRITTEN;
    size_t count = COUNT_OF(lanes[0]);
    preshader_run(&preshader, feeds, NULL,
                  &(struct results){{lanes[0], count}, {lanes[1], count}, {lanes[2], count}});
    set_results(scene, "c", lanes[0], 4);
    set_results(scene, "i", lanes[1], 4);
    set_results(scene, "b", lanes[2], 1);
}

static void set_inputs(struct scene *scene, const dxspv_reflection *reflection)
{
    static const float color[] = {0.75F, 0.5F, 0.875F, 0.625F};
    static float texels[6][4];
    for (size_t face = 0; face < COUNT_OF(texels); face++)
        memcpy(texels[face], color, sizeof(color));
    for (uint32_t i = 0; i < reflection->input_count; i++) {
        const dxspv_element *input = reflection->inputs[i];
        float lanes[] = {0.25F + (float)i / 16, 0.5F, 0.75F - (float)i / 32, 1};
        uint32_t bits[4];
        memcpy(bits, lanes, sizeof(bits));
        if (input->register_index != DXSPV_NONE)
            set(scene, input->register_file, input->register_index, bits, 4);
    }
    for (uint32_t i = 0; i < reflection->binding_count; i++) {
        const dxspv_binding *binding = reflection->bindings[i];
        if (binding->kind == DXSPV_BINDING_D3D9_SAMPLER)
            scene->textures[scene->job.resource_count++] = (struct harness_resource){
                .index = binding->register_index,
                .dimension = binding->dimension,
                .format = HARNESS_RGBA32_FLOAT,
                .data = texels,
                .size = binding->dimension == DXSPV_DIMENSION_CUBE ? sizeof(texels) : sizeof(color),
            };
    }
}

struct drawing draw(struct harness_code code, parameter_lane *parameter, enum preshading how)
{
    static struct scene scene;
    scene.job = (struct harness_job){.values = scene.values, .resources = scene.textures};
    scene.job.options.flags = how == PRESHADED_IN_MODULE ? DXSPV_OPTION_INLINE_PRESHADER : 0;
    scene.code = code;
    scene.parameter = parameter;

    dxspv_shader *shader;
    assert_int_equal(dxspv_translate(NULL, code.bytes, code.size, &scene.job.options, &shader), 0);
    size_t word_count;
    const uint32_t *words = dxspv_shader_spirv(shader, &word_count);
    assert_valid_spirv(words, word_count, DXSPV_TARGET_DEFAULT);
    const dxspv_reflection *reflection = dxspv_shader_reflection(shader);
    assert_int_equal(reflection->needs_preshader, how != PRESHADED_IN_MODULE);
    scene.job.shaders[reflection->stage] = code;
    set_inputs(&scene, reflection);
    for (uint32_t i = 0; i < reflection->constant_count; i++)
        set_constant(&scene, reflection->constants[i]);
    dxspv_shader_destroy(shader);

    struct task task = {0};
    if (how == PRESHADED_ON_CPU)
        assert_int_equal(task_run(&task, run_on_cpu, &scene), DXSPV_OK);
    arena_release(&task.arena);

    const struct harness_result *result = run(&scene.job);
    struct drawing drawing = {0};
    for (uint32_t i = 0; i < result->output_count; i++, drawing.count += 4)
        memcpy(drawing.lanes + drawing.count, result->outputs[i].bits[0], 4 * sizeof(float));
    return drawing;
}

bool is_near(float actual, float expected, float tolerance)
{
    return actual == expected || (isnan(actual) && isnan(expected)) ||
           (isfinite(expected) &&
            fabsf(actual - expected) <= tolerance * fmaxf(1, fabsf(expected)));
}
