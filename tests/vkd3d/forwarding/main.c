/* forwarding fake|older|none: what is not dxspv's job, with that kind of original. It links the
 * shared library and needs no cmocka, so that it also runs as a Windows program. */
#include "wrappers/vkd3d/abi.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <windows.h>
#endif

static int checks, failures;
static char logged[512];

static void check(bool holds, int line)
{
    checks++;
    failures += !holds;
    if (!holds)
        printf("the check at line %d fails\n", line);
}

#define CHECK(condition) check(condition, __LINE__)

/* The stand-in logs one string. */
static void keep_line(const char *format, va_list values)
{
    (void)format;
    snprintf(logged, sizeof(logged), "%s", va_arg(values, const char *));
}

static struct vkd3d_compile_info info_for(uint32_t source_type, uint32_t target_type)
{
    /* vs_1_1, mov oPos, v0 */
    static const uint32_t tokens[] = {0xfffe0101, 1, 0xc00f0000, 0x90e40000, 0xffff};
    return (struct vkd3d_compile_info){
        VKD3D_COMPILE_INFO, NULL,        {tokens, sizeof(tokens)},
        source_type,        target_type, .log_level = VKD3D_LOG_INFO};
}

typedef int function(const struct vkd3d_compile_info *, struct vkd3d_code *, char **);

/* `text` is all of the result, or NULL; `message` is a part of the messages. */
static bool gives(function *call, struct vkd3d_compile_info info, int status, const char *text,
                  const char *message)
{
    struct vkd3d_code code;
    char *messages;
    bool holds = call(&info, &code, &messages) == status && messages && strstr(messages, message) &&
                 (text ? code.size == strlen(text) && !strcmp(code.code, text) : !code.code);
    vkd3d_shader_free_shader_code(&code);
    vkd3d_shader_free_messages(messages);
    return holds;
}

static void bytecode_is_translated_here(void)
{
    struct vkd3d_compile_info info = info_for(VKD3D_SOURCE_D3D9, VKD3D_TARGET_SPIRV);
    struct vkd3d_code code;
    CHECK(vkd3d_shader_compile(&info, &code, NULL) == VKD3D_OK && !memcmp(code.code, "\3\2#\7", 4));
    vkd3d_shader_free_shader_code(&code);
    uint32_t major;
    CHECK(strstr(vkd3d_shader_get_version(&major, NULL), "dxspv") && major == 2);
}

/* On Linux, the version script sees to that. */
static void its_copy_of_dxspv_is_private(void)
{
#ifdef _WIN32
    HMODULE library = GetModuleHandleA("libvkd3d-shader-1.dll");
    CHECK(GetProcAddress(library, "vkd3d_shader_compile") &&
          !GetProcAddress(library, "dxspv_translate"));
#endif
}

static void the_rest_goes_to_the_original(void)
{
    struct vkd3d_compile_info info = info_for(VKD3D_SOURCE_HLSL, VKD3D_TARGET_DXBC);
    CHECK(gives(vkd3d_shader_compile, info, VKD3D_OK, "compiled", "0 lent, a logger"));
    CHECK(gives(vkd3d_shader_preprocess, info, VKD3D_OK, "preprocessed", "0 lent"));
    CHECK(gives(vkd3d_shader_compile, info_for(VKD3D_SOURCE_D3D9, VKD3D_TARGET_ASSEMBLY), VKD3D_OK,
                "compiled", "0 lent"));
    CHECK(gives(vkd3d_shader_compile, info_for(VKD3D_SOURCE_D3D9, VKD3D_TARGET_GLSL),
                VKD3D_ERROR_NOT_IMPLEMENTED, NULL, "which cannot do that"));

    struct vkd3d_signature_scan found = {VKD3D_SIGNATURE_SCAN};
    struct vkd3d_compile_info dxil = info_for(VKD3D_SOURCE_DXIL, 0);
    dxil.next = &found;
    CHECK(vkd3d_shader_scan(&dxil, NULL) == VKD3D_OK &&
          vkd3d_shader_find_signature_element(&found.signatures[VKD3D_OUTPUTS], "fake", 7, 0));
    vkd3d_shader_free_scan_signature_info(&found);
    info.source.size = 0;
    CHECK(gives(vkd3d_shader_compile, info, VKD3D_ERROR_INVALID_SHADER, NULL, "0 lent"));

    uint32_t count;
    const uint32_t *types = vkd3d_shader_get_supported_target_types(VKD3D_SOURCE_DXBC, &count);
    CHECK(count == 2 && types[0] == VKD3D_TARGET_SPIRV && types[1] == VKD3D_TARGET_ASSEMBLY);
    CHECK(vkd3d_shader_get_supported_source_types(&count) && count == 4);
}

static void the_rest_is_an_error_that_says_so(const char *why)
{
    struct vkd3d_compile_info info = info_for(VKD3D_SOURCE_HLSL, VKD3D_TARGET_DXBC);
    CHECK(gives(vkd3d_shader_compile, info, VKD3D_ERROR_NOT_IMPLEMENTED, NULL, "leaves HLSL to"));
    CHECK(gives(vkd3d_shader_preprocess, info, VKD3D_ERROR_NOT_IMPLEMENTED, NULL, why));
    CHECK(gives(vkd3d_shader_compile, info_for(VKD3D_SOURCE_D3D9, VKD3D_TARGET_GLSL),
                VKD3D_ERROR_NOT_IMPLEMENTED, NULL, "every target but binary SPIR-V"));
    CHECK(gives(vkd3d_shader_compile, info_for(0, VKD3D_TARGET_SPIRV), VKD3D_ERROR_INVALID_ARGUMENT,
                NULL, "unknown source type"));
    CHECK(!*logged);
    info.source_type = VKD3D_SOURCE_DXIL;
    CHECK(vkd3d_shader_scan(&info, NULL) == VKD3D_ERROR_NOT_IMPLEMENTED && strstr(logged, "DXIL"));

    uint32_t count;
    const uint32_t *types = vkd3d_shader_get_supported_source_types(&count);
    CHECK(count == 2 && types[0] == VKD3D_SOURCE_DXBC && types[1] == VKD3D_SOURCE_D3D9);
}

int main(int argc, char **argv)
{
    if (argc != 2)
        return EXIT_FAILURE;
    vkd3d_shader_set_log_callback(keep_line);
    bytecode_is_translated_here();
    its_copy_of_dxspv_is_private();
    if (!strcmp(argv[1], "fake"))
        the_rest_goes_to_the_original();
    else
        the_rest_is_an_error_that_says_so(strcmp(argv[1], "none") ? "which cannot do that"
                                                                  : "and found none");
    printf("%d checks, %d failed\n", checks, failures);
    return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
