/* One message at a time, sent again until it is answered: the protocol makes each safe to repeat.
 */
#include "link/link.h"

#include "base/buffer.h"
#include "base/numbers.h"
#include "core/drive.h"
#include "link/port.h"
#include "live/section.h"
#include "script/values.h"

#include <libdeflate.h>
#include <lz4.h>
#include <string.h>
#include <strings.h>
#include <time.h>
#include <unistd.h>

enum {
    RESEND_MS = 1000,
    /* While a board may still be starting, so that little time is lost once it has. */
    GREETING_MS = 250,
    OFFSET_BYTES = 4,
    READ_BYTES = 256,
    /* With a whole frame each time but the first. */
    MOST_FRAME_TRIES = 3,
    NO_ANSWER = -1,
    SECOND_MS = 1000,
    MILLISECOND_NS = 1000000,
};

struct dmd_link {
    dmd_context *context;
    const char *path;
    int port;
    uint32_t patience_ms;
    bool greeted;
    size_t bytes_heard;
    uint8_t sequence;
    dmd_receiver receiver;
    dmd_status_reply status;
    dmd_buffer shown; /* the frame that the board has; empty if that is not known */
};

static void release(void *object) {
    dmd_link *link = object;
    close(link->port);
    dmd_buffer_free(&link->shown);
}

static void put_byte(void *buffer, uint8_t byte) {
    dmd_buffer_u8(buffer, byte);
}

/* 1 once the reply is in the receiver, 0 when time is up, and -1 if the port has gone. */
static int await_reply(dmd_link *link, uint8_t type, int64_t until_ms) {
    const dmd_message *reply = &link->receiver.message;
    while (dmd_now_ms() < until_ms) {
        uint8_t bytes[READ_BYTES];
        ssize_t count = dmd_port_read(link->port, bytes, sizeof bytes, until_ms);
        if (count < 0) {
            return -1;
        }
        link->bytes_heard += (size_t)count;
        for (ssize_t i = 0; i < count; i++) {
            if (dmd_message_receive(&link->receiver, bytes[i]) &&
                reply->type == (type | DMD_MESSAGE_REPLY) && reply->sequence == link->sequence) {
                return 1;
            }
        }
    }
    return 0;
}

static void report_silence(const dmd_link *link, bool gone) {
    dmd_diag *diag = link->context->diag;
    if (gone || link->greeted) {
        dmd_file_error(diag, link->path, "%s",
                       gone ? "the port has gone" : "the board has stopped answering");
        dmd_hint(diag, "check its cable and its power");
        return;
    }
    dmd_file_error(diag, link->path, "no player answered in %g s%s",
                   (double)link->patience_ms / SECOND_MS,
                   link->bytes_heard > 0 ? ", though something is sending" : "");
    dmd_hint(diag, "check that this is the board's port, that it runs the dmdpack firmware, and "
                   "that RX and TX are wired crosswise");
}

/* Returns a dmd_result, or NO_ANSWER after an error. */
static int exchange(dmd_link *link, dmd_message_type type, uint32_t argument, const void *payload,
                    size_t size) {
    dmd_message message = {
        .type = (uint8_t)type, .sequence = ++link->sequence, .argument = (uint16_t)argument};
    dmd_buffer line = {0};
    if (size > 0) {
        memcpy(message.payload.bytes, payload, size);
    }
    dmd_message_send(&message, size, put_byte, &line);
    int outcome = 0;
    const int64_t end_ms = dmd_now_ms() + link->patience_ms;
    while (!line.failed && outcome == 0 && dmd_now_ms() < end_ms) {
        int64_t until_ms = dmd_now_ms() + (link->greeted ? RESEND_MS : GREETING_MS);
        outcome = dmd_port_write(link->port, line.bytes, line.size, until_ms) < 0
                      ? -1
                      : await_reply(link, message.type, until_ms < end_ms ? until_ms : end_ms);
    }
    if (line.failed) {
        dmd_out_of_memory(link->context->diag);
    } else if (outcome <= 0) {
        report_silence(link, outcome < 0);
    }
    dmd_buffer_free(&line);
    return outcome > 0 ? link->receiver.message.argument : NO_ANSWER;
}

static bool is_done(const dmd_link *link, int result, const char *what) {
    static const char *const reasons[] = {
        [DMD_RESULT_UNKNOWN_MESSAGE] = "its firmware is too old",
        [DMD_RESULT_BAD_ARGUMENT] = "that is out of range",
        [DMD_RESULT_NO_PANEL] = "it has no sign on a card, and so knows of no panel",
        [DMD_RESULT_UNKNOWN_NAME] = "its sign has none of that name",
        [DMD_RESULT_WRONG_CRC] = "the frame keeps arriving damaged",
        [DMD_RESULT_TOO_BIG] = "it has too little memory",
        [DMD_RESULT_UNSUPPORTED_PANEL] = "it cannot drive that kind",
    };
    if (result == DMD_RESULT_OK || result == NO_ANSWER) {
        return result == DMD_RESULT_OK;
    }
    return dmd_file_error(link->context->diag, link->path, "the board did not take %s: %s", what,
                          (size_t)result < DMD_COUNT(reasons) ? reasons[result]
                                                              : "it gives an unknown reason");
}

bool dmd_link_ask_status(dmd_link *link) {
    if (!is_done(link, exchange(link, DMD_MESSAGE_STATUS, 0, NULL, 0), "the request for status")) {
        return false;
    }
    link->greeted = true;
    link->status = link->receiver.message.payload.status;
    return (link->receiver.payload_bytes >= sizeof link->status &&
            link->status.protocol == DMD_PROTOCOL_VERSION &&
            link->status.max_payload >= DMD_SMALL_MAX_PAYLOAD) ||
           dmd_file_error(link->context->diag, link->path,
                          "the board's firmware speaks another version of the protocol");
}

const dmd_status_reply *dmd_link_status(const dmd_link *link) {
    return &link->status;
}

dmd_link *dmd_link_open(dmd_context *context, const char *path, uint32_t patience_ms) {
    dmd_link *link = dmd_arena_alloc(context->arena, 1, sizeof *link);
    if (!link) {
        dmd_out_of_memory(context->diag);
        return NULL;
    }
    *link = (dmd_link){.context = context,
                       .path = path,
                       .port = dmd_port_open(path, context->diag),
                       .patience_ms = patience_ms};
    bool open = link->port >= 0 && (dmd_arena_defer(context->arena, release, link) ||
                                    dmd_out_of_memory(context->diag));
    return open && dmd_link_ask_status(link) ? link : NULL;
}

bool dmd_link_set_time(dmd_link *link, uint32_t utc_s) {
    if (utc_s == 0) {
        struct timespec now;
        clock_gettime(CLOCK_REALTIME, &now);
        utc_s = (uint32_t)now.tv_sec + 1;
        dmd_sleep_until(dmd_now_ms() + SECOND_MS - now.tv_nsec / MILLISECOND_NS);
    }
    return is_done(link, exchange(link, DMD_MESSAGE_SET_TIME, 0, &utc_s, sizeof utc_s), "the time");
}

bool dmd_link_set_value(dmd_link *link, const dmd_named_value *value) {
    bool taken = false;
    for (int32_t decimals = 0; decimals <= DMD_MAX_DECIMALS; decimals++) {
        dmd_name_entry entry;
        int result = dmd_value_entry(value, decimals, &entry)
                         ? exchange(link, DMD_MESSAGE_SET_VALUE, 0, &entry, sizeof entry)
                         : DMD_RESULT_UNKNOWN_NAME;
        if (result != DMD_RESULT_UNKNOWN_NAME && !is_done(link, result, "the value")) {
            return false;
        }
        taken |= result == DMD_RESULT_OK;
    }
    return taken || dmd_value_not_found(link->context->diag, link->path, value);
}

bool dmd_link_set(dmd_link *link, dmd_setting setting, int32_t value) {
    return is_done(link, exchange(link, DMD_MESSAGE_SET, setting, &value, sizeof value),
                   setting == DMD_SETTING_PROGRAM ? "the program's number" : "the setting");
}

bool dmd_link_choose_program(dmd_link *link, const char *name) {
    dmd_arena *arena = link->context->arena;
    const char *forms[] = {name, dmd_name_in_small_letters(arena, name)};
    if (!forms[1]) {
        return dmd_out_of_memory(link->context->diag);
    }
    int result = DMD_RESULT_UNKNOWN_NAME;
    for (size_t i = 0; i < DMD_COUNT(forms) && result == DMD_RESULT_UNKNOWN_NAME; i++) {
        uint32_t crc = dmd_name_crc(forms[i]);
        result = exchange(link, DMD_MESSAGE_SET_PROGRAM, 0, &crc, sizeof crc);
    }
    int32_t number = 0;
    if (result == DMD_RESULT_UNKNOWN_NAME &&
        (strcasecmp(name, "auto") == 0 || dmd_parse_integer(name, 1, DMD_MAX_PROGRAMS, &number))) {
        return dmd_link_set(link, DMD_SETTING_PROGRAM, number > 0 ? number - 1 : DMD_DEFAULT);
    }
    const char *what = dmd_arena_printf(arena, "the program '%s'", name);
    return is_done(link, result, what ? what : "the program");
}

bool dmd_link_save(dmd_link *link) {
    return is_done(link, exchange(link, DMD_MESSAGE_SAVE, 0, NULL, 0), "the request to save");
}

bool dmd_link_set_drive(dmd_link *link, const dmd_drive *drive) {
    uint8_t bytes[DMD_DRIVE_MAX_BYTES];
    size_t size = dmd_drive_encode(drive, bytes);
    link->shown.size = 0;
    return is_done(link,
                   size > link->status.max_payload
                       ? DMD_RESULT_UNSUPPORTED_PANEL
                       : exchange(link, DMD_MESSAGE_DRIVE, 0, bytes, size),
                   "the panel");
}

bool dmd_link_agree_on_panel(dmd_link *link, const dmd_drive *drive, uint32_t panel_id,
                             bool force) {
    const dmd_status_reply *status = &link->status;
    if (status->panel_id == panel_id && status->frame_bytes == drive->frame_bytes) {
        return true;
    }
    if (status->panel_id == 0 || force) {
        return dmd_link_set_drive(link, drive);
    }
    dmd_file_error(link->context->diag, link->path,
                   "the board has another panel: its card's is %08x, with frames of %u bytes, and "
                   "this one is %08x, with %u",
                   status->panel_id, status->frame_bytes, panel_id, drive->frame_bytes);
    dmd_hint(link->context->diag, "use the 'display' that the card was built with; if the card is "
                                  "the one that is wrong, add --force");
    return false;
}

/* Sends as much of `bytes` as one message holds, and returns how much; 0 after an error. */
static size_t write_some(dmd_link *link, uint32_t offset, const uint8_t *bytes, size_t size) {
    uint8_t payload[DMD_MAX_PAYLOAD];
    int32_t room = dmd_min(link->status.max_payload, DMD_MAX_PAYLOAD) - OFFSET_BYTES;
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
    int result = exchange(link, packed ? DMD_MESSAGE_WRITE_LZ4 : DMD_MESSAGE_WRITE,
                          packed ? (uint32_t)count : 0, payload, OFFSET_BYTES + (size_t)stored);
    return is_done(link, result, "bytes at that offset") ? (size_t)count : 0;
}

/* `old` is what the board has there already, or NULL. */
static bool write_changes(dmd_link *link, uint32_t offset, const uint8_t *bytes, const uint8_t *old,
                          size_t size) {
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

bool dmd_link_write(dmd_link *link, uint32_t offset, const uint8_t *bytes, size_t size) {
    link->shown.size = 0;
    return write_changes(link, offset, bytes, NULL, size);
}

bool dmd_link_swap(dmd_link *link, uint16_t timeout_s) {
    return is_done(link, exchange(link, DMD_MESSAGE_SWAP, timeout_s, NULL, 0), "the swap");
}

/* The board checks the CRC before it swaps, so one that has reset or timed out meanwhile shows no
 * mixture: it gets the whole frame again. */
bool dmd_link_show(dmd_link *link, const uint8_t *frame, size_t size, uint8_t dim,
                   uint16_t timeout_s) {
    uint8_t swap[DMD_CRC_BYTES + 1] = {[DMD_CRC_BYTES] = dim};
    dmd_put_u32(swap, libdeflate_crc32(0, frame, size));
    int result = DMD_RESULT_WRONG_CRC;
    for (int tries = 0; tries < MOST_FRAME_TRIES && result == DMD_RESULT_WRONG_CRC; tries++) {
        const uint8_t *old = link->shown.size == size ? link->shown.bytes : NULL;
        link->shown.size = 0;
        result = write_changes(link, 0, frame, old, size)
                     ? exchange(link, DMD_MESSAGE_SWAP, timeout_s, swap, sizeof swap)
                     : NO_ANSWER;
    }
    if (result == DMD_RESULT_OK) {
        dmd_buffer_append(&link->shown, frame, size);
    }
    return is_done(link, result, "the frame");
}

bool dmd_link_release(dmd_link *link) {
    link->shown.size = 0;
    return is_done(link, exchange(link, DMD_MESSAGE_RELEASE, 0, NULL, 0), "the release");
}
