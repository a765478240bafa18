#include "support/validate.h"

#include <spirv-tools/libspirv.h>

#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* clang-format off */
#define TOOLS(X)                                                                          \
    X(spvContextCreate) X(spvContextDestroy) X(spvValidateBinary) X(spvDiagnosticDestroy) \
    X(spvBinaryToText) X(spvTextDestroy) X(spvTextToBinary) X(spvBinaryDestroy)
/* clang-format on */

static struct {
#define X(name) __typeof__(name) *(name);
    TOOLS(X)
#undef X
} tools = {
#define X(name) name,
    TOOLS(X)
#undef X
};

static void *required(void *found)
{
    if (!found) {
        fprintf(stderr, "DXSPV_SPIRV_TOOLS: %s\n", dlerror());
        exit(EXIT_FAILURE);
    }
    return found;
}

static void load_other_tools(void)
{
    const char *path = getenv("DXSPV_SPIRV_TOOLS");
    if (!path)
        return;
    void *library = required(dlopen(path, RTLD_NOW));
#define X(name) \
    memcpy((void *)&tools.name, &(void *){required(dlsym(library, #name))}, sizeof(void *));
    TOOLS(X)
#undef X
}

static spv_context create_context(spv_target_env environment)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load_other_tools);
    return tools.spvContextCreate(environment);
}

dxspv_features validator_features(void)
{
    return getenv("DXSPV_SPIRV_TOOLS") ? ~(dxspv_features)0 : ~DXSPV_FEATURE_FLOAT_CONTROLS2;
}

static spv_target_env environment_of(dxspv_target target)
{
    switch (target) {
    case DXSPV_TARGET_VULKAN_1_0: return SPV_ENV_VULKAN_1_0;
    case DXSPV_TARGET_DEFAULT:
    case DXSPV_TARGET_VULKAN_1_1: return SPV_ENV_VULKAN_1_1;
    case DXSPV_TARGET_VULKAN_1_2: return SPV_ENV_VULKAN_1_2;
    case DXSPV_TARGET_VULKAN_1_3: return SPV_ENV_VULKAN_1_3;
    default: return SPV_ENV_OPENGL_4_5;
    }
}

bool validate_spirv(const uint32_t *words, size_t word_count, dxspv_target target,
                    struct verdict *verdict)
{
    spv_context context = create_context(environment_of(target));
    spv_diagnostic diagnostic = NULL;
    bool is_valid = tools.spvValidateBinary(context, words, word_count, &diagnostic) == SPV_SUCCESS;
    snprintf(verdict->reason, sizeof(verdict->reason), "%s", diagnostic ? diagnostic->error : "");
    tools.spvDiagnosticDestroy(diagnostic);
    tools.spvContextDestroy(context);
    return is_valid;
}

char *spirv_as_text(const uint32_t *words, size_t word_count)
{
    spv_context context = create_context(SPV_ENV_UNIVERSAL_1_6);
    spv_text text = NULL;
    tools.spvBinaryToText(context, words, word_count, SPV_BINARY_TO_TEXT_OPTION_NO_HEADER, &text,
                          NULL);
    char *copy = text ? strndup(text->str, text->length) : NULL;
    tools.spvTextDestroy(text);
    tools.spvContextDestroy(context);
    return copy;
}

uint32_t *spirv_from_text(const char *text, size_t *word_count)
{
    spv_context context = create_context(SPV_ENV_VULKAN_1_0);
    spv_binary binary = NULL;
    uint32_t *words = NULL;
    if (tools.spvTextToBinary(context, text, strlen(text), &binary, NULL) == SPV_SUCCESS)
        words = malloc(binary->wordCount * sizeof(*words));
    if (words) {
        memcpy(words, binary->code, binary->wordCount * sizeof(*words));
        *word_count = binary->wordCount;
    }
    tools.spvBinaryDestroy(binary);
    tools.spvContextDestroy(context);
    return words;
}
