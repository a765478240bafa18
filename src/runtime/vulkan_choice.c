/* From what a device has, the cheapest translation that is exact on it. */
#include "runtime/vulkan.h"

#define DRIVER_MESA_NVK 24
/* 565.57, as NVIDIA packs its versions. */
#define NVIDIA_WITH_ZERO_WINS (565U << 22 | 57U << 14)

/* These compile the zero-wins shape to their hardware's own multiply. */
static bool has_native_zero_wins(const struct vulkan_traits *device)
{
    switch ((uint32_t)device->driver) {
    case VK_DRIVER_ID_MESA_RADV:
    case VK_DRIVER_ID_AMD_OPEN_SOURCE:
    case DRIVER_MESA_NVK: return true;
    case VK_DRIVER_ID_NVIDIA_PROPRIETARY: return device->driver_version >= NVIDIA_WITH_ZERO_WINS;
    default: return false;
    }
}

void vulkan_choose_options(const struct vulkan_traits *device, dxspv_options *options)
{
    options->target = device->target;
    options->promised_features = device->features;
    options->flags |= DXSPV_OPTION_ZERO_SHARED_MEMORY;
    /* Direct3D flushes floats and keeps doubles, which takes a mode for each. */
    if (!device->has_denormal_modes_by_width)
        options->promised_features &=
            ~(DXSPV_FEATURE_DENORM_FLUSH | DXSPV_FEATURE_DOUBLE_DENORMALS);
    if (device->target >= DXSPV_TARGET_VULKAN_1_2 &&
        !(device->features & DXSPV_FEATURE_FLOAT_PRESERVE))
        options->flags |= DXSPV_OPTION_NO_FLOAT_CONTROLS;
    options->flags |= has_native_zero_wins(device) ? DXSPV_OPTION_NATIVE_ZERO_WINS
                                                   : DXSPV_OPTION_DENORMAL_FACTORS;
}
