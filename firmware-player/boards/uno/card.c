/* The SD card, on a bit-banged bus of its own: the panel has no chip select, and a card may stall
 * in mid-read, so the two cannot share the hardware SPI. */
#include "core/volume.h"
#include "pins.h"
#include "uno.h"

#include <util/delay_basic.h>

#define SLOW_DELAY_LOOPS 11 /* of 3 cycles, for a clock of about 320 kHz */

static dmd_volume volume;
static uint32_t read_offset;
static uint8_t clock_step;

/* Step 0 reads unrolled. Step 1 reads by `exchange`, which gives a slow level shifter 0.5 us, and
 * the last step delays that too. */
static const DMD_FLASH uint16_t STEP_KHZ[DMD_SD_CLOCK_STEPS] = {3200, 1000, 320};

static void select_card(void *context UNUSED, bool selected) {
    if (selected) {
        PORTB &= (uint8_t)~B_CARD_SELECT;
    } else {
        PORTB |= B_CARD_SELECT;
    }
}

static void set_clock(void *context UNUSED, uint8_t step) {
    clock_step = step;
}

/* Leaves MOSI high, which `receive` counts on. */
static uint8_t exchange(void *context UNUSED, uint8_t byte) {
    bool slow = clock_step == DMD_SD_SLOWEST_STEP;
    for (uint8_t bits = 8; bits > 0; bits--) {
        if (byte & 0x80) {
            PORTC |= C_CARD_MOSI;
        } else {
            PORTC &= (uint8_t)~C_CARD_MOSI;
        }
        byte <<= 1;
        if (slow) {
            _delay_loop_1(SLOW_DELAY_LOOPS);
        }
        PORTD |= D_CARD_CLOCK;
        if (PINB & B_CARD_MISO) {
            byte |= 1;
        }
        PORTD &= (uint8_t)~D_CARD_CLOCK;
    }
    PORTC |= C_CARD_MOSI;
    return byte;
}

/* 5 cycles for each bit. Two of them pass between the falling edge and the next sample, which is
 * enough for a fast level shifter and the pin's synchroniser. A 1 written to PIND toggles the pin.
 */
static void receive_quickly(uint8_t *bytes, uint16_t count) {
    uint8_t byte;
    __asm__ volatile(
        "1: clr %[byte]\n\t"
        ".irp mask, 0x80, 0x40, 0x20, 0x10, 0x08, 0x04, 0x02, 0x01\n\t"
        "sbi %[port], %[clock_bit]\n\t"
        "sbic %[pins], %[miso_bit]\n\t"
        "ori %[byte], \\mask\n\t"
        "out %[toggle], %[clock]\n\t"
        ".endr\n\t"
        "st %a[bytes]+, %[byte]\n\t"
        "sbiw %[count], 1\n\t"
        "brne 1b"
        : [byte] "=&d"(byte), [bytes] "+e"(bytes), [count] "+w"(count)
        : [port] "n"(_SFR_IO_ADDR(PORTD)), [pins] "n"(_SFR_IO_ADDR(PINB)),
          [toggle] "n"(_SFR_IO_ADDR(PIND)), [clock] "r"((uint8_t)D_CARD_CLOCK),
          [clock_bit] "n"(__builtin_ctz(D_CARD_CLOCK)), [miso_bit] "n"(__builtin_ctz(B_CARD_MISO))
        : "memory");
}

/* A seek passes over half a sector on average. With nothing to sample, the clock runs at 8 MHz. */
static void skip(uint16_t count) {
    do {
        __asm__ volatile(".rept 16\n\t"
                         "out %[toggle], %[clock]\n\t"
                         ".endr"
                         :
                         : [toggle] "n"(_SFR_IO_ADDR(PIND)), [clock] "r"((uint8_t)D_CARD_CLOCK));
    } while (--count > 0);
}

static void receive_slowly(uint8_t *bytes, uint16_t count) {
    do {
        uint8_t byte = exchange(NULL, UINT8_MAX);
        if (bytes) {
            *bytes++ = byte;
        }
    } while (--count > 0);
}

static void receive(void *context UNUSED, uint8_t *bytes, uint16_t count) {
    if (clock_step > 0) {
        receive_slowly(bytes, count);
    } else if (bytes) {
        receive_quickly(bytes, count);
    } else {
        skip(count);
    }
}

/* Every wait on the card has a time-out, so it is no hang. */
static uint16_t now_ms(void *context) {
    feed_watchdog(context);
    return (uint16_t)controls_milliseconds(context);
}

const dmd_sd_port dmd_the_sd_port = {
    .select = select_card,
    .set_clock = set_clock,
    .exchange = exchange,
    .receive = receive,
    .now_ms = now_ms,
};

void card_init(void) {
    PORTB |= B_CARD_SELECT | B_CARD_MISO;
    PORTC |= C_CARD_MOSI;
    DDRB |= B_CARD_SELECT;
    DDRC |= C_CARD_MOSI;
    DDRD |= D_CARD_CLOCK;
}

dmd_status card_open(void *context UNUSED, uint32_t *pack_bytes) {
    dmd_storage_status status = dmd_volume_open(&volume);
    *pack_bytes = volume.fat.file_bytes;
    read_offset = 0;
    return dmd_volume_fault(status);
}

bool card_seek(void *context UNUSED, uint32_t offset) {
    read_offset = offset;
    return true;
}

bool card_check(void *context UNUSED, dmd_card_check reason) {
    return dmd_volume_check_card(&volume, reason);
}

void card_describe(dmd_board_report *report) {
    report->card_slow_steps = volume.fat.card.clock.step;
    report->card_khz = STEP_KHZ[report->card_slow_steps];
}

/* A sector that the card refuses fails the pack's own CRC, and so costs only its frame. */
bool card_read(void *context UNUSED, uint8_t *bytes, size_t count) {
    uint32_t offset = read_offset;
    read_offset += count;
    return dmd_volume_read(&volume, offset, bytes, count) != DMD_STORAGE_NO_CARD;
}
