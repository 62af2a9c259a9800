/* Runs a player for each tile under one virtual clock, and gathers what their panels show. */
#include "simulate/simulator.h"

#include "base/numbers.h"
#include "core/calendar.h"
#include "live/section.h"
#include "simulate/host_board.h"
#include "simulate/picture.h"

#include <string.h>

enum {
    MS_PER_MINUTE = 60 * DMD_SECOND_MS,
    MS_PER_DAY = 24 * 60 * MS_PER_MINUTE,
    FINE_STEP_MS = 5,                 /* between polls while the player debounces */
    SETTLE_MS = 100,                  /* longer than it takes to */
    FADE_MS = 2100,                   /* longer than the brightness takes from dark to full */
    KEYS_IDLE_MS = 2 * MS_PER_MINUTE, /* longer than the menu stays open */
    EXACT_DAYS = 400,     /* of a longer jump, the days before these pass in one step each */
    SHORT_PRESS_MS = 100, /* long enough to count, and too short to repeat */
};

struct dmd_simulator {
    dmd_context *context;
    dmd_simulation_options options;
    dmd_surroundings surroundings;
    dmd_host_board *tiles;
    size_t tile_count;
    dmd_led_picture *picture;
    uint32_t drawn_changes;
    uint8_t *dark_frame;
    uint16_t fps;
    uint32_t tick;
    uint64_t elapsed_ms; /* since tick 0 */
};

static bool report_status(dmd_simulator *simulator, const dmd_host_board *tile, dmd_status status) {
    static const struct {
        const char *message, *hint;
    } faults[DMD_STATUS_COUNT] = {
        [DMD_STATUS_NO_CARD] = {"the pack can no longer be read", "copy it to a disk and retry"},
        [DMD_STATUS_NEWER_FORMAT] = {"the pack needs a newer player", "update dmdpack"},
        [DMD_STATUS_TOO_BIG] = {"the pack is too big for the player", "use fewer live fields"},
    };
    if (status == DMD_STATUS_OK) {
        return true;
    }
    dmd_diag *diag = simulator->context->diag;
    bool listed = faults[status].message != NULL;
    dmd_file_error(diag, tile->pack->path, "%s",
                   listed ? faults[status].message : "the pack is damaged");
    dmd_hint(diag, "%s",
             listed ? faults[status].hint : "dmdpack verify says where; build it again");
    return false;
}

static uint64_t release_ms(const dmd_key_press *press) {
    return (uint64_t)press->at_ms + SHORT_PRESS_MS;
}

static uint8_t keys_at(const dmd_simulation_options *options, uint64_t ms) {
    uint8_t keys = 0;
    for (size_t i = 0; i < options->press_count; i++) {
        if (ms >= options->presses[i].at_ms && ms < release_ms(&options->presses[i])) {
            keys |= options->presses[i].keys;
        }
    }
    return keys;
}

static uint64_t next_multiple(uint64_t ms, uint64_t period_ms) {
    return ms - ms % period_ms + period_ms;
}

/* The player needs a poll only where the program may change, since that restarts its ticks: at
 * whole minutes by the schedule, at whole seconds while an alarm or the menu may time out, and
 * round each key press. It also stops at each command for a timer. */
static uint64_t next_poll_ms(const dmd_simulator *simulator, uint64_t target_ms) {
    const dmd_simulation_options *options = &simulator->options;
    uint64_t now_ms = simulator->elapsed_ms;
    uint64_t next_ms = target_ms;
    if (options->has_time) {
        uint64_t start_ms = (uint64_t)options->utc_s * DMD_SECOND_MS + options->utc_ms;
        bool ringing = dmd_player_describe(&simulator->tiles[0].player).ringing;
        uint64_t period_ms = ringing ? DMD_SECOND_MS : MS_PER_MINUTE;
        period_ms = (target_ms - now_ms) / MS_PER_DAY > EXACT_DAYS ? MS_PER_DAY : period_ms;
        next_ms = next_multiple(start_ms + now_ms, period_ms) - start_ms;
        /* A fade would take all the time since the last poll for its own. */
        if (next_ms - 1 > now_ms && next_ms + FADE_MS > target_ms) {
            next_ms--;
        }
    }
    for (size_t i = 0; i < options->press_count; i++) {
        const dmd_key_press *press = &options->presses[i];
        if (now_ms < press->at_ms) {
            next_ms = dmd_min_u64(next_ms, press->at_ms);
        } else if (now_ms < release_ms(press) + SETTLE_MS) {
            next_ms = dmd_min_u64(next_ms, next_multiple(now_ms, FINE_STEP_MS));
        } else if (now_ms < release_ms(press) + KEYS_IDLE_MS) {
            next_ms = dmd_min_u64(next_ms, next_multiple(now_ms, DMD_SECOND_MS));
        }
    }
    for (size_t i = 0; i < options->timer_event_count; i++) {
        if (now_ms < options->timer_events[i].at_ms) {
            next_ms = dmd_min_u64(next_ms, options->timer_events[i].at_ms);
        }
    }
    /* The board's counter has 32 bits, so no step may come near its range. */
    return dmd_min_u64(dmd_min_u64(next_ms, target_ms), now_ms + MS_PER_DAY);
}

/* Whether nothing that is drawn now, and no key, bears on what shows at the target. */
static bool is_on_the_way(const dmd_simulator *simulator, uint64_t target_ms) {
    const dmd_simulation_options *options = &simulator->options;
    uint64_t now_ms = simulator->elapsed_ms;
    bool far = now_ms + MS_PER_MINUTE < target_ms;
    for (size_t i = 0; far && i < options->press_count; i++) {
        const dmd_key_press *press = &options->presses[i];
        far = now_ms < press->at_ms || now_ms > release_ms(press) + KEYS_IDLE_MS;
    }
    return far;
}

static void pass_all(dmd_simulator *simulator) {
    for (size_t i = 0; i < simulator->tile_count; i++) {
        dmd_player_pass(&simulator->tiles[i].player);
    }
}

static void command_timer(dmd_player *player, const dmd_timer_command *command) {
    dmd_player_pass(player);
    for (size_t form = 0; form < command->form_count; form++) {
        if (command->sets) {
            dmd_player_set_value(player, command->name_crcs[form], command->seconds);
        } else {
            dmd_player_command_timer(player, command->name_crcs[form], command->action);
        }
    }
}

/* Gives every tile the commands that are due just now. */
static void command_timers(dmd_simulator *simulator) {
    const dmd_timer_event *events = simulator->options.timer_events;
    for (size_t i = 0; i < simulator->options.timer_event_count; i++) {
        for (size_t tile = 0;
             events[i].at_ms == simulator->elapsed_ms && tile < simulator->tile_count; tile++) {
            command_timer(&simulator->tiles[tile].player, &events[i].command);
        }
    }
}

static bool poll_all(dmd_simulator *simulator) {
    for (size_t i = 0; i < simulator->tile_count; i++) {
        dmd_host_board *tile = &simulator->tiles[i];
        dmd_player_poll(&tile->player);
        dmd_status status = dmd_player_describe(&tile->player).status;
        /* A damaged first frame leaves nothing to show, but the frames after it still play. */
        bool plays_on = status == DMD_STATUS_DAMAGED && dmd_host_board_frame_damaged(tile);
        if (!plays_on && !report_status(simulator, tile, status)) {
            return false;
        }
    }
    return true;
}

static bool apply_options(dmd_simulator *simulator, dmd_host_board *tile) {
    const dmd_simulation_options *options = &simulator->options;
    dmd_diag *diag = simulator->context->diag;
    bool good = true;
    if (options->has_time) {
        dmd_player_set_time(&tile->player, options->utc_s, options->utc_ms);
    }
    if (options->every_page) {
        dmd_player_show_every_page(&tile->player);
    }
    if (options->has_temperature) {
        dmd_player_set_temperature(&tile->player, options->centidegrees);
    }
    if (options->has_program &&
        (options->program >= DMD_MAX_PROGRAMS ||
         !dmd_player_set(&tile->player, DMD_SETTING_PROGRAM, (int16_t)options->program))) {
        good = dmd_file_error(diag, tile->pack->path, "the sign has no program number %u",
                              options->program + 1U);
        dmd_hint(diag, "dmdpack inspect lists its programs");
    }
    for (size_t i = 0; i < options->value_count; i++) {
        dmd_value_entries entries =
            dmd_value_entries_of(simulator->context->arena, &options->values[i]);
        for (size_t k = 0; k < entries.count; k++) {
            dmd_player_set_value(&tile->player, entries.items[k].name_crc, entries.items[k].number);
        }
    }
    for (size_t i = 0; i < options->message_count; i++) {
        const dmd_named_text *message = &options->messages[i];
        dmd_player_set_message(&tile->player, dmd_name_crc(message->name),
                               (const uint8_t *)message->text, strlen(message->text), NULL);
    }
    return good;
}

static bool restart(dmd_simulator *simulator) {
    const dmd_simulation_options *options = &simulator->options;
    simulator->surroundings = (dmd_surroundings){
        .inputs = options->inputs, .light = options->has_light ? options->light : UINT8_MAX};
    for (size_t i = 0; i < simulator->tile_count; i++) {
        dmd_host_board *tile = &simulator->tiles[i];
        if (!report_status(simulator, tile, dmd_host_board_reset(tile)) ||
            !apply_options(simulator, tile)) {
            return false;
        }
        dmd_player_jump(&tile->player, 0);
    }
    simulator->tick = 0;
    simulator->elapsed_ms = 0;
    simulator->surroundings.keys = keys_at(options, 0);
    command_timers(simulator);
    return poll_all(simulator);
}

bool dmd_simulator_go_to(dmd_simulator *simulator, uint32_t tick) {
    if (tick < simulator->tick && !restart(simulator)) {
        return false;
    }
    uint64_t target_ms = DMD_DIVIDE_UP((uint64_t)tick * DMD_SECOND_MS, simulator->fps);
    simulator->tick = tick;
    while (simulator->elapsed_ms < target_ms) {
        uint64_t next_ms = next_poll_ms(simulator, target_ms);
        simulator->surroundings.now_ms += (uint32_t)(next_ms - simulator->elapsed_ms);
        simulator->surroundings.keys = keys_at(&simulator->options, next_ms);
        simulator->elapsed_ms = next_ms;
        command_timers(simulator);
        if (is_on_the_way(simulator, target_ms)) {
            pass_all(simulator);
        } else if (!poll_all(simulator)) {
            return false;
        }
    }
    return true;
}

bool dmd_simulator_step(dmd_simulator *simulator) {
    return dmd_simulator_go_to(simulator, simulator->tick + 1);
}

static bool same_sign(const dmd_layout *a, const dmd_layout *b) {
    return a->width == b->width && a->height == b->height && a->bits == b->bits &&
           a->drive.driver == b->drive.driver && a->drive.planes == b->drive.planes &&
           a->drive.frame_bytes == b->drive.frame_bytes;
}

static bool add_tiles(dmd_simulator *simulator, const dmd_pack_set *packs) {
    dmd_context *context = simulator->context;
    for (size_t i = 0; i < packs->count; i++) {
        dmd_host_board *tile = &simulator->tiles[i];
        if (!dmd_host_board_init(tile, context, packs->packs[i], &simulator->surroundings)) {
            return false;
        }
        if (!same_sign(tile->layout, simulator->tiles[0].layout)) {
            dmd_file_error(context->diag, tile->pack->path, "this tile is of another sign than %s",
                           packs->packs[0]->path);
            dmd_hint(context->diag, "build the wall again into an empty folder");
            return false;
        }
    }
    const dmd_layout *layout = simulator->tiles[0].layout;
    simulator->tile_count = packs->count;
    simulator->picture = dmd_led_picture_new(context->arena, layout);
    simulator->dark_frame = dmd_arena_alloc(context->arena, layout->drive.frame_bytes, 1);
    if (simulator->picture == NULL || simulator->dark_frame == NULL) {
        return false;
    }
    dmd_dark_frame(&layout->drive, simulator->dark_frame);
    for (size_t i = 0; i < packs->count; i++) {
        dmd_led_picture_fit(simulator->picture, simulator->tiles[i].layout);
    }
    return true;
}

dmd_simulator *dmd_simulator_open(dmd_context *context, const dmd_pack_set *packs,
                                  const dmd_simulation_options *options) {
    dmd_simulator *simulator = dmd_arena_alloc(context->arena, 1, sizeof *simulator);
    dmd_host_board *tiles = dmd_arena_alloc(context->arena, packs->count, sizeof *tiles);
    if (simulator == NULL || tiles == NULL) {
        return NULL;
    }
    *simulator = (dmd_simulator){.context = context, .options = *options, .tiles = tiles};
    if (!add_tiles(simulator, packs)) {
        return NULL;
    }
    bool started = restart(simulator);
    bool valid = true;
    for (size_t i = 0; valid && i < packs->count; i++) {
        valid = dmd_values_check(context, packs->packs[i], options->values, options->value_count);
    }
    if (!started || !valid) {
        return NULL;
    }
    simulator->fps = dmd_player_describe(&tiles[0].player).fps;
    return simulator;
}

static uint32_t count_changes(const dmd_simulator *simulator) {
    uint32_t changes = 0;
    for (size_t i = 0; i < simulator->tile_count; i++) {
        changes += simulator->tiles[i].changes;
    }
    return changes;
}

dmd_simulation_state dmd_simulator_state(const dmd_simulator *simulator) {
    dmd_player_report report = dmd_player_describe(&simulator->tiles[0].player);
    bool playing = report.program != DMD_DARK;
    dmd_simulation_state state = {
        .tick = simulator->tick,
        .fps = report.fps,
        .playing = playing,
        .program = playing ? report.program : 0,
        .program_tick = report.tick,
        .loop_ticks = report.ticks,
        .stored_tick = report.stored_tick,
        .brightness = report.brightness,
        .changes = count_changes(simulator),
    };
    for (size_t i = 0; i < simulator->tile_count; i++) {
        state.damaged |= dmd_host_board_frame_damaged(&simulator->tiles[i]);
    }
    return state;
}

uint32_t dmd_simulator_stored_tick(dmd_simulator *simulator, uint32_t program_tick) {
    return dmd_player_stored_tick(&simulator->tiles[0].player, program_tick);
}

bool dmd_simulator_timer(dmd_simulator *simulator, uint8_t index, dmd_timer_report *report) {
    return dmd_player_describe_timer(&simulator->tiles[0].player, index, report);
}

const dmd_layout *dmd_simulator_layout(const dmd_simulator *simulator, size_t tile) {
    return simulator->tiles[tile].layout;
}

const uint8_t *dmd_simulator_wire(dmd_simulator *simulator, size_t tile) {
    const dmd_host_board *board = &simulator->tiles[tile];
    bool playing = board->has_frame && dmd_player_describe(&board->player).program != DMD_DARK;
    return playing ? board->shown : simulator->dark_frame;
}

uint8_t dmd_simulator_dim(const dmd_simulator *simulator, size_t tile) {
    return dmd_player_describe(&simulator->tiles[tile].player).dim;
}

/* The pins move only when a picture is asked for, which is what makes a long jump quick. */
static const dmd_led_picture *draw(dmd_simulator *simulator) {
    uint32_t changes = count_changes(simulator);
    for (size_t i = 0; changes != simulator->drawn_changes && i < simulator->tile_count; i++) {
        const dmd_host_board *tile = &simulator->tiles[i];
        bool lit = tile->has_frame && tile->brightness > 0;
        dmd_led_picture_draw(simulator->picture, tile->layout, tile->chips,
                             lit ? tile->shown : NULL);
    }
    simulator->drawn_changes = changes;
    return simulator->picture;
}

const dmd_light *dmd_simulator_light(dmd_simulator *simulator) {
    return draw(simulator)->light;
}

const uint8_t *dmd_simulator_plain(dmd_simulator *simulator) {
    return draw(simulator)->plain;
}

const uint8_t *dmd_simulator_fitted(const dmd_simulator *simulator) {
    return simulator->picture->fitted;
}
