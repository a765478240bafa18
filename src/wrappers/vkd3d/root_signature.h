/* Root signatures. All work is done on version 1.1's layout, which can hold either version. */
#ifndef DXSPV_WRAPPERS_VKD3D_ROOT_SIGNATURE_H
#define DXSPV_WRAPPERS_VKD3D_ROOT_SIGNATURE_H

#include "wrappers/vkd3d/stand_in.h"

/* Fails unless it is 1.0 or 1.1. */
void check_root_version(struct task *task, uint32_t version);

/* The caller's layout, or one in the task's arena that means the same. */
struct vkd3d_root_layout root_signature_import(struct task *task,
                                               const struct vkd3d_root_signature *source);

/* A copy for the caller to keep. */
struct vkd3d_root_signature
root_signature_export(struct task *task, const struct vkd3d_root_layout *source, uint32_t version);

static inline bool is_table(const struct vkd3d_root_parameter *parameter)
{
    return parameter->kind == VKD3D_ROOT_TABLE;
}

static inline bool is_constants(const struct vkd3d_root_parameter *parameter)
{
    return parameter->kind == VKD3D_ROOT_CONSTANTS;
}

#endif
