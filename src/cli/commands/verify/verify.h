/* dxspv verify: does this device give Direct3D's answers through our translation? */
#ifndef DXSPV_CLI_COMMANDS_VERIFY_VERIFY_H
#define DXSPV_CLI_COMMANDS_VERIFY_VERIFY_H

#include "cli/arguments/settings.h"
#include "cli/output/json.h"

struct verifier {
    const struct settings *settings;
    dxspv_options options; /* the settings', completed for the device */
    struct harness_device *device;
    uint64_t checked, failed; /* rows of the tables */
    size_t first_dialect;     /* 1 leaves out the vertex shaders */
};

/* Each appends its table's rows. False, having told the user, if the device could not run it. */
bool verify_cases(struct verifier *verifier, json_object *rows);
bool verify_sweeps(struct verifier *verifier, json_object *rows);

/* Assembles the shader, and runs the job with it and the options under `profile`.
 * Release the result either way. */
bool verifier_run(const struct verifier *verifier, struct harness_job *job, dxspv_stage stage,
                  const char *assembly, dxspv_float_profile profile, struct harness_result *result);

/* The lanes of the result's first vertex or pixel, then those of the rest. NULL, having told the
 * user, if the register is missing. */
const uint32_t *verifier_output(const struct harness_result *result, const char *file,
                                uint32_t index);

/* Finishes a row, and counts it. */
void verifier_judge(struct verifier *verifier, json_object *rows, json_object *row,
                    bool has_passed);

/* The profile whose values `profile` must give: none is held to d3d9's, so that it can fail. */
static inline dxspv_float_profile standard_for(dxspv_float_profile profile)
{
    return profile == DXSPV_FLOAT_NONE ? DXSPV_FLOAT_D3D9 : profile;
}

#endif
