/* Stands in for transform feedback: a vertex shader stores what would have been captured. */
#include "harness/plan/editor.h"

#define SPIRV_1_3 0x10300

struct storer {
    struct editor editor;
    const struct vertex_store *store;
    SpvStorageClass storage;
    uint32_t uint_type, buffer;
    uint32_t start; /* the vertex's first word */
};

static void declare_buffer(struct storer *storer)
{
    struct editor *editor = &storer->editor;
    bool is_new = editor->module.words[VERSION_WORD] >= SPIRV_1_3;
    uint32_t array = editor->bound++, block = editor->bound++;
    PUT(&editor->globals, SpvOpTypeRuntimeArray, array, storer->uint_type);
    PUT(&editor->globals, SpvOpTypeStruct, block, array);
    storer->storage = is_new ? SpvStorageClassStorageBuffer : SpvStorageClassUniform;
    storer->buffer = editor_variable(editor, storer->storage, block);

    struct word_list *list = &editor->decorations;
    PUT(list, SpvOpDecorate, array, SpvDecorationArrayStride, sizeof(uint32_t));
    PUT(list, SpvOpDecorate, block, is_new ? SpvDecorationBlock : SpvDecorationBufferBlock);
    PUT(list, SpvOpMemberDecorate, block, 0, SpvDecorationOffset, 0);
    PUT(list, SpvOpDecorate, storer->buffer, SpvDecorationDescriptorSet, storer->store->set);
    PUT(list, SpvOpDecorate, storer->buffer, SpvDecorationBinding, 0);
}

static uint32_t with_number(struct storer *storer, SpvOp opcode, uint32_t value, uint32_t number)
{
    struct editor *editor = &storer->editor;
    return VALUE(editor, opcode, storer->uint_type, value, editor_constant(editor, number));
}

static uint32_t load_index(struct storer *storer, SpvBuiltIn built_in, uint32_t base)
{
    uint32_t index = editor_load_built_in(&storer->editor, built_in, storer->uint_type, 1);
    return with_number(storer, SpvOpISub, index, base);
}

static void find_start(struct storer *storer)
{
    const struct vertex_store *store = storer->store;
    uint32_t vertex = load_index(storer, SpvBuiltInVertexIndex, store->base_vertex);
    uint32_t instance = load_index(storer, SpvBuiltInInstanceIndex, store->base_instance);
    uint32_t earlier = with_number(storer, SpvOpIMul, instance, store->vertex_count);
    uint32_t place = VALUE(&storer->editor, SpvOpIAdd, storer->uint_type, earlier, vertex);
    storer->start = with_number(storer, SpvOpIMul, place, store->stride / sizeof(uint32_t));
}

static void store_output(struct storer *storer, uint32_t variable, uint32_t first_word)
{
    struct editor *editor = &storer->editor;
    uint32_t type = editor->definitions[editor_type_of(editor, variable)][3];
    const uint32_t *definition = editor->definitions[type];
    uint32_t lane_count = opcode_of(definition) == SpvOpTypeVector ? definition[3] : 1;
    uint32_t value = VALUE(editor, SpvOpLoad, type, variable);
    uint32_t bits = editor_cast(editor, value, type, editor_uint_type(editor, lane_count));
    uint32_t pointer_type = TYPE(editor, SpvOpTypePointer, storer->storage, storer->uint_type);
    for (uint32_t lane = 0; lane < lane_count; lane++) {
        uint32_t word = lane_count == 1
                            ? bits
                            : VALUE(editor, SpvOpCompositeExtract, storer->uint_type, bits, lane);
        uint32_t index = with_number(storer, SpvOpIAdd, storer->start, first_word + lane);
        uint32_t pointer = VALUE(editor, SpvOpAccessChain, pointer_type, storer->buffer,
                                 editor_constant(editor, 0), index);
        PUT(&editor->out, SpvOpStore, pointer, word);
    }
}

static void store_outputs(struct storer *storer)
{
    FOR_EACH_INSTRUCTION(at, storer->editor.module)
    {
        if (decorates(at, SpvDecorationOffset))
            store_output(storer, at[1], at[3] / sizeof(uint32_t));
    }
}

static bool asks_for_feedback(const uint32_t *at)
{
    return declares_capability(at, SpvCapabilityTransformFeedback) ||
           declares_mode(at, SpvExecutionModeXfb) || decorates(at, SpvDecorationXfbBuffer) ||
           decorates(at, SpvDecorationXfbStride) || decorates(at, SpvDecorationOffset);
}

struct module module_with_stored_captures(struct task *task, struct module module,
                                          const struct vertex_store *store)
{
    struct storer storer = {editor_open(task, module), store};
    storer.uint_type = editor_uint_type(&storer.editor, 1);
    declare_buffer(&storer);
    FOR_EACH_INSTRUCTION(at, module)
    {
        if (at == storer.editor.first_statement)
            find_start(&storer);
        if (opcode_of(at) == SpvOpReturn)
            store_outputs(&storer);
        if (!asks_for_feedback(at))
            editor_copy(&storer.editor, at);
    }
    return editor_close(&storer.editor);
}
