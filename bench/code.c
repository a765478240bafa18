/* The machine code that the driver makes of our modules, with the runtime's options, against a
 * baseline with no guards: the profile `none` in shader models 1 to 3, and vkd3d-shader in 4 and 5.
 */
#include "driver.h"
#include "reports.h"

#include "support/validate.h"

#include <stdio.h>
#include <stdlib.h>

struct comparison {
    const char *name;
    VkShaderStageFlagBits stage;
    struct cost ours, baseline;
};

static bool compile(const struct driver *driver, struct module *module, struct cost *cost,
                    VkShaderStageFlagBits *stage)
{
    struct layout layout;
    if (!layout_read(&layout, module))
        return false;
    *cost = driver_compile(driver, module, &layout);
    *stage = layout.stage;
    return true;
}

static bool translate_baseline(const struct corpus_file *file, dxspv_options options,
                               struct module *module)
{
    options.float_profile = DXSPV_FLOAT_NONE;
    if (!file->is_dxbc)
        return translate_with(NULL, &options, file->bytes, file->size, module);
    /* An invalid module could crash the driver. */
    struct verdict verdict;
    return lineups[FAMILY_SM4].translators[PEER].translate(file->bytes, file->size, module) &&
           validate_spirv(module->words, module->word_count, DXSPV_TARGET_VULKAN_1_1, &verdict);
}

static bool compare(const struct driver *driver, const struct corpus_file *file,
                    struct comparison *comparison)
{
    dxspv_options options = {.float_profile = DXSPV_FLOAT_D3D9};
    dxspv_vulkan_fill_options(driver->logical.runtime, &options);
    struct module ours = {0}, baseline = {0};
    *comparison = (struct comparison){file->name};
    bool is_compared = translate_with(NULL, &options, file->bytes, file->size, &ours) &&
                       translate_baseline(file, options, &baseline) &&
                       compile(driver, &ours, &comparison->ours, &comparison->stage) &&
                       compile(driver, &baseline, &comparison->baseline, &comparison->stage);
    free(ours.words);
    free(baseline.words);
    return is_compared;
}

static void add_cost(struct cost *sum, const struct cost *cost)
{
    sum->instructions += cost->instructions;
    sum->registers += cost->registers;
    sum->seconds += cost->seconds;
}

static void print_sum(const struct comparison *comparisons, size_t count, const char *title,
                      VkShaderStageFlags stages)
{
    struct cost ours = {0}, baseline = {0};
    size_t summed = 0;
    for (size_t i = 0; i < count; i++) {
        if (comparisons[i].stage & stages) {
            add_cost(&ours, &comparisons[i].ours);
            add_cost(&baseline, &comparisons[i].baseline);
            summed++;
        }
    }
    if (summed > 0)
        printf("  %-22s %7zu %9.0f %9.0f %6.3fx %9.1f %6.3fx %9.2f %6.2fx\n", title, summed,
               ours.instructions, baseline.instructions, ours.instructions / baseline.instructions,
               ours.registers / (double)summed, ours.registers / baseline.registers,
               ours.seconds * 1e3 / (double)summed, ours.seconds / baseline.seconds);
}

static double excess(const struct comparison *comparison)
{
    return comparison->ours.instructions - comparison->baseline.instructions;
}

static int most_excess_first(const void *a, const void *b)
{
    return (excess(a) < excess(b)) - (excess(a) > excess(b));
}

static void print_worst(struct comparison *comparisons, size_t count, size_t wanted)
{
    qsort(comparisons, count, sizeof(*comparisons), most_excess_first);
    for (const struct comparison *at = comparisons; at < comparisons + count && wanted > 0;
         at++, wanted--)
        printf("  %+30.0f %9.0f %9.0f %6.3fx  %s\n", excess(at), at->ours.instructions,
               at->baseline.instructions, at->ours.instructions / at->baseline.instructions,
               at->name);
}

static void report_family(const struct driver *driver, const struct workload *workload,
                          enum family family, size_t worst_count)
{
    struct comparison *comparisons = allocate_zeroed(workload->count, sizeof(*comparisons));
    size_t count = 0;
    for (size_t i = 0; i < workload->count; i++)
        count += compare(driver, workload->shaders[i], &comparisons[count]);
    if (count > 0)
        puts(family == FAMILY_SM1 ? "SM1-3: d3d9 against none" : "SM4/5: against vkd3d-shader");
    print_sum(comparisons, count, "vertex", VK_SHADER_STAGE_VERTEX_BIT);
    print_sum(comparisons, count, "pixel", VK_SHADER_STAGE_FRAGMENT_BIT);
    print_sum(comparisons, count, "compute", VK_SHADER_STAGE_COMPUTE_BIT);
    print_sum(comparisons, count, "all", VK_SHADER_STAGE_ALL);
    print_worst(comparisons, count, worst_count);
    free(comparisons);
}

void report_code(const struct bench *bench)
{
    /* MojoShader has no part in this, so its refusals leave nothing out. */
    struct workload workloads[FAMILY_COUNT] = {0};
    for (enum family family = 0; family < FAMILY_COUNT; family++)
        if (bench->families >> family & 1)
            workload_select(&workloads[family], &bench->corpus, family, family == FAMILY_SM4);

    struct driver driver;
    driver_open(&driver);
    const struct vulkan_adapter *adapter = &driver.adapter;
    if (adapter->driver.driverID != VK_DRIVER_ID_MESA_RADV) {
        fprintf(stderr, "%s is not RADV: try --only gpu\n", adapter->properties.deviceName);
        exit(EXIT_FAILURE);
    }
    printf("\nMachine code from %s, %s\n%24s %7s %9s %9s %7s %9s %7s %9s %7s\n",
           adapter->properties.deviceName, adapter->driver.driverInfo, "", "shaders", "instrs",
           "baseline", "", "VGPRs", "", "ms each", "");
    for (enum family family = 0; family < FAMILY_COUNT; family++) {
        report_family(&driver, &workloads[family], family, bench->worst_count);
        workload_release(&workloads[family]);
    }
    driver_close(&driver);
}
