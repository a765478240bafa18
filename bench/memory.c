/* Allocations and peak memory. This is a program of its own, because counting slows malloc, and
 * would cost the peers more time than us. */
#include "heap.h"
#include "workload.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void print_row(const struct workload *workload, const struct translator *translator)
{
    struct heap_use sum = {0}, most = {0};
    /* A reused context has seen shaders before. */
    for (size_t i = 0; i < workload->count; i++)
        translator->translate(workload->shaders[i]->bytes, workload->shaders[i]->size, NULL);
    for (size_t i = 0; i < workload->count; i++) {
        heap_use = (struct heap_use){0};
        translator->translate(workload->shaders[i]->bytes, workload->shaders[i]->size, NULL);
        sum.allocations += heap_use.allocations;
        sum.peak_bytes += heap_use.peak_bytes;
        if (heap_use.allocations > most.allocations)
            most.allocations = heap_use.allocations;
        if (heap_use.peak_bytes > most.peak_bytes)
            most.peak_bytes = heap_use.peak_bytes;
    }
    double count = (double)workload->count;
    printf("%-22s %12.1f %8zu %10.1f %8.0f\n", translator->name, (double)sum.allocations / count,
           most.allocations, (double)sum.peak_bytes / count / 1024, (double)most.peak_bytes / 1024);
}

/* The arguments are a y or an n for each family, the step of --every, and perhaps a path. */
int main(int argc, char **argv)
{
    if (argc < 3 || strlen(argv[1]) != FAMILY_COUNT) {
        fputs("Run ./dev bench --only memory.\n", stderr);
        return 2;
    }
    struct corpus corpus;
    load_shaders(&corpus, argv[3], (unsigned)strtoul(argv[2], NULL, 10));
    printf(
        "\nHeap use of one translation: the mean, and the most. It leaves out the stack, and what\n"
        "a reused context keeps between translations.\n");
    for (enum family family = 0; family < FAMILY_COUNT; family++) {
        if (argv[1][family] != 'y')
            continue;
        struct workload workload;
        workload_select(&workload, &corpus, family, true);
        if (workload.count > 0) {
            printf("%-22s %12s %8s %10s %8s\n", workload.lineup->title, "allocations", "most",
                   "peak KiB", "most");
            /* The last only decodes, into memory that it keeps. */
            for (size_t t = 0; t + 1 < workload.lineup->count; t++)
                print_row(&workload, &workload.lineup->translators[t]);
        }
        workload_release(&workload);
    }
    corpus_release(&corpus);
    return 0;
}
