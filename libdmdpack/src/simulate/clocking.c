/* The order in which a board moves its pins, for each driver. */
#include "simulate/clocking.h"

#include <string.h>

enum {
    BYTE_BITS = 8,
    SM5266_ROWS = 8,
    MBI5153_CHANNELS = 16,
    MBI5153_VSYNC_CLOCKS = 2,
    MBI5153_RESET_CLOCKS = 10,
    MBI5153_PRE_ACTIVE_CLOCKS = 14,
    MAX7219_WORD_BYTES = 2,
    MAX7219_FIRST_DIGIT = 1,
};

#define DATA_PINS ((uint32_t)UINT16_MAX << DMD_DATA_SHIFT)

uint16_t dmd_wire_field(const dmd_drive *drive, const uint8_t *frame, uint32_t address,
                        uint32_t plane, uint32_t clock) {
    /* The padding is in front, so a row's fields end where the next row starts. */
    size_t row_end = ((size_t)address * drive->planes + plane + 1) * drive->row_bytes * BYTE_BITS;
    size_t first = row_end - (size_t)(drive->clocks - clock) * drive->field_bits;
    size_t last = first + drive->field_bits - 1;
    uint32_t window = (uint32_t)frame[first / BYTE_BITS] << BYTE_BITS | frame[last / BYTE_BITS];
    return (uint16_t)(window >> (BYTE_BITS - 1 - last % BYTE_BITS) & ((1U << drive->lanes) - 1));
}

void dmd_dark_frame(const dmd_drive *drive, uint8_t *frame) {
    memset(frame, 0, drive->frame_bytes);
    if (drive->driver == DMD_DRIVER_MAX7219) {
        for (size_t at = 0; at < drive->frame_bytes; at += MAX7219_WORD_BYTES) {
            frame[at] = (uint8_t)(MAX7219_FIRST_DIGIT + at / drive->row_bytes);
        }
    } else if (!(drive->flags & DMD_DRIVE_LIT_HIGH)) {
        for (size_t bit = 0; bit < (size_t)drive->frame_bytes * BYTE_BITS; bit++) {
            if (drive->field_bits - 1 - bit % drive->field_bits < drive->lanes) {
                frame[bit / BYTE_BITS] |= (uint8_t)(0x80U >> bit % BYTE_BITS);
            }
        }
    }
}

static void set(dmd_chips *chips, uint32_t mask, uint32_t levels) {
    dmd_chips_set_pins(chips, (chips->pins & ~mask) | (levels & mask));
}

static void pulse(dmd_chips *chips, uint32_t pin) {
    set(chips, pin, pin);
    set(chips, pin, 0);
}

/* One clock. The latch line stays as `latch` has it. */
static void shift(dmd_chips *chips, uint32_t field, bool latch) {
    set(chips, DATA_PINS | DMD_PIN_LATCH, field << DMD_DATA_SHIFT | (latch ? DMD_PIN_LATCH : 0));
    pulse(chips, DMD_PIN_CLOCK);
}

static void shift_row(dmd_chips *chips, const uint8_t *frame, uint32_t address, uint32_t plane) {
    for (uint32_t clock = 0; clock < chips->drive->clocks; clock++) {
        shift(chips, dmd_wire_field(chips->drive, frame, address, plane, clock), false);
    }
}

static void send_command(dmd_chips *chips, uint32_t latch_clocks) {
    for (uint32_t i = 0; i < latch_clocks; i++) {
        shift(chips, 0, true);
    }
    set(chips, DMD_PIN_LATCH, 0);
}

/* Fills the chain with the words from `first` to `last`, each on its own lanes. */
static void send_words(dmd_chips *chips, const dmd_setup_word *first, const dmd_setup_word *last) {
    bool loads_after = chips->drive->driver == DMD_DRIVER_MAX7219;
    for (uint32_t left = chips->chain_clocks; left-- > 0;) {
        uint32_t field = 0;
        for (const dmd_setup_word *entry = first; entry <= last; entry++) {
            field |= entry->word >> left % DMD_CHIP_WORD_BITS & 1 ? entry->lane_mask : 0U;
        }
        shift(chips, field, !loads_after && left < last->latch_clocks);
    }
    if (loads_after) {
        set(chips, DMD_PIN_LATCH, DMD_PIN_LATCH);
    }
    set(chips, DMD_PIN_LATCH, 0);
}

void dmd_clock_setup(dmd_chips *chips) {
    const dmd_drive *drive = chips->drive;
    const dmd_setup_word *first = drive->setup;
    if (drive->driver == DMD_DRIVER_MBI5153) {
        send_command(chips, MBI5153_RESET_CLOCKS);
    }
    for (const dmd_setup_word *last = first; last < drive->setup + drive->setup_count; last++) {
        if (last->joined) {
            continue;
        }
        if (drive->driver == DMD_DRIVER_MBI5153) {
            send_command(chips, MBI5153_PRE_ACTIVE_CLOCKS);
        }
        send_words(chips, first, last);
        first = last + 1;
    }
}

/* Clocks `count` bits into a row register, the farthest row's first. */
static void shift_rows(dmd_chips *chips, uint32_t data_pin, uint32_t levels, uint32_t count) {
    for (uint32_t row = count; row-- > 0;) {
        set(chips, data_pin, levels >> row & 1 ? data_pin : 0);
        pulse(chips, DMD_PIN_A);
    }
}

static void select_row(dmd_chips *chips, uint32_t address) {
    uint32_t rows = chips->drive->addresses;
    switch (chips->drive->address_scheme) {
    case DMD_ADDRESS_DIRECT:
        set(chips, DMD_ADDRESS_PINS, ~(1U << address));
        break;
    case DMD_ADDRESS_SHIFT_AB:
        shift_rows(chips, DMD_PIN_B, ~(1U << address), rows);
        pulse(chips, DMD_PIN_A);
        break;
    case DMD_ADDRESS_SHIFT_AC:
        shift_rows(chips, DMD_PIN_C, 1U << address, rows);
        break;
    case DMD_ADDRESS_SHIFT_ABC:
        set(chips, DMD_PIN_B, DMD_PIN_B);
        shift_rows(chips, DMD_PIN_C, address == 0, 1);
        set(chips, DMD_PIN_B, 0);
        break;
    case DMD_ADDRESS_SM5266:
        set(chips, DMD_PIN_C, DMD_PIN_C);
        shift_rows(chips, DMD_PIN_B, 1U << address % SM5266_ROWS, SM5266_ROWS);
        set(chips, DMD_ADDRESS_PINS, address - address % SM5266_ROWS);
        break;
    default:
        set(chips, DMD_ADDRESS_PINS, address);
        break;
    }
}

static void scan_shift_registers(dmd_chips *chips, const uint8_t *frame) {
    const dmd_drive *drive = chips->drive;
    uint32_t enabled = drive->flags & DMD_DRIVE_ENABLE_HIGH ? DMD_PIN_OE : 0;
    for (uint32_t address = 0; address < drive->addresses; address++) {
        for (uint32_t plane = 0; plane < drive->planes; plane++) {
            shift_row(chips, frame, address, plane);
            set(chips, DMD_PIN_OE, ~enabled);
            pulse(chips, DMD_PIN_LATCH);
            if (plane == 0) {
                select_row(chips, address);
            }
            set(chips, DMD_PIN_OE, enabled);
            chips->wait(chips, (uint16_t)(1U << plane));
        }
    }
    set(chips, DMD_PIN_OE, ~enabled);
}

static void scan_mbi5153(dmd_chips *chips, const uint8_t *frame) {
    const dmd_drive *drive = chips->drive;
    uint32_t channel_clocks = drive->clocks / MBI5153_CHANNELS;
    for (uint32_t line = 0; line < drive->addresses; line++) {
        for (uint32_t clock = 0; clock < drive->clocks; clock++) {
            bool channel_ends = (clock + 1) % channel_clocks == 0;
            shift(chips, dmd_wire_field(drive, frame, line, 0, clock), channel_ends);
        }
    }
    set(chips, DMD_PIN_LATCH, 0);
    send_command(chips, MBI5153_VSYNC_CLOCKS);
    for (uint32_t line = 0; line < drive->addresses; line++) {
        set(chips, DMD_ADDRESS_PINS, line);
        for (uint32_t i = 0; i < drive->gclk_pulses; i++) {
            pulse(chips, DMD_PIN_OE);
        }
    }
}

static void load_max7219(dmd_chips *chips, const uint8_t *frame) {
    for (uint32_t digit = 0; digit < chips->drive->addresses; digit++) {
        shift_row(chips, frame, digit, 0);
        pulse(chips, DMD_PIN_LATCH);
    }
    chips->wait(chips, 1);
}

void dmd_clock_frame(dmd_chips *chips, const uint8_t *frame) {
    switch (chips->drive->driver) {
    case DMD_DRIVER_MBI5153:
        scan_mbi5153(chips, frame);
        break;
    case DMD_DRIVER_MAX7219:
        load_max7219(chips, frame);
        break;
    default:
        scan_shift_registers(chips, frame);
        break;
    }
}
