/* Pipelines: found by the recorder, built by it or ahead of it, and remembered in a file. */
#ifndef DXSPV_WRAPPERS_GPU_PIPELINE_PIPELINE_H
#define DXSPV_WRAPPERS_GPU_PIPELINE_PIPELINE_H

#include "gpu/recorder.h"

enum {
    MAX_BUILDERS = 4
};

/* A bit for each binding, by its type. */
struct shader_interface {
    uint32_t uniforms, storage, textures;
};

struct gpu_shader {
    uint64_t hash; /* of the SPIR-V: its key */
    struct shader_interface needs;
    VkShaderModule handle;
    const dxspv_shader *source; /* NULL if it came from the file, and then the handle is ours */
    bool is_remembered;
};

struct layout {
    struct shader_interface interfaces[STAGE_COUNT]; /* its key */
    VkDescriptorSetLayout sets[STAGE_COUNT];
    VkPipelineLayout handle;
};

/* It means the same in every run. */
struct pipeline_id {
    uint64_t shaders[STAGE_COUNT];
    struct pipeline_state state;
};

struct pipeline {
    struct pipeline_id id;
    struct gpu_shader *shaders[STAGE_COUNT];
    const struct layout *layout;
    VkPipeline whole, linked; /* the second serves until the first is there */
    enum {
        PIPELINE_WAITING,
        PIPELINE_BUILDING,
        PIPELINE_BUILT /* or refused */
    } progress;
    bool is_remembered;
    struct pipeline *next;
};

struct pipelines {
    struct gpu *gpu;
    VkPipelineCache cache;
    char *path;
    struct table modules, libraries; /* the recorder's own */
    HANDLE builders[MAX_BUILDERS];
    HANDLE file; /* the first builder's own; NULL if nothing can be added to it */

    /* The lock is for all the rest, and for what changes in the entries. */
    SRWLOCK lock;
    CONDITION_VARIABLE changed;
    struct table shaders, layouts, all;
    /* One list of all, in order of arrival, and three places in it. */
    struct pipeline *first, **end, **to_build, **to_remember;
    bool has_unsaved, stops;
};

static inline uint32_t all_bindings(const struct shader_interface *needs)
{
    return needs->uniforms | needs->storage | needs->textures;
}

static inline VkDescriptorType descriptor_type(const struct shader_interface *needs,
                                               uint32_t binding)
{
    if (needs->textures >> binding & 1)
        return VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
    return needs->storage >> binding & 1 ? VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC
                                         : VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC;
}

/* cache.c */

/* For the recorder. Null if it cannot be built. */
VkPipeline pipeline_find(struct pipelines *pipelines, const struct pipeline_choice *choice,
                         const struct layout **layout);
/* Under the lock. A new one will be built. NULL if its shaders are unknown, or without memory. */
struct pipeline *pipeline_add(struct pipelines *pipelines, const struct pipeline_id *id);

/* shader.c. These need the lock, and give NULL on failure. */

/* For the recorder. */
struct gpu_shader *shader_for_module(struct pipelines *pipelines,
                                     const dxspv_vulkan_module *module);
struct gpu_shader *shader_for_words(struct pipelines *pipelines,
                                    const struct shader_interface *needs, const uint32_t *words,
                                    size_t size);
struct gpu_shader *shader_find(struct pipelines *pipelines, uint64_t hash);
const struct layout *layout_find(struct pipelines *pipelines,
                                 struct gpu_shader *const shaders[STAGE_COUNT]);
void shaders_free(struct pipelines *pipelines);

/* build.c. These do not need the lock, and give null on failure. */

VkPipeline pipeline_build(struct pipelines *pipelines, const struct pipeline *pipeline);
/* For the recorder: from libraries, which pipelines share. */
VkPipeline pipeline_link(struct pipelines *pipelines, const struct pipeline *pipeline);
void libraries_free(struct pipelines *pipelines);

/* wrapping.c. It does not need the lock. */

/* A geometry shader, to be released, or NULL. */
const dxspv_vulkan_module *wrapping_acquire(struct gpu *gpu, const struct wrapping *wrapping);

/* history.c. These are for the first builder, without the lock. */

/* Adds the file's pipelines, and leaves it open for more. */
void history_load(struct pipelines *pipelines);
void history_append(struct pipelines *pipelines, const struct pipeline *pipeline);

#endif
