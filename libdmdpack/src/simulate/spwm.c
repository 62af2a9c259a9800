/* Chains of S-PWM chips. They keep two frames, and step through the scan lines of one by counting
 * pulses of OE; the panel's own decoder picks the row that a line lights. They show nothing until
 * they have all their registers, and scan as many lines as those say. */
#include "simulate/clocking.h"
#include "simulate/row_decoder.h"

#include "core/drive.h"

enum {
    CHANNELS = DMD_SPWM_CHANNELS,
    COMMAND_LATCH = 1,
    ADDRESS_SHIFT = 8,
};

/* What the MBI5153's datasheet adds. */
enum {
    MBI_LONG_VSYNC = 3,
    MBI_CONFIG_1 = 4,
    MBI_CONFIG_2 = 8,
    MBI_GREY_PULSES = 512,
    MBI_MULTIPLIER = 1 << 6,      /* in the first register */
    MBI_DOUBLE_REFRESH = 1 << 10, /* in the second */
};

/* All chips share LE and OE, so the first one's registers stand for the timing of all. */
typedef struct {
    dmd_chips chips;
    dmd_drive drive; /* with its protocol filled in */
    dmd_row_decoder decoder;
    uint16_t *front, *back;                 /* the chain as it stood at each latch of a frame */
    uint16_t words[DMD_SPWM_MAX_LATCH + 1]; /* the last that each command wrote */
    uint32_t unwritten; /* bit n: the chips still wait for a word from command n */
    uint32_t lines;     /* 0 until they are told */
    uint32_t last_command;
    bool scanning;
    uint32_t latches; /* since VSYNC, as are the next three */
    uint32_t line;
    uint32_t pulses;
    bool swept;
} spwm;

static void restart_counts(spwm *model, bool scanning) {
    model->scanning = scanning;
    model->latches = model->line = model->pulses = 0;
    model->swept = false;
}

static void latch(spwm *model) {
    const dmd_chips *chips = &model->chips;
    dmd_chips_copy_chain(chips, model->back + (size_t)model->latches * chips->chain_clocks);
    model->latches = (model->latches + 1) % (chips->drive->addresses * (uint32_t)CHANNELS);
}

static void swap_frames(spwm *model) {
    uint16_t *loaded = model->back;
    model->back = model->front;
    model->front = loaded;
    restart_counts(model, model->unwritten == 0 && model->lines > 0);
}

static void write_register(spwm *model, uint32_t command) {
    const dmd_spwm *protocol = &model->drive.spwm;
    uint16_t word = dmd_chips_word(dmd_chips_copy_chain(&model->chips, model->chips.scratch), 0);
    model->words[command] = word;
    model->unwritten &= ~(1U << command);
    bool addressed = protocol->flags & DMD_SPWM_ADDRESSED;
    if (protocol->scan_bits > 0 && command == protocol->scan_latch &&
        (!addressed || word >> ADDRESS_SHIFT == protocol->scan_address)) {
        model->lines = ((uint32_t)word >> protocol->scan_shift) % (1U << protocol->scan_bits) + 1;
    }
}

static void run_command(spwm *model, uint32_t command) {
    const dmd_spwm *protocol = &model->drive.spwm;
    bool is_mbi = protocol->flags & DMD_SPWM_MBI_GAIN;
    if (command == COMMAND_LATCH) {
        latch(model);
    } else if (command == protocol->vsync || (is_mbi && command == MBI_LONG_VSYNC)) {
        swap_frames(model);
    } else if (command != 0 && command == protocol->reset) {
        restart_counts(model, false);
    } else if (command <= DMD_SPWM_MAX_LATCH &&
               (protocol->unlock == 0 || model->last_command == protocol->unlock)) {
        write_register(model, command);
    }
    model->last_command = command;
}

/* The light is the word with its grey moved to the top. */
static void light_row(const spwm *model, uint32_t line, uint32_t address) {
    const dmd_chips *chips = &model->chips;
    const dmd_drive *drive = &model->drive;
    uint32_t chip_count = chips->stages / CHANNELS;
    uint32_t above_grey = DMD_CHIP_WORD_BITS - 1U - drive->spwm.top_bit;
    const uint16_t *fields = model->front + (size_t)line * CHANNELS * chips->chain_clocks;
    for (uint32_t word = 0; word < chips->stages; word++, fields += DMD_CHIP_WORD_BITS) {
        uint32_t output = word % chip_count * CHANNELS + word / chip_count;
        uint16_t *light =
            dmd_chips_light(chips, address, dmd_sends_planes_as_words(drive) ? output : word);
        for (uint32_t lane = 0; lane < drive->lanes; lane++) {
            light[lane] = (uint16_t)(dmd_chips_word(fields, lane) << above_grey);
        }
    }
}

static uint32_t line_pulses(const spwm *model) {
    const dmd_spwm *protocol = &model->drive.spwm;
    if (protocol->flags & DMD_SPWM_ROW_PULSE) {
        return 1;
    }
    if (protocol->flags & DMD_SPWM_MBI_GAIN) {
        uint32_t grey_pulses = MBI_GREY_PULSES;
        grey_pulses /= model->words[MBI_CONFIG_1] & MBI_MULTIPLIER ? 2 : 1;
        grey_pulses /= model->words[MBI_CONFIG_2] & MBI_DOUBLE_REFRESH ? 2 : 1;
        return grey_pulses + 1; /* the dead time */
    }
    bool first = model->line == 0 && (!model->swept || (protocol->flags & DMD_SPWM_FIRST_RECURS));
    return first ? protocol->first_pulses : model->drive.gclk_pulses;
}

static void light_line(const spwm *model, uint32_t line) {
    uint32_t addresses = model->drive.addresses;
    uint64_t rows = dmd_row_decoder_rows(&model->decoder, &model->chips);
    for (uint32_t address = 0; address < addresses && line < addresses; address++) {
        if (rows >> address & 1) {
            light_row(model, line, address);
        }
    }
}

/* Where the address follows a row's pulse, the line is taken to be lit as the next pulse comes. */
static void count_pulse(spwm *model) {
    if (++model->pulses < line_pulses(model)) {
        return;
    }
    if (!dmd_spwm_address_follows(&model->drive.spwm)) {
        light_line(model, model->line);
    } else if (model->swept) {
        light_line(model, (model->line + model->lines - 1) % model->lines);
    }
    model->pulses = 0;
    model->line = (model->line + 1) % model->lines;
    model->swept = true;
}

static void react(dmd_chips *chips, uint32_t changed) {
    spwm *model = (spwm *)chips;
    dmd_row_decoder_react(&model->decoder, chips, changed);
    if (changed & ~chips->pins & DMD_PIN_LATCH) {
        run_command(model, chips->latch_clocks);
    }
    if ((changed & chips->pins & DMD_PIN_OE) && model->scanning) {
        count_pulse(model);
    }
}

static dmd_chips *create(dmd_arena *arena, const dmd_drive *drive) {
    uint32_t line_clocks = dmd_sent_clocks(drive);
    spwm *model = dmd_chips_alloc(arena, sizeof *model, drive, line_clocks / CHANNELS,
                                  line_clocks / DMD_CHIP_WORD_BITS);
    if (model == NULL) {
        return NULL;
    }
    model->chips.react = react;
    model->drive = *drive;
    if (!dmd_sends_planes_as_words(drive)) {
        dmd_drive_describe_mbi5153(&model->drive);
    }
    const dmd_spwm *protocol = &model->drive.spwm;
    model->lines = protocol->scan_bits == 0 ? drive->addresses : 0;
    model->unwritten =
        protocol->flags & DMD_SPWM_MBI_GAIN ? 1U << MBI_CONFIG_1 | 1U << MBI_CONFIG_2 : 0;
    for (const dmd_spwm_command *command = protocol->commands;
         command < protocol->commands + protocol->command_count; command++) {
        model->unwritten |= command->latch & DMD_SPWM_HAS_WORD ? 1U << dmd_spwm_latch(command) : 0;
    }
    model->front = dmd_arena_alloc(arena, (size_t)line_clocks * drive->addresses, sizeof(uint16_t));
    model->back = dmd_arena_alloc(arena, (size_t)line_clocks * drive->addresses, sizeof(uint16_t));
    return &model->chips;
}

/* ---- What a board sends ---- */

static void send_idle_clocks(dmd_chips *chips, uint32_t clocks) {
    for (uint32_t i = 0; i < clocks; i++) {
        dmd_pins_shift(chips, 0, false);
    }
}

static void send_commands(dmd_chips *chips, uint32_t frame) {
    const dmd_spwm *protocol = &((spwm *)chips)->drive.spwm;
    for (uint32_t i = 0; i < protocol->command_count; i++) {
        const dmd_spwm_command *command = &protocol->commands[i];
        if (!dmd_spwm_is_due(protocol, i, frame)) {
            continue;
        }
        send_idle_clocks(chips, command->idle_clocks);
        dmd_setup_word words[DMD_SPWM_COLORS];
        for (size_t c = 0; c < DMD_SPWM_COLORS; c++) {
            words[c] = (dmd_setup_word){command->words[c], protocol->color_lanes[c],
                                        dmd_spwm_latch(command), 0};
        }
        if (command->latch & DMD_SPWM_HAS_WORD) {
            dmd_pins_send_words(chips, words, words + DMD_SPWM_COLORS - 1);
        } else {
            dmd_pins_command(chips, command->latch);
        }
    }
}

static void set_up(dmd_chips *chips) {
    const dmd_spwm *protocol = &((spwm *)chips)->drive.spwm;
    dmd_pins_command(chips, protocol->reset);
    dmd_pins_send_setup(chips, protocol->unlock);
    uint32_t has_registers = protocol->command_count > 1;
    for (uint32_t frame = 0; frame < protocol->turns + has_registers; frame++) {
        send_commands(chips, frame);
    }
    for (uint32_t line = 0; line < chips->drive->addresses; line++) {
        dmd_pins_select_row(chips, line);
    }
}

static void send_frame(dmd_chips *chips, const uint8_t *frame) {
    const dmd_drive *drive = &((spwm *)chips)->drive;
    for (uint32_t line = 0; line < drive->addresses; line++) {
        for (uint32_t clock = 0; clock < dmd_sent_clocks(drive); clock++) {
            bool channel_ends = (clock + 1) % chips->chain_clocks == 0;
            dmd_pins_shift(chips, dmd_sent_field(drive, frame, line, 0, clock), channel_ends);
            send_idle_clocks(chips, channel_ends ? drive->spwm.latch_idle : 0);
        }
    }
    dmd_pins_set(chips, DMD_PIN_LATCH, 0);
    send_commands(chips, 0);
    if (dmd_spwm_address_follows(&drive->spwm)) {
        dmd_pins_pulse(chips, DMD_PIN_OE); /* so each of those below is the next row's */
    }
    for (uint32_t line = 0; line < drive->addresses; line++) {
        dmd_pins_select_row(chips, line);
        uint32_t count = line == 0 ? drive->spwm.first_pulses : drive->gclk_pulses;
        for (count = drive->spwm.flags & DMD_SPWM_ROW_PULSE ? 1 : count; count > 0; count--) {
            dmd_pins_pulse(chips, DMD_PIN_OE);
        }
    }
}

const dmd_model dmd_spwm_model = {
    .create = create, .set_up = set_up, .send_frame = send_frame, .gives_words = true};
