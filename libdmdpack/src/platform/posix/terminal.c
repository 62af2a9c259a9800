/* Raw keys and the alternate screen. The state is global because signal handlers need it. */
#include "platform/terminal.h"

#include "platform/posix/ready.h"

#include <errno.h>
#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <termios.h>
#include <unistd.h>
#include <wchar.h>

/* The bytes of an arrow key come together; a pause this long means the Escape key itself. */
#define SEQUENCE_MS 30

static const int ending_signals[] = {SIGINT,  SIGTERM, SIGHUP, SIGQUIT, SIGABRT,
                                     SIGSEGV, SIGBUS,  SIGFPE, SIGPIPE};

static struct termios saved_modes;
static volatile sig_atomic_t has_keys;
static volatile sig_atomic_t taken;
static volatile sig_atomic_t must_redraw;

void dmd_os_take_raw_input(void) {
}

void dmd_os_start_command(void) {
    /* Only for the widths of characters, so that a caret lines up under Chinese text. */
    if (!setlocale(LC_CTYPE, "C.UTF-8")) {
        setlocale(LC_CTYPE, "");
    }
    /* A file-size limit then fails a write, as a full disk does, and is reported. */
    signal(SIGXFSZ, SIG_IGN);
    /* Ignored, as some parents leave it, it would lose the exit status of each child. */
    signal(SIGCHLD, SIG_DFL);
    /* Each tile of a wall keeps its pack open, and a large wall has more than the usual 1,024. */
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) == 0) {
        files.rlim_cur = files.rlim_max;
        setrlimit(RLIMIT_NOFILE, &files);
    }
}

int dmd_os_character_width(uint32_t code) {
    int width = wcwidth((wchar_t)code);
    return width < 0 ? 1 : width;
}

bool dmd_os_is_interactive(FILE *stream) {
    return isatty(fileno(stream));
}

bool dmd_os_is_terminal(FILE *stream) {
    const char *terminal = getenv("TERM");
    return dmd_os_is_interactive(stream) && !(terminal && strcmp(terminal, "dumb") == 0);
}

dmd_terminal_size dmd_os_window_size(void) {
    struct winsize size = {0};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
    return (dmd_terminal_size){size.ws_col, size.ws_row};
}

static void send_sequence(const char *sequence, size_t size) {
    if (write(STDOUT_FILENO, sequence, size) < 0) {
        /* The terminal has gone, and its SIGHUP ends the program. */
        return;
    }
}

static void take(void) {
    has_keys = tcgetattr(STDIN_FILENO, &saved_modes) == 0;
    taken = 1;
    if (has_keys) {
        struct termios raw = saved_modes;
        raw.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
        raw.c_cc[VMIN] = 1;
        tcsetattr(STDIN_FILENO, TCSANOW, &raw);
    }
    send_sequence(DMD_TERMINAL_ENTER, sizeof DMD_TERMINAL_ENTER - 1);
}

static void give_back(void) {
    if (taken) {
        send_sequence(DMD_TERMINAL_LEAVE, sizeof DMD_TERMINAL_LEAVE - 1);
        if (has_keys) {
            tcsetattr(STDIN_FILENO, TCSANOW, &saved_modes);
        }
        taken = 0;
    }
}

static void on_signal(int number) {
    int saved_errno = errno;
    if (number == SIGTSTP) {
        give_back();
        raise(SIGSTOP);
        take();
    } else if (number != SIGWINCH) {
        give_back();
        signal(number, SIG_DFL);
        raise(number);
    }
    must_redraw = 1;
    errno = saved_errno;
}

void dmd_os_terminal_enter(void) {
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    for (size_t i = 0; i < sizeof ending_signals / sizeof *ending_signals; i++) {
        sigaction(ending_signals[i], &action, NULL);
    }
    sigaction(SIGTSTP, &action, NULL);
    sigaction(SIGWINCH, &action, NULL);
    take();
}

void dmd_os_terminal_leave(void) {
    fflush(stdout);
    signal(SIGTSTP, SIG_DFL);
    give_back();
}

static int next_byte(int timeout_ms) {
    unsigned char byte = 0;
    if (!dmd_becomes_ready(has_keys ? STDIN_FILENO : -1, POLLIN, timeout_ms)) {
        return DMD_TYPED_NONE;
    }
    return read(STDIN_FILENO, &byte, 1) == 1 ? byte : 'q';
}

int dmd_os_terminal_key(int timeout_ms) {
    if (must_redraw) {
        must_redraw = 0;
        return DMD_TYPED_REDRAW;
    }
    int key = next_byte(timeout_ms);
    if (key != DMD_TYPED_ESCAPE || next_byte(SEQUENCE_MS) == DMD_TYPED_NONE) {
        return key;
    }
    /* Any parameters come before the final letter. */
    do {
        key = next_byte(SEQUENCE_MS);
    } while (key != DMD_TYPED_NONE && key < '@');
    return key >= 'A' && key <= 'D' ? DMD_TYPED_UP + key - 'A' : DMD_TYPED_NONE;
}
