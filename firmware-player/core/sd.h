/* A read-only SD card driver in SPI mode, to the SD Physical Layer Simplified Specification. The
 * card is one stream of bytes: a multi-block read stays open from call to call, and bytes go
 * straight to their destination, so there is no sector buffer. */
#ifndef DMD_CORE_SD_H
#define DMD_CORE_SD_H

#include "board.h"
#include "sd_clock.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define DMD_SECTOR_SHIFT 9U
#define DMD_SECTOR_BYTES 512U

/* Where the partitions of a card fail in different ways, the one latest in this list is told. */
typedef enum {
    DMD_STORAGE_OK,
    DMD_STORAGE_UNKNOWN_FILE_SYSTEM,
    DMD_STORAGE_NO_FILE,
    DMD_STORAGE_EXFAT,      /* in a build with DMD_VOLUME_EXFAT set to 0 */
    DMD_STORAGE_UNREADABLE, /* the card answers, but refuses a sector */
    DMD_STORAGE_DAMAGED, /* the file system contradicts itself, or a read passes the file's end */
    DMD_STORAGE_NO_CARD, /* none, pulled out, swapped, silent past its time-out, or garbled */
} dmd_storage_status;

/* The card's own SPI bus, in mode 0 or 3, with a pull-up on the card's output. */
typedef struct {
    void *context;
    void (*select)(void *context, bool selected);
    /* From step 0, at up to 25 MHz, down to DMD_SD_SLOWEST_STEP. */
    void (*set_clock)(void *context, uint8_t step);
    uint8_t (*exchange)(void *context, uint8_t byte);
    /* Sends 1 to 512 bytes of 0xFF, and keeps what comes back unless `bytes` is NULL. */
    void (*receive)(void *context, uint8_t *bytes, uint16_t count);
    /* May wrap. It is called all through every wait, so a board can feed its watchdog here. */
    uint16_t (*now_ms)(void *context);
} dmd_sd_port;

#if DMD_ONE_BOARD
extern const dmd_sd_port dmd_the_sd_port;
#endif

/* Zero it to begin, and fill in `port`. */
typedef struct {
#if !DMD_ONE_BOARD
    dmd_sd_port port;
#endif
    uint32_t sector; /* where the open read has got to */
    uint16_t offset; /* 0: the sector's start token has yet to come */
    /* A dmd_storage_status. Once it is set, seeks do nothing and reads give zeros, so a caller may
     * check once after many. Clear it to try again. */
    uint8_t status;
    bool streaming;
    bool block_addressed;
    bool checking; /* each sector is read to its end, and must match its CRC */
    uint16_t crc;
    dmd_sd_clock clock;
} dmd_sd;

/* Resets and starts the card, whatever state it is in, and calls `read_first` to read what has no
 * check of its own. That is called again, on a slower clock if need be, until every sector that it
 * touched has matched its CRC. Sets `status`. */
void dmd_sd_open(dmd_sd *card, void (*read_first)(void *context), void *context);

/* The board's `check_card`. Sets `status`. */
bool dmd_sd_check(dmd_sd *card, dmd_card_check reason);

/* Moves to `offset` (below 512) in `sector`. A short way forward costs no command. */
void dmd_sd_seek(dmd_sd *card, uint32_t sector, uint16_t offset);

/* Reads on from the last seek, across sectors. `bytes` may be NULL, to skip. */
void dmd_sd_read(dmd_sd *card, uint8_t *bytes, size_t count);

/* Reads a little-endian number of 1 to 4 bytes. */
uint32_t dmd_sd_read_number(dmd_sd *card, uint8_t size);

#endif
