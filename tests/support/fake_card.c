/* The card's side of chapter 7 of the SD Physical Layer Simplified Specification. */
#include "support/fake_card.h"

#include "support/unit.h"

#include <fcntl.h>
#include <unistd.h>

enum {
    SLOW_BYTE_US = 20,
    FAST_BYTE_US = 1,
    LATENCY_US = 20,
    GARBLED_BYTE = 12, /* of a boot sector, this is in the size of a sector */
    R1_IDLE = 0x01,
    R1_ILLEGAL = 0x04,
    R1_PARAMETER = 0x40,
    TOKEN_START = 0xFE,
    TOKEN_ECC_FAILED = 0x04,
    TOKEN_OUT_OF_RANGE = 0x08,
};

static void put(fake_card *card, uint8_t byte) {
    card->output[card->output_bytes++] = byte;
}

static void put_u32(fake_card *card, uint32_t value) {
    for (int shift = 24; shift >= 0; shift -= 8) {
        put(card, (uint8_t)(value >> shift));
    }
}

static uint8_t crc7(const uint8_t *bytes) {
    unsigned crc = 0;
    for (int bit = 0; bit < 40; bit++) {
        unsigned feedback = (crc >> 6 ^ (unsigned)bytes[bit / 8] >> (7 - bit % 8)) & 1;
        crc = (crc << 1 & 0x7F) ^ (feedback ? 0x09 : 0);
    }
    return (uint8_t)(crc << 1 | 1);
}

/* 4.5, bit by bit. */
static unsigned crc16(const uint8_t *bytes) {
    unsigned crc = 0;
    for (unsigned bit = 0; bit < DMD_SECTOR_BYTES * 8; bit++) {
        unsigned feedback = (crc >> 15 ^ (unsigned)bytes[bit / 8] >> (7 - bit % 8)) & 1;
        crc = (crc << 1 & 0xFFFF) ^ (feedback ? 0x1021 : 0);
    }
    return crc;
}

static bool is_slow(const fake_card *card) {
    return card->clock_step == DMD_SD_SLOWEST_STEP;
}

static void start_reading(fake_card *card, uint32_t address) {
    REQUIRE(card->ready && card->checks_crc);
    bool by_sector = card->kind == FAKE_CARD_HIGH_CAPACITY;
    REQUIRE(by_sector || address % DMD_SECTOR_BYTES == 0);
    card->sector = by_sector ? address : address / DMD_SECTOR_BYTES;
    card->streaming = card->sector < card->sector_count;
    card->halted = false;
    card->due_us = card->now_us + LATENCY_US;
    card->read_commands++;
    put(card, card->streaming ? 0 : R1_PARAMETER);
}

static void answer(fake_card *card, unsigned index, uint32_t argument) {
    uint8_t state = card->ready ? 0 : R1_IDLE;
    bool high_capacity = card->kind == FAKE_CARD_HIGH_CAPACITY;
    if (index == 0) {
        card->in_spi_mode = true;
        card->ready = false;
        card->checks_crc = false;
        card->reset_us = card->now_us;
        put(card, R1_IDLE);
    } else if (index == 8 && card->kind != FAKE_CARD_V1) {
        put(card, state);
        put_u32(card, argument);
    } else if (index == 41 && card->application_command) {
        card->ready = card->now_us - card->reset_us >= card->start_ms * 1000ULL &&
                      (!high_capacity || argument & 1U << 30);
        put(card, card->ready ? 0 : R1_IDLE);
    } else if (index == 55 || (index == 16 && argument == DMD_SECTOR_BYTES)) {
        put(card, state);
    } else if (index == 59 && card->lost_crc_commands > 0) {
        card->lost_crc_commands--;
        put(card, state | R1_ILLEGAL);
    } else if (index == 59) {
        card->checks_crc = argument & 1;
        put(card, state);
    } else if (index == 13) {
        put(card, state);
        put(card, 0);
    } else if (index == 58) {
        put(card, state);
        put_u32(card, high_capacity ? 0xC0FF8000 : 0x80FF8000);
    } else if (index == 18) {
        start_reading(card, argument);
    } else {
        REQUIRE(index == 8 || index == 12);
        put(card, state | R1_ILLEGAL);
    }
    card->application_command = index == 55;
}

static void run_command(fake_card *card) {
    const uint8_t *bytes = card->command;
    unsigned index = bytes[0] & 0x3FU;
    REQUIRE(card->released_bytes * 8 >= 74);
    REQUIRE(card->ready || is_slow(card) || !card->in_spi_mode);
    REQUIRE(bytes[5] == crc7(bytes)); /* as the strictest cards do */
    if (card->streaming ? index != 12 : !card->in_spi_mode && index != 0) {
        return;
    }
    if (index == 0 && card->ignored_resets > 0) {
        card->ignored_resets--;
        return;
    }
    card->output_at = 0;
    card->output_bytes = 0;
    if (card->streaming) {
        /* A stray byte that looks like a response, then R1, then busy. */
        card->streaming = false;
        put_u32(card, 0x3FFF0000);
        put_u32(card, 0);
        return;
    }
    put(card, 0x7F); /* the line is still rising */
    for (uint8_t i = 0; i < card->late_bytes; i++) {
        put(card, 0xFF);
    }
    answer(card, index,
           (uint32_t)bytes[1] << 24 | (uint32_t)(bytes[2] << 16 | bytes[3] << 8 | bytes[4]));
}

static void queue_sector(fake_card *card) {
    card->output_at = 0;
    card->output_bytes = 0;
    bool past_end = card->sector >= card->sector_count;
    if (past_end || (card->bad_sector != 0 && card->sector == card->bad_sector)) {
        put(card, past_end ? TOKEN_OUT_OF_RANGE : TOKEN_ECC_FAILED);
        card->halted = true;
        return;
    }
    put(card, TOKEN_START);
    off_t at = (off_t)card->sector++ * DMD_SECTOR_BYTES;
    REQUIRE(pread(card->image, card->output + 1, DMD_SECTOR_BYTES, at) == DMD_SECTOR_BYTES);
    card->output_bytes += DMD_SECTOR_BYTES;
    unsigned crc = crc16(card->output + 1);
    put(card, (uint8_t)(crc >> 8));
    put(card, (uint8_t)crc);
    put(card, 0xFF);
    if (++card->sectors_sent == card->garbled_sector || card->clock_step < card->fastest_step) {
        card->output[1 + GARBLED_BYTE] ^= 1;
    }
}

static uint8_t exchange(void *context, uint8_t byte) {
    fake_card *card = context;
    card->now_us += is_slow(card) ? SLOW_BYTE_US : FAST_BYTE_US;
    if (card->removed || !card->selected) {
        card->released_bytes++;
        return card->floats_low ? 0x00 : 0xFF;
    }
    if (card->output_at == card->output_bytes && card->streaming && !card->halted) {
        if (card->stall_ms > 0) {
            card->due_us = card->now_us + card->stall_ms * 1000ULL;
            card->stall_ms = 0;
        }
        if (card->now_us >= card->due_us) {
            queue_sector(card);
        }
    }
    uint8_t reply = card->output_at < card->output_bytes ? card->output[card->output_at++] : 0xFF;
    if (card->command_bytes > 0 || byte != 0xFF) {
        if (card->command_bytes == 0) {
            /* Only a reset or a stop may come while it is busy. */
            REQUIRE(card->streaming || reply == 0xFF || byte == 0x40 || byte == (0x40 | 12));
        }
        card->command[card->command_bytes++] = byte;
        if (card->command_bytes == sizeof card->command) {
            card->command_bytes = 0;
            run_command(card);
        }
    }
    return card->low_until_reset && !card->in_spi_mode ? 0x00 : reply;
}

static void receive(void *context, uint8_t *bytes, uint16_t count) {
    REQUIRE(count >= 1 && count <= DMD_SECTOR_BYTES);
    for (uint16_t i = 0; i < count; i++) {
        uint8_t byte = exchange(context, 0xFF);
        if (bytes) {
            bytes[i] = byte;
        }
    }
}

static void select_card(void *context, bool selected) {
    ((fake_card *)context)->selected = selected;
}

static void set_clock(void *context, uint8_t step) {
    REQUIRE(step < DMD_SD_CLOCK_STEPS);
    ((fake_card *)context)->clock_step = step;
}

static uint16_t now_ms(void *context) {
    return (uint16_t)(((fake_card *)context)->now_us / 1000);
}

dmd_sd_port fake_card_insert(fake_card *card, const char *path, fake_card_kind kind) {
    if (card->image > 0) {
        close(card->image);
    }
    *card = (fake_card){.kind = kind,
                        .image = open(path, O_RDONLY),
                        .now_us = card->now_us,
                        .selected = card->selected,
                        .clock_step = card->clock_step,
                        .released_bytes = card->released_bytes};
    REQUIRE(card->image >= 0);
    card->sector_count = (uint32_t)(lseek(card->image, 0, SEEK_END) / DMD_SECTOR_BYTES);
    return (dmd_sd_port){card, select_card, set_clock, exchange, receive, now_ms};
}
