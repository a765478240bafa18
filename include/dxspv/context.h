/* Results, diagnostics and contexts. Include <dxspv/dxspv.h>, which includes this. */
#ifndef DXSPV_CONTEXT_H
#define DXSPV_CONTEXT_H

#include <stddef.h>
#include <stdint.h>

#if defined(_WIN32) && defined(DXSPV_BUILDING_LIBRARY)
#define DXSPV_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define DXSPV_API __attribute__((visibility("default")))
#else
#define DXSPV_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Stands for "none" where 0 is a valid number: a location, a register, an offset. */
#define DXSPV_NONE UINT32_MAX

/* Later releases may add errors, so test for DXSPV_OK. */
typedef enum dxspv_result {
    DXSPV_OK = 0,
    DXSPV_ERROR_INVALID_ARGUMENT = 1, /* the call or its options are wrong */
    DXSPV_ERROR_OUT_OF_MEMORY = 2,
    DXSPV_ERROR_INVALID_SHADER = 3, /* the input is not well-formed Direct3D bytecode */
    DXSPV_ERROR_UNSUPPORTED = 4,    /* well-formed, but not for this target or this library */
    DXSPV_ERROR_LIMIT = 5,          /* past a stated limit, which the diagnostic names */
    DXSPV_ERROR_DEVICE = 6,         /* the runtime: the driver refused */
    DXSPV_ERROR_FILE = 7,           /* a file could not be written, or included */
} dxspv_result;

/* A short English phrase in static storage; never NULL. */
DXSPV_API const char *dxspv_result_string(dxspv_result result);

typedef enum dxspv_severity {
    DXSPV_SEVERITY_ERROR = 0, /* the call fails; it reports exactly one */
    DXSPV_SEVERITY_WARNING = 1,
} dxspv_severity;

/* The diagnostic and its strings last until the callback returns. Later releases may add fields at
 * its end. */
typedef struct dxspv_diagnostic {
    dxspv_severity severity;
    uint32_t offset;         /* in bytes from the start of the bytecode, or DXSPV_NONE */
    const char *instruction; /* the mnemonic at that offset, or NULL */
    const char *message;     /* the cause */

    /* The rest is since 1.1. */

    /* For assembly text; otherwise NULL and 0. Lines and columns count from 1, columns in
     * characters, and both are 0 for the file as a whole. */
    const char *file;
    uint32_t line, column;
} dxspv_diagnostic;

/* Zero is the default for every field. */
typedef struct dxspv_context_params {
    /* sizeof(dxspv_context_params); 0 stands for its size in the first release. */
    uint32_t size;
    /* Passed to each callback. */
    void *user;
    /* Give both or neither. Memory is aligned as malloc's is; NULL means that there is none.
     * Shaders are released through these too, on the thread that destroys them. */
    void *(*allocate)(void *user, size_t size);
    void (*release)(void *user, void *memory);
    /* Called on the translating thread. The library itself never prints. */
    void (*diagnose)(void *user, const dxspv_diagnostic *diagnostic);
} dxspv_context_params;

/* An allocator, a diagnostics callback, and scratch memory that translations reuse.
 *
 * Thread safety: one thread at a time. Contexts share nothing, so give each thread its own. */
typedef struct dxspv_context dxspv_context;

/* `params` may be NULL. On failure, *context is NULL. */
DXSPV_API dxspv_result dxspv_context_create(const dxspv_context_params *params,
                                            dxspv_context **context);

/* Accepts NULL. Shaders made with the context stay valid. */
DXSPV_API void dxspv_context_destroy(dxspv_context *context);

#ifdef __cplusplus
}
#endif

#endif
