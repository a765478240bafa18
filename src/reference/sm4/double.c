/* Double precision. A double is exact or unknown: two lanes cannot hold a range of them. */
#include "reference/sm4/sm4.h"

#include <float.h>
#include <math.h>

struct number {
    double value;
    bool known;
};

static struct number read_double(struct vector vector, uint32_t half)
{
    const struct lane *lanes = &vector.lanes[(size_t)half * 2];
    uint64_t bits = (uint64_t)lanes[1].bits << 32 | lanes[0].bits;
    struct number number = {.known = !lanes[0].open && !lanes[1].open};
    memcpy(&number.value, &bits, sizeof(bits));
    return number;
}

static void write_double(struct vector *vector, uint32_t half, struct number number)
{
    uint64_t bits;
    memcpy(&bits, &number.value, sizeof(bits));
    for (uint32_t i = 0; i < 2; i++) {
        uint32_t word = (uint32_t)(bits >> 32 * i);
        vector->lanes[half * 2 + i] = number.known ? lane_bits(word) : lane_unknown(word);
    }
}

static struct number from_lane(uint32_t opcode, struct lane lane)
{
    if (opcode != SM4_FTOD)
        return (struct number){opcode == SM4_ITOD ? (double)(int32_t)lane.bits : lane.bits,
                               !lane.open};
    return (struct number){lane_value(lane), !lane_flush(lane).open};
}

static struct number arithmetic(uint32_t opcode, const struct vector *sources, uint32_t half)
{
    struct number first = read_double(sources[0], half), second = read_double(sources[1], half),
                  third = read_double(sources[2], half);
    double a = first.value, b = second.value;
    bool known = first.known && second.known && third.known;
    bool zeros_tie = a == 0 && b == 0 && !signbit(a) != !signbit(b);
    switch (opcode) {
    case SM4_DADD: return (struct number){a + b, known};
    case SM4_DMUL: return (struct number){a * b, known};
    case SM4_DDIV: return (struct number){a / b, known};
    case SM4_DFMA: return (struct number){fma(a, b, third.value), known};
    case SM4_DMIN: return (struct number){a < b || isnan(b) ? a : b, known && !zeros_tie};
    case SM4_DMAX: return (struct number){a >= b || isnan(b) ? a : b, known && !zeros_tie};
    /* Within an ulp, unless it is exact. */
    case SM4_DRCP: return (struct number){1 / a, known && !(fabs(fma(1 / a, a, -1)) > 0)};
    case SM4_DMOV: return first;
    case SM4_DMOVC: {
        struct truth condition = lane_is_set(sources[0].lanes[half]);
        struct number chosen = condition.value ? second : third;
        return (struct number){chosen.value, chosen.known && condition.certain};
    }
    default: return from_lane(opcode, sources[0].lanes[half]);
    }
}

static struct vector to_doubles(const struct instruction *instruction, const struct vector *sources)
{
    struct vector result;
    for (uint32_t half = 0; half < 2; half++) {
        struct number number = arithmetic(instruction->opcode, sources, half);
        if (instruction->saturate) {
            number.known &= !(number.value == 0 && signbit(number.value));
            number.value = number.value > 1 ? 1 : number.value > 0 ? number.value : 0;
        }
        /* Which NaN it is, is open. */
        number.known &= !isnan(number.value);
        write_double(&result, half, number);
    }
    return result;
}

static struct lane to_lane(uint32_t opcode, double a, double b)
{
    switch (opcode) {
    case SM4_DEQ: return lane_from_truth((struct truth){a == b, true});
    case SM4_DNE: return lane_from_truth((struct truth){a != b, true});
    case SM4_DLT: return lane_from_truth((struct truth){a < b, true});
    case SM4_DGE: return lane_from_truth((struct truth){a >= b, true});
    case SM4_DTOF: return lane_either(lane_float((float)a), lane_flush(lane_float((float)a)));
    default: return lane_bits(sm4_to_integer(a, opcode == SM4_DTOI));
    }
}

/* The destination's first lane gets the first double, wherever that lane is. */
static struct vector to_lanes(const struct instruction *instruction, const struct vector *sources)
{
    struct vector result = {0};
    for (uint32_t i = 0, half = 0; i < 4 && half < 2; i++) {
        if (!(instruction->destinations[0].mask >> i & 1))
            continue;
        struct number a = read_double(sources[0], half), b = read_double(sources[1], half);
        struct lane lane = to_lane(instruction->opcode, a.value, b.value);
        result.lanes[i] = a.known && b.known ? lane : lane_unknown(lane.bits);
        half++;
    }
    return result;
}

/* Without the promise, a device may flush them. */
static void doubt_denormals(const struct machine *machine, struct vector *doubles)
{
    uint32_t opcode = machine->instruction->opcode;
    if (machine->environment->options.promised_features & DXSPV_FEATURE_DOUBLE_DENORMALS ||
        opcode == SM4_DMOV || opcode == SM4_DMOVC)
        return;
    for (uint32_t half = 0; half < 2; half++) {
        double value = read_double(*doubles, half).value;
        if (value != 0 && fabs(value) < DBL_MIN)
            write_double(doubles, half, (struct number){value, false});
    }
}

bool sm4_execute_double(struct machine *machine)
{
    const struct instruction *instruction = machine->instruction;
    bool makes_doubles = sm4_destination_type(instruction, 0) == SM4_TYPE_DOUBLE;
    if (!makes_doubles && sm4_source_type(instruction, 0) != SM4_TYPE_DOUBLE)
        return false;
    struct vector sources[3] = {0};
    for (uint32_t i = 0; i < instruction->source_count; i++) {
        sources[i] = sm4_source(machine, i);
        if (sm4_source_type(instruction, i) == SM4_TYPE_DOUBLE)
            doubt_denormals(machine, &sources[i]);
    }
    struct vector result = (makes_doubles ? to_doubles : to_lanes)(instruction, sources);
    if (makes_doubles)
        doubt_denormals(machine, &result);
    sm4_result(machine, 0, result);
    return true;
}
