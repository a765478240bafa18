/* Random expressions through the builder and the guards. Every fact must hold of every value, and
 * each step must give what its definition does, whatever has been folded or left out of it. */
#include "model.h"

#include "support/support.h"
#include "translate/guards.h"

#include <fenv.h>
#include <float.h>
#include <math.h>

#define EXPRESSIONS 10000
#define RUNS 12
#define INPUTS 2
#define CONSTANTS 4
#define STEPS 14
#define MAX_NODES 1024
#define PAIR ir_vector(IR_F32, 2)

/* The plain operations come first, under their IR numbers. */
enum {
    SATURATE = IR_OP_COUNT,
    MIX_LANES,
    UNLESS_ZERO,
    IF_NEGATIVE,
    ONE_IF_LESS,
    D3D9_MUL,
    D3D9_MAD,
    D3D9_DOT,
    D3D9_RCP,
    D3D9_RSQ,
    D3D9_SQRT,
    D3D9_LOG,
    D3D9_POW,
    D3D9_MIN,
    D3D9_MAX,
    D3D10_FLUSH,
    D3D10_RCP,
    D3D10_RSQ,
    D3D10_SQRT,
    D3D10_LOG,
    D3D10_FRC,
    KIND_END
};

static const uint8_t plain_operations[] = {
    IR_FNEGATE, IR_FABS, IR_FADD,     IR_FSUB,     IR_FMUL, IR_FMAD,        IR_FMIN,       IR_FMAX,
    IR_FLOOR,   IR_CEIL, IR_TRUNCATE, IR_FRACTION, IR_EXP2, IR_UINT_TO_F32, IR_INT_TO_F32,
};

struct step {
    uint32_t kind;
    ir_value a, b, c, result;
};

static uint32_t edge_value(struct random *random)
{
    static const float edges[] = {0,       0,        1,         1,         0.5F,     2,
                                  3,       0x1p-70F, 0x1p-149F, 0x1p-127F, FLT_MIN,  0x1p63F,
                                  0x1p64F, 0x1p127F, FLT_MAX,   INFINITY,  INFINITY, NAN};
    if (random_one_in(random, 8))
        return random_u32(random);
    uint32_t sign = random_one_in(random, 3) ? 0x80000000U : 0;
    return float_to_bits(edges[random_below(random, COUNT_OF(edges))]) | sign;
}

static ir_value build_plain(struct ir *ir, const struct step *step)
{
    enum ir_op op = step->kind;
    if (op == IR_UINT_TO_F32 || op == IR_INT_TO_F32)
        return ir_unary(ir, op, ir_cast(ir, step->a, IR_U32));
    if (op == IR_FMAD)
        return ir_mad(ir, step->a, step->b, step->c);
    return ir_ops[op].values == 1 ? ir_unary(ir, op, step->a) : ir_binary(ir, op, step->a, step->b);
}

static ir_value build(struct translation *t, const struct step *step)
{
    struct ir *ir = &t->ir;
    ir_value a = step->a, b = step->b, c = step->c;
    switch (step->kind) {
    case SATURATE: return ir_clamp(ir, a, 0, 1);
    case MIX_LANES:
        return ir_gather(ir, (ir_lane[]){ir_lane_of(ir, a, 1), ir_lane_of(ir, b, 0)}, 2, IR_F32);
    case UNLESS_ZERO:
        return ir_select(ir, ir_unary(ir, IR_NOT, ir_with_float(ir, IR_FEQUAL, a, 0)), b, c);
    case IF_NEGATIVE: return ir_select(ir, ir_with_float(ir, IR_FLESS, a, 0), b, c);
    case ONE_IF_LESS:
        c = ir_floats(ir, a, 1);
        b = ir_binary(ir, IR_FLESS, a, b);
        return ir_select(ir, b, c, ir_floats(ir, a, 0));
    case D3D9_MUL: return legacy_multiply(t, a, b);
    case D3D9_MAD: return legacy_mad(t, a, b, c);
    case D3D9_DOT: return ir_splat(ir, legacy_dot(t, a, b), 2);
    case D3D9_RCP: return legacy_rcp(t, a);
    case D3D9_SQRT: return legacy_rcp(t, legacy_rsq(t, a));
    case D3D9_RSQ: return legacy_rsq(t, a);
    case D3D9_LOG: return legacy_log(t, a);
    case D3D9_POW: return legacy_pow(t, a, b);
    case D3D9_MIN: return legacy_min(ir, a, b);
    case D3D9_MAX: return legacy_max(ir, a, b);
    case D3D10_FLUSH: return ieee_flush(ir, a);
    case D3D10_RCP: return ieee_rcp(t, a);
    case D3D10_RSQ: return ieee_rsq(t, a);
    case D3D10_SQRT: return ieee_sqrt(t, a);
    case D3D10_LOG: return ieee_log(t, a);
    case D3D10_FRC: return ieee_fraction(t, a);
    default: return build_plain(ir, step);
    }
}

/* One evaluation of an expression. */
struct run {
    const struct translation *t;
    struct device device;
    model_value values[MAX_NODES];
};

static float lane(const struct run *run, ir_value value, uint32_t number)
{
    return bits_to_float(run->values[value][number]);
}

static float of(const struct run *run, enum ir_op op, float a, float b)
{
    return model_arithmetic(run->device, op, a, b, 0);
}

static float zero_wins_mad(const struct run *run, enum ir_op op, float a, float b, float c)
{
    bool has_zero =
        model_compare(run->device, IR_FEQUAL, a, 0) || model_compare(run->device, IR_FEQUAL, b, 0);
    return model_arithmetic(run->device, op, has_zero ? 0 : a, has_zero ? 0 : b, c);
}

/* Direct3D 9 hardware has no denormals, so the guards take a constant one for zero. */
static float factor(const struct run *run, ir_value value, uint32_t number)
{
    float x = lane(run, value, number);
    return ir_is_constant(&run->t->ir, value) ? model_flush(x) : x;
}

static float d3d9_result(const struct run *run, const struct step *step, uint32_t n)
{
    dxspv_float_profile profile = run->t->reflection.float_profile;
    float huge = profile == DXSPV_FLOAT_D3D9 ? FLT_MAX : INFINITY;
    float a = lane(run, step->a, n), b = lane(run, step->b, n), size = model_flush(fabsf(a));
    switch (step->kind) {
    case D3D9_MUL:
    case D3D9_MAD:
        return zero_wins_mad(run, step->kind == D3D9_MUL ? IR_FMUL : IR_FMAD,
                             factor(run, step->a, n), factor(run, step->b, n),
                             lane(run, step->c, n));
    case D3D9_DOT:
        a = zero_wins_mad(run, IR_FMUL, factor(run, step->a, 0), factor(run, step->b, 0), 0);
        return zero_wins_mad(run, IR_FMAD, factor(run, step->a, 1), factor(run, step->b, 1), a);
    case D3D9_RCP:
        if (size == 0)
            return profile == DXSPV_FLOAT_HARDWARE ? copysignf(huge, a) : huge;
        return of(run, IR_FDIV, 1, a);
    case D3D9_RSQ: return size == 0 ? huge : size == 1 ? 1 : of(run, IR_INVERSE_SQRT, size, 0);
    case D3D9_SQRT: return isinf(size) ? huge : sqrtf(size);
    case D3D9_LOG: return size == 0 ? -FLT_MAX : of(run, IR_LOG2, size, 0);
    case D3D9_POW:
        a = size == 0 ? -INFINITY : of(run, IR_LOG2, size, 0);
        return of(run, IR_EXP2, zero_wins_mad(run, IR_FMUL, a, factor(run, step->b, n), 0), 0);
    case D3D9_MIN: return model_compare(run->device, IR_FLESS, a, b) ? a : b;
    default: return model_compare(run->device, IR_FAT_LEAST, a, b) ? a : b;
    }
}

static float d3d10_result(const struct run *run, uint32_t kind, float a)
{
    float x = model_flush(a);
    switch (kind) {
    case D3D10_FLUSH: return x;
    case D3D10_RCP: return x == 0 ? copysignf(INFINITY, x) : of(run, IR_FDIV, 1, x);
    case D3D10_RSQ:
        if (x == 0 || x == 1)
            return x == 1 ? 1 : copysignf(INFINITY, x);
        return x < 0 ? NAN : of(run, IR_INVERSE_SQRT, x, 0);
    case D3D10_SQRT: return x < 0 ? NAN : sqrtf(x);
    case D3D10_LOG: return x < 0 ? NAN : x == 0 ? -INFINITY : of(run, IR_LOG2, x, 0);
    default: x = of(run, IR_FRACTION, a, 0); return x == 1 ? nextafterf(1, 0) : x;
    }
}

static float defined_result(const struct run *run, const struct step *step, uint32_t n)
{
    float a = lane(run, step->a, n), b = lane(run, step->b, n), c = lane(run, step->c, n);
    switch (step->kind) {
    case IR_UINT_TO_F32: return (float)run->values[step->a][n];
    case IR_INT_TO_F32: return (float)(int32_t)run->values[step->a][n];
    case SATURATE: return model_arithmetic(run->device, IR_FCLAMP, a, 0, 1);
    case MIX_LANES: return n ? lane(run, step->b, 0) : lane(run, step->a, 1);
    case UNLESS_ZERO: return model_compare(run->device, IR_FEQUAL, a, 0) ? c : b;
    case IF_NEGATIVE: return model_compare(run->device, IR_FLESS, a, 0) ? b : c;
    case ONE_IF_LESS: return model_compare(run->device, IR_FLESS, a, b) ? 1 : 0;
    default:
        if (step->kind >= D3D10_FLUSH)
            return d3d10_result(run, step->kind, a);
        return step->kind >= D3D9_MUL ? d3d9_result(run, step, n)
                                      : model_arithmetic(run->device, step->kind, a, b, c);
    }
}

/* Neither Direct3D nor SPIR-V says which zero these give. */
static bool may_give_either_zero(uint32_t kind)
{
    return kind == D3D9_MUL || kind == D3D9_MAD || kind == D3D9_DOT || kind == D3D9_MIN ||
           kind == D3D9_MAX;
}

static void check_step(const struct run *run, const struct step *step, uint32_t n)
{
    float expected = defined_result(run, step, n), got = lane(run, step->result, n);
    /* A device need not flush what only passes through. */
    if (run->device.flushes && step->kind < D3D10_FLUSH) {
        expected = model_flush(expected);
        got = model_flush(got);
    }
    if (float_to_bits(expected) == float_to_bits(got) || (isnan(expected) && isnan(got)) ||
        (expected == got && may_give_either_zero(step->kind)))
        return;
    fail_msg("step %u of %a, %a and %a gave %a, not %a", step->kind, lane(run, step->a, n),
             lane(run, step->b, n), lane(run, step->c, n), got, expected);
}

static void check_facts(const struct ir_node *node, float x)
{
    uint32_t broken = (model_flush(x) == 0 ? IR_NOT_ZERO : 0U) | (x < 0 ? IR_NOT_NEGATIVE : 0U) |
                      (x == 0 && signbit(x) ? IR_NOT_MINUS_ZERO : 0U) |
                      (isinf(x) || fabsf(x) > ldexp(1, node->bound) ? IR_NOT_INFINITE : 0U) |
                      (isnan(x) ? IR_NOT_NAN : 0U);
    if (node->facts & broken)
        fail_msg("operation %u gave %a, against the facts %#x with a bound of %u", node->op, x,
                 node->facts & broken, node->bound);
}

static void check_run(const struct translation *t, const struct step *steps, struct random *random)
{
    static struct run run;
    const struct ir *ir = &t->ir;
    model_value inputs[INPUTS] = {0};
    for (uint32_t i = 0; i < INPUTS * 2; i++)
        inputs[i / 2][i % 2] = edge_value(random);
    run.t = t;
    run.device.flushes = random_one_in(random, 2);
    run.device.fuses = random_one_in(random, 2);
    bool truncates = random_one_in(random, 4);

    assert_in_range(ir->node_count, 1, MAX_NODES);
    fesetround(truncates ? FE_TOWARDZERO : FE_TONEAREST);
    model_run(run.device, ir, inputs, run.values);
    fesetround(FE_TONEAREST);
    for (ir_value value = 0; value < ir->node_count; value++)
        for (uint32_t n = 0; ir_scalar_of(ir, value) == IR_F32 && n < ir_width(ir, value); n++)
            check_facts(&ir->nodes[value], lane(&run, value, n));
    /* A fold neither truncates nor fuses, which a device is free not to do either. */
    for (uint32_t i = 0; i < STEPS * 2 && !truncates && !run.device.fuses; i++)
        check_step(&run, &steps[i / 2], i % 2);
}

static uint32_t add_leaves(struct ir *ir, struct random *random, ir_value *values)
{
    uint32_t count = 0;
    for (; count < INPUTS; count++) {
        struct ir_variable input = {
            .storage = IR_STORAGE_INPUT, .type = (uint8_t)PAIR, .slot = count};
        values[count] = ir_load(ir, ir_add_variable(ir, &input), 0, 0);
    }
    for (; count < INPUTS + CONSTANTS; count++) {
        uint32_t bits[2] = {edge_value(random)};
        bits[1] = random_one_in(random, 3) ? edge_value(random) : bits[0];
        values[count] = ir_constant(ir, PAIR, bits);
    }
    return count;
}

static bool may_be_rsq(const struct ir *ir, ir_value value)
{
    while (ir->nodes[value].op == IR_SELECT)
        value = ir->nodes[value].args[2];
    return ir->nodes[value].op == IR_INVERSE_SQRT;
}

static void check_expression(struct task *task, void *argument)
{
    struct random *random = argument;
    struct program program = {.major = 3};
    dxspv_options options = {.float_profile = DXSPV_FLOAT_D3D9 + random_below(random, 3)};
    options.flags = random_one_in(random, 2) ? DXSPV_OPTION_NATIVE_ZERO_WINS : 0;
    struct translation t;
    start_translation(&t, task, &program, &options, 64);

    ir_value values[INPUTS + CONSTANTS + STEPS];
    uint32_t count = add_leaves(&t.ir, random, values);
    struct step steps[STEPS];
    for (struct step *step = steps; step < steps + STEPS; step++) {
        step->kind = random_one_in(random, 2)
                         ? plain_operations[random_below(random, COUNT_OF(plain_operations))]
                         : SATURATE + random_below(random, KIND_END - SATURATE);
        step->a = values[random_one_in(random, 2) ? count - 1 : random_below(random, count)];
        step->b = values[random_below(random, count)];
        step->c = values[random_below(random, count)];
        /* The pair has a definition of its own, unless its guards have been folded. */
        if (step->kind == D3D9_RCP && may_be_rsq(&t.ir, step->a))
            step->kind = D3D9_SQRT;
        if (step->kind == D3D9_SQRT && ir_is_constant(&t.ir, step->a))
            step->kind = D3D9_RSQ;
        values[count++] = step->result = build(&t, step);
    }
    for (int i = 0; i < RUNS; i++)
        check_run(&t, steps, random);
}

static void facts_folds_and_guards_are_exact(void **state)
{
    (void)state;
    struct task task = {0};
    struct random random = {1};
    for (int i = 0; i < EXPRESSIONS; i++) {
        assert_int_equal(task_run(&task, check_expression, &random), DXSPV_OK);
        arena_reset(&task.arena);
    }
    arena_release(&task.arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(facts_folds_and_guards_are_exact)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
