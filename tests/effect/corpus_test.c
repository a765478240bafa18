/* Real effects, and real shaders that have preshaders. DXSPV_EFFECTS may name a folder to take in
 * place of the corpus; then every preshader is drawn, and not only a sample. */
#include "drawing.h"
#include "effect/effect.h"
#include "harness/jobs.h"
#include "runtime/hash.h"

#include <stdlib.h>

#define SAMPLE_STEP 10
#define TOLERANCE 0x1p-10F
#define REGISTERS 256

static struct corpus parts[2];
static uint32_t step = SAMPLE_STEP;

typedef void shader_visitor(const char *path, const dxspv_effect *effect,
                            const dxspv_effect_shader *shader, const dxspv_reflection *reflection);

static void visit_shader(const char *path, const dxspv_effect *effect,
                         const dxspv_effect_shader *shader, shader_visitor *visit)
{
    dxspv_shader *module;
    if (dxspv_translate(NULL, shader->code, shader->size, NULL, &module) != DXSPV_OK) {
        if (effect)
            fail_msg("%s: the shader at %u does not translate", path, shader->offset);
        return;
    }
    visit(path, effect, shader, dxspv_shader_reflection(module));
    dxspv_shader_destroy(module);
}

/* A shader that stands alone has no effect. */
static void visit_part(const struct corpus *part, shader_visitor *visit)
{
    for (size_t i = 0; i < part->count; i++) {
        const struct corpus_file *file = &part->files[i];
        dxspv_effect *effect = NULL;
        if (!effect_detect(file->bytes, file->size))
            visit_shader(file->path, NULL, &(dxspv_effect_shader){file->bytes, file->size}, visit);
        else if (dxspv_effect_parse(NULL, file->bytes, file->size, &effect) != DXSPV_OK)
            fail_msg("%s is refused", file->path);
        for (uint32_t j = 0; effect && j < effect->shader_count; j++)
            visit_shader(file->path, effect, effect->shaders[j], visit);
        dxspv_effect_destroy(effect);
    }
}

static unsigned compared_defaults;

static const dxspv_effect_parameter *buffer_holding(const dxspv_effect *effect, const char *name)
{
    for (uint32_t i = 0; i < effect->buffer_count; i++) {
        for (uint32_t j = 0; j < effect->buffers[i]->member_count; j++) {
            if (!strcmp(effect->buffers[i]->members[j]->name, name))
                return effect->buffers[i];
        }
    }
    return NULL;
}

static void compare_defaults(const char *path, const dxspv_effect *effect,
                             const dxspv_effect_shader *shader, const dxspv_reflection *reflection)
{
    static float floats[REGISTERS][4];
    static uint8_t bytes[1 << 16];
    for (uint32_t i = 0; effect && i < reflection->constant_count; i++) {
        const dxspv_constant *constant = reflection->constants[i];
        const dxspv_effect_parameter *buffer = buffer_holding(effect, constant->name);
        const void *filled = NULL;
        if (buffer && !buffer->is_shared && buffer->size <= sizeof(bytes)) {
            assert_int_equal(dxspv_effect_fill_buffer(buffer, effect->defaults, bytes), DXSPV_OK);
            filled = bytes + constant->offset;
        } else if (constant->kind == DXSPV_BINDING_D3D9_FLOATS) {
            dxspv_effect_registers registers = {floats[0], .float_count = REGISTERS};
            assert_int_equal(dxspv_effect_set_registers(shader, effect->defaults, &registers), 0);
            filled = floats[constant->register_index];
        }
        if (!filled || !constant->default_value)
            continue;
        if (memcmp(filled, constant->default_value, constant->default_size) != 0)
            fail_msg("%s: the shader at %u has another default for %s", path, shader->offset,
                     constant->name);
        compared_defaults++;
    }
}

/* The compiler writes each default twice: as a parameter's value, and laid out for the shader. */
static void defaults_are_laid_out_as_the_compiler_does(void **state)
{
    (void)state;
    visit_part(&parts[0], compare_defaults);
    print_message("%u defaults agree\n", compared_defaults);
    assert_true(compared_defaults > 0);
}

static struct {
    unsigned seen, drawn, telling;
    float worst;
} tally;

static float any_parameter(const dxspv_constant *constant, uint32_t lane)
{
    struct random random = {hash_bytes(constant->name, strlen(constant->name)) + lane};
    if (constant->type == DXSPV_SCALAR_INT || constant->type == DXSPV_SCALAR_BOOL)
        return (float)(constant->type == DXSPV_SCALAR_INT) + (float)random_below(&random, 2);
    return 0.25F + (float)random_below(&random, 1000) / 1009;
}

static void compare_drawings(const char *path, const dxspv_effect *effect,
                             const dxspv_effect_shader *shader, const dxspv_reflection *reflection)
{
    (void)effect;
    if (!reflection->needs_preshader || tally.seen++ % step)
        return;
    struct harness_code code = {shader->code, shader->size};
    struct drawing expected = draw(code, any_parameter, PRESHADED_ON_CPU);
    struct drawing actual = draw(code, any_parameter, PRESHADED_IN_MODULE);
    struct drawing without = draw(code, any_parameter, NOT_PRESHADED);
    bool is_telling = false;
    for (uint32_t i = 0; i < expected.count; i++) {
        float lane = expected.lanes[i];
        if (!is_near(actual.lanes[i], lane, TOLERANCE))
            fail_msg("%s at %u: lane %u is %g, not %g", path, shader->offset, i,
                     (double)actual.lanes[i], (double)lane);
        tally.worst = fmaxf(tally.worst, fabsf(actual.lanes[i] - lane) / fmaxf(1, fabsf(lane)));
        is_telling |= !is_near(without.lanes[i], lane, TOLERANCE);
    }
    tally.drawn++;
    tally.telling += is_telling;
}

static void an_inlined_preshader_draws_the_same(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        visit_part(&parts[i], compare_drawings);
    print_message("%u shaders agree within %g; %u of them draw otherwise with no preshader\n",
                  tally.drawn, (double)tally.worst, tally.telling);
    assert_true(tally.telling > tally.drawn / 2);
}

int main(int argc, char **argv)
{
    const char *folder = getenv("DXSPV_EFFECTS");
    if (folder) {
        step = 1;
        if (!corpus_load_folder(&parts[0], folder, ""))
            return EXIT_FAILURE;
    } else if (!corpus_load_part(&parts[0], "containers", "") || !corpus_load(&parts[1])) {
        corpus_release(&parts[0]);
        return EXIT_SKIPPED;
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(defaults_are_laid_out_as_the_compiler_does),
        cmocka_unit_test(an_inlined_preshader_draws_the_same),
    };
    int failures = run_job_tests(argc, argv, tests, COUNT_OF(tests));
    corpus_release(&parts[0]);
    corpus_release(&parts[1]);
    return failures;
}
