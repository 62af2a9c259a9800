/* The card has the first chance at power-up, and keeps its place through any restart that works.
 * Once it fails, the player never touches it until a search in the background has opened it. */
#include "source.h"

#include "card.h"
#include "core/crc32.h"
#include "flash_sign.h"
#include "uptime.h"
#include "wiring.h"

#include "pico.h"

enum {
    LOOK_MS = 500,
    /* A card that opens and then fails costs frames each time that it is tried, so the wait grows
     * fourfold until the card has been out, or has played for a while. */
    FIRST_WAIT_MS = 5000,
    MAX_WAIT_MS = 60 * 60 * 1000,
    PROVEN_MS = 60 * 1000,
};

static bool from_flash;
static uint32_t position;

static struct {
    uint8_t status; /* a dmd_status: why it is not playing */
    bool found;     /* the search has just opened it */
    bool open;      /* it has a SIGN.DMD, of `pack_bytes` */
    uint32_t pack_bytes;
    uint32_t looked_ms;
    uint32_t changed_ms; /* when it last took over, or gave way */
    uint32_t wait_ms;    /* from then until it is tried again */
} card;

static bool has_socket(void) {
    return dmd_pico_wiring()->card_select != DMD_NO_PIN;
}

static bool has_flash_sign(void) {
    return dmd_pico_wiring()->sign_bytes != 0;
}

void dmd_source_init(void) {
    if (has_socket()) {
        dmd_card_init();
    } else {
        from_flash = true;
    }
}

static void open_card(void) {
    card.status = (uint8_t)dmd_card_open(&card.pack_bytes);
    card.open = card.status == DMD_STATUS_OK;
}

static void leave_card(dmd_status status) {
    uint32_t now_ms = dmd_uptime_ms(NULL);
    bool again = card.wait_ms != 0 && now_ms - card.changed_ms < PROVEN_MS;
    card.wait_ms = again ? MIN(4 * card.wait_ms, MAX_WAIT_MS) : FIRST_WAIT_MS;
    card.changed_ms = now_ms;
    card.looked_ms = now_ms;
    card.status = (uint8_t)status;
    from_flash = true;
}

dmd_status dmd_source_open(void *context __unused, uint32_t *pack_bytes) {
    position = 0;
    if (!from_flash) {
        if (!card.found) {
            open_card();
        }
        card.found = false;
        *pack_bytes = card.pack_bytes;
        /* An empty socket is no fault here. Any other is told before flash takes over. */
        if (card.status != DMD_STATUS_NO_CARD || !has_flash_sign()) {
            return (dmd_status)card.status;
        }
        leave_card(DMD_STATUS_NO_CARD);
    }
    return dmd_flash_sign_open(pack_bytes);
}

bool dmd_source_seek(void *context __unused, uint32_t offset) {
    position = offset;
    return true;
}

bool dmd_source_read(void *context __unused, uint8_t *bytes, size_t count, uint32_t *crc) {
    uint32_t offset = position;
    position += count;
    if (!from_flash) {
        return dmd_card_read(offset, bytes, count, crc);
    }
    dmd_flash_sign_read(offset, bytes, count);
    *crc = dmd_crc32(*crc, bytes, count);
    return true;
}

bool dmd_source_check(void *context __unused, dmd_card_check reason) {
    return from_flash || dmd_card_check_slot(reason);
}

void dmd_source_describe(dmd_board_report *report) {
    report->source = from_flash ? DMD_SOURCE_FLASH : DMD_SOURCE_CARD;
    report->card_status = from_flash ? card.status : DMD_STATUS_OK;
    report->card_khz = 0;
    if (!from_flash) {
        dmd_card_describe(report);
    }
}

bool dmd_source_is_busy(void) {
    return from_flash && dmd_flash_sign_is_unchecked();
}

void dmd_source_update(dmd_player *player) {
    dmd_status status = dmd_player_describe(player).status;
    bool failed = status != DMD_STATUS_OK && status != DMD_STATUS_OTHER_BUILD;
    if (!from_flash && failed && has_flash_sign()) {
        leave_card(status);
        dmd_player_reopen(player);
    } else if (dmd_source_is_busy() && !dmd_flash_sign_check_slice()) {
        dmd_player_reopen(player);
    }
}

/* Whether the player has refused the card's sign. Only misreads and damage may pass by themselves.
 */
static bool is_refused(void) {
    bool may_pass = card.status == DMD_STATUS_NO_CARD || card.status == DMD_STATUS_DAMAGED;
    return card.open && (!may_pass || dmd_uptime_ms(NULL) - card.changed_ms < card.wait_ms);
}

void dmd_source_look_for_card(dmd_player *player, void (*take_turn)(void)) {
    if (!from_flash || !has_socket() || dmd_uptime_ms(NULL) - card.looked_ms < LOOK_MS) {
        return;
    }
    dmd_card_share_time(take_turn);
    if (!is_refused() || !dmd_card_check_slot(DMD_CARD_IDLE)) {
        open_card();
    }
    dmd_card_share_time(NULL);
    card.looked_ms = dmd_uptime_ms(NULL);
    if (!card.open) {
        card.wait_ms = 0;
    } else if (card.status == DMD_STATUS_OK) {
        card.found = true;
        card.changed_ms = card.looked_ms;
        from_flash = false;
        dmd_player_reopen(player);
    }
}
