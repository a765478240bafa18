/* Whole effects of our own making. Each function's comment is its source in HLSL. */
#ifndef DXSPV_TESTS_EFFECT_SAMPLES_H
#define DXSPV_TESTS_EFFECT_SAMPLES_H

#include "making.h"

words sample_fx2(void);

/* fx_2_0 with one parameter: structs that each hold `elements` of the next, around a float. */
words sample_fx2_nest(uint32_t depth, uint32_t elements);

/* texture Map; sampler2D Linear = sampler_state { Texture = <SOURCE>; }; */
words sample_fx2_sampler(const char *source);

/* `float4 x[3]`, and a vertex shader with this preshader, which reads x from i0. The shader has an
 * index into c#, reads the first of x itself, and uses i1 and b2. */
words sample_fx2_preshader(const char *code);

/* `version` is 0x1001, 0x1011 or 0x2001. */
words sample_fx4(uint32_t version);

#define SAMPLE_MASK_STATE 11

/* fx_4_0 whose one pass sets this state to the expression, which may read `uint4 x` from i0. */
words sample_fx4_expression(uint32_t state, const char *code);

/* fx_4_0 with one parameter: structs that each hold the next one twice, around a float. */
words sample_fx4_tree(uint32_t depth);

/* Not effects, but pixel shaders with a CTAB and with an RDEF. */
words sample_named_sm1(void);
words sample_named_sm4(void);
/* Its names are keywords, are none, and are those that SPIRV-Cross would make of the others. */
words sample_misnamed_sm1(void);

#endif
