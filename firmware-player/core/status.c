/* Tells people how the player is: a line on each port at each change, and a blink code. */
#include "internal.h"

enum {
    BLINK_MS = 256, /* lit, and then as long dark */
    BLINK_PAUSE_MS = 1280,
    LINE_SKIPPED = DMD_STATUS_COUNT,
};

/* One for each dmd_status, and LINE_SKIPPED. */
static const DMD_FLASH char LINES[] = "playing\0"
                                      "no card\0"
                                      "unknown file system\0"
                                      "exFAT is not supported\0"
                                      "no SIGN.DMD\0"
                                      "newer format\0"
                                      "damaged pack\0"
                                      "pack too big\0"
                                      "unsupported panel\0"
                                      "tile of another build\0"
                                      "damaged frame skipped";
static const DMD_FLASH char NAME[] = "dmdpack: ";
static const DMD_FLASH char ERROR_WORD[] = "error ";
static const DMD_FLASH char COLON[] = ": ";
static const DMD_FLASH char LINE_END[] = "\r\n";

static void write_letter(dmd_player *player, char letter) {
    const dmd_board *board = dmd_board_of(player);
    if (board->uart_write) {
        board->uart_write(player->context, (uint8_t)letter);
    }
    if (board->usb_write) {
        board->usb_write(player->context, (uint8_t)letter);
    }
}

static void write_text(dmd_player *player, const DMD_FLASH char *text) {
    while (*text != '\0') {
        write_letter(player, *text++);
    }
}

const DMD_FLASH char *dmd_status_text(uint8_t status) {
    const DMD_FLASH char *text = LINES;
    while (status > 0) {
        if (*text++ == '\0') {
            status--;
        }
    }
    return text;
}

static void write_line(dmd_player *player, uint8_t line) {
    write_text(player, NAME);
    if (line != DMD_STATUS_OK && line != LINE_SKIPPED) {
        write_text(player, ERROR_WORD);
        write_letter(player, (char)('0' + line));
        write_text(player, COLON);
    }
    write_text(player, dmd_status_text(line));
#if !DMD_SMALL
    if (dmd_board_describe(player).source == DMD_SOURCE_FLASH) {
        write_text(player, " (flash)");
    }
#endif
    write_text(player, LINE_END);
}

void dmd_status_set(dmd_player *player, dmd_status status) {
#if !DMD_SMALL
    uint8_t source = dmd_board_describe(player).source;
    player->announced = player->announced && source == player->source;
    player->source = source;
#endif
    if (player->status != (uint8_t)status || !player->announced) {
        player->status = (uint8_t)status;
        player->announced = true;
        player->timers[DMD_TIMER_BLINK] = 0;
        write_line(player, player->status);
    }
}

void dmd_status_count_skip(dmd_player *player) {
    if (player->playback.skipped_frames == 0) {
        write_line(player, LINE_SKIPPED);
    }
    if (player->playback.skipped_frames != UINT16_MAX) {
        player->playback.skipped_frames++;
    }
}

uint16_t dmd_status_start_flashes(dmd_player *player) {
    player->timers[DMD_TIMER_BLINK] = 0;
    return (uint16_t)(player->status * 2 * BLINK_MS + BLINK_PAUSE_MS - BLINK_MS);
}

/* A card that is in and does not play has its code blinked while the sign in flash plays on. */
static uint8_t blink_code(const dmd_player *player) {
#if !DMD_SMALL
    uint8_t card_status = dmd_board_describe(player).card_status;
    if (player->status == DMD_STATUS_OK && card_status != DMD_STATUS_NO_CARD) {
        return card_status;
    }
#endif
    return player->status;
}

void dmd_status_blink(dmd_player *player) {
    uint16_t *left_ms = &player->timers[DMD_TIMER_BLINK];
    if (*left_ms == 0) {
        *left_ms = (uint16_t)(blink_code(player) * 2 * BLINK_MS + BLINK_PAUSE_MS - 1);
    }
    if (dmd_board_of(player)->set_led) {
        bool lit = *left_ms >= BLINK_PAUSE_MS && ((*left_ms - BLINK_PAUSE_MS) & BLINK_MS) != 0;
        dmd_board_of(player)->set_led(player->context, lit);
    }
}
