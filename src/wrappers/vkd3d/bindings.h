/* vkd3d's interface structure, as dxspv's binding rules. */
#ifndef DXSPV_WRAPPERS_VKD3D_BINDINGS_H
#define DXSPV_WRAPPERS_VKD3D_BINDINGS_H

#include "wrappers/vkd3d/stand_in.h"

#include <dxspv/dxspv.h>

struct binding_map {
    const struct vkd3d_shader_interface_info *interface; /* NULL for the default mapping */
    dxspv_stage stage;
    bool is_opengl;
    LIST(dxspv_binding_rule) rules;
};

/* Adds a rule for each declared descriptor that the interface places. */
void map_bindings(struct task *task, const struct scan *scan, struct binding_map *map);

/* Fails unless all that the module uses is where the interface wants it. */
void check_bindings(struct task *task, const struct binding_map *map,
                    const dxspv_reflection *reflection);

#endif
