/* The values that a shader takes from its host, and where they come from. Since 1.1.
 * Include <dxspv/dxspv.h>, which includes this. These structs never change. */
#ifndef DXSPV_VALUES_H
#define DXSPV_VALUES_H

#include <stdint.h>

typedef enum dxspv_source_kind {
    DXSPV_SOURCE_IMMEDIATE = 0,      /* `bits`; what it turns off costs nothing */
    DXSPV_SOURCE_SPECIALIZATION = 1, /* `id`, and the next ids for more words; `bits` by default */
    DXSPV_SOURCE_UNIFORM_BUFFER = 2, /* `set`, `binding` and `offset` */
    DXSPV_SOURCE_PUSH_CONSTANTS = 3, /* `offset`, outside any constant buffer that is pushed */
} dxspv_source_kind;

/* One 32-bit word, or consecutive ones for a vector. Zeroed, it is the immediate 0. */
typedef struct dxspv_source {
    dxspv_source_kind kind;
    uint32_t bits[4]; /* rules that share an id must agree on its default */
    uint32_t id;
    uint32_t set, binding;
    uint32_t offset; /* in bytes: a multiple of 4, below 65536 */
    /* An integer may be a field of its word. A count of 0 means all the rest. */
    uint32_t first_bit, bit_count;
} dxspv_source;

/* Each is an integer, unless it says how many floats it has. [n] is how many there are of it.
 *
 * Most are fields of the state and the uniforms in <dxspv/d3d9.h>, which says what they mean, and
 * shader models 1 to 3 take them from there unless they have a rule. In models 4 and 5 they are
 * then 0, or as stated. Later releases may add values. */
typedef enum dxspv_value {
    DXSPV_VALUE_SAMPLE_COUNT = 0,   /* without a rule, see dxspv_options.sample_count */
    DXSPV_VALUE_OUTPUT_SWIZZLE = 1, /* [8] without a rule, see dxspv_options.output_swizzles */
    DXSPV_VALUE_TARGET_HEIGHT = 2,  /* 1 float, for DXSPV_OPTION_OTHER_ORIGIN */

    /* For the last stage before the rasterizer. Plane n is clip distance n, counted after those
     * that the shader writes itself. */
    DXSPV_VALUE_CLIP_PLANE_MASK = 3,
    DXSPV_VALUE_CLIP_PLANE = 4, /* [8] 4 floats */
    /* 1 float each. With a rule for any of them, the stage writes a point size, which is its own
     * PSIZE if it has one. A limit that has a rule applies whether or not POINTS is set. */
    DXSPV_VALUE_POINT_SIZE = 5, /* in models 4 and 5, 1 without a rule */
    DXSPV_VALUE_POINT_SIZE_MIN = 6,
    DXSPV_VALUE_POINT_SIZE_MAX = 7,

    /* For a pixel shader. In models 4 and 5 they find inputs by Direct3D 9's semantics, and treat
     * o0 if it holds floats. */
    DXSPV_VALUE_POINT_SPRITES = 8,
    DXSPV_VALUE_FLAT_SHADING = 9,     /* unlinked, give it to the vertex shader too */
    DXSPV_VALUE_ALPHA_TEST = 10,      /* DXSPV_ALPHA_TEST_* */
    DXSPV_VALUE_ALPHA_PRECISION = 11, /* DXSPV_ALPHA_8_BIT and its kin */
    DXSPV_VALUE_ALPHA_REFERENCE = 12, /* 1 float */
    DXSPV_VALUE_FOG = 13,             /* DXSPV_FOG_*, for both stages; a rule fogs ps_3_0 too */
    DXSPV_VALUE_FOG_SOURCE = 14,      /* DXSPV_FOG_SOURCE_*, for both stages; it is fog_uses_w */
    DXSPV_VALUE_FOG_COLOR = 15,       /* 3 floats */
    DXSPV_VALUE_FOG_START = 16,       /* 1 float, as the next three */
    DXSPV_VALUE_FOG_END = 17,
    DXSPV_VALUE_FOG_DENSITY = 18,
    /* With a rule for this k, linear fog is (end - distance) * k. Unless the density has a rule
     * too, the other modes are 2^-(k * distance) and 2^-((k * distance)^2). */
    DXSPV_VALUE_FOG_SCALE = 19,

    /* For shader models 1 to 3 alone. */
    DXSPV_VALUE_POINTS = 20,
    DXSPV_VALUE_POSITION_OFFSET = 21,  /* 2 floats, for DXSPV_OPTION_OFFSET_POSITION */
    DXSPV_VALUE_SAMPLER_STATE = 22,    /* [16] DXSPV_SAMPLER_*, of the stage's own s# */
    DXSPV_VALUE_BUMP_MATRIX = 23,      /* [8] 4 floats */
    DXSPV_VALUE_LUMINANCE_SCALE = 24,  /* [8] 1 float */
    DXSPV_VALUE_LUMINANCE_OFFSET = 25, /* [8] 1 float */
    DXSPV_VALUE_BOOLEAN = 26,          /* [2048] a b# that has no defb; all but 0 is true */
} dxspv_value;

/* The distance that table fog measures. The last three travel in the FOG varying, which is also
 * the factor of DXSPV_FOG_VERTEX. */
enum {
    DXSPV_FOG_SOURCE_DEPTH = 0,      /* the pixel's z */
    DXSPV_FOG_SOURCE_EYE = 1,        /* the pixel's w */
    DXSPV_FOG_SOURCE_OUTPUT = 2,     /* the vertex's FOG, or without one its COLOR1.w */
    DXSPV_FOG_SOURCE_POSITION_Z = 3, /* of the vertex, in clip space */
    DXSPV_FOG_SOURCE_POSITION_W = 4,
};

/* The first rule for a value counts. A shader ignores those that do not concern it. */
typedef struct dxspv_value_rule {
    dxspv_value value;
    uint32_t index; /* below its [n], else 0 */
    dxspv_source source;
} dxspv_value_rule;

#endif
