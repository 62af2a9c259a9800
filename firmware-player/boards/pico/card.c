/* Sectors arrive by DMA while the CPU takes the CRC of those before them. */
#include "card.h"

#include "card_bus.h"
#include "core/crc32.h"
#include "core/volume.h"
#include "uptime.h"

#include "hardware/timer.h"

enum {
    BUS_IDLE = 0xFF,
    MIN_DMA_BYTES = 16, /* fewer are not worth setting it up for */
    SHARE_US = 250,
};

static dmd_volume volume;

static struct {
    void (*take_turn)(void);
    uint32_t since_us;
} sharing;

/* What is left of the read in hand, and the CRC of all before it. */
static struct {
    const uint8_t *start;
    size_t bytes;
    uint32_t crc;
} unchecked;

void dmd_card_share_time(void (*take_turn)(void)) {
    sharing.take_turn = take_turn;
    sharing.since_us = time_us_32();
}

static void select_card(void *context __unused, bool selected) {
    dmd_card_bus_select(selected);
}

static void set_clock(void *context __unused, uint8_t step) {
    dmd_card_bus_set_clock(step);
}

static uint8_t exchange(void *context __unused, uint8_t byte) {
    if (sharing.take_turn && time_us_32() - sharing.since_us >= SHARE_US) {
        sharing.take_turn();
        sharing.since_us = time_us_32();
    }
    return dmd_card_bus_exchange(byte);
}

/* Takes the CRC up to `limit`, if that is in the read in hand and not, say, in a FAT entry. */
static void check_up_to(const uint8_t *limit) {
    size_t count = (uintptr_t)limit - (uintptr_t)unchecked.start;
    if (count <= unchecked.bytes) {
        unchecked.crc = dmd_crc32(unchecked.crc, unchecked.start, count);
        unchecked.start = limit;
        unchecked.bytes -= count;
    }
}

static void receive(void *context, uint8_t *bytes, uint16_t count) {
    for (uint32_t at = 0; at < count;) {
        uint8_t *next = bytes ? bytes + at : NULL;
        if (count - at >= MIN_DMA_BYTES && (uintptr_t)next % 2 == 0 && !sharing.take_turn) {
            dmd_card_bus_start_receiving(next, (count - at) / 2);
            check_up_to(next);
            dmd_card_bus_finish_receiving();
            at += (count - at) / 2 * 2;
        } else {
            uint8_t byte = exchange(context, BUS_IDLE);
            if (next) {
                *next = byte;
            }
            at++;
        }
    }
}

static uint16_t now_ms(void *context) {
    dmd_uptime_feed_watchdog(context);
    return (uint16_t)dmd_uptime_ms(context);
}

void dmd_card_init(void) {
    dmd_card_bus_init();
    volume.fat.card.port = (dmd_sd_port){.select = select_card,
                                         .set_clock = set_clock,
                                         .exchange = exchange,
                                         .receive = receive,
                                         .now_ms = now_ms};
}

dmd_status dmd_card_open(uint32_t *pack_bytes) {
    dmd_status status = dmd_volume_fault(dmd_volume_open(&volume));
    *pack_bytes = volume.fat.file_bytes;
    return status;
}

bool dmd_card_check_slot(dmd_card_check reason) {
    return dmd_volume_check_card(&volume, reason);
}

void dmd_card_describe(dmd_board_report *report) {
    report->card_slow_steps = volume.fat.card.clock.step;
    report->card_khz = (uint16_t)(dmd_card_bus_hz(report->card_slow_steps) / 1000);
}

/* A sector that the card refuses fails the pack's own CRC, and so costs only its frame. */
bool dmd_card_read(uint32_t offset, uint8_t *bytes, size_t count, uint32_t *crc) {
    unchecked.start = bytes;
    unchecked.bytes = count;
    unchecked.crc = *crc;
    dmd_storage_status status = dmd_volume_read(&volume, offset, bytes, count);
    check_up_to(bytes + count);
    *crc = unchecked.crc;
    return status != DMD_STORAGE_NO_CARD;
}
