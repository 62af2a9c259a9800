/* Frames serial messages as SLIP (RFC 1055) does, with a CRC inside the frame. */
#include "serial.h"

#include "crc32.h"

#include <string.h>

enum {
    SLIP_ESCAPE = 0xDB,
    SLIP_ESCAPED_END = 0xDC,
    SLIP_ESCAPED_ESCAPE = 0xDD,
    OVERHEAD_BYTES = DMD_MESSAGE_HEADER_BYTES + DMD_CRC_BYTES,
    MAX_MESSAGE_BYTES = OVERHEAD_BYTES + DMD_MAX_PAYLOAD,
};

/* The CRC of any bytes that end in their own CRC. */
#define CRC_RESIDUE UINT32_C(0x2144DF1C)

_Static_assert(sizeof(dmd_status_reply) == (DMD_SMALL ? 60 : 64) &&
                   offsetof(dmd_sync, variables) == 36 &&
                   offsetof(dmd_message, payload) == DMD_MESSAGE_HEADER_BYTES,
               "messages have no padding");

bool dmd_message_receive(dmd_receiver *receiver, uint8_t byte) {
    uint8_t *bytes = (uint8_t *)&receiver->message;
    uint16_t count = receiver->count;
    bool escaped = receiver->escaped;
    receiver->escaped = byte == SLIP_ESCAPE;
    if (byte == DMD_SLIP_END) {
        receiver->count = 0;
        receiver->payload_bytes = (uint16_t)(count - OVERHEAD_BYTES);
        return receiver->payload_bytes <= DMD_MAX_PAYLOAD &&
               dmd_crc32(0, bytes, count) == CRC_RESIDUE;
    }
    /* The count stops at one too many, which marks the frame as overlong. */
    if (byte != SLIP_ESCAPE && count <= MAX_MESSAGE_BYTES) {
        if (escaped) {
            byte = byte == SLIP_ESCAPED_END ? DMD_SLIP_END : SLIP_ESCAPE;
        }
        if (count < MAX_MESSAGE_BYTES) {
            bytes[count] = byte;
        }
        receiver->count++;
    }
    return false;
}

void dmd_message_send(dmd_message *message, size_t payload_bytes,
                      void (*put)(void *context, uint8_t byte), void *context) {
    const uint8_t *bytes = (const uint8_t *)message;
    uint32_t crc = dmd_crc32(0, bytes, DMD_MESSAGE_HEADER_BYTES + payload_bytes);
    memcpy(message->payload.bytes + payload_bytes, &crc, sizeof crc);
    put(context, DMD_SLIP_END);
    for (size_t left = OVERHEAD_BYTES + payload_bytes; left > 0; left--) {
        uint8_t byte = *bytes++;
        if (byte == DMD_SLIP_END || byte == SLIP_ESCAPE) {
            put(context, SLIP_ESCAPE);
            byte = byte == DMD_SLIP_END ? SLIP_ESCAPED_END : SLIP_ESCAPED_ESCAPE;
        }
        put(context, byte);
    }
    put(context, DMD_SLIP_END);
}
