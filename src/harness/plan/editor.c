#define SPV_ENABLE_UTILITY_CODE
#include "harness/plan/editor.h"

#define SPIRV_1_4 0x10400

/* NOLINTNEXTLINE(readability-redundant-declaration): C wants it for an inline function. */
extern inline void SpvHasResultAndType(SpvOp opcode, bool *hasResult, bool *hasResultType);

static bool is_type(const uint32_t *instruction)
{
    return opcode_of(instruction) >= SpvOpTypeVoid && opcode_of(instruction) <= SpvOpTypeFunction;
}

uint32_t result_of(const uint32_t *instruction)
{
    bool has_result, has_type;
    SpvHasResultAndType(opcode_of(instruction), &has_result, &has_type);
    return has_result && has_type ? instruction[2] : 0;
}

struct editor editor_open(struct task *task, struct module module)
{
    uint32_t bound = module.words[BOUND_WORD];
    struct editor editor = {module, task_allocate_zeroed(task, bound, sizeof(uint32_t *)),
                            NULL,   bound,
                            {task}, {task},
                            {task}, {task}};
    bool has_begun = false;
    FOR_EACH_INSTRUCTION(at, module)
    {
        if (is_type(at))
            editor.definitions[at[1]] = at;
        else if (result_of(at))
            editor.definitions[result_of(at)] = at;
        if (has_begun && !editor.first_statement && opcode_of(at) != SpvOpVariable)
            editor.first_statement = at;
        has_begun |= opcode_of(at) == SpvOpLabel;
    }
    put_words(&editor.out, module.words, HEADER_WORDS);
    return editor;
}

struct module editor_close(const struct editor *editor)
{
    struct module edited = {editor->out.words.items, editor->out.words.count};
    struct word_list out = {editor->out.task};
    put_words(&out, edited.words, HEADER_WORDS);
    out.words.items[BOUND_WORD] = editor->bound;
    bool has_decorated = false;
    FOR_EACH_INSTRUCTION(at, edited)
    {
        if (is_type(at) && !has_decorated)
            put_list(&out, &editor->decorations);
        has_decorated |= is_type(at);
        if (opcode_of(at) == SpvOpFunction)
            put_list(&out, &editor->globals);
        uint32_t start = out.words.count;
        put_words(&out, at, length_of(at));
        if (opcode_of(at) == SpvOpEntryPoint) {
            put_list(&out, &editor->interface);
            out.words.items[start] += editor->interface.words.count << SpvWordCountShift;
        }
    }
    return (struct module){out.words.items, out.words.count};
}

uint32_t editor_type_of(const struct editor *editor, uint32_t id)
{
    const uint32_t *definition =
        id < editor->module.words[BOUND_WORD] ? editor->definitions[id] : NULL;
    return definition && !is_type(definition) ? definition[1] : 0;
}

static uint32_t find_type(const uint32_t *at, const uint32_t *end, SpvOp opcode,
                          const uint32_t *operands, size_t count)
{
    for (; at != end; at += length_of(at)) {
        if (opcode_of(at) == opcode && length_of(at) == count + 2 &&
            (count == 0 || memcmp(at + 2, operands, count * sizeof(*operands)) == 0))
            return at[1];
    }
    return 0;
}

static uint32_t put_with_result(struct editor *editor, struct word_list *list, SpvOp opcode,
                                const uint32_t *operands, size_t count, size_t result_place)
{
    *LIST_ADD(list->task, list->words) = (uint32_t)(count + 2) << SpvWordCountShift | opcode;
    for (size_t i = 0; i <= count; i++)
        *LIST_ADD(list->task, list->words) =
            i == result_place ? editor->bound : operands[i - (i > result_place)];
    return editor->bound++;
}

uint32_t editor_type(struct editor *editor, SpvOp opcode, const uint32_t *operands, size_t count)
{
    const uint32_t *added = editor->globals.words.items;
    uint32_t type = find_type(editor->module.words + HEADER_WORDS, editor->first_statement, opcode,
                              operands, count);
    if (!type && editor->globals.words.count)
        type = find_type(added, added + editor->globals.words.count, opcode, operands, count);
    return type ? type : put_with_result(editor, &editor->globals, opcode, operands, count, 0);
}

uint32_t editor_uint_type(struct editor *editor, uint32_t lane_count)
{
    uint32_t scalar = TYPE(editor, SpvOpTypeInt, 32, 0);
    return lane_count == 1 ? scalar : TYPE(editor, SpvOpTypeVector, scalar, lane_count);
}

uint32_t editor_value(struct editor *editor, struct word_list *list, SpvOp opcode,
                      const uint32_t *operands, size_t count)
{
    return put_with_result(editor, list, opcode, operands, count, 1);
}

uint32_t editor_constant(struct editor *editor, uint32_t number)
{
    return GLOBAL(editor, SpvOpConstant, editor_uint_type(editor, 1), number);
}

uint32_t editor_variable(struct editor *editor, SpvStorageClass storage, uint32_t type)
{
    uint32_t variable =
        GLOBAL(editor, SpvOpVariable, TYPE(editor, SpvOpTypePointer, storage, type), storage);
    if (storage == SpvStorageClassInput || storage == SpvStorageClassOutput ||
        editor->module.words[VERSION_WORD] >= SPIRV_1_4)
        put_words(&editor->interface, &variable, 1);
    return variable;
}

uint32_t editor_cast(struct editor *editor, uint32_t value, uint32_t from, uint32_t to)
{
    return from == to ? value : VALUE(editor, SpvOpBitcast, to, value);
}

uint32_t editor_load_built_in(struct editor *editor, SpvBuiltIn built_in, uint32_t type,
                              uint32_t lane_count)
{
    uint32_t variable = module_built_in(editor->module, built_in);
    if (variable) {
        type = editor->definitions[editor_type_of(editor, variable)][3];
    } else {
        variable = editor_variable(editor, SpvStorageClassInput, type);
        PUT(&editor->decorations, SpvOpDecorate, variable, SpvDecorationBuiltIn, built_in);
    }
    uint32_t value = VALUE(editor, SpvOpLoad, type, variable);
    return editor_cast(editor, value, type, editor_uint_type(editor, lane_count));
}
