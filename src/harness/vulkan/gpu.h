/* The inside of the Vulkan back end. Every image stays in the general layout. */
#ifndef DXSPV_HARNESS_VULKAN_GPU_H
#define DXSPV_HARNESS_VULKAN_GPU_H

#include "harness/plan/plan.h"
#include "harness/vulkan/calls.h"
#include "harness/vulkan/startup.h"

#define DEPTH_STENCIL_FORMAT VK_FORMAT_D32_SFLOAT_S8_UINT

struct pipeline {
    struct harness_bytes key; /* empty until all else is there */
    dxspv_vulkan_layout *layout;
    /* If the plan stores its captures: their set, and the layout with that added. */
    VkDescriptorSetLayout capture_set;
    VkPipelineLayout capturing_layout;
    VkRenderPass render_pass;
    VkPipeline handle;
};

struct sample_mover {
    VkDescriptorSetLayout set_layout;
    VkPipelineLayout layout;
    VkPipeline pipeline;
};

/* What lasts for one job, in the order of its destruction. */
#define JOB_OBJECTS(X)                                 \
    X(DescriptorPool, pools, vkDestroyDescriptorPool)  \
    X(Framebuffer, framebuffers, vkDestroyFramebuffer) \
    X(BufferView, buffer_views, vkDestroyBufferView)   \
    X(Buffer, buffers, vkDestroyBuffer)                \
    X(ImageView, views, vkDestroyImageView)            \
    X(Image, images, vkDestroyImage)                   \
    X(Sampler, samplers, vkDestroySampler)             \
    X(ShaderModule, modules, vkDestroyShaderModule)    \
    X(DeviceMemory, memories, vkFreeMemory)

struct job_objects {
#define X(type, list, destroy) LIST(Vk##type) list; /* NOLINT(bugprone-macro-parentheses) */
    JOB_OBJECTS(X)
#undef X
};

/* A logical device. */
struct gpu {
    struct vulkan_device *owner;
    struct vulkan_logical logical;
    VkDevice device; /* that one's */
    VkCommandPool command_pool;
    VkCommandBuffer commands;
    PFN_vkCmdBindTransformFeedbackBuffersEXT bind_capture_buffers;
    PFN_vkCmdBeginTransformFeedbackEXT begin_capture;
    PFN_vkCmdEndTransformFeedbackEXT end_capture;

    struct pipeline pipelines[PLAN_KEPT_PIPELINES];
    uint32_t next_pipeline;
    struct sample_mover movers[PLAN_SAMPLE_MOVER_COUNT];

    struct task *task;
    struct job_objects objects;
};

struct vulkan_device {
    struct harness_device base;
    struct vulkan_adapter adapter;
    dxspv_target target;
    /* Robust access would hide a missing guard, so only jobs that promise it get the second. */
    struct gpu plain, robust;
    struct plan plan;
};

static inline VkCompareOp vulkan_compare(enum harness_compare compare)
{
    return compare ? (VkCompareOp)(compare - HARNESS_COMPARE_NEVER) : VK_COMPARE_OP_NEVER;
}

/* device.c */

void vulkan_open(struct task *task, struct harness_device *base,
                 const struct harness_device_params *params);
void vulkan_close(struct harness_device *base);
void vulkan_fill_options(const struct harness_device *base, dxspv_options *options);
/* Opens it if need be, and ties it to the task. */
struct gpu *gpu_for(struct task *task, struct vulkan_device *device, bool robust);

/* Stops the job as unsupported if it `needs` what the portability subset leaves out. */
#define REFUSE_IF_LACKING(gpu, feature, needs, what)                                     \
    ((gpu)->logical.lacks.feature && (needs)                                             \
         ? harness_unsupported((gpu)->task, "the device's subset of Vulkan lacks " what) \
         : (void)0)

#define CHECK(gpu, function, ...) vulkan_check((gpu)->task, function(__VA_ARGS__), #function)

/* Calls vkCreate<type> for an object that is destroyed when the job ends. */
#define CREATE(gpu, type, list, info, handle)                          \
    do {                                                               \
        Vk##type *slot = LIST_ADD((gpu)->task, (gpu)->objects.list);   \
        *slot = VK_NULL_HANDLE;                                        \
        CHECK(gpu, vkCreate##type, (gpu)->device, info, NULL, handle); \
        *slot = *(handle);                                             \
    } while (0)

/* memory.c */

struct buffer {
    VkBuffer handle;
    void *data; /* mapped */
    size_t size;
};

struct image {
    VkImage handle;
    VkFormat format;
    uint32_t levels;
    struct harness_extent extent;
};

VkFormat vulkan_format(enum harness_format format);
VkFormat vulkan_vector_format(dxspv_scalar_type type);
/* `data` may be NULL, for zeros. */
struct buffer gpu_buffer(struct gpu *gpu, const void *data, size_t size, VkBufferUsageFlags usage);
struct image gpu_image(struct gpu *gpu, const struct harness_resource *shape, VkFormat format,
                       VkImageUsageFlags usage);
VkImageAspectFlags image_aspects(const struct image *image);
VkImageView gpu_view(struct gpu *gpu, const struct image *image, VkImageViewType type,
                     VkImageAspectFlags aspects);
/* The copy of one level, whose place in the buffer the extent gives. */
VkBufferImageCopy image_region(VkImageAspectFlags aspect, uint32_t level,
                               const struct harness_extent *extent);
/* Everything before it, before everything after it and the host. */
void gpu_barrier(const struct gpu *gpu);
void gpu_destroy_job_objects(struct gpu *gpu);

/* pipeline.c */

VkShaderModule gpu_module(struct gpu *gpu, struct module module);
/* One of the last few if the plan equals theirs, unless the plan only compiles. */
const struct pipeline *gpu_pipeline(struct gpu *gpu, const struct plan *plan);
void gpu_destroy_pipeline(struct gpu *gpu, struct pipeline *pipeline);

/* resources.c */

VkSampler gpu_sampler(struct gpu *gpu, const struct harness_sampler *sampler,
                      enum harness_compare compare);
void gpu_allocate_sets(struct gpu *gpu, const dxspv_vulkan_layout *layout, VkDescriptorSet *sets);
void gpu_upload_objects(struct gpu *gpu, const struct plan *plan);
void gpu_bind_descriptors(struct gpu *gpu, const struct plan *plan,
                          const dxspv_vulkan_layout *layout, VkPipelineBindPoint bind_point);
/* The first records the copies, and the second finishes them once the device is done. */
void gpu_download_objects(struct gpu *gpu, const struct plan *plan);
void gpu_read_objects(const struct plan *plan);

/* samples.c */

void gpu_move_samples(struct gpu *gpu, const struct image *image, VkImageAspectFlags aspect,
                      dxspv_scalar_type type, const struct buffer *buffer, bool stores);
void gpu_destroy_sample_movers(struct gpu *gpu);

#endif
