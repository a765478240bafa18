/* The original may have another heap, so all that it returns is copied and given back. */
#include "wrappers/vkd3d/original.h"

#include "wrappers/vkd3d/loader.h"
#include "wrappers/vkd3d/scan.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

struct type_list {
    uint32_t count, types[VKD3D_TARGET_COUNT];
};

/* Set once. A function is NULL if there is no original, or it is too old. */
static struct {
/* NOLINTNEXTLINE(bugprone-macro-parentheses) */
#define X(result, name, parameters) result(*name) parameters;
    VKD3D_FUNCTIONS(X)
#undef X
} original;
static struct type_list sources, targets[VKD3D_SOURCE_COUNT];

static vkd3d_log_callback *_Atomic log_callback;
static _Thread_local bool is_calling;

bool original_is_calling(void)
{
    return is_calling;
}

static bool attach(void *library)
{
    typedef const char *version_function(uint32_t * major, uint32_t * minor);
    version_function *get_version =
        (version_function *)loader_function(library, "vkd3d_shader_get_version");
    if (!get_version || strstr(get_version(NULL, NULL), "dxspv"))
        return false;
/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define X(result, name, parameters) \
    original.name = (result(*) parameters)loader_function(library, "vkd3d_shader_" #name);
    /* NOLINTEND(bugprone-macro-parentheses) */
    VKD3D_FUNCTIONS(X)
#undef X
    return true;
}

static bool lists(const struct type_list *list, uint32_t type)
{
    for (uint32_t i = 0; i < list->count; i++) {
        if (list->types[i] == type)
            return true;
    }
    return false;
}

static void add_type(struct type_list *list, uint32_t type)
{
    if (list->count < COUNT_OF(list->types) && !lists(list, type))
        list->types[list->count++] = type;
}

static void load(void)
{
    loader_search(attach);
    for (uint32_t source = 1; source < VKD3D_SOURCE_COUNT; source++) {
        if (is_ours(source))
            add_type(&targets[source], VKD3D_TARGET_SPIRV);
        uint32_t count = 0;
        const uint32_t *theirs = original.get_supported_target_types
                                     ? original.get_supported_target_types(source, &count)
                                     : NULL;
        for (uint32_t i = 0; theirs && i < count; i++)
            add_type(&targets[source], theirs[i]);
        if (targets[source].count)
            add_type(&sources, source);
    }
}

const uint32_t *vkd3d_shader_get_supported_source_types(uint32_t *count)
{
    loader_once(load);
    *count = sources.count;
    return sources.types;
}

const uint32_t *vkd3d_shader_get_supported_target_types(uint32_t source_type, uint32_t *count)
{
    loader_once(load);
    *count = source_type < VKD3D_SOURCE_COUNT ? targets[source_type].count : 0;
    return *count ? targets[source_type].types : NULL;
}

/* Hosts call this as they start, under the loader's lock on Windows, so it loads nothing. */
void vkd3d_shader_set_log_callback(vkd3d_log_callback *callback)
{
    log_callback = callback;
}

PRINTF_LIKE(1, 2) static void log_line(const char *format, ...)
{
    vkd3d_log_callback *callback = log_callback;
    va_list values;
    va_start(values, format);
    if (callback)
        callback(format, values);
    else
        vfprintf(stderr, format, values);
    va_end(values);
}

struct errand {
    const struct vkd3d_compile_info *info;
    const char *job; /* for a message */
    struct vkd3d_code *result;
    char **messages;

    /* The original's answer. */
    int status;
    struct vkd3d_code code;
    char *text;
    struct scan scan;
};

static void refuse(struct task *task, void *argument)
{
    const struct errand *errand = argument;
    const struct vkd3d_compile_info *info = errand->info;
    if (info->type != VKD3D_COMPILE_INFO)
        refuse_argument(task, "the structure is not a vkd3d_shader_compile_info");
    if (!errand->job)
        refuse_argument(task, "unknown source type %u or target type %u", info->source_type,
                        info->target_type);
    char text[256];
    snprintf(text, sizeof(text),
             "dxspv leaves %s to the original libvkd3d-shader, %s; name one in " ORIGINAL_VARIABLE,
             errand->job, original.compile ? "which cannot do that" : "and found none");
    /* libvkd3d takes no messages, and would fail to start without a word. */
    static atomic_flag has_said = ATOMIC_FLAG_INIT;
    if (!errand->messages && !atomic_flag_test_and_set(&has_said))
        log_line("%s\n", text);
    task_fail(task, DXSPV_ERROR_UNSUPPORTED, "%s", text);
}

static void adopt(struct task *task, void *argument)
{
    struct errand *errand = argument;
    if (errand->text)
        *errand->messages = copy_result(task, errand->text, strlen(errand->text) + 1);
    if (errand->status < 0)
        return;
    publish_scan(task, errand->info, &errand->scan);
    if (!errand->result)
        return;
    /* Text ends with a 0 that its size leaves out. */
    char *copy = allocate_result(task, errand->code.size + 1);
    if (errand->code.size)
        memcpy(copy, errand->code.code, errand->code.size);
    copy[errand->code.size] = 0;
    *errand->result = (struct vkd3d_code){copy, errand->code.size};
}

static void start(struct errand *errand)
{
    loader_once(load);
    if (errand->result)
        *errand->result = (struct vkd3d_code){0};
    if (errand->messages)
        *errand->messages = NULL;
    withdraw_scan(errand->info);
    if (log_callback && original.set_log_callback)
        original.set_log_callback(log_callback);
}

static int finish(struct errand *errand)
{
    struct scan theirs = withdraw_scan(errand->info);
    errand->scan = theirs;
    int status = call_run(NULL, NULL, adopt, errand);
    if (status != VKD3D_OK)
        free_scan(errand->info);
    original.free_messages(errand->text);
    if (errand->status < 0)
        return errand->status;

    if (errand->code.code)
        original.free_shader_code(&errand->code);
    if (theirs.descriptors.descriptors)
        original.free_scan_descriptor_info(&theirs.descriptors);
    if (theirs.pairs.pairs)
        original.free_scan_combined_resource_sampler_info(&theirs.pairs);
    if (original.free_scan_signature_info)
        original.free_scan_signature_info(&theirs.signatures);
    return status == VKD3D_OK ? errand->status : status;
}

static const char *job_of_source(uint32_t source_type)
{
    switch (source_type) {
    case VKD3D_SOURCE_HLSL: return "HLSL";
    case VKD3D_SOURCE_DXIL: return "DXIL";
    case VKD3D_SOURCE_EFFECT: return "effects";
    case VKD3D_SOURCE_TEXTURE_SHADER: return "texture shaders";
    default: return NULL;
    }
}

/* Types that are newer than we are may be the original's all the same. */
static bool original_takes(uint32_t source_type)
{
    return original.compile && (source_type >= VKD3D_SOURCE_COUNT || lists(&sources, source_type));
}

int original_compile(const struct vkd3d_compile_info *info, struct vkd3d_code *result,
                     char **messages)
{
    uint32_t source = info->source_type, target = info->target_type;
    struct errand errand = {info, job_of_source(source), result, messages};
    if (is_ours(source) && target && target < VKD3D_TARGET_COUNT)
        errand.job = "every target but binary SPIR-V";
    start(&errand);
    if (!original_takes(source) || (is_ours(source) && !lists(&targets[source], target)))
        return call_run(info, messages, refuse, &errand);
    bool was_calling = is_calling;
    is_calling = true;
    errand.status = original.compile(info, &errand.code, messages ? &errand.text : NULL);
    is_calling = was_calling;
    return finish(&errand);
}

int original_scan(const struct vkd3d_compile_info *info, char **messages)
{
    struct errand errand = {info, job_of_source(info->source_type), NULL, messages};
    start(&errand);
    if (!original_takes(info->source_type))
        return call_run(info, messages, refuse, &errand);
    errand.status = original.scan(info, messages ? &errand.text : NULL);
    return finish(&errand);
}

int vkd3d_shader_preprocess(const struct vkd3d_compile_info *info, struct vkd3d_code *result,
                            char **messages)
{
    struct errand errand = {info, "the preprocessor", result, messages};
    start(&errand);
    if (!original.preprocess)
        return call_run(info, messages, refuse, &errand);
    errand.status = original.preprocess(info, &errand.code, messages ? &errand.text : NULL);
    return finish(&errand);
}
