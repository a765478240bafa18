/* What a full screen does to a window: it loses its frame, and gains a procedure. */
#include "display/display.h"

static const WCHAR own_procedure[] = L"dxspv-window-procedure";

static void add_styles(HWND window, int which, LONG styles)
{
    if (styles)
        SetWindowLongW(window, which, GetWindowLongW(window, which) | styles);
}

/* Gives those that the window had. */
static LONG remove_styles(HWND window, int which, LONG styles)
{
    LONG old = GetWindowLongW(window, which);
    if (old & styles)
        SetWindowLongW(window, which, old & ~styles);
    return old & styles;
}

/* Direct3D takes the display and ignores the frame. A Vulkan surface is only the client area. */
void cover_begin(struct cover *cover, HWND window)
{
    if (cover->window != window) {
        cover_end(cover);
        cover->window = window;
        cover->was_topmost = GetWindowLongW(window, GWL_EXSTYLE) & WS_EX_TOPMOST;
    }
    LONG style = remove_styles(window, GWL_STYLE, WS_OVERLAPPEDWINDOW);
    LONG extended_style = remove_styles(window, GWL_EXSTYLE, WS_EX_OVERLAPPEDWINDOW);
    cover->frame_style |= style;
    cover->frame_extended_style |= extended_style;
    if (IsIconic(window))
        ShowWindow(window, SW_RESTORE);
    cover_fit(cover);
    if (!IsWindowVisible(window))
        ShowWindow(window, SW_SHOW);
}

void cover_fit(const struct cover *cover)
{
    if (cover->window) {
        SetWindowPos(cover->window, HWND_TOPMOST, 0, 0, GetSystemMetrics(SM_CXSCREEN),
                     GetSystemMetrics(SM_CYSCREEN), SWP_FRAMECHANGED | SWP_NOACTIVATE);
    }
}

/* As in Direct3D, the program puts its window back where it wants it. */
void cover_end(struct cover *cover)
{
    struct cover ended = *cover;
    *cover = (struct cover){0};
    if (!ended.window)
        return;
    /* A program that has already given its window a frame has chosen one. */
    if (!(GetWindowLongW(ended.window, GWL_STYLE) & WS_OVERLAPPEDWINDOW)) {
        add_styles(ended.window, GWL_STYLE, ended.frame_style);
        add_styles(ended.window, GWL_EXSTYLE, ended.frame_extended_style);
    }
    SetWindowPos(ended.window, ended.was_topmost ? HWND_TOPMOST : HWND_NOTOPMOST, 0, 0, 0, 0,
                 SWP_FRAMECHANGED | SWP_NOACTIVATE | SWP_NOMOVE | SWP_NOSIZE);
}

/* The other character set would give a handle for the procedure, and convert its messages. */
static LONG_PTR exchange_procedure(HWND window, LONG_PTR procedure)
{
    return IsWindowUnicode(window) ? SetWindowLongPtrW(window, GWLP_WNDPROC, procedure)
                                   : SetWindowLongPtrA(window, GWLP_WNDPROC, procedure);
}

static LONG_PTR first_procedure(HWND window)
{
    return IsWindowUnicode(window) ? GetWindowLongPtrW(window, GWLP_WNDPROC)
                                   : GetWindowLongPtrA(window, GWLP_WNDPROC);
}

/* NOLINTBEGIN(performance-no-int-to-ptr): Windows keeps procedures as integers */

void hook_install(HWND window, WNDPROC hook)
{
    DWORD process = 0;
    GetWindowThreadProcessId(window, &process);
    if (process == GetCurrentProcessId() && !GetPropW(window, own_procedure) &&
        SetPropW(window, own_procedure, (HANDLE)first_procedure(window)))
        exchange_procedure(window, (LONG_PTR)hook);
}

/* A procedure that was put before the hook goes on calling it, so then it stays. */
void hook_remove(HWND window, WNDPROC hook)
{
    HANDLE own = GetPropW(window, own_procedure);
    if (own && first_procedure(window) == (LONG_PTR)hook) {
        exchange_procedure(window, (LONG_PTR)own);
        RemovePropW(window, own_procedure);
    }
}

LRESULT hook_pass_on(HWND window, UINT message, WPARAM wparam, LPARAM lparam)
{
    WNDPROC own = (WNDPROC)(LONG_PTR)GetPropW(window, own_procedure);
    if (!own) /* the hook was removed while it handled this message */
        return SendMessageW(window, message, wparam, lparam);
    return IsWindowUnicode(window) ? CallWindowProcW(own, window, message, wparam, lparam)
                                   : CallWindowProcA(own, window, message, wparam, lparam);
}

/* NOLINTEND(performance-no-int-to-ptr) */

LRESULT hook_default(HWND window, UINT message, WPARAM wparam, LPARAM lparam)
{
    return IsWindowUnicode(window) ? DefWindowProcW(window, message, wparam, lparam)
                                   : DefWindowProcA(window, message, wparam, lparam);
}
