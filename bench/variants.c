/* dxspv-bench-variants COUNT writes that many different shaders to standard output, end to end:
 * those of the corpus that have a constant, over and over, each time with another value. */
#include "bytecode/sm4/container.h"
#include "support/corpus.h"

#include <stdio.h>
#include <stdlib.h>

#define SM1_DEF 0x51
#define SM4_FOUR_IMMEDIATES 0x00004002
#define ONE 0x3f800000

/* The offset of a float, or 0. */
static size_t find_constant(const struct corpus_file *file)
{
    for (size_t at = 0; at + 12 <= file->size; at += 4) {
        uint32_t word = load_u32(file->bytes + at), next = load_u32(file->bytes + at + 4);
        if (file->bytes[0] == 'D' && word == SM4_FOUR_IMMEDIATES && next >> 24 == ONE >> 24)
            return at + 4;
        if (file->bytes[0] != 'D' && (word & 0xffffff) == SM1_DEF && next >> 16 == 0xa00f)
            return at + 8;
    }
    return 0;
}

static bool write_variant(const struct corpus_file *file, size_t constant, uint32_t number)
{
    uint8_t *bytes = malloc(file->size);
    if (!bytes)
        return false;
    memcpy(bytes, file->bytes, file->size);
    for (size_t i = 0; i < 4; i++)
        bytes[constant + i] = (uint8_t)((ONE + 1 + number) >> 8 * i);
    if (bytes[0] == 'D')
        container_checksum(bytes, file->size, bytes + 4);
    bool is_written = fwrite(bytes, file->size, 1, stdout) == 1;
    free(bytes);
    return is_written;
}

int main(int count, char **arguments)
{
    struct corpus corpus;
    if (count != 2 || !corpus_load(&corpus))
        return 2;
    uint32_t wanted = (uint32_t)strtoul(arguments[1], NULL, 10), made = 0;
    bool is_sound = true;
    for (size_t i = 0; is_sound && made < wanted; i++) {
        const struct corpus_file *file = &corpus.files[i % corpus.count];
        size_t constant = find_constant(file);
        is_sound = constant ? write_variant(file, constant, made++) : made > 0 || i < corpus.count;
    }
    corpus_release(&corpus);
    return !is_sound || fflush(stdout) != 0;
}
