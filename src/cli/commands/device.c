#include "cli/commands/device.h"

#include "api/feature_table.h"
#include "cli/arguments/vocabulary.h"
#include "cli/output/message.h"

static bool takes_target(enum harness_backend backend, dxspv_target target)
{
    if (backend == HARNESS_CPU || target == DXSPV_TARGET_DEFAULT ||
        (backend == HARNESS_OPENGL) == (target == DXSPV_TARGET_OPENGL_4_5))
        return true;
    tell_user("--target %s needs --on %s", name_of(target_names, target),
              backend == HARNESS_OPENGL ? "vulkan" : "opengl");
    return false;
}

static bool keeps_promises(const struct harness_device *device, dxspv_features promised,
                           bool is_opengl)
{
    dxspv_features missing = promised & ~harness_device_features(device);
    if (missing)
        tell_user("%s lacks %s", harness_device_name(device),
                  describe_features(missing, is_opengl).text);
    return missing == 0;
}

/* What the user has named stays. */
static void add_choice_for(const struct harness_device *device, dxspv_options *options)
{
    dxspv_options named = *options;
    harness_fill_options(device, options);
    options->promised_features |= named.promised_features;
    options->promised_features &= ~PROMISE_DEVICE;
    if (named.target != DXSPV_TARGET_DEFAULT)
        options->target = named.target;
}

struct harness_device *open_device(const struct harness_device_params *params,
                                   dxspv_options *options)
{
#ifdef _WIN32
    if (params->backend == HARNESS_OPENGL) {
        tell_user("on Windows, --on takes only vulkan and cpu");
        return NULL;
    }
#endif
    if (!takes_target(params->backend, options->target))
        return NULL;
    struct harness_message message;
    struct harness_device *device = harness_open(params, &message);
    if (!device) {
        tell_user("%s", message.text);
        return NULL;
    }
    if (options->promised_features & PROMISE_DEVICE)
        add_choice_for(device, options);
    if (params->backend == HARNESS_CPU ||
        keeps_promises(device, options->promised_features, params->backend == HARNESS_OPENGL))
        return device;
    harness_close(device);
    return NULL;
}
