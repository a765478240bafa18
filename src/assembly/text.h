/* Shaders as assembly text in Microsoft's syntax, for every shader model.
 *
 * The functions that return a result call task_run themselves, so they work inside and outside
 * one. What they make lives in the task's arena. */
#ifndef DXSPV_ASSEMBLY_TEXT_H
#define DXSPV_ASSEMBLY_TEXT_H

#include "bytecode/program.h"

#include <dxspv/assembly.h>

/* Text is followed by a 0 byte that `size` does not count. */
struct blob {
    const char *data;
    size_t size;
};

/* Lines and columns count from 1, columns in characters. Both are 0 for the file as a whole. */
struct text_location {
    const char *file;
    uint32_t line, column;
};

/* The bytecode from `offset` on comes from the statement at `location`. */
struct text_mark {
    uint32_t offset;
    struct text_location location;
};

struct text_map {
    const char *file;              /* the main one */
    const struct text_mark *marks; /* by rising offset; there is at least one */
    uint32_t count;
};

/* For DXSPV_NONE, the main file as a whole. */
struct text_location text_locate(const struct text_map *map, uint32_t offset);

struct text_source {
    const char *name; /* for diagnostics; NULL means "<text>" */
    const void *text; /* needs no terminator */
    size_t size;
    bool unchecked; /* encode even what program_decode would refuse */
    /* As in dxspv_assemble_params. */
    const dxspv_macro *macros;
    uint32_t macro_count;
    dxspv_result (*include)(void *user, dxspv_include *include);
    void *user;
    struct text_map *map; /* if not NULL, it is filled in on success */
};

/* True for what looks like text in any encoding, be it assembly or not. False for bytecode. */
bool text_detect(const void *data, size_t size);

/* The first statement, such as vs_1_1 or ps_5_0, picks the shader model. */
dxspv_result text_assemble(struct task *task, const struct text_source *source, struct blob *code);

/* A listing that assembles to the same instructions. */
dxspv_result text_disassemble(struct task *task, const void *code, size_t size,
                              struct blob *listing);

/* One instruction, with no indent and no line end. Call it under task_run. */
const char *text_format_instruction(struct task *task, const struct program *program,
                                    const struct instruction *instruction);

#endif
