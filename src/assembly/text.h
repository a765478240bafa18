/* Shaders as assembly text in Microsoft's syntax, for every shader model.
 *
 * The functions that return a result call task_run themselves, so they work inside and outside
 * one. What they make lives in the task's arena. */
#ifndef DXSPV_ASSEMBLY_TEXT_H
#define DXSPV_ASSEMBLY_TEXT_H

#include "bytecode/program.h"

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

struct text_source {
    const char *name; /* for diagnostics; NULL means "<text>" */
    const void *text; /* needs no terminator */
    size_t size;
    uint32_t lines_before; /* when the text is a part of a longer file */
    bool unchecked;        /* encode even what program_decode would refuse */
    bool may_include;      /* let #include read files, starting from the folder of `name` */
    /* Gets errors and warnings. The message is printable ASCII; the file's name is untrusted. If
     * this is NULL, the task's callback gets them as "FILE:LINE:COLUMN: message". */
    void (*diagnose)(void *user, dxspv_severity severity, const struct text_location *location,
                     const char *message);
    void *user;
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
