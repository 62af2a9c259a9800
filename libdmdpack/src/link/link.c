/* One message at a time, sent again until it is answered: the protocol makes each safe to repeat.
 */
#include "link/link.h"

#include "base/numbers.h"
#include "core/calendar.h"
#include "core/drive.h"
#include "platform/clock.h"
#include "platform/system.h"

#include <errno.h>
#include <libdeflate.h>
#include <lz4.h>
#include <string.h>

enum {
    /* An Uno that resets as its port opens takes about 2 s to answer, and longer with a slow card.
     */
    USUAL_PATIENCE_MS = 5000,
    RESEND_MS = 1000,
    /* While a board may still be starting, so that little time is lost once it has. */
    GREETING_MS = 250,
    OFFSET_BYTES = 4,
    READ_BYTES = 256,
    /* With a whole frame each time but the first. */
    MAX_FRAME_TRIES = 3,
};

static void release(void *object) {
    dmdpack_link *link = object;
    dmd_os_port_close(link->port);
    dmd_buffer_free(&link->shown);
    dmd_buffer_free(&link->status_text);
}

static void put_byte(void *buffer, uint8_t byte) {
    dmd_buffer_u8(buffer, byte);
}

/* 1 once the reply is in the receiver, 0 when time is up, and -1 if the port has gone. */
static int await_reply(dmdpack_link *link, uint8_t type, int64_t until_ms) {
    const dmd_message *reply = &link->receiver.message;
    while (dmd_os_now_ms() < until_ms) {
        uint8_t bytes[READ_BYTES];
        ptrdiff_t count = dmd_os_port_read(link->port, bytes, sizeof bytes, until_ms);
        if (count < 0) {
            return -1;
        }
        link->bytes_heard += (size_t)count;
        for (ptrdiff_t i = 0; i < count; i++) {
            if (dmd_message_receive(&link->receiver, bytes[i]) &&
                reply->type == (type | DMD_MESSAGE_REPLY) && reply->sequence == link->sequence) {
                return 1;
            }
        }
    }
    return 0;
}

static void report_silence(const dmdpack_link *link, bool gone) {
    dmd_diag *diag = link->context.diag;
    if (gone || link->greeted) {
        dmd_file_error(diag, link->path, "%s",
                       gone ? "the port has gone" : "the board has stopped answering");
        dmd_hint(diag, "check its cable and its power");
        return;
    }
    dmd_file_error(diag, link->path, "no player answered in %g s%s",
                   (double)link->patience_ms / DMD_SECOND_MS,
                   link->bytes_heard > 0 ? ", though something is sending" : "");
    dmd_hint(diag, "check that this is the board's port, that it runs the dmdpack firmware, and "
                   "that RX and TX are wired crosswise");
}

int dmd_link_exchange(dmdpack_link *link, dmd_message_type type, uint32_t argument,
                      const void *payload, size_t size) {
    dmd_message message = {
        .type = (uint8_t)type, .sequence = ++link->sequence, .argument = (uint16_t)argument};
    dmd_buffer line = {0};
    if (size > 0) {
        memcpy(message.payload.bytes, payload, size);
    }
    dmd_message_send(&message, size, put_byte, &line);
    int outcome = 0;
    const int64_t end_ms = dmd_os_now_ms() + link->patience_ms;
    while (!line.failed && outcome == 0 && dmd_os_now_ms() < end_ms) {
        int64_t until_ms = dmd_os_now_ms() + (link->greeted ? RESEND_MS : GREETING_MS);
        outcome = dmd_os_port_write(link->port, line.bytes, line.size, until_ms) < 0
                      ? -1
                      : await_reply(link, message.type, until_ms < end_ms ? until_ms : end_ms);
    }
    if (line.failed) {
        dmd_out_of_memory(link->context.diag);
    } else if (outcome < 0 || (outcome == 0 && !link->tolerates_silence)) {
        report_silence(link, outcome < 0);
    }
    dmd_buffer_free(&line);
    return outcome > 0 ? link->receiver.message.argument : DMD_NO_ANSWER;
}

bool dmd_link_is_done(const dmdpack_link *link, int result, const char *what) {
    static const char *const reasons[] = {
        [DMD_RESULT_UNKNOWN_MESSAGE] = "its firmware is too old",
        [DMD_RESULT_BAD_ARGUMENT] = "that is out of range",
        [DMD_RESULT_NO_PANEL] = "it has no sign on a card, and so knows of no panel",
        [DMD_RESULT_UNKNOWN_NAME] = "its sign has none of that name",
        [DMD_RESULT_WRONG_CRC] = "the frame keeps arriving damaged",
        [DMD_RESULT_TOO_BIG] = "it has too little memory",
        [DMD_RESULT_UNSUPPORTED_PANEL] = "it cannot drive that kind",
        [DMD_RESULT_CLOCK_CHIP_FAILED] = "its clock chip did not answer, so a reset will lose it",
        [DMD_RESULT_NOT_SAVED] = "a kept value could not be stored, so its memory may be worn out",
    };
    if (result == DMD_RESULT_OK || result == DMD_NO_ANSWER) {
        return result == DMD_RESULT_OK;
    }
    return dmd_file_error(link->context.diag, link->path, "the board did not take %s: %s", what,
                          (size_t)result < DMD_COUNT(reasons) && reasons[result]
                              ? reasons[result]
                              : "it gives an unknown reason");
}

static bool ask_status(dmdpack_link *link) {
    if (!dmd_link_is_done(link, dmd_link_exchange(link, DMD_MESSAGE_STATUS, 0, NULL, 0),
                          "the request for status")) {
        return false;
    }
    link->greeted = true;
    size_t size = link->receiver.payload_bytes;
    memset(&link->reply, 0, sizeof link->reply);
    memcpy(&link->reply, &link->receiver.message.payload,
           size < sizeof link->reply ? size : sizeof link->reply);
    return (size >= offsetof(dmd_status_reply, faults) &&
            link->reply.protocol == DMD_PROTOCOL_VERSION &&
            link->reply.max_payload >= DMD_SMALL_MAX_PAYLOAD) ||
           dmd_file_error(link->context.diag, link->path,
                          "the board's firmware speaks another version of the protocol");
}

static bool open_port(dmdpack_link *link) {
    dmd_diag *diag = link->context.diag;
    int fault = dmd_os_port_open(link->path, &link->port);
    if (fault == ENOTTY) {
        dmd_file_error(diag, link->path, "this is not a serial port");
    } else if (fault == EWOULDBLOCK) {
        dmd_file_error(diag, link->path, "another program is using the port");
        dmd_hint(diag, "close any serial monitor, and stop any other 'dmdpack send'");
    } else if (fault != 0) {
        dmd_file_error(diag, link->path, "cannot open the port: %s", strerror(fault));
        dmd_hint(diag, "%s",
                 fault == EACCES ? "join the group that owns it, which is often dialout"
                                 : "a plugged-in board is such as " DMD_PORT_EXAMPLES);
    }
    return fault == 0 && dmd_arena_defer(link->context.arena, release, link);
}

dmdpack_link *dmdpack_link_open(const char *port, uint32_t patience_ms,
                                dmdpack_diagnostics *diagnostics) {
    dmdpack_link *link = dmd_object_new(sizeof *link, NULL, diagnostics);
    if (!link) {
        return NULL;
    }
    link->path =
        port ? dmd_arena_printf(link->context.arena, "%s", port) : dmd_link_find(&link->context);
    link->patience_ms = patience_ms > 0 ? patience_ms : USUAL_PATIENCE_MS;
    link->timeout_s = DMDPACK_DEFAULT_TIMEOUT_S;
    return dmd_call_end_new(link, link->path && open_port(link) && ask_status(link), diagnostics);
}

void dmdpack_link_close(dmdpack_link *link) {
    dmd_object_free(link);
}

void dmdpack_link_set_timeout(dmdpack_link *link, uint16_t seconds) {
    link->timeout_s = seconds;
}

const dmdpack_status *dmdpack_link_status(dmdpack_link *link, dmdpack_diagnostics *diagnostics) {
    if (!dmd_call_end(&link->context, ask_status(link), diagnostics)) {
        return NULL;
    }
    dmd_buffer_free(&link->status_text);
    link->status = dmd_status_describe(&link->reply, &link->status_text);
    return &link->status;
}

bool dmd_link_set_drive(dmdpack_link *link, const dmd_drive *drive) {
    uint8_t bytes[DMD_DRIVE_MAX_BYTES];
    size_t size = dmd_drive_encode(drive, bytes);
    link->shown.size = 0;
    return dmd_link_is_done(link,
                            size > link->reply.max_payload
                                ? DMD_RESULT_UNSUPPORTED_PANEL
                                : dmd_link_exchange(link, DMD_MESSAGE_DRIVE, 0, bytes, size),
                            "the panel");
}

/* Sends as much of `bytes` as one message holds, and returns how much; 0 after an error. */
static size_t write_some(dmdpack_link *link, uint32_t offset, const uint8_t *bytes, size_t size) {
    uint8_t payload[DMD_MAX_PAYLOAD];
    int32_t room = dmd_min(link->reply.max_payload, DMD_MAX_PAYLOAD) - OFFSET_BYTES;
    int count = size < UINT16_MAX ? (int)size : UINT16_MAX;
    int plain = dmd_min(count, room);
    int stored =
        LZ4_compress_destSize((const char *)bytes, (char *)payload + OFFSET_BYTES, &count, room);
    bool packed = stored > 0 && stored < count && count >= plain;
    if (!packed) {
        memcpy(payload + OFFSET_BYTES, bytes, (size_t)plain);
        count = stored = plain;
    }
    dmd_put_u32(payload, offset);
    int result =
        dmd_link_exchange(link, packed ? DMD_MESSAGE_WRITE_LZ4 : DMD_MESSAGE_WRITE,
                          packed ? (uint32_t)count : 0, payload, OFFSET_BYTES + (size_t)stored);
    return dmd_link_is_done(link, result, "bytes at that offset") ? (size_t)count : 0;
}

/* `old` is what the board has there already, or NULL. */
static bool write_changes(dmdpack_link *link, uint32_t offset, const uint8_t *bytes,
                          const uint8_t *old, size_t size) {
    while (old && size > 0 && bytes[size - 1] == old[size - 1]) {
        size--;
    }
    for (size_t at = 0, count = 0; at < size; at += count) {
        count = old && bytes[at] == old[at]
                    ? 1
                    : write_some(link, offset + (uint32_t)at, bytes + at, size - at);
        if (count == 0) {
            return false;
        }
    }
    return true;
}

bool dmd_link_write(dmdpack_link *link, uint32_t offset, const uint8_t *bytes, size_t size) {
    link->shown.size = 0;
    return write_changes(link, offset, bytes, NULL, size);
}

/* The board checks the CRC before it swaps, so one that has reset or timed out meanwhile shows no
 * mixture: it gets the whole frame again. */
bool dmd_link_show(dmdpack_link *link, const uint8_t *frame, size_t size, uint8_t dim) {
    uint8_t swap[DMD_CRC_BYTES + 1] = {[DMD_CRC_BYTES] = dim};
    dmd_put_u32(swap, libdeflate_crc32(0, frame, size));
    int result = DMD_RESULT_WRONG_CRC;
    for (int tries = 0; tries < MAX_FRAME_TRIES && result == DMD_RESULT_WRONG_CRC; tries++) {
        const uint8_t *old = link->shown.size == size ? link->shown.bytes : NULL;
        link->shown.size = 0;
        result = write_changes(link, 0, frame, old, size)
                     ? dmd_link_exchange(link, DMD_MESSAGE_SWAP, link->timeout_s, swap, sizeof swap)
                     : DMD_NO_ANSWER;
    }
    if (result == DMD_RESULT_OK) {
        dmd_buffer_append(&link->shown, frame, size);
    }
    return dmd_link_is_done(link, result, "the frame");
}

bool dmd_link_release(dmdpack_link *link) {
    link->shown.size = 0;
    return dmd_link_is_done(link, dmd_link_exchange(link, DMD_MESSAGE_RELEASE, 0, NULL, 0),
                            "the release");
}
