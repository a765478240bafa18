/* A shader as SSA values, built in one forward pass. Each value is folded, numbered and given its
 * float facts as it is made; flow.h has the registers and the control flow. */
#ifndef DXSPV_IR_IR_H
#define DXSPV_IR_IR_H

#include "ir/ops.h"
#include "util/task.h"

/* An index into ir.nodes. 0 is no value. */
typedef uint32_t ir_value;

/* One lane of a value, as untyped bits: value * 4 + lane. A boolean's bits are 0 or all ones.
 * Lane 0 is the constant zero. */
typedef uint32_t ir_lane;

/* A scalar type, plus the number of lanes after the first. */
typedef uint32_t ir_type;
enum {
    IR_F32 = 0,
    IR_U32 = 4,
    IR_I32 = 8, /* only where an interface demands it */
    IR_BOOL = 12,
    IR_F64 = 16,
    IR_OPAQUE = 20, /* variables, pointers, images and labels */
    IR_VOID = 24,
};

/* The first five hold for every lane of an F32 value, whether or not denormals are flushed. */
enum ir_fact {
    IR_NOT_ZERO = 1 << 0,     /* nor a denormal */
    IR_NOT_NEGATIVE = 1 << 1, /* it may still be -0 */
    IR_NOT_MINUS_ZERO = 1 << 2,
    IR_NOT_INFINITE = 1 << 3,
    IR_NOT_NAN = 1 << 4,
    IR_IS_CONSTANT = 1 << 5,
    IR_IS_PRECISE = 1 << 6,
    IR_IS_LIVE = 1 << 7,

    IR_SIGN_CLEAR = IR_NOT_NEGATIVE | IR_NOT_MINUS_ZERO,
    IR_FINITE = IR_NOT_INFINITE | IR_NOT_NAN,
    IR_FLOAT_FACTS = IR_NOT_ZERO | IR_SIGN_CLEAR | IR_FINITE,
};

#define IR_UNBOUNDED 128

struct ir_node {
    uint8_t op, type, facts;
    union {
        uint8_t bound;         /* with IR_NOT_INFINITE, no lane's magnitude is above 2^bound */
        uint8_t leading_zeros; /* of a U32: every lane has at least so many */
        struct {
            uint8_t settled_lanes : 4, unchanged_lanes : 4; /* of a merge */
        };
    };
    uint32_t args[4];
    union {
        ir_value next; /* in program order */
        uint32_t join; /* of a merge: in ir.joins */
    };
    union {
        ir_value chain; /* in ir.constants or ir.users */
        uint32_t slot;  /* of a merge: in its join's scope */
    };
    union {
        uint32_t region; /* while building: it may be reused as long as this is open */
        uint32_t id;     /* once it is live */
    };
};

enum ir_storage {
    IR_STORAGE_INPUT,
    IR_STORAGE_OUTPUT,
    IR_STORAGE_UNIFORM,
    IR_STORAGE_BUFFER,
    IR_STORAGE_PUSH,
    IR_STORAGE_PRIVATE,
    IR_STORAGE_SHARED,
    IR_STORAGE_COUNTER,
    IR_STORAGE_SAMPLER,
    IR_STORAGE_TEXTURE,
    IR_STORAGE_COMBINED,
    IR_STORAGE_IMAGE,
};

enum ir_variable_flag {
    IR_VARIABLE_BUILT_IN = 1 << 0,
    IR_VARIABLE_FLAT = 1 << 1,
    IR_VARIABLE_NO_PERSPECTIVE = 1 << 2,
    IR_VARIABLE_CENTROID = 1 << 3,
    IR_VARIABLE_SAMPLE = 1 << 4,
    IR_VARIABLE_PATCH = 1 << 5,
    IR_VARIABLE_INVARIANT = 1 << 6,
    IR_VARIABLE_READ_ONLY = 1 << 7,
    IR_VARIABLE_WRITE_ONLY = 1 << 8,
    IR_VARIABLE_COHERENT = 1 << 9,
    IR_VARIABLE_SECOND_SOURCE = 1 << 10,
    IR_VARIABLE_CAPTURED = 1 << 11,
    IR_VARIABLE_ARRAYED = 1 << 12, /* of an image, as the next three */
    IR_VARIABLE_MULTISAMPLED = 1 << 13,
    IR_VARIABLE_DEPTH = 1 << 14,
    IR_VARIABLE_ONE_LANE = 1 << 15, /* its format is R32; else it has none */
    IR_VARIABLE_ZEROED = 1 << 16,
    IR_VARIABLE_FIRST_SOURCE = 1 << 17, /* says so, though it is the default */
};

#define IR_UNSIZED UINT32_MAX

/* type[outer_length][length], where a length of 0 leaves that array out. */
struct ir_variable {
    uint8_t storage;   /* enum ir_storage */
    uint8_t type;      /* of an image, that of a texel's lane */
    uint8_t dimension; /* SpvDim */
    uint8_t stream;
    uint32_t flags;
    uint32_t length;
    uint32_t outer_length; /* vertices, or descriptors */
    uint32_t set;          /* of a captured output, the buffer */
    uint32_t slot;         /* binding, location, SpvBuiltIn, or offset in the push constants */
    uint32_t offset;       /* in bytes, of a captured output or a counter */
    uint32_t capture_stride;
    const ir_value *initializer; /* a constant for each element, or NULL */
    const char *name;            /* or NULL */
    uint32_t owner;              /* the builder's caller's own */
    ir_value value;
    ir_value length_value, outer_length_value, member; /* constants, set by ir_finish */
};

struct ir_mode {
    uint32_t mode; /* SpvExecutionMode */
    uint32_t count, literals[3];
};

/* What the driver is asked to do with floats. Specials are infinities, NaN and the sign of zero. */
enum ir_float_rule {
    IR_KEEP_SPECIALS = 1 << 0,
    IR_FLUSH_DENORMALS = 1 << 1,
    IR_KEEP_DOUBLE_SPECIALS = 1 << 2,
    IR_KEEP_DOUBLE_DENORMALS = 1 << 3,
    IR_RULES_BY_OPERATION = 1 << 4, /* they reach every operation, and may differ between them */
    IR_UNSIGNED_ZERO_PRODUCTS = 1 << 5, /* then, a product's zero may have either sign */
    IR_KEEP_ORDER = 1 << 6,             /* and operations may be fused, but not rearranged */
};

struct ir {
    struct task *task;
    struct ir_node *nodes;
    uint32_t node_count, node_capacity;
    /* Where equal nodes are looked for: constants by a hash, the rest by their newest operand. */
    ir_value *constants, *users;
    uint32_t constant_shift, user_mask;
    ir_value zeros[4]; /* by F32 type, once ir_zero_where_zero has looked for them */

    ir_value cursor; /* new nodes follow this one */
    bool reachable;  /* if not, new nodes join no block */
    bool numbering;  /* new nodes may stand for later equal ones */
    uint8_t precise; /* IR_IS_PRECISE while drivers may not fuse what is being built, else 0 */
    uint32_t region;
    LIST(bool) open_regions;
    LIST(uint32_t) operands;
    LIST(ir_value) effects;
    LIST(struct ir_variable) variables;

    /* Control flow: see flow.c and merge.c. */
    ir_value entry, block;
    struct ir_scope *scope;
    uint32_t depth, loop_depth;
    uint32_t merge_work, max_merge_work;
    LIST(struct ir_join *) joins;
    LIST(struct ir_pending_phi) pending_phis;

    uint32_t model; /* SpvExecutionModel */
    LIST(struct ir_mode) modes;
    uint32_t float_rules;
    uint32_t denormal_modes[3]; /* for 16, 32 and 64 bits: 0, or an SpvExecutionMode */
    const char *entry_point;
    /* All that these depend on is computed the same way in every shader. */
    LIST(ir_value) invariant_values;

    /* Set by ir_finish. The constants are lists through `next`. */
    uint32_t live_count;
    uint32_t invariant_count; /* the values with the lowest ids are those invariant ones */
    ir_value scalars, composites;
};

/* The most values that a shader may take, which keeps ids within what every driver accepts. */
#define IR_MAX_NODES (1U << 22)

void ir_init(struct ir *ir, struct task *task, SpvExecutionModel model, uint32_t expected_nodes);

/* Ends the function, completes its phis, and numbers the live values from 1. */
void ir_finish(struct ir *ir);

void ir_add_mode(struct ir *ir, struct ir_mode mode);

/* Types. */

static inline ir_type ir_vector(ir_type scalar, uint32_t width)
{
    return scalar + width - 1;
}

static inline ir_type ir_type_of(const struct ir *ir, ir_value value)
{
    return ir->nodes[value].type;
}

static inline ir_type ir_scalar_of(const struct ir *ir, ir_value value)
{
    return ir_type_of(ir, value) & ~3U;
}

static inline uint32_t ir_width(const struct ir *ir, ir_value value)
{
    return (ir_type_of(ir, value) & 3) + 1;
}

/* Facts. */

static inline bool ir_knows(const struct ir *ir, ir_value value, uint32_t facts)
{
    return (ir->nodes[value].facts & facts) == facts;
}

static inline bool ir_is_constant(const struct ir *ir, ir_value value)
{
    return ir_knows(ir, value, IR_IS_CONSTANT);
}

static inline uint32_t ir_bits(const struct ir *ir, ir_value constant, uint32_t lane)
{
    return ir->nodes[constant].args[lane];
}

/* No lane of a U32 is above this. */
static inline uint32_t ir_most(const struct ir *ir, ir_value value)
{
    return (uint32_t)((uint64_t)UINT32_MAX >> ir->nodes[value].leading_zeros);
}

/* Nor below this, which is 0 unless it is a constant. */
static inline uint32_t ir_least(const struct ir *ir, ir_value value)
{
    const uint32_t *bits = ir->nodes[value].args;
    return ir_is_constant(ir, value) ? min_u32(min_u32(bits[0], bits[1]), min_u32(bits[2], bits[3]))
                                     : 0;
}

/* True if it is a constant with these bits in every lane. */
static inline bool ir_is_all(const struct ir *ir, ir_value value, uint32_t bits)
{
    const struct ir_node *node = &ir->nodes[value];
    return node->op == IR_CONSTANT && node->args[0] == bits && node->args[1] == bits &&
           node->args[2] == bits && node->args[3] == bits;
}

/* Records what a guard has made certain, where the rules alone cannot see it. */
ir_value ir_assure(struct ir *ir, ir_value value, uint32_t facts);

/* Constants. None is F64. */

ir_value ir_constant(struct ir *ir, ir_type type, const uint32_t *bits);
ir_value ir_repeated(struct ir *ir, ir_type type, uint32_t bits);
ir_value ir_specialized(struct ir *ir, uint32_t id, uint32_t default_bits);

static inline ir_value ir_uint(struct ir *ir, uint32_t value)
{
    return ir_repeated(ir, IR_U32, value);
}

static inline ir_value ir_float(struct ir *ir, float value)
{
    return ir_repeated(ir, IR_F32, float_to_bits(value));
}

static inline ir_value ir_bool(struct ir *ir, bool value)
{
    return ir_repeated(ir, IR_BOOL, value ? UINT32_MAX : 0);
}

/* As wide as `like`. */
static inline ir_value ir_uints(struct ir *ir, ir_value like, uint32_t value)
{
    return ir_repeated(ir, ir_vector(IR_U32, ir_width(ir, like)), value);
}

static inline ir_value ir_floats(struct ir *ir, ir_value like, float value)
{
    return ir_repeated(ir, ir_vector(IR_F32, ir_width(ir, like)), float_to_bits(value));
}

/* Arithmetic, with the result's type from the operation's row. Widths must agree. */

ir_value ir_unary(struct ir *ir, enum ir_op op, ir_value a);
ir_value ir_binary(struct ir *ir, enum ir_op op, ir_value a, ir_value b);
/* `b` may be a scalar. */
ir_value ir_mad(struct ir *ir, ir_value a, ir_value b, ir_value c);
/* A scalar condition is repeated. */
ir_value ir_select(struct ir *ir, ir_value condition, ir_value if_true, ir_value if_false);
/* tested == 0 ? 0 : value, of floats. It is a third of what shader models 1 to 3 build. */
ir_value ir_zero_where_zero(struct ir *ir, ir_value tested, ir_value value);
/* NaN gives `low`. */
ir_value ir_clamp(struct ir *ir, ir_value value, float low, float high);

static inline enum ir_op ir_product_op(const struct ir *ir, ir_value a, ir_value b)
{
    return ir_type_of(ir, a) == ir_type_of(ir, b) ? IR_FMUL : IR_FSCALE;
}

static inline ir_value ir_with_uint(struct ir *ir, enum ir_op op, ir_value a, uint32_t b)
{
    return ir_binary(ir, op, a, ir_uints(ir, a, b));
}

static inline ir_value ir_with_float(struct ir *ir, enum ir_op op, ir_value a, float b)
{
    return ir_binary(ir, op, a, ir_floats(ir, a, b));
}

/* Any other operation. A pure one is reused where an equal one is in reach. */

ir_value ir_pure(struct ir *ir, enum ir_op op, ir_type type, uint32_t a, uint32_t b, uint32_t c,
                 uint32_t d);
ir_value ir_append(struct ir *ir, enum ir_op op, ir_type type, uint32_t a, uint32_t b, uint32_t c,
                   uint32_t d);
ir_value ir_append_listed(struct ir *ir, enum ir_op op, ir_type type, const ir_value *values,
                          uint32_t count);

static inline void ir_effect(struct ir *ir, enum ir_op op, ir_value a, ir_value b, ir_value c)
{
    ir_append(ir, op, IR_VOID, a, b, c, 0);
}

/* Lanes. Moving them about makes no code until they are gathered. */

static inline bool ir_moves_lanes(const struct ir *ir, ir_value value)
{
    return ir->nodes[value].op >= IR_EXTRACT && ir->nodes[value].op <= IR_BITCAST;
}

ir_lane ir_trace_lane(const struct ir *ir, ir_value value, uint32_t lane);

/* Where that lane first came from. */
static inline ir_lane ir_lane_of(const struct ir *ir, ir_value value, uint32_t lane)
{
    return ir_moves_lanes(ir, value) ? ir_trace_lane(ir, value, lane) : value << 2 | lane;
}

/* All four lanes, with zero for those that the value lacks. ir_spread repeats a scalar instead. */
void ir_split(const struct ir *ir, ir_value value, ir_lane lanes[4]);
void ir_spread(const struct ir *ir, ir_value value, ir_lane lanes[4]);

/* What a swizzle reads for the lanes of a mask, in order, and then the first of those again. */
static inline void ir_choose_lanes(const ir_lane whole[4], uint32_t swizzle, uint32_t mask,
                                   ir_lane lanes[4])
{
    static const uint8_t shifts[16][4] = {
        {0, 0, 0, 0}, {0, 0, 0, 0}, {2, 2, 2, 2}, {0, 2, 0, 0}, {4, 4, 4, 4}, {0, 4, 0, 0},
        {2, 4, 2, 2}, {0, 2, 4, 0}, {6, 6, 6, 6}, {0, 6, 0, 0}, {2, 6, 2, 2}, {0, 2, 6, 0},
        {4, 6, 4, 4}, {0, 4, 6, 0}, {2, 4, 6, 2}, {0, 2, 4, 6},
    };
    for (uint32_t i = 0; i < 4; i++)
        lanes[i] = whole[swizzle >> shifts[mask][i] & 3];
}

/* The lanes' bits as one value. As booleans, they are whether the bits are not zero. */
ir_value ir_gather(struct ir *ir, const ir_lane *lanes, uint32_t count, ir_type scalar);
/* The same of the lanes that ir_choose_lanes gives. */
ir_value ir_gather_from(struct ir *ir, const ir_lane whole[4], uint32_t swizzle, uint32_t mask,
                        ir_type scalar);
/* The same as ir_gather, or a longer value that starts with them. */
ir_value ir_gather_at_least(struct ir *ir, const ir_lane *lanes, uint32_t count, ir_type scalar);
/* The type in which a lane is to be had without a cast, or IR_VOID if any will do. */
ir_type ir_lane_type(const struct ir *ir, ir_lane lane);
/* The same bits as another type. Each F64 is two lanes of any other. */
ir_value ir_cast(struct ir *ir, ir_value value, ir_type scalar);
/* `swizzle` has two bits a lane, the first lowest. */
ir_value ir_swizzle(struct ir *ir, ir_value value, uint32_t swizzle, uint32_t count);
/* The lanes of `mask`, in order. */
ir_value ir_pack(struct ir *ir, ir_value value, uint32_t mask);
/* The lanes of `a`, then those of `b`. */
ir_value ir_concatenate(struct ir *ir, ir_value a, ir_value b);

static inline ir_value ir_extract(struct ir *ir, ir_value value, uint32_t lane)
{
    return ir_swizzle(ir, value, lane, 1);
}

static inline ir_value ir_splat(struct ir *ir, ir_value scalar, uint32_t count)
{
    return ir_swizzle(ir, scalar, 0, count);
}

static inline ir_value ir_first_lanes(struct ir *ir, ir_value value, uint32_t count)
{
    return ir_swizzle(ir, value, 0xe4, count);
}

/* Variables. An index is 0 where the variable has no such array. */

ir_value ir_add_variable(struct ir *ir, const struct ir_variable *variable);
ir_value ir_load(struct ir *ir, ir_value variable, ir_value outer, ir_value index);
void ir_store(struct ir *ir, ir_value variable, ir_value outer, ir_value index, ir_value value);

/* The pointer lasts until the next variable is added. */
static inline struct ir_variable *ir_variable_of(const struct ir *ir, ir_value variable)
{
    return &ir->variables.items[ir->nodes[variable].args[0]];
}

static inline bool ir_is_opaque_storage(uint32_t storage)
{
    return storage >= IR_STORAGE_SAMPLER;
}

#endif
