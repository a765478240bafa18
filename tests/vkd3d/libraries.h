/* The stand-in and Debian's library side by side, each loaded as a program would load it. */
#ifndef DXSPV_TESTS_COMPAT_LIBRARIES_H
#define DXSPV_TESTS_COMPAT_LIBRARIES_H

#include "fixture.h"

#define VKD3D_SHADER_NO_PROTOTYPES
#include <vkd3d_shader.h>

/* clang-format off */
#define LIBRARY_FUNCTIONS(X)      \
    X(compile)                    \
    X(convert_root_signature)     \
    X(find_signature_element)     \
    X(free_messages)              \
    X(free_root_signature)        \
    X(free_scan_descriptor_info)  \
    X(free_shader_code)           \
    X(free_shader_signature)      \
    X(get_supported_source_types) \
    X(get_supported_target_types) \
    X(get_version)                \
    X(parse_input_signature)      \
    X(parse_root_signature)       \
    X(scan)                       \
    X(serialize_root_signature)
/* clang-format on */

struct library {
#define X(name) PFN_vkd3d_shader_##name name;
    LIBRARY_FUNCTIONS(X)
#undef X
};

extern struct library ours, stock;

/* fixture_set_up, after loading the libraries that STAND_IN and STOCK_LIBRARY name. */
int libraries_set_up(void **state);

/* Counts the corpus's DXBC shaders that `check` compared. Without a corpus it skips the test. */
unsigned check_corpus(bool (*check)(const struct corpus_file *file));

/* `next` starts the chain. */
struct vkd3d_shader_compile_info compile_info(const void *code, size_t size, const void *next);

#endif
