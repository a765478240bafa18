/* Varyings that a map places, in either family of shader models. */
#ifndef DXSPV_TRANSLATE_LINK_MAP_H
#define DXSPV_TRANSLATE_LINK_MAP_H

#include "bytecode/sm1/opcodes.h"
#include "bytecode/sm4/tokens.h"
#include "ir/ir.h"

#include <dxspv/options.h>

#define MAX_MAPPED COUNT_OF(((dxspv_varying_map *)0)->locations)
#define INTERPOLATION_MODES (SM4_INTERPOLATION_NOPERSPECTIVE_SAMPLE + 1)

struct translation;

/* Lanes of one register that travel alike. The fields are as in dxspv_varying. */
struct lanes {
    uint8_t number, mask;
    uint8_t type, interpolation, per_patch;
};

struct mapped_location {
    dxspv_varying varying;
    ir_value variable;
};

/* One side of a stage. */
struct mapping {
    const dxspv_varying_map *map;
    LIST(struct mapped_location) locations;
};

/* As an input map, it gives each lane a location of its own. Those that are live in the end are
 * what the stage reads. The IR is good for nothing else. */
extern const dxspv_varying_map surveying_map;

/* How eval_* wants an input interpolated. */
struct evaluation {
    enum ir_op op;
    ir_value where;
};

/* Where a varying is read. */
struct place {
    uint32_t vertex_count; /* 0 unless it is an array */
    ir_value vertex;
    const struct evaluation *evaluation; /* or NULL */
};

static inline ir_type scalar_for(dxspv_scalar_type type)
{
    if (type == DXSPV_SCALAR_FLOAT)
        return IR_F32;
    return type == DXSPV_SCALAR_INT ? IR_I32 : IR_U32;
}

/* What stands for a register in shader models 1 to 3. */
static inline uint8_t semantic_number(uint32_t usage, uint32_t index)
{
    return (uint8_t)(usage * 16 + index);
}

/* FOG0's, which lies past the registers of later models, and so serves them too. */
#define FOG_VARYING (SM1_USAGE_FOG * 16)

/* `outputs` may be NULL. */
static inline bool feeds_rasterizer(const dxspv_varying_map *outputs)
{
    return !outputs || outputs->reader <= DXSPV_STAGE_PIXEL;
}

void start_mappings(struct translation *t);

/* The first location with any of these lanes, or DXSPV_NONE. */
uint32_t mapped_location(const struct mapping *mapping, uint32_t number, uint32_t mask,
                         bool per_patch);

/* Sets those of the wanted lanes that the map has, and returns their mask. */
uint32_t load_mapped(struct translation *t, struct mapping *mapping, struct lanes wanted,
                     struct place place, ir_lane lanes[4]);

ir_value add_mapped_output(struct translation *t, uint32_t location, uint32_t stream,
                           uint32_t vertex_count);
/* The output that holds just these lanes, in their order, or 0. */
ir_value output_holding(const struct translation *t, uint32_t number, uint32_t mask);

#endif
