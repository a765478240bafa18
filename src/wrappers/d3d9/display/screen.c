/* The full screen, which follows the focus.
 *
 * There is one, as there is one display, and it points into no device. So the focus window's hook
 * needs no lock, and the program may reset or release its device in any message. */
#include "display/display.h"

static struct {
    struct screen_request request;
    struct cover cover;
    D3DDISPLAYMODE real_mode; /* which is not the request's if the picture is stretched */
    bool refits;              /* the next time that the program resizes the window */
    _Atomic enum screen_status status;
    _Atomic int changes; /* of ours, under way */
} screen;

static UINT refit_message(void)
{
    return RegisterWindowMessageW(L"dxspv-refit");
}

static void set_mode(void)
{
    display_set_mode(screen.request.mode);
    screen.real_mode = display_mode();
}

static void lose_focus(void)
{
    screen.status = SCREEN_CHANGED;
    screen.changes++;
    display_restore_mode();
    if (screen.cover.window && IsWindowVisible(screen.cover.window))
        ShowWindow(screen.cover.window, SW_MINIMIZE);
    screen.changes--;
    screen.status = SCREEN_AWAY;
}

static void regain_focus(void)
{
    HWND window = screen.cover.window;
    screen.status = screen.request.recovers ? SCREEN_HELD : SCREEN_CHANGED;
    screen.changes++;
    if (screen.request.recovers)
        set_mode();
    /* Whoever activates the focus window also restores it. */
    if (window != screen.request.focus_window && IsIconic(window))
        ShowWindow(window, SW_SHOWNOACTIVATE);
    cover_fit(&screen.cover);
    screen.changes--;
}

static void notice_mode(void)
{
    D3DDISPLAYMODE now = display_mode();
    if (screen.status == SCREEN_HELD &&
        (now.Width != screen.real_mode.Width || now.Height != screen.real_mode.Height))
        screen.status = SCREEN_CHANGED;
}

static void refit(void)
{
    screen.changes++;
    if (screen.status == SCREEN_HELD)
        cover_fit(&screen.cover);
    screen.changes--;
}

/* Programs answer WM_SIZE with Reset, so Direct3D hides from them what it does to the windows. */
static bool is_hidden(UINT message)
{
    switch (message) {
    case WM_ACTIVATE:
    case WM_IME_SETCONTEXT:
    case WM_KILLFOCUS:
    case WM_NCACTIVATE: return screen.request.window != screen.request.focus_window;
    case WM_ERASEBKGND:
    case WM_GETICON:
    case WM_GETMINMAXINFO:
    case WM_GETTEXT:
    case WM_MOVE:
    case WM_NCCALCSIZE:
    case WM_NCPAINT:
    case WM_SHOWWINDOW:
    case WM_SIZE:
    case WM_STYLECHANGED:
    case WM_STYLECHANGING:
    case WM_SYNCPAINT:
    case WM_WINDOWPOSCHANGED:
    case WM_WINDOWPOSCHANGING: return true;
    default: return false;
    }
}

static void follow(HWND window, UINT message, WPARAM wparam)
{
    if (message == WM_ACTIVATEAPP && !wparam && screen.status != SCREEN_AWAY) {
        lose_focus();
    } else if (message == WM_ACTIVATEAPP && wparam && screen.status == SCREEN_AWAY) {
        regain_focus();
    } else if (message == WM_DISPLAYCHANGE) {
        notice_mode();
    } else if (message == WM_SYSCOMMAND && (wparam & 0xfff0) == SC_RESTORE) {
        hook_default(window, message, wparam, 0); /* programs swallow it in the full screen */
    } else if (message == WM_SIZE && wparam == SIZE_RESTORED && screen.refits) {
        screen.refits = false;
        PostMessageW(window, refit_message(), 0, 0);
    } else if (message > WM_APP && message == refit_message()) {
        refit();
    }
}

static LRESULT CALLBACK hook(HWND window, UINT message, WPARAM wparam, LPARAM lparam)
{
    if (message == WM_NCCALCSIZE && window == screen.cover.window && !IsIconic(window))
        return 0; /* leaves no room for a menu, or for a frame that the program puts back */
    if (window == screen.request.focus_window) {
        if (screen.changes > 0 && is_hidden(message))
            return hook_default(window, message, wparam, lparam);
        if (screen.changes == 0)
            follow(window, message, wparam);
    }
    return hook_pass_on(window, message, wparam, lparam);
}

void screen_take(const struct screen_request *request)
{
    HWND focus = request->focus_window;
    if (screen.request.owner != request->owner || screen.request.focus_window != focus)
        screen_release(screen.request.owner);
    if (GetForegroundWindow() != focus) {
        SetWindowPos(focus, HWND_TOP, 0, 0, 0, 0, SWP_NOMOVE | SWP_NOSIZE);
        SetForegroundWindow(focus);
    }
    screen.request = *request;
    screen.status = SCREEN_HELD;
    screen.changes++;
    hook_install(focus, hook);
    set_mode();
    if (!request->leaves_window)
        cover_begin(&screen.cover, request->window);
    screen.refits = screen.cover.window == focus;
    screen.changes--;
}

void screen_release(const void *owner)
{
    HWND focus = screen.request.focus_window;
    if (!owner || owner != screen.request.owner)
        return;
    screen.request.owner = NULL;
    screen.changes++;
    display_restore_mode();
    cover_end(&screen.cover);
    screen.changes--;
    /* Unless the program has taken the screen again, in one of those messages. */
    if (!screen.request.owner) {
        screen.request = (struct screen_request){0};
        hook_remove(focus, hook);
    }
}

enum screen_status screen_status(const void *owner)
{
    HWND focus = screen.request.focus_window;
    if (owner != screen.request.owner)
        return SCREEN_CHANGED;
    /* A procedure that was put before the hook may have kept WM_ACTIVATEAPP from it. */
    if (screen.status == SCREEN_AWAY && GetForegroundWindow() == focus && !IsIconic(focus))
        regain_focus();
    return screen.status;
}

D3DDISPLAYMODE screen_mode(void)
{
    D3DDISPLAYMODE mode = display_mode();
    if (screen.request.owner && screen.status == SCREEN_HELD) {
        mode.Width = screen.request.mode.Width;
        mode.Height = screen.request.mode.Height;
        mode.Format = screen.request.mode.Format;
    }
    return mode;
}

HRESULT screen_extended_mode(D3DDISPLAYMODEEX *mode, D3DDISPLAYROTATION *rotation)
{
    if (rotation)
        *rotation = display_rotation();
    return mode ? extend_mode(screen_mode(), mode) : D3D_OK;
}
