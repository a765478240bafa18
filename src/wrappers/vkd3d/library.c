/* What every entry point shares: results, messages, options and ownership. */
#include "wrappers/vkd3d/stand_in.h"

#include <stdio.h>
#include <stdlib.h>

struct log {
    uint32_t level;
    const char *source_name;
    char *text;
    size_t length;
};

/* Without memory for it, a message is lost, and the result still tells. */
static void log_diagnostic(void *user, const dxspv_diagnostic *diagnostic)
{
    struct log *log = user;
    bool is_error = diagnostic->severity == DXSPV_SEVERITY_ERROR;
    if (log->level < (is_error ? VKD3D_LOG_ERROR : VKD3D_LOG_WARNING))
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
    char *line = text + log->length;
    int length = snprintf(line, room, "%s: %s: %s%s\n", log->source_name,
                          is_error ? "error" : "warning", place, diagnostic->message);
    /* A compile decodes its shader more than once. */
    if (strstr(text, line) == line)
        log->length += (size_t)length;
    else
        *line = 0;
}

int call_run(const struct vkd3d_compile_info *info, char **messages,
             void (*work)(struct task *task, void *argument), void *argument)
{
    struct log log = {info ? info->log_level : VKD3D_LOG_INFO,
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

void *copy_result(struct task *task, const void *bytes, size_t size)
{
    return size ? memcpy(allocate_result(task, size), bytes, size) : NULL;
}

void *find_chained(const struct vkd3d_compile_info *info, uint32_t type)
{
    struct {
        VKD3D_CHAINED;
    } link = {.next = info->next};
    while (link.next) {
        const void *structure = link.next;
        memcpy(&link, structure, sizeof(link));
        if (link.type == type)
            return writable(structure);
    }
    return NULL;
}

uint32_t option_value(const struct vkd3d_compile_info *info, uint32_t name, uint32_t if_absent)
{
    for (uint32_t i = info->option_count; i--;) {
        if (info->options[i].name == name)
            return info->options[i].value;
    }
    return if_absent;
}

const char *vkd3d_shader_get_version(uint32_t *major, uint32_t *minor)
{
    if (major)
        *major = 2;
    if (minor)
        *minor = 0;
    return "vkd3d-shader 2.0 (dxspv " DXSPV_VERSION ")";
}

void vkd3d_shader_free_messages(char *messages)
{
    free(messages);
}

void vkd3d_shader_free_shader_code(struct vkd3d_code *code)
{
    if (code)
        free(writable(code->code));
}
