#include "driver.h"

#include "workload.h"

#include <stdio.h>
#include <stdlib.h>

#define TARGET_COUNT 8
#define ATTRIBUTE_SIZE 16

#define CHECK(call) check(call, #call)

static void check(VkResult result, const char *call)
{
    if (result < 0) {
        fprintf(stderr, "%s gave %d\n", call, result);
        exit(EXIT_FAILURE);
    }
}

static void create_render_pass(struct driver *driver)
{
    VkAttachmentDescription targets[TARGET_COUNT];
    VkAttachmentReference references[TARGET_COUNT];
    for (uint32_t i = 0; i < TARGET_COUNT; i++) {
        targets[i] = (VkAttachmentDescription){
            .format = VK_FORMAT_R8G8B8A8_UNORM,
            .samples = VK_SAMPLE_COUNT_1_BIT,
            .initialLayout = VK_IMAGE_LAYOUT_GENERAL,
            .finalLayout = VK_IMAGE_LAYOUT_GENERAL,
        };
        references[i] = (VkAttachmentReference){i, VK_IMAGE_LAYOUT_GENERAL};
    }
    VkRenderPassCreateInfo info = {
        VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
        .attachmentCount = TARGET_COUNT,
        .pAttachments = targets,
        .subpassCount = 1,
        .pSubpasses = &(VkSubpassDescription){.colorAttachmentCount = TARGET_COUNT,
                                              .pColorAttachments = references},
    };
    CHECK(vkCreateRenderPass(driver->logical.device, &info, NULL, &driver->render_pass));
}

static void start_vulkan(struct task *task, void *argument)
{
    struct driver *driver = argument;
    vulkan_adapter_open(task, &driver->adapter, 0, NULL, NULL);
    /* Wrappers enable robust access, and vkd3d-shader's modules rely on it. */
    vulkan_logical_open(task, &driver->adapter, true, &driver->logical);
}

static void print_diagnostic(void *user, const dxspv_diagnostic *diagnostic)
{
    fprintf(user, "%s\n", diagnostic->message);
}

void driver_open(struct driver *driver)
{
    *driver = (struct driver){0};
    setenv("MESA_SHADER_CACHE_DISABLE", "true", 1);
    struct task task = {.diagnose = print_diagnostic, .user = stderr};
    if (task_run(&task, start_vulkan, driver) != DXSPV_OK)
        exit(EXIT_FAILURE);
    arena_release(&task.arena);
    create_render_pass(driver);
}

void driver_close(struct driver *driver)
{
    vkDestroyRenderPass(driver->logical.device, driver->render_pass, NULL);
    vulkan_logical_close(&driver->logical);
    vulkan_adapter_close(&driver->adapter);
}

static VkPipelineShaderStageCreateInfo
create_stage(const struct driver *driver, const struct module *module, VkShaderStageFlagBits stage)
{
    VkPipelineShaderStageCreateInfo result = {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                                              .stage = stage, .pName = "main"};
    VkShaderModuleCreateInfo info = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                     .codeSize = module->word_count * sizeof(uint32_t),
                                     .pCode = module->words};
    CHECK(vkCreateShaderModule(driver->logical.device, &info, NULL, &result.module));
    return result;
}

static VkPipelineCreateFlags pipeline_flags(const struct driver *driver)
{
    return driver->logical.has_statistics ? VK_PIPELINE_CREATE_CAPTURE_STATISTICS_BIT_KHR : 0;
}

static uint32_t describe_attributes(const struct varyings *inputs,
                                    VkVertexInputAttributeDescription attributes[MAX_LOCATIONS])
{
    static const VkFormat formats[] = {
        [DXSPV_SCALAR_FLOAT] = VK_FORMAT_R32G32B32A32_SFLOAT,
        [DXSPV_SCALAR_INT] = VK_FORMAT_R32G32B32A32_SINT,
        [DXSPV_SCALAR_UINT] = VK_FORMAT_R32G32B32A32_UINT,
    };
    uint32_t count = 0, described = 0;
    for (uint32_t i = 0; i < inputs->count; i++) {
        uint32_t location = inputs->items[i].location;
        if (!(described >> location & 1))
            attributes[count++] = (VkVertexInputAttributeDescription){
                location, 0, formats[inputs->items[i].type], location * ATTRIBUTE_SIZE};
        described |= 1U << location;
    }
    return count;
}

static VkPipeline create_graphics(const struct driver *driver, const struct layout *layout,
                                  const VkPipelineShaderStageCreateInfo stages[2],
                                  VkPipelineLayout pipeline_layout)
{
    VkVertexInputAttributeDescription attributes[MAX_LOCATIONS];
    VkPipelineColorBlendAttachmentState targets[TARGET_COUNT];
    for (uint32_t i = 0; i < TARGET_COUNT; i++)
        targets[i] = (VkPipelineColorBlendAttachmentState){.colorWriteMask = 0xf};
    VkPipelineVertexInputStateCreateInfo vertices = {
        VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        .vertexBindingDescriptionCount = 1,
        .pVertexBindingDescriptions =
            &(VkVertexInputBindingDescription){.stride = MAX_LOCATIONS * ATTRIBUTE_SIZE},
        .vertexAttributeDescriptionCount = describe_attributes(&layout->inputs, attributes),
        .pVertexAttributeDescriptions = attributes};
    VkPipelineInputAssemblyStateCreateInfo assembly = {
        VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    VkPipelineViewportStateCreateInfo viewport = {
        VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, .viewportCount = 1,
        .pViewports = &(VkViewport){.width = 1, .height = 1}, .scissorCount = 1,
        .pScissors = &(VkRect2D){.extent = {1, 1}}};
    VkPipelineRasterizationStateCreateInfo rasterizer = {
        VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
    VkPipelineMultisampleStateCreateInfo samples = {
        VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
    VkPipelineColorBlendStateCreateInfo blending = {
        VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO, .attachmentCount = TARGET_COUNT,
        .pAttachments = targets};
    VkGraphicsPipelineCreateInfo info = {
        VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .flags = pipeline_flags(driver),
        .stageCount = 2,
        .pStages = stages,
        .pVertexInputState = &vertices,
        .pInputAssemblyState = &assembly,
        .pViewportState = &viewport,
        .pRasterizationState = &rasterizer,
        .pMultisampleState = &samples,
        .pColorBlendState = &blending,
        .layout = pipeline_layout,
        .renderPass = driver->render_pass,
    };
    VkPipeline pipeline;
    CHECK(vkCreateGraphicsPipelines(driver->logical.device, VK_NULL_HANDLE, 1, &info, NULL,
                                    &pipeline));
    return pipeline;
}

#define FIND(driver, name) ((PFN_##name)vkGetDeviceProcAddr((driver)->logical.device, #name))

static void read_statistics(const struct driver *driver, VkPipeline pipeline, uint32_t executable,
                            struct cost *cost)
{
    VkPipelineExecutableInfoKHR info = {VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_INFO_KHR, NULL,
                                        pipeline, executable};
    VkPipelineExecutableStatisticKHR statistics[64];
    uint32_t count = COUNT_OF(statistics);
    for (uint32_t i = 0; i < count; i++)
        statistics[i] =
            (VkPipelineExecutableStatisticKHR){VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_STATISTIC_KHR};
    CHECK(FIND(driver, vkGetPipelineExecutableStatisticsKHR)(driver->logical.device, &info, &count,
                                                             statistics));
    /* Each driver has its own names, and these are RADV's. */
    for (uint32_t i = 0; i < count; i++) {
        if (strcmp(statistics[i].name, "Instructions") == 0)
            cost->instructions = (double)statistics[i].value.u64;
        else if (strcmp(statistics[i].name, "VGPRs") == 0)
            cost->registers = (double)statistics[i].value.u64;
    }
}

static void read_stage_statistics(const struct driver *driver, VkPipeline pipeline,
                                  VkShaderStageFlagBits stage, struct cost *cost)
{
    VkPipelineInfoKHR info = {VK_STRUCTURE_TYPE_PIPELINE_INFO_KHR, NULL, pipeline};
    VkPipelineExecutablePropertiesKHR executables[8];
    uint32_t count = COUNT_OF(executables);
    for (uint32_t i = 0; i < count; i++)
        executables[i] = (VkPipelineExecutablePropertiesKHR){
            VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_PROPERTIES_KHR};
    CHECK(FIND(driver, vkGetPipelineExecutablePropertiesKHR)(driver->logical.device, &info, &count,
                                                             executables));
    for (uint32_t i = 0; i < count; i++)
        if (executables[i].stages & stage)
            read_statistics(driver, pipeline, i, cost);
}

static struct cost compile_with_layout(const struct driver *driver, const struct module *module,
                                       const struct layout *layout,
                                       VkPipelineLayout pipeline_layout)
{
    VkPipelineShaderStageCreateInfo stages[2] = {0};
    VkPipeline pipeline;
    if (layout->stage != VK_SHADER_STAGE_COMPUTE_BIT) {
        struct module partner;
        make_partner(layout, &partner);
        stages[1] =
            create_stage(driver, &partner,
                         layout->stage == VK_SHADER_STAGE_VERTEX_BIT ? VK_SHADER_STAGE_FRAGMENT_BIT
                                                                     : VK_SHADER_STAGE_VERTEX_BIT);
        free(partner.words);
    }
    double start = thread_seconds_now();
    stages[0] = create_stage(driver, module, layout->stage);
    if (layout->stage == VK_SHADER_STAGE_COMPUTE_BIT) {
        VkComputePipelineCreateInfo info = {VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
                                            .flags = pipeline_flags(driver), .stage = stages[0],
                                            .layout = pipeline_layout};
        CHECK(vkCreateComputePipelines(driver->logical.device, VK_NULL_HANDLE, 1, &info, NULL,
                                       &pipeline));
    } else {
        pipeline = create_graphics(driver, layout, stages, pipeline_layout);
    }
    struct cost cost = {.seconds = thread_seconds_now() - start};
    if (driver->logical.has_statistics)
        read_stage_statistics(driver, pipeline, layout->stage, &cost);
    vkDestroyPipeline(driver->logical.device, pipeline, NULL);
    vkDestroyShaderModule(driver->logical.device, stages[0].module, NULL);
    vkDestroyShaderModule(driver->logical.device, stages[1].module, NULL);
    return cost;
}

struct cost driver_compile(const struct driver *driver, const struct module *module,
                           const struct layout *layout)
{
    VkDescriptorSetLayout sets[MAX_SETS];
    for (uint32_t set = 0; set < MAX_SETS; set++) {
        VkDescriptorSetLayoutCreateInfo info = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                                .bindingCount = layout->binding_counts[set],
                                                .pBindings = layout->bindings[set]};
        CHECK(vkCreateDescriptorSetLayout(driver->logical.device, &info, NULL, &sets[set]));
    }
    VkPipelineLayoutCreateInfo info = {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                       .setLayoutCount = MAX_SETS, .pSetLayouts = sets};
    VkPipelineLayout pipeline_layout;
    CHECK(vkCreatePipelineLayout(driver->logical.device, &info, NULL, &pipeline_layout));
    struct cost cost = compile_with_layout(driver, module, layout, pipeline_layout);
    vkDestroyPipelineLayout(driver->logical.device, pipeline_layout, NULL);
    for (uint32_t set = 0; set < MAX_SETS; set++)
        vkDestroyDescriptorSetLayout(driver->logical.device, sets[set], NULL);
    return cost;
}
