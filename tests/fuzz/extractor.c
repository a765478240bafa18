/* The input is a file to search. Its finds must be shaders that are in it, wherever it lies in a
 * longer file. */
#include "bytecode/format.h"
#include "bytecode/program.h"
#include "formats/search.h"
#include "fuzz.h"
#include "runtime/hash.h"

/* The extractor reads this much first. */
#define READ_SIZE ((size_t)16 << 10)

struct finds {
    const uint8_t *file;
    size_t size;
    size_t padding; /* in front of the file */
    bool may_be_source;
    uint64_t count, end, hash;
    const uint8_t *unread, *unread_end;
};

static void decode(struct task *task, void *argument)
{
    const struct extracted_shader *shader = argument;
    struct program program;
    program_decode(task, shader->bytes, shader->size, &program);
    require(!strcmp(program.profile, shader->profile), "%s is found as %s", program.profile,
            shader->profile);
}

static bool check_find(void *user, const struct extracted_shader *found)
{
    struct finds *finds = user;
    struct extracted_shader shader = *found;
    shader.offset -= finds->padding;
    require(shader.offset < finds->size, "a find outside the file");
    finds->count++;
    if (finds->may_be_source) {
        for (const char *c = shader.name; c && *c; c++)
            require(*c == '_' || (*c >= '0' && *c <= '9') ||
                        (ascii_lower(*c) >= 'a' && ascii_lower(*c) <= 'z'),
                    "byte %d in an array's name", *c);
    } else {
        require(shader.offset >= finds->end && shader.size <= finds->size - shader.offset &&
                    !memcmp(finds->file + shader.offset, shader.bytes, shader.size),
                "a find that overlaps another, or is not what the file has");
        finds->end = shader.offset + shader.size;
        finds->hash = hash_word(hash_word(finds->hash, shader.offset), shader.size);
    }

    struct task task = {0};
    bool decodes = task_run(&task, decode, &shader) == DXSPV_OK;
    require(decodes || !strcmp(shader.profile, "dxbc"), "a find that does not decode");
    arena_release(&task.arena);
    return true;
}

/* Without the extractor's own buffer, whose spare room would hide a read past the end. */
static struct finds search_in_place(const uint8_t *data, size_t size)
{
    struct finds finds = {data, size};
    struct extractor extractor = {0};
    struct search search = {check_find, &finds, &extractor};
    search_bytes(&search, &(struct search_area){data, size, true});
    arena_release(&extractor.task.arena);
    return finds;
}

static size_t read_next(void *user, uint8_t *to, size_t size)
{
    struct finds *finds = user;
    size_t left = (size_t)(finds->unread_end - finds->unread), count = size < left ? size : left;
    memcpy(to, finds->unread, count);
    finds->unread += count;
    return count;
}

static struct finds search_as_file(const uint8_t *data, size_t size, size_t padding)
{
    uint8_t *file = calloc(padding + size + 1, 1);
    require(file, "out of memory");
    memcpy(file + padding, data, size);
    struct finds finds = {data, size, padding,
                          detect_file_format(file, padding + size) == FILE_FORMAT_TEXT};
    finds.unread = file;
    finds.unread_end = file + padding + size;
    struct extractor extractor = {0};
    struct extract_summary summary = extract_from(read_next, check_find, &finds, &extractor);
    arena_release(&extractor.task.arena);
    require(summary.status == EXTRACT_DONE && summary.size == padding + size &&
                summary.shader_count == finds.count,
            "a wrong summary");
    free(file);
    return finds;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    extract_is_bare_shader(data, size);
    /* A long file is slow, so few inputs are put across the end of a read. */
    uint64_t choice = hash_bytes(data, size);
    bool straddles = choice % 64 == 0 && size && size < READ_SIZE / 2;
    struct finds direct = search_in_place(data, size);
    struct finds read = search_as_file(data, size, straddles ? READ_SIZE - choice / 64 % size : 0);
    require(read.may_be_source ? read.count >= direct.count : read.hash == direct.hash,
            "reading a file changes what is found");
    return 0;
}
