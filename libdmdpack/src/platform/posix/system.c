/* The ways of Linux and macOS. Neither has the other's font folders, so both look in all. */
#include "platform/system.h"

#include <stdlib.h>

const dmd_os_place dmd_os_font_folders[] = {
    {"XDG_DATA_HOME", "/fonts"}, {"HOME", "/.local/share/fonts"},  {"HOME", "/.fonts"},
    {"HOME", "/Library/Fonts"},  {NULL, "/usr/local/share/fonts"}, {NULL, "/usr/share/fonts"},
    {NULL, "/Library/Fonts"},    {NULL, "/System/Library/Fonts"},  {0},
};

const char *dmd_os_variable(const char *name) {
    return getenv(name);
}

size_t dmd_os_root_length(const char *path) {
    return strspn(path, "/");
}
