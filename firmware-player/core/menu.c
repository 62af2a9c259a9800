/* Debounces the keys and the trigger inputs, and runs the menu from the pack's table of items. */
#include "calendar.h"
#include "internal.h"

enum {
    DEBOUNCE_MS = 20,
    FIRST_REPEAT_MS = 500,
    REPEAT_MS = 150,
    MENU_IDLE_MS = 20000,
    SAVE_IDLE_MS = 2000, /* so that a run of presses wears the storage once */
    STEP_KEYS = DMD_KEY_UP | DMD_KEY_DOWN,
};

/* Where a clock that has no time starts: noon UTC on 1 January 2026. */
#define FIRST_GUESS_S UINT32_C(1767268800)

/* The parts of a dmd_civil, in its order, which is also that of the settings. */
static const DMD_FLASH struct {
    uint8_t min;
    uint8_t max;
} TIME_PARTS[] = {
    {2020 - DMD_EPOCH_YEAR, 2098 - DMD_EPOCH_YEAR},
    {1, DMD_YEAR_MONTHS},
    {1, 31},
    {0, DMD_HOURS - 1},
    {0, DMD_MINUTE_S - 1},
};

/* Moves UTC by as much as the local time is to move. */
DMD_NOINLINE static void step_time(dmd_player *player, uint8_t setting, bool up) {
    if (!player->clock.valid) {
        dmd_player_set_time(player, FIRST_GUESS_S, 0);
        return;
    }
    uint32_t local_s = dmd_clock_local(player, player->clock.utc_s);
    dmd_civil civil;
    dmd_civil_from_seconds(&civil, local_s);
    uint8_t index = (uint8_t)(setting - DMD_SETTING_YEAR);
    uint8_t *part = (uint8_t *)&civil + index;
    uint8_t min = TIME_PARTS[index].min;
    uint8_t max = setting == DMD_SETTING_DAY ? dmd_month_days(civil.years, civil.month)
                                             : TIME_PARTS[index].max;
    if (up) {
        *part = *part >= max ? min : (uint8_t)(*part + 1);
    } else {
        *part = *part <= min ? max : (uint8_t)(*part - 1);
    }
    uint8_t last_day = dmd_month_days(civil.years, civil.month);
    if (civil.day > last_day) {
        civil.day = last_day;
    }
    if (setting == DMD_SETTING_MINUTE) {
        civil.second = 0;
    }
    dmd_player_set_time(player, player->clock.utc_s + dmd_civil_to_seconds(&civil) - local_s, 0);
}

static void step_setting(dmd_player *player, const dmd_menu_item *item, bool up) {
    uint8_t setting = item->setting;
    if (setting >= DMD_SETTING_YEAR && setting <= DMD_SETTING_MINUTE) {
        step_time(player, setting, up);
    }
    if (setting >= DMD_SETTING_COUNT) {
        return;
    }
    int16_t value = player->settings.values[setting];
    if (value == DMD_DEFAULT) {
        value = (int16_t)(up ? item->first : item->last);
    } else {
        value = (int16_t)(up ? (unsigned)value + item->step : (unsigned)value - item->step);
    }
    if (value < item->first || value > item->last || !dmd_player_set(player, setting, value)) {
        dmd_player_set(player, setting, DMD_DEFAULT);
    }
    player->controls.unsaved = true;
}

DMD_NOINLINE static void close_menu(dmd_player *player) {
    player->controls.menu_position = 0;
    player->settings.values[DMD_SETTING_RESET] = DMD_DEFAULT;
}

/* After the last item the menu closes. */
static void next_item(dmd_player *player) {
    dmd_controls_state *controls = &player->controls;
    uint8_t position = (uint8_t)(controls->menu_position + 1);
    if (player->settings.values[DMD_SETTING_RESET] != DMD_DEFAULT) {
        dmd_settings_reset(player);
    }
    close_menu(player);
    if (dmd_table_begin(player, DMD_TABLE_MENU)) {
        uint8_t count = 0;
        while (count < position &&
               dmd_stream_next(player, &controls->item, sizeof controls->item)) {
            count++;
        }
        if (dmd_table_end(player) && count == position) {
            controls->menu_position = position;
        }
    }
}

static void press(dmd_player *player, uint8_t key) {
    dmd_controls_state *controls = DMD_INDIRECT(&player->controls);
    player->timers[DMD_TIMER_KEYS_IDLE] = MENU_IDLE_MS;
    if (dmd_alarm_take_key(player, key) ||
        (controls->menu_position == 0 &&
         dmd_timers_act(player, key >> DMD_CONTROLS_KEY_SHIFT, 0, 0))) {
        return;
    }
    if (key & DMD_KEY_MENU) {
        next_item(player);
    } else if (key & STEP_KEYS) {
        if (controls->menu_position == 0) {
            controls->item = (dmd_menu_item){
                .setting = DMD_SETTING_PROGRAM,
                .step = 1,
                .last = (int16_t)(player->pack.program_count - 1),
            };
        }
        step_setting(player, &controls->item, (key & DMD_KEY_UP) != 0);
    } else if (controls->menu_position != 0) {
        close_menu(player);
    } else {
        dmd_player_set(player, DMD_SETTING_PROGRAM, DMD_DEFAULT);
        controls->unsaved = true;
    }
}

static uint8_t sample_inputs(dmd_player *player) {
    const dmd_board *board = dmd_board_of(player);
    return board->inputs ? board->inputs(player->context) : 0;
}

static void accept_inputs(dmd_player *player) {
    dmd_controls_state *controls = DMD_INDIRECT(&player->controls);
    if (controls->inputs != controls->sampled_inputs) {
        dmd_timers_take_inputs(player, controls->sampled_inputs & (uint8_t)~controls->inputs);
        controls->inputs = controls->sampled_inputs;
        player->schedule.stale = true;
    }
}

void dmd_controls_take_inputs(dmd_player *player) {
    player->controls.sampled_inputs = sample_inputs(player);
    accept_inputs(player);
}

static void accept_keys(dmd_player *player) {
    dmd_controls_state *controls = &player->controls;
    uint16_t *repeat_ms = &player->timers[DMD_TIMER_KEY_REPEAT];
    uint8_t pressed = (uint8_t)(controls->sampled_keys & ~controls->keys);
    controls->keys = controls->sampled_keys;
    if (pressed != 0) {
        *repeat_ms = FIRST_REPEAT_MS;
    } else if (*repeat_ms == 0 && controls->menu_position != 0) {
        *repeat_ms = REPEAT_MS;
        pressed = controls->keys & STEP_KEYS;
    }
    if (pressed != 0) {
        press(player, pressed);
    }
}

DMD_NOINLINE void dmd_controls_update(dmd_player *player) {
    const dmd_board *board = dmd_board_of(player);
    dmd_controls_state *controls = &player->controls;
    uint8_t keys = board->keys ? board->keys(player->context) : 0;
    uint8_t inputs = sample_inputs(player);
    if (keys != controls->sampled_keys || inputs != controls->sampled_inputs) {
        controls->sampled_keys = keys;
        controls->sampled_inputs = inputs;
        player->timers[DMD_TIMER_DEBOUNCE] = DEBOUNCE_MS;
    } else if (player->timers[DMD_TIMER_DEBOUNCE] == 0) {
        accept_inputs(player);
        accept_keys(player);
    }
    uint16_t idle_left_ms = player->timers[DMD_TIMER_KEYS_IDLE];
    if (idle_left_ms == 0 || dmd_alarm_rings(player)) {
        close_menu(player);
    }
    if (controls->unsaved && idle_left_ms <= MENU_IDLE_MS - SAVE_IDLE_MS) {
        dmd_settings_save(player);
    }
}
