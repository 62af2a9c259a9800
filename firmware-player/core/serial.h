/* Over serial a sender sends a message and the player replies; docs/serial.md specifies both. This
 * serves both ends. The structures have no padding and are sent as they stand, little-endian. */
#ifndef DMD_CORE_SERIAL_H
#define DMD_CORE_SERIAL_H

#include "board.h"
#include "live.h"

enum {
    DMD_PROTOCOL_VERSION = 1,
    DMD_MESSAGE_HEADER_BYTES = 4,
    DMD_SLIP_END = 0xC0,      /* before and after each message */
    DMD_STREAM_TIMEOUT_S = 5, /* until a swap names another */
};

typedef enum {
    DMD_MESSAGE_STATUS = 1,    /* the reply holds a dmd_status_reply */
    DMD_MESSAGE_WRITE = 2,     /* offset u32, bytes */
    DMD_MESSAGE_WRITE_LZ4 = 3, /* offset u32, an LZ4 block. Argument: the bytes that it gives */
    DMD_MESSAGE_SWAP = 4, /* optionally the frame's CRC, then its dim. Argument: time-out in s */
    DMD_MESSAGE_RELEASE = 5,
    DMD_MESSAGE_DRIVE = 6,        /* the bytes of a DRIV section */
    DMD_MESSAGE_SET_TIME = 7,     /* UTC u32. Argument: ms */
    DMD_MESSAGE_SET_VALUE = 8,    /* the name's CRC u32, the value i32 */
    DMD_MESSAGE_SET = 9,          /* the value i32. Argument: a dmd_setting */
    DMD_MESSAGE_SET_PROGRAM = 10, /* the name's CRC u32 */
    DMD_MESSAGE_SAVE = 11,
    DMD_MESSAGE_BOOTSEL = 12,
    DMD_MESSAGE_TIMER = 13,       /* the name's CRC u32. Argument: a dmd_timer_action */
    DMD_MESSAGE_SET_MESSAGE = 14, /* the name's CRC u32, then the text in UTF-8 */
    DMD_MESSAGE_SYNC = 0x40,      /* a dmd_sync; never answered. Argument: the program */
    DMD_MESSAGE_SYNC_TEXT = 0x42, /* a dmd_sync_text; the same */
    DMD_MESSAGE_REPLY = 0x80,     /* added to the type that is answered. Argument: a dmd_result */
} dmd_message_type;

typedef enum {
    DMD_RESULT_OK = 0,
    DMD_RESULT_UNKNOWN_MESSAGE = 1,
    DMD_RESULT_BAD_ARGUMENT = 2,
    DMD_RESULT_NO_PANEL = 3, /* neither a pack nor a DRIVE message has described one */
    DMD_RESULT_UNKNOWN_NAME = 4,
    DMD_RESULT_WRONG_CRC = 5,
    DMD_RESULT_TOO_BIG = 6,
    DMD_RESULT_UNSUPPORTED_PANEL = 7,
    DMD_RESULT_CLOCK_CHIP_FAILED = 8, /* the board has the time, but its clock chip has not */
    DMD_RESULT_STAND_IN = 9,          /* the message is set, but its font lacks a character */
    DMD_RESULT_TOO_LONG = 10,
    DMD_RESULT_BAD_UTF8 = 11,
    DMD_RESULT_NOT_SAVED = 12, /* the storage did not take a kept value */
    DMD_RESULT_PENDING = 255,  /* never sent: the message is carried out again in the next poll */
} dmd_result;

typedef enum {
    DMD_TIMER_ACTION_START = 1,
    DMD_TIMER_ACTION_STOP = 2,
    DMD_TIMER_ACTION_RESET = 3,
} dmd_timer_action;

enum {
    DMD_FLAG_STREAMING = 1,
    DMD_FLAG_RINGING = 2,
    DMD_FLAG_SINGLE_BUFFER = 4,
};

/* Why the card was started again. */
typedef enum {
    DMD_RESTART_NONE = 0,
    DMD_RESTART_CARD_SILENT = 1,
    DMD_RESTART_READ_ERRORS = 2,
    DMD_RESTART_PANEL_STUCK = 3,
} dmd_restart_cause;

typedef enum {
    DMD_CLOCK_CHIP_ABSENT = 0, /* it has never answered */
    DMD_CLOCK_CHIP_RUNNING = 1,
    DMD_CLOCK_CHIP_UNSET = 2, /* it answers, but has no valid time */
    DMD_CLOCK_CHIP_LOST = 3,  /* it has answered, but not the last time */
} dmd_clock_chip;

/* The counts are since the board started, and stop at their highest. */
typedef struct {
    uint16_t retries; /* of reads that the card or its wires got wrong */
    uint16_t restarts;
    uint8_t restart_cause; /* a dmd_restart_cause, of the last one */
    uint8_t clock_chip;    /* a dmd_clock_chip */
} dmd_fault_report;

typedef struct {
    uint8_t protocol; /* DMD_PROTOCOL_VERSION */
    uint8_t status;   /* a dmd_status */
    uint8_t flags;
    uint8_t brightness;
    uint16_t max_payload;
    uint16_t program;     /* FFFF when none plays */
    uint32_t panel_id;    /* PLAY's; 0 with no pack, or after a DRIVE message */
    uint32_t drive_crc;   /* of the DRIV bytes in use */
    uint32_t frame_bytes; /* 0 with no panel */
    uint32_t tick;
    uint32_t utc_s;       /* 0 with no valid time */
    int32_t centidegrees; /* or DMD_UNKNOWN */
    uint16_t skipped_frames;
    int16_t settings[DMD_SETTING_COUNT];
    /* Older firmware ends here. */
    dmd_fault_report faults;
    dmd_board_report board;
} dmd_status_reply;

/* One tick, in the unit of `phase`: a millisecond adds fps * speed in per cent. */
#define DMD_PHASE_PER_TICK UINT32_C(100000)

typedef struct {
    uint32_t tick; /* within the program */
    uint32_t phase;
    uint32_t rest_ms; /* spent on a still page, under the page-interval setting */
    uint32_t utc_s;   /* 0 with no valid time */
    uint16_t ms;
    uint8_t brightness;
    uint8_t build_id[DMD_BUILD_ID_BYTES]; /* all 0 if it is not known */
    int16_t settings[DMD_SETTING_COUNT];
    /* The temperature, then only the pack's own values, then the playlist if there is one. */
    int32_t variables[1 + DMD_MAX_VALUES + 1];
} dmd_sync;

typedef struct {
    uint32_t tick;      /* within the program */
    uint32_t age_ticks; /* since the message was set */
    uint8_t build_id[DMD_BUILD_ID_BYTES];
    uint8_t message;         /* its index */
    uint8_t text[UINT8_MAX]; /* only as long as it is */
} dmd_sync_text;

typedef struct {
    uint8_t type;
    uint8_t sequence; /* the sender's choice; a reply repeats it */
    uint16_t argument;
    union {
        uint8_t bytes[DMD_MAX_PAYLOAD + DMD_CRC_BYTES];
        uint32_t words[2];
        dmd_status_reply status;
#if !DMD_SMALL
        dmd_sync sync;
        dmd_sync_text sync_text;
#endif
    } payload;
} dmd_message;

/* Zero it to begin. */
typedef struct {
    uint16_t payload_bytes; /* of the message just completed */
    uint16_t count;
    bool escaped;
    dmd_message message;
} dmd_receiver;

/* Takes one byte from the line. True when that completes a message with a good CRC, which lasts
 * until the next call. Text, noise and parts of messages are dropped. */
bool dmd_message_receive(dmd_receiver *receiver, uint8_t byte);

/* Frames a message, and hands its bytes to `put`. The CRC is stored after the payload. */
void dmd_message_send(dmd_message *message, size_t payload_bytes,
                      void (*put)(void *context, uint8_t byte), void *context);

#endif
