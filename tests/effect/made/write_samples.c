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
    bool is_written = argc == 2 && write_sample(argv[1], "nine.fxo", sample_fx2()) &&
                      write_sample(argv[1], "ten.fxo", sample_fx4(0x1001)) &&
                      write_sample(argv[1], "eleven.fxo", sample_fx4(0x2001)) &&
                      write_sample(argv[1], "nine.pso", sample_named_sm1()) &&
                      write_sample(argv[1], "ten.pso", sample_named_sm4());
    making_release();
    return !is_written;
}
