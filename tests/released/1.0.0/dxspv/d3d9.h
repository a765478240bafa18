/* The Direct3D 8/9 state that changes a shader, and the buffers that such a shader reads.
 * Include <dxspv/dxspv.h>, which includes this. */
#ifndef DXSPV_D3D9_H
#define DXSPV_D3D9_H

#include <stdint.h>

/* A sampler's state: one texture type, or-ed with any of the flags. */
enum {
    DXSPV_SAMPLER_AS_DECLARED = 0, /* 2D in ps_1_x, which declares nothing */
    DXSPV_SAMPLER_2D = 1,
    DXSPV_SAMPLER_CUBE = 2,
    DXSPV_SAMPLER_VOLUME = 3,
    DXSPV_SAMPLER_UNBOUND = 4, /* reads (0, 0, 0, 1) and does not touch the descriptor */
    DXSPV_SAMPLER_TYPE_MASK = 7,

    /* A texture of another type than the shader declares reads (0, 0, 0, 0), as on NVIDIA.
     * Without this it is sampled as what it is, as on AMD and Intel. */
    DXSPV_SAMPLER_STRICT_TYPE = 1 << 3,
    /* D3DTTFF_PROJECTED: divide the coordinates by w. It counts in ps_1_0 to ps_1_3. */
    DXSPV_SAMPLER_PROJECTED = 1 << 4,
    /* A shadow map: bind a comparison sampler. Every lane gets the comparison of a 2D texture with
     * z, or of a cube with w. Volumes ignore it. The next three flags count only beside it. */
    DXSPV_SAMPLER_COMPARE = 1 << 5,
    /* Clamp the reference to [0, 1], where a float format stands in for a normalised one. */
    DXSPV_SAMPLER_COMPARE_CLAMP = 1 << 6,
    /* The game gives the reference in [0, 2^24 - 1], as some DirectX 8 games do. */
    DXSPV_SAMPLER_COMPARE_24_BIT = 1 << 7,
    /* Divide a 2D lookup by w although the shader does not ask for it, unless w is its level of
     * detail or bias. */
    DXSPV_SAMPLER_COMPARE_PROJECTED = 1 << 8,
    /* Fetch4: the red of the four nearest texels of a 2D texture. Comparison overrides it. */
    DXSPV_SAMPLER_FETCH4 = 1 << 9,
};

/* D3DCMPFUNC's values, with 0 for a disabled test. */
enum {
    DXSPV_ALPHA_TEST_OFF = 0,
    DXSPV_ALPHA_TEST_NEVER = 1,
    DXSPV_ALPHA_TEST_LESS = 2,
    DXSPV_ALPHA_TEST_EQUAL = 3,
    DXSPV_ALPHA_TEST_LESS_EQUAL = 4,
    DXSPV_ALPHA_TEST_GREATER = 5,
    DXSPV_ALPHA_TEST_NOT_EQUAL = 6,
    DXSPV_ALPHA_TEST_GREATER_EQUAL = 7,
    DXSPV_ALPHA_TEST_ALWAYS = 8,
};

/* How alpha and its reference are rounded before the test. Choose by render target 0's format. */
enum {
    DXSPV_ALPHA_8_BIT = 0,     /* clamped to [0, 1] */
    DXSPV_ALPHA_10_BIT = 1,    /* clamped to [0, 1] */
    DXSPV_ALPHA_15_BIT = 2,    /* for 16-bit float targets */
    DXSPV_ALPHA_UNROUNDED = 3, /* for 32-bit float targets */
};

/* The table modes have D3DFOGMODE's values. ps_3_0 is never fogged. */
enum {
    DXSPV_FOG_OFF = 0,
    DXSPV_FOG_EXP = 1,
    DXSPV_FOG_EXP2 = 2,
    DXSPV_FOG_LINEAR = 3,
    DXSPV_FOG_VERTEX = 4, /* the factor is oFog; without one, all is fog */
};

/* Zero is "off" for every field, and what is off costs nothing. One value serves both stages.
 *
 * This struct is also the specialization data: the constant with ID n is its nth word. Its size
 * is fixed; later releases give meaning to the reserved words, which must be zero. */
typedef struct dxspv_d3d9_state {
    uint32_t pixel_samplers[16]; /* DXSPV_SAMPLER_* */
    uint32_t vertex_samplers[4];
    uint32_t alpha_test;      /* DXSPV_ALPHA_TEST_* */
    uint32_t alpha_precision; /* DXSPV_ALPHA_* */
    uint32_t fog;             /* DXSPV_FOG_* */
    uint32_t fog_uses_w;      /* table fog measures eye distance (w), not depth (z) */
    uint32_t clip_planes;     /* bit n enables plane n of the six */
    /* Points are drawn: their size is oPts or else the uniform, clamped to the uniform range.
     * While this is off, oPts is passed on as it is. */
    uint32_t points;
    uint32_t point_sprites; /* every TEXCOORD input is (s, t, 0, 0) within the point */
    uint32_t flat_shading;  /* COLOR0 and COLOR1 come from the first vertex */
    uint32_t reserved[12];
} dxspv_d3d9_state;

/* Groups of state that can be left to specialization constants. Each adds code to the module,
 * which the driver removes once it knows the values. */
enum {
    /* The type and STRICT_TYPE. One binding then has a variable for each type. */
    DXSPV_SPECIALIZE_SAMPLER_TYPES = 1 << 0,
    DXSPV_SPECIALIZE_PROJECTION = 1 << 1,
    DXSPV_SPECIALIZE_DEPTH_COMPARE = 1 << 2,
    DXSPV_SPECIALIZE_FETCH4 = 1 << 3,
    DXSPV_SPECIALIZE_ALPHA_TEST = 1 << 4,
    DXSPV_SPECIALIZE_FOG = 1 << 5,
    DXSPV_SPECIALIZE_CLIP_PLANES = 1 << 6,
    DXSPV_SPECIALIZE_POINTS = 1 << 7, /* points and point_sprites */
    /* Interpolation cannot be specialized, so the colours travel twice, smooth and flat.
     * Set this for both stages or for neither. */
    DXSPV_SPECIALIZE_FLAT_SHADING = 1 << 8,
    DXSPV_SPECIALIZE_ALL = (1 << 9) - 1,
};

/* A vertex shader's DXSPV_BINDING_D3D9_UNIFORMS. */
typedef struct dxspv_d3d9_vertex_uniforms {
    float point_size, point_size_min, point_size_max, unused0;
    /* With DXSPV_OPTION_OFFSET_POSITION, oPos.xy moves by this times w. Direct3D 9's half pixel
     * is (1 / width, -1 / height). */
    float position_offset[2], unused1[2];
    float clip_planes[6][4]; /* in clip space */
} dxspv_d3d9_vertex_uniforms;

typedef struct dxspv_d3d9_bump {
    float m00, m01, m10, m11; /* D3DTSS_BUMPENVMAT* */
    float luminance_scale, luminance_offset, unused[2];
} dxspv_d3d9_bump;

/* A pixel shader's DXSPV_BINDING_D3D9_UNIFORMS. */
typedef struct dxspv_d3d9_pixel_uniforms {
    float fog_color[3];
    float alpha_reference; /* D3DRS_ALPHAREF / 255 */
    float fog_start, fog_end, fog_density, unused;
    dxspv_d3d9_bump bump[8]; /* by texture stage */
} dxspv_d3d9_pixel_uniforms;

#endif
