/* The SD card's SPI protocol. Section numbers are those of the Physical Layer Simplified
 * Specification. */
#include "sd.h"

#include "format.h"

#include <string.h>

enum {
    GO_IDLE_STATE = 0,
    SEND_IF_COND = 8,
    STOP_TRANSMISSION = 12,
    SEND_STATUS = 13,
    SET_BLOCKLEN = 16,
    READ_MULTIPLE_BLOCK = 18,
    SD_SEND_OP_COND = 41,
    APP_CMD = 55,
    READ_OCR = 58,
    CRC_ON_OFF = 59,
};

enum {
    COMMAND_START = 0x40,
    BUS_IDLE = 0xFF,
    START_TOKEN = 0xFE,
    LAST_ERROR_TOKEN = 0x1F,
    DATA_CRC_BYTES = 2,
    R1_IDLE = 0x01,
    R1_ILLEGAL_COMMAND = 0x04,
    R1_BAD_ADDRESS = 0x60,  /* misaligned, or out of range */
    R1_ABSENT = 0x80,       /* the top bit of a response is always 0 */
    CRC7_POLYNOMIAL = 0x12, /* 4.5: x^7 + x^3 + 1, in the top seven bits of a byte */
    COMMAND_END = 0x01,
    IF_COND_ARGUMENT = 0x1AA, /* 2.7 to 3.6 V, and a pattern to echo */
    HIGH_CAPACITY = 0x40,     /* in the top byte of both ACMD41's argument and the OCR */
    POWERED_UP = 0x80,        /* in the top byte of the OCR */
};

enum {
    POWER_UP_BYTES = 10,     /* 6.4.1: at least 74 clocks */
    RESPONSE_BYTES = 15,     /* 7.5.4: a response comes after at most 8, which some cards overrun */
    RESET_TRIES = 10,        /* some cards ignore their first commands */
    CRC_TRIES = 10,          /* in noise, one command in three is garbled */
    TRIES = 3,               /* of a start, or of a request for the status */
    MAX_UNANSWERED = 250,    /* ACMD41s, which take about 1 ms each */
    START_TIMEOUT_MS = 2050, /* 4.2.3 allows a card a second, and some take nearly two */
    READ_TIMEOUT_MS = 300,   /* 4.6.2.1: at least 100, which worn cards overrun */
    RESET_BUSY_MS = 2,
    RETRY_TIMEOUT_MS = 1000, /* for all the tries of `read_first` */
    SKIP_SECTORS = 2,        /* nearer than this, reading on beats a stop and a new command */
};

static const dmd_sd_port *port_of(const dmd_sd *card) {
#if DMD_ONE_BOARD
    (void)card;
    return &dmd_the_sd_port;
#else
    return &card->port;
#endif
}

static uint8_t exchange(dmd_sd *card, uint8_t byte) {
    return port_of(card)->exchange(port_of(card)->context, byte);
}

static uint8_t receive_byte(dmd_sd *card) {
    return exchange(card, BUS_IDLE);
}

static void set_clock(dmd_sd *card, uint8_t step) {
    port_of(card)->set_clock(port_of(card)->context, step);
}

static uint16_t ms_since(dmd_sd *card, uint16_t start_ms) {
    return (uint16_t)(port_of(card)->now_ms(port_of(card)->context) - start_ms);
}

static uint16_t now_ms(dmd_sd *card) {
    return ms_since(card, 0);
}

static void fail(dmd_sd *card, dmd_storage_status status) {
    if (card->status < (uint8_t)status) {
        card->status = (uint8_t)status;
    }
}

/* A card counts its bytes from chip select (7.2), so this also puts one that has lost or gained a
 * clock edge back in step. */
static void reselect(dmd_sd *card, uint8_t idle_bytes) {
    port_of(card)->select(port_of(card)->context, false);
    for (; idle_bytes > 0; idle_bytes--) {
        receive_byte(card);
    }
    port_of(card)->select(port_of(card)->context, true);
}

/* Clocks until the card's output is idle (or, with `idle` false, is not), and gives that byte. */
static uint8_t wait_for(dmd_sd *card, bool idle, uint16_t timeout_ms) {
    uint16_t start_ms = now_ms(card);
    for (;;) {
        uint8_t byte = receive_byte(card);
        if ((byte == BUS_IDLE) == idle) {
            return byte;
        }
        if (ms_since(card, start_ms) > timeout_ms) {
            card->status = DMD_STORAGE_NO_CARD;
            return byte;
        }
    }
}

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
        reselect(card, 1);
        if (card->status == DMD_STORAGE_NO_CARD ||
            wait_for(card, true, READ_TIMEOUT_MS) != BUS_IDLE) {
            return R1_ABSENT;
        }
    }
    uint8_t crc = send_with_crc(card, COMMAND_START | index, 0);
    for (uint8_t i = 0; i < 4; i++) {
        crc = send_with_crc(card, (uint8_t)(argument >> 24), crc);
        argument <<= 8;
    }
    exchange(card, crc | COMMAND_END);
    /* No response comes so soon (7.5.4). After a stop this may be a last byte of data (7.5.2.2),
     * and after any other command the line may still be rising. */
    receive_byte(card);
    uint8_t response = R1_ABSENT;
    for (uint8_t i = 0; i < RESPONSE_BYTES && (response & R1_ABSENT); i++) {
        response = receive_byte(card);
    }
    return response;
}

/* Its response is no guide: near the card's end it may report a range error (4.3.3). A card that
 * is not sending takes it as an illegal command, which does no harm. */
static void stop(dmd_sd *card) {
    command(card, STOP_TRANSMISSION, 0);
    card->streaming = false;
}

static bool reset(dmd_sd *card) {
    for (uint8_t tries = RESET_TRIES; tries > 0; tries--) {
        reselect(card, POWER_UP_BYTES);
        if (command(card, GO_IDLE_STATE, 0) == R1_IDLE && receive_byte(card) == BUS_IDLE) {
            card->status = DMD_STORAGE_OK;
            return true;
        }
        /* A reset of the board alone leaves the card in the middle of a read. */
        stop(card);
        wait_for(card, true, RESET_BUSY_MS);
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

/* The OCR's top byte. Some cards still report the idle state in this response. */
static uint8_t read_ocr(dmd_sd *card) {
    return command(card, READ_OCR, 0) > R1_IDLE ? 0 : (uint8_t)(response_ends(card) >> 8);
}

static bool wait_until_ready(dmd_sd *card, uint8_t capacity, uint16_t start_ms) {
    uint8_t unanswered = 0;
    while (unanswered < MAX_UNANSWERED && ms_since(card, start_ms) <= START_TIMEOUT_MS) {
        command(card, APP_CMD, 0);
        uint8_t response = command(card, SD_SEND_OP_COND, (uint32_t)capacity << 24);
        if (response == 0) {
            return true;
        }
        if (response & R1_ABSENT) {
            unanswered++;
        }
    }
    return false;
}

/* A card that checks CRCs cannot take a garbled read for a write or an erase. Nothing checks this
 * command itself, so it must be taken twice. A card that refuses it still plays. */
static void turn_crcs_on(dmd_sd *card) {
    uint8_t taken = 0;
    for (uint8_t tries = CRC_TRIES; tries > 0 && taken < 2; tries--) {
        if (command(card, CRC_ON_OFF, 1) == R1_IDLE) {
            taken++;
        }
    }
}

/* Figure 7-2. Responses have no CRC, so each choice rests on more than one bit of them. */
static bool initialise(dmd_sd *card, uint16_t start_ms) {
    turn_crcs_on(card);
    uint8_t response = command(card, SEND_IF_COND, IF_COND_ARGUMENT);
    uint8_t echo = (uint8_t)response_ends(card);
    uint8_t capacity = echo == (uint8_t)IF_COND_ARGUMENT ? HIGH_CAPACITY : 0;
    bool version_1 = (response & (uint8_t)~R1_IDLE) == R1_ILLEGAL_COMMAND && echo == BUS_IDLE;
    if ((!capacity && !version_1) || !wait_until_ready(card, capacity, start_ms)) {
        return false;
    }
    if (capacity) {
        uint8_t ocr = read_ocr(card);
        if (!(ocr & POWERED_UP) || read_ocr(card) != ocr) {
            return false;
        }
        capacity &= ocr;
    }
    card->block_addressed = capacity != 0;
    return capacity || command(card, SET_BLOCKLEN, DMD_SECTOR_BYTES) == 0;
}

/* The next card to answer may be a better one. */
static void forget_card(dmd_sd *card) {
    memset(&card->clock, 0, sizeof card->clock);
    card->status = DMD_STORAGE_NO_CARD;
}

static bool start(dmd_sd *card) {
    uint16_t start_ms = now_ms(card);
    set_clock(card, DMD_SD_SLOWEST_STEP);
    card->streaming = false;
    for (uint8_t tries = TRIES; tries > 0; tries--) {
        if (!reset(card)) {
            forget_card(card);
            return false;
        }
        if (initialise(card, start_ms)) {
            return true;
        }
    }
    return false;
}

bool dmd_sd_check(dmd_sd *card, dmd_card_check reason) {
    card->status = DMD_STORAGE_OK;
    set_clock(card, DMD_SD_SLOWEST_STEP);
    if (reason != DMD_CARD_IDLE) {
        dmd_sd_clock_end_trial(&card->clock);
        reselect(card, 1);
        stop(card);
    }
    if (reason == DMD_CARD_MISREAD) {
        dmd_sd_clock_count_misread(&card->clock);
    }
    for (uint8_t tries = 0; tries < (uint8_t)TRIES; tries++) {
        if (card->streaming || tries > 0) {
            stop(card);
        }
        /* A card that has lost power, or is another card, is silent until it is started. */
        uint8_t response = command(card, SEND_STATUS, 0);
        receive_byte(card);
        if (response == 0) {
            return true;
        }
    }
    forget_card(card);
    return false;
}

/* 4.5: x^16 + x^12 + x^5 + 1, a byte at a time. Data that ends in its own CRC gives 0. */
static uint16_t add_to_crc16(uint16_t crc, uint8_t byte) {
    uint8_t top = (uint8_t)(crc >> 8) ^ byte;
    top ^= top >> 4;
    return (uint16_t)(crc << 8 ^ (uint16_t)top << 12 ^ (uint16_t)top << 5 ^ top);
}

static void receive(dmd_sd *card, uint8_t *bytes, uint16_t count) {
    if (!card->checking) {
        port_of(card)->receive(port_of(card)->context, bytes, count);
        return;
    }
    for (; count > 0; count--) {
        uint8_t byte = 0;
        port_of(card)->receive(port_of(card)->context, &byte, 1);
        card->crc = add_to_crc16(card->crc, byte);
        if (bytes) {
            *bytes++ = byte;
        }
    }
}

/* `count` does not pass the sector's end. */
static void read_in_sector(dmd_sd *card, uint8_t *bytes, uint16_t count) {
    receive(card, bytes, count);
    card->offset = (uint16_t)(card->offset + count);
    if (card->offset == DMD_SECTOR_BYTES) {
        receive(card, NULL, DATA_CRC_BYTES);
        card->offset = 0;
        card->sector++;
        if (!card->checking) {
            card->clock.clean_sectors++;
        } else if (card->crc != 0) {
            card->status = DMD_STORAGE_NO_CARD;
        }
    }
}

static void finish_checked_sector(dmd_sd *card) {
    if (card->checking && card->streaming && card->offset != 0) {
        read_in_sector(card, NULL, (uint16_t)(DMD_SECTOR_BYTES - card->offset));
    }
}

/* A board may skip on a faster clock than it reads. If that loses edges, a token is wrong. */
static void test_skipping(dmd_sd *card) {
    card->checking = false;
    dmd_sd_seek(card, 0, 0);
    dmd_sd_read(card, NULL, DMD_SECTOR_BYTES + 1);
    stop(card);
    if (card->status == DMD_STORAGE_UNREADABLE) {
        card->status = DMD_STORAGE_OK;
    }
}

void dmd_sd_open(dmd_sd *card, void (*read_first)(void *context), void *context) {
    if (!start(card)) {
        card->status = DMD_STORAGE_NO_CARD;
        return;
    }
    uint16_t start_ms = now_ms(card);
    uint8_t tries = DMD_SD_CLOCK_STEPS * DMD_SD_MISREADS_PER_STEP;
    do {
        test_skipping(card);
        card->checking = true;
        card->crc = 0;
        read_first(context);
        finish_checked_sector(card);
    } while (card->status == DMD_STORAGE_NO_CARD && --tries > 0 &&
             ms_since(card, start_ms) < RETRY_TIMEOUT_MS && dmd_sd_check(card, DMD_CARD_MISREAD));
    card->checking = false;
}

static void start_stream(dmd_sd *card, uint32_t sector) {
    finish_checked_sector(card);
    card->sector = sector;
    card->offset = 0;
    if (card->streaming) {
        stop(card);
    }
    set_clock(card, dmd_sd_clock_choose(&card->clock));
    uint8_t response = command(card, READ_MULTIPLE_BLOCK,
                               card->block_addressed ? sector : sector << DMD_SECTOR_SHIFT);
    card->streaming = true;
    if (response != 0) {
        /* If it was the response that was garbled, the card is sending. */
        stop(card);
        fail(card, response & ~R1_BAD_ADDRESS ? DMD_STORAGE_NO_CARD : DMD_STORAGE_UNREADABLE);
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
    uint8_t token = wait_for(card, false, READ_TIMEOUT_MS);
    if (token != START_TOKEN) {
        /* 7.3.3.3: after an error token the card sends no more, and waits for a stop. */
        stop(card);
        bool refused = token != 0 && token <= LAST_ERROR_TOKEN;
        fail(card, refused ? DMD_STORAGE_UNREADABLE : DMD_STORAGE_NO_CARD);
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
        read_in_sector(card, bytes, part);
        count -= part;
        if (bytes) {
            bytes += part;
        }
    }
}

DMD_NOINLINE uint32_t dmd_sd_read_number(dmd_sd *card, uint8_t size) {
    uint8_t bytes[4] = {0};
    dmd_sd_read(card, bytes, size);
    return dmd_get_u32(bytes);
}
