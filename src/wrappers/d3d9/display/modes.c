/* The display's formats, modes and beam. */
#include "display/display.h"

enum {
    DEFAULT_RATE = 60,
    BLANK_SHARE = 20 /* the blank is as long as a twentieth of the lines */
};

bool is_display_format(D3DFORMAT format)
{
    return format == D3DFMT_X8R8G8B8 || format == D3DFMT_R5G6B5 || format == D3DFMT_X1R5G5B5;
}

D3DFORMAT without_alpha(D3DFORMAT format)
{
    return format == D3DFMT_A8R8G8B8   ? D3DFMT_X8R8G8B8
           : format == D3DFMT_A1R5G5B5 ? D3DFMT_X1R5G5B5
                                       : format;
}

bool is_back_buffer_format(D3DFORMAT format)
{
    return is_display_format(without_alpha(format)) || format == D3DFMT_A2R10G10B10;
}

static D3DDISPLAYMODE from_settings(const DEVMODEW *settings, D3DFORMAT format)
{
    DWORD rate = settings->dmDisplayFrequency > 1 ? settings->dmDisplayFrequency : DEFAULT_RATE;
    return (D3DDISPLAYMODE){settings->dmPelsWidth, settings->dmPelsHeight, rate, format};
}

static DEVMODEW read_settings(DWORD which)
{
    DEVMODEW settings = {.dmSize = sizeof(settings), .dmPelsWidth = 640, .dmPelsHeight = 480};
    EnumDisplaySettingsW(NULL, which, &settings);
    return settings;
}

static int compare_modes(const void *first, const void *second)
{
    const D3DDISPLAYMODE *a = first, *b = second;
    return a->Width != b->Width     ? (int)(a->Width - b->Width)
           : a->Height != b->Height ? (int)(a->Height - b->Height)
                                    : (int)(a->RefreshRate - b->RefreshRate);
}

/* Windows has a mode once for each way to scale it, and programs have little room for them. */
struct modes display_list_modes(void)
{
    DEVMODEW settings = {.dmSize = sizeof(settings)};
    struct modes modes = {0};
    size_t count = 0, capacity = 0;
    for (DWORD i = 0; EnumDisplaySettingsW(NULL, i, &settings); i++) {
        D3DDISPLAYMODE *list = array_grow(modes.list, count, &capacity, sizeof(*list));
        if (!list)
            break;
        modes.list = list;
        if (settings.dmBitsPerPel == 32 && !(settings.dmDisplayFlags & DM_INTERLACED))
            list[count++] = from_settings(&settings, D3DFMT_X8R8G8B8);
    }
    if (count > 0)
        qsort(modes.list, count, sizeof(*modes.list), compare_modes);
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || compare_modes(&modes.list[modes.count - 1], &modes.list[i]) != 0)
            modes.list[modes.count++] = modes.list[i];
    }
    return modes;
}

HMONITOR display_monitor(void)
{
    return MonitorFromPoint((POINT){0, 0}, MONITOR_DEFAULTTOPRIMARY);
}

/* Old programs ask for sizes that every display once had, without looking at the list. */
bool display_takes_size(UINT width, UINT height)
{
    DEVMODEW settings = read_settings(ENUM_CURRENT_SETTINGS);
    bool takes = width >= 320 && height >= 200 && width % 8 == 0 && height % 4 == 0;
    DWORD i = 0;
    do {
        takes |= settings.dmPelsWidth == width && settings.dmPelsHeight == height;
    } while (!takes && EnumDisplaySettingsW(NULL, i++, &settings));
    return takes;
}

D3DDISPLAYMODE display_mode(void)
{
    DEVMODEW settings = read_settings(ENUM_CURRENT_SETTINGS);
    return from_settings(&settings, D3DFMT_X8R8G8B8);
}

D3DDISPLAYROTATION display_rotation(void)
{
    DEVMODEW settings = read_settings(ENUM_CURRENT_SETTINGS);
    DWORD quarters = settings.dmFields & DM_DISPLAYORIENTATION ? settings.dmDisplayOrientation : 0;
    return (D3DDISPLAYROTATION)(D3DDISPLAYROTATION_IDENTITY + quarters);
}

/* A rate of 0 stands for any. */
static bool is_in_mode(D3DDISPLAYMODE mode)
{
    D3DDISPLAYMODE now = display_mode();
    return now.Width == mode.Width && now.Height == mode.Height &&
           (!mode.RefreshRate || now.RefreshRate == mode.RefreshRate);
}

void display_set_mode(D3DDISPLAYMODE mode)
{
    DEVMODEW settings = {.dmSize = sizeof(settings),
                         .dmFields = DM_PELSWIDTH | DM_PELSHEIGHT | DM_DISPLAYFREQUENCY,
                         .dmPelsWidth = mode.Width,
                         .dmPelsHeight = mode.Height,
                         .dmDisplayFrequency = mode.RefreshRate};
    if (mode.RefreshRate && !is_in_mode(mode))
        ChangeDisplaySettingsW(&settings, CDS_FULLSCREEN);
    mode.RefreshRate = 0;
    settings.dmFields &= ~(DWORD)DM_DISPLAYFREQUENCY;
    if (!is_in_mode(mode))
        ChangeDisplaySettingsW(&settings, CDS_FULLSCREEN);
}

void display_restore_mode(void)
{
    DEVMODEW own = read_settings(ENUM_REGISTRY_SETTINGS);
    if (!is_in_mode(from_settings(&own, D3DFMT_X8R8G8B8)))
        ChangeDisplaySettingsW(NULL, 0);
}

HRESULT extend_mode(D3DDISPLAYMODE mode, D3DDISPLAYMODEEX *extended)
{
    if (!extended || extended->Size != sizeof(*extended))
        return D3DERR_INVALIDCALL;
    *extended = (D3DDISPLAYMODEEX){sizeof(*extended), mode.Width,  mode.Height,
                                   mode.RefreshRate,  mode.Format, D3DSCANLINEORDERING_PROGRESSIVE};
    return D3D_OK;
}

static uint64_t lines_in_refresh(D3DDISPLAYMODE mode)
{
    return mode.Height + mode.Height / BLANK_SHARE + 1;
}

/* Since the machine started. Programs leave the x87 too coarse for this, hence the integers. */
static uint64_t lines_so_far(D3DDISPLAYMODE mode)
{
    LARGE_INTEGER now, frequency;
    QueryPerformanceCounter(&now);
    QueryPerformanceFrequency(&frequency);
    uint64_t ticks = (uint64_t)now.QuadPart, second = (uint64_t)frequency.QuadPart;
    uint64_t lines_in_second = lines_in_refresh(mode) * mode.RefreshRate;
    return ticks / second * lines_in_second + ticks % second * lines_in_second / second;
}

D3DRASTER_STATUS beam_status(D3DDISPLAYMODE mode)
{
    UINT line = (UINT)(lines_so_far(mode) % lines_in_refresh(mode));
    return line < mode.Height ? (D3DRASTER_STATUS){FALSE, line} : (D3DRASTER_STATUS){TRUE, 0};
}

UINT beam_refresh_count(D3DDISPLAYMODE mode)
{
    return (UINT)(lines_so_far(mode) / lines_in_refresh(mode));
}

void beam_wait_for_blank(D3DDISPLAYMODE mode)
{
    uint64_t whole = lines_in_refresh(mode);
    uint64_t left = whole - (lines_so_far(mode) + whole - mode.Height) % whole;
    Sleep((DWORD)(1000 * left / (whole * mode.RefreshRate) + 1));
}
