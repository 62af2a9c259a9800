/* Keeps a sign playing through faults of the card and its wires. What fails is read again, and
 * only what fails twice in the same way is damage. If that does not help, the card is restarted.
 * None of it applies to a board without `check_card`, whose reads are taken as true. */
#include "internal.h"

enum {
    MAX_TRIES = 4, /* enough misreads for the card's clock to step down */
    /* Twice this, and a start of the card, is under 2 s. */
    PROGRESS_MS = 700,
    /* Once a restart has not helped and a code is blinking: longer than its flashes take. */
    PROGRESS_WITH_FAULT_MS = 5000,
};

DMD_NOINLINE static void count(uint16_t *counter) {
    if (*counter != UINT16_MAX) {
        ++*counter;
    }
}

void dmd_recovery_count_restart(dmd_player *player) {
    if (player->pack.close_cause != DMD_RESTART_NONE) {
        player->faults.restart_cause = player->pack.close_cause;
        count(&player->faults.restarts);
    }
}

/* The pack is open afterwards if the card is still there, even though a read has failed. */
static bool check_card(dmd_player *player, dmd_card_check reason) {
    dmd_pack_state *pack = DMD_INDIRECT(&player->pack);
    pack->open = dmd_board_of(player)->check_card(player->context, reason);
    pack->close_cause = pack->open ? DMD_RESTART_NONE : DMD_RESTART_CARD_SILENT;
    pack->position = UINT32_MAX;
    player->timers[DMD_TIMER_CARD_IDLE] = DMD_CARD_IDLE_MS;
    return pack->open;
}

bool dmd_recovery_retry(dmd_player *player, dmd_retry *retry, bool passed) {
    bool first = retry->tries++ == 0;
    if (!dmd_has_card_slot(player) || (first && passed)) {
        return false;
    }
    bool misread = !first && (passed || !player->pack.open || player->stream.crc != retry->crc);
    player->recovery.misread = misread;
    retry->crc = player->stream.crc;
    if (misread) {
        count(&player->faults.retries);
    } else if (!first) {
        return false;
    }
    return check_card(player, misread ? DMD_CARD_MISREAD : DMD_CARD_FAILED) && !passed &&
           retry->tries < MAX_TRIES;
}

void dmd_recovery_check_idle_card(dmd_player *player) {
    if (dmd_has_card_slot(player) && player->timers[DMD_TIMER_CARD_IDLE] == 0) {
        check_card(player, DMD_CARD_IDLE);
    }
}

bool dmd_recovery_restart(dmd_player *player, dmd_restart_cause cause) {
    bool first = dmd_has_card_slot(player) && !player->recovery.restarted;
    player->recovery.restarted = true;
    if (first) {
        player->timers[DMD_TIMER_REOPEN] = 0;
    }
    dmd_pack_close(player, cause);
    return first;
}

#if !DMD_SMALL
void dmd_player_reopen(dmd_player *player) {
    dmd_pack_close(player, DMD_RESTART_NONE);
    player->timers[DMD_TIMER_REOPEN] = 0;
    player->recovery.restarted = false;
    player->status = DMD_STATUS_OK;
    player->announced = false;
}
#endif

void dmd_recovery_watch_progress(dmd_player *player) {
    dmd_recovery_state *recovery = &player->recovery;
    uint16_t *left_ms = &player->timers[DMD_TIMER_PROGRESS];
    if (recovery->progressed || !player->pack.open) {
        recovery->progressed = false;
        bool given_up = recovery->restarted && player->status != DMD_STATUS_OK;
        *left_ms = given_up ? PROGRESS_WITH_FAULT_MS : PROGRESS_MS;
    } else if (*left_ms != 0 || !dmd_has_card_slot(player)) {
        return;
    } else if (!dmd_panel_back_is_free(player)) {
        player->panel.drive_crc = 0; /* so that opening the pack configures the panel again */
        dmd_recovery_restart(player, DMD_RESTART_PANEL_STUCK);
    } else if (!dmd_recovery_restart(player, DMD_RESTART_READ_ERRORS)) {
        player->panel.showing = false; /* the last picture may no longer be true */
        dmd_status_set(player, dmd_recovery_fault(player));
    }
}
