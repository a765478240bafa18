/* Takes values apart into lanes, and puts lanes together in the fewest words. */
#include "ir/internal.h"

ir_lane ir_trace_lane(const struct ir *ir, ir_value value, uint32_t lane)
{
    for (;;) {
        const struct ir_node *node = &ir->nodes[value];
        const uint32_t *part = node->args;
        switch (node->op) {
        case IR_EXTRACT: lane = node->args[1]; break;
        case IR_SHUFFLE:
        case IR_CONSTRUCT:
            if (node->op == IR_SHUFFLE)
                lane = node->args[2] >> lane * 4 & 7;
            for (; lane >= ir_width(ir, *part); part++)
                lane -= ir_width(ir, *part);
            break;
        case IR_BITCAST:
            if (node->type >= IR_F64 || ir_type_of(ir, *part) >= IR_F64)
                return value << 2 | lane;
            break;
        default: return value << 2 | lane;
        }
        value = *part;
    }
}

OUT_OF_LINE static void trace_lanes(const struct ir *ir, ir_value value, ir_lane lanes[4],
                                    bool spreads)
{
    uint32_t width = ir_width(ir, value);
    for (uint32_t lane = 0; lane < 4; lane++)
        lanes[lane] = lane < width ? ir_trace_lane(ir, value, lane) : spreads ? lanes[0] : 0;
}

static inline void split(const struct ir *ir, ir_value value, ir_lane lanes[4], bool spreads)
{
    if (ir_moves_lanes(ir, value)) {
        trace_lanes(ir, value, lanes, spreads);
        return;
    }
    uint32_t width = ir_width(ir, value);
    for (uint32_t lane = 0; lane < 4; lane++)
        lanes[lane] = spreads ? value << 2 : lane < width ? (value << 2) + lane : 0;
}

void ir_split(const struct ir *ir, ir_value value, ir_lane lanes[4])
{
    split(ir, value, lanes, false);
}

void ir_spread(const struct ir *ir, ir_value value, ir_lane lanes[4])
{
    split(ir, value, lanes, ir_width(ir, value) == 1);
}

ir_type ir_lane_type(const struct ir *ir, ir_lane lane)
{
    ir_value value = ir_settled(ir, lane) >> 2;
    return ir_is_constant(ir, value) ? IR_VOID : ir_scalar_of(ir, value);
}

static uint32_t bits_as(uint32_t bits, ir_type scalar)
{
    return scalar == IR_BOOL && bits ? UINT32_MAX : bits;
}

static ir_value gather_constants(struct ir *ir, const ir_lane *lanes, uint32_t count,
                                 ir_type scalar)
{
    uint32_t bits[4] = {0};
    for (uint32_t i = 0; i < count; i++) {
        if (ir_is_constant(ir, lanes[i] >> 2))
            bits[i] = bits_as(ir_bits(ir, lanes[i] >> 2, lanes[i] & 3), scalar);
    }
    return ir_constant(ir, ir_vector(scalar, count), bits);
}

static ir_value cast_doubles(struct ir *ir, ir_value value, ir_type scalar)
{
    uint32_t width = ir_width(ir, value);
    ir_type type = ir_vector(scalar, scalar == IR_F64 ? width / 2 : width * 2);
    const struct ir_node *node = &ir->nodes[value];
    if (node->op == IR_BITCAST && ir_type_of(ir, node->args[0]) == type)
        return node->args[0];
    return ir_pure(ir, IR_BITCAST, type, value, 0, 0, 0);
}

/* NOLINTNEXTLINE(misc-no-recursion): a bitcast of a bitcast has been folded. */
ir_value ir_cast(struct ir *ir, ir_value value, ir_type scalar)
{
    ir_type from = ir_scalar_of(ir, value);
    if (from == scalar)
        return value;
    if (from == IR_F64 || scalar == IR_F64)
        return cast_doubles(ir, value, scalar);

    struct ir_node node = ir->nodes[value];
    uint32_t width = ir_width(ir, value);
    if (node.op == IR_CONSTANT) {
        ir_lane first = value << 2;
        return gather_constants(ir, (ir_lane[]){first, first + 1, first + 2, first + 3}, width,
                                scalar);
    }
    if (scalar == IR_BOOL)
        return ir_with_uint(ir, IR_INOT_EQUAL, ir_cast(ir, value, IR_U32), 0);
    if (from == IR_BOOL) {
        value = ir_select(ir, value, ir_uints(ir, value, UINT32_MAX), ir_uints(ir, value, 0));
        if (scalar == IR_U32)
            return value;
    } else if (node.op == IR_BITCAST && ir_scalar_of(ir, node.args[0]) != IR_F64) {
        return ir_cast(ir, node.args[0], scalar);
    } else if (node.op == IR_SELECT && ir_is_constant(ir, node.args[1]) &&
               ir_is_constant(ir, node.args[2])) {
        ir_value if_true = ir_cast(ir, node.args[1], scalar);
        return ir_select(ir, node.args[0], if_true, ir_cast(ir, node.args[2], scalar));
    }
    return ir_pure(ir, IR_BITCAST, ir_vector(scalar, width), value, 0, 0, 0);
}

/* `selectors` has four bits a lane. */
static inline ir_value pick(struct ir *ir, ir_value source, uint32_t selectors, uint32_t count)
{
    ir_type scalar = ir_scalar_of(ir, source);
    uint32_t width = ir_width(ir, source);
    if (count == width && selectors == (0x3210U & ((1U << count * 4) - 1)))
        return source;
    if (count == 1)
        return ir_shared(ir, IR_EXTRACT, scalar, source, (struct ir_args){{source, selectors}});
    ir_type type = ir_vector(scalar, count);
    if (width == 1)
        return ir_shared(
            ir, IR_CONSTRUCT, type, source,
            (struct ir_args){{source, source, count > 2 ? source : 0, count > 3 ? source : 0}});
    return ir_shared(ir, IR_SHUFFLE, type, source, (struct ir_args){{source, source, selectors}});
}

/* How many lanes from here on are one whole value, in order; 0 if they are not. */
static uint32_t whole_run(const struct ir *ir, const ir_lane *lanes, uint32_t count)
{
    uint32_t width = ir_width(ir, lanes[0] >> 2);
    if (lanes[0] & 3 || width > count)
        return 0;
    for (uint32_t i = 1; i < width; i++) {
        if (lanes[i] != lanes[0] + i)
            return 0;
    }
    return width;
}

static ir_value construct(struct ir *ir, const ir_lane *lanes, uint32_t count, ir_type scalar)
{
    ir_value parts[4] = {0};
    for (uint32_t i = 0, part = 0; i < count; part++) {
        ir_value source = lanes[i] >> 2;
        if (ir_is_constant(ir, source))
            parts[part] = gather_constants(ir, &lanes[i], 1, scalar);
        else if (whole_run(ir, &lanes[i], count - i))
            parts[part] = ir_cast(ir, source, scalar);
        else
            parts[part] = ir_cast(ir, pick(ir, source, lanes[i] & 3, 1), scalar);
        i += ir_width(ir, parts[part]);
    }
    return ir_pure(ir, IR_CONSTRUCT, ir_vector(scalar, count), parts[0], parts[1], parts[2],
                   parts[3]);
}

/* `second` is 0 if the other lanes are constants. */
static ir_value shuffle(struct ir *ir, const ir_lane *lanes, uint32_t count, ir_type scalar,
                        ir_value first, ir_value second)
{
    uint32_t selectors = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t lane = lanes[i] & 3;
        if (lanes[i] >> 2 != first)
            lane = ir_width(ir, first) + (second ? lane : i);
        selectors |= lane << i * 4;
    }
    first = ir_cast(ir, first, scalar);
    second = second ? ir_cast(ir, second, scalar) : gather_constants(ir, lanes, count, scalar);
    return ir_pure(ir, IR_SHUFFLE, ir_vector(scalar, count), first, second, selectors, 0);
}

static ir_value gather_mixed(struct ir *ir, const ir_lane *lanes, uint32_t count, ir_type scalar)
{
    ir_value sources[4] = {0};
    uint32_t source_count = 0, extractions = 0;
    bool has_constant = false, has_scalar = false, one_type = true;
    for (uint32_t i = 0, run = 1; i < count; i += max_u32(run, 1)) {
        ir_value source = lanes[i] >> 2;
        if (ir_is_constant(ir, source)) {
            has_constant = true;
            run = 1;
            continue;
        }
        run = whole_run(ir, &lanes[i], count - i);
        extractions += !run;
        has_scalar |= ir_width(ir, source) == 1;
        if (source != sources[0] && source != sources[1])
            sources[source_count++] = source;
        one_type &= ir_scalar_of(ir, source) == ir_scalar_of(ir, sources[0]);
    }
    if (!source_count)
        return gather_constants(ir, lanes, count, scalar);

    /* One cast at the end is cheaper than one for each part. */
    ir_type shared = ir_scalar_of(ir, sources[0]);
    ir_type working = one_type && shared != IR_BOOL ? shared : scalar;
    bool shuffles = !has_scalar && source_count + has_constant == 2 && extractions > has_constant;
    ir_value value = shuffles ? shuffle(ir, lanes, count, working, sources[0], sources[1])
                              : construct(ir, lanes, count, working);
    return ir_cast(ir, value, scalar);
}

static inline bool are_of_one_value(const ir_lane lanes[4])
{
    return ((lanes[0] ^ lanes[1]) | (lanes[0] ^ lanes[2]) | (lanes[0] ^ lanes[3])) < 4;
}

static inline ir_value pick_lanes(struct ir *ir, const ir_lane lanes[4], uint32_t count)
{
    /* Four bits a lane. What the lanes share cancels out. */
    uint32_t selectors =
        lanes[0] + (lanes[1] << 4) + (lanes[2] << 8) + (lanes[3] << 12) - (lanes[0] & ~3U) * 0x1111;
    return pick(ir, lanes[0] >> 2, selectors & ((1U << count * 4) - 1), count);
}

/* NOLINTBEGIN(misc-no-recursion): resolved lanes hold no merge. */

OUT_OF_LINE static ir_value gather_any(struct ir *ir, struct ir_args given, uint32_t count,
                                       ir_type scalar)
{
    ir_lane *lanes = given.items;
    const struct ir_node *nodes = ir->nodes;
    bool all_constant = true, has_merge = false;
    for (uint32_t i = 0; i < 4; i++) {
        all_constant &= nodes[lanes[i] >> 2].op == IR_CONSTANT;
        has_merge |= nodes[lanes[i] >> 2].op == IR_MERGE;
    }
    if (all_constant && scalar != IR_BOOL) {
        uint32_t bits[4];
        for (uint32_t i = 0; i < 4; i++)
            bits[i] = nodes[lanes[i] >> 2].args[lanes[i] & 3];
        return ir_constant(ir, ir_vector(scalar, count), bits);
    }
    if (has_merge) {
        ir_resolve_merges(ir, lanes, count, scalar);
        return ir_gather(ir, lanes, count, scalar);
    }
    if (all_constant || !are_of_one_value(lanes))
        return gather_mixed(ir, lanes, count, scalar);
    return ir_cast(ir, pick_lanes(ir, lanes, count), scalar);
}

/* Lanes past `count` repeat the first. Most often all are of one value, of the right type. */
static inline ir_value gather(struct ir *ir, struct ir_args given, uint32_t count, ir_type scalar)
{
    const ir_lane *lanes = given.items;
    ir_value source = lanes[0] >> 2;
    if (!are_of_one_value(lanes) || ir->nodes[source].op <= IR_MERGE ||
        ir_scalar_of(ir, source) != scalar)
        return gather_any(ir, given, count, scalar);
    return pick_lanes(ir, lanes, count);
}

ir_value ir_gather(struct ir *ir, const ir_lane *lanes, uint32_t count, ir_type scalar)
{
    struct ir_args padded = {
        {lanes[0], lanes[count > 1], lanes[count > 2 ? 2 : 0], lanes[count > 3 ? 3 : 0]}};
    return gather(ir, padded, count, scalar);
}

/* NOLINTEND(misc-no-recursion) */

ir_value ir_gather_from(struct ir *ir, const ir_lane whole[4], uint32_t swizzle, uint32_t mask,
                        ir_type scalar)
{
    if (mask == 15 && swizzle == 0xe4)
        return gather(ir, (struct ir_args){{whole[0], whole[1], whole[2], whole[3]}}, 4, scalar);
    if (!(mask & (mask - 1))) {
        ir_lane lane = whole[swizzle >> first_lane(mask) * 2 & 3];
        return gather(ir, (struct ir_args){{lane, lane, lane, lane}}, 1, scalar);
    }
    struct ir_args chosen;
    ir_choose_lanes(whole, swizzle, mask, chosen.items);
    return gather(ir, chosen, lane_count(mask), scalar);
}

ir_value ir_gather_at_least(struct ir *ir, const ir_lane *lanes, uint32_t count, ir_type scalar)
{
    ir_value source = lanes[0] >> 2;
    bool starts_with_them = ir_scalar_of(ir, source) == scalar && !ir_is_constant(ir, source);
    for (uint32_t i = 0; i < count; i++)
        starts_with_them &= lanes[i] == (source << 2 | i);
    return starts_with_them ? source : ir_gather(ir, lanes, count, scalar);
}

ir_value ir_swizzle(struct ir *ir, ir_value value, uint32_t swizzle, uint32_t count)
{
    if (count == ir_width(ir, value) && !((swizzle ^ 0xe4) & ((1U << count * 2) - 1)))
        return value;
    ir_lane lanes[4] = {0};
    for (uint32_t i = 0; i < count; i++)
        lanes[i] = ir_lane_of(ir, value, swizzle >> i * 2 & 3);
    return ir_gather(ir, lanes, count, ir_scalar_of(ir, value));
}

ir_value ir_pack(struct ir *ir, ir_value value, uint32_t mask)
{
    uint32_t swizzle = 0, count = 0;
    for (; mask; mask &= mask - 1)
        swizzle |= first_lane(mask) << count++ * 2;
    return ir_swizzle(ir, value, swizzle, count);
}

ir_value ir_concatenate(struct ir *ir, ir_value a, ir_value b)
{
    ir_lane lanes[4] = {0};
    uint32_t first = ir_width(ir, a);
    uint32_t count = first + ir_width(ir, b);
    for (uint32_t i = 0; i < count; i++)
        lanes[i] = i < first ? ir_lane_of(ir, a, i) : ir_lane_of(ir, b, i - first);
    return ir_gather(ir, lanes, count, ir_scalar_of(ir, a));
}

OUT_OF_LINE static void write_any(struct ir *ir, struct ir_register *target, uint32_t mask,
                                  ir_value value)
{
    ir_lane lanes[4];
    ir_spread(ir, value, lanes);
    ir_write_lanes(ir, target, mask, lanes);
}

void ir_write(struct ir *ir, struct ir_register *target, uint32_t mask, ir_value value)
{
    if (ir_moves_lanes(ir, value) || target->depth < ir->depth) {
        write_any(ir, target, mask, value);
        return;
    }
    ir_lane next = value << 2;
    uint32_t step = ir_width(ir, value) > 1;
    for (uint32_t lane = 0; lane < 4; lane++) {
        if (mask >> lane & 1) {
            target->lanes[lane] = next;
            next += step;
        }
    }
}
