/* The wiring block: which pin carries each signal, and where a sign lies in flash. One image serves
 * every board with its microcontroller. It holds this block once, with only the magic filled in,
 * and `dmdpack firmware` finds it by that and fills in the rest. With a wrong CRC the firmware
 * takes the wiring of a bare Pico, so the image also works as it comes. */
#ifndef DMD_PICO_WIRING_H
#define DMD_PICO_WIRING_H

#include <stdint.h>

#define DMD_WIRING_MAGIC "dmdpack wiring 2"

enum {
    DMD_WIRING_MAGIC_BYTES = 16,
    DMD_WIRING_LANES = 12,
    DMD_WIRING_ADDRESSES = 5,
    DMD_WIRING_KEYS = 4,
    DMD_WIRING_TRIGGERS = 5,
    DMD_WIRING_BUS_LINES = 8,
    DMD_WIRING_PINS = 30, /* GP0 to GP29 */
    DMD_NO_PIN = 0xFF,    /* for a signal that the board lacks */
};

enum {
    DMD_WIRING_LED_ACTIVE_LOW = 1,
    /* The level of OE that blanks the panel, where that is known at flashing. */
    DMD_WIRING_BLANK_HIGH = 2,
    DMD_WIRING_BLANK_LOW = 4,
    DMD_WIRING_BLANK_KNOWN = DMD_WIRING_BLANK_HIGH | DMD_WIRING_BLANK_LOW,
};

/* Flash holds the image, the store of kept values, the sign, and in its last two sectors the
 * settings. Each word of the sign is stored XORed with `sign_crc`. Where a copy was cut short, what
 * an older sign left then fails the pack's own CRCs, so nothing wrong shows before the whole has
 * been checked. */
enum {
    DMD_FLASH_SIGN_OFFSET = 256 * 1024,
    DMD_FLASH_STORE_BYTES = 64 * 1024,
    DMD_FLASH_STORE_OFFSET = DMD_FLASH_SIGN_OFFSET - DMD_FLASH_STORE_BYTES,
    DMD_FLASH_SETTINGS_BYTES = 8 * 1024,
};

/* Little-endian, with no padding. Keys, triggers, sound and I2C may be on the pins of lanes;
 * docs/pico.md says what each then does. No other pin is used twice. */
typedef struct {
    char magic[DMD_WIRING_MAGIC_BYTES];
    uint32_t flash_bytes;
    uint32_t sign_bytes;          /* 0 for none */
    uint32_t sign_crc;            /* of all of it, to tell when it was only partly written */
    uint32_t held_low, held_high; /* bit n: GPn stays at that level from the start */
    uint8_t lanes[DMD_WIRING_LANES];
    uint8_t addresses[DMD_WIRING_ADDRESSES]; /* A to E */
    uint8_t enable, clock, latch;
    uint8_t card_select, card_clock, card_mosi, card_miso;
    uint8_t uart_tx, uart_rx;      /* of one UART */
    uint8_t sda, scl;              /* of one I2C block */
    uint8_t keys[DMD_WIRING_KEYS]; /* Menu, Up, Down and Back */
    uint8_t triggers[DMD_WIRING_TRIGGERS];
    uint8_t sound, led;
    uint8_t flags;
    uint8_t bus_data[DMD_WIRING_BUS_LINES]; /* D0 to D7, on a run of pins */
    uint8_t bus_select, bus_read, bus_clock;
    uint8_t reserved;
    uint32_t crc; /* CRC-32 of all before it */
} dmd_wiring_block;

_Static_assert(sizeof(dmd_wiring_block) == 92, "the block has no padding");

/* In the firmware: the wiring in force, which is in RAM from before `main`. */
const dmd_wiring_block *dmd_pico_wiring(void);

#endif
