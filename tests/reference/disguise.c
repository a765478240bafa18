#include "reference/disguise.h"

#include <spirv/unified1/GLSL.std.450.h>

static bool is_arithmetic(SpvOp opcode)
{
    return opcode == SpvOpExtInst || (opcode >= SpvOpConvertFToU && opcode <= SpvOpConvertUToF) ||
           (opcode >= SpvOpSNegate && opcode <= SpvOpFwidthCoarse);
}

static uint32_t first_operand(const uint32_t *instruction)
{
    return opcode_of(instruction) == SpvOpExtInst ? 5 : 3;
}

static const uint32_t *scalar_of(const struct editor *editor, uint32_t type)
{
    const uint32_t *definition = editor->definitions[type];
    return opcode_of(definition) == SpvOpTypeVector ? editor->definitions[definition[2]]
                                                    : definition;
}

/* Of a scalar or vector of 32-bit numbers; else 0. */
static uint32_t lane_count_of(const struct editor *editor, uint32_t type)
{
    const uint32_t *scalar = scalar_of(editor, type);
    if ((opcode_of(scalar) != SpvOpTypeInt && opcode_of(scalar) != SpvOpTypeFloat) ||
        scalar[2] != 32)
        return 0;
    return scalar == editor->definitions[type] ? 1 : editor->definitions[type][3];
}

bool is_made_of_floats(const struct editor *editor, uint32_t type)
{
    return opcode_of(scalar_of(editor, type)) == SpvOpTypeFloat;
}

bool is_float_arithmetic(const struct editor *editor, const uint32_t *at)
{
    if (!is_arithmetic(opcode_of(at)) || opcode_of(at) == SpvOpSelect)
        return false;
    uint32_t operand_type = editor_type_of(editor, at[first_operand(at)]);
    return is_made_of_floats(editor, at[1]) || is_made_of_floats(editor, operand_type);
}

static bool may_pass_on_zero(const uint32_t *at)
{
    SpvOp opcode = opcode_of(at);
    return (is_arithmetic(opcode) && opcode != SpvOpSelect) ||
           (opcode >= SpvOpVectorShuffle && opcode <= SpvOpCopyObject) || opcode == SpvOpBitcast ||
           opcode == SpvOpPhi || opcode == SpvOpConstantComposite || opcode == SpvOpLoad ||
           opcode == SpvOpAccessChain;
}

/* Literals, indices and the bounds of a clamp do not count. */
static uint32_t end_of_values(const uint32_t *at)
{
    switch (opcode_of(at)) {
    case SpvOpCompositeExtract:
    case SpvOpAccessChain: return 4;
    case SpvOpVectorShuffle: return 5;
    case SpvOpExtInst: return at[4] == GLSLstd450NClamp ? 6 : length_of(at);
    default: return length_of(at);
    }
}

/* DXSPV_OPTION_FLUSH_DENORMALS chooses between a value's sign bit and the value. */
static const uint32_t *before_flush(const struct editor *editor, const uint32_t *at)
{
    bool is_flush = opcode_of(at) == SpvOpSelect &&
                    opcode_of(editor->definitions[at[3]]) == SpvOpIEqual &&
                    opcode_of(editor->definitions[at[4]]) == SpvOpBitcast;
    return is_flush ? editor->definitions[at[5]] : at;
}

/* NOLINTNEXTLINE(misc-no-recursion): each id is visited once. */
static bool reaches_zero(const struct editor *editor, const uint32_t *user, bool *is_visited)
{
    for (uint32_t i = first_operand(user); i < end_of_values(user); i++) {
        if (!editor_type_of(editor, user[i]) || is_visited[user[i]])
            continue;
        is_visited[user[i]] = true;
        const uint32_t *at = before_flush(editor, editor->definitions[user[i]]);
        if (opcode_of(at) == SpvOpConstantNull ||
            (opcode_of(at) == SpvOpConstant && !(at[3] << 1)) ||
            (opcode_of(at) == SpvOpVariable && at[3] == SpvStorageClassPrivate) ||
            (may_pass_on_zero(at) && reaches_zero(editor, at, is_visited)))
            return true;
    }
    return false;
}

bool may_take_constant_zero(const struct editor *editor, const uint32_t *at)
{
    return reaches_zero(editor, at, task_allocate_zeroed(editor->out.task, editor->bound, 1));
}

SpvExecutionModel module_model(struct module module)
{
    const uint32_t *at = module.words + HEADER_WORDS;
    while (opcode_of(at) != SpvOpEntryPoint)
        at += length_of(at);
    return (SpvExecutionModel)at[1];
}

/* Sites */

/* By id. A loop's blocks lie between its header and its merge block. A literal may be taken for a
 * use, which does no harm. */
static bool *find_what_outlives_loops(struct task *task, struct module module)
{
    uint32_t bound = module.words[BOUND_WORD];
    bool *outlives = task_allocate_zeroed(task, bound, sizeof(*outlives));
    /* By id: the merge block of the innermost loop around a value or a merge block. */
    uint32_t *loops = task_allocate_zeroed(task, bound, sizeof(*loops));
    bool *has_ended = task_allocate_zeroed(task, bound, sizeof(*has_ended));
    uint32_t loop = 0;
    FOR_EACH_INSTRUCTION(at, module)
    {
        for (uint32_t i = 1; i < length_of(at); i++) {
            if (at[i] < bound && has_ended[loops[at[i]]])
                outlives[at[i]] = true;
        }
        if (opcode_of(at) == SpvOpLoopMerge) {
            loops[at[1]] = loop;
            loop = at[1];
        } else if (opcode_of(at) == SpvOpLabel && at[1] == loop) {
            has_ended[loop] = true;
            loop = loops[loop];
        } else if (result_of(at)) {
            loops[result_of(at)] = loop;
        }
    }
    return outlives;
}

static bool reads_memory(SpvOp opcode)
{
    return opcode == SpvOpLoad || opcode == SpvOpImageRead ||
           (opcode >= SpvOpAtomicExchange && opcode <= SpvOpAtomicXor);
}

struct masquerade masquerade_plan(struct task *task, struct module module, bool is_opengl)
{
    struct masquerade plan = {task, module, is_opengl};
    struct editor editor = editor_open(task, module);
    const bool *outlives_loop = find_what_outlives_loops(task, module);
    bool has_looped = false;
    uint32_t loop_end = 0; /* of the outermost */
    FOR_EACH_INSTRUCTION(at, module)
    {
        SpvOp opcode = opcode_of(at);
        has_looped |= opcode == SpvOpLoopMerge;
        if (opcode == SpvOpLoopMerge && !loop_end)
            loop_end = at[1];
        else if (opcode == SpvOpLabel && at[1] == loop_end)
            loop_end = 0;
        if (is_arithmetic(opcode) || opcode == SpvOpPhi)
            *LIST_ADD(task, plan.sites) = (struct site){at, DISGUISE_OPERANDS, loop_end != 0};
        if (has_looped && opcode != SpvOpPhi && result_of(at) && lane_count_of(&editor, at[1]) &&
            (outlives_loop[at[2]] || reads_memory(opcode)))
            *LIST_ADD(task, plan.sites) = (struct site){at, DISGUISE_LOOP_RESULT, loop_end != 0};
    }
    return plan;
}

/* Hiding them */

/* A value on its way from a block into a phi. */
struct edge {
    uint32_t value, block; /* these become what the new module has */
    bool is_hidden;
    uint32_t place; /* of the pair in the output */
};

struct rewriter {
    struct editor editor;
    uint32_t unknown;           /* only the running shader knows that its top bit is 0 */
    uint32_t top_bit, all_ones; /* constants */
    uint32_t zero_count;
    uint32_t block, label;   /* the given block that is open, and the part of it that is */
    LIST(struct edge) edges; /* in the order of the phis */
    uint32_t next_edge;
};

static uint32_t load_built_in(struct editor *editor, bool is_opengl)
{
    SpvExecutionModel model = module_model(editor->module);
    uint32_t uint_type = editor_uint_type(editor, 1), vector;
    if (model == SpvExecutionModelVertex)
        return editor_load_built_in(editor, is_opengl ? SpvBuiltInVertexId : SpvBuiltInVertexIndex,
                                    uint_type, 1);
    if (model == SpvExecutionModelFragment)
        vector = editor_load_built_in(
            editor, SpvBuiltInFragCoord,
            TYPE(editor, SpvOpTypeVector, TYPE(editor, SpvOpTypeFloat, 32), 4), 4);
    else
        vector =
            editor_load_built_in(editor, SpvBuiltInWorkgroupId, editor_uint_type(editor, 3), 3);
    return VALUE(editor, SpvOpCompositeExtract, uint_type, vector, 0);
}

/* No two of its lanes, and no two zeros, look alike: so x - x is hidden too, and no disguise can
 * cancel another. */
static uint32_t make_zero(struct rewriter *r, uint32_t lane_count)
{
    struct editor *editor = &r->editor;
    uint32_t uint_type = editor_uint_type(editor, 1);
    uint32_t operands[5] = {editor_uint_type(editor, lane_count)};
    for (uint32_t lane = 1; lane <= lane_count; lane++) {
        uint32_t number = editor_constant(editor, r->zero_count++);
        uint32_t sum = VALUE(editor, SpvOpIAdd, uint_type, r->unknown, number);
        operands[lane] = VALUE(editor, SpvOpShiftRightLogical, uint_type, sum, r->top_bit);
    }
    if (lane_count == 1)
        return operands[1];
    return editor_value(editor, &editor->out, SpvOpCompositeConstruct, operands, 1 + lane_count);
}

static uint32_t hide_value(struct rewriter *r, uint32_t value)
{
    struct editor *editor = &r->editor;
    uint32_t type = editor_type_of(editor, value), lane_count = lane_count_of(editor, type);
    if (!lane_count)
        return value;
    uint32_t uint_type = editor_uint_type(editor, lane_count);
    uint32_t bits = editor_cast(editor, value, type, uint_type);
    uint32_t hidden = VALUE(editor, SpvOpBitwiseXor, uint_type, bits, make_zero(r, lane_count));
    return editor_cast(editor, hidden, uint_type, type);
}

static void put_with_hidden_operands(struct rewriter *r, const uint32_t *at)
{
    uint32_t *words = task_allocate(r->editor.out.task, length_of(at), sizeof(*words));
    for (uint32_t i = 0; i < length_of(at); i++)
        words[i] = i < first_operand(at) ? at[i] : hide_value(r, at[i]);
    editor_copy(&r->editor, words);
}

static void put_phi(struct rewriter *r, const uint32_t *at)
{
    for (uint32_t i = 3; i < length_of(at); i += 2)
        r->edges.items[r->next_edge++].place = r->editor.out.words.count + i;
    editor_copy(&r->editor, at);
}

static void leave_block(struct rewriter *r)
{
    for (uint32_t i = 0; i < r->edges.count; i++) {
        struct edge *edge = &r->edges.items[i];
        if (edge->block == r->block) {
            edge->value = edge->is_hidden ? hide_value(r, edge->value) : edge->value;
            edge->block = r->label;
        }
    }
    r->block = 0;
}

static void copy_decorations(struct editor *editor, uint32_t from, uint32_t to)
{
    struct word_list *list = &editor->decorations;
    FOR_EACH_INSTRUCTION(at, editor->module)
    {
        if (opcode_of(at) == SpvOpDecorate && at[1] == from) {
            put_words(list, at, length_of(at));
            list->words.items[list->words.count - length_of(at) + 1] = to;
        }
    }
}

/* The phi follows a branch that is always taken. `at` has just been put. */
static void pass_through_phi(struct rewriter *r, const uint32_t *at)
{
    struct editor *editor = &r->editor;
    struct word_list *out = &editor->out;
    uint32_t fresh = editor->bound++, taken = editor->bound++, merge = editor->bound++;
    out->words.items[out->words.count - length_of(at) + 2] = fresh;
    copy_decorations(editor, at[2], fresh);
    uint32_t lane_count = lane_count_of(editor, at[1]);
    uint32_t zero =
        editor_cast(editor, make_zero(r, lane_count), editor_uint_type(editor, lane_count), at[1]);
    uint32_t bool_type = editor_type(editor, SpvOpTypeBool, NULL, 0);
    uint32_t always = VALUE(editor, SpvOpINotEqual, bool_type, r->unknown, r->all_ones);
    PUT(out, SpvOpSelectionMerge, merge, SpvSelectionControlDontFlattenMask);
    PUT(out, SpvOpBranchConditional, always, taken, merge);
    PUT(out, SpvOpLabel, taken);
    PUT(out, SpvOpBranch, merge);
    PUT(out, SpvOpLabel, merge);
    PUT(out, SpvOpPhi, at[1], at[2], fresh, taken, zero, r->label);
    r->label = merge;
}

static void list_edges(struct rewriter *r, const struct masquerade *masquerade)
{
    for (uint32_t i = 0; i < masquerade->sites.count; i++) {
        const struct site *site = &masquerade->sites.items[i];
        const uint32_t *at = site->instruction;
        for (uint32_t j = 3; opcode_of(at) == SpvOpPhi && j < length_of(at); j += 2)
            *LIST_ADD(masquerade->task, r->edges) =
                (struct edge){at[j], at[j + 1], site->is_hidden};
    }
}

/* Moves past the site, if it is the next. */
static bool hides(const struct masquerade *masquerade, uint32_t *next, const uint32_t *at,
                  enum disguise disguise)
{
    if (*next == masquerade->sites.count)
        return false;
    const struct site *site = &masquerade->sites.items[*next];
    bool is_next = site->instruction == at && site->disguise == disguise;
    *next += is_next;
    return is_next && site->is_hidden;
}

struct module masquerade_module(const struct masquerade *masquerade)
{
    struct rewriter r = {editor_open(masquerade->task, masquerade->module)};
    r.top_bit = editor_constant(&r.editor, 31);
    r.all_ones = editor_constant(&r.editor, UINT32_MAX);
    list_edges(&r, masquerade);
    uint32_t next_site = 0;
    FOR_EACH_INSTRUCTION(at, masquerade->module)
    {
        SpvOp opcode = opcode_of(at);
        if (at == r.editor.first_statement)
            r.unknown = load_built_in(&r.editor, masquerade->is_opengl);
        if (opcode == SpvOpLabel)
            r.block = r.label = at[1];
        else if (opcode >= SpvOpLoopMerge && opcode <= SpvOpSwitch)
            leave_block(&r);

        bool hides_operands = hides(masquerade, &next_site, at, DISGUISE_OPERANDS);
        if (opcode == SpvOpPhi)
            put_phi(&r, at);
        else if (hides_operands)
            put_with_hidden_operands(&r, at);
        else
            editor_copy(&r.editor, at);
        if (hides(masquerade, &next_site, at, DISGUISE_LOOP_RESULT))
            pass_through_phi(&r, at);
    }
    for (const struct edge *edge = r.edges.items; r.next_edge-- > 0; edge++) {
        r.editor.out.words.items[edge->place] = edge->value;
        r.editor.out.words.items[edge->place + 1] = edge->block;
    }
    return editor_close(&r.editor);
}

/* Float controls */

bool module_keeps_specials(struct module module)
{
    return module_has_capability(module, SpvCapabilitySignedZeroInfNanPreserve) ||
           module_has_capability(module, CAPABILITY_FLOAT_CONTROLS_2);
}

struct module module_made_precise(struct task *task, struct module module)
{
    struct editor editor = editor_open(task, module);
    bool has_flags = module_has_capability(module, CAPABILITY_FLOAT_CONTROLS_2);
    FOR_EACH_INSTRUCTION(at, module)
    {
        if (is_float_arithmetic(&editor, at) && has_flags)
            PUT(&editor.decorations, SpvOpDecorate, at[2], SpvDecorationFPFastMathMode, 0);
        else if (is_float_arithmetic(&editor, at))
            PUT(&editor.decorations, SpvOpDecorate, at[2], SpvDecorationNoContraction);
        if (!decorates(at, SpvDecorationFPFastMathMode) &&
            !decorates(at, SpvDecorationNoContraction))
            editor_copy(&editor, at);
    }
    return editor_close(&editor);
}
