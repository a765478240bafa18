/* Changes to translated modules, which are trusted to be well-formed. */
#include "harness/plan/editor.h"

void put_words(struct word_list *list, const uint32_t *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        *LIST_ADD(list->task, list->words) = words[i];
}

void put_instruction(struct word_list *list, SpvOp opcode, const uint32_t *operands, size_t count)
{
    *LIST_ADD(list->task, list->words) = (uint32_t)(count + 1) << SpvWordCountShift | opcode;
    put_words(list, operands, count);
}

void put_list(struct word_list *list, const struct word_list *more)
{
    put_words(list, more->words.items, more->words.count);
}

struct module module_with_flat_inputs(struct task *task, struct module module, uint32_t locations)
{
    bool *is_chosen = task_allocate_zeroed(task, module.words[BOUND_WORD], sizeof(bool));
    FOR_EACH_INSTRUCTION(at, module)
    {
        if (decorates(at, SpvDecorationLocation))
            is_chosen[at[1]] = at[3] < 32 && locations >> at[3] & 1;
        if (opcode_of(at) == SpvOpVariable && at[3] != SpvStorageClassInput)
            is_chosen[at[2]] = false;
    }

    struct word_list out = {task};
    put_words(&out, module.words, HEADER_WORDS);
    FOR_EACH_INSTRUCTION(at, module)
    {
        if ((decorates(at, SpvDecorationFlat) || decorates(at, SpvDecorationNoPerspective)) &&
            is_chosen[at[1]])
            continue;
        put_words(&out, at, length_of(at));
        if (decorates(at, SpvDecorationLocation) && is_chosen[at[1]])
            PUT(&out, SpvOpDecorate, at[1], SpvDecorationFlat);
    }
    return (struct module){out.words.items, out.words.count};
}

static const uint32_t *definition_of(struct module module, SpvOp opcode, uint32_t word, uint32_t id)
{
    FOR_EACH_INSTRUCTION(at, module)
    {
        if (opcode_of(at) == opcode && at[word] == id)
            return at;
    }
    return NULL;
}

uint32_t module_clip_distance_count(struct module module)
{
    FOR_EACH_INSTRUCTION(at, module)
    {
        if (!decorates(at, SpvDecorationBuiltIn) || at[3] != SpvBuiltInClipDistance)
            continue;
        const uint32_t *variable = definition_of(module, SpvOpVariable, 2, at[1]);
        if (!variable || variable[3] != SpvStorageClassOutput)
            continue;
        const uint32_t *pointer = definition_of(module, SpvOpTypePointer, 1, variable[1]);
        const uint32_t *array =
            pointer ? definition_of(module, SpvOpTypeArray, 1, pointer[3]) : NULL;
        const uint32_t *length = array ? definition_of(module, SpvOpConstant, 2, array[3]) : NULL;
        return length ? length[3] : 0;
    }
    return 0;
}

bool module_has_capability(struct module module, SpvCapability capability)
{
    FOR_EACH_INSTRUCTION(at, module)
    {
        if (declares_capability(at, capability))
            return true;
    }
    return false;
}

uint32_t module_built_in(struct module module, SpvBuiltIn built_in)
{
    FOR_EACH_INSTRUCTION(at, module)
    {
        if (decorates(at, SpvDecorationBuiltIn) && at[3] == built_in)
            return at[1];
    }
    return 0;
}

struct module module_with_point_size(struct task *task, struct module module)
{
    if (module_built_in(module, SpvBuiltInPointSize))
        return module;
    struct editor editor = editor_open(task, module);
    uint32_t type = TYPE(&editor, SpvOpTypeFloat, 32);
    uint32_t one = GLOBAL(&editor, SpvOpConstant, type, float_to_bits(1));
    uint32_t variable = editor_variable(&editor, SpvStorageClassOutput, type);
    PUT(&editor.decorations, SpvOpDecorate, variable, SpvDecorationBuiltIn, SpvBuiltInPointSize);
    FOR_EACH_INSTRUCTION(at, module)
    {
        if (at == editor.first_statement)
            PUT(&editor.out, SpvOpStore, variable, one);
        editor_copy(&editor, at);
    }
    return editor_close(&editor);
}
