/* The player core is several parts that share one dmd_player, and player.c updates them in turn.
 * These are the calls between them, under the name of the file that has each. */
#ifndef DMD_CORE_INTERNAL_H
#define DMD_CORE_INTERNAL_H

#include "calendar.h"
#include "player.h"

#include <string.h>

enum {
    DMD_PERCENT = 100,
    DMD_CARD_IDLE_MS = 500, /* after which the card is checked */
};

static inline const dmd_board *dmd_board_of(const dmd_player *player) {
#if DMD_ONE_BOARD
    (void)player;
    return &dmd_the_board;
#else
    return player->board;
#endif
}

#if !DMD_SMALL
static inline dmd_board_report dmd_board_describe(const dmd_player *player) {
    dmd_board_report report = {0};
    if (dmd_board_of(player)->describe) {
        dmd_board_of(player)->describe(player->context, &report);
    }
    return report;
}
#endif

/* ---- status.c: blink codes and lines on the UART ---- */

void dmd_status_set(dmd_player *player, dmd_status status);
/* Such as "no card". */
const DMD_FLASH char *dmd_status_text(uint8_t status);
void dmd_status_count_skip(dmd_player *player);
/* Starts the blink code from its first flash, and gives the time until late in the pause after it.
 */
uint16_t dmd_status_start_flashes(dmd_player *player);
void dmd_status_blink(dmd_player *player);

/* ---- stream.c: checked reads. Nothing taken is to be trusted until its CRC has matched. ---- */

void dmd_stream_begin(dmd_player *player, uint32_t offset, size_t bytes);
void dmd_stream_from_memory(dmd_player *player, const uint8_t *bytes, size_t count);
/* With a NULL `to`, skips. Taking more than there is fails the stream. */
void dmd_stream_take(dmd_player *player, void *to, size_t count);
uint8_t dmd_stream_refill(dmd_player *player);
/* Takes an entry of a table, or returns false at its end. */
bool dmd_stream_next(dmd_player *player, void *entry, size_t entry_bytes);
/* Each skips what is left, and checks its CRC: against `crc`, or against the next four bytes. */
bool dmd_stream_check_crc(dmd_player *player, uint32_t crc);
bool dmd_stream_check_trailing_crc(dmd_player *player);
/* Reads `count` bytes that are followed by their CRC. */
bool dmd_read_checked(dmd_player *player, uint32_t offset, void *to, size_t count);
/* `offset` counts from the start of LIVE. */
void dmd_block_begin(dmd_player *player, uint32_t offset);

static inline bool dmd_stream_more(const dmd_player *player) {
    return (player->stream.buffered | player->stream.unread) != 0;
}

/* 0 past the end. */
static inline uint8_t dmd_stream_byte(dmd_player *player) {
    if (DMD_SMALL || player->stream.buffered == 0) {
        return dmd_stream_refill(player);
    }
    player->stream.buffered--;
    return *player->stream.next++;
}

static inline uint16_t dmd_stream_u16(dmd_player *player) {
    uint8_t low = dmd_stream_byte(player);
    return (uint16_t)(low | (uint16_t)dmd_stream_byte(player) << 8);
}

/* ---- recovery.c: retries, restarts and the watch on progress ---- */

typedef struct {
    uint8_t tries;
    uint32_t crc; /* of the stream in which the last try failed */
} dmd_retry;

/* Whether to try again. For reads from an open pack:
 *
 *     dmd_retry retry = {0};
 *     do {
 *         passed = read_something(player);
 *     } while (dmd_recovery_retry(player, &retry, passed));
 */
bool dmd_recovery_retry(dmd_player *player, dmd_retry *retry, bool passed);
void dmd_recovery_check_idle_card(dmd_player *player);
/* Closes the pack, to be opened afresh. False if that has been tried already, or cannot help. */
bool dmd_recovery_restart(dmd_player *player, dmd_restart_cause cause);
void dmd_recovery_count_restart(dmd_player *player);
void dmd_recovery_watch_progress(dmd_player *player);

static inline bool dmd_has_card_slot(const dmd_player *player) {
    return dmd_board_of(player)->check_card != NULL;
}

/* The code for reads that keep failing. */
static inline dmd_status dmd_recovery_fault(const dmd_player *player) {
    return player->recovery.misread ? DMD_STATUS_NO_CARD : DMD_STATUS_DAMAGED;
}

static inline void dmd_pack_close(dmd_player *player, dmd_restart_cause cause) {
    player->pack.open = false;
    player->pack.close_cause = (uint8_t)cause;
}

/* ---- expand.c ---- */

/* Whether the stream is an LZ4 block of exactly `size` bytes. With a NULL `out`, only checks. */
bool dmd_expand(dmd_player *player, uint8_t *out, size_t size);

/* ---- pack.c: the header and the tables ---- */

/* Opens the pack when it is closed, and checks that an idle card is still there. */
void dmd_pack_update(dmd_player *player);
/* Closes it, with the code for a newer format. */
void dmd_pack_refuse(dmd_player *player);
/* For a table that is needed and fails its check. */
void dmd_pack_damaged(dmd_player *player);
/* False if the sign has no such table. Otherwise take its entries, and call dmd_table_end. */
bool dmd_table_begin(dmd_player *player, dmd_live_table table);
bool dmd_table_end(dmd_player *player);
/* The index of a name in a table of dmd_name_entry, or -1. */
int16_t dmd_table_find(dmd_player *player, dmd_live_table table, uint32_t name_crc,
                       int32_t *number);

/* ---- records.c ---- */

/* Makes playback.record the one that holds `tick` of the program. */
void dmd_record_find(dmd_player *player, uint32_t tick);
/* The ticks that it has left from there; 0 if it does not hold that tick. */
uint32_t dmd_record_ticks_from(const dmd_player *player, uint32_t tick);
/* With a NULL `frame`, only checks. */
bool dmd_record_load(dmd_player *player, uint8_t *frame);

/* ---- panel.c: buffers, brightness and refresh rate ---- */

dmd_status dmd_panel_configure(dmd_player *player, const dmd_drive *drive, uint32_t drive_crc);
bool dmd_panel_back_is_free(dmd_player *player);
/* Presents the back buffer, at no more than DMD_FULL_BRIGHTNESS - `dim`. */
void dmd_panel_swap(dmd_player *player, uint8_t dim);
void dmd_panel_update(dmd_player *player, uint16_t elapsed_ms);

static inline bool dmd_panel_is_single(const dmd_player *player) {
    return player->panel.back == player->panel.front;
}

/* ---- playback.c ---- */

/* Starts `program` unless it is playing already. */
void dmd_playback_choose(dmd_player *player, uint16_t program);
/* Forgets what is on show and what was read ahead. */
void dmd_playback_restart(dmd_player *player);
/* What a millisecond adds to the phase. */
uint32_t dmd_playback_rate(const dmd_player *player);
void dmd_playback_advance(dmd_player *player, uint16_t elapsed_ms);
void dmd_playback_add_phase(dmd_player *player, uint32_t phase);
/* Presents what is due. */
void dmd_playback_show_if_due(dmd_player *player);
void dmd_playback_update(dmd_player *player);
void dmd_playback_read_ahead(dmd_player *player);

/* No program plays, or none of its pages does. */
static inline bool dmd_playback_is_dark(const dmd_player *player) {
    return player->playback.entry.ticks == 0;
}

/* ---- playlist.c. None has any effect on a program that the playlist does not list. ---- */

/* The page on show goes on, if the new playlist has it. */
void dmd_playlist_choose(dmd_player *player, uint32_t playlist);
/* Goes to the first tick that shows, from the stored one that playback stands at. */
void dmd_playlist_resume(dmd_player *player);
/* Makes playback.entry that of the run which has `tick`. */
void dmd_playlist_locate(dmd_player *player, uint32_t tick);

/* ---- fields.c and patches.c ---- */

/* The variable of the value with that name, or 0. */
uint8_t dmd_variable_find(dmd_player *player, uint32_t name_crc);
void dmd_variable_set(dmd_player *player, uint8_t variable, int32_t value);
/* Whether the choice of patches may be out of date. */
bool dmd_fields_due(const dmd_player *player);
/* Chooses the patches over playback.record for a moment `ahead_ms` from now. */
bool dmd_fields_choose(dmd_player *player, uint16_t ahead_ms);
/* With a NULL `frame`, only checks. */
bool dmd_patches_apply(dmd_player *player, uint8_t *frame);

/* ---- messages.c and wall_messages.c, which a small build lacks ---- */

/* Brings the pack's messages into RAM, if it has any. */
dmd_status dmd_messages_load(dmd_player *player);
/* Gives the messages of a new sign their first texts, and kept ones their saved texts. */
void dmd_messages_begin(dmd_player *player, bool new_sign);
/* A byte for the length, and then UTF-8. */
uint8_t *dmd_messages_text(dmd_player *player, size_t index);
/* Scrolls stand as they would, `ticks` after all their texts were set. */
void dmd_messages_rewind(dmd_player *player, uint32_t ticks);
/* Draws those over playback.record, as they will be `ahead_ticks` from now. */
void dmd_messages_draw(dmd_player *player, uint8_t *frame, uint32_t ahead_ticks);
/* Sends one if that is due. The line must be idle. */
void dmd_wall_lead_messages(dmd_player *player);
void dmd_wall_follow_message(dmd_player *player);

/* ---- clock.c ---- */

void dmd_clock_advance(dmd_player *player, uint16_t elapsed_ms);
void dmd_clock_follow_chip(dmd_player *player);
void dmd_clock_find_zone(dmd_player *player);
/* Local seconds since 1970, for a time near the present. */
uint32_t dmd_clock_local(const dmd_player *player, uint32_t utc_s);

static inline uint32_t dmd_clock_utc_or_zero(const dmd_player *player) {
    return player->clock.valid ? player->clock.utc_s : 0;
}

/* ---- schedule.c and alarm.c ---- */

void dmd_schedule_update(dmd_player *player);
void dmd_alarm_start(dmd_player *player);
/* False if no alarm has a use for the key. */
bool dmd_alarm_take_key(dmd_player *player, uint8_t key);
void dmd_alarm_update(dmd_player *player);

static inline bool dmd_alarm_rings(const dmd_player *player) {
    return player->ring_left_ms != 0;
}

/* ---- settings.c and menu.c ---- */

void dmd_settings_load(dmd_player *player);
void dmd_settings_save(dmd_player *player);
void dmd_settings_reset(dmd_player *player);
void dmd_controls_update(dmd_player *player);
/* Takes the trigger inputs as they are, without debouncing. */
void dmd_controls_take_inputs(dmd_player *player);

/* ---- store.c, kept.c and timers.c ---- */

static inline bool dmd_has_store(const dmd_player *player) {
    return dmd_board_of(player)->store_write != NULL;
}

/* Finds where the ring goes on. */
void dmd_store_open(dmd_player *player);
/* Reads the last good record with that key. */
bool dmd_store_find(dmd_player *player, uint32_t key, dmd_store_record *record);
/* What is in the place of that record's key, unchecked. */
uint32_t dmd_store_key_at(dmd_player *player, dmd_record_number number);
/* Call it with the record's key and data until kept.steps is 0 again. */
void dmd_store_write_step(dmd_player *player, dmd_store_record *record);

/* Before a pack is opened: saves all that waits, and forgets the last sign's texts. */
void dmd_kept_close(dmd_player *player);
/* After that, gives the kept values their saved numbers. */
void dmd_kept_restore(dmd_player *player);
/* The same for a text of up to DMD_MAX_KEPT_BYTES, which is then kept from where it lies. */
void dmd_kept_attach(dmd_player *player, uint8_t item, uint32_t name_crc, void *bytes,
                     uint8_t size);
/* For any item, kept or not. */
void dmd_kept_changed(dmd_player *player, uint8_t item);
void dmd_kept_update(dmd_player *player);
/* Lets the saves that are held back go ahead. Call it until it is not DMD_RESULT_PENDING. */
dmd_result dmd_kept_flush(dmd_player *player);

/* In place of a dmd_timer_action: its value has been set, so its second starts afresh. */
enum {
    DMD_TIMER_WAS_SET = 0
};

/* `elapsed_ms` is at most 30,000. */
void dmd_timers_advance(dmd_player *player, uint16_t elapsed_ms);
/* Works the timers that have any of `controls`, and does `action` to that of `variable`. False if
 * there is no such timer. */
bool dmd_timers_act(dmd_player *player, uint8_t controls, uint8_t variable, uint8_t action);

/* Reads from the player's dmd_definitions. */
static inline void dmd_definition_read(const dmd_player *player, size_t offset, void *to,
                                       uint8_t size) {
#if DMD_SMALL
    dmd_board_of(player)->load_definitions(player->context, (uint8_t)offset, to, size);
#else
    memcpy(to, (const uint8_t *)&player->definitions + offset, size);
#endif
}

static inline void dmd_timers_take_inputs(dmd_player *player, uint8_t inputs) {
    dmd_timers_act(player, (uint8_t)(inputs << DMD_CONTROLS_INPUT_SHIFT), 0, 0);
}

/* ---- remote.c, command_port.c, bus.c and wall.c ---- */

/* Returns whether a message waits for the back buffer. */
bool dmd_remote_update(dmd_player *player);

#if !DMD_SMALL
/* Carries out a message that came on no port, and makes it its own reply. One that uses the back
 * buffer needs that to be free. */
void dmd_remote_execute(dmd_player *player, dmd_message *message, size_t payload_bytes);

/* For a line that the port's reader has just given. */
void dmd_command_port_begin(dmd_player *player, dmd_command_port *port, dmd_line_kind kind);
/* For a port that is busy. Returns whether it is done, and this poll has time for more. */
bool dmd_command_port_work(dmd_player *player, dmd_command_port *port);
/* For a port that has been found empty. */
void dmd_command_port_idle(dmd_player *player, dmd_command_port *port);

/* Returns whether a transfer waits. */
bool dmd_bus_update(dmd_player *player);

void dmd_wall_lead(dmd_player *player);
void dmd_wall_follow(dmd_player *player);

static inline bool dmd_wall_is_following(const dmd_player *player) {
    return player->pack.tile != 0 && player->timers[DMD_TIMER_SYNC] != 0;
}
#endif

/* Notes a change that the fields must show, and that the other tiles of a wall must hear of. */
static inline void dmd_sources_changed(dmd_player *player) {
    player->fields.stale = true;
#if !DMD_SMALL
    player->wall.changed = true;
#endif
}

#endif
