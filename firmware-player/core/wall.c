/* Keeps the tiles of a wall in step: tile 0 says where it is, and the others go there. */
#include "internal.h"

#if !DMD_SMALL

enum {
    SYNC_PERIOD_MS = 1000,
    MIN_SYNC_GAP_MS = 24, /* longer than the longest message takes */
    LEADER_SILENCE_MS = 3500,
    NEAR_MS = 50, /* a follower this close is steered; one further off jumps */
    BITS_PER_BYTE = 10,
    FRAMING_BYTES = DMD_MESSAGE_HEADER_BYTES + DMD_CRC_BYTES + 2,
    FIXED_BYTES = offsetof(dmd_sync, variables),
};

static size_t variable_count(const dmd_player *player) {
    return DMD_VARIABLE_FIRST_VALUE + (size_t)player->pack.value_count;
}

DMD_NOINLINE static void send_sync(dmd_player *player) {
    const dmd_playback_state *playback = &player->playback;
    /* The card may have held this poll up since the time was counted. */
    uint16_t late_ms =
        (uint16_t)(dmd_board_of(player)->milliseconds(player->context) - player->counter_ms);
    dmd_message message;
    dmd_sync *sync = &message.payload.sync;
    message.type = DMD_MESSAGE_SYNC;
    message.sequence = 0;
    message.argument = playback->program;
    *sync = (dmd_sync){
        .tick = playback->tick,
        .phase = playback->phase + late_ms * dmd_playback_rate(player),
        .rest_ms = playback->rest_ms,
        .utc_s = dmd_clock_utc_or_zero(player),
        .ms = (uint16_t)(player->clock.ms + late_ms),
        .brightness = player->panel.level,
    };
    memcpy(sync->build_id, player->pack.build_id, sizeof sync->build_id);
    memcpy(sync->settings, player->settings.values, sizeof sync->settings);

    size_t variable_bytes = variable_count(player) * sizeof sync->variables[0];
    memcpy(sync->variables, player->fields.variables, variable_bytes);
    if (player->pack.playlist != 0) {
        sync->variables[variable_count(player)] = (int32_t)player->pack.playlist;
        variable_bytes += sizeof sync->variables[0];
    }
    dmd_message_send(&message, FIXED_BYTES + variable_bytes, dmd_board_of(player)->uart_write,
                     player->context);
}

void dmd_wall_lead(dmd_player *player) {
    dmd_wall_state *wall = &player->wall;
    uint16_t *left_ms = &player->timers[DMD_TIMER_SYNC];
    if (!player->pack.open || player->pack.tile != 0 || player->pack.tile_count < 2 ||
        !dmd_board_of(player)->uart_write || player->timers[DMD_TIMER_LINE_BUSY] != 0) {
        return;
    }
    /* A fade would take the line for seconds, so new texts go before its steps. */
    bool changed = wall->changed || wall->program != player->playback.program ||
                   (wall->level != player->panel.level && player->messages.unsent == 0);
    if (*left_ms == 0 || (changed && *left_ms <= SYNC_PERIOD_MS - MIN_SYNC_GAP_MS)) {
        *left_ms = SYNC_PERIOD_MS;
        wall->changed = false;
        wall->program = player->playback.program;
        wall->level = player->panel.level;
        send_sync(player);
    } else if (*left_ms <= SYNC_PERIOD_MS - MIN_SYNC_GAP_MS) {
        dmd_wall_lead_messages(player);
    }
}

/* A message that waited in the UART's buffer makes the leader seem behind, and never ahead. So a
 * lead is taken in full, and a lag only so far as waiting cannot explain it. */
static int64_t corrected_lead(const dmd_player *player, int64_t lead, int64_t per_ms) {
    int64_t explained = (player->counter_ms - player->wall.uart_empty_ms) * per_ms;
    if (lead >= 0) {
        return lead;
    }
    return lead < -explained ? lead + explained : 0;
}

static void follow_time(dmd_player *player, const dmd_sync *sync, uint32_t delay_ms) {
    dmd_clock_state *clock = &player->clock;
    if (sync->utc_s == 0) {
        return;
    }
    int64_t own_ms = (int64_t)clock->utc_s * DMD_SECOND_MS + clock->ms;
    int64_t lead_ms = (int64_t)sync->utc_s * DMD_SECOND_MS + sync->ms + delay_ms - own_ms;
    if (clock->valid) {
        lead_ms = corrected_lead(player, lead_ms, 1);
    }
    if (!clock->valid || lead_ms <= -NEAR_MS || lead_ms >= NEAR_MS) {
        clock->valid = true;
        player->schedule.stale = true;
        player->fields.stale = true;
    }
    clock->utc_s = (uint32_t)((own_ms + lead_ms) / DMD_SECOND_MS);
    clock->ms = (uint16_t)((uint64_t)(own_ms + lead_ms) % DMD_SECOND_MS);
}

static void follow_position(dmd_player *player, const dmd_sync *sync, uint32_t delay_ms) {
    dmd_playback_state *playback = &player->playback;
    int64_t rate = dmd_playback_rate(player);
    int64_t loop = (int64_t)playback->entry.ticks * DMD_PHASE_PER_TICK;
    bool paused = sync->rest_ms != 0;
    int64_t own = (int64_t)playback->tick * DMD_PHASE_PER_TICK + playback->phase;
    int64_t leader = (int64_t)sync->tick * DMD_PHASE_PER_TICK + sync->phase;
    leader += paused ? 0 : delay_ms * rate;
    /* The shorter way round the loop. */
    int64_t lead = corrected_lead(player, (leader - own + loop + loop / 2) % loop - loop / 2, rate);
    playback->rest_ms = paused ? sync->rest_ms + delay_ms : 0;
    player->wall.wait_phase = 0;
    if (lead <= -NEAR_MS * rate || lead >= NEAR_MS * rate) {
        int64_t position = (own + lead + loop) % loop;
        player->messages.ticks += (uint32_t)((own + lead + loop) / DMD_PHASE_PER_TICK) -
                                  playback->entry.ticks - playback->tick;
        playback->tick = (uint32_t)(position / DMD_PHASE_PER_TICK);
        playback->phase = (uint32_t)(position % DMD_PHASE_PER_TICK);
        dmd_playback_restart(player);
    } else if (lead < 0) {
        /* Waiting, where stepping back could show a frame twice. */
        player->wall.wait_phase = (uint32_t)-lead;
    } else {
        dmd_playback_add_phase(player, (uint32_t)lead);
    }
}

/* Older packs and older leaders have no build id, and so go with any. */
static bool builds_differ(const uint8_t *id, const uint8_t *other) {
    static const uint8_t none[DMD_BUILD_ID_BYTES];
    return memcmp(id, other, sizeof none) != 0 && memcmp(id, none, sizeof none) != 0 &&
           memcmp(other, none, sizeof none) != 0;
}

void dmd_wall_follow(dmd_player *player) {
    const dmd_receiver *receiver = &player->remote.uart.receiver;
    const dmd_sync *sync = &receiver->message.payload.sync;
    size_t count = variable_count(player);
    if (!player->pack.open || player->pack.tile == 0 || receiver->payload_bytes < FIXED_BYTES) {
        return;
    }
    player->wall.other_build = builds_differ(player->pack.build_id, sync->build_id);
    if (player->wall.other_build) {
        player->timers[DMD_TIMER_SYNC] = LEADER_SILENCE_MS;
        player->wall.program = DMD_DARK;
        return;
    }
    if (receiver->payload_bytes < FIXED_BYTES + count * sizeof sync->variables[0]) {
        return;
    }
    player->timers[DMD_TIMER_SYNC] = LEADER_SILENCE_MS;
    player->wall.program = receiver->message.argument;
    player->wall.level = sync->brightness;
    for (uint8_t setting = 0; setting < (uint8_t)DMD_SETTING_COUNT; setting++) {
        dmd_player_set(player, setting, sync->settings[setting]);
    }
    for (size_t i = 0; i < count; i++) {
        dmd_variable_set(player, (uint8_t)i, sync->variables[i]);
    }
    uint32_t bits = (receiver->payload_bytes + (uint32_t)FRAMING_BYTES) * BITS_PER_BYTE;
    uint32_t delay_ms = bits * 10 / DMD_SERIAL_BAUD_HUNDREDS;
    follow_time(player, sync, delay_ms);
    if (player->pack.playlist != 0 &&
        receiver->payload_bytes >= FIXED_BYTES + (count + 1) * sizeof sync->variables[0]) {
        dmd_playlist_choose(player, (uint32_t)sync->variables[count]);
    }
    dmd_playback_choose(player, player->wall.program);
    if (!dmd_playback_is_dark(player)) {
        follow_position(player, sync, delay_ms);
    }
}

#endif
