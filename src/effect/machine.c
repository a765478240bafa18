#include "effect/machine.h"

/* In a typed preshader, each lane's double holds the lane's bits as a whole number. */
struct machine {
    const struct preshader *preshader;
    const struct feed *inputs;
    const uint32_t *values;
    const struct results *results;
    double *temps;
};

static double from_bits(const struct machine *machine, uint32_t bits)
{
    return value_to_number(bits,
                           machine->preshader->is_typed ? DXSPV_SCALAR_UINT : DXSPV_SCALAR_FLOAT);
}

static uint32_t input_bits(const struct machine *machine, struct feed feed)
{
    if (machine->preshader->is_typed && feed.type)
        return value_for_buffer(machine->values[feed.value], feed.type);
    return feed_read(feed, machine->values, DXSPV_SCALAR_FLOAT);
}

static double load(const struct machine *machine, uint32_t file, uint32_t lane)
{
    const struct result_file *floats = &machine->results->floats;
    uint32_t bits = 0;
    switch (file) {
    case PRESHADER_LITERALS: return machine->preshader->literals[lane];
    case PRESHADER_TEMPS: return machine->temps[lane];
    case PRESHADER_INPUTS: return from_bits(machine, input_bits(machine, machine->inputs[lane]));
    default:
        if (lane < floats->lane_count)
            memcpy(&bits, (const char *)floats->lanes + lane * sizeof(bits), sizeof(bits));
        return from_bits(machine, bits);
    }
}

static double read_source(const struct machine *machine, const struct preshader_source *source,
                          uint32_t offset)
{
    uint32_t file = source->place.file,
             lane = source->place.lane + (source->is_scalar ? 0 : offset);
    if (!source->index.file)
        return load(machine, file, lane);
    uint32_t index = round_to_value(load(machine, source->index.file, source->index.lane));
    index = (index + lane / 4) % preshader_wrap(machine->preshader, file);
    return index < machine->preshader->register_counts[file]
               ? load(machine, file, index * 4 + lane % 4)
               : 0;
}

static void store(const struct machine *machine, uint32_t file, uint32_t lane, double number)
{
    const struct results *results = machine->results;
    dxspv_scalar_type type = machine->preshader->is_typed ? DXSPV_SCALAR_UINT : DXSPV_SCALAR_FLOAT;
    if (file == PRESHADER_TEMPS)
        machine->temps[lane] = number;
    else if (file == PRESHADER_FLOATS)
        result_store(&results->floats, lane, number_to_value(number, type));
    else if (file == PRESHADER_INTEGERS)
        result_store(&results->integers, lane, round_to_value(number));
    else if (lane % 4 == 0)
        result_store(&results->booleans, lane / 4, number != 0);
}

static double sum_of_products(const double *x, uint32_t count)
{
    double sum = x[0] * x[count];
    for (uint32_t i = 1; i < count; i++)
        sum += x[i] * x[count + i];
    return sum;
}

static double compute_bits(enum preshader_op op, const double *x)
{
    uint32_t a = number_to_value(x[0], DXSPV_SCALAR_UINT);
    uint32_t b = number_to_value(x[1], DXSPV_SCALAR_UINT);
    switch (op) {
    case PRESHADER_NOT: return ~a;
    case PRESHADER_IMUL: return a * b;
    case PRESHADER_UDIV: return b ? a / b : UINT32_MAX;
    case PRESHADER_UMOD: return b ? a % b : UINT32_MAX;
    case PRESHADER_AND: return a & b;
    case PRESHADER_OR: return a | b;
    case PRESHADER_XOR: return a ^ b;
    case PRESHADER_ISHL: return a << b % 32;
    default: return floor(ldexp(x[0], -(int)(b % 32)));
    }
}

static double compute(enum preshader_op op, const double *x)
{
    switch (op) {
    case PRESHADER_MOV:
    case PRESHADER_ITOF:
    case PRESHADER_UTOF:
    case PRESHADER_FTOI:
    case PRESHADER_FTOU:
    case PRESHADER_FTOB: return x[0];
    case PRESHADER_NEG:
    case PRESHADER_INEG: return -x[0];
    case PRESHADER_RCP: return 1 / x[0];
    case PRESHADER_FRC: return x[0] - floor(x[0]);
    case PRESHADER_EXP: return exp2(x[0]);
    case PRESHADER_LOG: return x[0] == 0 ? 0 : log2(fabs(x[0]));
    case PRESHADER_RSQ: return 1 / sqrt(fabs(x[0]));
    case PRESHADER_SQRT: return sqrt(x[0]);
    case PRESHADER_SIN: return sin(x[0]);
    case PRESHADER_COS: return cos(x[0]);
    case PRESHADER_ASIN: return asin(x[0]);
    case PRESHADER_ACOS: return acos(x[0]);
    case PRESHADER_ATAN: return atan(x[0]);
    case PRESHADER_ATAN2: return atan2(x[0], x[1]);
    case PRESHADER_ROUND: return nearbyint(x[0]);
    case PRESHADER_FLOOR: return floor(x[0]);
    case PRESHADER_CEIL: return ceil(x[0]);
    /* C leaves open which of two zeros these give. */
    case PRESHADER_MIN:
    case PRESHADER_IMIN:
    case PRESHADER_UMIN: return x[0] == x[1] ? x[1] : fmin(x[0], x[1]);
    case PRESHADER_MAX:
    case PRESHADER_IMAX:
    case PRESHADER_UMAX: return x[0] == x[1] ? x[1] : fmax(x[0], x[1]);
    case PRESHADER_LT:
    case PRESHADER_ILT:
    case PRESHADER_ULT: return x[0] < x[1];
    case PRESHADER_GE:
    case PRESHADER_IGE:
    case PRESHADER_UGE: return x[0] >= x[1];
    case PRESHADER_IEQ: return x[0] == x[1];
    case PRESHADER_INE: return x[0] != x[1];
    case PRESHADER_ADD:
    case PRESHADER_IADD: return x[0] + x[1];
    case PRESHADER_MUL:
    case PRESHADER_DOT: return x[0] * x[1];
    case PRESHADER_DIV: return x[0] / x[1];
    case PRESHADER_CMP: return x[0] >= 0 ? x[1] : x[2];
    case PRESHADER_MOVC: return x[0] != 0 ? x[1] : x[2];
    case PRESHADER_DOT2:
    case PRESHADER_DOT3:
    case PRESHADER_DOT4: return sum_of_products(x, preshader_forms[op].source_count / 2U);
    default: return compute_bits(op, x);
    }
}

static void execute(const struct machine *machine, const struct preshader_instruction *instruction)
{
    const struct preshader_form *form = &preshader_forms[instruction->op];
    bool is_typed = machine->preshader->is_typed;
    double results[4] = {0};
    for (uint32_t lane = 0; lane < instruction->width; lane++) {
        double x[PRESHADER_MAX_SOURCES] = {0};
        for (uint32_t i = 0; i < form->source_count; i++) {
            x[i] = read_source(machine, &instruction->sources[i], lane);
            if (is_typed)
                x[i] = value_to_number((uint32_t)x[i], form->source_type);
        }
        results[lane] = compute(instruction->op, x);
    }
    for (uint32_t lane = 1; instruction->op == PRESHADER_DOT && lane < instruction->width; lane++)
        results[0] += results[lane];
    for (uint32_t lane = 0; lane < preshader_result_width(instruction); lane++) {
        double result = results[lane];
        if (is_typed)
            result =
                value_for_buffer(number_to_value(result, form->result_type), form->result_type);
        store(machine, instruction->result.file, instruction->result.lane + lane, result);
    }
}

static void clear_results(const struct machine *machine)
{
    for (uint32_t i = 0; i < machine->preshader->instruction_count; i++) {
        const struct preshader_instruction *instruction = &machine->preshader->instructions[i];
        struct preshader_place result = instruction->result;
        uint32_t last = (result.lane + preshader_result_width(instruction) - 1) | 3;
        for (uint32_t lane = result.lane & ~3U; result.file != PRESHADER_TEMPS && lane <= last;
             lane++)
            store(machine, result.file, lane, 0);
    }
}

void preshader_run(const struct preshader *preshader, const struct feed *inputs,
                   const uint32_t *values, const struct results *results)
{
    double temps[PRESHADER_MAX_TEMPS * 4];
    memset(temps, 0, sizeof(*temps) * 4 * preshader->register_counts[PRESHADER_TEMPS]);
    struct machine machine = {preshader, inputs, values, results, temps};
    clear_results(&machine);
    for (uint32_t i = 0; i < preshader->instruction_count; i++)
        execute(&machine, &preshader->instructions[i]);
}
