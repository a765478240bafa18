/* Edits a translated module, which is trusted to be well-formed and has one function. The user
 * copies its instructions to `out`, changing what it likes. What it asks for on the way is put
 * in the right sections at the end. */
#ifndef DXSPV_HARNESS_PLAN_EDITOR_H
#define DXSPV_HARNESS_PLAN_EDITOR_H

#include "harness/plan/module.h"

struct editor {
    struct module module;
    const uint32_t **definitions;    /* by id, for the module's own */
    const uint32_t *first_statement; /* after the function's variables */
    uint32_t bound;
    struct word_list out, interface, decorations, globals;
};

struct editor editor_open(struct task *task, struct module module);
struct module editor_close(const struct editor *editor);

static inline void editor_copy(struct editor *editor, const uint32_t *instruction)
{
    put_words(&editor->out, instruction, length_of(instruction));
}

/* 0 if the instruction gives no value. */
uint32_t result_of(const uint32_t *instruction);

/* The type of one of the module's values; 0 for any other id. */
uint32_t editor_type_of(const struct editor *editor, uint32_t id);

/* Finds or declares a type. */
uint32_t editor_type(struct editor *editor, SpvOp opcode, const uint32_t *operands, size_t count);
#define TYPE(editor, opcode, ...) editor_type(editor, opcode, OPERANDS(__VA_ARGS__))
/* Of unsigned integers; one lane is a scalar. */
uint32_t editor_uint_type(struct editor *editor, uint32_t lane_count);

/* Puts an instruction that has a result, and gives that. The operands start with its type. */
uint32_t editor_value(struct editor *editor, struct word_list *list, SpvOp opcode,
                      const uint32_t *operands, size_t count);
#define VALUE(editor, opcode, ...) \
    editor_value(editor, &(editor)->out, opcode, OPERANDS(__VA_ARGS__))
#define GLOBAL(editor, opcode, ...) \
    editor_value(editor, &(editor)->globals, opcode, OPERANDS(__VA_ARGS__))

uint32_t editor_constant(struct editor *editor, uint32_t number);
uint32_t editor_variable(struct editor *editor, SpvStorageClass storage, uint32_t type);
/* `value` with another type of the same size. */
uint32_t editor_cast(struct editor *editor, uint32_t value, uint32_t from, uint32_t to);
/* The bits of a built-in input, which gets `type` unless the module has it. Once for each. */
uint32_t editor_load_built_in(struct editor *editor, SpvBuiltIn built_in, uint32_t type,
                              uint32_t lane_count);

#endif
