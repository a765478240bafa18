/* The primary display: its modes, and the one device that may have it to itself. */
#ifndef DXSPV_WRAPPERS_D3D9_DISPLAY_DISPLAY_H
#define DXSPV_WRAPPERS_D3D9_DISPLAY_DISPLAY_H

#include "object.h"

/* modes.c. The display always has 32 bits, whatever format a program is told. */

bool is_display_format(D3DFORMAT format);
bool is_back_buffer_format(D3DFORMAT format);
/* The display format that shows a back buffer without conversion. */
D3DFORMAT without_alpha(D3DFORMAT format);

/* Each once, by width, height and rate. */
struct modes {
    D3DDISPLAYMODE *list; /* to be freed */
    UINT count;
};

struct modes display_list_modes(void);
HMONITOR display_monitor(void);
/* Whether a full screen of that size can be had, if only by stretching. */
bool display_takes_size(UINT width, UINT height);
D3DDISPLAYMODE display_mode(void);
D3DDISPLAYROTATION display_rotation(void);
/* Where the display refuses a mode, it keeps the one that it has. */
void display_set_mode(D3DDISPLAYMODE mode);
/* Back to the user's own mode. */
void display_restore_mode(void);

/* Direct3D 9Ex's form of a mode, for a caller that has set its size. */
HRESULT extend_mode(D3DDISPLAYMODE mode, D3DDISPLAYMODEEX *extended);

/* Vulkan does not show the beam, so these follow one that keeps time with the refresh rate. */
D3DRASTER_STATUS beam_status(D3DDISPLAYMODE mode);
UINT beam_refresh_count(D3DDISPLAYMODE mode);
void beam_wait_for_blank(D3DDISPLAYMODE mode);

/* screen.c. These send messages to the program's windows, so call them without the device's lock.
 * An owner is only ever compared. */

enum screen_status {
    SCREEN_HELD,
    SCREEN_AWAY,    /* another program has the focus */
    SCREEN_CHANGED, /* the focus is back, or the mode or the owner has changed */
};

struct screen_request {
    const void *owner;
    HWND focus_window, window;
    D3DDISPLAYMODE mode;
    bool leaves_window; /* D3DCREATE_NOWINDOWCHANGES */
    bool recovers;      /* with the focus, the mode comes back too */
};

void screen_take(const struct screen_request *request);
/* Does nothing for another than the owner. */
void screen_release(const void *owner);
enum screen_status screen_status(const void *owner);
/* The mode that programs are told: that of the full screen while it is held. */
D3DDISPLAYMODE screen_mode(void);
/* GetDisplayModeEx. Either pointer may be NULL. */
HRESULT screen_extended_mode(D3DDISPLAYMODEEX *mode, D3DDISPLAYROTATION *rotation);

/* gamma.c */

struct gamma {
    D3DGAMMARAMP given, shown;
};

/* To the identity. */
void gamma_reset(struct gamma *gamma);

/* window.c */

/* A window that covers the display, and what it was like before. */
struct cover {
    HWND window;
    LONG frame_style, frame_extended_style;
    bool was_topmost;
};

void cover_begin(struct cover *cover, HWND window);
void cover_fit(const struct cover *cover);
void cover_end(struct cover *cover);

/* Puts a procedure before the window's own, which it must call through hook_pass_on. */
void hook_install(HWND window, WNDPROC hook);
void hook_remove(HWND window, WNDPROC hook);
LRESULT hook_pass_on(HWND window, UINT message, WPARAM wparam, LPARAM lparam);
/* DefWindowProc in the window's character set, which is also the hook's. */
LRESULT hook_default(HWND window, UINT message, WPARAM wparam, LPARAM lparam);

#endif
