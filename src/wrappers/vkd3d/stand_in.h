/* A stand-in for libvkd3d-shader: what its entry points share. */
#ifndef DXSPV_WRAPPERS_VKD3D_STAND_IN_H
#define DXSPV_WRAPPERS_VKD3D_STAND_IN_H

#include "bytecode/sm4/container.h"
#include "wrappers/vkd3d/abi.h"

/* Runs `work` and returns VKD3D_OK or an error. `info` and `messages` may be NULL. */
int call_run(const struct vkd3d_compile_info *info, char **messages,
             void (*work)(struct task *task, void *argument), void *argument);

#define refuse_argument(task, ...) task_fail(task, DXSPV_ERROR_INVALID_ARGUMENT, __VA_ARGS__)

/* Memory for the caller to keep: NULL if `size` is 0. A later failure does not free it. */
void *allocate_result(struct task *task, size_t size);
void *copy_result(struct task *task, const void *bytes, size_t size);

/* The interface passes results, and memory to free, through pointers to const. */
static inline void *writable(const void *pointer)
{
    union {
        const void *constant;
        void *variable;
    } both = {pointer};
    return both.variable;
}

/* The structure of this type in a chain, or NULL. */
void *find_chained(const struct vkd3d_compile_info *info, uint32_t type);

uint32_t option_value(const struct vkd3d_compile_info *info, uint32_t name, uint32_t if_absent);

static inline bool host_is_from(const struct vkd3d_compile_info *info, uint32_t release)
{
    return option_value(info, VKD3D_OPTION_RELEASE, VKD3D_RELEASE(1, 2)) >= release;
}

/* Whether the source is bytecode that dxspv reads. */
static inline bool is_ours(uint32_t source_type)
{
    return source_type == VKD3D_SOURCE_DXBC || source_type == VKD3D_SOURCE_D3D9;
}

/* container.c */

/* As in Direct3D 12, a wrong checksum is an invalid argument. */
void open_container(struct task *task, const struct vkd3d_code *code,
                    struct chunk chunks[CHUNK_ROLE_COUNT]);
/* For the caller to keep. */
struct vkd3d_code write_container(struct task *task, const struct chunk *chunks, uint32_t count);

#endif
