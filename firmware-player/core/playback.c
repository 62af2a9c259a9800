/* Keeps the position in the program, prepares each frame ahead of its tick and presents it on time.
 * The position follows the board's counter and not the frames, so a stall costs no pace. */
#include "internal.h"

/* How early the next frame is prepared. Its fields are fixed from then on, so this is also the
 * longest that a new value waits. */
enum {
    LEAD_MS = 50
};

void dmd_playback_restart(dmd_player *player) {
    dmd_playback_state *playback = DMD_INDIRECT(&player->playback);
    playback->prepared = false;
    playback->resting = false;
    playback->ticks_left = 0;
    playback->record_data = 0;
    player->fields.stale = true;
    player->recovery.progressed = true;
}

void dmd_playback_choose(dmd_player *player, uint16_t program) {
    dmd_playback_state *playback = DMD_INDIRECT(&player->playback);
    if (program == playback->program) {
        return;
    }
    dmd_playback_restart(player);
    playback->program = program;
    playback->tick = 0;
    playback->phase = 0;
    playback->rest_ms = 0;
#if !DMD_SMALL
    dmd_messages_rewind(player, 0);
#endif
    if (program != DMD_DARK) {
        uint32_t offset = player->pack.programs + (uint32_t)program * DMD_PROGRAM_BYTES;
        if (dmd_read_checked(player, offset, &playback->entry, sizeof playback->entry) &&
            playback->entry.ticks != 0) {
            dmd_playlist_resume(player);
            return;
        }
        dmd_pack_damaged(player);
    }
    playback->program = DMD_DARK;
    playback->entry.ticks = 0;
}

DMD_NOINLINE uint32_t dmd_playback_rate(const dmd_player *player) {
    int16_t speed = player->settings.values[DMD_SETTING_SPEED];
    /* The menu keeps its own pace. */
    if (speed == DMD_DEFAULT || player->playback.program >= player->pack.program_count) {
        speed = DMD_PERCENT;
    }
    return (uint32_t)player->pack.fps * (uint16_t)speed;
}

DMD_NOINLINE static uint32_t tick_after(const dmd_playback_state *playback, uint32_t ticks) {
    return (playback->tick + ticks) % playback->entry.ticks;
}

static void add_ticks(dmd_playback_state *playback, uint32_t ticks) {
    playback->tick = tick_after(playback, ticks);
    playback->ticks_left = ticks < playback->ticks_left ? playback->ticks_left - ticks : 0;
}

void dmd_playback_add_phase(dmd_player *player, uint32_t phase) {
    dmd_playback_state *playback = DMD_INDIRECT(&player->playback);
    phase += playback->phase;
    playback->phase = phase % DMD_PHASE_PER_TICK;
    add_ticks(playback, phase / DMD_PHASE_PER_TICK);
#if !DMD_SMALL
    player->messages.ticks += phase / DMD_PHASE_PER_TICK;
#endif
}

/* Whether the page-interval setting, and not the record, says when the pause ends. */
DMD_NOINLINE static bool rests_by_setting(const dmd_player *player) {
    return player->playback.resting && player->settings.values[DMD_SETTING_INTERVAL] != DMD_DEFAULT;
}

void dmd_playback_advance(dmd_player *player, uint16_t elapsed_ms) {
    dmd_playback_state *playback = DMD_INDIRECT(&player->playback);
    if (dmd_playback_is_dark(player)) {
        return;
    }
    if (rests_by_setting(player)) {
        uint16_t interval_s = (uint16_t)player->settings.values[DMD_SETTING_INTERVAL];
        uint32_t interval_ms = (uint32_t)interval_s * DMD_SECOND_MS;
        playback->rest_ms += elapsed_ms;
        if (playback->rest_ms >= interval_ms) {
            playback->rest_ms = 0;
            playback->resting = false;
#if !DMD_SMALL
            player->messages.ticks += playback->ticks_left;
#endif
            add_ticks(playback, playback->ticks_left);
        }
        return;
    }
    uint32_t phase = elapsed_ms * dmd_playback_rate(player);
#if !DMD_SMALL
    uint32_t waited = phase < player->wall.wait_phase ? phase : player->wall.wait_phase;
    player->wall.wait_phase -= waited;
    phase -= waited;
#endif
    dmd_playback_add_phase(player, phase);
}

/* Until the next record is due, or just some time over LEAD_MS. */
static uint16_t wait_ms(const dmd_player *player) {
    const dmd_playback_state *playback = DMD_INDIRECT(&player->playback);
    uint32_t rate = dmd_playback_rate(player);
    if (playback->ticks_left == 0 || playback->ticks_left > UINT8_MAX || rests_by_setting(player)) {
        return UINT16_MAX;
    }
    uint32_t phase = playback->ticks_left * DMD_PHASE_PER_TICK - playback->phase;
    uint32_t ms = DMD_DIVIDE_UP(phase, rate);
    return ms > LEAD_MS ? UINT16_MAX : (uint16_t)ms;
}

static bool draw(dmd_player *player, uint8_t *frame, bool fields_only) {
    bool drawn =
        (fields_only || dmd_record_load(player, frame)) && dmd_patches_apply(player, frame);
#if !DMD_SMALL
    if (drawn && frame) {
        dmd_messages_draw(player, frame,
                          player->playback.prepared ? player->playback.ticks_left : 0);
    }
#endif
    return drawn;
}

static bool fields_changed(const dmd_player *player) {
#if DMD_SMALL
    return player->fields.changed;
#else
    return player->fields.changed || player->messages.changed;
#endif
}

/* A scrolling message makes an animation of any record: each frame is for one tick. */
static void follow_scroll(dmd_player *player) {
#if DMD_SMALL
    (void)player;
#else
    dmd_playback_state *playback = &player->playback;
    if (player->messages.scrolling && playback->ticks_left != 0) {
        playback->ticks_left = player->messages.drawn_ticks == player->messages.ticks ? 1 : 0;
        playback->resting = false;
        playback->rest_ms = 0;
    }
#endif
}

/* A single buffer is on show, so it is left alone until all that goes into it has been checked. */
DMD_NOINLINE static bool draw_off_screen(dmd_player *player, bool fields_only) {
    return draw(player, dmd_panel_is_single(player) ? NULL : player->panel.back, fields_only);
}

static bool draw_on_screen(dmd_player *player, bool fields_only) {
    dmd_retry retry = {0};
    bool drawn = false;
    do {
        drawn = draw(player, player->panel.back, fields_only && retry.tries == 0);
    } while (dmd_recovery_retry(player, &retry, drawn));
    return drawn;
}

static void report_playing(dmd_player *player) {
    player->recovery.progressed = true;
    player->recovery.restarted = false;
#if !DMD_SMALL
    if (player->wall.other_build && dmd_wall_is_following(player)) {
        dmd_status_set(player, DMD_STATUS_OTHER_BUILD);
        return;
    }
#endif
    dmd_status_set(player, DMD_STATUS_OK);
}

static void present(dmd_player *player, bool fields_only) {
    if (dmd_panel_is_single(player) && !draw_on_screen(player, fields_only)) {
        player->playback.damaged = true;
        player->panel.showing = false;
        return;
    }
    player->fields.changed = false;
    follow_scroll(player);
    dmd_panel_swap(player, player->playback.record.dim);
    report_playing(player);
}

static void prepare(dmd_player *player, uint16_t ahead_ms) {
    dmd_playback_state *playback = DMD_INDIRECT(&player->playback);
    dmd_retry retry = {0};
    playback->prepared = true;
    do {
        dmd_record_find(player, tick_after(playback, playback->ticks_left));
        playback->damaged = !dmd_fields_choose(player, ahead_ms) || !draw_off_screen(player, false);
    } while (dmd_recovery_retry(player, &retry, !playback->damaged));
    player->timers[DMD_TIMER_JUST_PREPARED] = 2 * LEAD_MS;
}

/* A program's time starts when its first frame is ready. A large one takes most of a tick to read,
 * and the frames after it would otherwise be hurried to make that up. */
static void prepare_at_once(dmd_player *player) {
#if DMD_SMALL
    prepare(player, 0);
#else
    const dmd_playback_state *playback = &player->playback;
    bool starting = playback->record_data == 0 && playback->tick == 0 && playback->phase == 0;
    prepare(player, 0);
    if (starting) {
        uint32_t read_ms = dmd_board_of(player)->milliseconds(player->context) - player->counter_ms;
        player->wall.wait_phase = (uint16_t)read_ms * dmd_playback_rate(player);
    }
#endif
}

static void show_prepared(dmd_player *player) {
    dmd_playback_state *playback = DMD_INDIRECT(&player->playback);
    playback->prepared = false;
#if !DMD_SMALL
    playback->shown_start_tick = playback->entry.start_tick;
#endif
    playback->ticks_left = dmd_record_ticks_from(player, playback->tick);
    playback->resting = playback->ticks_left != 0 && (playback->record.flags & DMD_RECORD_REST);
    if (!playback->damaged) {
        /* A program of one record need never be read again. */
        if (dmd_record_ticks_from(player, 0) == playback->entry.ticks &&
            !rests_by_setting(player)) {
            playback->ticks_left = UINT32_MAX;
        }
        present(player, false);
    } else if (playback->record.encoding > DMD_ENCODING_LZ4) {
        dmd_pack_refuse(player);
    } else if (player->pack.open) {
        dmd_status_count_skip(player);
        if (!player->panel.showing) {
            dmd_status_set(player, dmd_recovery_fault(player));
        }
    }
}

/* Draws the record on show again when its fields change. One that failed is tried again too, in
 * case the fault was on the wires. */
static void redraw_fields(dmd_player *player) {
    dmd_playback_state *playback = &player->playback;
    if (!dmd_fields_due(player)) {
        return;
    }
    bool fields_only = !playback->damaged && dmd_panel_is_single(player) &&
                       (playback->record.flags & DMD_RECORD_SOLID_FIELDS);
    dmd_retry retry = {0};
    do {
        bool chosen = dmd_fields_choose(player, 0);
        if (chosen && !fields_changed(player) && !playback->damaged) {
            return;
        }
        playback->damaged = !chosen || !draw_off_screen(player, fields_only);
    } while (dmd_recovery_retry(player, &retry, !playback->damaged));
    if (!playback->damaged) {
        present(player, fields_only);
    }
}

static bool can_draw(dmd_player *player) {
    return player->pack.open && !player->playback.prepared && dmd_panel_back_is_free(player);
}

void dmd_playback_show_if_due(dmd_player *player) {
    if (player->playback.prepared && player->playback.ticks_left == 0) {
        show_prepared(player);
    }
}

void dmd_playback_update(dmd_player *player) {
    dmd_playback_state *playback = &player->playback;
    if (dmd_playback_is_dark(player)) {
        player->panel.showing = false;
        report_playing(player);
        return;
    }
    if (playback->ticks_left != 0 && !playback->damaged) {
        player->recovery.progressed = true;
    }
    dmd_playback_show_if_due(player);
    if (!can_draw(player)) {
        return;
    }
    if (playback->ticks_left == 0) {
        prepare_at_once(player);
        show_prepared(player);
    } else if (player->timers[DMD_TIMER_JUST_PREPARED] == 0 || wait_ms(player) > LEAD_MS) {
        /* In an animation the fields change with the next frame, and cost no frame of their own. */
        redraw_fields(player);
    }
}

void dmd_playback_read_ahead(dmd_player *player) {
    uint16_t ahead_ms = wait_ms(player);
    if (ahead_ms <= LEAD_MS && can_draw(player)) {
        prepare(player, ahead_ms);
    }
}
