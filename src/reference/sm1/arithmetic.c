/* The arithmetic of shader models 1 to 3, after the pseudocode on each instruction's page. */
#include "reference/sm1/sm1.h"

#include <float.h>
#include <math.h>

#define MAX_LIT_POWER 127.9961F
/* Of expp and logp, and of pow. */
#define PARTIAL_PRECISION 0x1p-10
#define POWER_PRECISION 0x1p-15

static const struct lane zero = {0}, one = {.bits = 0x3f800000};

static bool is_guarded(const struct machine *machine)
{
    return machine->profile != DXSPV_FLOAT_NONE;
}

struct truth sm1_compare(uint32_t comparison, struct lane a, struct lane b)
{
    switch (comparison) {
    case SM1_GREATER: return lane_less(b, a);
    case SM1_EQUAL: return lane_equal(a, b);
    case SM1_GREATER_EQUAL: return lane_at_least(a, b);
    case SM1_LESS: return lane_less(a, b);
    case SM1_NOT_EQUAL: return truth_not(lane_equal(a, b));
    default: return lane_at_least(b, a);
    }
}

static double product_where_zero_wins(double a, double b)
{
    return a == 0 || b == 0 ? 0 : a * b;
}

/* The sign of a zero product is not specified. */
static struct lane multiply_where_zero_wins(struct machine *machine, struct lane a, struct lane b)
{
    struct lane product = lane_apply_binary(product_where_zero_wins, a, b);
    machine_note_guard(
        machine, lane_value(product) == 0 && !(isfinite(lane_value(a)) && isfinite(lane_value(b))),
        "0 times inf or NaN is 0");
    return lane_any_zero(product);
}

struct lane sm1_multiply(struct machine *machine, struct lane a, struct lane b)
{
    if (machine->profile == DXSPV_FLOAT_FAST || machine->profile == DXSPV_FLOAT_NONE)
        return lane_any_zero(lane_multiply(a, b));
    return multiply_where_zero_wins(machine, a, b);
}

static struct lane dot_plus(struct machine *machine, struct vector a, struct vector b,
                            uint32_t count, const struct lane *addend)
{
    struct lane terms[4];
    for (uint32_t i = 0; i < count; i++)
        terms[i] = sm1_multiply(machine, a.lanes[i], b.lanes[i]);
    if (addend)
        terms[count++] = *addend;
    return lane_sum(terms, count);
}

struct lane sm1_dot(struct machine *machine, struct vector a, struct vector b, uint32_t count)
{
    return dot_plus(machine, a, b, count, NULL);
}

struct lane sm1_divide_or_one(struct machine *machine, struct lane dividend, struct lane divisor)
{
    struct truth is_zero = lane_equal(divisor, zero);
    machine_note_guard(machine, is_zero.value, "a divisor of 0 gives 1");
    return lane_select(is_zero, one, lane_divide(dividend, divisor));
}

struct vector sm1_bump(struct machine *machine, struct vector base, struct vector offset)
{
    uint32_t stage = machine->instruction->destinations[0].index[0] % TEXTURE_STAGES;
    const dxspv_d3d9_bump *bump = &machine->environment->pixel_uniforms.bump[stage];
    struct vector columns[2] = {vector_floats(bump->m00, bump->m10, 0, 0),
                                vector_floats(bump->m01, bump->m11, 0, 0)};
    for (uint32_t i = 0; i < 2; i++)
        base.lanes[i] = dot_plus(machine, columns[i], offset, 2, &base.lanes[i]);
    return base;
}

/* The bounds are absolute over (1, 2) and (1, 4), and scale with the operand's exponent. */
static struct estimate within_binade(double value)
{
    if (!isfinite(value) || value == 0 || fabs(value) == 1)
        return (struct estimate){value, 0};
    return (struct estimate){value, ldexp(0x1p-21, ilogb(value))};
}

static struct estimate rcp_to_signed_infinity(double x)
{
    return within_binade(1 / (fabs(x) < FLT_MIN ? copysign(0, x) : x));
}

static struct estimate rcp_to_infinity(double x)
{
    return within_binade(fabs(x) < FLT_MIN ? INFINITY : 1 / x);
}

static struct estimate rcp_to_maximum(double x)
{
    return fabs(x) < FLT_MIN ? (struct estimate){FLT_MAX, 0} : within_binade(1 / x);
}

static struct estimate rsq_to_infinity(double x)
{
    return within_binade(x < FLT_MIN ? INFINITY : 1 / sqrt(x));
}

static struct estimate rsq_to_maximum(double x)
{
    return x < FLT_MIN ? (struct estimate){FLT_MAX, 0} : within_binade(1 / sqrt(x));
}

/* Without guards, zero gives whatever the device does. */
static struct lane at_zero(struct machine *machine, struct lane operand, struct lane result,
                           const char *guard)
{
    struct truth is_zero = lane_less(lane_abs(operand), lane_float(FLT_MIN));
    machine_note_guard(machine, is_zero.value && is_guarded(machine), guard);
    if (!is_guarded(machine) && (is_zero.value || !is_zero.certain))
        return lane_unknown(result.bits);
    return result;
}

static bool clamps_infinity(const struct machine *machine)
{
    return machine->profile == DXSPV_FLOAT_D3D9 || machine->profile == DXSPV_FLOAT_FAST;
}

static struct lane rcp(struct machine *machine, struct lane x)
{
    if (clamps_infinity(machine))
        return at_zero(machine, x, lane_apply(rcp_to_maximum, x), "rcp of 0 is FLT_MAX");
    if (machine->profile == DXSPV_FLOAT_D3D8)
        return at_zero(machine, x, lane_apply(rcp_to_infinity, x), "rcp of 0 is +inf");
    return at_zero(machine, x, lane_apply(rcp_to_signed_infinity, x), "rcp of 0 is inf");
}

static struct lane rsq(struct machine *machine, struct lane x)
{
    if (clamps_infinity(machine))
        return at_zero(machine, x, lane_apply(rsq_to_maximum, lane_abs(x)), "rsq of 0 is FLT_MAX");
    return at_zero(machine, x, lane_apply(rsq_to_infinity, lane_abs(x)), "rsq of 0 is +inf");
}

static struct estimate raise_negative_infinity(double x)
{
    return (struct estimate){x == -INFINITY ? -FLT_MAX : x, 0};
}

static struct lane logarithm(struct machine *machine, struct lane x)
{
    struct lane result = lane_log2(lane_abs(x));
    if (is_guarded(machine))
        result = lane_apply(raise_negative_infinity, result);
    return at_zero(machine, x, result, "log of 0 is -FLT_MAX");
}

/* Its page allows exp(exponent * log(base)), which has the special values. */
static struct lane power(struct machine *machine, struct lane base, struct lane exponent)
{
    base = lane_flush(lane_abs(base));
    exponent = lane_flush(exponent);
    struct lane log = lane_log2(base);
    struct lane scaled = is_guarded(machine) ? multiply_where_zero_wins(machine, exponent, log)
                                             : lane_multiply(exponent, log);
    struct lane allowed = lane_exp2(scaled);
    if (allowed.open)
        allowed = lane_flush(lane_widen(allowed, POWER_PRECISION, 0));
    if (!isfinite(lane_value(scaled)))
        return allowed;
    float answer = (float)pow((double)lane_value(base), (double)lane_value(exponent));
    return lane_either(lane_flush(lane_float(answer)), allowed);
}

static struct vector light(struct machine *machine, struct vector source)
{
    const struct lane *lanes = source.lanes;
    struct truth is_lit = lane_less(zero, lanes[0]);
    struct lane limit = lane_float(MAX_LIT_POWER), exponent = lanes[3];
    exponent = lane_select(lane_less(limit, exponent), limit, exponent);
    exponent = lane_select(lane_less(exponent, lane_negate(limit)), lane_negate(limit), exponent);
    struct lane specular = lane_select(truth_and(is_lit, lane_less(zero, lanes[1])),
                                       power(machine, lanes[1], exponent), zero);
    return (struct vector){
        {one, lane_any_zero(lane_select(is_lit, lanes[0], zero)), specular, one}};
}

static struct vector normalize(struct machine *machine, struct vector source)
{
    struct vector magnitudes = source;
    for (uint32_t i = 0; i < 3; i++)
        magnitudes.lanes[i] = lane_abs(source.lanes[i]);
    struct lane scale = rsq(machine, sm1_dot(machine, magnitudes, magnitudes, 3));
    for (uint32_t i = 0; i < 4; i++)
        source.lanes[i] = sm1_multiply(machine, source.lanes[i], scale);
    return source;
}

static struct vector cross(struct machine *machine, struct vector a, struct vector b)
{
    struct vector result = {0};
    for (uint32_t i = 0; i < 3; i++) {
        uint32_t next = (i + 1) % 3, last = (i + 2) % 3;
        result.lanes[i] = lane_subtract(sm1_multiply(machine, a.lanes[next], b.lanes[last]),
                                        sm1_multiply(machine, a.lanes[last], b.lanes[next]));
    }
    return result;
}

static struct vector partial_exponential(const struct machine *machine, struct lane x)
{
    struct lane partial = lane_widen(lane_exp2(x), PARTIAL_PRECISION, 0);
    if (machine->program->major > 1)
        return vector_splat(partial);
    return (struct vector){{lane_exp2(lane_floor(x)), lane_fraction(x), partial, one}};
}

static struct vector transform(struct machine *machine, struct vector source, uint32_t columns)
{
    const struct instruction *instruction = machine->instruction;
    struct vector result = {0};
    for (uint32_t row = 0; row < sm1_matrix_rows(instruction->opcode); row++) {
        result.lanes[row] =
            sm1_dot(machine, source, sm1_read(machine, &instruction->sources[1], row), columns);
    }
    return result;
}

/* A whole number as an address. One that no integer can hold is unknown. */
static struct lane to_address(struct lane whole)
{
    whole = lane_spelt_out(whole);
    float value = lane_value(whole);
    if (!(fabsf(value) < 0x1p30F))
        return lane_unknown(0x40000000);
    uint32_t bits = (uint32_t)(int32_t)value;
    return whole.low == whole.high && !whole.nan ? lane_bits(bits) : lane_unknown(bits);
}

/* What is chosen may have been flushed on the way, and of two zeros either may be. */
static struct lane choose(struct truth condition, struct lane a, struct lane b)
{
    struct lane chosen = lane_select(condition, a, b);
    struct truth tie = lane_equal(a, b);
    chosen = lane_either(chosen, lane_flush(chosen));
    return tie.value || !tie.certain ? lane_any_zero(chosen) : chosen;
}

static struct lane condition(const struct machine *machine, struct lane a, struct lane b,
                             struct lane c)
{
    const struct instruction *instruction = machine->instruction;
    /* Hardware does not test in a co-issued colour write, and games rely on it. */
    if (is_before_ps_1_4(machine) && instruction->coissued &&
        instruction->destinations[0].mask != 8)
        return b;
    return lane_select(lane_less(lane_float(0.5F), a), b, c);
}

static struct lane one_lane(struct machine *machine, struct lane a, struct lane b, struct lane c)
{
    const struct instruction *instruction = machine->instruction;
    switch (instruction->opcode) {
    case SM1_MOV:
        if (instruction->destinations[0].file != FILE_ADDRESS)
            return a;
        return to_address(machine->program->major == 1 ? lane_floor(a) : lane_round_even(a));
    case SM1_MOVA: return to_address(lane_round_even(a));
    case SM1_ADD: return lane_add(a, b);
    case SM1_SUB: return lane_subtract(a, b);
    case SM1_MUL: return sm1_multiply(machine, a, b);
    case SM1_MAD: return lane_add(sm1_multiply(machine, a, b), c);
    case SM1_LRP: return lane_add(sm1_multiply(machine, a, lane_subtract(b, c)), c);
    case SM1_MIN: return choose(lane_less(a, b), a, b);
    case SM1_MAX: return choose(lane_at_least(a, b), a, b);
    case SM1_SLT: return lane_select(lane_less(a, b), one, zero);
    case SM1_SGE: return lane_select(lane_at_least(a, b), one, zero);
    case SM1_CMP: return lane_select(lane_at_least(a, zero), b, c);
    case SM1_CND: return condition(machine, a, b, c);
    case SM1_SETP: return lane_from_truth(sm1_compare(instruction->controls & 7, a, b));
    case SM1_ABS: return lane_abs(a);
    case SM1_FRC: return lane_fraction(a);
    case SM1_SGN:
        return lane_select(lane_less(a, zero), lane_float(-1),
                           lane_any_zero(lane_select(lane_equal(a, zero), zero, one)));
    default: machine_refuse(machine);
    }
}

/* False if the result is not one value for every lane. */
static bool scalar_result(struct machine *machine, const struct vector *sources,
                          struct lane *result)
{
    struct lane x = sm1_scalar(machine, 0);
    switch (machine->instruction->opcode) {
    case SM1_RCP: *result = rcp(machine, x); break;
    case SM1_RSQ: *result = rsq(machine, x); break;
    case SM1_EXP: *result = lane_exp2(x); break;
    case SM1_LOG: *result = logarithm(machine, x); break;
    case SM1_LOGP:
        *result = lane_widen(logarithm(machine, x), PARTIAL_PRECISION, PARTIAL_PRECISION);
        break;
    case SM1_POW: *result = power(machine, x, sm1_scalar(machine, 1)); break;
    case SM1_DP3: *result = sm1_dot(machine, sources[0], sources[1], 3); break;
    case SM1_DP4: *result = sm1_dot(machine, sources[0], sources[1], 4); break;
    case SM1_DP2ADD:
        x = sm1_scalar(machine, 2);
        *result = dot_plus(machine, sources[0], sources[1], 2, &x);
        break;
    default: return false;
    }
    return true;
}

static struct vector first_source(struct machine *machine)
{
    return sm1_source(machine, 0);
}

static struct vector compute(struct machine *machine, const struct vector *sources)
{
    const struct instruction *instruction = machine->instruction;
    struct vector a = sources[0], b = sources[1], result = {0};
    switch (instruction->opcode) {
    case SM1_M4X4:
    case SM1_M4X3: return transform(machine, a, 4);
    case SM1_M3X4:
    case SM1_M3X3:
    case SM1_M3X2: return transform(machine, a, 3);
    case SM1_LIT: return light(machine, a);
    case SM1_NRM: return normalize(machine, a);
    case SM1_CRS: return cross(machine, a, b);
    case SM1_BEM: return sm1_bump(machine, a, b);
    case SM1_EXPP: return partial_exponential(machine, sm1_scalar(machine, 0));
    case SM1_DSX: return machine_derivative(machine, first_source, 0, false);
    case SM1_DSY: return machine_derivative(machine, first_source, 1, false);
    case SM1_SINCOS:
        return (struct vector){
            {lane_cos(sm1_scalar(machine, 0)), lane_sin(sm1_scalar(machine, 0))}};
    case SM1_DST:
        return (struct vector){
            {one, sm1_multiply(machine, a.lanes[1], b.lanes[1]), a.lanes[2], b.lanes[3]}};
    default: break;
    }
    if (scalar_result(machine, sources, result.lanes))
        return vector_splat(result.lanes[0]);
    for (uint32_t i = 0; i < 4; i++) {
        if (instruction->destinations[0].mask >> i & 1)
            result.lanes[i] = one_lane(machine, a.lanes[i], b.lanes[i], sources[2].lanes[i]);
    }
    return result;
}

/* The lanes that an instruction has a result for. It leaves the others as they are. */
static uint32_t result_lanes(uint32_t opcode)
{
    if (opcode >= SM1_M4X4 && opcode <= SM1_M3X2)
        return (1U << sm1_matrix_rows(opcode)) - 1;
    return opcode == SM1_CRS ? 7 : opcode == SM1_SINCOS || opcode == SM1_BEM ? 3 : 15;
}

void sm1_execute_arithmetic(struct machine *machine)
{
    const struct instruction *instruction = machine->instruction;
    if (instruction->opcode == SM1_NOP)
        return;
    struct vector sources[3] = {0};
    for (uint32_t i = 0; i < instruction->source_count; i++)
        sources[i] = sm1_source(machine, i);
    sm1_result(machine, compute(machine, sources), result_lanes(instruction->opcode));
}
