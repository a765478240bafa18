/* Zip, whatever its extension, 7-Zip, RAR, cabinets and tar, through libarchive. */
#include "formats/containers/table.h"

#include <archive.h>
#include <archive_entry.h>

#define STEP ((size_t)64 << 10)
/* Small, since each of a zip's members starts with a seek. */
#define INPUT_STEP 4096
#define ZIP (&kinds[0])
#define ZIP_END_SIZE 22
#define LONGEST_COMMENT 106

static const struct kind {
    const char *name, *magic;
    size_t offset;
    int (*support)(struct archive *archive);
} kinds[] = {
    {"zip archive", "PK\3\4", 0, archive_read_support_format_zip},
    {"7-Zip archive", "7z\xbc\xaf\x27\x1c", 0, archive_read_support_format_7zip},
    {"RAR archive", "Rar!\x1a\x07\x01", 0, archive_read_support_format_rar5},
    {"RAR archive", "Rar!\x1a\x07", 0, archive_read_support_format_rar},
    {"cabinet", "MSCF", 0, archive_read_support_format_cab},
    {"tar archive", "ustar", 257, archive_read_support_format_tar},
};

struct reader {
    struct walk *walk;
    struct part part;
    uint64_t at;
    uint8_t buffer[INPUT_STEP];
};

static const struct kind *kind_of(const uint8_t *head)
{
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (!memcmp(head + kinds[i].offset, kinds[i].magic, strlen(kinds[i].magic)))
            return &kinds[i];
    return NULL;
}

/* The start of a zip that ends another file, such as a game's executable or a Source map; or 0. */
static uint64_t find_appended_zip(struct part part)
{
    uint8_t tail[ZIP_END_SIZE + LONGEST_COMMENT];
    uint64_t first = part.size > sizeof(tail) ? part.size - sizeof(tail) : 0;
    size_t size = part_read(part, first, tail, sizeof(tail));
    for (size_t at = 0; at + ZIP_END_SIZE <= size; at++) {
        const uint8_t *end = tail + at;
        if (memcmp(end, "PK\5\6", 4) != 0 || load_u32(end + 18) >> 16 != size - at - ZIP_END_SIZE)
            continue;
        /* Its offsets may count from its own start, or from the file's. */
        uint64_t index = first + at - load_u32(end + 12);
        uint64_t start = index - load_u32(end + 16) + part_u32(part, index + 42);
        if (part_u32(part, start) == load_u32((const uint8_t *)ZIP->magic))
            return start;
    }
    return 0;
}

bool archive_claims(const struct probe *probe)
{
    return kind_of(probe->head) || find_appended_zip(probe->part);
}

static la_ssize_t read_next(struct archive *archive, void *user, const void **bytes)
{
    (void)archive;
    struct reader *reader = user;
    struct part step = part_slice(reader->part, reader->at, INPUT_STEP);
    if (!walk_consume(reader->walk, step))
        return ARCHIVE_FATAL;
    *bytes = reader->buffer;
    reader->at += step.size;
    return (la_ssize_t)part_read(step, 0, reader->buffer, (size_t)step.size);
}

static la_int64_t seek(struct archive *archive, void *user, la_int64_t offset, int whence)
{
    (void)archive;
    struct reader *reader = user;
    uint64_t base = whence == SEEK_CUR ? reader->at : whence == SEEK_END ? reader->part.size : 0;
    if (base + (uint64_t)offset > INT64_MAX)
        return ARCHIVE_FATAL;
    reader->at = base + (uint64_t)offset;
    return (la_int64_t)reader->at;
}

static bool fail(struct walk *walk, struct archive *archive, const char *name)
{
    const char *cause = archive_error_string(archive);
    cause = cause ? cause : "it is damaged or cut off";
    return name ? walk_fail(walk, "%.100s: %s", name, cause) : walk_fail(walk, "%s", cause);
}

static bool read_member(struct spool *spool, struct archive *archive)
{
    for (;;) {
        uint8_t *room = spool_room(spool, STEP);
        la_ssize_t count = room ? archive_read_data(archive, room, STEP) : -1;
        if (count <= 0 || !spool_commit(spool, (size_t)count))
            return count == 0;
    }
}

static bool are_equal(struct part a, struct part b)
{
    uint8_t first[4096], second[sizeof(first)];
    bool is_equal = a.size == b.size;
    for (uint64_t at = 0; is_equal && at < a.size; at += sizeof(first)) {
        size_t size = part_read(a, at, first, sizeof(first));
        is_equal = part_read(b, at, second, size) == size && !memcmp(first, second, size);
    }
    return is_equal;
}

static void open_member(struct reader *reader, struct archive *archive, struct archive_entry *entry)
{
    const char *name = archive_entry_pathname_utf8(entry);
    name = name ? name : archive_entry_pathname(entry);
    if (archive_entry_is_data_encrypted(entry)) {
        walk_fail(reader->walk, "%.100s is encrypted", name ? name : "a member");
        return;
    }
    uint64_t position = (uint64_t)archive_filter_bytes(archive, 0);
    struct spool spool = {reader->walk};
    if (!read_member(&spool, archive))
        fail(reader->walk, archive, name);
    /* The shaders of a member that is stored as it is keep their offsets in the archive. */
    struct part unpacked = spool_finish(&spool);
    struct part stored = part_slice(reader->part, position, unpacked.size);
    walk_file(reader->walk, are_equal(unpacked, stored) ? stored : unpacked, name);
    spool_release(&spool);
}

static void open_members(struct reader *reader, struct archive *archive)
{
    int result = archive_read_open(archive, reader, NULL, read_next, NULL);
    while (result >= ARCHIVE_FAILED && walk_goes_on(reader->walk)) {
        struct archive_entry *entry;
        result = archive_read_next_header(archive, &entry);
        if (result == ARCHIVE_EOF || !walk_charge(reader->walk, FEE_FOR_ENTRY))
            return;
        if (result != ARCHIVE_OK && result != ARCHIVE_WARN)
            fail(reader->walk, archive, NULL);
        else if (archive_entry_filetype(entry) != AE_IFDIR)
            open_member(reader, archive, entry);
    }
    if (!reader->walk->level->failures)
        fail(reader->walk, archive, NULL);
}

void archive_open(struct walk *walk, struct part part)
{
    struct reader reader = {walk, part};
    part_read(part, 0, reader.buffer, PROBE_SIZE);
    const struct kind *kind = kind_of(reader.buffer);
    if (!kind) {
        kind = ZIP;
        walk->level->format = NULL;
        walk_unknown(walk, part_slice(part, 0, find_appended_zip(part)));
    }
    struct archive *archive = archive_read_new();
    if (!archive) {
        walk_fail(walk, "there is not enough memory");
        return;
    }
    walk->level->format = kind->name;
    kind->support(archive);
    archive_read_set_seek_callback(archive, seek);
    open_members(&reader, archive);
    archive_read_free(archive);
}
