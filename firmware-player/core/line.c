/* The byte that starts a frame is never part of UTF-8. Where that is lost, the frame's header still
 * has a control character in it. */
#include "line.h"

#if !DMD_SMALL

enum {
    /* If every byte were escaped. */
    MAX_FRAME_BYTES = 2 * (DMD_MESSAGE_HEADER_BYTES + DMD_MAX_PAYLOAD + DMD_CRC_BYTES),
};

dmd_line_kind dmd_line_receive(dmd_line_reader *reader, uint8_t byte, bool ends_message) {
    bool ends_line = byte == '\r' || byte == '\n';
    if (ends_message) {
        dmd_line_restart(reader);
        return DMD_LINE_NONE;
    }
    if (byte == DMD_SLIP_END || (byte < ' ' && byte != '\t' && !ends_line)) {
        bool in_frame = byte == DMD_SLIP_END || reader->doubt == DMD_LINE_FRAME;
        reader->doubt = in_frame ? DMD_LINE_FRAME : DMD_LINE_NOISE;
        reader->doubt_left = MAX_FRAME_BYTES;
    } else if (reader->doubt_left > 0) {
        reader->doubt_left--;
    }
    if (!ends_line) {
        if (reader->count < DMD_LINE_MAX_BYTES) {
            reader->text[reader->count] = (char)byte;
        }
        if (reader->count <= DMD_LINE_MAX_BYTES) {
            reader->count++;
        }
        return DMD_LINE_NONE;
    }
    dmd_line_kind doubt = reader->doubt;
    reader->bytes = reader->count;
    reader->count = 0;
    if (reader->doubt_left == 0) {
        reader->doubt = DMD_LINE_NONE;
    }
    if (reader->bytes == 0 || doubt == DMD_LINE_FRAME) {
        return DMD_LINE_NONE;
    }
    return doubt == DMD_LINE_NONE ? DMD_LINE_TEXT : DMD_LINE_NOISE;
}

#endif
