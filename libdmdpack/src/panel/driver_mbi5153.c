/* The MBI5153, from its datasheet: what follows from its two registers, and the family whose map
 * counts words and whose frames hold them as they are sent. Every firmware plays those. */
#include "panel/driver_spwm.h"

#include "core/drive.h"
#include "panel/kernels.h"

enum {
    CHANNELS = DMD_SPWM_CHANNELS,
    REGISTERS = 2,
    CFG1_SCAN_SHIFT = 8, /* scan lines minus 1 */
    CFG1_SCAN_MASK = 0x1F,
    CFG1_13_BIT_MODE = 1 << 7,
    CFG1_GCLK_MULTIPLIER = 1 << 6,
    CFG2_DOUBLE_REFRESH = 1 << 10,
    LINE_PULSES = 512, /* halved by the multiplier, and again by double refresh */
    GREY_SWEEPS = 32,  /* doubled by double refresh */
};

_Static_assert(CHANNELS % DMD_WORD_BLOCK == 0, "whole chips must be whole blocks");

static const uint8_t keys[REGISTERS] = {DMD_CFG1, DMD_CFG2};

/* The bits that set a scan line's timing or the word's format, which all chips must share. */
static const uint16_t shared_bits[REGISTERS] = {
    CFG1_SCAN_MASK << CFG1_SCAN_SHIFT | CFG1_13_BIT_MODE | CFG1_GCLK_MULTIPLIER,
    CFG2_DOUBLE_REFRESH,
};

/* Ghost elimination, the GCLK multiplier and a low gain; then the application note's cfg2 without
 * double refresh. */
static const dmd_color_words usual_registers[REGISTERS] = {
    {{0xC04F}, 1},
    {{0x4201, 0x6200, 0x6200}, DMD_COLOR_CHANNELS},
};

static const dmd_color_words *words_of(const dmd_profile *profile, size_t index) {
    size_t at = dmd_register_find(&profile->registers, keys[index]);
    return at < profile->registers.count ? &profile->registers.items[at].words
                                         : &usual_registers[index];
}

static uint16_t with_scan_lines(uint16_t cfg1, uint32_t lines) {
    uint32_t others = cfg1 & ~((uint32_t)CFG1_SCAN_MASK << CFG1_SCAN_SHIFT);
    return (uint16_t)(others | (lines - 1) << CFG1_SCAN_SHIFT);
}

bool dmd_mbi5153_follow_registers(dmd_profile *profile, dmd_diag *diag) {
    for (size_t i = 0; i < profile->registers.count; i++) {
        const dmd_register *item = &profile->registers.items[i];
        if (item->key != DMD_CFG1 && item->key != DMD_CFG2) {
            return dmd_error(diag, item->place, "an MBI5153 has only the registers cfg1 and cfg2");
        }
    }
    for (size_t i = 0; i < REGISTERS; i++) {
        const dmd_color_words *words = words_of(profile, i);
        unsigned red = dmd_color_word(words, DMD_RED);
        unsigned differing =
            (red ^ dmd_color_word(words, DMD_GREEN)) | (red ^ dmd_color_word(words, DMD_BLUE));
        if ((differing & shared_bits[i]) != 0) {
            return dmd_error(diag, profile->registers_place,
                             "bits 0x%04X of cfg%zu set the timing, so all colours must share them",
                             differing & shared_bits[i], i + 1);
        }
    }
    int multiplied = (words_of(profile, 0)->values[DMD_RED] & CFG1_GCLK_MULTIPLIER) != 0;
    int doubled = (words_of(profile, 1)->values[DMD_RED] & CFG2_DOUBLE_REFRESH) != 0;
    /* The one pulse more is the dead time. */
    profile->drive.gclk_pulses = (uint16_t)((LINE_PULSES >> (multiplied + doubled)) + 1);
    profile->drive.spwm.first_pulses = profile->drive.gclk_pulses;
    profile->drive.spwm.grey_sweeps = (uint8_t)(GREY_SWEEPS << doubled);
    return true;
}

static bool check_scan_lines(const dmd_profile *profile, dmd_diag *diag) {
    uint16_t cfg1 = dmd_color_word(words_of(profile, 0), DMD_RED);
    unsigned scan_lines = (cfg1 >> CFG1_SCAN_SHIFT & CFG1_SCAN_MASK) + 1U;
    if (scan_lines != profile->drive.addresses) {
        dmd_error(diag, profile->registers_place, "cfg1 sets %u scan lines, but the map has %u",
                  scan_lines, profile->drive.addresses);
        dmd_hint(diag, "bits 12 to 8 of cfg1 hold the scan lines minus 1: try cfg1: 0x%04X",
                 with_scan_lines(cfg1, profile->drive.addresses));
        return false;
    }
    return true;
}

static void add_usual_registers(dmd_profile *profile) {
    dmd_registers *registers = &profile->registers;
    for (size_t i = 0; i < REGISTERS && registers->count < DMD_MAX_REGISTERS; i++) {
        if (dmd_register_find(registers, keys[i]) == registers->count) {
            dmd_register *item = &registers->items[registers->count++];
            *item = (dmd_register){keys[i], usual_registers[i], profile->registers_place};
            if (keys[i] == DMD_CFG1) {
                item->words.values[0] =
                    with_scan_lines((uint16_t)item->words.values[0], profile->drive.addresses);
            }
        }
    }
}

static bool complete(dmd_profile *profile, dmd_diag *diag) {
    dmd_drive *drive = &profile->drive;
    if (drive->addresses > CFG1_SCAN_MASK + 1) {
        return dmd_error(diag, profile->map_place, "an MBI5153 scans 32 lines at most, not %u",
                         drive->addresses);
    }
    add_usual_registers(profile);
    if (!dmd_check_whole_chips(profile, diag) || !dmd_mbi5153_follow_registers(profile, diag) ||
        !check_scan_lines(profile, diag)) {
        return false;
    }
    dmd_spwm_find_color_lanes(profile);
    drive->setup_count = 0;
    for (size_t i = 0; i < REGISTERS; i++) {
        const dmd_color_words *given = words_of(profile, i);
        const uint16_t words[] = {dmd_color_word(given, DMD_RED), dmd_color_word(given, DMD_GREEN),
                                  dmd_color_word(given, DMD_BLUE)};
        dmd_spwm_add_setup_words(drive, words, keys[i]);
    }
    dmd_drive_describe_mbi5153(drive);
    dmd_spwm_allow_for_row_register(drive);
    dmd_spwm_set_refresh(drive);
    return true;
}

static uint32_t max_bits(const dmd_profile *profile) {
    return DMD_MAX_GREY_BITS - ((words_of(profile, 0)->values[DMD_RED] & CFG1_13_BIT_MODE) != 0);
}

/* Word w of a line goes to channel w / chips of chip w mod chips. */
static const dmd_profile *with_planes(dmd_context *context, const dmd_profile *profile) {
    if (profile->drive.lanes > DMD_SPWM_MAX_LANES) {
        dmd_error(context->diag, profile->place,
                  "chained, large or shift-addressed MBI5153 panels have 12 'lines' at most");
        return NULL;
    }
    size_t count =
        (size_t)profile->grid_width * (size_t)profile->grid_height * profile->color_count;
    dmd_profile *copy = dmd_arena_copy(context->arena, profile, 1, sizeof *copy);
    dmd_cell *cells = dmd_arena_copy(context->arena, profile->cells, count, sizeof *cells);
    if (copy == NULL || cells == NULL) {
        return NULL;
    }
    uint32_t chips = profile->stages / CHANNELS;
    for (dmd_cell *cell = cells; cell < cells + count; cell++) {
        cell->stage = (uint16_t)(cell->stage % chips * CHANNELS + cell->stage / chips);
    }
    copy->cells = cells;
    copy->cells_differ_from_map = true;
    copy->drive.driver = dmd_driver_of(&dmd_spwm_family);
    copy->drive.field_bits = dmd_spwm_field_bits(copy->drive.lanes);
    dmd_spwm_find_color_lanes(copy);
    return copy;
}

const dmd_family dmd_mbi5153_family = {
    .title = "MBI5153",
    .keys = (const char *const[]){"registers", "output", "gclk", "gclk_high", "addressing", "chip",
                                  "row_chip", NULL},
    .scan = DMD_SCAN_BY_GCLK,
    .makes_grey = true,
    .chip_stages = CHANNELS,
    .clocks_per_stage = DMD_WORD_BITS,
    .find_max_bits = max_bits,
    .complete = complete,
    .with_planes = with_planes,
};
