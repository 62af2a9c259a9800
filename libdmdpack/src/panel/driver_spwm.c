/* S-PWM chips of any protocol. A pack holds their frames as planes, as it does a plain panel's, and
 * the drive tells the board how to make words of those and which commands to send. */
#include "panel/driver_spwm.h"

#include "base/numbers.h"
#include "core/drive.h"

#include <string.h>

enum {
    ADDRESS_SHIFT = 8,
    NS_PER_MS = 1000000,
    MIN_SELECT_NS = 500, /* the clock pulse of a DP32020A */
};

typedef struct {
    dmd_profile *profile;
    const dmd_protocol *protocol;
    dmd_spwm *out;
    dmd_diag *diag;
    uint16_t words[DMD_MAX_REGISTERS][DMD_COLOR_CHANNELS]; /* of each register, as sent */
} compiler;

void dmd_spwm_find_color_lanes(dmd_profile *profile) {
    size_t count = (size_t)profile->grid_width * (size_t)profile->grid_height;
    uint8_t channels[DMD_MAX_LANES] = {DMD_RED};
    for (size_t i = 0; i < count * profile->color_count; i++) {
        if (profile->cells[i].lane != DMD_NO_LANE) {
            channels[profile->cells[i].lane] = profile->colors[i % profile->color_count];
        }
    }
    uint16_t *masks = profile->drive.spwm.color_lanes;
    memset(masks, 0, DMD_COLOR_CHANNELS * sizeof *masks);
    for (uint32_t lane = 0; lane < profile->drive.lanes; lane++) {
        masks[channels[lane]] |= (uint16_t)(1U << lane);
    }
}

bool dmd_spwm_add_setup_words(dmd_drive *drive, const uint16_t words[DMD_COLOR_CHANNELS],
                              uint8_t latch_clocks) {
    size_t first = drive->setup_count;
    for (uint32_t lane = 0; lane < drive->lanes; lane++) {
        size_t channel = 0;
        while ((drive->spwm.color_lanes[channel] >> lane & 1) == 0) {
            channel++;
        }
        size_t at = first;
        while (at < drive->setup_count && drive->setup[at].word != words[channel]) {
            at++;
        }
        if (at == DMD_MAX_SETUP_WORDS) {
            return false;
        }
        if (at == drive->setup_count) {
            drive->setup[drive->setup_count++] =
                (dmd_setup_word){.word = words[channel], .latch_clocks = latch_clocks, .joined = 1};
        }
        drive->setup[at].lane_mask |= (uint16_t)(1U << lane);
    }
    drive->setup[drive->setup_count - 1].joined = 0;
    return true;
}

void dmd_spwm_set_refresh(dmd_drive *drive) {
    double line_s = drive->spwm.flags & DMD_SPWM_ROW_PULSE
                        ? (double)drive->spwm.row_clocks / drive->max_clock_khz / 1e3
                        : (drive->gclk_pulses - 1.0) / drive->gclk_khz / 1e3 +
                              (drive->gclk_high_ns + drive->dead_time_ns) / 1e9;
    double hz = 1 / (line_s * drive->addresses);
    drive->refresh_hz = (uint16_t)(hz < UINT16_MAX ? dmd_max((int32_t)hz, 1) : UINT16_MAX);
}

/* ---- Registers ---- */

static uint8_t latch_of(const dmd_protocol *protocol, int32_t key) {
    return (uint8_t)(protocol->register_latch != 0 ? protocol->register_latch : key);
}

static bool make_register_words(compiler *state) {
    const dmd_registers *registers = &state->profile->registers;
    bool addressed = state->protocol->register_latch != 0;
    for (size_t i = 0; i < registers->count; i++) {
        const dmd_register *item = &registers->items[i];
        if (!addressed && (item->key < 2 || item->key > DMD_SPWM_MAX_LATCH ||
                           item->key == state->protocol->vsync)) {
            dmd_error(state->diag, item->place, "LE cannot write a register in %d clocks",
                      item->key);
            dmd_hint(state->diag,
                     "this chip's registers are named by their clocks, from 2 to 16 "
                     "but not those of 'vsync'; 'register_latch' makes them addresses");
            return false;
        }
        for (size_t c = 0; c < DMD_COLOR_CHANNELS; c++) {
            uint16_t value = dmd_color_word(&item->words, c);
            if (addressed && value > UINT8_MAX) {
                dmd_error(state->diag, item->place, "register 0x%02X holds 8 bits, not 0x%04X",
                          (unsigned)item->key, value);
                dmd_hint(state->diag, "leave out the high byte, which is the register's address");
                return false;
            }
            state->words[i][c] = (uint16_t)(addressed ? item->key << ADDRESS_SHIFT | value : value);
        }
    }
    return true;
}

/* Puts `value` in the field. Unless `replaces`, the field must hold 0 or that already. */
static bool fill_field(compiler *state, const char *name, const dmd_register_field *field,
                       int32_t value, bool replaces) {
    const dmd_registers *registers = &state->profile->registers;
    dmd_place place = state->protocol->place;
    size_t index = dmd_register_find(registers, field->key);
    int32_t shift = field->top_bit + 1 - field->bits;
    if (index == registers->count) {
        return dmd_error(state->diag, place, "'%s' is in register %d, which 'registers' lacks",
                         name, field->key);
    }
    if (shift < 0 || (state->protocol->register_latch != 0 && field->top_bit >= ADDRESS_SHIFT)) {
        return dmd_error(state->diag, place, "the bits of '%s' reach outside their register", name);
    }
    int32_t mask = (1 << field->bits) - 1;
    if (value > mask) {
        return dmd_error(state->diag, place, "'%s' has %d bits, so it cannot hold %d%s", name,
                         field->bits, value, replaces ? "" : ", the map's addresses less one");
    }
    for (uint16_t *word = state->words[index]; word < state->words[index] + DMD_COLOR_CHANNELS;
         word++) {
        int32_t held = *word >> shift & mask;
        if (!replaces && held != 0 && held != value) {
            dmd_error(state->diag, registers->items[index].place,
                      "this register sets %d scan lines, but the map has %d", held + 1, value + 1);
            dmd_hint(state->diag, "make bits %d to %d zero, and they are filled in from the map",
                     field->top_bit, shift);
            return false;
        }
        *word = (uint16_t)((*word & ~(mask << shift)) | value << shift);
    }
    return true;
}

static bool fill_fields(compiler *state) {
    const dmd_register_field *scan = &state->protocol->scan;
    const dmd_register_field *gain = &state->protocol->gain;
    if (gain->value_place.source != NULL && gain->bits == 0) {
        dmd_error(state->diag, gain->value_place, "it is not known where this chip keeps its gain");
        dmd_hint(state->diag, "use 'brightness', or give 'register', 'top_bit' and 'bits' too");
        return false;
    }
    if (scan->bits > 0) {
        state->out->scan_latch = latch_of(state->protocol, scan->key);
        state->out->scan_address = (uint8_t)(state->protocol->register_latch != 0 ? scan->key : 0);
        state->out->scan_shift = (uint8_t)(scan->top_bit + 1 - scan->bits);
        state->out->scan_bits = (uint8_t)scan->bits;
    }
    return (scan->bits == 0 ||
            fill_field(state, "scan", scan, state->profile->drive.addresses - 1, false)) &&
           (gain->value_place.source == NULL || fill_field(state, "gain", gain, gain->value, true));
}

static bool add_setup_words(const compiler *state) {
    const dmd_registers *registers = &state->profile->registers;
    state->out->unlock = (uint8_t)state->protocol->unlock;
    for (size_t i = 0; i < registers->count; i++) {
        if (!dmd_spwm_add_setup_words(&state->profile->drive, state->words[i],
                                      latch_of(state->protocol, registers->items[i].key))) {
            dmd_error(state->diag, registers->items[i].place,
                      "'write: each-second' has room for %d words, counting each colour's own",
                      DMD_MAX_SETUP_WORDS);
            dmd_hint(state->diag, "use 'write: rotation'");
            return false;
        }
    }
    return true;
}

/* ---- Commands ---- */

/* `words` is NULL for a bare command. */
static bool add_command(const compiler *state, int32_t latch_clocks, int32_t idle_clocks,
                        const uint16_t *words) {
    if (state->out->command_count == DMD_SPWM_MAX_COMMANDS) {
        return dmd_error(state->diag, state->protocol->place,
                         "with the registers, 'frame' has more than %d commands",
                         DMD_SPWM_MAX_COMMANDS);
    }
    dmd_spwm_command *command = &state->out->commands[state->out->command_count++];
    *command = (dmd_spwm_command){(uint8_t)latch_clocks, (uint8_t)idle_clocks, {0}};
    if (words != NULL) {
        command->latch |= DMD_SPWM_HAS_WORD;
        memcpy(command->words, words, sizeof command->words);
    }
    return true;
}

/* Registers that take turns share one unlock. */
static bool add_registers(const compiler *state) {
    const dmd_protocol *protocol = state->protocol;
    const dmd_registers *registers = &state->profile->registers;
    bool rotates = protocol->write == DMD_WRITE_ROTATION;
    bool good = true;
    for (size_t i = 0; good && i < registers->count; i++) {
        if (protocol->unlock != 0 && (i == 0 || !rotates)) {
            good = add_command(state, protocol->unlock, protocol->unlock_idle, NULL);
        }
        if (rotates && i == 0) {
            state->out->first_turn = state->out->command_count;
            state->out->turns = (uint8_t)registers->count;
        }
        good = good && add_command(state, latch_of(protocol, registers->items[i].key),
                                   protocol->register_idle, state->words[i]);
    }
    return good;
}

static bool add_frame_commands(const compiler *state) {
    bool good = true;
    for (size_t i = 0; good && i < state->protocol->frame_count; i++) {
        const dmd_frame_command *command = &state->protocol->frame[i];
        uint16_t words[DMD_COLOR_CHANNELS];
        for (size_t c = 0; c < DMD_COLOR_CHANNELS; c++) {
            words[c] = dmd_color_word(&command->words, c);
        }
        good = command->latch_clocks == 0
                   ? add_registers(state)
                   : add_command(state, command->latch_clocks, command->idle_clocks,
                                 command->words.count > 0 ? words : NULL);
    }
    return good;
}

static size_t count_commands(const dmd_protocol *protocol, int32_t latch_clocks) {
    size_t count = 0;
    for (size_t i = 0; i < protocol->frame_count; i++) {
        count += protocol->frame[i].latch_clocks == latch_clocks;
    }
    return count;
}

static bool vsync_has_word(const dmd_protocol *protocol) {
    for (size_t i = 0; i < protocol->frame_count; i++) {
        if (protocol->frame[i].latch_clocks == protocol->vsync) {
            return protocol->frame[i].words.count > 0;
        }
    }
    return false;
}

static bool share_bits(const dmd_register_field *a, const dmd_register_field *b) {
    return a->key == b->key &&
           dmd_min(a->top_bit, b->top_bit) > dmd_max(a->top_bit - a->bits, b->top_bit - b->bits);
}

/* Dead time lengthens the lead, at the cost of the time for which the row before stays selected. */
static bool dead_time_fills_row(const dmd_profile *profile) {
    const dmd_protocol *protocol = &profile->protocol;
    int64_t clocks =
        (int64_t)profile->drive.dead_time_ns * profile->drive.max_clock_khz / NS_PER_MS;
    return protocol->lead_clocks != 0 && clocks > protocol->lead_clocks &&
           2 * clocks > protocol->row_clocks;
}

/* What is wrong with how the keys go together, or NULL. */
static const char *find_fault(const dmd_profile *profile) {
    const dmd_protocol *protocol = &profile->protocol;
    bool apart = protocol->write == DMD_WRITE_EACH_SECOND;
    bool row_pulse = protocol->rows == DMD_ROWS_ROW_PULSE;
    bool ruled = protocol->rules == DMD_RULES_MBI5153;
    int32_t first = protocol->first_pulses != 0 ? protocol->first_pulses : protocol->pulses;
    const struct {
        bool found;
        const char *text;
    } faults[] = {
        {protocol->frame_count == 0, "an S-PWM panel needs 'chip', or a 'protocol' with 'frame'"},
        {count_commands(protocol, protocol->vsync) != 1,
         "'frame' must have the command of 'vsync' exactly once"},
        {vsync_has_word(protocol), "the command of 'vsync' takes no 'word'"},
        {protocol->reset == 1 || protocol->unlock == 1 || protocol->register_latch == 1,
         "LE for 1 clock latches data, so 'reset', 'unlock' and 'register_latch' cannot be 1"},
        {protocol->unlock == protocol->vsync || protocol->register_latch == protocol->vsync,
         "'unlock' and 'register_latch' must differ from 'vsync'"},
        {share_bits(&protocol->gain, &protocol->scan), "'gain' and 'scan' share bits"},
        {count_commands(protocol, 0) > 1, "'frame' has 'registers' twice"},
        {!apart && profile->registers.count > 0 && count_commands(protocol, 0) == 0,
         "'frame' needs the word 'registers', where they are to go out"},
        {apart && count_commands(protocol, 0) > 0,
         "with 'write: each-second' the registers are not part of 'frame'"},
        {apart && (row_pulse || protocol->register_idle != 0 || protocol->unlock_idle != 0),
         "'write: each-second' takes no row pulse, 'register_idle' or 'unlock_idle'"},
        {ruled && (!apart || protocol->register_latch != 0 || first != 0),
         "'rules: mbi5153' needs 'write: each-second', and no 'register_latch' or 'pulses'"},
        {!ruled && protocol->pulses == 0, "the protocol needs 'pulses'"},
        {!ruled && !row_pulse && dmd_min(protocol->pulses, first) < DMD_SPWM_MIN_TRAIN_PULSES,
         "a train needs 3 pulses or more"},
        {!row_pulse && (protocol->row_clocks != 0 || protocol->lead_clocks != 0),
         "'row_clocks' and 'lead_clocks' are only for 'rows: row-pulse'"},
        {row_pulse && dmd_max(protocol->pulses, first) > DMD_SPWM_MAX_CLOCKS,
         "a row pulse lasts 32 clocks at most"},
        {row_pulse && (protocol->lead_clocks == 1 ||
                       protocol->row_clocks <= protocol->lead_clocks + protocol->pulses),
         "a row pulse needs 'lead_clocks' other than 1, and more 'row_clocks' than the lead and "
         "the pulse together"},
        {dead_time_fills_row(profile),
         "'dead_time' takes over half of a row: shorten it, or give more 'row_clocks'"},
        {row_pulse && profile->drive.address_scheme == DMD_ADDRESS_SM5266,
         "chips with a row pulse stay lit while an SM5266 is loaded, so the two do not go "
         "together"},
        {profile->drive.lanes > DMD_SPWM_MAX_LANES, "an S-PWM panel has 12 'lines' at most"},
    };
    for (size_t i = 0; i < DMD_COUNT(faults); i++) {
        if (faults[i].found) {
            return faults[i].text;
        }
    }
    return NULL;
}

static void copy_numbers(dmd_drive *drive, const dmd_protocol *protocol) {
    bool row_pulse = protocol->rows == DMD_ROWS_ROW_PULSE;
    drive->field_bits = dmd_spwm_field_bits(drive->lanes);
    drive->setup_count = 0;
    drive->gclk_pulses = (uint16_t)protocol->pulses;
    drive->spwm = (dmd_spwm){
        .flags = (uint8_t)((row_pulse ? DMD_SPWM_ROW_PULSE : 0) |
                           (row_pulse || protocol->idle_clock ? DMD_SPWM_IDLE_CLOCK : 0) |
                           (protocol->first_recurs ? DMD_SPWM_FIRST_RECURS : 0) |
                           (protocol->rules == DMD_RULES_MBI5153 ? DMD_SPWM_MBI_GAIN : 0) |
                           (protocol->register_latch != 0 ? DMD_SPWM_ADDRESSED : 0)),
        .top_bit = (uint8_t)protocol->top_bit,
        .reset = (uint8_t)protocol->reset,
        .vsync = (uint8_t)protocol->vsync,
        .latch_idle = (uint8_t)protocol->latch_idle,
        .first_pulses =
            (uint16_t)(protocol->first_pulses != 0 ? protocol->first_pulses : protocol->pulses),
        .row_clocks = (uint16_t)protocol->row_clocks,
        .lead_clocks = (uint16_t)protocol->lead_clocks,
    };
}

/* In a train, each level that goes to a row shift register is held for the dead time. */
void dmd_spwm_allow_for_row_register(dmd_drive *drive) {
    if (drive->address_scheme >= DMD_ADDRESS_SHIFT_AB && drive->dead_time_ns < MIN_SELECT_NS) {
        drive->dead_time_ns = MIN_SELECT_NS;
    }
}

static bool complete(dmd_profile *profile, dmd_diag *diag) {
    const dmd_protocol *protocol = &profile->protocol;
    const char *fault = find_fault(profile);
    if (fault != NULL) {
        return dmd_error(diag, protocol->place, "%s", fault);
    }
    compiler state = {profile, protocol, &profile->drive.spwm, diag, {{0}}};
    copy_numbers(&profile->drive, protocol);
    dmd_spwm_allow_for_row_register(&profile->drive);
    dmd_spwm_find_color_lanes(profile);
    bool good =
        dmd_check_whole_chips(profile, diag) && make_register_words(&state) &&
        fill_fields(&state) && add_frame_commands(&state) &&
        (protocol->write != DMD_WRITE_EACH_SECOND || add_setup_words(&state)) &&
        (protocol->rules != DMD_RULES_MBI5153 || dmd_mbi5153_follow_registers(profile, diag));
    if (good) {
        dmd_spwm_set_refresh(&profile->drive);
    }
    return good;
}

static uint32_t max_bits(const dmd_profile *profile) {
    uint32_t most = profile->protocol.rules == DMD_RULES_MBI5153
                        ? dmd_mbi5153_family.find_max_bits(profile)
                        : DMD_SPWM_MAX_PLANES;
    return (uint32_t)dmd_min((int32_t)most, profile->protocol.top_bit + 1);
}

const dmd_family dmd_spwm_family = {
    .title = "S-PWM",
    .keys = (const char *const[]){"registers", "output", "protocol", "gclk", "gclk_high",
                                  "addressing", "chip", "row_chip", NULL},
    .scan = DMD_SCAN_BY_GCLK,
    .makes_grey = true,
    .chip_stages = DMD_SPWM_CHANNELS,
    .clocks_per_stage = 1,
    .find_max_bits = max_bits,
    .complete = complete,
};
