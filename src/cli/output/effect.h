/* Effects as JSON, and that JSON as text. */
#ifndef DXSPV_CLI_OUTPUT_EFFECT_H
#define DXSPV_CLI_OUTPUT_EFFECT_H

#include "cli/output/json.h"

#include <dxspv/effect.h>

/* Shaders go by their offsets in the file, in which the effect starts at `offset`. Their
 * reflections are left to the caller. */
json_object *effect_to_json(const dxspv_effect *effect, uint64_t offset);

/* The group, technique and pass of each use of the shader. */
json_object *passes_to_json(const dxspv_effect_shader *shader);

/* All but its shaders, on standard output. */
void print_effect(json_object *effect);

#endif
