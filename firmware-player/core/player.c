/* The player's main loop: counts the time that has passed, and updates each part in turn. */
#include "internal.h"

/* Time is counted in pieces no longer than this, which keeps all the sums inside their types. */
enum {
    MAX_STEP_MS = 30000
};

void dmd_player_init(dmd_player *player, const dmd_board *board, void *context) {
    memset(player, 0, sizeof *player);

#if DMD_ONE_BOARD
    (void)board;
#else
    player->board = board;
#endif

    player->context = context;
    player->counter_ms = dmd_board_of(player)->milliseconds(context);
    player->playback.program = DMD_DARK;
    player->schedule.level = DMD_FULL_BRIGHTNESS;
    player->fields.variables[DMD_VARIABLE_TEMPERATURE] = DMD_UNKNOWN;
    dmd_settings_load(player);
    if (dmd_has_store(player)) {
        dmd_store_open(player);
    }
    dmd_controls_take_inputs(player);
}

DMD_NOINLINE static void count_down(uint32_t *left_ms, uint16_t elapsed_ms) {
    *left_ms = *left_ms > elapsed_ms ? *left_ms - elapsed_ms : 0;
}

static void advance(dmd_player *player, uint16_t elapsed_ms) {
    for (size_t i = 0; i < DMD_TIMER_COUNT; i++) {
        uint16_t left_ms = player->timers[i];
        player->timers[i] = left_ms > elapsed_ms ? (uint16_t)(left_ms - elapsed_ms) : 0;
    }
    count_down(&player->ring_left_ms, elapsed_ms);
    count_down(&player->snooze_left_ms, elapsed_ms);
    count_down(&player->stream_left_ms, elapsed_ms);
    dmd_clock_advance(player, elapsed_ms);
    dmd_timers_advance(player, elapsed_ms);
    dmd_playback_advance(player, elapsed_ms);
}

/* Returns the time that has passed, up to MAX_STEP_MS. */
static uint16_t count_elapsed_time(dmd_player *player) {
    uint32_t left_ms = dmd_board_of(player)->milliseconds(player->context) - player->counter_ms;
    uint16_t longest_ms = 0;
    player->counter_ms += left_ms;
    while (left_ms > 0) {
        uint16_t step_ms = left_ms < MAX_STEP_MS ? (uint16_t)left_ms : MAX_STEP_MS;
        advance(player, step_ms);
        left_ms -= step_ms;
        longest_ms = step_ms > longest_ms ? step_ms : longest_ms;
    }
    return longest_ms;
}

void dmd_player_poll(dmd_player *player) {
    const dmd_board *board = dmd_board_of(player);
    if (board->feed_watchdog) {
        board->feed_watchdog(player->context);
    }
    uint16_t elapsed_ms = count_elapsed_time(player);
    if (!player->remote.streaming) {
        dmd_pack_update(player);
        /* Opening may be slow, and a program that starts now should lose no frames to it. */
        count_elapsed_time(player);
    }
    dmd_clock_follow_chip(player);
    dmd_controls_update(player);
#if DMD_SMALL
    /* A reply holds the Uno up for several ms, in which a frame can be waiting for its swap. */
    if (player->pack.open && !player->remote.streaming) {
        dmd_playback_show_if_due(player);
    }
#endif
    bool message_waits = dmd_remote_update(player);
    if (player->pack.open) {
        dmd_schedule_update(player);
    }
    /* A message that waits for the back buffer must get it before the next frame does. */
    bool plays = player->pack.open && !player->remote.streaming && !message_waits;
    if (plays) {
        dmd_playback_update(player);
    }
    dmd_panel_update(player, elapsed_ms);
#if !DMD_SMALL
    dmd_wall_lead(player);
#endif
    if (plays) {
        dmd_playback_read_ahead(player);
    }
    dmd_alarm_update(player);
    dmd_kept_update(player);
    dmd_status_blink(player);
}

void dmd_player_pass(dmd_player *player) {
    count_elapsed_time(player);
    if (player->pack.open) {
        dmd_schedule_update(player);
    }
    dmd_alarm_update(player);
}

void dmd_player_jump(dmd_player *player, uint32_t tick) {
    dmd_playback_state *playback = &player->playback;
    count_elapsed_time(player);
    dmd_pack_update(player);
    dmd_clock_follow_chip(player);
    dmd_controls_take_inputs(player);
    if (player->pack.open) {
        dmd_schedule_update(player);
    }
    if (!dmd_playback_is_dark(player)) {
        playback->tick = tick % playback->entry.ticks;
        playback->phase = 0;
        playback->rest_ms = 0;
        dmd_playback_restart(player);
    }
    player->timers[DMD_TIMER_ROLL] = 0;
#if !DMD_SMALL
    player->fields.jumped_to_s = player->clock.utc_s;
    dmd_messages_rewind(player, tick);
#endif
    player->panel.skip_fade = true;
    dmd_player_poll(player);
}

dmd_player_report dmd_player_describe(const dmd_player *player) {
    return (dmd_player_report) {
        .status = (dmd_status)player->status, .fps = player->pack.fps,
        .program = dmd_playback_is_dark(player) ? DMD_DARK : player->playback.program,
        .tick = player->playback.tick, .ticks = player->playback.entry.ticks,
#if !DMD_SMALL
        .stored_tick = player->playback.shown_start_tick + player->playback.tick,
#endif
        .utc_s = dmd_clock_utc_or_zero(player), .skipped_frames = player->playback.skipped_frames,
        .brightness = player->panel.board_level,
        .dim = (uint8_t)(DMD_FULL_BRIGHTNESS - player->panel.max_level),
        .ringing = dmd_alarm_rings(player), .streaming = player->remote.streaming,
    };
}
