/* A preshader as part of its shader: in floats, where the CPU has doubles, and otherwise as
 * effect/machine.c runs it. The float profile's rules for zero are the GPU's, and do not apply. */
#include "translate/sm1/preshader_plan.h"
#include "translate/sm1/sm1.h"

#define PI 3.14159265358979F
#define LARGEST_ROUNDED 0x1p30F

struct preshading {
    struct sm1 *s;
    struct ir *ir;
    const struct preshader *preshader;
    const uint32_t *input_registers;
    /* For the files that it writes: every lane, and whether each register has a result. */
    ir_lane *lanes[PRESHADER_FILE_COUNT];
    bool *is_written[PRESHADER_FILE_COUNT];
    ir_value tables[PRESHADER_INPUTS + 1]; /* for indexed reads */
};

static ir_value literal_register(struct preshading *p, uint32_t index)
{
    uint32_t bits[4];
    for (uint32_t lane = 0; lane < 4; lane++)
        bits[lane] = float_to_bits((float)p->preshader->literals[index * 4 + lane]);
    return ir_constant(p->ir, ir_vector(IR_F32, 4), bits);
}

static ir_lane read_lane(struct preshading *p, uint32_t file, uint32_t lane)
{
    if (file == PRESHADER_LITERALS)
        return ir_lane_of(p->ir, ir_float(p->ir, (float)p->preshader->literals[lane]), 0);
    if (file != PRESHADER_INPUTS)
        return p->lanes[file][lane];
    uint32_t place = p->input_registers[lane / 4];
    return place == DXSPV_NONE ? 0 : ir_lane_of(p->ir, dx9_load_float(p->s, place), lane % 4);
}

static ir_value rounded(struct ir *ir, ir_value x)
{
    x = ir_unary(ir, IR_ROUND_EVEN, ir_clamp(ir, x, -LARGEST_ROUNDED, LARGEST_ROUNDED));
    return ir_unary(ir, IR_FLOAT_TO_INT, x);
}

/* The literals themselves, or the c# of each input, for every index up to the wrap. */
static ir_value make_table(struct preshading *p, uint32_t file)
{
    uint32_t wrap = preshader_wrap(p->preshader, file), count = p->preshader->register_counts[file];
    ir_value *entries = task_allocate(p->s->t->task, wrap, sizeof(*entries));
    for (uint32_t i = 0; i < wrap; i++) {
        if (file == PRESHADER_LITERALS) {
            entries[i] =
                i < count ? literal_register(p, i) : ir_repeated(p->ir, ir_vector(IR_F32, 4), 0);
            continue;
        }
        uint32_t place = i < count ? p->input_registers[i] : DXSPV_NONE;
        if (place != DXSPV_NONE)
            dx9_load_float(p->s, place); /* so that it counts as used */
        entries[i] = ir_uint(p->ir, place);
    }
    return add_table(p->s->t, entries, wrap);
}

static ir_lane read_indexed_lane(struct preshading *p, const struct preshader_source *source,
                                 uint32_t lane)
{
    struct ir *ir = p->ir;
    struct sm1 *s = p->s;
    uint32_t file = source->place.file;
    if (!p->tables[file])
        p->tables[file] = make_table(p, file);
    ir_lane index_lane = read_lane(p, source->index.file, source->index.lane);
    ir_value index = rounded(ir, ir_gather(ir, &index_lane, 1, IR_F32));
    index = ir_with_uint(ir, IR_IADD, index, lane / 4);
    index = ir_with_uint(ir, IR_UMOD, index, preshader_wrap(p->preshader, file));
    ir_value value = ir_load(ir, p->tables[file], 0, index);
    if (file == PRESHADER_INPUTS)
        value = dx9_load_float_at(s, value, s->counts[FILE_FLOAT]);
    return ir_lane_of(ir, value, lane % 4);
}

static ir_value read_source(struct preshading *p, const struct preshader_source *source,
                            uint32_t width)
{
    ir_lane lanes[4];
    for (uint32_t i = 0; i < width; i++) {
        uint32_t lane = source->place.lane + (source->is_scalar ? 0 : i);
        lanes[i] = source->index.file ? read_indexed_lane(p, source, lane)
                                      : read_lane(p, source->place.file, lane);
    }
    return ir_gather(p->ir, lanes, width, IR_F32);
}

static ir_value is_negative(struct ir *ir, ir_value x)
{
    return ir_with_float(ir, IR_FLESS, x, 0);
}

static ir_value subtracted_from(struct ir *ir, float minuend, ir_value x)
{
    return ir_binary(ir, IR_FSUB, ir_floats(ir, x, minuend), x);
}

static ir_value quotient(struct translation *t, ir_value a, ir_value b)
{
    return ir_binary(&t->ir, IR_FMUL, a, ieee_rcp(t, b));
}

/* Vulkan lets its own be off by 4096 ULP. The series is 4.4.49 in Abramowitz and Stegun. */
static ir_value arctangent(struct translation *t, ir_value y, ir_value x)
{
    static const float series[] = {-0.0161657367F, 0.0429096138F, -0.0752896400F, 0.1065626393F,
                                   -0.1420889944F, 0.1999355085F, -0.3333314528F, 1};
    struct ir *ir = &t->ir;
    ir_value rise = ir_unary(ir, IR_FABS, y), run = ir_unary(ir, IR_FABS, x);
    ir_value is_steep = ir_binary(ir, IR_FLESS, run, rise);
    ir_value lesser = ir_select(ir, is_steep, run, rise);
    ir_value greater = ir_select(ir, is_steep, rise, run);
    ir_value ratio = quotient(t, lesser, greater);
    ratio = ir_select(ir, ir_with_float(ir, IR_FEQUAL, greater, 0), greater, ratio);

    ir_value square = ir_binary(ir, IR_FMUL, ratio, ratio), angle = ir_floats(ir, x, 0.0028662257F);
    for (size_t i = 0; i < COUNT_OF(series); i++)
        angle = ir_mad(ir, angle, square, ir_floats(ir, x, series[i]));
    angle = ir_binary(ir, IR_FMUL, angle, ratio);

    ir_value mirrored = subtracted_from(ir, PI / 2, angle);
    angle = ir_select(ir, is_steep, mirrored, angle);
    mirrored = subtracted_from(ir, PI, angle);
    angle = ir_select(ir, is_negative(ir, x), mirrored, angle);
    mirrored = ir_unary(ir, IR_FNEGATE, angle);
    return ir_select(ir, is_negative(ir, y), mirrored, angle);
}

/* The other side of a right triangle whose hypotenuse is 1. */
static ir_value other_side(struct translation *t, ir_value x)
{
    ir_value below = subtracted_from(&t->ir, 1, x), above = ir_with_float(&t->ir, IR_FADD, x, 1);
    return ieee_sqrt(t, ir_binary(&t->ir, IR_FMUL, below, above));
}

/* Vulkan's sine and cosine are accurate only from -pi to pi. */
static ir_value within_a_turn(struct ir *ir, ir_value x)
{
    ir_value turns = ir_unary(ir, IR_ROUND_EVEN, ir_with_float(ir, IR_FMUL, x, 0.5F / PI));
    return ir_mad(ir, turns, ir_floats(ir, x, -2 * PI), x);
}

static ir_value logarithm(struct ir *ir, ir_value x)
{
    ir_value is_zero = ir_with_float(ir, IR_FEQUAL, x, 0), size = ir_unary(ir, IR_FABS, x);
    ir_value zero = ir_floats(ir, x, 0), result = ir_unary(ir, IR_LOG2, size);
    return ir_select(ir, is_zero, zero, result);
}

static ir_value one_if(struct ir *ir, enum ir_op comparison, ir_value a, ir_value b)
{
    ir_value holds = ir_binary(ir, comparison, a, b), one = ir_floats(ir, a, 1);
    return ir_select(ir, holds, one, ir_floats(ir, a, 0));
}

static ir_value sum_of_products(struct ir *ir, const ir_value *x, uint32_t count)
{
    ir_value sum = ir_binary(ir, IR_FMUL, x[0], x[count]);
    for (uint32_t i = 1; i < count; i++)
        sum = ir_mad(ir, x[i], x[count + i], sum);
    return sum;
}

static ir_value compute(struct translation *t, enum preshader_op op, const ir_value *x)
{
    struct ir *ir = &t->ir;
    switch (op) {
    case PRESHADER_MOV: return x[0];
    case PRESHADER_NEG: return ir_unary(ir, IR_FNEGATE, x[0]);
    case PRESHADER_RCP: return ieee_rcp(t, x[0]);
    case PRESHADER_FRC: return ir_binary(ir, IR_FSUB, x[0], ir_unary(ir, IR_FLOOR, x[0]));
    case PRESHADER_EXP: return ir_unary(ir, IR_EXP2, x[0]);
    case PRESHADER_LOG: return logarithm(ir, x[0]);
    case PRESHADER_RSQ: return ieee_rsq(t, ir_unary(ir, IR_FABS, x[0]));
    case PRESHADER_SIN: return ir_unary(ir, IR_SIN, within_a_turn(ir, x[0]));
    case PRESHADER_COS: return ir_unary(ir, IR_COS, within_a_turn(ir, x[0]));
    case PRESHADER_ASIN: return arctangent(t, x[0], other_side(t, x[0]));
    case PRESHADER_ACOS: return arctangent(t, other_side(t, x[0]), x[0]);
    case PRESHADER_ATAN: return arctangent(t, x[0], ir_floats(ir, x[0], 1));
    case PRESHADER_ATAN2: return arctangent(t, x[0], x[1]);
    case PRESHADER_MIN: return ir_binary(ir, IR_FMIN, x[0], x[1]);
    case PRESHADER_MAX: return ir_binary(ir, IR_FMAX, x[0], x[1]);
    case PRESHADER_LT: return one_if(ir, IR_FLESS, x[0], x[1]);
    case PRESHADER_GE: return one_if(ir, IR_FAT_LEAST, x[0], x[1]);
    case PRESHADER_ADD: return ir_binary(ir, IR_FADD, x[0], x[1]);
    case PRESHADER_MUL: return ir_binary(ir, IR_FMUL, x[0], x[1]);
    case PRESHADER_DIV: return quotient(t, x[0], x[1]);
    case PRESHADER_CMP: return ir_select(ir, ir_with_float(ir, IR_FAT_LEAST, x[0], 0), x[1], x[2]);
    case PRESHADER_DOT: return ir_binary(ir, ir_width(ir, x[0]) > 1 ? IR_DOT : IR_FMUL, x[0], x[1]);
    default: return sum_of_products(ir, x, preshader_forms[op].source_count / 2U);
    }
}

static void execute(struct preshading *p, const struct preshader_instruction *instruction)
{
    ir_value x[PRESHADER_MAX_SOURCES] = {0};
    for (uint32_t i = 0; i < preshader_forms[instruction->op].source_count; i++)
        x[i] = read_source(p, &instruction->sources[i], instruction->width);
    ir_value value = compute(p->s->t, instruction->op, x);
    struct preshader_place result = instruction->result;
    for (uint32_t i = 0; i < preshader_result_width(instruction); i++) {
        p->lanes[result.file][result.lane + i] = ir_lane_of(p->ir, value, i);
        p->is_written[result.file][(result.lane + i) / 4] = true;
    }
}

/* 0 if the register has no result. */
static ir_value result_in(struct preshading *p, uint32_t file, uint32_t index)
{
    if (index >= p->preshader->register_counts[file] || !p->is_written[file][index])
        return 0;
    return ir_gather(p->ir, &p->lanes[file][(size_t)index * 4], 4, IR_F32);
}

/* As on a device, a def hides what the preshader sets. */
static void hand_over(struct preshading *p)
{
    struct sm1 *s = p->s;
    struct ir *ir = p->ir;
    for (uint32_t i = 0; i < s->counts[FILE_FLOAT]; i++) {
        ir_value value = result_in(p, PRESHADER_FLOATS, i);
        if (value)
            dx9_compute_float(s, i, value);
    }
    for (uint32_t i = 0; i < s->counts[FILE_INTEGER]; i++) {
        ir_value value = result_in(p, PRESHADER_INTEGERS, i);
        if (value && !s->integers.values[i])
            s->integers.values[i] = rounded(ir, value);
    }
    for (uint32_t i = 0; i < s->counts[FILE_BOOLEAN]; i++) {
        ir_value value = result_in(p, PRESHADER_BOOLEANS, i);
        if (value && !s->booleans.values[i])
            s->booleans.values[i] = ir_with_float(ir, IR_FNOT_EQUAL, ir_extract(ir, value, 0), 0);
    }
}

void dx9_run_preshader(struct sm1 *s, const struct preshader_plan *plan)
{
    struct task *task = s->t->task;
    struct preshading p = {s, s->ir, &plan->preshader, plan->input_registers};
    for (uint32_t file = PRESHADER_FLOATS; file < PRESHADER_FILE_COUNT; file++) {
        uint32_t count = p.preshader->register_counts[file];
        p.lanes[file] = task_allocate_zeroed(task, count, 4 * sizeof(ir_lane));
        p.is_written[file] = task_allocate_zeroed(task, count, sizeof(bool));
    }
    for (uint32_t i = 0; i < p.preshader->instruction_count; i++)
        execute(&p, &p.preshader->instructions[i]);
    hand_over(&p);
    for (uint32_t n = 0; n < plan->moved.count; n++) {
        const struct moved_constant *moved = &plan->moved.items[n];
        for (uint32_t i = 0; i < moved->count; i++)
            dx9_compute_float(s, moved->old_register + i,
                              dx9_load_float(s, moved->new_register + i));
    }
    dx9_tabulate_computed_floats(s);
}
