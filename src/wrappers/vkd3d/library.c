/* What every entry point shares: results, messages and ownership. */
#include "bytecode/sm4/sm4.h"
#include "wrappers/vkd3d/stand_in.h"

#include <dxspv/dxspv.h>

#include <stdio.h>
#include <stdlib.h>

struct log {
    enum vkd3d_shader_log_level level;
    const char *source_name;
    char *text;
    size_t length;
};

/* Without memory for it, a message is lost, and the result still tells. */
static void log_diagnostic(void *user, const dxspv_diagnostic *diagnostic)
{
    struct log *log = user;
    bool is_error = diagnostic->severity == DXSPV_SEVERITY_ERROR;
    if (log->level < (is_error ? VKD3D_SHADER_LOG_ERROR : VKD3D_SHADER_LOG_WARNING))
        return;
    char place[80] = "";
    if (diagnostic->offset != DXSPV_NONE)
        snprintf(place, sizeof(place), "at byte %u%s%s: ", diagnostic->offset,
                 diagnostic->instruction ? ", " : "",
                 diagnostic->instruction ? diagnostic->instruction : "");
    size_t room = strlen(log->source_name) + sizeof(": warning: \n") + strlen(place) +
                  strlen(diagnostic->message);
    char *text = realloc(log->text, log->length + room);
    if (!text)
        return;
    log->text = text;
    log->length += (size_t)snprintf(text + log->length, room, "%s: %s: %s%s\n", log->source_name,
                                    is_error ? "error" : "warning", place, diagnostic->message);
}

int call_run(const struct vkd3d_shader_compile_info *info, char **messages,
             void (*work)(struct task *task, void *argument), void *argument)
{
    struct log log = {info ? info->log_level : VKD3D_SHADER_LOG_INFO,
                      info && info->source_name ? info->source_name : "<anonymous>"};
    struct task task = {.diagnose = messages ? log_diagnostic : NULL, .user = &log};
    dxspv_result result = task_run(&task, work, argument);
    arena_release(&task.arena);
    if (messages)
        *messages = log.text;
    switch (result) {
    case DXSPV_OK: return VKD3D_OK;
    case DXSPV_ERROR_INVALID_ARGUMENT: return VKD3D_ERROR_INVALID_ARGUMENT;
    case DXSPV_ERROR_OUT_OF_MEMORY: return VKD3D_ERROR_OUT_OF_MEMORY;
    case DXSPV_ERROR_UNSUPPORTED: return VKD3D_ERROR_NOT_IMPLEMENTED;
    default: return VKD3D_ERROR_INVALID_SHADER;
    }
}

void *allocate_result(struct task *task, size_t size)
{
    void *memory = size ? malloc(size) : NULL;
    if (size && !memory)
        task_out_of_memory(task);
    return memory;
}

void open_container(struct task *task, const struct vkd3d_shader_code *code,
                    struct chunk chunks[CHUNK_ROLE_COUNT])
{
    size_t size = code->code ? sm4_container_size(code->code, code->size) : 0;
    if (!size)
        refuse_argument(task, "not a whole DXBC container");
    if (size > DXSPV_MAX_SHADER_SIZE)
        task_fail(task, DXSPV_ERROR_LIMIT, "the container passes the limit of 16 MiB");
    if (!sm4_checksum_matches(code->code, size))
        refuse_argument(task, "the container's checksum is wrong");
    container_read(task, code->code, size, chunks);
    task_locate(task, DXSPV_NONE, NULL);
}

void *find_chained(const struct vkd3d_shader_compile_info *info,
                   enum vkd3d_shader_structure_type type)
{
    struct link {
        enum vkd3d_shader_structure_type type;
        const void *next;
    } link = {.next = info->next};
    while (link.next) {
        const void *structure = link.next;
        memcpy(&link, structure, sizeof(link));
        if (link.type == type)
            return writable(structure);
    }
    return NULL;
}

const char *vkd3d_shader_get_version(unsigned int *major, unsigned int *minor)
{
    if (major)
        *major = 1;
    if (minor)
        *minor = 2;
    return "vkd3d-shader 1.2 (dxspv " DXSPV_VERSION ")";
}

const enum vkd3d_shader_source_type *vkd3d_shader_get_supported_source_types(unsigned int *count)
{
    static const enum vkd3d_shader_source_type types[] = {VKD3D_SHADER_SOURCE_DXBC_TPF};
    *count = COUNT_OF(types);
    return types;
}

const enum vkd3d_shader_target_type *
vkd3d_shader_get_supported_target_types(enum vkd3d_shader_source_type source_type,
                                        unsigned int *count)
{
    static const enum vkd3d_shader_target_type types[] = {VKD3D_SHADER_TARGET_SPIRV_BINARY};
    *count = source_type == VKD3D_SHADER_SOURCE_DXBC_TPF ? COUNT_OF(types) : 0;
    return *count ? types : NULL;
}

void vkd3d_shader_free_messages(char *messages)
{
    free(messages);
}

void vkd3d_shader_free_shader_code(struct vkd3d_shader_code *code)
{
    if (code)
        free(writable(code->code));
}
