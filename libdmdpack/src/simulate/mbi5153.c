/* Chains of MBI5153s. The chips keep two frames, and step through the scan lines of one by counting
 * GCLK pulses; the panel's own decoder picks the row that a line lights. */
#include "simulate/clocking.h"

enum {
    CHANNELS = 16,
    GREY_PULSES = 512,
    CONFIG_1_MULTIPLIER = 1 << 6,
    CONFIG_1_LINES_SHIFT = 8,
    CONFIG_1_LINES_MASK = 31,
    CONFIG_2_DOUBLE_REFRESH = 1 << 10,
};

/* By the DCLK rises that LE spans. */
enum {
    COMMAND_LATCH = 1,
    COMMAND_VSYNC = 2,
    COMMAND_VSYNC_LONG = 3,
    COMMAND_CONFIG_1 = 4,
    COMMAND_CONFIG_2 = 8,
    COMMAND_SOFT_RESET = 10,
    COMMAND_PRE_ACTIVE = 14,
};

/* All chips share LE and GCLK, so the first one's registers stand for the timing of all. */
typedef struct {
    dmd_chips chips;
    uint16_t *front, *back; /* the chain as it stood at each latch of a frame */
    uint16_t config[2];
    bool written[2];
    bool pre_active;
    bool scanning;
    uint32_t latches; /* since VSYNC, as are the next two */
    uint32_t line;
    uint32_t pulses;
} mbi5153;

static void restart_counts(mbi5153 *model, bool scanning) {
    model->scanning = scanning;
    model->latches = 0;
    model->line = 0;
    model->pulses = 0;
}

static void latch(mbi5153 *model) {
    const dmd_chips *chips = &model->chips;
    dmd_chips_copy_chain(chips, model->back + (size_t)model->latches * chips->chain_clocks);
    model->latches = (model->latches + 1) % (chips->drive->addresses * (uint32_t)CHANNELS);
}

static void swap_frames(mbi5153 *model) {
    uint16_t *loaded = model->back;
    model->back = model->front;
    model->front = loaded;
    restart_counts(model, model->written[0] && model->written[1]);
}

static void write_register(mbi5153 *model, size_t index) {
    if (model->pre_active) {
        model->config[index] =
            dmd_chips_word(dmd_chips_copy_chain(&model->chips, model->chips.scratch), 0);
        model->written[index] = true;
    }
}

static void run_command(mbi5153 *model, uint32_t command) {
    switch (command) {
    case COMMAND_LATCH:
        latch(model);
        break;
    case COMMAND_VSYNC:
    case COMMAND_VSYNC_LONG:
        swap_frames(model);
        break;
    case COMMAND_CONFIG_1:
    case COMMAND_CONFIG_2:
        write_register(model, command == COMMAND_CONFIG_2);
        break;
    case COMMAND_SOFT_RESET:
        restart_counts(model, false);
        break;
    default:
        break;
    }
    model->pre_active = command == COMMAND_PRE_ACTIVE;
}

static void light_line(const mbi5153 *model) {
    const dmd_chips *chips = &model->chips;
    const dmd_drive *drive = chips->drive;
    uint32_t address = chips->pins & DMD_ADDRESS_PINS;
    if (address >= drive->addresses || model->line >= drive->addresses) {
        return;
    }
    const uint16_t *fields = model->front + (size_t)model->line * drive->clocks;
    for (uint32_t stage = 0; stage < chips->stages; stage++, fields += DMD_CHIP_WORD_BITS) {
        uint16_t *light = dmd_chips_light(chips, address, stage);
        for (uint32_t lane = 0; lane < drive->lanes; lane++) {
            light[lane] = dmd_chips_word(fields, lane);
        }
    }
}

/* The pulse after a line's grey pulses is its dead time. */
static void count_gclk(mbi5153 *model) {
    uint32_t grey_pulses = GREY_PULSES;
    grey_pulses /= model->config[0] & CONFIG_1_MULTIPLIER ? 2 : 1;
    grey_pulses /= model->config[1] & CONFIG_2_DOUBLE_REFRESH ? 2 : 1;
    if (model->pulses++ < grey_pulses) {
        return;
    }
    uint32_t lines = ((uint32_t)model->config[0] >> CONFIG_1_LINES_SHIFT & CONFIG_1_LINES_MASK) + 1;
    light_line(model);
    model->pulses = 0;
    model->line = (model->line + 1) % lines;
}

static void react(dmd_chips *chips, uint32_t changed) {
    mbi5153 *model = (mbi5153 *)chips;
    if (changed & ~chips->pins & DMD_PIN_LATCH) {
        run_command(model, chips->latch_clocks);
    }
    if ((changed & chips->pins & DMD_PIN_OE) && model->scanning) {
        count_gclk(model);
    }
}

static dmd_chips *create(dmd_arena *arena, const dmd_drive *drive) {
    uint32_t chain_clocks = drive->clocks / CHANNELS;
    size_t frame_clocks = (size_t)drive->clocks * drive->addresses;
    mbi5153 *model = dmd_chips_alloc(arena, sizeof *model, drive, chain_clocks,
                                     drive->clocks / DMD_CHIP_WORD_BITS);
    if (model == NULL) {
        return NULL;
    }
    model->chips.react = react;
    model->front = dmd_arena_alloc(arena, frame_clocks, sizeof *model->front);
    model->back = dmd_arena_alloc(arena, frame_clocks, sizeof *model->back);
    return &model->chips;
}

static void send_frame(dmd_chips *chips, const uint8_t *frame) {
    const dmd_drive *drive = chips->drive;
    uint32_t channel_clocks = drive->clocks / CHANNELS;
    for (uint32_t line = 0; line < drive->addresses; line++) {
        for (uint32_t clock = 0; clock < drive->clocks; clock++) {
            bool channel_ends = (clock + 1) % channel_clocks == 0;
            dmd_pins_shift(chips, dmd_wire_field(drive, frame, line, 0, clock), channel_ends);
        }
    }
    dmd_pins_set(chips, DMD_PIN_LATCH, 0);
    dmd_pins_command(chips, COMMAND_VSYNC);
    for (uint32_t line = 0; line < drive->addresses; line++) {
        dmd_pins_set(chips, DMD_ADDRESS_PINS, line);
        for (uint32_t i = 0; i < drive->gclk_pulses; i++) {
            dmd_pins_pulse(chips, DMD_PIN_OE);
        }
    }
}

const dmd_model dmd_mbi5153_model = {.create = create,
                                     .send_frame = send_frame,
                                     .reset_command = COMMAND_SOFT_RESET,
                                     .unlock_command = COMMAND_PRE_ACTIVE,
                                     .gives_words = true};
