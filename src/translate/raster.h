/* The fixed function that surrounds a shader in Direct3D 9, for shaders of any model. */
#ifndef DXSPV_TRANSLATE_RASTER_H
#define DXSPV_TRANSLATE_RASTER_H

#include "translate/values.h"

/* Before the rasterizer. */

/* One more than the last plane that can be enabled. */
uint32_t clip_plane_count(const struct translation *t);
/* 0 while the plane is disabled. */
ir_value clip_distance(struct translation *t, ir_value position, uint32_t plane);

static inline bool has_point_size_rule(const struct translation *t)
{
    return has_rule(t, DXSPV_VALUE_POINT_SIZE) || has_rule(t, DXSPV_VALUE_POINT_SIZE_MIN) ||
           has_rule(t, DXSPV_VALUE_POINT_SIZE_MAX);
}

ir_value limit_point_size(struct translation *t, ir_value size);

/* Whether a pixel's fog can depend on the FOG varying. */
bool may_fog_by_varying(const struct translation *t);
/* The FOG varying, of which `own` is what the shader gives. */
ir_value fog_output(struct translation *t, ir_value own, ir_value position);

/* After it. */

/* FragCoord's y, or a value that stands for it, from the edge that the options choose. */
ir_value row_from_origin(struct translation *t, ir_value y);
/* (s, t, 0, 0) within a point. */
ir_value sprite_coordinates(struct translation *t);
/* 1 for NaN. */
ir_value clamp_fog(struct ir *ir, ir_value factor);
/* `position` is FragCoord. `varying` may be 0 unless may_fog_by_varying. */
ir_value apply_fog(struct translation *t, ir_value color, ir_value position, ir_value varying);
void test_alpha(struct translation *t, ir_value color);

#endif
