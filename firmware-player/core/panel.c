/* The player's side of the panel: its buffers, its brightness and its refresh rate. */
#include "internal.h"

enum {
    FADE_STEP_MS = 8,        /* for one level, so two seconds from dark to full */
    MIN_READABLE_LEVEL = 26, /* the menu and an alarm show even while the sign is turned down */
    LIGHT_HYSTERESIS = 4,
};

dmd_status dmd_panel_configure(dmd_player *player, const dmd_drive *drive, uint32_t drive_crc) {
    dmd_panel_state *panel = DMD_INDIRECT(&player->panel);
    if (panel->back && panel->drive_crc == drive_crc && panel->frame_bytes == drive->frame_bytes) {
        return DMD_STATUS_OK;
    }
    memset(panel, 0, sizeof *panel);
    /* This leaves room in a size_t for the sums of an LZ4 block's lengths. */
    if (drive->frame_bytes > (DMD_SMALL ? INT16_MAX : INT32_MAX)) {
        return DMD_STATUS_TOO_BIG;
    }
    dmd_memory memory;
    memset(&memory, 0, sizeof memory);
    dmd_status status = dmd_board_of(player)->configure(player->context, drive, &memory);
    if (status != DMD_STATUS_OK) {
        return status;
    }
    panel->back = memory.frames[0];
    panel->front = memory.frames[1] ? memory.frames[1] : memory.frames[0];
    panel->frame_bytes = (size_t)drive->frame_bytes;
    panel->drive_crc = drive_crc;
    panel->refresh_hz = drive->refresh_hz;
    panel->min_refresh_hz = drive->min_refresh_hz;
    panel->max_refresh_hz = drive->max_refresh_hz;
    panel->refresh_due = player->settings.values[DMD_SETTING_REFRESH] != DMD_DEFAULT;
#if !DMD_SMALL
    panel->memory = memory;
    panel->lent_cache_bytes = memory.cache_bytes;
#endif
    return DMD_STATUS_OK;
}

bool dmd_panel_back_is_free(dmd_player *player) {
    const dmd_board *board = dmd_board_of(player);
    return dmd_panel_is_single(player) || !board->in_use ||
           !board->in_use(player->context, player->panel.back);
}

static void send_level(dmd_player *player, uint8_t level) {
    dmd_panel_state *panel = &player->panel;
    if (level > panel->max_level) {
        level = panel->max_level;
    }
    if (level != panel->board_level) {
        panel->board_level = level;
        dmd_board_of(player)->set_brightness(player->context, level);
    }
}

void dmd_panel_swap(dmd_player *player, uint8_t dim) {
    dmd_panel_state *panel = &player->panel;
    /* A lower limit must be in force before the frame that needs it. */
    panel->max_level = (uint8_t)(DMD_FULL_BRIGHTNESS - dim);
    send_level(player, panel->board_level);
    uint8_t *frame = panel->back;
    panel->back = panel->front;
    panel->front = frame;
    if (!panel->showing) {
        panel->showing = true;
        panel->skip_fade = true;
    }
    dmd_board_of(player)->present(player->context, frame);
}

static uint8_t dimmed_by_sensor(dmd_player *player, uint8_t level) {
    const dmd_board *board = dmd_board_of(player);
    dmd_panel_state *panel = &player->panel;
    uint8_t dark_level = player->pack.dark_level;
    if (!board->light || !(player->pack.live_flags & DMD_LIVE_LIGHT_SENSOR) ||
        level <= dark_level) {
        return level;
    }
    uint8_t light = board->light(player->context);
    int change = light - panel->light;
    if (change > LIGHT_HYSTERESIS || change < -LIGHT_HYSTERESIS || light == 0 ||
        light == UINT8_MAX || panel->skip_fade) {
        panel->light = light;
    }
    return (uint8_t)(dark_level + (unsigned)(level - dark_level) * panel->light / UINT8_MAX);
}

static uint8_t wanted_level(dmd_player *player) {
#if !DMD_SMALL
    if (dmd_wall_is_following(player)) {
        player->panel.skip_fade = true;
        return player->wall.level;
    }
#endif
    int16_t percent = player->settings.values[DMD_SETTING_BRIGHTNESS];
    uint8_t level =
        percent == DMD_DEFAULT
            ? dimmed_by_sensor(player, player->schedule.level)
            : (uint8_t)(((unsigned)percent * DMD_FULL_BRIGHTNESS + DMD_PERCENT / 2) / DMD_PERCENT);
    if (level < MIN_READABLE_LEVEL &&
        (player->controls.menu_position != 0 || dmd_alarm_rings(player))) {
        return MIN_READABLE_LEVEL;
    }
    return level;
}

static void fade(dmd_player *player, uint16_t elapsed_ms) {
    dmd_panel_state *panel = &player->panel;
    player->timers[DMD_TIMER_FADE] = FADE_STEP_MS;
    int step = elapsed_ms < 2 * FADE_STEP_MS ? 1 : elapsed_ms / FADE_STEP_MS;
    int change = wanted_level(player) - panel->level;
    if (!panel->skip_fade && (change > step || change < -step)) {
        change = change > 0 ? step : -step;
    }
    panel->level = (uint8_t)(panel->level + change);
    panel->skip_fade = false;
}

static void set_refresh(dmd_player *player) {
    const dmd_panel_state *panel = DMD_INDIRECT(&player->panel);
    int16_t setting = player->settings.values[DMD_SETTING_REFRESH];
    uint16_t hz = (uint16_t)setting;
    if (setting == DMD_DEFAULT) {
        hz = panel->refresh_hz;
    } else if (hz > panel->max_refresh_hz) {
        hz = panel->max_refresh_hz;
    } else if (hz < panel->min_refresh_hz) {
        hz = panel->min_refresh_hz;
    }
    dmd_board_of(player)->set_refresh(player->context, hz);
}

void dmd_panel_update(dmd_player *player, uint16_t elapsed_ms) {
    dmd_panel_state *panel = &player->panel;
    if (!panel->back) {
        return;
    }
    if (panel->refresh_due && dmd_board_of(player)->set_refresh) {
        panel->refresh_due = false;
        set_refresh(player);
    }
    if (panel->skip_fade || player->timers[DMD_TIMER_FADE] == 0) {
        fade(player, elapsed_ms);
    }
    send_level(player, panel->showing ? panel->level : 0);
}
