/* What shader models 1 to 3 mean. */
#ifndef DXSPV_TRANSLATE_SM1_SM1_H
#define DXSPV_TRANSLATE_SM1_SM1_H

#include "bytecode/sm1/opcodes.h"
#include "bytecode/sm1/profiles.h"
#include "translate/guards.h"
#include "translate/raster.h"
#include "translate/routine.h"

enum {
    MASK_X = 1,
    MASK_Y = 2,
    MASK_Z = 4,
    MASK_W = 8,
    MASK_XY = 3,
    MASK_XYZ = 7,
    MASK_XYZW = 15
};
enum {
    TEXTURE_STAGES = SM1_TEXTURE_STAGES,
    SAMPLER_TYPES = 3
};

/* Where the varyings that every wrapper knows are, by default. */
enum {
    LOCATION_COLOR = 0,
    LOCATION_TEXCOORD = 2,
    LOCATION_FOG = 10,
    LOCATION_FLAT_COLOR = 11,
};

struct sm1_register {
    struct ir_register value;
    uint8_t declared; /* the lanes that a dcl gives a meaning */
    uint8_t used;     /* the lanes that are read of an input, or written of an output */
};

/* Lanes of an input or output register, and their meaning. */
struct varying {
    uint8_t file, index, mask;
    uint8_t usage, usage_index;
    bool centroid;
    bool implied; /* there is no dcl, so it only exists if it is used */
    uint32_t location;
};

struct sampler {
    uint32_t declared_type;               /* DXSPV_SAMPLER_*; AS_DECLARED if there is no dcl */
    uint32_t binding;                     /* counted from 1 */
    ir_value variables[SAMPLER_TYPES][2]; /* by type, and whether it compares */
    /* With DXSPV_OPTION_SEPARATE_SAMPLERS, those are the texture's and these the sampler's. */
    uint32_t own_binding;
    ir_value own_variable;
};

/* c#, i# or b#. */
struct constant_file {
    struct constant_buffer buffer;
    ir_value *values; /* by register: its def, or a load that is always in reach */
    uint32_t *used;   /* a bit for each register */
};

/* With more definitions than this, a relative read looks them up in tables. */
#define MAX_COMPARED_DEFINITIONS 3

/* The defs that a relative read of c# may meet. */
struct reachable_definitions {
    bool prepared;
    uint32_t count;
    uint32_t few[MAX_COMPARED_DEFINITIONS];
    uint32_t first, span; /* the registers that the tables cover */
    ir_value numbers, values;
};

/* The c# that a preshader has computed, and for relative reads an array that covers them. */
struct computed_floats {
    uint32_t first, end;
    ir_value array;
};

struct sm1_loop {
    struct sm1_loop *outer;
    struct ir_register counters; /* x counts the turns, and y is aL */
    ir_value step;               /* 0 in a rep */
};

struct sm1 {
    struct translation *t;
    struct ir *ir;
    const struct program *program;
    const struct instruction *instruction;
    bool pixel;
    bool ps_1_x, ps_1_4;
    bool may_index;

    struct sm1_register *files[SM1_FILE_COUNT];
    uint32_t counts[SM1_FILE_COUNT];
    /* t# as interpolated. Up to ps_1_3, FILE_TEXTURE is instead what has been sampled. */
    struct sm1_register *texcoords;
    LIST(struct varying) inputs, outputs;
    ir_value fragment_position; /* the variable */
    ir_value vertex_fog;
    ir_value *mapped_values; /* of the outputs, by semantic_number */

    struct constant_file floats, integers, booleans;
    uint32_t float_count; /* that a relative read can reach */
    bool reads_floats_relatively;
    struct reachable_definitions definitions;
    struct computed_floats computed;
    struct sampler *samplers;

    struct routine *routine;
    struct sm1_loop *loop;
    const struct instruction *last_derivative; /* or NULL */
    uint32_t call_depth;

    ir_lane products[TEXTURE_STAGES]; /* what texm3x2pad and texm3x3pad have worked out */
};

/* A value with a lane for each of the mask's, or a scalar for them all. */
struct result {
    ir_value value;
    uint32_t mask;
};

/* program.c: declarations come between the first two, and the body between the last two. */

void dx9_prepare(struct sm1 *s, struct translation *t);
void dx9_start(struct sm1 *s);
void dx9_finish(struct sm1 *s);

/* operands.c */

/* The lanes of `mask`, after the swizzle and the modifier, packed together. */
ir_value dx9_read(struct sm1 *s, const struct operand *source, uint32_t mask);
ir_value dx9_read_scalar(struct sm1 *s, const struct operand *source);
/* A b# or lanes of p0. */
ir_value dx9_read_condition(struct sm1 *s, const struct operand *source, uint32_t mask);
ir_value dx9_read_texcoord(struct sm1 *s, uint32_t stage, uint32_t mask);
ir_value dx9_read_register(struct sm1 *s, struct sm1_register *source, uint32_t mask);
/* The lanes of `value` that the instruction's destination takes. */
struct result dx9_masked(struct sm1 *s, ir_value value);
/* Applies the instruction's shift, saturation and predicate. */
void dx9_write(struct sm1 *s, const struct instruction *instruction, struct result result);
/* False unless the instruction is a mov that only renames lanes. */
bool dx9_rename(struct sm1 *s, const struct instruction *instruction);

/* constants.c */

void dx9_prepare_constants(struct sm1 *s);
void dx9_define(struct sm1 *s, const struct instruction *definition);
ir_value dx9_float(struct sm1 *s, uint32_t index);
ir_value dx9_float_at(struct sm1 *s, ir_value index);
/* What the buffer holds, whatever defs there are. Past `count`, an index gives 0. */
ir_value dx9_load_float(struct sm1 *s, uint32_t index);
ir_value dx9_load_float_at(struct sm1 *s, ir_value index, uint32_t count);
/* Before the first instruction: the first for each such c#, and then the second. */
void dx9_compute_float(struct sm1 *s, uint32_t index, ir_value value);
void dx9_tabulate_computed_floats(struct sm1 *s);
ir_value dx9_integer(struct sm1 *s, uint32_t index);
ir_value dx9_boolean(struct sm1 *s, uint32_t index);

/* preshader.c */

struct preshader_plan;
void dx9_run_preshader(struct sm1 *s, const struct preshader_plan *plan);

/* varyings.c */

void dx9_add_varying(struct sm1 *s, const struct varying *varying);
void dx9_declare(struct sm1 *s, const struct instruction *declaration);
void dx9_add_implied_varyings(struct sm1 *s);
/* DXSPV_NONE for a rare semantic. */
uint32_t dx9_usual_location(const struct varying *varying);
/* `taken` has the locations that the shader's other rare semantics hold. */
uint32_t dx9_location(struct sm1 *s, bool output, const struct varying *varying, uint32_t *taken);
struct sm1_register *dx9_register_of(struct sm1 *s, const struct varying *varying);
static inline uint8_t dx9_semantic_number(const struct varying *varying)
{
    return semantic_number(varying->usage, varying->usage_index);
}
/* Four lanes, wherever the input map has them. `flags` is an interpolation. */
ir_value dx9_load_mapped(struct sm1 *s, const struct varying *input, uint32_t flags);
/* With an output map, a location may mix outputs, so they are stored once all are known. */
void dx9_hold_mapped(struct sm1 *s, const struct varying *output, ir_value value);
void dx9_store_mapped(struct sm1 *s);
/* Gives an input register the lanes of `value` that the varying stands for. */
void dx9_feed(struct sm1 *s, const struct varying *input, ir_value value);
dxspv_element *dx9_reflect(struct sm1 *s, bool output, const struct varying *varying);

/* vertex.c and pixel.c: what comes before and after the instructions. */

void dx9_start_vertex(struct sm1 *s);
void dx9_finish_vertex(struct sm1 *s);
void dx9_start_pixel(struct sm1 *s);
void dx9_finish_pixel(struct sm1 *s);
ir_value dx9_fragment_position(struct sm1 *s);

/* arithmetic.c */

struct result dx9_arithmetic(struct sm1 *s);
ir_value dx9_compare(struct ir *ir, enum sm1_comparison comparison, ir_value a, ir_value b);

/* sampling.c */

struct lookup {
    uint32_t stage;
    ir_value coordinates; /* at least dx9_coordinate_mask() wide */
    ir_value w;           /* 0 stands for 1 */
    ir_value bias, level, ddx, ddy;
};

/* The lanes that a lookup can need, w included. */
uint32_t dx9_coordinate_mask(struct sm1 *s, uint32_t stage);
/* Where the condition holds, divides the coordinates by w. */
void dx9_project(struct sm1 *s, struct lookup *lookup, ir_value condition);
/* The stage's flag, which counts up to ps_1_3. */
ir_value dx9_is_projected(struct sm1 *s, uint32_t stage);
ir_value dx9_unbound_texel(struct ir *ir);
ir_value dx9_sample(struct sm1 *s, const struct lookup *lookup);

/* textures.c: a result with no mask writes nothing. */

struct result dx9_texture(struct sm1 *s);
/* `base` moved by the stage's bump matrix times `offset`; both have two lanes. */
ir_value dx9_bump(struct sm1 *s, uint32_t stage, ir_value base, ir_value offset);
/* At the stage's own coordinates, after its projection. */
struct lookup dx9_stage_lookup(struct sm1 *s, uint32_t stage);
/* dx9_bump on a lookup, which may be for another stage. */
void dx9_displace(struct sm1 *s, struct lookup *lookup, uint32_t stage, ir_value offset);
/* A bump map's blue, after the stage's scale and offset. */
ir_value dx9_luminance(struct sm1 *s, uint32_t stage, ir_value blue);

#endif
