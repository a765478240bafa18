/* Vulkan objects from Direct3D shaders. The host owns the device; the library does not link the
 * loader, and reaches Vulkan only through the function that it is given.
 *
 *     dxspv_vulkan_create(&params, &vulkan);
 *     dxspv_options options = {0};
 *     dxspv_vulkan_fill_options(vulkan, &options);
 *     dxspv_vulkan_module_acquire(vulkan, NULL, code, size, &options, &module);
 *     dxspv_vulkan_layout_create(vulkan, &module->shader, 1, NULL, &layout);
 *     dxspv_vulkan_fill_stage(module, NULL, &stage);
 *     ... a pipeline from stage.info and layout->handle ...
 *
 * On failure, each function sets the object that it would have made to NULL. Vulkan's
 * out-of-memory errors become DXSPV_ERROR_OUT_OF_MEMORY, and its others DXSPV_ERROR_DEVICE. */
#ifndef DXSPV_VULKAN_H
#define DXSPV_VULKAN_H

#include <dxspv/runtime.h>

#include <vulkan/vulkan_core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The first four handles are required. Zero is the default for the rest. */
typedef struct dxspv_vulkan_params {
    /* sizeof(dxspv_vulkan_params); 0 stands for its size in the first release. */
    uint32_t size;
    /* The instance's VkApplicationInfo.apiVersion; 0 means 1.0. */
    uint32_t api_version;
    PFN_vkGetInstanceProcAddr get_instance_proc_addr;
    VkInstance instance;
    VkPhysicalDevice physical_device;
    VkDevice device;
    /* What the device was created with: its extensions and features are read during the call.
     * NULL means that none are enabled. */
    const VkDeviceCreateInfo *device_info;
    /* For the Vulkan objects. It must last as long as they do. */
    const VkAllocationCallbacks *vulkan_allocator;
    /* For the library's own memory, as in dxspv_context_params. Any thread may call them. */
    void *user;
    void *(*allocate)(void *user, size_t size);
    void (*release)(void *user, void *memory);
} dxspv_vulkan_params;

/* The library's view of one VkDevice, and the store of that device's shader modules.
 *
 * Thread safety: any number of threads may use it at once, until it is destroyed. */
typedef struct dxspv_vulkan dxspv_vulkan;

DXSPV_API dxspv_result dxspv_vulkan_create(const dxspv_vulkan_params *params,
                                           dxspv_vulkan **vulkan);

/* Call it before vkDestroyDevice, and after destroying the layouts. It destroys the modules that
 * are still held. Accepts NULL. */
DXSPV_API void dxspv_vulkan_destroy(dxspv_vulkan *vulkan);

/* Chooses the cheapest translation that is exact on the device. It sets `target` to the newest that
 * the device takes and `promised_features` to those that it has enabled and we can use, and adds
 * the flags that suit its driver. A shader can run if its reflected features are among the
 * promised ones. Later releases may choose better. */
DXSPV_API void dxspv_vulkan_fill_options(const dxspv_vulkan *vulkan, dxspv_options *options);

/* Modules */

/* The store owns the struct and both members. Later releases may add fields at its end. */
typedef struct dxspv_vulkan_module {
    VkShaderModule handle;
    const dxspv_shader *shader;
} dxspv_vulkan_module;

/* Gives the module for this bytecode and these options, and translates only if the store has none.
 * Equal contents give the same pointer, on every thread, for as long as anyone holds it.
 *
 * `context` and `options` are as for dxspv_translate, and NULL options stand for those of
 * dxspv_vulkan_fill_options. A shader that needs a target or a feature that the device has not
 * enabled gives DXSPV_ERROR_UNSUPPORTED. One with a location that the device lacks gives
 * DXSPV_ERROR_LIMIT, which dxspv_link avoids wherever the stages can fit. */
DXSPV_API dxspv_result dxspv_vulkan_module_acquire(dxspv_vulkan *vulkan, dxspv_context *context,
                                                   const void *code, size_t size,
                                                   const dxspv_options *options,
                                                   const dxspv_vulkan_module **module);

/* Call it once for each acquire; the last call destroys the module. Pipelines made from it stay
 * valid. Accepts a NULL module. */
DXSPV_API void dxspv_vulkan_module_release(dxspv_vulkan *vulkan, const dxspv_vulkan_module *module);

/* `info` points into the struct, so copy `info` and leave the struct where it is until the
 * pipeline has been created. This struct never changes. */
typedef struct dxspv_vulkan_stage {
    VkPipelineShaderStageCreateInfo info;
    VkSpecializationInfo specialization;
    VkSpecializationMapEntry entries[64];
    uint32_t values[64];
} dxspv_vulkan_stage;

/* `specialization` is copied, and may be NULL. The module may be one that the host has put
 * together from a shader and a VkShaderModule of its own. */
DXSPV_API void dxspv_vulkan_fill_stage(const dxspv_vulkan_module *module,
                                       const dxspv_specialization *specialization,
                                       dxspv_vulkan_stage *stage);

/* Layouts */

#define DXSPV_VULKAN_MAX_SETS 32

/* It owns its handles, and never changes. Later releases may add fields at its end. */
typedef struct dxspv_vulkan_layout {
    VkPipelineLayout handle;
    /* Up to the highest set in use. One that no shader uses has an empty layout. */
    const VkDescriptorSetLayout *sets;
    uint32_t set_count;
    /* What a descriptor pool needs for one of each set. */
    uint32_t pool_size_count;
    const VkDescriptorPoolSize *pool_sizes;
    /* One range for all stages. Its size is 0 if there are no push constants. */
    VkPushConstantRange push_constants;
} dxspv_vulkan_layout;

/* Zero is the default for every field. */
typedef struct dxspv_vulkan_layout_params {
    /* sizeof(dxspv_vulkan_layout_params); 0 stands for its size in the first release. */
    uint32_t size;
    /* How many descriptors an unbounded array gets; 0 means 1. */
    uint32_t unbounded_count;
} dxspv_vulkan_layout_params;

/* Makes the layout that holds the bindings of one pipeline's shaders. `params` may be NULL.
 *
 * Shaders may share a binding if they agree on its descriptor type; if not, the result is
 * DXSPV_ERROR_INVALID_ARGUMENT. More sets, push constants or descriptors in a stage than the
 * device has give DXSPV_ERROR_LIMIT. */
DXSPV_API dxspv_result dxspv_vulkan_layout_create(const dxspv_vulkan *vulkan,
                                                  const dxspv_shader *const *shaders,
                                                  uint32_t shader_count,
                                                  const dxspv_vulkan_layout_params *params,
                                                  dxspv_vulkan_layout **layout);

/* Accepts a NULL layout. */
DXSPV_API void dxspv_vulkan_layout_destroy(const dxspv_vulkan *vulkan, dxspv_vulkan_layout *layout);

/* The pipeline cache on disk. Paths are UTF-8 on Windows. */

/* Creates a VkPipelineCache, which the host destroys, from what dxspv_vulkan_cache_save wrote.
 * A file that is missing, cut off, corrupt, or from another driver or device is no error: the
 * driver never sees it, and the cache starts empty.
 *
 * *loaded_size, if not NULL, is how many bytes the driver was given: 0 for a cold start. */
DXSPV_API dxspv_result dxspv_vulkan_cache_load(const dxspv_vulkan *vulkan, const char *path,
                                               VkPipelineCache *cache, size_t *loaded_size);

/* Writes PATH.tmp and renames it, so that whenever the process dies, `path` holds a whole cache or
 * what it held before. Other threads may go on using the cache.
 *
 * DXSPV_ERROR_FILE means that `path` is unchanged: the disk is full, the folder is missing or
 * read-only, or someone else is saving there at this moment. */
DXSPV_API dxspv_result dxspv_vulkan_cache_save(const dxspv_vulkan *vulkan, VkPipelineCache cache,
                                               const char *path);

#ifdef __cplusplus
}
#endif

#endif
