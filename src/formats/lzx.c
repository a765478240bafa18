/* libmspack offers its LZX decoder only for whole files, so XNA's frames are dressed as a cabinet,
 * whose data blocks are the same thing. */
#include "formats/unpack.h"

#include <mspack.h>

#include <stdlib.h>

#define FRAME_SIZE 32768
#define MAX_FRAMES 65535
#define LZX_WITH_64K_WINDOW 0x1003
#define FILE_ENTRY_OFFSET 44
#define BLOCKS_OFFSET 62

/* The library opens files by name, and our names are pointers to these. */
struct memory_file {
    struct part part;
    uint64_t at;
    struct spool *spool;
};

static struct mspack_file *open_file(struct mspack_system *system, const char *name, int mode)
{
    (void)system, (void)mode;
    void *file = malloc(sizeof(struct memory_file));
    return file ? memcpy(file, name, sizeof(struct memory_file)) : NULL;
}

static void close_file(struct mspack_file *file)
{
    free(file);
}

static int read_file(struct mspack_file *handle, void *buffer, int size)
{
    struct memory_file *file = (void *)handle;
    size_t count = part_read(file->part, file->at, buffer, (size_t)size);
    file->at += count;
    return (int)count;
}

static int write_file(struct mspack_file *handle, void *buffer, int size)
{
    struct memory_file *file = (void *)handle;
    return spool_write(file->spool, buffer, (size_t)size) ? size : -1;
}

static int seek_file(struct mspack_file *handle, off_t offset, int mode)
{
    struct memory_file *file = (void *)handle;
    file->at = (uint64_t)offset + (mode == MSPACK_SYS_SEEK_CUR   ? file->at
                                   : mode == MSPACK_SYS_SEEK_END ? file->part.size
                                                                 : 0);
    return 0;
}

static off_t tell_file(struct mspack_file *handle)
{
    const struct memory_file *file = (void *)handle;
    return (off_t)file->at;
}

static void ignore_message(struct mspack_file *file, const char *format, ...)
{
    (void)file, (void)format;
}

static void *allocate_memory(struct mspack_system *system, size_t size)
{
    (void)system;
    return calloc(1, size);
}

static void copy_memory(void *from, void *to, size_t size)
{
    memcpy(to, from, size);
}

/* Each field is a value and its size. */
static bool add_fields(struct spool *cabinet, const uint32_t (*fields)[2], size_t count)
{
    uint8_t bytes[BLOCKS_OFFSET];
    size_t size = 0;
    for (size_t i = 0; i < count; i++)
        for (uint32_t n = 0; n < fields[i][1]; n++)
            bytes[size++] = (uint8_t)(fields[i][0] >> n * 8);
    return spool_write(cabinet, bytes, size);
}

static bool add_header(struct spool *cabinet, uint32_t size, uint32_t frame_count)
{
    /* clang-format off */
    const uint32_t fields[][2] = {
        {load_u32((const uint8_t *)"MSCF"), 4}, {0, 4}, {0, 4}, {0, 4}, {FILE_ENTRY_OFFSET, 4},
        {0, 4}, {0x0103, 2}, {1, 2}, {1, 2}, {0, 2}, {0, 4},          /* one folder, one file */
        {BLOCKS_OFFSET, 4}, {frame_count, 2}, {LZX_WITH_64K_WINDOW, 2},         /* the folder */
        {size, 4}, {0, 4}, {0, 4}, {0, 4}, {'x', 2},                              /* the file */
    };
    /* clang-format on */
    return add_fields(cabinet, fields, COUNT_OF(fields));
}

static bool make_cabinet(struct spool *cabinet, struct part from, uint32_t size)
{
    uint32_t frame_count = size / FRAME_SIZE + (size % FRAME_SIZE != 0);
    struct cursor cursor = {from, .is_big_endian = true};
    cursor.has_failed = frame_count > MAX_FRAMES;
    bool is_made = add_header(cabinet, size, frame_count);
    for (uint32_t i = 0; is_made && i < frame_count; i++) {
        uint32_t frame_size = FRAME_SIZE, packed_size = (uint32_t)take_uint(&cursor, 2);
        if (packed_size >> 8 == 0xff) {
            frame_size = (packed_size & 0xff) << 8 | (uint32_t)take_uint(&cursor, 1);
            packed_size = (uint32_t)take_uint(&cursor, 2);
        }
        struct part packed = take_part(&cursor, packed_size);
        const uint32_t fields[][2] = {{0, 4}, {packed_size, 2}, {frame_size, 2}};
        is_made = walk_check(cabinet->walk, &cursor) &&
                  add_fields(cabinet, fields, COUNT_OF(fields)) && spool_copy(cabinet, packed);
    }
    return is_made;
}

static bool extract_cabinet(struct spool *to, struct part part)
{
    struct mspack_system system = {open_file, close_file, read_file,      write_file,
                                   seek_file, tell_file,  ignore_message, allocate_memory,
                                   free,      copy_memory};
    struct memory_file input = {part}, output = {.spool = to};
    struct mscab_decompressor *reader = mspack_create_cab_decompressor(&system);
    if (!reader)
        return false;
    struct mscabd_cabinet *cabinet = reader->open(reader, (const char *)&input);
    bool is_done =
        cabinet && reader->extract(reader, cabinet->files, (const char *)&output) == MSPACK_ERR_OK;
    if (cabinet)
        reader->close(reader, cabinet);
    mspack_destroy_cab_decompressor(reader);
    return is_done;
}

bool unpack_lzx(struct spool *to, struct part from, uint32_t size)
{
    struct spool cabinet = {to->walk, .is_input = true};
    bool is_done =
        make_cabinet(&cabinet, from, size) && (extract_cabinet(to, spool_finish(&cabinet)) ||
                                               walk_fail(to->walk, "its LZX data is damaged"));
    spool_release(&cabinet);
    return is_done;
}
