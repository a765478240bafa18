/* The device that run and verify use. */
#ifndef DXSPV_CLI_COMMANDS_DEVICE_H
#define DXSPV_CLI_COMMANDS_DEVICE_H

#include "harness/harness.h"

/* NULL, having told the user, if there is no such device or the options do not suit it.
 * Completes the options if they have PROMISE_DEVICE. */
struct harness_device *open_device(const struct harness_device_params *params,
                                   dxspv_options *options);

#endif
