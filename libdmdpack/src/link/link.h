/* The host's end of the serial protocol in docs/serial.md. Each function waits for the board's
 * answer, and returns false after reporting an error of the port to the link's context. */
#ifndef DMD_LINK_LINK_H
#define DMD_LINK_LINK_H

#include "api/call.h"
#include "core/command.h"
#include "dmdpack/link.h"
#include "platform/port.h"

#define DMD_NO_ANSWER (-1)

struct dmdpack_link {
    dmd_context context;
    const char *path;
    dmd_os_port port;
    uint32_t patience_ms;
    uint16_t timeout_s;
    bool greeted;
    bool tolerates_silence; /* DMD_NO_ANSWER is then an error only if the port has gone */
    size_t bytes_heard;
    uint8_t sequence;
    dmd_receiver receiver;
    dmd_status_reply reply; /* the last; what older firmware leaves out is 0 */
    dmdpack_status status;
    dmd_buffer status_text;
    dmd_command command; /* the last plain one */
    dmd_buffer shown;    /* the frame that the board has; empty if that is not known */
};

/* The port of the one player on USB. NULL after an error that lists the ports. */
const char *dmd_link_find(dmd_context *context);

/* Sends one message. Returns a dmd_result, or DMD_NO_ANSWER after an error. */
int dmd_link_exchange(dmdpack_link *link, dmd_message_type type, uint32_t argument,
                      const void *payload, size_t size);

/* Reports a result other than DMD_RESULT_OK as "the board did not take WHAT". */
bool dmd_link_is_done(const dmdpack_link *link, int result, const char *what);

/* Sets the board up for a panel other than its card's. */
bool dmd_link_set_drive(dmdpack_link *link, const dmd_drive *drive);

/* Shows a whole wire frame, sending only what differs from the last. The card's show comes back
 * after the link's time-out with no new frame. The brightness is held to 255 - `dim`. */
bool dmd_link_show(dmdpack_link *link, const uint8_t *frame, size_t size, uint8_t dim);

/* Into the back buffer. */
bool dmd_link_write(dmdpack_link *link, uint32_t offset, const uint8_t *bytes, size_t size);

/* Back to the card's show. */
bool dmd_link_release(dmdpack_link *link);

/* Appends the text to `out`, which the result then points into. */
dmdpack_status dmd_status_describe(const dmd_status_reply *reply, dmd_buffer *out);

#endif
