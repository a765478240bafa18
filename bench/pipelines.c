/* How long the driver takes over our modules, and over vkd3d-shader's. */
#include "driver.h"
#include "reports.h"

#include "support/validate.h"
#include "util/common.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define MOST_ROUNDS 3
#define CONTESTANTS 2 /* PEER and OURS */

struct entry {
    struct module module;
    struct layout layout;
};

/* Invalid modules could crash the driver. */
static bool prepare(struct entry *entry, const struct translator *translator,
                    const struct corpus_file *file)
{
    struct verdict verdict;
    return translator->translate(file->bytes, file->size, &entry->module) &&
           validate_spirv(entry->module.words, entry->module.word_count, DXSPV_TARGET_VULKAN_1_1,
                          &verdict) &&
           layout_read(&entry->layout, &entry->module);
}

static void time_entries(const struct driver *driver, const struct entry entries[CONTESTANTS],
                         unsigned rounds, double best[CONTESTANTS])
{
    for (unsigned turn = 0; turn < rounds * CONTESTANTS; turn++) {
        const struct entry *entry = &entries[turn % CONTESTANTS];
        best[turn % CONTESTANTS] =
            fmin(best[turn % CONTESTANTS],
                 driver_compile(driver, &entry->module, &entry->layout).seconds);
    }
}

void report_pipelines(const struct bench *bench)
{
    const struct workload *workload = &bench->workloads[FAMILY_SM4];
    if (workload->count == 0)
        return;
    const struct translator *translators = workload->lineup->translators;
    struct driver driver;
    driver_open(&driver);

    double total[CONTESTANTS] = {0}, logarithms[CONTESTANTS] = {0};
    size_t count = 0;
    for (size_t i = 0; i < workload->count; i++) {
        struct entry entries[CONTESTANTS] = {0};
        if (prepare(&entries[PEER], &translators[PEER], workload->shaders[i]) &&
            prepare(&entries[OURS], &translators[OURS], workload->shaders[i])) {
            double best[CONTESTANTS] = {INFINITY, INFINITY};
            time_entries(&driver, entries, min_u32(bench->rounds, MOST_ROUNDS), best);
            for (size_t t = 0; t < CONTESTANTS; t++) {
                total[t] += best[t];
                logarithms[t] += log(best[t]);
            }
            count++;
        }
        free(entries[PEER].module.words);
        free(entries[OURS].module.words);
    }

    printf("\nBuilding %zu vertex, pixel and compute pipelines on %s, with no cache\n", count,
           driver.adapter.properties.deviceName);
    printf("%-22s %8s %7s %9s\n", "modules from", "mean us", "time", "total ms");
    for (size_t t = 0; t < CONTESTANTS && count > 0; t++)
        printf("%-22s %8.0f %6.1f%% %9.0f\n", translators[t].name,
               exp(logarithms[t] / (double)count) * 1e6,
               100 * exp((logarithms[t] - logarithms[PEER]) / (double)count), total[t] * 1e3);
    driver_close(&driver);
}
