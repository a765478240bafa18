/* Builds pipelines, and keeps the last few: tests run one shader on many inputs. */
#include "harness/vulkan/gpu.h"

#include <stdlib.h>

static void check_group_size(const struct gpu *gpu, const uint32_t size[3])
{
    const VkPhysicalDeviceLimits *limits = &gpu->owner->adapter.properties.limits;
    bool fits = (uint64_t)size[0] * size[1] * size[2] <= limits->maxComputeWorkGroupInvocations;
    for (uint32_t axis = 0; axis < 3; axis++)
        fits &= size[axis] <= limits->maxComputeWorkGroupSize[axis];
    if (!fits)
        harness_unsupported(gpu->task, "the device has no thread groups of %u x %u x %u", size[0],
                            size[1], size[2]);
}

VkShaderModule gpu_module(struct gpu *gpu, struct module module)
{
    FOR_EACH_INSTRUCTION(at, module)
    {
        REFUSE_IF_LACKING(gpu, interpolation_functions,
                          declares_capability(at, SpvCapabilityInterpolationFunction),
                          "interpolation at a chosen place");
        REFUSE_IF_LACKING(gpu, isolines, declares_mode(at, SpvExecutionModeIsolines), "isolines");
        REFUSE_IF_LACKING(gpu, point_mode, declares_mode(at, SpvExecutionModePointMode),
                          "tessellation into points");
        if (declares_mode(at, SpvExecutionModeLocalSize))
            check_group_size(gpu, at + 3);
    }
    VkShaderModuleCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
        .codeSize = module.word_count * sizeof(uint32_t),
        .pCode = module.words,
    };
    VkShaderModule handle;
    CREATE(gpu, ShaderModule, modules, &info, &handle);
    return handle;
}

static void create_layout(struct gpu *gpu, const struct plan *plan, struct pipeline *pipeline)
{
    const dxspv_shader *shaders[HARNESS_STAGE_COUNT];
    uint32_t count = 0;
    for (uint32_t stage = 0; stage < HARNESS_STAGE_COUNT; stage++) {
        if (plan->stages[stage].shader)
            shaders[count++] = plan->stages[stage].shader;
    }
    dxspv_vulkan_layout_params params = {.unbounded_count = plan->state.unbounded_count};
    dxspv_result error = dxspv_vulkan_layout_create(gpu->logical.runtime, shaders, count, &params,
                                                    &pipeline->layout);
    if (error == DXSPV_ERROR_LIMIT)
        harness_unsupported(gpu->task,
                            "the device has too few sets, descriptors or push constants");
    if (error != DXSPV_OK)
        harness_fail(gpu->task, &gpu->owner->base, "dxspv_vulkan_layout_create: %s",
                     dxspv_result_string(error));
}

static void add_capture_set(struct gpu *gpu, struct pipeline *pipeline)
{
    const dxspv_vulkan_layout *layout = pipeline->layout;
    if (layout->set_count >= gpu->owner->adapter.properties.limits.maxBoundDescriptorSets)
        harness_unsupported(gpu->task, "the device has no set left for the outputs");
    VkDescriptorSetLayoutBinding binding = {0, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1,
                                            VK_SHADER_STAGE_VERTEX_BIT};
    VkDescriptorSetLayoutCreateInfo set = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                           .bindingCount = 1, .pBindings = &binding};
    CHECK(gpu, vkCreateDescriptorSetLayout, gpu->device, &set, NULL, &pipeline->capture_set);

    VkDescriptorSetLayout sets[DXSPV_VULKAN_MAX_SETS + 1];
    for (uint32_t i = 0; i <= layout->set_count; i++)
        sets[i] = i < layout->set_count ? layout->sets[i] : pipeline->capture_set;
    VkPipelineLayoutCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
        .setLayoutCount = layout->set_count + 1,
        .pSetLayouts = sets,
        .pushConstantRangeCount = layout->push_constants.size > 0,
        .pPushConstantRanges = &layout->push_constants,
    };
    CHECK(gpu, vkCreatePipelineLayout, gpu->device, &info, NULL, &pipeline->capturing_layout);
}

static uint32_t describe_stages(struct gpu *gpu, const struct plan *plan,
                                VkPipelineShaderStageCreateInfo *infos)
{
    static const VkShaderStageFlagBits partner_bits[HARNESS_STAGE_COUNT] = {
        [DXSPV_STAGE_VERTEX] = VK_SHADER_STAGE_VERTEX_BIT,
        [DXSPV_STAGE_HULL] = VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT,
        [DXSPV_STAGE_DOMAIN] = VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT,
    };
    uint32_t count = 0;
    for (uint32_t i = 0; i < HARNESS_STAGE_COUNT; i++) {
        const struct plan_stage *stage = &plan->stages[i];
        if (!stage->module.words)
            continue;
        dxspv_vulkan_module module = {gpu_module(gpu, stage->module), stage->shader};
        if (stage->shader) {
            dxspv_vulkan_stage *filled = task_allocate(gpu->task, 1, sizeof(*filled));
            dxspv_vulkan_fill_stage(&module, &stage->specialization, filled);
            infos[count++] = filled->info;
        } else {
            infos[count++] = (VkPipelineShaderStageCreateInfo){
                .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                .stage = partner_bits[i],
                .module = module.handle,
                .pName = "main",
            };
        }
    }
    return count;
}

static VkAttachmentDescription attachment(VkFormat format, uint32_t samples)
{
    return (VkAttachmentDescription){
        .format = format,
        .samples = (VkSampleCountFlagBits)samples,
        .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
        .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
        .initialLayout = VK_IMAGE_LAYOUT_GENERAL,
        .finalLayout = VK_IMAGE_LAYOUT_GENERAL,
    };
}

/* The attachments are depth and stencil, then the colours that there are. */
static void create_render_pass(struct gpu *gpu, const struct plan_state *state,
                               struct pipeline *pipeline)
{
    VkAttachmentDescription attachments[PLAN_MAX_TARGETS + 1];
    VkAttachmentReference colors[PLAN_MAX_TARGETS];
    uint32_t count = 0;
    if (state->rasterizes)
        attachments[count++] = attachment(DEPTH_STENCIL_FORMAT, state->samples);
    for (uint32_t i = 0; i < state->target_count; i++) {
        colors[i] = (VkAttachmentReference){VK_ATTACHMENT_UNUSED, VK_IMAGE_LAYOUT_GENERAL};
        if (state->targets[i]) {
            colors[i].attachment = count;
            attachments[count++] =
                attachment(vulkan_vector_format(state->targets[i]), state->samples);
        }
    }
    VkAttachmentReference depth = {0, VK_IMAGE_LAYOUT_GENERAL};
    VkSubpassDescription subpass = {
        .colorAttachmentCount = state->target_count,
        .pColorAttachments = colors,
        .pDepthStencilAttachment = state->rasterizes ? &depth : NULL,
    };
    VkRenderPassCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
        .attachmentCount = count,
        .pAttachments = attachments,
        .subpassCount = 1,
        .pSubpasses = &subpass,
    };
    CHECK(gpu, vkCreateRenderPass, gpu->device, &info, NULL, &pipeline->render_pass);
}

struct input_state {
    VkVertexInputBindingDescription binding;
    VkVertexInputAttributeDescription attributes[PLAN_MAX_ATTRIBUTES];
    VkPipelineVertexInputStateCreateInfo vertices;
    VkPipelineInputAssemblyStateCreateInfo assembly;
    VkPipelineTessellationStateCreateInfo tessellation;
};

static void describe_input(const struct gpu *gpu, const struct plan_state *state,
                           struct input_state *input)
{
    static const VkPrimitiveTopology topologies[] = {
        [HARNESS_TOPOLOGY_DEFAULT] = VK_PRIMITIVE_TOPOLOGY_PATCH_LIST,
        [HARNESS_POINTS] = VK_PRIMITIVE_TOPOLOGY_POINT_LIST,
        [HARNESS_LINES] = VK_PRIMITIVE_TOPOLOGY_LINE_LIST,
        [HARNESS_LINE_STRIP] = VK_PRIMITIVE_TOPOLOGY_LINE_STRIP,
        [HARNESS_TRIANGLES] = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST,
        [HARNESS_TRIANGLE_STRIP] = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP,
        [HARNESS_LINES_ADJACENT] = VK_PRIMITIVE_TOPOLOGY_LINE_LIST_WITH_ADJACENCY,
        [HARNESS_TRIANGLES_ADJACENT] = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST_WITH_ADJACENCY,
    };
    *input = (struct input_state){
        .binding.stride = state->attribute_count * PLAN_ATTRIBUTE_SIZE,
        .vertices = {VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO, NULL, 0,
                     state->attribute_count > 0, &input->binding, state->attribute_count,
                     input->attributes},
        .assembly = {VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
                     .topology = topologies[state->topology]},
        .tessellation = {VK_STRUCTURE_TYPE_PIPELINE_TESSELLATION_STATE_CREATE_INFO,
                         .patchControlPoints = state->patch_size},
    };
    for (uint32_t i = 0; i < state->attribute_count; i++) {
        uint32_t location = state->attributes[i].location;
        if (location >= gpu->owner->adapter.properties.limits.maxVertexInputAttributes)
            harness_unsupported(gpu->task, "the device has no vertex attribute %u", location);
        input->attributes[i] = (VkVertexInputAttributeDescription){
            location, 0, vulkan_vector_format(state->attributes[i].type), i * PLAN_ATTRIBUTE_SIZE};
    }
}

struct output_state {
    VkPipelineViewportStateCreateInfo viewports;
    VkPipelineRasterizationStateCreateInfo rasterizer;
    VkPipelineMultisampleStateCreateInfo multisample;
    VkPipelineDepthStencilStateCreateInfo depth_stencil;
    VkPipelineColorBlendAttachmentState targets[PLAN_MAX_TARGETS];
    VkPipelineColorBlendStateCreateInfo blend;
    VkPipelineDynamicStateCreateInfo dynamic;
};

static void describe_output(const struct plan_state *state, struct output_state *output)
{
    static const VkDynamicState dynamic[] = {VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR};
    static const VkStencilOpState mark = {
        .passOp = VK_STENCIL_OP_REPLACE,
        .compareOp = VK_COMPARE_OP_ALWAYS,
        .writeMask = UINT8_MAX,
        .reference = 1,
    };
    *output = (struct output_state){
        .viewports = {VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
                      .viewportCount = state->viewports, .scissorCount = state->viewports},
        .rasterizer = {VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
                       .rasterizerDiscardEnable = !state->rasterizes,
                       .frontFace = VK_FRONT_FACE_CLOCKWISE, .lineWidth = 1},
        .multisample = {VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
                        .rasterizationSamples = (VkSampleCountFlagBits)state->samples},
        .depth_stencil = {VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
                          .depthTestEnable = VK_TRUE, .depthWriteEnable = VK_TRUE,
                          .depthCompareOp = vulkan_compare(state->depth_test),
                          .stencilTestEnable = VK_TRUE, .front = mark, .back = mark},
        .blend = {VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
                  .attachmentCount = state->target_count, .pAttachments = output->targets},
        .dynamic = {VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO, NULL, 0,
                    COUNT_OF(dynamic), dynamic},
    };
    for (uint32_t i = 0; i < state->target_count; i++)
        output->targets[i].colorWriteMask = state->written_targets >> i & 1 ? 0xf : 0;
    if (state->dual_source) {
        output->targets[0].blendEnable = VK_TRUE;
        output->targets[0].srcColorBlendFactor = VK_BLEND_FACTOR_SRC1_COLOR;
        output->targets[0].srcAlphaBlendFactor = VK_BLEND_FACTOR_SRC1_ALPHA;
    }
}

static void create_graphics(struct gpu *gpu, const struct plan_state *state,
                            const VkPipelineShaderStageCreateInfo *stages, uint32_t stage_count,
                            struct pipeline *pipeline)
{
    struct input_state input;
    struct output_state output;
    describe_input(gpu, state, &input);
    describe_output(state, &output);
    create_render_pass(gpu, state, pipeline);
    VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .stageCount = stage_count,
        .pStages = stages,
        .pVertexInputState = &input.vertices,
        .pInputAssemblyState = &input.assembly,
        .pTessellationState = state->patch_size ? &input.tessellation : NULL,
        .pRasterizationState = &output.rasterizer,
        .layout = state->stores_captures ? pipeline->capturing_layout : pipeline->layout->handle,
        .renderPass = pipeline->render_pass,
    };
    if (state->rasterizes) {
        info.pViewportState = &output.viewports;
        info.pMultisampleState = &output.multisample;
        info.pDepthStencilState = &output.depth_stencil;
        info.pColorBlendState = &output.blend;
        info.pDynamicState = &output.dynamic;
    }
    CHECK(gpu, vkCreateGraphicsPipelines, gpu->device, VK_NULL_HANDLE, 1, &info, NULL,
          &pipeline->handle);
}

static void create(struct gpu *gpu, const struct plan *plan, struct pipeline *pipeline)
{
    VkPipelineShaderStageCreateInfo stages[HARNESS_STAGE_COUNT];
    create_layout(gpu, plan, pipeline);
    if (plan->state.stores_captures)
        add_capture_set(gpu, pipeline);
    uint32_t stage_count = describe_stages(gpu, plan, stages);
    if (!plan->stages[DXSPV_STAGE_COMPUTE].shader) {
        create_graphics(gpu, &plan->state, stages, stage_count, pipeline);
        return;
    }
    VkComputePipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
        .stage = stages[0],
        .layout = pipeline->layout->handle,
    };
    CHECK(gpu, vkCreateComputePipelines, gpu->device, VK_NULL_HANDLE, 1, &info, NULL,
          &pipeline->handle);
}

void gpu_destroy_pipeline(struct gpu *gpu, struct pipeline *pipeline)
{
    vkDestroyPipeline(gpu->device, pipeline->handle, NULL);
    vkDestroyRenderPass(gpu->device, pipeline->render_pass, NULL);
    vkDestroyPipelineLayout(gpu->device, pipeline->capturing_layout, NULL);
    vkDestroyDescriptorSetLayout(gpu->device, pipeline->capture_set, NULL);
    dxspv_vulkan_layout_destroy(gpu->logical.runtime, pipeline->layout);
    free(pipeline->key.data);
    *pipeline = (struct pipeline){0};
}

const struct pipeline *gpu_pipeline(struct gpu *gpu, const struct plan *plan)
{
    struct harness_bytes key = plan_key(plan);
    for (uint32_t i = 0; i < PLAN_KEPT_PIPELINES; i++) {
        if (plan_same_key(&gpu->pipelines[i].key, &key))
            return &gpu->pipelines[i];
    }
    struct pipeline *pipeline = &gpu->pipelines[gpu->next_pipeline++ % PLAN_KEPT_PIPELINES];
    gpu_destroy_pipeline(gpu, pipeline);
    create(gpu, plan, pipeline);
    pipeline->key = plan_keep_key(plan, &key);
    return pipeline;
}
