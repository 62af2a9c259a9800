/* S-PWM chips store a frame and make their own grey. They all take their data alike, and differ in
 * their commands and in how OE steps them through the rows. This is how a drive says that, as the
 * end of its section. A command is the number of rising clocks for which LE is high. */
#ifndef DMD_CORE_SPWM_H
#define DMD_CORE_SPWM_H

#include <stdbool.h>
#include <stdint.h>

enum {
    DMD_SPWM_CHANNELS = 16, /* of a chip */
    DMD_SPWM_WORD_BITS = 16,
    DMD_SPWM_MAX_PLANES = 14,
    DMD_SPWM_NARROW_FIELD_BITS = 6, /* or twice that, for more lanes */
    DMD_SPWM_MAX_LANES = 12,
    DMD_SPWM_COLORS = 3,
    DMD_SPWM_MAX_COMMANDS = 72,    /* the longest known list has 47 registers and 7 others */
    DMD_SPWM_MAX_LATCH = 16,       /* one chip's word */
    DMD_SPWM_MAX_CLOCKS = 32,      /* of a row pulse, and idle after a latch: a PIO literal */
    DMD_SPWM_MIN_TRAIN_PULSES = 3, /* in a row */
};

enum {
    DMD_SPWM_ROW_PULSE = 1,    /* OE is one pulse a row, counted in data clocks; else a train */
    DMD_SPWM_IDLE_CLOCK = 2,   /* the data clock runs while there is nothing to send */
    DMD_SPWM_FIRST_RECURS = 4, /* `first_pulses` is for every row 0, not only after the commands */
    DMD_SPWM_MBI_GAIN = 8,     /* brightness goes by the MBI5153's gain, in the set-up words */
    DMD_SPWM_ADDRESSED = 16,   /* the high byte of a register's word is its address */
};

/* With `latch`: the command ends a word for each chip. */
#define DMD_SPWM_HAS_WORD 0x80U

typedef struct {
    uint8_t latch;
    uint8_t idle_clocks; /* before it */
    uint16_t words[DMD_SPWM_COLORS];
} dmd_spwm_command;

typedef struct {
    uint8_t flags;
    uint8_t top_bit;     /* of a word, that takes the top plane */
    uint8_t reset;       /* the command at start-up, or 0 */
    uint8_t unlock;      /* the command before each of the drive's set-up words, or 0 */
    uint8_t vsync;       /* the command that shows a frame */
    uint8_t latch_idle;  /* clocks after each data latch */
    uint8_t grey_sweeps; /* that show all of a frame's grey; 0 if that is not known */
    uint8_t command_count;
    uint8_t first_turn, turns; /* of these commands, each frame gets only the next */
    uint16_t first_pulses;     /* the drive's `gclk_pulses`, for row 0 after the commands */
    uint16_t row_clocks;       /* row pulse: a row's length */
    uint16_t lead_clocks;      /* and the part of it from the address to the pulse; 0, or from 2 */
    uint16_t color_lanes[DMD_SPWM_COLORS];
    /* For a model of the chips: where they are told their scan lines, less one. */
    uint8_t scan_latch, scan_address, scan_shift, scan_bits;
    dmd_spwm_command commands[DMD_SPWM_MAX_COMMANDS]; /* after each frame, with the rows at rest */
} dmd_spwm;

static inline uint8_t dmd_spwm_latch(const dmd_spwm_command *command) {
    return (uint8_t)(command->latch & ~DMD_SPWM_HAS_WORD);
}

/* With no lead, a row's address changes just after its pulse. */
static inline bool dmd_spwm_address_follows(const dmd_spwm *spwm) {
    return (spwm->flags & DMD_SPWM_ROW_PULSE) && spwm->lead_clocks == 0;
}

/* Whether command `index` goes out with frame number `frame`. */
static inline bool dmd_spwm_is_due(const dmd_spwm *spwm, uint32_t index, uint32_t frame) {
    uint32_t turn = index - spwm->first_turn;
    return turn >= spwm->turns || turn == frame % spwm->turns;
}

#endif
