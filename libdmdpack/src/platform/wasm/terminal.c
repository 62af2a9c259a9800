/* The terminal through the host, which also gives it back when the program ends. */
#include "platform/terminal.h"

#include "platform/wasm/host.h"

#include <stdlib.h>
#include <string.h>
#include <wchar.h>

/* The C library takes standard output for a terminal, and would hand over each line by itself. */
void dmd_os_start_command(void) {
    setvbuf(stdout, NULL, dmd_os_is_interactive(stdout) ? _IOLBF : _IOFBF, 0);
}

void dmd_os_take_raw_input(void) {
}

int dmd_os_character_width(uint32_t code) {
    int width = wcwidth((wchar_t)code);
    return width < 0 ? 1 : width;
}

bool dmd_os_is_interactive(FILE *stream) {
    return dmd_host_is_terminal(fileno(stream));
}

bool dmd_os_is_terminal(FILE *stream) {
    const char *terminal = getenv("TERM");
    return dmd_os_is_interactive(stream) && !(terminal && strcmp(terminal, "dumb") == 0);
}

dmd_terminal_size dmd_os_window_size(void) {
    uint32_t size[2] = {0};
    dmd_host_window_size(size);
    return (dmd_terminal_size){size[0], size[1]};
}

void dmd_os_terminal_enter(void) {
    dmd_host_hold_terminal(true);
}

void dmd_os_terminal_leave(void) {
    fflush(stdout);
    dmd_host_hold_terminal(false);
}

int dmd_os_terminal_key(int timeout_ms) {
    return dmd_host_key(timeout_ms);
}
