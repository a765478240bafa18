/* What is not dxspv's job goes to the original library, if there is one. */
#ifndef DXSPV_WRAPPERS_VKD3D_ORIGINAL_H
#define DXSPV_WRAPPERS_VKD3D_ORIGINAL_H

#include "wrappers/vkd3d/stand_in.h"

int original_compile(const struct vkd3d_compile_info *info, struct vkd3d_code *result,
                     char **messages);
int original_scan(const struct vkd3d_compile_info *info, char **messages);

/* Where symbols interpose, the original calls our vkd3d_shader_compile for the second half of
 * compiling HLSL to SPIR-V, with the caller's chain. That call must put none of our memory there.
 */
bool original_is_calling(void);

#endif
