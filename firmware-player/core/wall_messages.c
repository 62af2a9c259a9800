/* Passes messages from a wall's leader to its other tiles: each as it changes, and all of them in
 * turn, for a tile that started late or missed one. */
#include "internal.h"

#if !DMD_SMALL

enum {
    /* Repeats take one part in this many of the line's time. Where I2C shares its pins, a command
     * that arrives while the leader sends is lost. */
    REPEAT_SHARE = 32,
    BYTES_PER_MS = 10, /* of the line's 11.5, which leaves room for escapes */
    FRAMING_BYTES = DMD_MESSAGE_HEADER_BYTES + DMD_CRC_BYTES + 2,
    FIXED_BYTES = offsetof(dmd_sync_text, text),
};

/* Returns how long it takes on the line. */
DMD_NOINLINE static uint16_t send_text(dmd_player *player, uint8_t index) {
    const dmd_messages_state *messages = &player->messages;
    const uint8_t *text = dmd_messages_text(player, index);
    dmd_message message;
    dmd_sync_text *sync = &message.payload.sync_text;
    message.type = DMD_MESSAGE_SYNC_TEXT;
    message.sequence = 0;
    message.argument = player->playback.program;
    sync->tick = player->playback.tick;
    sync->age_ticks = messages->ticks - messages->set_ticks[index];
    sync->message = index;
    memcpy(sync->build_id, player->pack.build_id, sizeof sync->build_id);
    memcpy(sync->text, text + 1, text[0]);
    dmd_message_send(&message, (size_t)FIXED_BYTES + text[0], dmd_board_of(player)->uart_write,
                     player->context);
    return (uint16_t)DMD_DIVIDE_UP(FRAMING_BYTES + FIXED_BYTES + text[0], BYTES_PER_MS);
}

void dmd_wall_lead_messages(dmd_player *player) {
    dmd_messages_state *messages = &player->messages;
    if (messages->count == 0) {
        return;
    }
    if (messages->unsent != 0) {
        uint8_t index = 0;
        while (!(messages->unsent >> index & 1)) {
            index++;
        }
        messages->unsent &= ~(UINT32_C(1) << index);
        player->timers[DMD_TIMER_LINE_BUSY] = send_text(player, index);
    } else if (player->timers[DMD_TIMER_REPEAT_TEXT] == 0) {
        messages->last_repeated = (uint8_t)((messages->last_repeated + 1) % messages->count);
        uint16_t busy_ms = send_text(player, messages->last_repeated);
        player->timers[DMD_TIMER_LINE_BUSY] = busy_ms;
        player->timers[DMD_TIMER_REPEAT_TEXT] = (uint16_t)(busy_ms * REPEAT_SHARE);
    }
}

void dmd_wall_follow_message(dmd_player *player) {
    const dmd_receiver *receiver = &player->remote.uart.receiver;
    const dmd_sync_text *sync = &receiver->message.payload.sync_text;
    const dmd_playback_state *playback = &player->playback;
    dmd_messages_state *messages = &player->messages;
    if (!player->pack.open || player->pack.tile == 0 || receiver->payload_bytes < FIXED_BYTES ||
        memcmp(sync->build_id, player->pack.build_id, sizeof sync->build_id) != 0 ||
        sync->message >= messages->count) {
        return;
    }
    dmd_player_set_message(player,
                           dmd_messages_entry(player->pack.messages, sync->message)->name_crc,
                           sync->text, receiver->payload_bytes - (size_t)FIXED_BYTES, NULL);
    if (receiver->message.argument == playback->program && playback->program != DMD_DARK) {
        /* The tiles' ticks are in step, so they tell how long ago this was sent. */
        int64_t loop = playback->entry.ticks;
        int64_t late_ticks =
            ((int64_t)playback->tick - sync->tick % loop + loop + loop / 2) % loop - loop / 2;
        messages->set_ticks[sync->message] =
            messages->ticks - sync->age_ticks - (uint32_t)late_ticks;
    }
}

#endif
