/* What the verdicts of all boards share. */
#include "board/limits.h"

#include "base/buffer.h"
#include "base/numbers.h"
#include "panel/wall.h"

#include <stdio.h>
#include <string.h>

bool dmd_boards_check_input(dmd_board_list boards, int32_t input, dmd_place place, dmd_diag *diag) {
    dmd_buffer hint = {0};
    bool found = false;
    for (size_t i = 0; i < boards.count; i++) {
        int32_t inputs = (int32_t)DMD_PIN_COUNT(boards.items[i]->wiring.triggers);
        found |= input >= 1 && input <= inputs;
        dmd_buffer_printf(&hint, i == 0 ? "the %s has inputs 1 to %d" : ", and the %s 1 to %d",
                          boards.items[i]->title, inputs);
    }
    if (!found && boards.count > 0) {
        const dmd_board_profile *only = boards.count == 1 ? boards.items[0] : NULL;
        dmd_warning(diag, place, "%s%s%s input %d, so the program can never play by it",
                    only ? "the " : "no board has", only ? only->title : "", only ? " has no" : "",
                    input);
        dmd_hint(diag, "%s",
                 only && DMD_PIN_COUNT(only->wiring.triggers) < 2
                     ? "a profile of your own can give pins for more 'inputs'"
                     : dmd_buffer_text(&hint));
    }
    dmd_buffer_free(&hint);
    return found;
}

static bool lanes_take(const dmd_wiring_block *wiring, const dmd_drive *drive, uint8_t pin) {
    return memchr(wiring->lanes, pin, (size_t)dmd_min(drive->lanes, DMD_WIRING_LANES)) != NULL;
}

void dmd_boards_check_sound(dmd_board_list boards, const dmd_drive *drive, dmd_place place,
                            dmd_diag *diag) {
    for (size_t i = 0; i < boards.count; i++) {
        const dmd_board_profile *board = boards.items[i];
        if (board->wiring.sound == DMD_NO_PIN) {
            dmd_warning(diag, place, "this alarm will be silent: the %s has no pin for sound",
                        board->title);
        } else if (lanes_take(&board->wiring, drive, board->wiring.sound)) {
            dmd_warning(
                diag, place,
                "this alarm will be silent: the panel's %u data lines take the %s's pin for sound",
                drive->lanes, board->title);
        } else {
            continue;
        }
        dmd_hint(diag, "give it 'sound: none', and a 'program' that catches the eye");
    }
}

dmd_patch_needs dmd_boards_patch_needs(const dmd_drive *drive) {
    dmd_patch_needs all = {0};
    for (const dmd_microcontroller *chip = dmd_microcontrollers; chip->name; chip++) {
        if (chip->limits->patch_needs != NULL) {
            dmd_patch_needs own = chip->limits->patch_needs(drive);
            all.seeks_for_each_patch |= own.seeks_for_each_patch;
            all.single_buffer |= own.single_buffer;
        }
    }
    return all;
}

bool dmd_verdict_say(dmd_verdict *verdict, const char *format, ...) {
    size_t length = strlen(verdict->remark);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(verdict->remark + length, DMD_VERDICT_BYTES - length, format, arguments);
    va_end(arguments);
    return false;
}

void dmd_verdict_add_loss(dmd_verdict *verdict, const char *loss) {
    dmd_verdict_say(verdict, "%s%s", verdict->remark[0] != '\0' ? ", and " : "", loss);
}

void dmd_verdict_add_refresh(dmd_verdict *verdict, const dmd_drive *drive, uint32_t hz) {
    if (hz < drive->refresh_hz) {
        dmd_verdict_add_loss(verdict, "at ");
        dmd_verdict_say(verdict, "%u Hz in place of %u", hz, drive->refresh_hz);
    }
}

/* Where the panel takes its pins, I2C borrows the UART's. */
static bool has_i2c(const dmd_wiring_block *wiring, const dmd_drive *drive) {
    bool taken = lanes_take(wiring, drive, wiring->sda) || lanes_take(wiring, drive, wiring->scl);
    return (taken ? wiring->uart_tx : wiring->sda) != DMD_NO_PIN;
}

void dmd_verdict_add_missing_pins(dmd_verdict *verdict, const dmd_board_profile *board,
                                  const dmd_demand *demand) {
    uint32_t inputs = DMD_PIN_COUNT(board->wiring.triggers);
    if (demand->figures.highest_input > inputs) {
        dmd_verdict_add_loss(verdict, "without input ");
        dmd_verdict_say(verdict, inputs > 0 ? "%u, since it has %u" : "%u, since it has none",
                        demand->figures.highest_input, inputs);
    }
    bool lacks_key = false;
    for (unsigned key = 0; key < DMD_WIRING_KEYS; key++) {
        lacks_key |=
            (demand->extras.timer_keys >> key & 1) && board->wiring.keys[key] == DMD_NO_PIN;
    }
    if (lacks_key) {
        dmd_verdict_add_loss(verdict, "without a key that a timer needs");
    }
    if (demand->extras.sound && board->wiring.sound == DMD_NO_PIN) {
        dmd_verdict_add_loss(verdict, "without sound");
    }
    if (demand->extras.clock_chip && !has_i2c(&board->wiring, demand->drive)) {
        dmd_verdict_add_loss(verdict, "without a clock chip, since it has no I2C");
    }
    if (demand->extras.light_sensor && !has_i2c(&board->wiring, demand->drive)) {
        dmd_verdict_add_loss(verdict, "without a light sensor, since it has no I2C");
    }
}

bool dmd_verdict_too_big(dmd_verdict *verdict, const dmd_drive *drive, uint32_t max_frame_bytes) {
    return drive->frame_bytes > max_frame_bytes
               ? dmd_verdict_say(verdict, "a frame takes %u bytes, and it has RAM for %u",
                                 drive->frame_bytes, max_frame_bytes)
               : dmd_verdict_say(verdict, "it cannot scan so long a chain at %u Hz",
                                 drive->min_refresh_hz);
}

bool dmd_verdict_largest_wall(dmd_verdict *verdict, uint32_t panels) {
    return panels == 0 ? dmd_verdict_say(verdict, "; even one panel is too much")
                       : dmd_verdict_say(verdict, "; the largest wall that fits is %u %s", panels,
                                         panels == 1 ? "panel" : "panels");
}

bool dmd_verdict_too_slow(dmd_verdict *verdict, const dmd_demand *demand, uint64_t max_fps) {
    return dmd_verdict_say(verdict,
                           "it can show about %u of these frames a second%s, and the sign needs %u",
                           (unsigned)max_fps, demand->from_flash ? " from flash" : "",
                           demand->figures.peak_frames_per_s);
}

uint32_t dmd_max_panels(const dmd_board_profile *board, const dmd_demand *demand,
                        dmd_drive_test fits) {
    dmd_drive drive = *demand->drive;
    for (uint32_t panels = 1; panels <= demand->panels; panels++) {
        drive.clocks = panels * (demand->drive->clocks / demand->panels);
        drive.row_bytes = (uint32_t)dmd_row_bytes(drive.clocks, drive.field_bits);
        drive.frame_bytes = drive.row_bytes * drive.addresses * drive.planes;
        if (!fits(board, &drive)) {
            return panels - 1;
        }
    }
    return demand->panels;
}

static uint32_t in_a_burst(uint32_t per_s, const dmd_figures *figures) {
    uint64_t value = (uint64_t)per_s * figures->burst_frames_per_s / figures->peak_frames_per_s;
    return value < UINT32_MAX ? (uint32_t)value : UINT32_MAX;
}

static bool say_room(dmd_verdict *verdict, const dmd_demand *demand, uint32_t room) {
    return dmd_verdict_say(verdict, "the pack takes %u bytes, and its flash has room for %u",
                           demand->pack_bytes, room);
}

dmd_demand dmd_wall_demand(const dmd_wall *wall) {
    return (dmd_demand){.drive = &wall->drive,
                        .panels = (uint32_t)wall->tiles[0].panel_count,
                        .tile_count = (uint32_t)wall->tile_count};
}

dmd_verdict dmd_board_judge(const dmd_board_profile *board, dmd_demand demand) {
    const dmd_board_limits *limits = board->microcontroller->limits;
    const dmd_figures given = demand.figures;
    const dmd_figures *figures = &given;
    uint32_t room = dmd_board_sign_room(board);
    bool fits = demand.pack_bytes <= room;
    bool needs_flash = demand.from_flash || board->wiring.card_select == DMD_NO_PIN;
    demand.from_flash = true;
    bool flash_will_do = fits && limits->judge(board, &demand, &(dmd_verdict){0});
    demand.from_flash = needs_flash || (board->sign_in_flash && flash_will_do);
    dmd_verdict verdict = {0};
    verdict.plays = limits->judge(board, &demand, &verdict);
    if (verdict.plays && demand.from_flash && !fits) {
        verdict = (dmd_verdict){0};
        say_room(&verdict, &demand, room);
    } else if (verdict.plays && board->sign_in_flash && !flash_will_do) {
        dmd_verdict_add_loss(&verdict, "only from a card, since ");
        if (fits) {
            dmd_verdict_say(&verdict, "its flash is too slow");
        } else {
            say_room(&verdict, &demand, room);
        }
    }
    /* The busiest second hides an effect that is shorter than a second, and faster than the board.
     */
    if (verdict.plays && figures->peak_frames_per_s > 0 &&
        figures->burst_frames_per_s > figures->peak_frames_per_s) {
        demand.figures.peak_frames_per_s = figures->burst_frames_per_s;
        demand.figures.peak_bytes_per_s = in_a_burst(figures->peak_bytes_per_s, figures);
        demand.figures.peak_patches_per_s = in_a_burst(figures->peak_patches_per_s, figures);
        demand.figures.peak_patch_bytes_per_s =
            in_a_burst(figures->peak_patch_bytes_per_s, figures);
        if (!limits->judge(board, &demand, &(dmd_verdict){0})) {
            dmd_verdict_add_loss(&verdict, "with frames dropped in short effects");
        }
    }
    return verdict;
}
