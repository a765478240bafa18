#include "vulkan_program.h"

/* When the game first draws with this pair of shaders. */
static void acquire_modules(struct program *program, dxspv_vulkan *vulkan)
{
    for (int i = 0; i < 2; i++) {
        dxspv_vulkan_fill_options(vulkan, &program->options[i]);
        program->stages[i].options = &program->options[i];
    }
    game_check(dxspv_link(NULL, program->stages, 2));
    for (int i = 0; i < 2; i++) {
        const dxspv_link_stage *stage = &program->stages[i];
        game_check(dxspv_vulkan_module_acquire(vulkan, NULL, stage->code, stage->size,
                                               stage->options, &program->modules[i]));
        if (dxspv_shader_reflection(program->modules[i]->shader)->stage != (dxspv_stage)i)
            game_fail("give a vertex shader, then a pixel shader");
    }
}

/* When it first draws them with this state. */
static void create_pipeline(struct program *program, const struct host *host, VkPipelineCache cache)
{
    const dxspv_shader *shaders[] = {program->modules[0]->shader, program->modules[1]->shader};
    game_check(dxspv_vulkan_layout_create(host->vulkan, shaders, 2, NULL, &program->layout));
    dxspv_vulkan_stage stages[2];
    for (int i = 0; i < 2; i++) {
        dxspv_specialization specialization;
        dxspv_d3d9_specialize(shaders[i], program->state, &specialization);
        dxspv_vulkan_fill_stage(program->modules[i], &specialization, &stages[i]);
    }
    VkPipelineShaderStageCreateInfo infos[] = {stages[0].info, stages[1].info};
    program->pipeline = host_pipeline(host, cache, program->layout->handle, infos,
                                      dxspv_shader_reflection(shaders[0]));
}

void program_build(struct program *program, const struct host *host, VkPipelineCache cache)
{
    acquire_modules(program, host->vulkan);
    create_pipeline(program, host, cache);
}

void program_destroy(struct program *program, const struct host *host)
{
    vkDestroyPipeline(host->device, program->pipeline, NULL);
    dxspv_vulkan_layout_destroy(host->vulkan, program->layout);
    for (int i = 0; i < 2; i++)
        dxspv_vulkan_module_release(host->vulkan, program->modules[i]);
}
