/* What a Direct3D 9 game would hand to its wrapper, for the samples that draw it. */
#ifndef GAME_H
#define GAME_H

#include <dxspv/runtime.h>

#define GAME_SIZE 64 /* of the square render target */

struct game_vertex {
    float position[4], color[4], normal[4], tangent[4];
};

struct game_shader {
    char code[1 << 16];
    size_t size;
};

extern const struct game_vertex game_vertices[3];
extern const dxspv_d3d9_constants game_constants[2]; /* by dxspv_stage */
extern const dxspv_d3d9_state game_state;

/* Where an input's semantic lies within a vertex. */
uint32_t game_attribute_offset(const dxspv_element *input);

/* All of these end the program if they fail. */
void game_check(dxspv_result result);
void game_read_shader(const char *path, struct game_shader *shader);
/* Writes RGBA bytes, top row first, as a PPM file. */
void game_write_image(const char *path, const uint8_t *pixels);
_Noreturn void game_fail(const char *message);

#endif
