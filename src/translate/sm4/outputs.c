/* Outputs are held as values. This plans where each lane goes, and stores them all together. */
#include "translate/sm4/sm4.h"

#define OUTER_FACTORS 4
#define INNER_FACTORS 2
/* Of all the vertices that a geometry shader emits, in Direct3D and on most devices. */
#define MAX_EMITTED_LANES 1024

static void add_sink(struct sm4 *s, struct bank *bank, struct sink sink)
{
    if (sink.variable)
        *LIST_ADD(s->t->task, bank->sinks) = sink;
}

static ir_value add_located(struct sm4 *s, const struct bank *bank, uint32_t location, ir_type type,
                            const char *name)
{
    if (dx10_is_stage(s, DXSPV_STAGE_PIXEL))
        return add_render_target(s->t, location, type & ~3U);
    if (!is_output_wanted(s->t, location) && !dx10_is_stage(s, DXSPV_STAGE_HULL))
        return 0;
    return add_output(s->t, (struct ir_variable){
                                .type = (uint8_t)type,
                                .stream = bank->stream,
                                .flags = bank->per_patch ? IR_VARIABLE_PATCH : 0,
                                .outer_length = bank->vertex_count,
                                .slot = location,
                                .name = name,
                            });
}

static void plan_factor(struct sm4 *s, struct bank *bank, uint32_t number, uint32_t lane)
{
    /* The outer levels, then the inner ones. */
    static const uint8_t levels[SM4_SV_COUNT] = {
        [SM4_SV_QUAD_EDGE_U0] = 0,    [SM4_SV_QUAD_EDGE_V0] = 1,    [SM4_SV_QUAD_EDGE_U1] = 2,
        [SM4_SV_QUAD_EDGE_V1] = 3,    [SM4_SV_QUAD_INSIDE_U] = 4,   [SM4_SV_QUAD_INSIDE_V] = 5,
        [SM4_SV_TRIANGLE_EDGE_U] = 0, [SM4_SV_TRIANGLE_EDGE_V] = 1, [SM4_SV_TRIANGLE_EDGE_W] = 2,
        [SM4_SV_TRIANGLE_INSIDE] = 4, [SM4_SV_LINE_DENSITY] = 0,    [SM4_SV_LINE_DETAIL] = 1,
    };
    uint32_t level = levels[bank->registers[number].built_in[lane]];
    bool inner = level >= OUTER_FACTORS;
    ir_value *array = &s->tessellation_levels[inner];
    if (!*array) {
        *array = add_built_in(s->t, IR_STORAGE_OUTPUT, IR_F32,
                              inner ? SpvBuiltInTessLevelInner : SpvBuiltInTessLevelOuter);
        ir_variable_of(s->ir, *array)->flags |= IR_VARIABLE_PATCH;
        ir_variable_of(s->ir, *array)->length = inner ? INNER_FACTORS : OUTER_FACTORS;
    }
    add_sink(s, bank,
             (struct sink){*array, ir_uint(s->ir, level % OUTER_FACTORS), (uint8_t)number,
                           (uint8_t)(1U << lane)});
}

static void plan_built_ins(struct sm4 *s, struct bank *bank, uint32_t number)
{
    const struct varying *varying = &bank->registers[number];
    bool is_rasterized = feeds_rasterizer(s->t->options->output_map);
    for (uint32_t lane = 0; lane < 4; lane++) {
        uint32_t value = varying->built_in[lane];
        if (value >= SM4_SV_QUAD_EDGE_U0) {
            plan_factor(s, bank, number, lane);
            continue;
        }
        bool is_distance = value == SM4_SV_CLIP_DISTANCE || value == SM4_SV_CULL_DISTANCE;
        if (!value || (bank->built_ins[value] && !is_distance) ||
            (!is_rasterized && value != SM4_SV_POSITION))
            continue;
        struct sink sink = {.variable = dx10_built_in(s, bank, value),
                            .source = (uint8_t)number,
                            .mask = (uint8_t)(value == SM4_SV_POSITION ? 0xf : 1U << lane),
                            .kind = value == SM4_SV_POSITION ? SINK_POSITION : SINK_PLAIN};
        if (is_distance)
            sink.index = ir_uint(s->ir, dx10_count_lanes(bank, value, number, lane));
        add_sink(s, bank, sink);
    }
}

/* Direct3D counts only the lanes that are declared. */
static bool must_be_narrow(const struct sm4 *s, const struct bank *bank)
{
    uint64_t lanes = 0;
    for (uint32_t left = bank->present; left; left &= left - 1) {
        const struct varying *varying = &bank->registers[lowest_bit(left)];
        lanes +=
            (varying->located ? 4 : 0) + lane_count(varying->mask & ~(uint32_t)varying->located);
    }
    return lanes * s->t->reflection.output_vertex_count > MAX_EMITTED_LANES;
}

static void plan_by_map(struct sm4 *s, struct bank *bank)
{
    const struct mapping *mapping = s->t->mapped_outputs;
    for (uint32_t i = 0; i < mapping->locations.count; i++) {
        const dxspv_varying *varying = &mapping->locations.items[i].varying;
        if (varying->width && varying->per_patch == bank->per_patch)
            add_sink(s, bank,
                     (struct sink){add_mapped_output(s->t, i, bank->stream, bank->vertex_count),
                                   .source = (uint8_t)i, .kind = SINK_MAPPED});
    }
    for (uint32_t left = bank->present; left; left &= left - 1)
        plan_built_ins(s, bank, lowest_bit(left));
}

static void plan_bank(struct sm4 *s, struct bank *bank, bool passes_on)
{
    if (dx10_mapping(s, bank)) {
        plan_by_map(s, bank);
        return;
    }
    for (uint32_t left = bank->present; left; left &= left - 1) {
        uint32_t number = lowest_bit(left);
        struct varying *varying = &bank->registers[number];
        uint32_t width = s->t->reflection.narrow_outputs ? lanes_reached(varying->located) : 4;
        if (passes_on && varying->located)
            varying->variable =
                add_located(s, bank, varying->location, ir_vector(varying->type, width),
                            debug_name(s->t, bank->per_patch ? "opc" : "o", number));
        if (!varying->variable)
            varying->location = DXSPV_NONE;
        uint8_t kind = dx10_is_stage(s, DXSPV_STAGE_PIXEL) ? SINK_COLOR : SINK_PLAIN;
        add_sink(s, bank,
                 (struct sink){varying->variable, 0, (uint8_t)number,
                               (uint8_t)first_lanes_mask(width), kind});
        if (passes_on)
            plan_built_ins(s, bank, number);
    }
}

static void plan_pixel_built_ins(struct sm4 *s, struct bank *bank)
{
    struct translation *t = s->t;
    const uint32_t *counts = s->program->register_counts;
    bool greater = counts[FILE_DEPTH_GREATER_EQUAL], less = counts[FILE_DEPTH_LESS_EQUAL];
    if (counts[FILE_DEPTH] || greater || less) {
        ir_value depth = add_built_in(t, IR_STORAGE_OUTPUT, IR_F32, SpvBuiltInFragDepth);
        add_sink(s, bank, (struct sink){depth, 0, HELD_DEPTH, 1, SINK_DEPTH});
        if (greater != less)
            add_mode(t, greater ? SpvExecutionModeDepthGreater : SpvExecutionModeDepthLess);
    }
    if (counts[FILE_OUTPUT_COVERAGE]) {
        ir_value coverage = add_built_in(t, IR_STORAGE_OUTPUT, IR_U32, SpvBuiltInSampleMask);
        ir_variable_of(s->ir, coverage)->length = 1;
        add_sink(s, bank, (struct sink){coverage, ir_uint(s->ir, 0), HELD_COVERAGE, 1});
    }
    if (counts[FILE_STENCIL_REFERENCE]) {
        ir_value stencil = add_built_in(t, IR_STORAGE_OUTPUT, IR_U32, SpvBuiltInFragStencilRefEXT);
        add_mode(t, SpvExecutionModeStencilRefReplacingEXT);
        add_sink(s, bank, (struct sink){stencil, 0, HELD_STENCIL, 1});
    }
}

/* What the host wants of the last stage before the rasterizer, beyond what the shader writes. */
static void plan_additions(struct sm4 *s, struct bank *bank)
{
    struct translation *t = s->t;
    for (uint32_t left = t->options->wanted_outputs & ~t->taken_locations; left; left &= left - 1)
        add_sink(s, bank,
                 (struct sink){add_located(s, bank, lowest_bit(left), ir_vector(IR_F32, 4), NULL),
                               .kind = SINK_ZERO});
    if (!feeds_rasterizer(t->options->output_map))
        return;
    dx10_plan_raster(s, bank);
    for (uint32_t plane = 0; plane < bank->clip_planes; plane++) {
        uint32_t own = dx10_count_lanes(bank, SM4_SV_CLIP_DISTANCE, SM4_MAX_VARYINGS, 0);
        ir_value distances = dx10_built_in(s, bank, SM4_SV_CLIP_DISTANCE);
        add_sink(s, bank,
                 (struct sink){distances, ir_uint(s->ir, own + plane), (uint8_t)plane,
                               .kind = SINK_CLIP_PLANE});
    }
    if (has_option(t, DXSPV_OPTION_UNIT_POINT_SIZE) || has_point_size_rule(t)) {
        ir_value size = add_built_in(t, IR_STORAGE_OUTPUT, IR_F32, SpvBuiltInPointSize);
        ir_variable_of(s->ir, size)->stream = bank->stream;
        add_sink(s, bank, (struct sink){size, .kind = SINK_POINT_SIZE});
    }
}

void dx10_plan_outputs(struct sm4 *s)
{
    bool geometry = dx10_is_stage(s, DXSPV_STAGE_GEOMETRY);
    for (uint32_t stream = 0; stream < SM4_MAX_STREAMS; stream++) {
        struct bank *bank = s->outputs[stream];
        if (!bank || dx10_is_stage(s, DXSPV_STAGE_COMPUTE))
            continue;
        bool passes_on = dx10_passes_on(s, bank);
        if (geometry && passes_on && !s->t->mapped_outputs)
            s->t->reflection.narrow_outputs = must_be_narrow(s, bank);
        if (passes_on)
            dx10_count_clip_planes(s, bank);
        plan_bank(s, bank, passes_on);
        if (dx10_is_stage(s, DXSPV_STAGE_PIXEL))
            plan_pixel_built_ins(s, bank);
        else if (dx10_is_stage(s, DXSPV_STAGE_HULL))
            plan_bank(s, s->patch, true);
        else if (passes_on)
            plan_additions(s, bank);
    }
}

void dx10_plan_captures(struct sm4 *s)
{
    struct translation *t = s->t;
    if (!(1U << s->program->stage & (SM4_IN_VS | SM4_IN_DS | SM4_IN_GS)))
        return;
    for (uint32_t i = 0; i < t->options->capture_count; i++) {
        const dxspv_capture *wanted = &t->options->captures[i];
        struct capture capture = find_capture(t, wanted);
        uint32_t number = t->outputs.items[capture.element].register_index;
        struct bank *bank = s->outputs[wanted->stream];
        if (number == DXSPV_NONE || !(bank->present >> number & 1))
            dx10_reject(s, "the signature gives %s no register", wanted->semantic);
        const struct varying *varying = &bank->registers[number];
        uint32_t mask = first_lanes_mask(capture.lane_count) << capture.first_lane;
        ir_value whole = varying->variable;
        if (dx10_mapping(s, bank)) {
            whole = output_holding(t, number, mask);
            capture.first_lane = 0;
        }
        ir_value added = add_capture(t, wanted, capture, whole, varying->type);
        add_sink(s, bank, (struct sink){added, 0, (uint8_t)number, (uint8_t)mask});
    }
}

static ir_value mapped_value(struct sm4 *s, const struct bank *bank, uint32_t location,
                             ir_type scalar)
{
    const dxspv_varying *varying = &s->t->mapped_outputs->locations.items[location].varying;
    ir_lane lanes[4] = {0};
    for (uint32_t i = 0; i < varying->width; i++) {
        uint32_t number = varying->registers[i];
        if (number < SM4_MAX_VARYINGS && bank->present >> number & 1)
            lanes[i] = ir_read(s->ir, &s->held[number])[varying->lanes[i]];
        else if (number == FOG_VARYING && !varying->lanes[i])
            lanes[i] = ir_lane_of(s->ir, dx10_fog_output(s), 0);
    }
    return ir_gather(s->ir, lanes, varying->width, scalar);
}

static ir_value value_for(struct sm4 *s, const struct bank *bank, const struct sink *sink)
{
    struct ir *ir = s->ir;
    ir_type type = ir_variable_of(ir, sink->variable)->type;
    switch (sink->kind) {
    case SINK_ZERO: return ir_repeated(ir, type, 0);
    case SINK_POINT_SIZE: return dx10_point_size(s);
    case SINK_CLIP_PLANE: return dx10_clip_distance(s, sink->source);
    case SINK_MAPPED: return mapped_value(s, bank, sink->source, type & ~3U);
    default: break;
    }

    const ir_lane *held = ir_read(ir, &s->held[sink->source]);
    ir_value value =
        ir_gather(ir, held + first_lane(sink->mask), lane_count(sink->mask), type & ~3U);
    switch (sink->kind) {
    case SINK_POSITION:
        value = adjust_position(s->t, value);
        *LIST_ADD(ir->task, ir->invariant_values) = value;
        return value;
    case SINK_COLOR: return swizzle_for_target(s->t, bank->registers[sink->source].location, value);
    case SINK_DEPTH: return ir_clamp(ir, value, 0, 1);
    default: return value;
    }
}

void dx10_store_outputs(struct sm4 *s, const struct bank *bank, ir_value vertex)
{
    if (bank && dx10_passes_on(s, bank))
        dx10_finish_vertex(s);
    for (uint32_t i = 0; bank && i < bank->sinks.count; i++) {
        const struct sink *sink = &bank->sinks.items[i];
        ir_store(s->ir, sink->variable, vertex, sink->index, value_for(s, bank, sink));
    }
}
