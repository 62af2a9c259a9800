/* The Windows console, set to UTF-8 and escape sequences. Its settings outlive the program, so they
 * are put back however it ends. The state is global because the handler of Ctrl+C needs it. */
#include "platform/terminal.h"

#include "platform/windows/win32.h"

#include <fcntl.h>
#include <io.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <timeapi.h>

typedef struct {
    HANDLE console; /* NULL if the stream is none */
    DWORD mode;
} saved_mode;

static saved_mode saved_output, saved_errors, saved_keys;
static UINT saved_code_page;
static atomic_bool taken;

static saved_mode mode_of(FILE *stream) {
    saved_mode now = {dmd_win_handle(_get_osfhandle(_fileno(stream))), 0};
    return GetConsoleMode(now.console, &now.mode) ? now : (saved_mode){0};
}

static void set_mode(saved_mode saved, DWORD on, DWORD off) {
    if (saved.console) {
        SetConsoleMode(saved.console, (saved.mode | on) & ~off);
    }
}

static void send_sequence(const char *sequence) {
    DWORD count = 0;
    WriteFile(saved_output.console, sequence, (DWORD)strlen(sequence), &count, NULL);
}

static void give_back(void) {
    if (atomic_exchange(&taken, false)) {
        send_sequence(DMD_TERMINAL_LEAVE);
        set_mode(saved_keys, 0, 0);
    }
}

static void restore(void) {
    give_back();
    set_mode(saved_output, 0, 0);
    set_mode(saved_errors, 0, 0);
    if (saved_code_page != 0) {
        SetConsoleOutputCP(saved_code_page);
    }
}

static void at_exit(void) {
    fflush(NULL);
    restore();
}

/* It has a thread of its own, and keeps the main one from drawing again before the program ends. */
static BOOL WINAPI on_interrupt(DWORD event) {
    (void)event;
    if (taken) {
        _lock_file(stdout);
    }
    restore();
    return FALSE;
}

void dmd_os_start_command(void) {
    /* Lines end as on any system, and a wire dump is not changed on its way to a file. */
    _setmode(_fileno(stdout), _O_BINARY);
    _setmode(_fileno(stderr), _O_BINARY);
    /* A card reader with no card then gives an error, and no dialog. */
    SetErrorMode(SEM_FAILCRITICALERRORS);
    /* Waits are otherwise multiples of 16 ms, which makes frames uneven. */
    timeBeginPeriod(1);

    saved_output = mode_of(stdout);
    saved_errors = mode_of(stderr);
    if (saved_output.console || saved_errors.console) {
        const DWORD sequences = ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING;
        set_mode(saved_output, sequences, DISABLE_NEWLINE_AUTO_RETURN);
        set_mode(saved_errors, sequences, DISABLE_NEWLINE_AUTO_RETURN);
        saved_code_page = GetConsoleOutputCP();
        SetConsoleOutputCP(CP_UTF8);
        SetConsoleCtrlHandler(on_interrupt, TRUE);
        atexit(at_exit);
    }
}

/* As text, a feed would end at a byte 26, and a line that ends in CR alone would wait for more. */
void dmd_os_take_raw_input(void) {
    if (!dmd_os_is_interactive(stdin)) {
        _setmode(_fileno(stdin), _O_BINARY);
    }
}

bool dmd_os_is_interactive(FILE *stream) {
    return mode_of(stream).console != NULL;
}

/* A console that is set to "legacy" refuses the mode. */
bool dmd_os_is_terminal(FILE *stream) {
    return mode_of(stream).mode & ENABLE_VIRTUAL_TERMINAL_PROCESSING;
}

dmd_terminal_size dmd_os_window_size(void) {
    CONSOLE_SCREEN_BUFFER_INFO screen;
    if (!GetConsoleScreenBufferInfo(GetStdHandle(STD_OUTPUT_HANDLE), &screen)) {
        return (dmd_terminal_size){0};
    }
    return (dmd_terminal_size){(uint32_t)(screen.srWindow.Right - screen.srWindow.Left + 1),
                               (uint32_t)(screen.srWindow.Bottom - screen.srWindow.Top + 1)};
}

void dmd_os_terminal_enter(void) {
    saved_keys = mode_of(stdin);
    taken = true;
    set_mode(saved_keys, ENABLE_WINDOW_INPUT | ENABLE_PROCESSED_INPUT,
             ENABLE_LINE_INPUT | ENABLE_ECHO_INPUT | ENABLE_VIRTUAL_TERMINAL_INPUT);
    send_sequence(DMD_TERMINAL_ENTER);
}

void dmd_os_terminal_leave(void) {
    fflush(stdout);
    give_back();
}

static int key_of(const KEY_EVENT_RECORD *event) {
    switch (event->wVirtualKeyCode) {
    case VK_UP:
        return DMD_TYPED_UP;
    case VK_DOWN:
        return DMD_TYPED_DOWN;
    case VK_RIGHT:
        return DMD_TYPED_RIGHT;
    case VK_LEFT:
        return DMD_TYPED_LEFT;
    default:
        return event->uChar.UnicodeChar <= INT8_MAX ? event->uChar.UnicodeChar : DMD_TYPED_NONE;
    }
}

int dmd_os_terminal_key(int timeout_ms) {
    if (!saved_keys.console) {
        Sleep((DWORD)timeout_ms);
        return DMD_TYPED_NONE;
    }
    if (WaitForSingleObject(saved_keys.console, (DWORD)timeout_ms) == WAIT_TIMEOUT) {
        return DMD_TYPED_NONE;
    }
    INPUT_RECORD input;
    DWORD count = 0;
    if (!ReadConsoleInputW(saved_keys.console, &input, 1, &count)) {
        return 'q';
    }
    if (input.EventType == KEY_EVENT && input.Event.KeyEvent.bKeyDown) {
        return key_of(&input.Event.KeyEvent);
    }
    return input.EventType == WINDOW_BUFFER_SIZE_EVENT ? DMD_TYPED_REDRAW : DMD_TYPED_NONE;
}
