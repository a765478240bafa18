#define _GNU_SOURCE /* NOLINT: dlvsym */
#include "libraries.h"

#include <dlfcn.h>
#include <stdlib.h>

struct library ours, stock;

static bool find_function(void *handle, const char *name, void *pointer)
{
    void *function = handle ? dlvsym(handle, name, "VKD3D_1_0") : NULL;
    memcpy(pointer, &function, sizeof(function));
    return function;
}

static bool load(struct library *library, const char *variable)
{
    const char *path = getenv(variable);
    void *handle = path ? dlopen(path, RTLD_NOW | RTLD_LOCAL) : NULL;
    bool is_whole = true;
#define X(name) is_whole &= find_function(handle, "vkd3d_shader_" #name, &library->name);
    LIBRARY_FUNCTIONS(X)
#undef X
    if (!is_whole)
        print_error("cannot load the library that %s names\n", variable);
    return is_whole;
}

int libraries_set_up(void **state)
{
    if (!load(&ours, "STAND_IN") || !load(&stock, "STOCK_LIBRARY") || ours.compile == stock.compile)
        return -1;
    return fixture_set_up(state);
}

unsigned check_corpus(bool (*check)(const struct corpus_file *file))
{
    struct corpus corpus;
    if (!corpus_load(&corpus))
        skip();
    unsigned count = 0;
    for (size_t i = 0; i < corpus.count; i++)
        count += corpus.files[i].is_dxbc && check(&corpus.files[i]);
    corpus_release(&corpus);
    assert_true(count > 0);
    return count;
}

struct vkd3d_shader_compile_info compile_info(const void *code, size_t size, const void *next)
{
    return (struct vkd3d_shader_compile_info){
        .type = VKD3D_SHADER_STRUCTURE_TYPE_COMPILE_INFO,
        .next = next,
        .source = {code, size},
        .source_type = VKD3D_SHADER_SOURCE_DXBC_TPF,
        .target_type = VKD3D_SHADER_TARGET_SPIRV_BINARY,
        .log_level = VKD3D_SHADER_LOG_ERROR,
        .source_name = "shader",
    };
}
