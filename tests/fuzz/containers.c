/* The input's first byte chooses a name, since some formats go by theirs, and the rest is a file.
 * The seeds lead into every parser. What is found must not depend on whether the file is in memory,
 * and each failure must have a reason. */
#include "formats/find.h"
#include "fuzz.h"
#include "packing.h"
#include "runtime/hash.h"

#include <unistd.h>

/* Each of these may take seconds to reach a limit, which has its own tests. */
#define MOST_STEPS 2000

struct run {
    uint64_t hash, finds, reasons, steps;
};

static char folder[4096];
static struct task task;
static struct packer packer;

static const char *path_in_folder(const char *name)
{
    static char path[sizeof(folder) + 64];
    snprintf(path, sizeof(path), "%s/%s", folder, name);
    return path;
}

static void remove_siblings(void)
{
    for (uint32_t i = 0; i < packer.samples.count; i++)
        if (packer.samples.items[i].sibling_path)
            remove(path_in_folder(packer.samples.items[i].sibling_path));
    rmdir(folder);
    arena_release(&task.arena);
}

static void write_siblings(struct task *running, void *argument)
{
    pack_samples(running, argument);
    snprintf(folder, sizeof(folder), "%s/dxspv-fuzz-XXXXXX",
             getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
    require(mkdtemp(folder) && !atexit(remove_siblings), "no folder");
    for (uint32_t i = 0; i < packer.samples.count; i++) {
        const struct sample *sample = &packer.samples.items[i];
        if (!sample->sibling_path)
            continue;
        FILE *file = fopen(path_in_folder(sample->sibling_path), "wb");
        require(file && fwrite(sample->sibling.data, sample->sibling.size, 1, file) &&
                    !fclose(file),
                "cannot write a sibling");
    }
}

static void add_to_hash(struct run *run, const char *text)
{
    run->hash = hash_word(run->hash, text ? hash_bytes(text, strlen(text)) : 0);
}

static bool note_finding(void *user, const struct finding *finding)
{
    struct run *run = user;
    const struct extracted_shader *shader = &finding->shader;
    require(shader->size > 0 && shader->profile, "an empty find");
    run->finds++;
    run->hash =
        hash_word(hash_word(run->hash, shader->offset), hash_bytes(shader->bytes, shader->size));
    add_to_hash(run, finding->place.member);
    add_to_hash(run, finding->place.name);
    return true;
}

static void note_unread(void *user, const struct place *place, const char *reason)
{
    struct run *run = user;
    require(*reason, "a failure with no reason");
    run->reasons++;
    add_to_hash(run, place->member);
    add_to_hash(run, reason);
}

static bool count_step(void *user, uint64_t bytes_read)
{
    (void)bytes_read;
    struct run *run = user;
    return run->steps++ < MOST_STEPS;
}

static uint64_t search(struct find_params params)
{
    struct run run = {0};
    params.user = &run;
    params.found = note_finding;
    params.unread = note_unread;
    params.advanced = count_step;
    struct find_summary summary = find_shaders(&params);
    require(summary.shader_count == run.finds && summary.unread_count == run.reasons,
            "a wrong summary");
    return run.hash;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (!packer.task)
        require(task_run(&task, write_siblings, &packer) == DXSPV_OK, "no samples");
    if (size < 2)
        return 0;
    const struct sample *sample = &packer.samples.items[data[0] % 128 % packer.samples.count];
    const char *path = path_in_folder(data[0] >= 128 && sample->sibling_path ? sample->sibling_path
                                                                             : sample->path);
    uint64_t in_memory = search((struct find_params){path, .head = data + 1, size - 1});
    if (hash_bytes(data, size) % 8 == 0) {
        uint8_t *copy = copy_exactly(data + 1, size - 1);
        FILE *file = fmemopen(copy, size - 1, "rb");
        require(file && search((struct find_params){path, .file = file}) == in_memory,
                "a file gives other results than its bytes");
        fclose(file);
        free(copy);
    }
    return 0;
}
