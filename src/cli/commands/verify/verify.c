#include "cli/commands/verify/verify.h"

#include "cli/commands/device.h"
#include "cli/input/input.h"
#include "cli/output/table.h"

#include <stdlib.h>

bool verifier_run(const struct verifier *verifier, struct harness_job *job, dxspv_stage stage,
                  const char *assembly, dxspv_float_profile profile, struct harness_result *result)
{
    struct log log = {"dxspv", stderr};
    struct bytes code = copy_bytes(assembly, strlen(assembly));
    bool has_run = make_bytecode(&code, verifier->settings, &log);
    *result = (struct harness_result){0};
    job->shaders[stage] = (struct harness_code){code.data, code.size};
    job->options = verifier->options;
    job->options.float_profile = profile;
    if (has_run && harness_run(verifier->device, job, result) != HARNESS_OK)
        has_run = log_error(&log, "%s", result->message.text);
    log_close(&log);
    free(code.data);
    return has_run;
}

const uint32_t *verifier_output(const struct harness_result *result, const char *file,
                                uint32_t index)
{
    struct harness_register name = harness_register_named(file, index);
    const struct harness_output *output = harness_find_output(result, &name, 0);
    if (output && output->count > 0)
        return (const uint32_t *)output->bits;
    tell_user("the device gave no %s%u", file, index);
    return NULL;
}

void verifier_judge(struct verifier *verifier, json_object *rows, json_object *row, bool has_passed)
{
    put(row, "result", new_text(has_passed ? "ok" : "FAILED"));
    append(rows, row);
    verifier->checked++;
    verifier->failed += !has_passed;
}

static bool is_empty_column(json_object *rows, const char *key)
{
    for (size_t i = 0; i < json_object_array_length(rows); i++)
        if (json_object_object_get(json_object_array_get_idx(rows, i), key))
            return false;
    return true;
}

static void print_section(const struct settings *settings, json_object *rows)
{
    if (settings->json)
        return;
    putchar('\n');
    print_table(rows, is_empty_column);
    fflush(stdout);
}

static bool run_checks(struct verifier *verifier, json_object *report)
{
    const struct settings *settings = verifier->settings;
    json_object *cases = new_array(), *sweeps = new_array();
    put(report, "cases", cases);
    put(report, "sweeps", sweeps);
    if (!verify_cases(verifier, cases))
        return false;
    print_section(settings, cases);
    if (!settings->exhaustive && settings->stride == 0)
        return true;
    if (!verify_sweeps(verifier, sweeps))
        return false;
    print_section(settings, sweeps);
    return true;
}

enum status command_verify(const struct settings *settings)
{
    struct verifier verifier = {settings, settings->options};
    verifier.device = open_device(&settings->device, &verifier.options);
    if (!verifier.device)
        return STATUS_FAILED;
    const char *api = name_of(backend_names, settings->device.backend);
    const char *driver = harness_driver_name(verifier.device);
    json_object *report = new_object();
    put(report, "api", new_text(api));
    put(report, "device", new_text(harness_device_name(verifier.device)));
    put(report, "driver", new_text(driver));
    if (!settings->json)
        printf("%s: %s%s%s\n", api, harness_device_name(verifier.device), *driver ? ", " : "",
               driver);

    bool has_run = run_checks(&verifier, report);
    put(report, "passed", new_number(verifier.checked - verifier.failed));
    put(report, "failed", new_number(verifier.failed));
    if (has_run && settings->json)
        puts(json_text(report, true));
    else if (has_run)
        printf("\n%ju of %ju checks gave Direct3D's answer.\n",
               (uintmax_t)(verifier.checked - verifier.failed), (uintmax_t)verifier.checked);
    json_object_put(report);
    harness_close(verifier.device);
    return has_run && verifier.failed == 0 ? STATUS_DONE : STATUS_FAILED;
}
