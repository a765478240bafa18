/* A Vulkan pipeline for each key. */
#include "device.h"

struct pipeline {
    struct pipeline_key key;
    VkPipeline handle;
    bool was_tried;
};

struct vertex_input {
    VkPipelineVertexInputStateCreateInfo info;
    VkPipelineVertexInputDivisorStateCreateInfoEXT divisor_info;
    VkVertexInputAttributeDescription attributes[MAX_ATTRIBUTES];
    VkVertexInputBindingDescription bindings[MAX_STREAMS];
    VkVertexInputBindingDivisorDescriptionEXT divisors[MAX_STREAMS];
};

static void describe_vertices(const struct pipeline_key *key, struct vertex_input *input)
{
    uint32_t streams = 0, attribute_count = 0, binding_count = 0, divisor_count = 0;
    for (uint32_t i = 0; i < MAX_ATTRIBUTES; i++) {
        const struct attribute *attribute = &key->attributes[i];
        if (attribute->format == VK_FORMAT_UNDEFINED)
            continue;
        input->attributes[attribute_count++] = (VkVertexInputAttributeDescription){
            i, attribute->stream, attribute->format, attribute->offset};
        streams |= 1U << attribute->stream;
    }
    for (uint32_t i = 0; i < MAX_STREAMS; i++) {
        if (!(streams >> i & 1))
            continue;
        input->bindings[binding_count++] = (VkVertexInputBindingDescription){
            i, key->strides[i],
            key->divisors[i] ? VK_VERTEX_INPUT_RATE_INSTANCE : VK_VERTEX_INPUT_RATE_VERTEX};
        if (key->divisors[i] > 1)
            input->divisors[divisor_count++] =
                (VkVertexInputBindingDivisorDescriptionEXT){i, key->divisors[i]};
    }
    input->divisor_info = (VkPipelineVertexInputDivisorStateCreateInfoEXT){
        VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_DIVISOR_STATE_CREATE_INFO_EXT, NULL, divisor_count,
        input->divisors};
    input->info = (VkPipelineVertexInputStateCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        .pNext = divisor_count ? &input->divisor_info : NULL,
        .vertexBindingDescriptionCount = binding_count,
        .pVertexBindingDescriptions = input->bindings,
        .vertexAttributeDescriptionCount = attribute_count,
        .pVertexAttributeDescriptions = input->attributes};
}

/* All of struct dynamic_state. */
static const VkDynamicState dynamic_states[] = {
    VK_DYNAMIC_STATE_VIEWPORT,           VK_DYNAMIC_STATE_SCISSOR,
    VK_DYNAMIC_STATE_CULL_MODE,          VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE,
    VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE, VK_DYNAMIC_STATE_DEPTH_COMPARE_OP,
    VK_DYNAMIC_STATE_DEPTH_BIAS,         VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE,
    VK_DYNAMIC_STATE_STENCIL_OP,         VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK,
    VK_DYNAMIC_STATE_STENCIL_WRITE_MASK, VK_DYNAMIC_STATE_STENCIL_REFERENCE,
    VK_DYNAMIC_STATE_BLEND_CONSTANTS,
};

static VkPipeline create(struct device *device, const struct pipeline_key *key)
{
    dxspv_vulkan_stage stages[STAGE_COUNT];
    struct vertex_input vertices;
    for (int i = 0; i < STAGE_COUNT; i++)
        dxspv_vulkan_fill_stage(key->link->modules[i], NULL, &stages[i]);
    describe_vertices(key, &vertices);

    VkPipelineRenderingCreateInfo targets = {.sType =
                                                 VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
                                             .colorAttachmentCount = key->color_count,
                                             .pColorAttachmentFormats = key->colors,
                                             .depthAttachmentFormat = key->depth,
                                             .stencilAttachmentFormat = key->stencil};
    VkPipelineInputAssemblyStateCreateInfo assembly = {
        VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO, .topology = key->topology};
    VkPipelineViewportStateCreateInfo viewport = {
        VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, .viewportCount = 1,
        .scissorCount = 1};
    VkPipelineRasterizationStateCreateInfo raster = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
        .depthClampEnable = key->clamps_depth,
        .rasterizerDiscardEnable = key->only_captures,
        .polygonMode = key->polygon_mode,
        .frontFace = VK_FRONT_FACE_CLOCKWISE,
        .depthBiasEnable = key->biases_depth,
        .lineWidth = 1};
    VkPipelineMultisampleStateCreateInfo samples = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = key->samples,
        .pSampleMask = &key->sample_mask,
        .alphaToCoverageEnable = key->alpha_to_coverage};
    VkPipelineDepthStencilStateCreateInfo depth = {
        VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO};
    VkPipelineColorBlendStateCreateInfo blend = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
        .attachmentCount = key->color_count,
        .pAttachments = key->blends};
    VkPipelineDynamicStateCreateInfo dynamic = {
        VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO, NULL, 0, COUNT_OF(dynamic_states),
        dynamic_states};
    VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .pNext = &targets,
        .stageCount = key->only_captures ? 1 : STAGE_COUNT,
        .pStages = (VkPipelineShaderStageCreateInfo[]){stages[0].info, stages[1].info},
        .pVertexInputState = &vertices.info,
        .pInputAssemblyState = &assembly,
        .pViewportState = &viewport,
        .pRasterizationState = &raster,
        .pMultisampleState = &samples,
        .pDepthStencilState = &depth,
        .pColorBlendState = &blend,
        .pDynamicState = &dynamic,
        .layout = key->link->layout->handle};

    VkPipeline handle;
    VkResult result = vk.CreateGraphicsPipelines(device->gpu.device, device->renderer.cache, 1,
                                                 &info, NULL, &handle);
    if (result != VK_SUCCESS) {
        log_message("the driver refused a pipeline: Vulkan error %d", result);
        return VK_NULL_HANDLE;
    }
    device->renderer.has_new_pipelines = true;
    return handle;
}

VkPipeline pipeline_find(struct device *device, const struct pipeline_key *key)
{
    struct pipeline *pipeline =
        table_get(&device->renderer.pipelines, key, sizeof(*key), sizeof(*pipeline));
    if (pipeline && !pipeline->was_tried) {
        pipeline->was_tried = true;
        pipeline->handle = create(device, key);
    }
    return pipeline ? pipeline->handle : VK_NULL_HANDLE;
}

void pipelines_free(struct device *device)
{
    for (struct pipeline *entry; (entry = table_pop(&device->renderer.pipelines)); free(entry))
        vk.DestroyPipeline(device->gpu.device, entry->handle, NULL);
}
