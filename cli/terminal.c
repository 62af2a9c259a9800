/* Raw keys and the alternate screen. The state is global because signal handlers need it. */
#include "terminal.h"

#include "report.h"

#include "base/numbers.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#define DEFAULT_COLUMNS 80
#define UNLIMITED_ROWS 10000
/* The bytes of an arrow key come together; a pause this long means the Escape key itself. */
#define SEQUENCE_MS 30

/* Alternate screen, no cursor, no wrapping; and the way back. */
static const char enter_sequence[] = "\033[?1049h\033[?25l\033[?7l\033[2J";
static const char leave_sequence[] = "\033[0m\033[?7h\033[?25h\033[?1049l";

static const int ending_signals[] = {SIGINT,  SIGTERM, SIGHUP, SIGQUIT, SIGABRT,
                                     SIGSEGV, SIGBUS,  SIGFPE, SIGPIPE};

static struct termios saved_modes;
static volatile sig_atomic_t has_keys;
static volatile sig_atomic_t taken;
static volatile sig_atomic_t must_redraw;

static int32_t size_from(const char *variable, int32_t measured, int32_t fallback) {
    const char *text = getenv(variable);
    long given = text ? strtol(text, NULL, 10) : 0;
    if (measured > 0) {
        return measured;
    }
    return given > 0 && given <= UINT16_MAX ? (int32_t)given : fallback;
}

dmd_text_screen cli_terminal_screen(void) {
    struct winsize size = {0};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
    return (dmd_text_screen){size_from("COLUMNS", size.ws_col, DEFAULT_COLUMNS),
                             size_from("LINES", size.ws_row, UNLIMITED_ROWS),
                             cli_wants_color(stdout), "\n"};
}

static void send(const char *sequence, size_t size) {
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
    send(enter_sequence, sizeof enter_sequence - 1);
}

static void give_back(void) {
    if (taken) {
        send(leave_sequence, sizeof leave_sequence - 1);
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

void cli_terminal_enter(void) {
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    for (size_t i = 0; i < DMD_COUNT(ending_signals); i++) {
        sigaction(ending_signals[i], &action, NULL);
    }
    sigaction(SIGTSTP, &action, NULL);
    sigaction(SIGWINCH, &action, NULL);
    take();
}

void cli_terminal_leave(void) {
    fflush(stdout);
    signal(SIGTSTP, SIG_DFL);
    give_back();
}

static int next_byte(int timeout_ms) {
    struct pollfd keys = {has_keys ? STDIN_FILENO : -1, POLLIN, 0};
    unsigned char byte = 0;
    if (poll(&keys, 1, timeout_ms) <= 0) {
        return CLI_KEY_NONE;
    }
    return read(STDIN_FILENO, &byte, 1) == 1 ? byte : 'q';
}

int cli_terminal_key(double timeout_s) {
    if (must_redraw) {
        must_redraw = 0;
        return CLI_KEY_REDRAW;
    }
    int key = next_byte(timeout_s > 0 ? (int)ceil(timeout_s * 1000) : 0);
    if (key != CLI_KEY_ESCAPE || next_byte(SEQUENCE_MS) == CLI_KEY_NONE) {
        return key;
    }
    /* Any parameters come before the final letter. */
    do {
        key = next_byte(SEQUENCE_MS);
    } while (key != CLI_KEY_NONE && key < '@');
    return key >= 'A' && key <= 'D' ? CLI_KEY_UP + key - 'A' : CLI_KEY_NONE;
}
