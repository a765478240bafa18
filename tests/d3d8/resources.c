/* Descriptions and locks. */
#include "fixture.h"

static void descriptions_have_sizes(void)
{
    IDirect3DTexture8 *flat;
    IDirect3DVolumeTexture8 *solid;
    D3DSURFACE_DESC surface;
    D3DVOLUME_DESC volume;
    CALL(CreateTexture, 32, 16, 0, 0, D3DFMT_DXT5, D3DPOOL_MANAGED, &flat);
    keep(flat);
    TRY(IDirect3DTexture8_GetLevelDesc(flat, 1, &surface));
    CHECK(surface.Width == 16 && surface.Height == 8 && surface.Size == 128);
    TRY(IDirect3DTexture8_GetLevelDesc(flat, 5, &surface));
    CHECK(surface.Width == 1 && surface.Size == 16);
    CALL(CreateVolumeTexture, 8, 4, 2, 1, 0, D3DFMT_R5G6B5, D3DPOOL_MANAGED, &solid);
    keep(solid);
    TRY(IDirect3DVolumeTexture8_GetLevelDesc(solid, 0, &volume));
    CHECK(volume.Width == 8 && volume.Height == 4 && volume.Depth == 2 && volume.Size == 128);
}

static void only_flat_textures_lock_beyond_their_edges(void)
{
    static const RECT beyond = {4, 2, 12, 4};
    IDirect3DTexture8 *flat;
    IDirect3DCubeTexture8 *cube;
    D3DLOCKED_RECT whole, part;
    CALL(CreateTexture, 8, 8, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &flat);
    TRY(IDirect3DTexture8_LockRect(flat, 0, &whole, NULL, 0));
    keep(flat);
    TRY(IDirect3DTexture8_UnlockRect(flat, 0));
    TRY(IDirect3DTexture8_LockRect(flat, 0, &part, &beyond, 0));
    CHECK((char *)part.pBits - (char *)whole.pBits == 2 * whole.Pitch + 16);

    IDirect3DSurface8 *image = new_image(8, 8, D3DFMT_A8R8G8B8);
    GIVES(D3DERR_INVALIDCALL, IDirect3DSurface8_LockRect(image, &part, &beyond, 0));
    CHECK(!part.pBits && !part.Pitch);
    CALL(CreateCubeTexture, 8, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &cube);
    keep(cube);
    GIVES(D3DERR_INVALIDCALL, IDirect3DCubeTexture8_LockRect(cube, 2, 0, &part, &beyond, 0));
    GIVES(D3DERR_INVALIDCALL, IDirect3DCubeTexture8_LockRect(cube, 2, 1, &part, NULL, 0));
    TRY(IDirect3DCubeTexture8_LockRect(cube, 2, 0, &part, NULL, 0));
    GIVES(D3DERR_INVALIDCALL, IDirect3DCubeTexture8_LockRect(cube, 2, 0, &part, NULL, 0));
    CHECK(!part.pBits && !part.Pitch);
    TRY(IDirect3DCubeTexture8_UnlockRect(cube, 2, 0));
    GIVES(D3DERR_INVALIDCALL, IDirect3DCubeTexture8_UnlockRect(cube, 2, 0));
}

static void a_sample_count_that_the_device_lacks_is_not_available(void)
{
    IDirect3DSurface8 *target;
    GIVES(D3DERR_NOTAVAILABLE,
          IDirect3DDevice8_CreateRenderTarget(device, 8, 8, D3DFMT_A8R8G8B8,
                                              D3DMULTISAMPLE_7_SAMPLES, FALSE, &target));
}

static void an_image_may_have_a_format_that_no_other_surface_has(void)
{
    const D3DFORMAT format = MAKEFOURCC('A', 'T', 'I', '2');
    D3DSURFACE_DESC desc;
    GIVES(D3DERR_NOTAVAILABLE,
          IDirect3D8_CheckDeviceFormat(direct3d, 0, D3DDEVTYPE_HAL, D3DFMT_X8R8G8B8, 0,
                                       D3DRTYPE_SURFACE, format));
    TRY(IDirect3DSurface8_GetDesc(new_image(8, 8, format), &desc));
    CHECK(desc.Format == format && desc.Pool == D3DPOOL_SYSTEMMEM);
}

const struct test resource_tests[] = {
    TEST(descriptions_have_sizes),
    TEST(only_flat_textures_lock_beyond_their_edges),
    TEST(an_image_may_have_a_format_that_no_other_surface_has),
    TEST(a_sample_count_that_the_device_lacks_is_not_available),
    {0},
};
