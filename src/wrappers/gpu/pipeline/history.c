/* The file of pipelines that a program has used. Records are only ever appended, and each has a
 * checksum, so a process that dies costs at most the last one. */
#include "gpu/pipeline/pipeline.h"

#include <stdio.h>

enum {
    FORMAT_VERSION = 1,
    MAX_RECORD_SIZE = 16 << 20,
    MAX_FILE_SIZE = 128 << 20
};

/* A file with any other header starts anew: its SPIR-V may not suit the device, or be in vain. */
struct header {
    char magic[8], library_version[16];
    uint32_t format_version, target;
    uint64_t features;
    uint32_t vendor, device, has_divisors, has_capture;
};

struct record {
    enum {
        RECORD_SHADER = 1,  /* a shader_interface, and the SPIR-V */
        RECORD_PIPELINE = 2 /* a pipeline_id, whose shaders are earlier in the file */
    } kind;
    uint32_t size;
    uint64_t checksum;
};

static struct header make_header(const struct gpu *gpu)
{
    dxspv_options options = {.size = sizeof(options)};
    dxspv_vulkan_fill_options(gpu->runtime, &options);
    struct header header = {"dxspvPL",
                            "",
                            FORMAT_VERSION,
                            options.target,
                            options.promised_features,
                            gpu->adapter->properties.vendorID,
                            gpu->adapter->properties.deviceID,
                            gpu->has_divisors,
                            gpu->has_capture};
    snprintf(header.library_version, sizeof(header.library_version), "%s", dxspv_version());
    return header;
}

static bool read_bytes(HANDLE file, void *data, size_t size)
{
    DWORD done;
    return ReadFile(file, data, (DWORD)size, &done, NULL) && done == size;
}

static bool write_bytes(HANDLE file, const void *data, size_t size)
{
    DWORD done;
    return WriteFile(file, data, (DWORD)size, &done, NULL) && done == size;
}

/* Whether describing it stays within our own arrays. */
static bool is_in_bounds(const struct pipeline_state *state)
{
    bool is_sound = state->outputs.color_count <= MAX_COLOR_TARGETS;
    for (int i = 0; i < MAX_ATTRIBUTES; i++)
        is_sound &= state->vertices.attributes[i].stream < MAX_STREAMS;
    return is_sound;
}

static bool take_record(struct pipelines *pipelines, const struct record *record, const void *data)
{
    const struct shader_interface *needs = data;
    const struct pipeline_id *id = data;
    if (record->kind == RECORD_SHADER && record->size > sizeof(*needs)) {
        struct gpu_shader *shader = shader_for_words(pipelines, needs, (const void *)(needs + 1),
                                                     record->size - sizeof(*needs));
        if (shader)
            shader->is_remembered = true;
        return shader != NULL;
    }
    if (record->kind != RECORD_PIPELINE || record->size != sizeof(*id) || !is_in_bounds(&id->state))
        return false;
    struct pipeline *pipeline = pipeline_add(pipelines, id);
    if (pipeline)
        pipeline->is_remembered = true;
    return pipeline != NULL;
}

/* Gives its size in the file, or 0 if there is no sound record. */
static size_t load_record(struct pipelines *pipelines, HANDLE file)
{
    struct record record;
    if (!read_bytes(file, &record, sizeof(record)) || record.size == 0 ||
        record.size > MAX_RECORD_SIZE || record.size % sizeof(uint32_t))
        return 0;
    void *data = malloc(record.size);
    bool is_sound = data && read_bytes(file, data, record.size) &&
                    hash_bytes(data, record.size) == record.checksum;
    if (is_sound) {
        AcquireSRWLockExclusive(&pipelines->lock);
        is_sound = take_record(pipelines, &record, data);
        ReleaseSRWLockExclusive(&pipelines->lock);
    }
    free(data);
    return is_sound ? sizeof(record) + record.size : 0;
}

/* A second device, or a folder that cannot be written, still gets to read. */
static HANDLE open_file(const char *cache_path)
{
    char path[5 * MAX_PATH];
    WCHAR wide[COUNT_OF(path)];
    snprintf(path, sizeof(path), "%s.pipelines", cache_path);
    if (!cache_path[0] || !MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, COUNT_OF(wide)))
        return INVALID_HANDLE_VALUE;
    HANDLE file = CreateFileW(wide, GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ, NULL,
                              OPEN_ALWAYS, 0, NULL);
    if (file != INVALID_HANDLE_VALUE)
        return file;
    return CreateFileW(wide, GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_WRITE, NULL, OPEN_EXISTING,
                       0, NULL);
}

void history_load(struct pipelines *pipelines)
{
    HANDLE file = open_file(pipelines->path);
    if (file == INVALID_HANDLE_VALUE)
        return;
    struct header ours = make_header(pipelines->gpu), found;
    size_t end = 0;
    if (read_bytes(file, &found, sizeof(found)) && same_bytes(&found, &ours, sizeof(ours))) {
        for (size_t size = sizeof(found); size > 0; size = load_record(pipelines, file))
            end += size;
    }
    SetFilePointer(file, (LONG)end, NULL, FILE_BEGIN);
    if (SetEndOfFile(file) && (end > 0 || write_bytes(file, &ours, sizeof(ours))))
        pipelines->file = file;
    else
        CloseHandle(file);
}

static bool write_record(HANDLE file, struct record record, const void *data)
{
    record.checksum = hash_bytes(data, record.size);
    return record.size <= MAX_RECORD_SIZE &&
           SetFilePointer(file, 0, NULL, FILE_CURRENT) < MAX_FILE_SIZE &&
           write_bytes(file, &record, sizeof(record)) && write_bytes(file, data, record.size);
}

static bool write_shader(HANDLE file, struct gpu_shader *shader)
{
    if (shader->is_remembered)
        return true;
    size_t count;
    const uint32_t *words = dxspv_shader_spirv(shader->source, &count);
    struct record record = {RECORD_SHADER, (uint32_t)(sizeof(shader->needs) + count * 4)};
    struct shader_interface *data = malloc(record.size);
    if (data) {
        *data = shader->needs;
        memcpy(data + 1, words, count * sizeof(*words));
        shader->is_remembered = write_record(file, record, data);
    }
    free(data);
    return shader->is_remembered;
}

void history_append(struct pipelines *pipelines, const struct pipeline *pipeline)
{
    HANDLE file = pipelines->file;
    struct record record = {RECORD_PIPELINE, sizeof(pipeline->id)};
    if (file && !(write_shader(file, pipeline->shaders[DXSPV_STAGE_VERTEX]) &&
                  write_shader(file, pipeline->shaders[DXSPV_STAGE_PIXEL]) &&
                  write_record(file, record, &pipeline->id))) {
        log_message("no more pipelines can be remembered in %s.pipelines", pipelines->path);
        CloseHandle(file);
        pipelines->file = NULL;
    }
}
