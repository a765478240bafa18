/* Runs what a play has set up, in the play's variant. */
#include "play.h"

#include "bytecode/program.h"
#include "support/validate.h"

/* FNV-1a, a word at a time. */
static uint64_t hash_words(const uint32_t *words, size_t count)
{
    uint64_t hash = 0xcbf29ce484222325U;
    for (size_t i = 0; i < count; i++)
        hash = (hash ^ words[i]) * 0x100000001b3U;
    return hash;
}

static dxspv_target target_of(const struct play *play)
{
    return play->player->backend == HARNESS_OPENGL ? DXSPV_TARGET_OPENGL_4_5 : play->variant.target;
}

static void validate(void *user, const dxspv_shader *shader)
{
    struct play *play = user;
    size_t count;
    const uint32_t *words = dxspv_shader_spirv(shader, &count);
    uint64_t hash = hash_words(words, count);
    uint64_t *validated = &play->player->validated[dxspv_shader_reflection(shader)->stage];
    struct verdict verdict;
    if (hash == *validated || validate_spirv(words, count, target_of(play), &verdict))
        *validated = hash;
    else
        play_complain(play, "invalid SPIR-V: %s", verdict.reason);
}

static void apply_variant(const struct play *play, struct harness_job *job)
{
    const struct player *player = play->player;
    dxspv_options *options = &job->options;
    if (play->variant.promises) {
        harness_fill_options(player->device, options);
        options->promised_features &= ~play->unpromised;
        options->promised_features |= play->job.options.promised_features;
    }
    options->target = target_of(play);
    /* Linked, a pixel shader has no missing_inputs. */
    job->unlinked = !play->is_always_linked &&
                    (play->variant.target == DXSPV_TARGET_VULKAN_1_1 || options->missing_inputs);
    if (play->variant.state != STATE_FIXED)
        options->d3d9_specialize = DXSPV_SPECIALIZE_ALL;
    if (play->variant.state == STATE_SPECIALIZED) {
        job->specialization = &play->job.options.d3d9_state;
        options->d3d9_state = (dxspv_d3d9_state){0};
    }
}

static void observe(struct play *play, struct harness_code code)
{
    struct program program;
    program_decode(&play->task, code.bytes, code.size, &program);
    play->player->observe(play->player->user, &program, code);
}

void run_shaders(struct play *play)
{
    struct player *player = play->player;
    if (play->result_is_current)
        return;
    play->result_is_current = true;
    play->error = NULL;
    harness_result_release(&play->result);
    play->result = (struct harness_result){0};

    struct harness_job job = play->job;
    job.samplers = play->samplers.items;
    job.sampler_count = play->samplers.count;
    job.class_instances = play->class_instances.items;
    job.class_instance_count = play->class_instances.count;
    job.inspect = validate;
    job.inspect_user = play;
    job.options.captures = play->captures.items;
    job.options.capture_count = play->captures.count;
    if (play->vertex_rows && job.vertex_count > play->vertex_rows)
        play_fail(play, "the draw has more vertices than there are rows");
    job.vertex_count = job.vertex_count ? job.vertex_count : play->vertex_rows;
    apply_variant(play, &job);
    if (!assemble_shaders(play, &job))
        return;

    for (dxspv_stage stage = 0; stage < HARNESS_STAGE_COUNT; stage++) {
        if (has_shader(play, stage) && player->observe)
            observe(play, job.shaders[stage]);
    }
    if (!player->device)
        return;

    player->runs++;
    enum harness_outcome outcome = harness_run(player->device, &job, &play->result);
    if (outcome == HARNESS_FAILED)
        play_fail(play, "%s", play->result.message.text);
    if (outcome != HARNESS_OK)
        play->error = play->result.message.text;
}
