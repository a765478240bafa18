/* Shaders of models 1.0 to 5.1 as text in Microsoft's syntax, which docs/assembly.md describes.
 * Since 1.1.
 *
 *     dxspv_blob *code;
 *     if (dxspv_assemble(context, text, strlen(text), NULL, &code) == DXSPV_OK) {
 *         size_t size;
 *         const void *bytes = dxspv_blob_data(code, &size);
 *         dxspv_translate(context, bytes, size, NULL, &shader);
 *         dxspv_blob_destroy(code);
 *     }
 *
 * The library opens no file: #include goes through the host. */
#ifndef DXSPV_ASSEMBLY_H
#define DXSPV_ASSEMBLY_H

#include <dxspv/dxspv.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Bytecode or a listing. It refers to nothing that it was made from.
 *
 * Thread safety: it never changes, so any number of threads may read it. */
typedef struct dxspv_blob dxspv_blob;

/* "#define name value" ahead of the text. It has D3D_SHADER_MACRO's layout, and never changes. */
typedef struct dxspv_macro {
    const char *name;  /* perhaps with parameters, as in "BONE(n)" */
    const char *value; /* one line; NULL stands for "" */
} dxspv_macro;

/* One #include, for the host to answer. Later releases may add fields at its end. */
typedef struct dxspv_include {
    const char *name;     /* as it is written: untrusted, and perhaps with backslashes or ".." */
    const char *includer; /* the path of the file that it stands in */
    uint32_t is_angled;   /* <name>, not "name" */

    /* The answer starts out zeroed. What it points to must last until the callback is called
     * again, or dxspv_assemble returns. */
    const void *text;
    size_t size;
    /* Its name in diagnostics, to #pragma once and as an includer. NULL stands for `name`. */
    const char *path;
    /* After a failure, the diagnostic's message, or NULL for one that names the file. */
    const char *error;
} dxspv_include;

/* Zero is the default for every field. Nothing is kept after the call that takes it. */
typedef struct dxspv_assemble_params {
    /* sizeof(dxspv_assemble_params); 0 stands for its size in the first release that had it. */
    uint32_t size;
    uint32_t macro_count;
    const dxspv_macro *macros;
    /* Names the text in diagnostics, and as an includer. NULL stands for "<text>". */
    const char *path;
    /* Any result but DXSPV_OK becomes that of dxspv_assemble. The callback must not use the
     * context. Without one, #include is an error. */
    dxspv_result (*include)(void *user, dxspv_include *include);
    void *user;
} dxspv_assemble_params;

/* Assembles `size` bytes of untrusted text, in UTF-8, UTF-16, UTF-32 or a code page. The first
 * statement, such as vs_1_1 or ps_5_0, picks the shader model. `context` and `params` may be NULL.
 *
 * On failure, *code is NULL. Diagnostics have a file, a line and a column. Those that also have an
 * offset are about the finished bytecode, so dxspv_translate would report them again. */
DXSPV_API dxspv_result dxspv_assemble(dxspv_context *context, const void *text, size_t size,
                                      const dxspv_assemble_params *params, dxspv_blob **code);

/* There is nothing to choose yet. */
typedef struct dxspv_disassemble_params {
    /* sizeof(dxspv_disassemble_params); 0 stands for its size in the first release that had it. */
    uint32_t size;
} dxspv_disassemble_params;

/* Lists untrusted bytecode as fxc does, in ASCII. The listing assembles to the same instructions.
 * `code` may be unaligned, and `context` and `params` NULL. On failure, *listing is NULL. */
DXSPV_API dxspv_result dxspv_disassemble(dxspv_context *context, const void *code, size_t size,
                                         const dxspv_disassemble_params *params,
                                         dxspv_blob **listing);

/* The bytes last as long as the blob, and are aligned for uint32_t. A 0 follows them, which *size
 * does not count, so a listing is a C string. `size` may be NULL. */
DXSPV_API const void *dxspv_blob_data(const dxspv_blob *blob, size_t *size);

/* Gives a diagnostic about assembled bytecode, such as one from dxspv_translate, the file, line and
 * column of the statement at its offset. Pass a copy of it. The file's name lasts as long as the
 * blob. With a listing or a NULL blob, it does nothing. */
DXSPV_API void dxspv_blob_locate(const dxspv_blob *code, dxspv_diagnostic *diagnostic);

/* Accepts NULL. */
DXSPV_API void dxspv_blob_destroy(dxspv_blob *blob);

#ifdef __cplusplus
}
#endif

#endif
