/* A call of vkd3d_shader_compile, on its way to becoming dxspv's options. */
#ifndef DXSPV_WRAPPERS_VKD3D_REQUEST_H
#define DXSPV_WRAPPERS_VKD3D_REQUEST_H

#include "wrappers/vkd3d/scan.h"

#include <dxspv/dxspv.h>

#define D3D9_FLOAT_LIMIT 1024 /* more would make a storage buffer */

struct request {
    struct task *task;
    const struct vkd3d_compile_info *info;
    struct scanner scanned;

    dxspv_options options; /* which get these lists last */
    LIST(dxspv_binding_rule) binding_rules;
    LIST(dxspv_array_rule) array_rules;
    LIST(dxspv_pair_rule) pair_rules;
    LIST(dxspv_value_rule) value_rules;
};

static inline bool is_for_opengl(const struct request *request)
{
    return request->options.target == DXSPV_TARGET_OPENGL_4_5;
}

static inline bool is_d3d9(const struct request *request)
{
    return request->scanned.program.major < 4;
}

/* parameters.c */

/* 0 unless the host gives it as an immediate. */
uint32_t immediate_parameter(const struct vkd3d_compile_info *info, uint32_t name);
void apply_parameters(struct request *request);

/* bindings.c */

/* Adds a rule for each descriptor that the shader declares and the host places. */
void apply_bindings(struct request *request);
/* Fails unless all that the module uses has its place. */
void check_bindings(const struct request *request, const dxspv_reflection *reflection);

/* varyings.c */

void apply_varyings(struct request *request);
void apply_feedback(struct request *request);

#endif
