/* Describes a pipeline to the driver: whole, or as four libraries that link quickly. */
#include "gpu/pipeline/pipeline.h"

enum {
    VERTEX_INPUT = VK_GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT,
    VERTEX_SHADER = VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT,
    PIXEL_SHADER = VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT,
    OUTPUT = VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_OUTPUT_INTERFACE_BIT_EXT,
    WHOLE = VERTEX_INPUT | VERTEX_SHADER | PIXEL_SHADER | OUTPUT,
    PART_COUNT = 4
};

/* What its parts do not depend on is zero. */
struct recipe {
    VkShaderModule modules[STAGE_COUNT];
    VkPipelineLayout layout;
    uint64_t parts;
    struct pipeline_state state;
};

struct library {
    struct recipe recipe;
    VkPipeline handle;
};

struct vertex_input {
    VkPipelineVertexInputStateCreateInfo info;
    VkPipelineVertexInputDivisorStateCreateInfoEXT divisor_info;
    VkVertexInputAttributeDescription attributes[MAX_ATTRIBUTES];
    VkVertexInputBindingDescription bindings[MAX_STREAMS];
    VkVertexInputBindingDivisorDescriptionEXT divisors[MAX_STREAMS];
};

static void describe_vertices(const struct vertex_state *state, struct vertex_input *input)
{
    uint32_t streams = 0, attribute_count = 0, binding_count = 0, divisor_count = 0;
    for (uint32_t i = 0; i < MAX_ATTRIBUTES; i++) {
        const struct attribute *attribute = &state->attributes[i];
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
            i, state->strides[i],
            state->divisors[i] ? VK_VERTEX_INPUT_RATE_INSTANCE : VK_VERTEX_INPUT_RATE_VERTEX};
        if (state->divisors[i] > 1)
            input->divisors[divisor_count++] =
                (VkVertexInputBindingDivisorDescriptionEXT){i, state->divisors[i]};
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

static uint32_t describe_stages(const struct recipe *recipe, VkShaderModule geometry,
                                VkPipelineShaderStageCreateInfo stages[STAGE_COUNT + 1])
{
    static const VkShaderStageFlagBits bits[] = {
        VK_SHADER_STAGE_VERTEX_BIT, VK_SHADER_STAGE_FRAGMENT_BIT, VK_SHADER_STAGE_GEOMETRY_BIT};
    const VkShaderModule modules[] = {recipe->modules[0], recipe->modules[1], geometry};
    uint32_t count = 0;
    for (size_t i = 0; i < COUNT_OF(modules); i++) {
        if (modules[i]) {
            stages[count++] = (VkPipelineShaderStageCreateInfo){
                VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, .stage = bits[i],
                .module = modules[i], .pName = "main"};
        }
    }
    return count;
}

/* All of struct dynamic_state. */
static const VkDynamicState dynamic_states[] = {
    VK_DYNAMIC_STATE_VIEWPORT,
    VK_DYNAMIC_STATE_SCISSOR,
    VK_DYNAMIC_STATE_CULL_MODE,
    VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE,
    VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE,
    VK_DYNAMIC_STATE_DEPTH_COMPARE_OP,
    VK_DYNAMIC_STATE_DEPTH_BIAS_ENABLE,
    VK_DYNAMIC_STATE_DEPTH_BIAS,
    VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE,
    VK_DYNAMIC_STATE_STENCIL_OP,
    VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK,
    VK_DYNAMIC_STATE_STENCIL_WRITE_MASK,
    VK_DYNAMIC_STATE_STENCIL_REFERENCE,
    VK_DYNAMIC_STATE_BLEND_CONSTANTS,
};

static VkPipeline create(struct pipelines *pipelines, const VkGraphicsPipelineCreateInfo *info)
{
    VkPipeline handle;
    VkResult result = vk.CreateGraphicsPipelines(pipelines->gpu->device, pipelines->cache, 1, info,
                                                 NULL, &handle);
    if (result == VK_SUCCESS)
        return handle;
    log_message("the driver refused a pipeline: Vulkan error %d", result);
    return VK_NULL_HANDLE;
}

static VkPipeline cook_with(struct pipelines *pipelines, const struct recipe *recipe,
                            VkShaderModule geometry)
{
    const struct pipeline_state *state = &recipe->state;
    const struct output_state *outputs = &state->outputs;
    bool is_library = recipe->parts != WHOLE;
    VkPipelineShaderStageCreateInfo stages[STAGE_COUNT + 1];
    struct vertex_input vertices;
    describe_vertices(&state->vertices, &vertices);

    VkGraphicsPipelineLibraryCreateInfoEXT library = {
        VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT, NULL, (uint32_t)recipe->parts};
    VkPipelineRenderingCreateInfo targets = {VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
                                             is_library ? &library : NULL,
                                             .colorAttachmentCount = outputs->color_count,
                                             .pColorAttachmentFormats = outputs->colors,
                                             .depthAttachmentFormat = outputs->depth,
                                             .stencilAttachmentFormat = outputs->stencil};
    VkPipelineInputAssemblyStateCreateInfo assembly = {
        VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = state->vertices.topology};
    VkPipelineViewportStateCreateInfo viewport = {
        VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, .viewportCount = 1,
        .scissorCount = 1};
    VkPipelineRasterizationStateCreateInfo raster = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
        .depthClampEnable = state->raster.clamps_depth,
        .rasterizerDiscardEnable = state->raster.only_captures,
        .polygonMode = state->raster.polygon_mode,
        .frontFace = VK_FRONT_FACE_CLOCKWISE,
        .lineWidth = 1};
    VkPipelineMultisampleStateCreateInfo samples = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = outputs->samples,
        .pSampleMask = &outputs->sample_mask,
        .alphaToCoverageEnable = outputs->alpha_to_coverage};
    VkPipelineDepthStencilStateCreateInfo depth = {
        VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO};
    VkPipelineColorBlendStateCreateInfo blend = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
        .attachmentCount = outputs->color_count,
        .pAttachments = outputs->blends};
    VkPipelineDynamicStateCreateInfo dynamic = {
        VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO, NULL, 0, COUNT_OF(dynamic_states),
        dynamic_states};
    VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .pNext = &targets,
        .flags = is_library ? VK_PIPELINE_CREATE_LIBRARY_BIT_KHR : 0U,
        .stageCount = describe_stages(recipe, geometry, stages),
        .pStages = stages,
        .pVertexInputState = recipe->parts & VERTEX_INPUT ? &vertices.info : NULL,
        .pInputAssemblyState = recipe->parts & VERTEX_INPUT ? &assembly : NULL,
        .pViewportState = recipe->parts & VERTEX_SHADER ? &viewport : NULL,
        .pRasterizationState = recipe->parts & VERTEX_SHADER ? &raster : NULL,
        .pMultisampleState = recipe->parts & (PIXEL_SHADER | OUTPUT) ? &samples : NULL,
        .pDepthStencilState = recipe->parts & PIXEL_SHADER ? &depth : NULL,
        .pColorBlendState = recipe->parts & OUTPUT ? &blend : NULL,
        .pDynamicState = &dynamic,
        .layout = recipe->layout};
    return create(pipelines, &info);
}

static VkPipeline cook(struct pipelines *pipelines, const struct recipe *recipe)
{
    const struct wrapping *wrapping = &recipe->state.raster.wrapping;
    if (!wrapping->corners)
        return cook_with(pipelines, recipe, VK_NULL_HANDLE);
    const dxspv_vulkan_module *geometry = wrapping_acquire(pipelines->gpu, wrapping);
    if (!geometry) {
        log_message("the shader for wrapped coordinates could not be made");
        return VK_NULL_HANDLE;
    }
    VkPipeline handle = cook_with(pipelines, recipe, geometry->handle);
    dxspv_vulkan_module_release(pipelines->gpu->runtime, geometry);
    return handle;
}

static void write_recipe(struct recipe *recipe, const struct pipeline *pipeline, uint32_t parts)
{
    const struct pipeline_state *state = &pipeline->id.state;
    memset(recipe, 0, sizeof(*recipe));
    recipe->parts = parts;
    if (parts & (VERTEX_SHADER | PIXEL_SHADER))
        recipe->layout = pipeline->layout->handle;
    if (parts & VERTEX_INPUT)
        recipe->state.vertices = state->vertices;
    if (parts & VERTEX_SHADER) {
        recipe->modules[DXSPV_STAGE_VERTEX] = pipeline->shaders[DXSPV_STAGE_VERTEX]->handle;
        recipe->state.raster = state->raster;
    }
    if ((parts & PIXEL_SHADER) && !state->raster.only_captures) {
        recipe->modules[DXSPV_STAGE_PIXEL] = pipeline->shaders[DXSPV_STAGE_PIXEL]->handle;
        recipe->state.outputs = (struct output_state){
            state->outputs.samples, state->outputs.sample_mask, state->outputs.alpha_to_coverage};
    }
    if (parts & OUTPUT)
        recipe->state.outputs = state->outputs;
}

VkPipeline pipeline_build(struct pipelines *pipelines, const struct pipeline *pipeline)
{
    struct recipe recipe;
    write_recipe(&recipe, pipeline, WHOLE);
    return cook(pipelines, &recipe);
}

VkPipeline pipeline_link(struct pipelines *pipelines, const struct pipeline *pipeline)
{
    VkPipeline parts[PART_COUNT];
    for (int i = 0; i < PART_COUNT; i++) {
        struct recipe recipe;
        write_recipe(&recipe, pipeline, 1U << i);
        struct library *library =
            table_get(&pipelines->libraries, &recipe, sizeof(recipe), sizeof(*library));
        if (library && !library->handle)
            library->handle = cook(pipelines, &recipe);
        if (!library || !library->handle)
            return VK_NULL_HANDLE;
        parts[i] = library->handle;
    }
    VkPipelineLibraryCreateInfoKHR libraries = {VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR,
                                                NULL, PART_COUNT, parts};
    VkGraphicsPipelineCreateInfo info = {VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                         &libraries, .layout = pipeline->layout->handle};
    return create(pipelines, &info);
}

void libraries_free(struct pipelines *pipelines)
{
    for (struct library *library; (library = table_pop(&pipelines->libraries)); free(library))
        vk.DestroyPipeline(pipelines->gpu->device, library->handle, NULL);
}
