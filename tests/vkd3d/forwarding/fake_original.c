/* Plays the original library. Its memory is static, so to free it with free() is a crash, and each
 * answer says how much it still lends. */
#include "wrappers/vkd3d/abi.h"

#include <stdio.h>
#include <string.h>

static int lent;
static vkd3d_log_callback *logger;

const char *vkd3d_shader_get_version(uint32_t *major, uint32_t *minor)
{
    (void)major, (void)minor;
    return "fake";
}

const uint32_t *vkd3d_shader_get_supported_target_types(uint32_t source_type, uint32_t *count)
{
    static const uint32_t targets[] = {VKD3D_TARGET_ASSEMBLY};
    *count = source_type >= VKD3D_SOURCE_DXBC && source_type <= VKD3D_SOURCE_DXIL;
    return targets;
}

void vkd3d_shader_set_log_callback(vkd3d_log_callback *callback)
{
    logger = callback;
}

static int answer(const char *text, struct vkd3d_code *result, char **messages)
{
    static char message[32];
    snprintf(message, sizeof(message), "%d lent, %s logger", lent, logger ? "a" : "no");
    if (messages)
        *messages = message, lent++;
    if (!text)
        return VKD3D_ERROR_INVALID_SHADER;
    *result = (struct vkd3d_code){text, strlen(text) - 1};
    lent++;
    return VKD3D_OK;
}

int vkd3d_shader_compile(const struct vkd3d_compile_info *info, struct vkd3d_code *result,
                         char **messages)
{
    return answer(info->source.size ? "compiled!" : NULL, result, messages);
}

int vkd3d_shader_preprocess(const struct vkd3d_compile_info *info, struct vkd3d_code *result,
                            char **messages)
{
    (void)info;
    return answer("preprocessed!", result, messages);
}

int vkd3d_shader_scan(const struct vkd3d_compile_info *info, char **messages)
{
    static struct vkd3d_element element = {"FAKE", 7};
    struct vkd3d_signature_scan *scan;
    memcpy((void *)&scan, (const void *)&info->next, sizeof(info->next));
    scan->signatures[VKD3D_OUTPUTS] = (struct vkd3d_signature){&element, 1};
    return answer("scanned!", &(struct vkd3d_code){0}, messages);
}

void vkd3d_shader_free_scan_signature_info(struct vkd3d_signature_scan *scan)
{
    lent -= scan->signatures[VKD3D_OUTPUTS].elements != NULL;
}

void vkd3d_shader_free_shader_code(struct vkd3d_code *code)
{
    lent -= code->code != NULL;
}

/* NOLINTNEXTLINE(readability-non-const-parameter) */
void vkd3d_shader_free_messages(char *messages)
{
    lent -= messages != NULL;
}
