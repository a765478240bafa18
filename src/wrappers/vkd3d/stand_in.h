/* A stand-in for libvkd3d-shader 1.2. Its functions are those that vkd3d_shader.h declares. */
#ifndef DXSPV_WRAPPERS_VKD3D_STAND_IN_H
#define DXSPV_WRAPPERS_VKD3D_STAND_IN_H

#include "bytecode/sm4/container.h"

#include <vkd3d_shader.h>

/* Runs `work` and returns a vkd3d_result. `info` and `messages` may be NULL. */
int call_run(const struct vkd3d_shader_compile_info *info, char **messages,
             void (*work)(struct task *task, void *argument), void *argument);

#define refuse_argument(task, ...) task_fail(task, DXSPV_ERROR_INVALID_ARGUMENT, __VA_ARGS__)

/* Memory for the caller to keep: NULL if `size` is 0. Nothing may fail after this. */
void *allocate_result(struct task *task, size_t size);

/* The interface passes results, and memory to free, through pointers to const. */
static inline void *writable(const void *pointer)
{
    union {
        const void *constant;
        void *variable;
    } both = {pointer};
    return both.variable;
}

/* As in Direct3D 12, a wrong checksum is an invalid argument. */
void open_container(struct task *task, const struct vkd3d_shader_code *code,
                    struct chunk chunks[CHUNK_ROLE_COUNT]);

/* The structure of this type in a chain, or NULL. */
void *find_chained(const struct vkd3d_shader_compile_info *info,
                   enum vkd3d_shader_structure_type type);

struct scan {
    dxspv_stage stage;
    LIST(struct vkd3d_shader_descriptor_info) descriptors; /* in the order of their declarations */
};

void scan_shader(struct task *task, const struct vkd3d_shader_compile_info *info,
                 struct scan *scan);

#endif
