/* Effects as JSON, and that JSON as text. */
#ifndef DXSPV_CLI_OUTPUT_EFFECT_H
#define DXSPV_CLI_OUTPUT_EFFECT_H

#include "cli/output/json.h"
#include "cli/output/message.h"

#include <dxspv/effect.h>

#define PRESHADER_WARNING "it reads registers that only its preshader sets: see --inline-preshader"

/* Shaders go by their offsets in the file, in which the effect starts at `offset`. Their
 * reflections are left to the caller. NULL, with an error, if it is too large. */
json_object *effect_to_json(const dxspv_effect *effect, uint64_t offset, struct log *log);

/* The group, technique and pass of each use of the shader. */
json_object *passes_to_json(const dxspv_effect_shader *shader);

/* All but its shaders, on standard output. */
void print_effect(json_object *effect);

#endif
