/* Dresses a key as a program with no instructions, and translates it. */
#include "translate/fixed/fixed.h"

/* The IR grows past this for many lights or stages. */
#define EXPECTED_NODES 400

ir_value fixed_constant(struct sm1 *s, size_t offset, uint32_t width)
{
    ir_value whole = dx9_float(s, (uint32_t)(offset / FLOAT_REGISTER_SIZE));
    return ir_pack(s->ir, whole, ((1U << width) - 1) << offset / sizeof(float) % 4);
}

void fixed_write(struct sm1 *s, enum register_file file, uint32_t index, ir_value value)
{
    struct sm1_register *output = &s->files[file][index];
    output->used = (uint8_t)((1U << ir_width(s->ir, value)) - 1);
    ir_write(s->ir, &output->value, output->used, value);
}

static void describe_vertex(const struct vertex_key *key, struct program *program)
{
    uint32_t *counts = program->register_counts;
    program->profile = "vs_fixed";
    counts[FILE_FLOAT] = (uint32_t)(fixed_vertex_layout(key).size / FLOAT_REGISTER_SIZE);
    counts[FILE_INPUT] = counts[FILE_OUTPUT] = key->input_count;
    counts[FILE_POSITION] = counts[FILE_FOG] = counts[FILE_POINT_SIZE] = 1;
    counts[FILE_VERTEX_COLOR] = 2;
    counts[FILE_VERTEX_TEXCOORD] = DXSPV_FIXED_STAGES;
}

static void describe_pixel(const struct pixel_key *key, struct program *program)
{
    uint32_t *counts = program->register_counts;
    program->profile = "ps_fixed";
    counts[FILE_FLOAT] = sizeof(struct pixel_constants) / FLOAT_REGISTER_SIZE;
    counts[FILE_INPUT] = 2;
    counts[FILE_TEXTURE] = counts[FILE_SAMPLER] = key->stage_count;
}

void describe_fixed(struct task *task, const void *code, size_t size, struct program *program)
{
    struct fixed_key key;
    task_locate(task, 0, NULL);
    if (size < sizeof(key))
        task_reject(task, "the fixed-function key is cut off");
    memcpy(&key, code, sizeof(key));
    if (fixed_key_fault(&key))
        task_reject(task, "the fixed-function key has a wrong %s", fixed_key_fault(&key));
    task_locate(task, DXSPV_NONE, NULL);

    *program = (struct program){.stage = key.stage};
    if (key.stage == DXSPV_STAGE_VERTEX)
        describe_vertex(&key.vertex, program);
    else
        describe_pixel(&key.pixel, program);
}

void translate_fixed(struct translation *t, struct task *task, const void *code, size_t size,
                     struct program *program, const dxspv_options *options)
{
    struct fixed_key key;
    struct sm1 s;
    describe_fixed(task, code, size, program);
    memcpy(&key, code, sizeof(key));
    start_translation(t, task, program, options, EXPECTED_NODES);
    dx9_prepare(&s, t);
    if (key.stage == DXSPV_STAGE_VERTEX)
        fixed_translate_vertex(&s, &key.vertex);
    else
        fixed_translate_pixel(&s, &key.pixel);
    dx9_finish(&s);
    finish_translation(t);
}
