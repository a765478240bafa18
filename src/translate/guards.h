/* Direct3D's arithmetic where SPIR-V leaves it undefined or defines it otherwise. A guard is left
 * out only where the float facts prove that it cannot fire. docs/numerics.md has the tables. */
#ifndef DXSPV_TRANSLATE_GUARDS_H
#define DXSPV_TRANSLATE_GUARDS_H

#include "translate/translation.h"

#define SIGN_BIT 0x80000000U
#define EXPONENT_BITS 0x7f800000U

/* Counts a guard, and says whether it is needed. */
static inline bool needs_guard(struct translation *t, bool cannot_fire)
{
    t->guards_considered++;
    t->guards_made += !cannot_fire;
    return !cannot_fire;
}

/* Zero wins, whatever the profile. */
ir_value zero_wins_multiply(struct translation *t, ir_value a, ir_value b);

/* Shader models 1 to 3, under the translation's float profile. */

ir_value legacy_multiply(struct translation *t, ir_value a, ir_value b);
ir_value legacy_mad(struct translation *t, ir_value a, ir_value b, ir_value c);
ir_value legacy_dot(struct translation *t, ir_value a, ir_value b);
ir_value legacy_rcp(struct translation *t, ir_value x);
ir_value legacy_rsq(struct translation *t, ir_value x);
ir_value legacy_log(struct translation *t, ir_value x);
ir_value legacy_pow(struct translation *t, ir_value base, ir_value exponent);
ir_value legacy_min(struct ir *ir, ir_value a, ir_value b);
ir_value legacy_max(struct ir *ir, ir_value a, ir_value b);

/* Shader models 4 and 5. */

/* A denormal becomes a zero of its sign. */
ir_value ieee_flush(struct ir *ir, ir_value x);
ir_value ieee_rcp(struct translation *t, ir_value x);
ir_value ieee_rsq(struct translation *t, ir_value x);
ir_value ieee_sqrt(struct translation *t, ir_value x);
ir_value ieee_log(struct translation *t, ir_value x);
ir_value ieee_fraction(struct translation *t, ir_value x);

#endif
