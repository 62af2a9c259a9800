/* The ways of each system: its environment, how it spells paths, where it keeps fonts, and the
 * words that a hint needs. */
#ifndef DMD_PLATFORM_SYSTEM_H
#define DMD_PLATFORM_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

/* As getenv, in UTF-8. */
const char *dmd_os_variable(const char *name);

/* The length of the start that keeps a path from being relative to another: "/", and on Windows
 * also such as "C:", "C:\" and "\\server\share\". 0 if it has none. */
size_t dmd_os_root_length(const char *path);

typedef struct {
    const char *variable; /* the path starts with its value; NULL for none */
    const char *path;
} dmd_os_place;

/* The user's own come first. A NULL path ends them. */
extern const dmd_os_place dmd_os_font_folders[];

#ifdef _WIN32
#define DMD_SEPARATORS "/\\"   /* between the parts of a path */
#define DMD_LIST_SEPARATOR ";" /* between the paths of a list */
#define DMD_SCRATCH_VARIABLE "TMP"
#define DMD_PORT_EXAMPLES "COM3; Device Manager lists them under Ports"
#define DMD_FFMPEG_INSTALL "winget install Gyan.FFmpeg"
#define DMD_RSVG_INSTALL "it is part of librsvg, which MSYS2 has"
#define DMD_IMAGE_WRITER "Raspberry Pi Imager or Etcher"
#else
#define DMD_SEPARATORS "/"
#define DMD_LIST_SEPARATOR ":"
#define DMD_SCRATCH_VARIABLE "TMPDIR"
#define DMD_PORT_EXAMPLES "/dev/ttyACM0, /dev/ttyUSB0 or /dev/cu.usbmodem1101"
#define DMD_FFMPEG_INSTALL "apt-get install ffmpeg, or brew install ffmpeg"
#define DMD_RSVG_INSTALL "apt-get install librsvg2-bin, or brew install librsvg"
#define DMD_IMAGE_WRITER "dd"
#endif

static inline bool dmd_is_separator(char character) {
    return character != '\0' && strchr(DMD_SEPARATORS, character) != NULL;
}

#endif
