/* The values that come from the host. An immediate is a constant, which the builder folds, so one
 * description of what a value does serves every source. */
#ifndef DXSPV_TRANSLATE_VALUES_H
#define DXSPV_TRANSLATE_VALUES_H

#include "translate/translation.h"

/* How many there are of a value, or 0 if it is unknown. */
uint32_t value_count(dxspv_value value);
/* Whether the value, which is known, can be this word. */
bool value_admits(dxspv_value value, uint32_t word);

/* NULL unless a rule gives one. */
const dxspv_source *ruled_source(const struct translation *t, dxspv_value value, uint32_t index);

static inline bool has_rule(const struct translation *t, dxspv_value value)
{
    return t->ruled_values >> value & 1;
}

void start_values(struct translation *t);

/* An integer's source: its rule's, or else its place in Direct3D 9's state. */
dxspv_source state_source(const struct translation *t, dxspv_value value);
/* `group` is the DXSPV_SPECIALIZE_* of the bits that are wanted. */
dxspv_source sampler_source(const struct translation *t, uint32_t sampler, uint32_t group);

static inline bool source_varies(dxspv_source source)
{
    return source.kind != DXSPV_SOURCE_IMMEDIATE;
}

static inline uint32_t field_mask(dxspv_source source)
{
    return UINT32_MAX >> (source.bit_count ? 32 - source.bit_count : 0);
}

/* An integer that is an immediate, or else its default. */
static inline uint32_t given_integer(dxspv_source source)
{
    return source.bits[0] >> source.first_bit & field_mask(source);
}

static inline bool may_be_on(const struct translation *t, dxspv_value value)
{
    dxspv_source source = state_source(t, value);
    return source_varies(source) || given_integer(source);
}

ir_value load_integer(struct translation *t, dxspv_source source);
/* Whether it has any of these bits. */
ir_value load_flags(struct translation *t, dxspv_source source, uint32_t bits);

static inline ir_value load_state(struct translation *t, dxspv_value value)
{
    return load_integer(t, state_source(t, value));
}

static inline ir_value load_switch(struct translation *t, dxspv_value value)
{
    return load_flags(t, state_source(t, value), ~0U);
}

/* From its rule's source, or else from Direct3D 9's uniforms. */
ir_value load_floats(struct translation *t, dxspv_value value, uint32_t index);

#endif
