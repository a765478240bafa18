/* What libarchive can write. The command's tests have the usual tools' archives. */
#include "packing.h"

#include <archive.h>
#include <archive_entry.h>

#define CAPACITY 8192

static void add_member(struct archive *archive, const char *name, struct blob bytes)
{
    struct archive_entry *entry = archive_entry_new();
    archive_entry_set_pathname(entry, name);
    archive_entry_set_mode(entry, AE_IFREG | 0644);
    archive_entry_set_size(entry, (la_int64_t)bytes.size);
    archive_write_header(archive, entry);
    archive_write_data(archive, bytes.data, bytes.size);
    archive_entry_free(entry);
}

/* The first shader is a listing. A filter that is not NULL compresses the whole. */
static struct blob write_archive(struct packer *packer, const char *format, const char *filter,
                                 const char *options)
{
    char *bytes = task_allocate(packer->task, CAPACITY, 1);
    size_t size = 0;
    struct archive *archive = archive_write_new();
    archive_write_set_format_by_name(archive, format);
    if (filter)
        archive_write_add_filter_by_name(archive, filter);
    archive_write_set_options(archive, options);
    archive_write_set_bytes_per_block(archive, 0);
    archive_write_open_memory(archive, bytes, CAPACITY, &size);
    add_member(archive, "a.txt", blob_of_text(FIRST_TEXT));
    add_member(archive, "fx/b.bin", packer->second);
    archive_write_free(archive);
    return (struct blob){bytes, size};
}

void pack_archive_samples(struct packer *packer)
{
    static const struct {
        const char *path, *name, *format, *filter, *options;
        size_t prefix_size;
    } rows[] = {
        {"a.pk3", "zip archive", "zip", NULL, "compression=store"},
        {"a.exe", "zip archive", "zip", NULL, "compression=deflate", 40},
        {"a.7z", "7-Zip archive", "7zip", NULL, "compression=store"},
        {"a.tar.gz", "tar archive", "ustar", "gzip", "!timestamp"},
        {"a.tar.xz", "tar archive", "ustar", "xz", "compression-level=0"},
        {"a.tar.lzma", "tar archive", "ustar", "lzma", "compression-level=0"},
        {"a.tar.lz4", "tar archive", "ustar", "lz4", "!stream-checksum,block-size=4"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct blob file = write_archive(packer, rows[i].format, rows[i].filter, rows[i].options);
        file = make_fields(packer->task, "zb", NUMBERS(rows[i].prefix_size), &file);
        add_sample(packer, (struct sample){rows[i].path, rows[i].name, file, "fx/b.bin"});
    }
}
