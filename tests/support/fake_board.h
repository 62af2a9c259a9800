/* A board for the player core under a virtual clock, which injects faults and polices the contract
 * in core/board.h. */
#ifndef TEST_SUPPORT_FAKE_BOARD_H
#define TEST_SUPPORT_FAKE_BOARD_H

#include "core/player.h"
#include "support/spec_pack.h"

typedef struct fake_board fake_board;

enum {
    FAKE_STORE_BYTES = DMD_STORE_CELLS * DMD_STORE_CELL_BYTES
};

/* Start from {0}, set what the test needs, and call fake_board_start. */
struct fake_board {
    /* The hardware. */
    bool single_buffer;
    uint32_t max_frame_bytes; /* 0: any */
    size_t staging_bytes;
    size_t cache_bytes;
    uint32_t swap_ms; /* for which the old frame stays in use */
    uint32_t open_ms;
    uint32_t seek_ms;
    bool has_chip;
    bool has_speaker;
    int32_t chip_ppm; /* how much faster the DS3231 runs than the counter */

    /* The world. */
    uint32_t now_ms;
    dmd_status open_status;
    uint32_t stall_ms;   /* the next read takes this long */
    unsigned pull_after; /* the card goes after this many more reads */
    unsigned misreads;   /* this many more readings of the byte at `misread_at` are each wrong */
    uint32_t misread_at;
    bool wedged;           /* the card gives zeros until it is opened again */
    unsigned wedged_opens; /* this many more leave it so */
    bool panel_stuck;      /* the old frame stays in use until the panel is configured again */
    bool chip_refuses_writes;
    uint8_t keys;
    uint8_t inputs;
    uint8_t light;
    uint8_t chip[0x13];
    int64_t chip_us; /* its time at chip_set_ms */
    uint32_t chip_set_ms;
    uint8_t storage[2][DMD_SETTINGS_BYTES];
    uint8_t *store;   /* NULL for none, or FAKE_STORE_BYTES, in which a cell takes three polls */
    size_t cut_after; /* the next save stops after one byte fewer than this */
    dmd_buffer uart_in;
    size_t uart_taken;
    void (*on_present)(fake_board *board);

    /* What the player did. */
    uint8_t *shown; /* a copy of the frame last presented, and a zero */
    uint32_t presented_ms;
    unsigned presents, opens, configures, seeks, reads, saves, flashes, beeps, chip_reads;
    unsigned checks[DMD_CARD_MISREAD + 1];
    size_t longest_read;
    uint8_t brightness;
    uint16_t refresh_hz;
    bool led;
    bool buzzer;
    dmd_buffer uart_out;
    dmd_buffer tone; /* the first sample of each chunk */

    const dmd_buffer *card;
    bool card_ready;
    bool broke_contract;
    uint32_t position;
    uint32_t frame_bytes;
    uint32_t tone_due_ms;
    const uint8_t *front;
    dmd_memory memory;
    dmd_board calls;
    dmd_player player;
};

/* Powers up, or up again, with `pack` on the card. NULL is an empty slot. */
void fake_board_start(fake_board *board, const spec_pack *pack);
void fake_board_insert(fake_board *board, const spec_pack *pack);
/* Fails the test if the player ever broke the contract. */
void fake_board_free(fake_board *board);

/* Polls now, and after each millisecond. */
void fake_board_run(fake_board *board, uint32_t ms);
/* Polls once, after that long. */
void fake_board_skip(fake_board *board, uint32_t ms);
/* Presses and lets go, in 100 ms. */
void fake_board_press(fake_board *board, uint8_t key);
void fake_board_set_chip(fake_board *board, uint32_t utc_s, uint32_t ms);

/* The text of the frame on show, or "(dark)". */
const char *fake_board_text(const fake_board *board);
/* Whether the UART has sent `text`. */
bool fake_board_said(const fake_board *board, const char *text);

#define CHECK_SHOWS(board, text) fake_board_check(board, text, __FILE__, __LINE__)
void fake_board_check(const fake_board *board, const char *text, const char *file, unsigned line);

#endif
