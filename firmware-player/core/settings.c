/* The settings, and their two stored copies. Each save replaces the older copy, so a power cut
 * leaves the newer one whole. */
#include "crc32.h"
#include "internal.h"

enum {
    SETTINGS_VERSION = 1,
    SLOTS = 2,
    MAX_INTERVAL_S = 3600
};

typedef struct {
    dmd_settings settings;
    uint32_t crc;
} stored_settings;

_Static_assert(sizeof(stored_settings) == DMD_SETTINGS_BYTES, "a slot has no padding");

static const DMD_FLASH struct {
    int16_t min;
    int16_t max;
} RANGES[DMD_SETTING_COUNT] = {
    [DMD_SETTING_PROGRAM] = {0, DMD_MAX_PROGRAMS - 1},
    [DMD_SETTING_BRIGHTNESS] = {0, DMD_PERCENT},
    [DMD_SETTING_SPEED] = {DMD_MIN_SPEED_PERCENT, DMD_MAX_SPEED_PERCENT},
    [DMD_SETTING_INTERVAL] = {1, MAX_INTERVAL_S},
    [DMD_SETTING_REFRESH] = {1, INT16_MAX},
    [DMD_SETTING_ALARMS] = {0, 1},
    [DMD_SETTING_RESET] = {0, 0},
};

bool dmd_player_set(dmd_player *player, uint8_t setting, int16_t value) {
    if (setting >= DMD_SETTING_COUNT ||
        (value != DMD_DEFAULT && (value < RANGES[setting].min || value > RANGES[setting].max))) {
        return false;
    }
    if (setting == DMD_SETTING_PROGRAM && player->pack.open &&
        value >= player->pack.program_count) {
        return false;
    }
    if (player->settings.values[setting] != value) {
        player->settings.values[setting] = value;
        player->panel.skip_fade = true;
        if (setting == DMD_SETTING_REFRESH) {
            player->panel.refresh_due = true;
        }
        dmd_sources_changed(player);
    }
    return true;
}

DMD_NOINLINE static uint32_t crc_of(const dmd_settings *settings) {
    return dmd_crc32(0, (const uint8_t *)settings, sizeof *settings);
}

static void set_defaults(dmd_player *player) {
    for (uint8_t setting = 0; setting < (uint8_t)DMD_SETTING_COUNT; setting++) {
        dmd_player_set(player, setting, DMD_DEFAULT);
    }
}

DMD_NOINLINE void dmd_settings_load(dmd_player *player) {
    dmd_settings *settings = &player->settings;
    set_defaults(player);
    if (!dmd_board_of(player)->load_settings) {
        return;
    }
    for (uint8_t slot = 0; slot < (uint8_t)SLOTS; slot++) {
        stored_settings stored;
        const dmd_settings *copy = &stored.settings;
        dmd_board_of(player)->load_settings(player->context, slot, (uint8_t *)&stored);
        bool older = settings->version != 0 && (int8_t)(copy->sequence - settings->sequence) < 0;
        if (copy->version != SETTINGS_VERSION || stored.crc != crc_of(copy) || older) {
            continue;
        }
        settings->version = SETTINGS_VERSION;
        settings->sequence = copy->sequence;
        settings->pack_id = copy->pack_id;
        for (uint8_t setting = 0; setting < (uint8_t)DMD_SETTING_RESET; setting++) {
            dmd_player_set(player, setting, copy->values[setting]);
        }
    }
}

/* Two slots wear far sooner than the store does, so a save that is for kept values spares them. */
DMD_NOINLINE void dmd_settings_save(dmd_player *player) {
    const dmd_board *board = dmd_board_of(player);
    dmd_settings *settings = DMD_INDIRECT(&player->settings);
    stored_settings stored;
    player->controls.unsaved = false;
    if (!board->save_settings) {
        return;
    }
    board->load_settings(player->context, settings->sequence % SLOTS, (uint8_t *)&stored);
    settings->version = SETTINGS_VERSION;
    if (stored.crc != crc_of(settings) || memcmp(&stored, settings, sizeof *settings) != 0) {
        settings->sequence++;
        stored = (stored_settings){*settings, crc_of(settings)};
        board->save_settings(player->context, settings->sequence % SLOTS, (const uint8_t *)&stored);
    }
}

void dmd_settings_reset(dmd_player *player) {
    set_defaults(player);
    dmd_settings_save(player);
}
