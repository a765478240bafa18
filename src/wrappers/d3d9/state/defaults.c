/* The state of a new device. */
#include "device.h"

enum {
    PIXEL = IN_PIXEL_BLOCK,
    VERTEX = IN_VERTEX_BLOCK,
    BOTH = PIXEL | VERTEX
};
enum {
    FLOAT_ONE = 0x3f800000
};

/* clang-format off */
#define R(name, ...) {D3DRS_##name, __VA_ARGS__}
const struct state_default render_defaults[] = {
    R(ZENABLE, PIXEL), R(ZWRITEENABLE, PIXEL, TRUE), R(ZFUNC, PIXEL, D3DCMP_LESSEQUAL),
    R(DEPTHBIAS, PIXEL), R(SLOPESCALEDEPTHBIAS, PIXEL),

    R(FILLMODE, PIXEL, D3DFILL_SOLID), R(SHADEMODE, BOTH, D3DSHADE_GOURAUD),
    R(CULLMODE, VERTEX, D3DCULL_CCW), R(LASTPIXEL, PIXEL, TRUE), R(DITHERENABLE, PIXEL),
    R(CLIPPING, VERTEX, TRUE), R(CLIPPLANEENABLE, VERTEX), R(SCISSORTESTENABLE, PIXEL),
    R(MULTISAMPLEANTIALIAS, VERTEX, TRUE), R(MULTISAMPLEMASK, VERTEX, UINT32_MAX),
    R(ANTIALIASEDLINEENABLE, PIXEL), R(DEBUGMONITORTOKEN, 0),

    R(ALPHATESTENABLE, PIXEL), R(ALPHAREF, PIXEL), R(ALPHAFUNC, PIXEL, D3DCMP_ALWAYS),
    R(ALPHABLENDENABLE, PIXEL), R(SRCBLEND, PIXEL, D3DBLEND_ONE),
    R(DESTBLEND, PIXEL, D3DBLEND_ZERO), R(BLENDOP, PIXEL, D3DBLENDOP_ADD),
    R(SEPARATEALPHABLENDENABLE, PIXEL), R(SRCBLENDALPHA, PIXEL, D3DBLEND_ONE),
    R(DESTBLENDALPHA, PIXEL, D3DBLEND_ZERO), R(BLENDOPALPHA, PIXEL, D3DBLENDOP_ADD),
    R(BLENDFACTOR, PIXEL, UINT32_MAX), R(TEXTUREFACTOR, PIXEL, UINT32_MAX),
    R(COLORWRITEENABLE, PIXEL, 15), R(COLORWRITEENABLE1, PIXEL, 15),
    R(COLORWRITEENABLE2, PIXEL, 15), R(COLORWRITEENABLE3, PIXEL, 15), R(SRGBWRITEENABLE, PIXEL),

    R(STENCILENABLE, PIXEL), R(TWOSIDEDSTENCILMODE, PIXEL), R(STENCILREF, PIXEL),
    R(STENCILMASK, PIXEL, UINT32_MAX), R(STENCILWRITEMASK, PIXEL, UINT32_MAX),
    R(STENCILFAIL, PIXEL, D3DSTENCILOP_KEEP), R(STENCILZFAIL, PIXEL, D3DSTENCILOP_KEEP),
    R(STENCILPASS, PIXEL, D3DSTENCILOP_KEEP), R(STENCILFUNC, PIXEL, D3DCMP_ALWAYS),
    R(CCW_STENCILFAIL, PIXEL, D3DSTENCILOP_KEEP), R(CCW_STENCILZFAIL, PIXEL, D3DSTENCILOP_KEEP),
    R(CCW_STENCILPASS, PIXEL, D3DSTENCILOP_KEEP), R(CCW_STENCILFUNC, PIXEL, D3DCMP_ALWAYS),

    R(FOGENABLE, VERTEX), R(FOGCOLOR, VERTEX), R(FOGTABLEMODE, VERTEX), R(FOGVERTEXMODE, VERTEX),
    R(FOGSTART, BOTH), R(FOGEND, BOTH, FLOAT_ONE), R(FOGDENSITY, BOTH, FLOAT_ONE),
    R(RANGEFOGENABLE, VERTEX),

    R(LIGHTING, VERTEX, TRUE), R(SPECULARENABLE, VERTEX), R(AMBIENT, VERTEX),
    R(COLORVERTEX, VERTEX, TRUE), R(LOCALVIEWER, VERTEX, TRUE), R(NORMALIZENORMALS, VERTEX),
    R(DIFFUSEMATERIALSOURCE, VERTEX, D3DMCS_COLOR1), R(AMBIENTMATERIALSOURCE, VERTEX),
    R(SPECULARMATERIALSOURCE, VERTEX, D3DMCS_COLOR2), R(EMISSIVEMATERIALSOURCE, VERTEX),
    R(VERTEXBLEND, VERTEX), R(INDEXEDVERTEXBLENDENABLE, VERTEX), R(TWEENFACTOR, VERTEX),

    R(POINTSIZE, VERTEX, FLOAT_ONE), R(POINTSIZE_MIN, VERTEX, FLOAT_ONE), R(POINTSIZE_MAX, VERTEX),
    R(POINTSPRITEENABLE, VERTEX), R(POINTSCALEENABLE, VERTEX), R(POINTSCALE_A, VERTEX, FLOAT_ONE),
    R(POINTSCALE_B, VERTEX), R(POINTSCALE_C, VERTEX),

    R(PATCHEDGESTYLE, VERTEX), R(POSITIONDEGREE, VERTEX, D3DDEGREE_CUBIC),
    R(NORMALDEGREE, VERTEX, D3DDEGREE_LINEAR), R(MINTESSELLATIONLEVEL, VERTEX, FLOAT_ONE),
    R(MAXTESSELLATIONLEVEL, VERTEX, FLOAT_ONE), R(ENABLEADAPTIVETESSELLATION, VERTEX),
    R(ADAPTIVETESS_X, VERTEX), R(ADAPTIVETESS_Y, VERTEX), R(ADAPTIVETESS_Z, VERTEX, FLOAT_ONE),
    R(ADAPTIVETESS_W, VERTEX),

    R(WRAP0, PIXEL), R(WRAP1, PIXEL), R(WRAP2, PIXEL), R(WRAP3, PIXEL), R(WRAP4, PIXEL),
    R(WRAP5, PIXEL), R(WRAP6, PIXEL), R(WRAP7, PIXEL), R(WRAP8, PIXEL), R(WRAP9, PIXEL),
    R(WRAP10, PIXEL), R(WRAP11, PIXEL), R(WRAP12, PIXEL), R(WRAP13, PIXEL), R(WRAP14, PIXEL),
    R(WRAP15, PIXEL), {0},
};

#define S(name, ...) {D3DTSS_##name, __VA_ARGS__}
const struct state_default stage_defaults[] = {
    S(COLOROP, PIXEL, D3DTOP_DISABLE), S(COLORARG0, PIXEL, D3DTA_CURRENT),
    S(COLORARG1, PIXEL, D3DTA_TEXTURE), S(COLORARG2, PIXEL, D3DTA_CURRENT),
    S(ALPHAOP, PIXEL, D3DTOP_DISABLE), S(ALPHAARG0, PIXEL, D3DTA_CURRENT),
    S(ALPHAARG1, PIXEL, D3DTA_TEXTURE), S(ALPHAARG2, PIXEL, D3DTA_CURRENT),
    S(RESULTARG, PIXEL, D3DTA_CURRENT), S(CONSTANT, 0),
    S(BUMPENVMAT00, PIXEL), S(BUMPENVMAT01, PIXEL), S(BUMPENVMAT10, PIXEL), S(BUMPENVMAT11, PIXEL),
    S(BUMPENVLSCALE, PIXEL), S(BUMPENVLOFFSET, PIXEL),
    S(TEXCOORDINDEX, BOTH), S(TEXTURETRANSFORMFLAGS, BOTH), {0},
};
/* clang-format on */

static const uint32_t sampler_defaults[SAMPLER_STATES] = {
    [D3DSAMP_ADDRESSU] = D3DTADDRESS_WRAP, [D3DSAMP_ADDRESSV] = D3DTADDRESS_WRAP,
    [D3DSAMP_ADDRESSW] = D3DTADDRESS_WRAP, [D3DSAMP_MAGFILTER] = D3DTEXF_POINT,
    [D3DSAMP_MINFILTER] = D3DTEXF_POINT,   [D3DSAMP_MAXANISOTROPY] = 1,
};

void state_release(struct state *state)
{
    for (int i = 0; i < SAMPLER_SLOTS; i++)
        object_assign(&state->textures[i], NULL);
    for (int i = 0; i < STAGE_COUNT; i++)
        object_assign(&state->shaders[i], NULL);
    for (int i = 0; i < MAX_STREAMS; i++)
        object_assign(&state->streams[i].buffer, NULL);
    for (int i = 0; i < MAX_COLOR_TARGETS; i++)
        object_assign(&state->targets[i], NULL);
    object_assign(&state->declaration, NULL);
    object_assign(&state->indices, NULL);
    object_assign(&state->depth, NULL);
}

static void apply_defaults(uint32_t *values, const struct state_default *defaults)
{
    for (; defaults->name; defaults++)
        values[defaults->name] = defaults->value;
}

static void reset_switches(struct device *device)
{
    struct state *state = &device->state;
    D3DCAPS9 caps;
    fill_caps(device->gpu.adapter, &caps);
    apply_defaults(state->render, render_defaults);
    state->render[D3DRS_ZENABLE] = device->own_depth != NULL;
    memcpy(&state->render[D3DRS_POINTSIZE_MAX], &caps.MaxPointSize, sizeof(float));
    for (uint32_t i = 0; i < DXSPV_FIXED_STAGES; i++) {
        apply_defaults(state->stages[i], stage_defaults);
        state->stages[i][D3DTSS_TEXCOORDINDEX] = i;
    }
    state->stages[0][D3DTSS_COLOROP] = D3DTOP_MODULATE;
    state->stages[0][D3DTSS_ALPHAOP] = D3DTOP_SELECTARG1;
    for (int i = 0; i < SAMPLER_SLOTS; i++)
        memcpy(state->samplers[i], sampler_defaults, sizeof(sampler_defaults));
}

void state_reset_targets(struct device *device)
{
    struct state *state = &device->state;
    D3DVIEWPORT9 old = state->viewport;
    for (int i = 1; i < MAX_COLOR_TARGETS; i++)
        object_assign(&state->targets[i], NULL);
    set_render_target(device, 0, device->swap_chain->back_buffers[0]);
    object_assign(&state->depth, device->own_depth);
    state->viewport.MinZ = old.MinZ;
    state->viewport.MaxZ = old.MaxZ;
    device->dirty = DIRTY_ALL;
}

void state_reset(struct device *device)
{
    static const D3DMATRIX identity = {.m = {{1}, {0, 1}, {0, 0, 1}, {0, 0, 0, 1}}};
    struct state *state = &device->state;
    object_assign(&device->recording, NULL);
    device->in_scene = false;
    state_release(state);

    /* State blocks point at the lights, and count on the two highest marks. */
    struct table lights = state->lights;
    uint32_t floats_set = state->floats_set, worlds_set = state->worlds_set;
    memset(state, 0, sizeof(*state));
    state->lights = lights;
    state->floats_set = floats_set;
    state->worlds_set = worlds_set;
    for (size_t i = 0; i < lights.capacity; i++) {
        struct light *light = lights.entries[i];
        if (light)
            light->exists = light->enabled = FALSE;
    }

    reset_switches(device);
    state->view = state->projection = identity;
    for (int i = 0; i < DXSPV_FIXED_STAGES; i++)
        state->texture_matrices[i] = identity;
    for (int i = 0; i < DXSPV_FIXED_WORLDS; i++)
        state->worlds[i] = identity;
    for (int i = 0; i < MAX_STREAMS; i++)
        state->streams[i].frequency = 1;
    state->viewport.MaxZ = 1;
    state_reset_targets(device);
}
