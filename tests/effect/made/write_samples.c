/* Writes the samples into a folder, for the tests of the command. */
#include "samples.h"

#include <stdio.h>

static bool write_sample(const char *folder, const char *name, words sample)
{
    char path[4096];
    snprintf(path, sizeof(path), "%s/%s", folder, name);
    FILE *file = fopen(path, "wb");
    bool is_written = file && fwrite(sample.items, size_of(sample), 1, file) == 1;
    return file && fclose(file) == 0 && is_written;
}

int main(int argc, char **argv)
{
    const struct {
        const char *name;
        words file;
    } samples[] = {
        {"nine.fxo", sample_fx2()},
        {"ten.fxo", sample_fx4(0x1001)},
        {"eleven.fxo", sample_fx4(0x2001)},
        {"vast.fxo", sample_fx4_tree(16)},
        {"nine.pso", sample_named_sm1()},
        {"ten.pso", sample_named_sm4()},
        {"misnamed.pso", sample_misnamed_sm1()},
    };
    bool is_written = argc == 2;
    for (size_t i = 0; is_written && i < COUNT_OF(samples); i++)
        is_written = write_sample(argv[1], samples[i].name, samples[i].file);
    making_release();
    return !is_written;
}
