/* Writes the stages of a random pipeline as assembly. Each lane that the vertex shader writes has a
 * value of its own, which the middle stages shuffle. */
#ifndef DXSPV_TESTS_LINK_STAGES_H
#define DXSPV_TESTS_LINK_STAGES_H

#include "assembly/buffer.h"
#include "sides.h"

/* What the vertex shader takes as v0, and as v1.x. The triangle covers the one pixel's centre,
 * and needs no clipping. */
extern const float corner_positions[3][4], corner_offsets[3][4];

struct writer {
    struct random random;
    struct buffer text;
    struct side outputs, patch; /* of the stage that was written last */
    bool shades_flat;
    uint32_t checked_registers; /* a bit for each that the pixel shader reads */
    uint32_t written_lanes;     /* how many of its lanes come from the vertex shader */
};

/* Each appends to the text. */
void write_vertex_shader(struct writer *writer, uint32_t model);
void write_hull_shader(struct writer *writer);
void write_domain_shader(struct writer *writer);
void write_geometry_shader(struct writer *writer);
/* Lane n % 4 of target n / 4 receives 1 plus register n's error. Two lanes' values differ by at
 * least 1 on that scale, and two ways of interpolating one by more than 1/8. */
void write_pixel_shader(struct writer *writer, uint32_t model);

#endif
