/* The gamma ramp. It is applied to each frame, so the display's own is never changed. */
#include "device.h"

void gamma_reset(struct gamma *gamma)
{
    for (WORD i = 0; i < 256; i++)
        gamma->given.red[i] = gamma->given.green[i] = gamma->given.blue[i] = (WORD)(i * 257);
    gamma->shown = gamma->given;
}

/* A ramp of bytes would show nothing but black, so it is taken to mean 0 to 255. */
static D3DGAMMARAMP widen(D3DGAMMARAMP ramp)
{
    int bits = 0;
    for (int i = 0; i < 256; i++)
        bits |= ramp.red[i] | ramp.green[i] | ramp.blue[i];
    for (int i = 0; i < 256 && bits <= UINT8_MAX; i++) {
        ramp.red[i] *= 257;
        ramp.green[i] *= 257;
        ramp.blue[i] *= 257;
    }
    return ramp;
}

static void WINAPI set_ramp(struct device *device, UINT chain, DWORD flags,
                            const D3DGAMMARAMP *ramp)
{
    (void)flags; /* there is no calibrator */
    LOCK(device);
    if (chain == 0 && ramp)
        device->gamma = (struct gamma){*ramp, widen(*ramp)};
}

static void WINAPI get_ramp(struct device *device, UINT chain, D3DGAMMARAMP *ramp)
{
    LOCK(device);
    if (chain == 0 && ramp)
        *ramp = device->gamma.given;
}

void install_gamma_methods(void)
{
    INSTALL(SetGammaRamp, set_ramp);
    INSTALL(GetGammaRamp, get_ramp);
}
