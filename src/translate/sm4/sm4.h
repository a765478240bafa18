/* What the instructions of shader models 4 and 5 mean. Its functions start with dx10_. */
#ifndef DXSPV_TRANSLATE_SM4_SM4_H
#define DXSPV_TRANSLATE_SM4_SM4_H

#include "bytecode/sm4/needs.h"
#include "bytecode/sm4/registers.h"
#include "translate/guards.h"
#include "translate/raster.h"
#include "translate/routine.h"

/* One register of a signature. */
struct varying {
    uint8_t mask;          /* the lanes that it has */
    uint8_t located;       /* of those, the ones that travel at its location */
    uint8_t type;          /* ir_type, scalar */
    uint8_t interpolation; /* enum sm4_interpolation */
    uint8_t built_in[4];   /* enum sm4_system_value, where SPIR-V has it in this place */
    bool has_integers;
    uint32_t location;
    ir_value variable;
    ir_lane lanes[4]; /* of an input that is loaded at the start */
};

enum sink_kind {
    SINK_PLAIN,
    SINK_POSITION,
    SINK_COLOR,
    SINK_DEPTH,
    SINK_MAPPED,     /* its source is a location of the output map */
    SINK_CLIP_PLANE, /* its source is the plane */
    SINK_ZERO,       /* these two have no source */
    SINK_POINT_SIZE,
};

/* Adjacent lanes of a held register, and where they are stored. */
struct sink {
    ir_value variable, index;
    uint8_t source, mask;
    uint8_t kind; /* enum sink_kind */
};

/* The registers on one side of a stage, or of one stream. */
struct bank {
    uint32_t present, declared, loaded; /* a bit for each register */
    uint32_t built_in_values; /* a bit for each enum sm4_system_value that can be a built-in here */
    uint32_t clip_planes;     /* how many clip distances fixed function adds */
    uint32_t vertex_count;    /* 0 unless each register is an array */
    bool output, per_patch;
    uint8_t stream, position_interpolation;
    ir_value built_ins[SM4_SV_SAMPLE_INDEX + 1];
    LIST(struct sink) sinks;
    struct varying registers[SM4_MAX_VARYINGS]; /* uninitialised unless present */
};

/* On OpenGL, a texture together with one sampler. */
struct texture_unit {
    struct texture_unit *next;
    const struct resource *sampler;
    bool compares;
    ir_value variable;
};

/* A cb#, s#, t#, u# or g#. Its variables are made when it is first used. */
struct resource {
    const struct instruction *declaration;
    struct sm4_range range;
    uint8_t file;
    uint8_t dimension; /* enum sm4_dimension */
    uint8_t type;      /* ir_type of a texel's lane */
    uint32_t stride;   /* in words */
    struct constant_buffer bound;
    const dxspv_array_rule *array; /* or NULL */
    struct resource *counter;
    struct texture_unit *units;
    bool is_counter;
};

/* A resource, and the element of its array that an operand names. */
struct view {
    struct resource *resource;
    ir_value outer; /* among the descriptors, or 0 */
    ir_value index; /* among the registers of its range, or 0 */
    bool non_uniform;
};

struct indexable_temp {
    uint32_t length;
    ir_value variable;
};

/* The registers without a number that a pixel shader writes. */
enum {
    HELD_DEPTH = SM4_MAX_VARYINGS,
    HELD_COVERAGE,
    HELD_STENCIL,
    HELD_COUNT
};

struct sm4 {
    struct translation *t;
    struct ir *ir;
    const struct program *program;
    const struct instruction *instruction;
    struct routine *routine;
    uint32_t call_depth;
    uint8_t always_precise; /* as ir.precise */
    bool flushes;           /* denormals, with code */

    /* What the survey finds. */
    const struct instruction *last_derivative;
    bool discards, has_float_uavs, syncs_uavs, interlocks, returns_early, runs_per_sample;
    uint32_t indexed_inputs, indexed_outputs, indexed_patch; /* registers in an index range */
    uint32_t declared_stream, gs_instances;

    struct ir_register *temps;
    struct indexable_temp *indexable_temps;
    ir_value immediate_buffer, sample_positions;
    struct resource **resources[FILE_SHARED + 1];
    struct constant_buffer instances;

    struct bank *inputs, *patch, *outputs[SM4_MAX_STREAMS];
    uint32_t input_locations, writable_outputs;
    ir_value unnumbered_inputs[FILE_INNER_COVERAGE - FILE_PRIMITIVE_ID + 1];
    ir_value draw_bases[2], tessellation_levels[2], sample_position;
    ir_value phase_instance;
    struct ir_register emitted; /* lane 0: how many vertices */
    struct ir_register held[HELD_COUNT];
    /* The outputs that fixed function takes. Each may be NULL. */
    struct {
        struct ir_register *position;
        const struct signature_element *fog, *specular, *point_size;
    } raster;
};

#define dx10_reject(s, ...) task_reject((s)->t->task, __VA_ARGS__)

static inline bool dx10_is_stage(const struct sm4 *s, dxspv_stage stage)
{
    return s->program->stage == stage;
}

/* False for a geometry shader's streams that are only captured. */
static inline bool dx10_passes_on(const struct sm4 *s, const struct bank *bank)
{
    return !dx10_is_stage(s, DXSPV_STAGE_GEOMETRY) ||
           bank->stream == s->t->options->rasterized_stream;
}

/* NULL unless a map places the bank's registers. */
static inline struct mapping *dx10_mapping(const struct sm4 *s, const struct bank *bank)
{
    if (!bank->output)
        return s->t->mapped_inputs;
    return dx10_passes_on(s, bank) ? s->t->mapped_outputs : NULL;
}

/* The lanes that the instruction's first result has. */
static inline uint32_t dx10_mask(const struct sm4 *s)
{
    return s->instruction->destinations[0].mask;
}

static inline uint32_t first_lanes_mask(uint32_t count)
{
    return (1U << count) - 1;
}

/* How many lanes there are up to the last of the mask. */
static inline uint32_t lanes_reached(uint32_t mask)
{
    uint32_t count = 0;
    while (mask >> count)
        count++;
    return count;
}

/* program.c */

/* Runs the routine that starts at that instruction, in place. */
void dx10_run(struct sm4 *s, uint32_t first);

/* flow.c */

void dx10_flow(struct sm4 *s);
void dx10_discard(struct sm4 *s, enum ir_op op);

/* meanings.c */

void dx10_instruction(struct sm4 *s);

/* operands.c. Lanes are packed: the first is for the lowest lane of the mask. */

/* One of an operand's indices, with its relative part. */
ir_value dx10_index(struct sm4 *s, const struct operand *operand, uint32_t which);
/* Through the swizzle, but without the modifier. */
void dx10_read_lanes(struct sm4 *s, const struct operand *operand, uint32_t mask, ir_lane *lanes);
ir_value dx10_modify(struct ir *ir, ir_value value, uint32_t modifier);
ir_value dx10_read(struct sm4 *s, const struct operand *operand, uint32_t mask, ir_type scalar);
/* For a source that has no type. A modifier treats it as a float. */
ir_value dx10_read_bits(struct sm4 *s, const struct operand *operand, uint32_t mask,
                        ir_type scalar);
/* As the type that the opcode gives it. A double takes two lanes of the mask. */
ir_value dx10_source(struct sm4 *s, uint32_t source, uint32_t mask);

/* A destination whose index has been read. */
struct target {
    uint32_t number;
    ir_value index;
};

struct target dx10_target(struct sm4 *s, uint32_t destination);
void dx10_write_lanes(struct sm4 *s, struct target target, const ir_lane *lanes);
/* The value has a lane for each of the mask's, or is a scalar for all. */
void dx10_write_to(struct sm4 *s, struct target target, ir_value value);
void dx10_write(struct sm4 *s, ir_value value);
/* Either is 0 if its destination is null. */
void dx10_write_both(struct sm4 *s, ir_value first, ir_value second);
/* Four lanes from a resource, through its swizzle, and the status if the instruction has one. */
void dx10_write_texel(struct sm4 *s, const ir_lane texel[4], const struct operand *resource,
                      ir_value mapped);
/* The lanes of a texel that dx10_write_texel takes. */
uint32_t dx10_texel_lanes(const struct sm4 *s, const struct operand *resource);

/* registers.c: the files that need more than a look-up. */

void dx10_read_register(struct sm4 *s, const struct operand *operand, ir_lane lanes[4]);
void dx10_write_register(struct sm4 *s, const struct operand *operand, ir_value index,
                         const ir_lane *lanes);
/* The word that names an interface slot's function table. */
ir_value dx10_function_table(struct sm4 *s, ir_value slot);

/* signatures.c */

void dx10_read_signatures(struct sm4 *s);
void dx10_declare_varying(struct sm4 *s, bool per_patch);
void dx10_place_varyings(struct sm4 *s);
void dx10_reflect_varyings(struct sm4 *s);
/* How many lanes before this one have that system value. */
uint32_t dx10_count_lanes(const struct bank *bank, uint32_t value, uint32_t number, uint32_t lane);
ir_value dx10_built_in(struct sm4 *s, struct bank *bank, uint32_t value);

/* inputs.c */

void dx10_load_inputs(struct sm4 *s);
void dx10_load_varying(struct sm4 *s, struct bank *bank, uint32_t number, ir_value vertex,
                       ir_lane lanes[4]);
/* Gives each output the input of its number. */
void dx10_hold_inputs(struct sm4 *s, ir_value vertex);
void dx10_read_varying(struct sm4 *s, const struct operand *operand, ir_lane lanes[4]);
ir_value dx10_unnumbered_input(struct sm4 *s, uint32_t file);
void dx10_evaluate(struct sm4 *s, enum ir_op op);

/* outputs.c */

void dx10_plan_outputs(struct sm4 *s);
void dx10_plan_captures(struct sm4 *s);
void dx10_store_outputs(struct sm4 *s, const struct bank *bank, ir_value vertex);

/* raster.c */

/* For the outputs that are passed on: before their sinks are planned, and after. */
void dx10_count_clip_planes(struct sm4 *s, struct bank *bank);
void dx10_plan_raster(struct sm4 *s, struct bank *bank);
ir_value dx10_clip_distance(struct sm4 *s, uint32_t plane);
ir_value dx10_point_size(struct sm4 *s);
ir_value dx10_fog_output(struct sm4 *s);
void dx10_finish_vertex(struct sm4 *s);
/* Before the inputs are loaded, after that, and before the outputs are stored. */
void dx10_flatten_unlinked(struct sm4 *s);
void dx10_start_pixel(struct sm4 *s);
void dx10_finish_pixel(struct sm4 *s);

/* pass_through.c */

void dx10_pass_through(struct sm4 *s);

/* stages.c */

void dx10_declare_setting(struct sm4 *s);
void dx10_add_modes(struct sm4 *s);
void dx10_run_stage(struct sm4 *s);
void dx10_emit(struct sm4 *s, enum ir_op op);

/* resources.c */

void dx10_declare_resource(struct sm4 *s);
/* After all are declared. */
void dx10_retype_atomic_uavs(struct sm4 *s);
/* NULL, with a warning, if it is not declared. */
struct resource *dx10_resource(struct sm4 *s, uint32_t file, uint32_t id);
/* For an instruction that has sm4_needs. Only then may it ask for views of its operands. */
bool dx10_meets_needs(struct sm4 *s);
struct view dx10_view(struct sm4 *s, const struct operand *operand);
struct view dx10_counter(struct sm4 *s, struct view uav);
const struct constant_buffer *dx10_constant_buffer(struct sm4 *s, struct resource *resource);
/* `access` is DXSPV_ACCESS_*, or 0 for a query. */
ir_value dx10_variable(struct sm4 *s, struct resource *resource, uint32_t access);
ir_value dx10_image(struct sm4 *s, struct view view, uint32_t access);
ir_value dx10_sampled_image(struct sm4 *s, struct view texture, struct view sampler, bool compares);
/* True for raw and structured memory that is not held in an image. */
bool dx10_is_array_of_words(const struct sm4 *s, const struct resource *resource);
void dx10_finish_resources(struct sm4 *s);

struct shape {
    uint8_t dimension; /* SpvDim */
    uint8_t axes;      /* of a coordinate, without the layer */
    uint8_t size_axes;
    bool arrayed;
};

extern const struct shape dx10_shapes[SM4_DIMENSION_STRUCTURED + 1];

/* The rest are the rows of meanings.c. `op` is the row's. */

/* floats.c */
void dx10_unary(struct sm4 *s, enum ir_op op);
void dx10_binary(struct sm4 *s, enum ir_op op);
void dx10_guarded(struct sm4 *s, enum ir_op op);
void dx10_multiply(struct sm4 *s, enum ir_op op);
void dx10_multiply_add(struct sm4 *s, enum ir_op op);
void dx10_dot(struct sm4 *s, enum ir_op op);
void dx10_sincos(struct sm4 *s, enum ir_op op);
void dx10_move(struct sm4 *s, enum ir_op op);
void dx10_choose(struct sm4 *s, enum ir_op op);

/* fused.c */
void dx10_fused_multiply_add(struct sm4 *s, enum ir_op op);

/* conversions.c */
void dx10_to_integer(struct sm4 *s, enum ir_op op);
void dx10_to_half(struct sm4 *s, enum ir_op op);
void dx10_from_half(struct sm4 *s, enum ir_op op);
void dx10_from_doubles(struct sm4 *s, enum ir_op op);
void dx10_to_doubles(struct sm4 *s, enum ir_op op);
void dx10_double_reciprocal(struct sm4 *s, enum ir_op op);
void dx10_double_choose(struct sm4 *s, enum ir_op op);
/* As F32 or F64. */
ir_value dx10_real(struct ir *ir, ir_value like, double value);

/* integers.c */
void dx10_logic(struct sm4 *s, enum ir_op op);
void dx10_shift(struct sm4 *s, enum ir_op op);
void dx10_wide_multiply(struct sm4 *s, enum ir_op op);
void dx10_integer_multiply_add(struct sm4 *s, enum ir_op op);
void dx10_divide(struct sm4 *s, enum ir_op op);
void dx10_carry(struct sm4 *s, enum ir_op op);
void dx10_highest_bit(struct sm4 *s, enum ir_op op);
void dx10_extract_bits(struct sm4 *s, enum ir_op op);
void dx10_insert_bits(struct sm4 *s, enum ir_op op);
void dx10_sum_differences(struct sm4 *s, enum ir_op op);
/* The low `width` bits, sign-extended. */
ir_value dx10_signed_field(struct ir *ir, ir_value value, uint32_t width);

/* sampling.c */
void dx10_sample(struct sm4 *s, enum ir_op op);
void dx10_level_of_detail(struct sm4 *s, enum ir_op op);
void dx10_is_mapped(struct sm4 *s, enum ir_op op);
bool dx10_wants_status(const struct sm4 *s);

/* texels.c */
void dx10_load_texel(struct sm4 *s, enum ir_op op);
void dx10_store_texel(struct sm4 *s, enum ir_op op);
void dx10_resource_info(struct sm4 *s, enum ir_op op);
void dx10_sample_info(struct sm4 *s, enum ir_op op);
void dx10_sample_position(struct sm4 *s, enum ir_op op);
/* A constant where the device does the checking. `level` is 0 for an image that has only one. */
ir_value dx10_is_inside(struct sm4 *s, struct view view, ir_value coordinates, ir_value level);
ir_value dx10_texel_coordinates(struct sm4 *s, struct view view, const struct operand *operand);

/* memory.c */
void dx10_load_words(struct sm4 *s, enum ir_op op);
void dx10_store_words(struct sm4 *s, enum ir_op op);
void dx10_atomic(struct sm4 *s, enum ir_op op);
void dx10_count(struct sm4 *s, enum ir_op op);
void dx10_buffer_info(struct sm4 *s, enum ir_op op);
void dx10_sync(struct sm4 *s, enum ir_op op);
/* Opens an if that runs where the condition holds, and the pixel has not been discarded. */
void dx10_if_storing(struct sm4 *s, ir_value condition);

#endif
