/* An SD card in SPI mode, byte by byte, that serves an image file under a virtual clock. It fails
 * the test on any breach of the protocol, and on any command that is not needed for reading. */
#ifndef TEST_SUPPORT_FAKE_CARD_H
#define TEST_SUPPORT_FAKE_CARD_H

#include "core/sd.h"

typedef enum {
    FAKE_CARD_V1,
    FAKE_CARD_V2,
    FAKE_CARD_HIGH_CAPACITY,
} fake_card_kind;

typedef struct {
    /* For the test to set. */
    fake_card_kind kind;
    bool removed;
    bool floats_low;     /* the output, while the card does not drive it */
    uint32_t start_ms;   /* how long after a reset it stays idle */
    uint32_t stall_ms;   /* delays the next sector */
    uint32_t bad_sector; /* gives an error token; 0 for none */
    uint32_t ignored_resets;
    uint32_t lost_crc_commands; /* so many CMD59s arrive as something illegal */
    uint8_t late_bytes;         /* more of them before each response */
    bool low_until_reset;
    uint8_t fastest_step;    /* on a faster clock, a bit of each sector is flipped */
    uint32_t garbled_sector; /* the same once, for the sector sent after this many; 0 for none */
    uint64_t now_us;

    /* For the test to read. */
    uint32_t read_commands;
    uint32_t sectors_sent;
    bool checks_crc;
    uint8_t clock_step;

    int image;
    uint32_t sector_count;
    bool selected;
    uint32_t released_bytes;
    bool in_spi_mode, ready, application_command, streaming, halted;
    uint64_t reset_us, due_us;
    uint32_t sector;
    uint8_t command[6];
    size_t command_bytes;
    uint8_t output[DMD_SECTOR_BYTES + 4];
    size_t output_at, output_bytes;
} fake_card;

/* Powers up a card that holds the file at `path`, and gives the port to reach it by. */
dmd_sd_port fake_card_insert(fake_card *card, const char *path, fake_card_kind kind);

#endif
