/* All that the player core asks of a board, as a table of callbacks. Each gets the `context` that
 * was given to dmd_player_init, and is called only from inside a dmd_player_ function. Those marked
 * optional may be NULL, and the features that need them are then absent. */
#ifndef DMD_CORE_BOARD_H
#define DMD_CORE_BOARD_H

#include "config.h"
#include "format.h"

#include <stdbool.h>
#include <stddef.h>

/* The number of a fault is also its blink code. */
typedef enum {
    DMD_STATUS_OK = 0,
    DMD_STATUS_NO_CARD = 1, /* none, or one whose answers are missing or garbled */
    DMD_STATUS_NO_FILE_SYSTEM = 2,
    DMD_STATUS_EXFAT = 3, /* on a board that cannot read it */
    DMD_STATUS_NO_PACK = 4,
    DMD_STATUS_NEWER_FORMAT = 5,
    DMD_STATUS_DAMAGED = 6,
    DMD_STATUS_TOO_BIG = 7,
    DMD_STATUS_UNSUPPORTED_PANEL = 8,
    DMD_STATUS_OTHER_BUILD = 9, /* this tile's pack is not from the build of the wall's leader */
    DMD_STATUS_COUNT = 10,
} dmd_status;

enum {
    DMD_KEY_MENU = 1,
    DMD_KEY_UP = 2,
    DMD_KEY_DOWN = 4,
    DMD_KEY_BACK = 8, /* a board with three keys lacks this one */
};

enum {
    DMD_SERIAL_BAUD_HUNDREDS = 1152, /* 115,200 baud, 8N1 */
    DMD_SETTINGS_BYTES = 24,         /* in each of the two slots */
    DMD_PORT_OPENED = -2,            /* from `usb_read` */
    DMD_TONE_HZ = 16000,
    DMD_TONE_CHUNK_SAMPLES = 1024,
};

/* Why the player checks the card. */
typedef enum {
    DMD_CARD_IDLE,    /* nothing has been read for a while */
    DMD_CARD_FAILED,  /* a read failed, or failed its CRC, and is to be tried again */
    DMD_CARD_MISREAD, /* two readings differed, so the fault is not in the pack */
} dmd_card_check;

typedef enum {
    DMD_RESET_NONE = 0,
    DMD_RESET_WATCHDOG = 1,
    DMD_RESET_CRASH = 2,
    DMD_RESET_BROWN_OUT = 3,
} dmd_reset_cause;

/* Where the pack is read from. A board that has only a card need not say. */
typedef enum {
    DMD_SOURCE_CARD = 0,
    DMD_SOURCE_FLASH = 1,
} dmd_pack_source;

/* What only the board knows of the status. */
typedef struct {
    uint16_t card_khz;       /* 0 while flash plays, whose pack is therefore not copied to RAM */
    uint8_t card_slow_steps; /* by which that is below the board's fastest */
    uint8_t reset_cause;     /* a dmd_reset_cause, of the last of: */
    uint16_t resets;         /* that nobody asked for, since the power came on */
#if !DMD_SMALL
    uint8_t source;      /* a dmd_pack_source */
    uint8_t card_status; /* while that is flash, the dmd_status that keeps the card from playing */
    uint16_t reserved;
#endif
} dmd_board_report;

/* The RAM that a board lends for one drive. It stays the player's until the next `configure`. */
typedef struct {
    uint8_t *frames[2];   /* frame_bytes each; frames[1] is NULL where only one fits */
    uint8_t *staging;     /* optional: stored bytes are read through here, in pieces of */
    size_t staging_bytes; /* this size. Without it the pieces are of 16 bytes */
    /* Optional: keeps the patches on show, which saves a seek for each in every frame. On a board
     * with `check_card` it holds the whole pack, if that fits. */
    uint8_t *cache;
    size_t cache_bytes; /* a small build uses neither staging nor cache */
} dmd_memory;

typedef struct {
    /* ---- The pack ---- */

    /* Starts the card afresh, finds SIGN.DMD, gives its size and stands at offset 0. While there
     * is a fault, the player calls it up to twice a second. It feeds the watchdog itself. */
    dmd_status (*open)(void *context, uint32_t *pack_bytes);
    /* Called only when the next read does not follow on from the last. */
    bool (*seek)(void *context, uint32_t offset);
    /* Reads all `count` bytes (from 1 to a whole frame, at any alignment, never past the end of
     * the file), and may block while the card stalls. After false from this or from `seek`, the
     * next call is `check_card` or `open`. */
    bool (*read)(void *context, uint8_t *bytes, size_t count);
    /* Optional: a faster dmd_crc32, for what is read from the pack. */
    uint32_t (*crc32)(uint32_t crc, const uint8_t *bytes, size_t count);
    /* Optional, in place of both: also carries `crc` on over the bytes, while they arrive. */
    bool (*read_with_crc)(void *context, uint8_t *bytes, size_t count, uint32_t *crc);
    /* Optional, for a pack on a card: ends any read, gets back in step with the card, and says
     * whether it is still the one that was opened. It reads no flash. A read then needs a seek. */
    bool (*check_card)(void *context, dmd_card_check reason);
    /* Needed with `check_card`, and otherwise optional. */
    void (*describe)(void *context, dmd_board_report *report);

    /* ---- Time ---- */

    /* Starts anywhere, and may wrap. */
    uint32_t (*milliseconds)(void *context);
    /* Optional: called in every poll and before every read. */
    void (*feed_watchdog)(void *context);

    /* ---- The panel ---- */

    /* Blanks the panel, lets go of the old frames, and gets ready for `drive`, which is valid and
     * lasts only for the call. Fills `memory` (zeroed by the caller), or returns DMD_STATUS_TOO_BIG
     * or DMD_STATUS_UNSUPPORTED_PANEL. The panel stays dark until `present`. */
    dmd_status (*configure)(void *context, const dmd_drive *drive, dmd_memory *memory);
    /* Shows `frame` from the start of the next whole refresh. Does not wait for it. With a single
     * buffer, it is called after each change to that buffer. */
    void (*present)(void *context, const uint8_t *frame);
    /* Optional: whether the board still reads `frame`, which is not the one last presented. The
     * player writes to a frame only once this is false. Not called with a single buffer. */
    bool (*in_use)(void *context, const uint8_t *frame);
    /* Light in proportion to `level`. 0 must be wholly dark on every driver: it is how the player
     * blanks the sign. The level is 0 after `configure`, and is raised after `present`. */
    void (*set_brightness)(void *context, uint8_t level);
    /* Optional: a rate within the drive's range. After `configure` it is the drive's own. */
    void (*set_refresh)(void *context, uint16_t refresh_hz);

    /* ---- All that follows is optional ---- */

    /* Called in every poll. */
    void (*set_led)(void *context, bool lit);

    /* The next byte received, or -1. The board buffers at least 64 bytes; one that joins a wall
     * or streams quickly wants 2,048. Where bytes were lost or garbled it should give a 0, so that
     * what is left of a plain command is not obeyed. */
    int (*uart_read)(void *context);
    /* Queues a byte, and waits only if the queue is full. A wall's leader wants room for 128, and
     * plain commands for 2,048. */
    void (*uart_write)(void *context, uint8_t byte);

    /* Writes `out_count` bytes to a 7-bit address and then, unless `in_count` is 0, reads after a
     * repeated start. False on no acknowledge, or after a few ms of a stuck bus. */
    bool (*i2c)(void *context, uint8_t address, const uint8_t *out, uint8_t out_count, uint8_t *in,
                uint8_t in_count);
    /* False while the bus's pins are busy with something else, so that a reading must wait. */
    bool (*i2c_is_free)(void *context);

    /* The DMD_KEY_ bits that are down, and bit n for an active trigger input n + 1. The player
     * debounces both. */
    uint8_t (*keys)(void *context);
    uint8_t (*inputs)(void *context);
    /* 0 in the dark to 255 in full light. Called only for a sign that asks for the sensor. */
    uint8_t (*light)(void *context);

    /* Called in every poll. The player makes the rhythm, and the board the pitch. */
    void (*set_buzzer)(void *context, bool sounding);
    /* Whether DMD_TONE_CHUNK_SAMPLES more can be queued; a queue of two to four chunks suits. */
    bool (*tone_ready)(void *context);
    /* Queues a copy of that many unsigned 8-bit samples at DMD_TONE_HZ. An empty queue is silent.
     */
    void (*tone_write)(void *context, const uint8_t *samples);

    /* Slot 0 or 1, of DMD_SETTINGS_BYTES. A slot that was never saved may read as anything. A power
     * cut while saving one slot must not harm the other, so they share no flash sector. */
    void (*load_settings)(void *context, uint8_t slot, uint8_t *bytes);
    void (*save_settings)(void *context, uint8_t slot, const uint8_t *bytes);

    /* The store of core/store.h, in which addresses start from 0. It is left alone until
     * `store_is_ready`, but for reads as a pack is opened. */
    bool (*store_is_ready)(void *context);
    void (*store_read)(void *context, uint16_t address, uint8_t *bytes, size_t count);
    /* Takes one short step in writing a cell, and gives true after the last. `step` counts from 0.
     * The first cell of a block erases all the others. A small build gives the same bytes in each
     * step; in a full one they may change, so its board writes them all in the last. */
    bool (*store_write)(void *context, uint16_t address, const uint8_t *bytes, size_t count,
                        uint8_t step);
#if DMD_SMALL
    /* Needed: room outside RAM for a dmd_definitions. */
    void (*load_definitions)(void *context, uint8_t offset, uint8_t *bytes, uint8_t count);
    void (*save_definitions)(void *context, uint8_t offset, const uint8_t *bytes, uint8_t count);
#endif

    /* A second port for the same messages, which a wall does not use and a small build lacks. Its
     * host may stop reading at any time, so a write never waits, and drops what does not fit.
     * A read may give DMD_PORT_OPENED, before the bytes of a program that has just opened it. */
    int (*usb_read)(void *context);
    void (*usb_write)(void *context, uint8_t byte);
    /* Once this poll is over and its reply has left, the board restarts into its boot loader. */
    void (*request_bootsel)(void *context);

    /* A parallel bus, which needs all three and which a small build lacks. A transfer is the bytes
     * that its master wrote while it had this board selected. */
    bool (*bus_has_transfer)(void *context);
    /* Takes the oldest, of which it stores up to `room` bytes, and gives its whole size. One of no
     * bytes stands for any that were lost. */
    size_t (*bus_take)(void *context, uint8_t *bytes, size_t room);
    /* What the master reads until it next writes, and then 0. Ignored once that has begun. */
    void (*bus_set_status)(void *context, uint8_t status);
} dmd_board;

#if DMD_ONE_BOARD
extern const dmd_board dmd_the_board;
#endif

#endif
