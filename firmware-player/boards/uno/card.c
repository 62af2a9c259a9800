/* The SD card, on a bit-banged bus of its own: the panel has no chip select, and a card may stall
 * in mid-read, so the two cannot share the hardware SPI. */
#include "core/volume.h"
#include "pins.h"
#include "uno.h"

#include <util/delay_basic.h>

#define SLOW_DELAY_LOOPS 11 /* of 3 cycles, for a clock of about 320 kHz */

static dmd_volume volume;
static uint32_t read_offset;
static bool slow_bus;

static void set_bus(void *context UNUSED, dmd_sd_bus bus) {
    if (bus == DMD_SD_BUS_RELEASED) {
        PORTB |= B_CARD_SELECT;
    } else {
        PORTB &= (uint8_t)~B_CARD_SELECT;
    }
    slow_bus = bus != DMD_SD_BUS_FAST;
}

/* Leaves MOSI high, which `receive` counts on. */
static uint8_t exchange(void *context UNUSED, uint8_t byte) {
    bool slow = slow_bus;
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

/* 5 cycles. Two of them pass between the falling edge and the next sample, which is enough for a
 * level shifter and the pin's synchroniser. A 1 written to PIND toggles the pin. */
static inline __attribute__((always_inline)) uint8_t receive_bit(uint8_t byte, uint8_t mask) {
    PORTD |= D_CARD_CLOCK;
    if (PINB & B_CARD_MISO) {
        byte |= mask;
    }
    PIND = D_CARD_CLOCK;
    return byte;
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

static void receive(void *context UNUSED, uint8_t *bytes, uint16_t count) {
    if (!bytes) {
        skip(count);
        return;
    }
    do {
        uint8_t byte = receive_bit(0, 0x80);
        byte = receive_bit(byte, 0x40);
        byte = receive_bit(byte, 0x20);
        byte = receive_bit(byte, 0x10);
        byte = receive_bit(byte, 0x08);
        byte = receive_bit(byte, 0x04);
        byte = receive_bit(byte, 0x02);
        *bytes++ = receive_bit(byte, 0x01);
    } while (--count > 0);
}

/* Every wait on the card has a time-out, so it is no hang. */
static uint16_t now_ms(void *context) {
    feed_watchdog(context);
    return (uint16_t)controls_milliseconds(context);
}

void card_init(void) {
    PORTB |= B_CARD_SELECT | B_CARD_MISO;
    PORTC |= C_CARD_MOSI;
    DDRB |= B_CARD_SELECT;
    DDRC |= C_CARD_MOSI;
    DDRD |= D_CARD_CLOCK;
    dmd_sd_port *port = &volume.fat.card.port;
    port->set_bus = set_bus;
    port->exchange = exchange;
    port->receive = receive;
    port->now_ms = now_ms;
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

/* A sector that the card refuses fails the pack's own CRC, and so costs only its frame. */
bool card_read(void *context UNUSED, uint8_t *bytes, size_t count) {
    uint32_t offset = read_offset;
    read_offset += count;
    return dmd_volume_read(&volume, offset, bytes, count) != DMD_STORAGE_NO_CARD;
}
