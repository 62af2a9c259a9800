/* What the environment says of the terminal. */
#include "platform/terminal.h"

#include "platform/system.h"

#include <stdlib.h>

#define DEFAULT_COLUMNS 80
#define UNLIMITED_ROWS 10000

bool dmd_os_wants_color(FILE *stream) {
    const char *refusal = dmd_os_variable("NO_COLOR");
    return dmd_os_is_terminal(stream) && !(refusal && refusal[0]);
}

static uint32_t size_from(const char *variable, uint32_t measured, uint32_t fallback) {
    const char *text = dmd_os_variable(variable);
    long given = text ? strtol(text, NULL, 10) : 0;
    if (measured > 0) {
        return measured;
    }
    return given > 0 && given <= UINT16_MAX ? (uint32_t)given : fallback;
}

dmd_terminal_size dmd_os_terminal_size(void) {
    dmd_terminal_size window = dmd_os_window_size();
    return (dmd_terminal_size){size_from("COLUMNS", window.columns, DEFAULT_COLUMNS),
                               size_from("LINES", window.rows, UNLIMITED_ROWS)};
}
