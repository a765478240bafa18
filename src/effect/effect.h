/* An effect as the library keeps it: each public struct, and behind it what evaluation needs. */
#ifndef DXSPV_EFFECT_EFFECT_H
#define DXSPV_EFFECT_EFFECT_H

#include "effect/machine.h"

/* With the budget below, this keeps every count within 32 bits. */
#define EFFECT_MAX_SIZE ((size_t)64 << 20)
/* Of structs, and of samplers within states. */
#define EFFECT_MAX_NESTING 32
/* A file's parts may be shared, so a small one can describe a vast effect. That takes at most this
 * much memory, and time in proportion. */
#define EFFECT_BASE_BUDGET ((uint64_t)8 << 20)
#define EFFECT_BUDGET_PER_BYTE 16

/* A preshader whose inputs are tied to parameters. */
struct expression {
    struct preshader preshader;
    const struct feed *feeds;
    uint32_t input_count;
    const dxspv_effect_parameter *const *inputs;
};

/* The registers of one entry in a shader's constant table. */
struct upload {
    dxspv_binding_kind kind;
    uint32_t first_lane, lane_count;
    const struct feed *feeds;
};

struct effect_shader {
    dxspv_effect_shader api;
    LIST(const dxspv_effect_pass *) passes;
    const struct upload *uploads;
    uint32_t upload_count;
    const struct expression *preshader; /* or NULL */
    const uint32_t *defaults;           /* the effect's */
};

enum state_shape {
    SHAPE_PLAIN,
    SHAPE_COLOR,     /* four floats make one D3DCOLOR */
    SHAPE_MATRIX,    /* a literal or an expression gives columns, and Direct3D takes rows */
    SHAPE_REGISTERS, /* as many as its value fills */
};

/* With no source, its value is what its expression gives, or else its feeds, its literal or its
 * defaults. With one, it is the element of the source that its expression gives, or else that
 * `element` does. */
struct effect_state {
    dxspv_effect_state api;
    enum state_shape shape;
    const dxspv_effect_parameter *literal, *source;
    uint32_t source_offset; /* in values, for a member of a later element of a struct */
    const struct expression *expression;
    const struct feed *feeds;
    struct feed element;
    dxspv_effect_pass *pass; /* or NULL */
};

/* Whether a file starts as an effect does. The first 256 bytes are enough. */
bool effect_detect(const uint8_t *bytes, size_t size);

/* The effect, with a copy of the file, lives in the task's arena. */
void effect_read(struct task *task, const uint8_t *bytes, size_t size, dxspv_effect *effect);

/* evaluate.c: `values` may be NULL, for the defaults. */

dxspv_result effect_evaluate(const struct effect_state *state, const uint32_t *values,
                             uint32_t *result);
dxspv_result effect_set_registers(const struct effect_shader *shader, const uint32_t *values,
                                  const struct results *registers);

/* Tells where each value goes in a buffer, in bytes from the parameter's start. The feeds count
 * from `first_value`. */
typedef void value_visitor(void *user, uint64_t offset, struct feed feed);
void fx_visit_values(const dxspv_effect_parameter *parameter, uint32_t first_value,
                     value_visitor *visit, void *user);

void effect_fill_buffer(const dxspv_effect_parameter *buffer, const uint32_t *values, void *bytes);

#endif
