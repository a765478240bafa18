/* Root signatures. All work is done on version 1.1's structures, which can hold either version. */
#ifndef DXSPV_WRAPPERS_VKD3D_ROOT_SIGNATURE_H
#define DXSPV_WRAPPERS_VKD3D_ROOT_SIGNATURE_H

#include "wrappers/vkd3d/stand_in.h"

typedef struct vkd3d_shader_versioned_root_signature_desc versioned_root_signature;
typedef struct vkd3d_shader_root_signature_desc1 root_layout;
typedef struct vkd3d_shader_root_parameter1 root_parameter;
typedef struct vkd3d_shader_descriptor_range1 descriptor_range;
typedef struct vkd3d_shader_static_sampler_desc static_sampler;

/* Fails unless it is 1.0 or 1.1. */
void check_root_version(struct task *task, uint32_t version);

/* The caller's description, or one in the task's arena that means the same. */
root_layout root_signature_import(struct task *task, const versioned_root_signature *source);

/* A copy for the caller to keep. */
versioned_root_signature root_signature_export(struct task *task, const root_layout *source,
                                               enum vkd3d_shader_root_signature_version version);

static inline bool is_table(const root_parameter *parameter)
{
    return parameter->parameter_type == VKD3D_SHADER_ROOT_PARAMETER_TYPE_DESCRIPTOR_TABLE;
}

static inline bool is_constants(const root_parameter *parameter)
{
    return parameter->parameter_type == VKD3D_SHADER_ROOT_PARAMETER_TYPE_32BIT_CONSTANTS;
}

#endif
