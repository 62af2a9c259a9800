/* Picks lines of text out of a port's bytes, which may also be frames, parts of frames and noise.
 * A payload may hold anything, such as a command between two line ends. So from the first byte
 * that is not text, no line is trusted until a frame has ended well or the port has been quiet. */
#ifndef DMD_CORE_LINE_H
#define DMD_CORE_LINE_H

#include "command.h"

enum {
    DMD_LINE_QUIET_MS = 100
};

typedef enum {
    DMD_LINE_NONE,
    DMD_LINE_TEXT,
    DMD_LINE_NOISE, /* it came with or after bytes that are neither text nor a frame's start */
    DMD_LINE_FRAME,
} dmd_line_kind;

/* Zero it to begin. */
typedef struct {
    uint8_t doubt;       /* a dmd_line_kind: NONE, or what the bytes may belong to */
    uint16_t doubt_left; /* bytes of text that would be too many for a frame */
    uint16_t count;
    uint16_t bytes; /* of the line just ended; one over the limit stands for any more */
    char text[DMD_LINE_MAX_BYTES];
} dmd_line_reader;

/* `ends_message` is what dmd_message_receive made of the same byte. Gives DMD_LINE_TEXT or
 * DMD_LINE_NOISE at the end of a line that is not empty, which lasts until the next call. */
dmd_line_kind dmd_line_receive(dmd_line_reader *reader, uint8_t byte, bool ends_message);

/* Drops what has come so far, and trusts what comes next. */
static inline void dmd_line_restart(dmd_line_reader *reader) {
    reader->doubt = DMD_LINE_NONE;
    reader->count = 0;
}

#endif
