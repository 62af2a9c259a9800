/* The SD card's SPI protocol. Section numbers are those of the Physical Layer Simplified
 * Specification. */
#include "sd.h"

#include "format.h"

enum {
    GO_IDLE_STATE = 0,
    SEND_IF_COND = 8,
    STOP_TRANSMISSION = 12,
    SET_BLOCKLEN = 16,
    READ_MULTIPLE_BLOCK = 18,
    SD_SEND_OP_COND = 41,
    APP_CMD = 55,
    READ_OCR = 58,
};

enum {
    COMMAND_START = 0x40,
    BUS_IDLE = 0xFF,
    START_TOKEN = 0xFE,
    DATA_CRC_BYTES = 2,
    R1_IDLE = 0x01,
    R1_ILLEGAL_COMMAND = 0x04,
    R1_ABSENT = 0x80,       /* the top bit of a response is always 0 */
    CRC7_POLYNOMIAL = 0x12, /* 4.5: x^7 + x^3 + 1, in the top seven bits of a byte */
    COMMAND_END = 0x01,
    IF_COND_ARGUMENT = 0x1AA, /* 2.7 to 3.6 V, and a pattern to echo */
    HIGH_CAPACITY = 0x40,     /* in the top byte of both ACMD41's argument and the OCR */
};

enum {
    POWER_UP_BYTES = 10, /* 6.4.1: at least 74 clocks */
    RESPONSE_BYTES = 10, /* 7.5.4: a response comes after at most 8 */
    RESET_TRIES = 4,
    START_TIMEOUT_MS = 1100, /* 4.2.3: more than a second */
    READ_TIMEOUT_MS = 300,   /* 4.6.2.1: at least 100, which worn cards overrun */
    SKIP_SECTORS = 2,        /* nearer than this, reading on beats a stop and a new command */
};

static uint8_t exchange(dmd_sd *card, uint8_t byte) {
    return card->port.exchange(card->port.context, byte);
}

static uint8_t receive_byte(dmd_sd *card) {
    return exchange(card, BUS_IDLE);
}

static void set_bus(dmd_sd *card, dmd_sd_bus bus) {
    card->port.set_bus(card->port.context, bus);
}

static uint16_t now_ms(dmd_sd *card) {
    return card->port.now_ms(card->port.context);
}

/* Clocks until the card's output is idle (or, with `idle` false, is not), and gives that byte. */
static uint8_t wait_for(dmd_sd *card, bool idle) {
    uint16_t start_ms = now_ms(card);
    for (;;) {
        uint8_t byte = receive_byte(card);
        if ((byte == BUS_IDLE) == idle) {
            return byte;
        }
        if ((uint16_t)(now_ms(card) - start_ms) > READ_TIMEOUT_MS) {
            card->status = DMD_STORAGE_NO_CARD;
            return byte;
        }
    }
}

/* 7.2.2 asks for a right CRC only on the first two commands, but some cards check others too. */
static uint8_t send_with_crc(dmd_sd *card, uint8_t byte, uint8_t crc) {
    exchange(card, byte);
    crc ^= byte;
    for (uint8_t bits = 8; bits > 0; bits--) {
        crc = (uint8_t)(crc & 0x80 ? crc << 1 ^ CRC7_POLYNOMIAL : crc << 1);
    }
    return crc;
}

/* Gives the R1 response. */
static uint8_t command(dmd_sd *card, uint8_t index, uint32_t argument) {
    /* A card may hold its output low until its first reset, and a stop interrupts data. */
    if (index != GO_IDLE_STATE && index != STOP_TRANSMISSION) {
        wait_for(card, true);
    }
    uint8_t crc = send_with_crc(card, COMMAND_START | index, 0);
    for (uint8_t i = 0; i < 4; i++) {
        crc = send_with_crc(card, (uint8_t)(argument >> 24), crc);
        argument <<= 8;
    }
    exchange(card, crc | COMMAND_END);
    if (index == STOP_TRANSMISSION) {
        receive_byte(card); /* 7.5.2.2: a last byte of data may still come */
    }
    uint8_t response = R1_ABSENT;
    for (uint8_t i = 0; i < RESPONSE_BYTES && (response & R1_ABSENT); i++) {
        response = receive_byte(card);
    }
    return response;
}

static bool reset(dmd_sd *card) {
    for (uint8_t tries = RESET_TRIES; tries > 0; tries--) {
        set_bus(card, DMD_SD_BUS_RELEASED);
        for (uint8_t left = POWER_UP_BYTES; left > 0; left--) {
            receive_byte(card);
        }
        set_bus(card, DMD_SD_BUS_SLOW);
        if (command(card, GO_IDLE_STATE, 0) == R1_IDLE && receive_byte(card) == BUS_IDLE) {
            card->status = DMD_STORAGE_OK;
            return true;
        }
        /* A reset of the board alone leaves the card in the middle of a read. */
        command(card, STOP_TRANSMISSION, 0);
        /* An empty socket behind a level shifter may read low, and more tries would only wait. */
        if (wait_for(card, true) != BUS_IDLE) {
            break;
        }
    }
    return false;
}

/* The first of the 4 bytes that follow R1 in an R3 or R7, and the last one, as high and low. */
static uint16_t response_ends(dmd_sd *card) {
    uint8_t first = receive_byte(card);
    receive_byte(card);
    receive_byte(card);
    return (uint16_t)((uint16_t)first << 8 | receive_byte(card));
}

/* Figure 7-2. */
static bool initialise(dmd_sd *card) {
    uint8_t capacity = 0;
    if (!(command(card, SEND_IF_COND, IF_COND_ARGUMENT) & R1_ILLEGAL_COMMAND)) {
        if ((uint8_t)response_ends(card) != (uint8_t)IF_COND_ARGUMENT) {
            return false;
        }
        capacity = HIGH_CAPACITY;
    }
    uint16_t start_ms = now_ms(card);
    do {
        if ((uint16_t)(now_ms(card) - start_ms) > START_TIMEOUT_MS) {
            return false;
        }
        command(card, APP_CMD, 0);
    } while (command(card, SD_SEND_OP_COND, (uint32_t)capacity << 24) != 0);
    if (capacity) {
        /* Some cards still report the idle state here. */
        if (command(card, READ_OCR, 0) > R1_IDLE) {
            return false;
        }
        capacity &= (uint8_t)(response_ends(card) >> 8);
    }
    card->block_addressed = capacity != 0;
    return capacity || command(card, SET_BLOCKLEN, DMD_SECTOR_BYTES) == 0;
}

void dmd_sd_start(dmd_sd *card) {
    card->streaming = false;
    if (reset(card) && initialise(card)) {
        set_bus(card, DMD_SD_BUS_FAST);
    } else {
        set_bus(card, DMD_SD_BUS_RELEASED);
        card->status = DMD_STORAGE_NO_CARD;
    }
}

static void start_stream(dmd_sd *card, uint32_t sector) {
    card->sector = sector;
    card->offset = 0;
    if (card->streaming) {
        /* Its response is no guide: near the card's end it may report a range error (4.3.3). */
        command(card, STOP_TRANSMISSION, 0);
    }
    uint8_t response = command(card, READ_MULTIPLE_BLOCK,
                               card->block_addressed ? sector : sector << DMD_SECTOR_SHIFT);
    card->streaming = response == 0;
    if (response != 0) {
        /* A card that is idle again has lost power, and may be another card. */
        card->status =
            response & (R1_ABSENT | R1_IDLE) ? DMD_STORAGE_NO_CARD : DMD_STORAGE_UNREADABLE;
    }
}

void dmd_sd_seek(dmd_sd *card, uint32_t sector, uint16_t offset) {
    if (card->status != DMD_STORAGE_OK) {
        return;
    }
    uint32_t ahead = sector - card->sector;
    uint16_t target = (uint16_t)(((uint16_t)ahead << DMD_SECTOR_SHIFT) + offset);
    if (!card->streaming || ahead >= SKIP_SECTORS || target < card->offset) {
        start_stream(card, sector);
        target = offset;
    }
    dmd_sd_read(card, NULL, (size_t)(target - card->offset));
}

static void await_sector(dmd_sd *card) {
    if (wait_for(card, false) != START_TOKEN && card->status == DMD_STORAGE_OK) {
        /* 7.3.3.3: after an error token the card sends no more, and waits for a stop. */
        command(card, STOP_TRANSMISSION, 0);
        card->streaming = false;
        card->status = DMD_STORAGE_UNREADABLE;
    }
}

void dmd_sd_read(dmd_sd *card, uint8_t *bytes, size_t count) {
    while (count > 0) {
        if (card->offset == 0 && card->status == DMD_STORAGE_OK) {
            await_sector(card);
        }
        if (card->status != DMD_STORAGE_OK) {
            while (bytes && count > 0) {
                bytes[--count] = 0;
            }
            return;
        }
        uint16_t part = (uint16_t)(DMD_SECTOR_BYTES - card->offset);
        if (part > count) {
            part = (uint16_t)count;
        }
        card->port.receive(card->port.context, bytes, part);
        count -= part;
        if (bytes) {
            bytes += part;
        }
        card->offset = (uint16_t)(card->offset + part);
        if (card->offset == DMD_SECTOR_BYTES) {
            /* The sector's CRC is passed over: every part of a pack has its own. */
            card->port.receive(card->port.context, NULL, DATA_CRC_BYTES);
            card->offset = 0;
            card->sector++;
        }
    }
}

uint32_t dmd_sd_read_number(dmd_sd *card, uint8_t size) {
    uint8_t bytes[4] = {0};
    dmd_sd_read(card, bytes, size);
    return dmd_get_u32(bytes);
}
